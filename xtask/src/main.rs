//! The project's chores.

mod corpus;
mod cross;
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
    /// Runs the reference cases on seven other targets, and compares their bits with the host's
    Cross {
        /// Only writes the digest of the host's results, after a change that is meant to move bits
        #[arg(long)]
        update_digest: bool,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Corpus { folder } => corpus::check(&folder),
        Task::Cross { update_digest: false } => cross::check(),
        Task::Cross { update_digest: true } => cross::update_digest(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
