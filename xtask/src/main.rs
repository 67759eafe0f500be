//! The project's chores.

mod bench;
mod corpus;
mod cross;
mod explain;
mod header;
mod proof;
mod tools;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Times the release build beside other tools, after checking that they give the same figures
    Bench {
        /// The size of the policy file
        #[arg(long, default_value_t = 10_000_000)]
        rows: u64,
        /// Only this work, by its name in benches/compare.py
        work: Vec<String>,
    },
    /// Reads a folder of real table files and holds the readings against its expected.csv
    Corpus {
        /// The folder with expected.csv, xtbml-census.csv and xtbml-all.tar.xz
        folder: PathBuf,
    },
    /// Has LibreOffice recalculate the workbooks of `viager explain`, which must reach the reserve
    Explain,
    /// Runs the reference cases on seven other targets, and compares their bits with the host's
    Cross {
        /// Only writes the digest of the host's results, after a change that is meant to move bits
        #[arg(long)]
        update_digest: bool,
    },
    /// Makes the C and C++ headers in include/
    Header {
        /// Changes nothing, and fails if a header is out of date
        #[arg(long)]
        check: bool,
    },
    /// Proves at link time that the bare C library can neither panic nor allocate
    Proof,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench { rows, work } => bench::compare(rows, &work),
        Task::Corpus { folder } => corpus::check(&folder),
        Task::Explain => explain::check(),
        Task::Cross { update_digest: false } => cross::check(),
        Task::Cross { update_digest: true } => cross::update_digest(),
        Task::Header { check } => header::write(check),
        Task::Proof => proof::check(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
