//! Holds the readers against a folder of real files. `cargo xtask corpus FOLDER` runs it.

mod archive;
mod expected;
mod lookup;
mod policies;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use viager::io::cells::{Book, Dialect, read_file};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// A row of a CSV file, by heading.
type Record = HashMap<String, String>;

fn main() -> Outcome<ExitCode> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: corpus FOLDER")?);
    let failures = expected::check(&folder)? + archive::check(&folder)?;
    println!("{failures} failures");
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn records(path: &Path) -> Outcome<Vec<Record>> {
    let sheet = Book::from_bytes(&read_file(path)?, &Dialect::default())?.sheet_at(0)?;
    let (header, rows) = sheet.rows.split_first().ok_or("the list is empty")?;
    let record = |row: &viager::io::cells::SheetRow| {
        let names = header.cells.iter().enumerate();
        names.map(|(index, name)| (name.to_string(), row.cell(index).to_string())).collect()
    };
    Ok(rows.iter().map(record).collect())
}
