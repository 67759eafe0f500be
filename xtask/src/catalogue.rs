//! Makes the files that follow from the catalogue of worksheet functions.

use std::fs;
use std::path::Path;

use crate::tools::{Outcome, cargo, root, run};

pub const LISTING: &str = "crates/viager-xll/catalogue.txt";

/// The files that `sheet-files catalogue` writes, and the folder where each is kept.
const FILES: [(&str, &str); 5] = [
    ("catalogue.txt", "crates/viager-xll"),
    ("viager.bas", "ffi-examples/spreadsheet"),
    ("functions.idl", "ffi-examples/spreadsheet/calc"),
    ("functions.xcu", "ffi-examples/spreadsheet/calc"),
    ("functions.md", "docs"),
];

/// Writes the files, or with `check` fails if that would change one.
pub fn write(check: bool) -> Outcome {
    let fresh = tempfile::tempdir()?;
    generate("catalogue", fresh.path())?;
    for (name, folder) in FILES {
        let (text, path) = (fs::read(fresh.path().join(name))?, root().join(folder).join(name));
        if fs::read(&path).is_ok_and(|committed| committed == text) {
            continue;
        }
        if check {
            let remedy = "run `cargo xtask catalogue`";
            return Err(format!("{folder}/{name} is out of date: {remedy}").into());
        }
        fs::write(path, text)?;
    }
    Ok(())
}

/// A line for each thing that saved workbooks and macros rely on.
pub fn listing() -> Outcome<Vec<String>> {
    write(true)?;
    Ok(fs::read_to_string(root().join(LISTING))?.lines().map(str::to_owned).collect())
}

/// Has the program in `crates/viager-xll/sheet-files` write one of its sets of files.
pub fn generate(files: &str, folder: &Path) -> Outcome {
    // With no package named, this is the very build that `cargo test` makes.
    run(cargo().args(["run", "--quiet", "--example", "sheet-files", "--", files]).arg(folder))
}
