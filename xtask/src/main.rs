//! The project's chores.

mod corpus;
mod tools;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Reads a folder of real table files and holds the readings against its expected.csv
    Corpus {
        /// The folder with expected.csv, xtbml-census.csv and xtbml-all.tar.xz
        folder: PathBuf,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Corpus { folder } => corpus::check(&folder),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
