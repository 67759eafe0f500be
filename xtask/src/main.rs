//! The project's chores.

mod bench;
mod corpus;
mod cross;
mod dist;
mod examples;
mod explain;
mod header;
mod proof;
mod python;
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
    /// Lays out the C and C++ libraries and the spreadsheet add-ins in target/dist
    Dist,
    /// Builds and runs the C and C++ tests and examples against a moved copy of target/dist
    Examples,
    /// Makes the C and C++ headers in include/
    Header {
        /// Changes nothing, and fails if a header is out of date
        #[arg(long)]
        check: bool,
    },
    /// Proves at link time that the bare C library can neither panic nor allocate
    Proof,
    /// Lints the Python, and checks that the decimal tariff still gives the stored figures
    Python,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench { rows, work } => bench::compare(rows, &work),
        Task::Corpus { folder } => corpus::check(&folder),
        Task::Dist => dist::lay_out().map(drop),
        Task::Examples => examples::check(),
        Task::Explain => explain::check(),
        Task::Cross { update_digest: false } => cross::check(),
        Task::Cross { update_digest: true } => cross::update_digest(),
        Task::Header { check } => header::write(check),
        Task::Proof => proof::check(),
        Task::Python => python::check(),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
