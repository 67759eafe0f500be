//! Lays out the C and C++ libraries in target/dist, ready to be copied anywhere.

use std::fs;
use std::path::{Path, PathBuf};

use crate::tools::toolchain::{Library, artifacts, cargo_for};
use crate::tools::{Outcome, Program, capture, cargo, ensure, output_folder, root, run};
use crate::{header, spreadsheets};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// It changes only if a program that was linked earlier would break.
pub const SONAME: &str = "libviager.so.0";

/// The profile that optimises the readers of files only lightly. The add-ins are built with it too.
pub const PROFILE: &str = "add-in";

/// All that a valuation runs through, which is optimised in full.
const CALCULATING: [&str; 3] = ["libm", "viager-core", "viager-capi"];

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

/// The microcontroller that dist has a bare library for. Larger Cortex-M cores run its code too.
pub const DEVICE: &str = "thumbv6m-none-eabi";

/// Lays out everything, and gives the folder.
pub fn lay_out() -> Outcome<PathBuf> {
    let dist = lay_out_hosted()?;
    // Somebody who wants only the host's libraries may have no way to build for another target.
    if let Err(error) = lay_out_bare() {
        eprintln!("warning: there is no library for {DEVICE}: {error}");
    }
    spreadsheets::lay_out(&dist)?;
    Ok(dist)
}

/// Lays out the C header and the library for firmware, and gives the folder.
pub fn lay_out_bare() -> Outcome<PathBuf> {
    header::write(true)?;
    let dist = output_folder("dist")?;
    let mut build = cargo_for("rustc", Library::Core, DEVICE)?;
    build.args(["--package", "viager-capi", "--no-default-features", "--crate-type", "staticlib"]);
    capture(build.args(["--profile", "bare"]))?;
    copy(&root().join("include/viager.h"), &dist.join("include/viager.h"))?;
    let library = dist.join("lib").join(DEVICE).join("libviager.a");
    copy(&artifacts(DEVICE, "bare").join("libviager_capi.a"), &library)?;
    println!("the library for firmware is {}", library.display());
    Ok(dist)
}

/// Lays out the headers and this machine's C and C++ libraries, and gives the folder.
pub fn lay_out_hosted() -> Outcome<PathBuf> {
    if !cfg!(target_os = "linux") {
        return Err(
            "`cargo xtask dist` lays out Linux libraries; docs/c.md says how to build others"
                .into(),
        );
    }
    header::write(true)?;
    build()?;
    let (dist, target) = (output_folder("dist")?, root().join("target").join(PROFILE));
    remove_hosted(&dist)?;
    copy(&root().join("include"), &dist.join("include"))?;
    let shared = format!("libviager.so.{VERSION}");
    for (built, name) in [
        ("../cxxbridge/viager-cxx/src/bridge.rs.h", "include/viager/bridge.hpp"),
        ("libviager_capi.a", "lib/libviager.a"),
        ("libviager_capi.so", &format!("lib/{shared}")),
        ("libviager_cxx.a", "lib/libviager-cxx.a"),
        ("../../LICENSE-MIT", "LICENSE-MIT"),
        ("../../LICENSE-APACHE", "LICENSE-APACHE"),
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

/// Clears away an earlier layout. What was built for other targets stays.
fn remove_hosted(dist: &Path) -> Outcome {
    if dist.join("include").exists() {
        fs::remove_dir_all(dist.join("include"))?;
    }
    for entry in fs::read_dir(dist.join("lib")).into_iter().flatten() {
        let path = entry?.path();
        if !path.is_dir() {
            fs::remove_file(path)?;
        }
    }
    Ok(())
}

fn build() -> Outcome {
    ensure(&[Program { name: "c++", packages: &["g++"] }])?;
    let library = |package, feature, kinds| {
        let mut command = cargo();
        command.args(["rustc", "--profile", PROFILE, "--package", package]);
        for package in CALCULATING {
            for setting in ["opt-level=3", "codegen-units=1"] {
                command
                    .arg("--config")
                    .arg(format!("profile.{PROFILE}.package.{package}.{setting}"));
            }
        }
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
