//! Packages the published crates, and checks what they hold and what they depend on.

mod dependencies;
mod install;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::tools::{Outcome, capture, cargo, root};

const PUBLISHED: [&str; 3] = ["viager-core", "viager", "viager-cli"];
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn check(install: bool) -> Outcome {
    check_manifests()?;
    dependencies::check()?;
    let mut package = cargo();
    package.args(["package", "--locked", "--allow-dirty", "--target-dir", "target"]);
    // Cargo's own verification builds every crate in full, and the libraries twice.
    package.args((!install).then_some("--no-verify")).env("CARGO_PROFILE_DEV_DEBUG", "false");
    capture(package.args(PUBLISHED.map(|name| format!("--package={name}"))))?;
    let unpacked = tempfile::tempdir()?;
    for name in PUBLISHED {
        let archive = root().join(format!("target/package/{name}-{VERSION}.crate"));
        capture(Command::new("tar").arg("-xzf").arg(&archive).current_dir(&unpacked))?;
        check_contents(name, &unpacked.path().join(format!("{name}-{VERSION}")))?;
        println!("{name} {VERSION}: {} kB", fs::metadata(archive)?.len() / 1000);
    }
    let mut compile = cargo();
    compile.args(["check", "--target-dir"]).arg(root().join("target"));
    capture(from_packages(&mut compile, unpacked.path()))?;
    if install { install::check(unpacked.path()) } else { Ok(()) }
}

/// Has cargo work in the command's unpacked package, with the other two in place of a registry's.
fn from_packages<'a>(cargo: &'a mut Command, unpacked: &Path) -> &'a mut Command {
    for name in ["viager-core", "viager"] {
        let path = unpacked.join(format!("{name}-{VERSION}"));
        cargo.arg("--config").arg(format!("patch.crates-io.{name}.path='{}'", path.display()));
    }
    // As in the workspace, so that the builds of its dependencies serve here too.
    cargo
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .current_dir(unpacked.join(format!("viager-cli-{VERSION}")))
}

fn check_manifests() -> Outcome {
    let metadata = capture(cargo().args(["metadata", "--no-deps", "--format-version", "1"]))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    for package in metadata["packages"].as_array().ok_or("cargo listed no packages")? {
        let name = package["name"].as_str().unwrap_or_default();
        let is_published = PUBLISHED.contains(&name);
        if is_published != package["publish"].is_null() {
            let published = PUBLISHED.join(", ");
            return Err(format!("{name}: all crates but {published} need `publish = false`").into());
        }
        let needed = ["description", "license", "readme", "rust_version"];
        if let Some(key) = needed.iter().find(|&&key| is_published && package[key].is_null()) {
            return Err(format!("{name} has no {key}").into());
        }
    }
    Ok(())
}

fn check_contents(name: &str, folder: &Path) -> Outcome {
    let read = |file| {
        fs::read_to_string(folder.join(file)).map_err(|_| format!("{name}'s package lacks {file}"))
    };
    for file in LICENCES {
        if read(file)? != fs::read_to_string(root().join(file))? {
            return Err(format!("{name}'s {file} is not the project's").into());
        }
    }
    read("Cargo.lock")?;
    let minimum = concat!("Rust ", env!("CARGO_PKG_RUST_VERSION"));
    if !read("README.md")?.contains(minimum) {
        return Err(format!("{name}'s README does not say that it needs {minimum}").into());
    }
    Ok(())
}
