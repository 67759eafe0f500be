//! Writes the files that are made from the catalogue, into a folder.

mod calc;
mod cases;
mod formula;
mod listing;
mod manual;
mod quote;
mod sample;
mod vba;

use std::path::Path;
use std::{env, fs};

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

const NOTICE: &str = "Made by `cargo xtask catalogue` from crates/viager-xll. Do not edit.";

fn main() -> Outcome {
    let arguments: Vec<_> = env::args().skip(1).collect();
    match &arguments[..] {
        [files, folder] if files == "catalogue" => write_catalogue(Path::new(folder)),
        [files, folder] if files == "example" => quote::write(Path::new(folder)),
        [files, folder] if files == "cases" => cases::write(Path::new(folder)),
        _ => Err("usage: sheet-files catalogue|example|cases FOLDER".into()),
    }
}

fn write_catalogue(folder: &Path) -> Outcome {
    for (name, text) in [
        ("catalogue.txt", listing::text()),
        ("viager.bas", vba::module()?),
        ("functions.idl", calc::interface()),
        ("functions.xcu", calc::descriptions()),
        ("functions.md", manual::page()?),
    ] {
        fs::write(folder.join(name), text)?;
    }
    Ok(())
}
