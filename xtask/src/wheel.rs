//! Builds the Python package, and tests it as installed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::tools::{Outcome, capture, debug_viager, output_folder, python_environment, root, run};

const FOR_TESTS: [&str; 5] = ["pytest", "numpy", "pyarrow", "polars", "pandas"];

/// Builds the wheel with one of cargo's profiles, and gives its path.
pub fn build(profile: &str) -> Outcome<PathBuf> {
    let maturin = python_environment("maturin", &["maturin==1.17.*"])?.join("maturin");
    let folder = output_folder("wheels")?.join(profile);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let mut build = Command::new(maturin);
    build.current_dir(root().join("crates/viager-py"));
    capture(build.args(["build", "--locked", "--profile", profile, "--out"]).arg(&folder))?;
    Ok(fs::read_dir(folder)?.next().ok_or("maturin made no wheel")??.path())
}

/// Installs an unoptimised wheel with the pip in `programs`, and gives the folder for `PYTHONPATH`.
pub fn unpacked(programs: &Path, site: &Path) -> Outcome<PathBuf> {
    install(programs, site, &build("dev")?)
}

/// The same for any wheel, or for anything else that pip takes.
pub fn install(programs: &Path, site: &Path, package: &Path) -> Outcome<PathBuf> {
    let (mut pip, folder) = (Command::new(programs.join("pip")), site.join("packages"));
    pip.args(["install", "--quiet", "--no-deps", "--upgrade", "--target"]).arg(&folder);
    capture(pip.arg(package).env("CARGO_TARGET_DIR", root().join("target"))).map(|_| folder)
}

/// Runs the package's tests away from the checkout, on the wheel or on an install from the last commit.
pub fn check(from_git: bool) -> Outcome {
    let (programs, site) = (python_environment("frames", &FOR_TESTS)?, tempfile::tempdir()?);
    let url = format!("git+file://{}#subdirectory=crates/viager-py", root().display());
    let package = match from_git {
        true => install(&programs, site.path(), url.as_ref()),
        false => unpacked(&programs, site.path()),
    }?;
    let mut pytest = Command::new(programs.join("pytest"));
    pytest.current_dir(site.path()).env("PYTHONPATH", package).env("VIAGER", debug_viager()?);
    run(pytest
        .args(["--quiet", "-p", "no:cacheprovider"])
        .arg(root().join("crates/viager-py/tests")))
}
