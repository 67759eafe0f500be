//! Lays out the C and C++ libraries in target/dist, ready to be copied anywhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::header;
use crate::tools::{Outcome, Program, cargo, ensure, output_folder, root, run};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// It changes only if a program that was linked earlier would break.
pub const SONAME: &str = "libviager.so.0";

/// Where each template goes. All their paths are relative, so that the folder can be moved.
const TEMPLATES: [(&str, &str); 4] = [
    ("lib/pkgconfig/viager.pc", include_str!("dist/viager.pc")),
    ("lib/pkgconfig/viager-cxx.pc", include_str!("dist/viager-cxx.pc")),
    ("lib/cmake/viager/viager-config.cmake", include_str!("dist/viager-config.cmake")),
    (
        "lib/cmake/viager/viager-config-version.cmake",
        include_str!("dist/viager-config-version.cmake"),
    ),
];

/// Builds the libraries, and gives the folder.
pub fn lay_out() -> Outcome<PathBuf> {
    if !cfg!(target_os = "linux") {
        return Err(
            "`cargo xtask dist` lays out Linux libraries; docs/c.md says how to build others"
                .into(),
        );
    }
    header::write(true)?;
    build()?;
    let (dist, target) = (output_folder("dist")?, root().join("target"));
    // Other chores keep their own folders in dist.
    for folder in ["include", "lib"].map(|name| dist.join(name)).iter().filter(|old| old.exists()) {
        fs::remove_dir_all(folder)?;
    }
    copy(&root().join("include"), &dist.join("include"))?;
    let shared = format!("libviager.so.{VERSION}");
    for (built, name) in [
        ("cxxbridge/viager-cxx/src/bridge.rs.h", "include/viager/bridge.hpp"),
        ("release/libviager_capi.a", "lib/libviager.a"),
        ("release/libviager_capi.so", &format!("lib/{shared}")),
        ("release/libviager_cxx.a", "lib/libviager-cxx.a"),
        ("../LICENSE-MIT", "LICENSE-MIT"),
        ("../LICENSE-APACHE", "LICENSE-APACHE"),
    ] {
        copy(&target.join(built), &dist.join(name))?;
    }
    #[cfg(unix)]
    for (link, to) in [(SONAME, shared.as_str()), ("libviager.so", SONAME)] {
        std::os::unix::fs::symlink(to, dist.join("lib").join(link))?;
    }
    for (name, template) in TEMPLATES {
        let path = dist.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&dist))?;
        fs::write(path, template.replace("@VERSION@", VERSION).replace("@SONAME@", SONAME))?;
    }
    println!("the C and C++ libraries are in {}", dist.display());
    Ok(dist)
}

fn build() -> Outcome {
    ensure(&[Program { name: "c++", packages: &["g++"] }])?;
    let library = |package, feature, kinds| {
        let mut command = cargo();
        command.args(["rustc", "--release", "--package", package]);
        command.args(["--features", feature, "--crate-type", kinds]);
        command
    };
    let soname = format!("-Clink-arg=-Wl,-soname,{SONAME}");
    run(&mut library("viager-cxx", "bridge", "staticlib"))?;
    run(library("viager-capi", "beside-cxx", "staticlib,cdylib").args(["--", &soname]))
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> Outcome {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))
        });
    }
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::copy(from, to).map_err(|error| format!("cannot copy {}: {error}", from.display()))?;
    Ok(())
}
