//! The project's chores.

mod abi;
mod baselines;
mod bench;
mod catalogue;
mod changelog;
mod circles;
mod corpus;
mod cross;
mod dist;
mod examples;
mod explain;
mod firmware;
mod header;
mod package;
mod proof;
mod python;
mod spark;
mod spreadsheets;
mod tools;
mod wheel;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// The project's chores. They install the tools that they lack only if VIAGER_INSTALL or CI is set.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Times the release build beside other tools, after checking that they give the same figures
    Bench {
        /// The size of the plain policy file. The others are in proportion: the closing has a tenth.
        #[arg(long, default_value_t = 10_000_000)]
        rows: u64,
        /// How often each command is timed
        #[arg(long, default_value_t = 5)]
        runs: u64,
        /// Only this work, such as closing or solvency. A wrong name lists them all.
        work: Vec<String>,
    },
    /// Fails if files of a crate import each other in a circle, and lists the circles
    Circles {
        /// Libraries in crates/
        #[arg(default_values = ["viager-core", "viager"])]
        crates: Vec<String>,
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
    /// Lays out the command, the C and C++ libraries and the add-ins in target/dist, and packs them
    Dist {
        /// For another system, such as x86_64-pc-windows-gnu. Its folder is target/dist-TRIPLE.
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
    },
    /// Packs the archive for Windows, and runs its command and the C and C++ examples under Wine
    Windows,
    /// Builds the Python package, and tests it as installed
    Wheel {
        /// Has pip install it from a git URL of the last commit instead
        #[arg(long)]
        from_git: bool,
    },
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
    /// Builds the example firmware, runs it on an emulated Cortex-M0 and measures it
    Firmware,
    /// Runs the Spark example in local mode, and compares it with `viager value`
    Spark,
    /// Makes the VBA module, the Calc extension's files and the manual's page from the worksheet catalogue
    Catalogue {
        /// Changes nothing, and fails if a file is out of date
        #[arg(long)]
        check: bool,
    },
    /// Tests the add-ins in LibreOffice and under Wine
    Spreadsheets {
        /// Times them instead
        #[arg(long)]
        bench: bool,
    },
    /// Holds the C ABI against its baseline
    Abi {
        /// Records additions, and the breaks that have their upgrade step in CHANGELOG.md
        #[arg(long)]
        update: bool,
    },
    /// Holds the Rust API, the command line and the worksheet catalogue against their baselines
    Baselines {
        /// Records additions, and the breaks that have their upgrade step in CHANGELOG.md
        #[arg(long)]
        update: bool,
    },
    /// Packages the published crates, and checks their dependencies' licences
    Package {
        /// Also installs the command from the package and from a git URL, and runs it
        #[arg(long)]
        install: bool,
    },
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Bench { rows, runs, work } => bench::compare(rows, runs, &work),
        Task::Circles { crates } => circles::check(&crates),
        Task::Corpus { folder } => corpus::check(&folder),
        Task::Dist { target } => dist::make(target),
        Task::Windows => examples::check_windows(),
        Task::Wheel { from_git } => wheel::check(from_git),
        Task::Examples => examples::check(),
        Task::Explain => explain::check(),
        Task::Cross { update_digest: false } => cross::check(),
        Task::Cross { update_digest: true } => cross::update_digest(),
        Task::Header { check } => header::write(check),
        Task::Proof => proof::check(),
        Task::Python => python::check(),
        Task::Firmware => firmware::check(),
        Task::Spark => spark::check(),
        Task::Catalogue { check } => catalogue::write(check),
        Task::Spreadsheets { bench: false } => spreadsheets::check(),
        Task::Spreadsheets { bench: true } => spreadsheets::bench(),
        Task::Abi { update } => abi::check(update),
        Task::Baselines { update } => baselines::check(update),
        Task::Package { install } => package::check(install),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
