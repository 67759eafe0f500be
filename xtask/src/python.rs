//! Checks the project's Python, and that the decimal tariff still gives the figures that the tests hold.

use std::fs;
use std::process::Command;

use crate::tools::{Outcome, capture, output_folder, python_environment, root, run};

/// The checkers, and the packages whose types the scripts use.
const PACKAGES: [&str; 5] = ["ruff==0.17.*", "mypy==2.5.*", "numpy", "polars", "duckdb"];

pub fn check() -> Outcome {
    let programs = python_environment("lint", &PACKAGES)?;
    let program = |name: &str| {
        let mut command = Command::new(programs.join(name));
        command.current_dir(root());
        command
    };
    let listed =
        capture(Command::new("git").args(["ls-files", "*.py", "*.pyi"]).current_dir(root()))?;
    run(program("ruff").arg("check").args(listed.lines()))?;
    run(program("ruff").args(["format", "--check"]).args(listed.lines()))?;
    let is_typed = |file: &&str| !file.starts_with("tests/reference") && !file.contains("/test_");
    run(program("mypy").args(listed.lines().filter(is_typed)))?;

    let fresh = output_folder("tariff")?;
    run(program("python").args(["tests/tariff/legacy.py", "1", "1000"]).arg(&fresh))?;
    for entry in fs::read_dir(&fresh)? {
        let (made, kept) = entry.map(|entry| {
            (entry.path(), root().join("tests/tariff/data").join(entry.file_name()))
        })?;
        if fs::read(made)? != fs::read(&kept)? {
            return Err(format!(
                "{} is stale; run: python3 tests/tariff/legacy.py 1 1000 tests/tariff/data",
                kept.display()
            )
            .into());
        }
    }
    Ok(())
}
