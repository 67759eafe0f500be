//! Installs the command as a user would, and values a portfolio with it outside the checkout.

use std::path::Path;
use std::process::Command;

use super::from_packages;
use crate::tools::{Outcome, capture, cargo, root};

/// The starter portfolio's first premium on `sult` at 5%: a whole life of 100,000 at 45, paid monthly.
const PREMIUM: f64 = 873.64;

/// The install from git is of the last commit.
pub fn check(unpacked: &Path) -> Outcome {
    install("the package", from_packages(cargo().args(["install", "--path", "."]), unpacked))?;
    let url = format!("file://{}", root().display());
    let commit = capture(Command::new("git").args(["rev-parse", "HEAD"]).current_dir(root()))?;
    install("git", cargo().args(["install", "--git", &url, "--rev", commit.trim(), "viager-cli"]))
}

fn install(origin: &str, cargo: &mut Command) -> Outcome {
    let folder = tempfile::tempdir()?;
    // Without optimisation, and in one folder, so that the dependencies are built once and quickly.
    cargo.args(["--locked", "--debug", "--target-dir"]).arg(root().join("target"));
    capture(cargo.arg("--root").arg(folder.path()))?;
    let viager = |arguments: &str| {
        let mut viager = Command::new(folder.path().join("bin/viager"));
        capture(viager.args(arguments.split(' ')).current_dir(&folder))
    };
    viager("example")?;
    let results = viager("value policies.csv --basis basis.toml --mortality sult --interest 5%")?;
    let premium = results.lines().nth(1).and_then(|row| row.split(',').nth(1)?.parse::<f64>().ok());
    if !premium.is_some_and(|premium| (premium - PREMIUM).abs() < 0.005) {
        return Err(format!("from {origin}, the first premium is not {PREMIUM}:\n{results}").into());
    }
    println!("installed from {origin}, viager valued {} policies", results.lines().count() - 1);
    Ok(())
}
