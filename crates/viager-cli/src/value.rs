//! `viager value`.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use viager::io::stream::Input;
use viager::{Figure, Topic};

use crate::jobs::{PolicyFile, Record, ValueJob};
use crate::{Outcome, flags, output, report};

const EXAMPLES: &str = "\
Examples:
  viager value policies.csv --mortality sult --interest 5%
  viager value extract.xlsx --basis closing.toml --valuation-date 2024-12-31 -o results.xlsx
  viager value extract.csv --basis tariff.toml --compare reserve=OLD_RESERVE --tolerance 0.01

The file needs the columns product, age and amount, and may have id, term, duration and any other
word. A column beats a flag, which beats the basis file. An empty cell means the default.";

/// What every command that reads a policy file takes.
pub fn policy_flags(command: Command) -> Command {
    command
        .arg(
            Arg::new("policies")
                .value_name("POLICIES")
                .required(true)
                .value_parser(value_parser!(PathBuf))
                .help("Text, gzip, xlsx, xls, ods, Parquet or a folder of Parquet parts; - for standard input"),
        )
        .args(flags::basis_file())
        .args(flags::words(|word| word.topic() != Topic::Question))
        .args(flags::valuation_basis())
        .args(flags::rows())
        .args(flags::tables_and_curves())
}

/// What every command that goes through a whole policy file takes besides.
pub fn run_flags() -> [Arg; 4] {
    [
        list("group-by", "COLUMN", "Total by the values of these columns"),
        output::file(
            "rejects",
            "Value the good rows, and write the bad ones here with their line and reason",
        ),
        output::file(
            "record",
            "Write a record of the run as JSON: digests, basis, counts and totals",
        ),
        output::threads(),
    ]
}

pub fn shock_flag(help: &'static str) -> Arg {
    flags::setting("shock", "NAME:WORD=CHANGE", help)
        .action(ArgAction::Append)
        .help_heading(output::HEADING)
}

pub fn list(name: &'static str, value_name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .value_name(value_name)
        .action(ArgAction::Append)
        .value_delimiter(',')
        .help(help)
        .help_heading(output::HEADING)
}

pub fn define(command: Command) -> Command {
    let figures =
        Figure::NAMES.iter().map(|figure| format!("\n  {:<22}{}", figure.text, figure.meaning));
    let tolerance = |text: &str| {
        text.parse()
            .ok()
            .filter(|tolerance: &f64| *tolerance >= 0.0)
            .ok_or("it must be a number, 0 or more")
    };
    let command = command
        .about("Each policy's premium and reserve")
        .args(output::flags(&[]))
        .arg(list("figures", "FIGURE", "More figures, such as gross_premium,gross_reserve"))
        .arg(list("keep", "COLUMN", "Carry these columns through to the results"))
        .args(run_flags())
        .arg(output::file("totals", "Also write the totals to this file; - prints them in place of the policies"))
        .arg(shock_flag("Also value with a change, such as deaths:mortality=+15% [mortality, longevity, lapses, expenses, inflation, interest, curve, …]"))
        .arg(list("compare", "FIGURE=COLUMN", "Hold a figure against a column of the file, and exit with 1 if any differs"))
        .arg(Arg::new("tolerance").long("tolerance").value_name("AMOUNT").requires("compare").value_parser(tolerance).help("The greatest difference that is a match. Default: 0.005").help_heading(output::HEADING))
        .after_help(EXAMPLES)
        .after_long_help(format!("Figures:{}\n\n{}\n\n{EXAMPLES}", figures.collect::<String>(), flags::mortality_help()));
    policy_flags(command)
}

pub fn input(matches: &ArgMatches) -> Input {
    matches.get_one::<PathBuf>("policies").map_or(Input::Standard, Input::from_path)
}

pub fn policy_file(matches: &ArgMatches) -> PolicyFile {
    PolicyFile {
        input: input(matches),
        threads: output::thread_count(matches),
        rejects: output::named(matches, "rejects"),
        spreadsheet_safe: output::is_spreadsheet_safe(matches),
        record: output::named(matches, "record").map(|output| Record {
            output,
            arguments: std::env::args_os()
                .skip(1)
                .map(|text| text.to_string_lossy().into())
                .collect(),
        }),
    }
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let job = ValueJob {
        policies: policy_file(matches),
        output: output::unless_totals_are_printed(matches),
        totals: output::named(matches, "totals"),
        style: output::style(matches)?,
        figures: flags::texts(matches, "figures"),
        keep: flags::texts(matches, "keep"),
        group_by: flags::texts(matches, "group-by"),
        compare: flags::texts(matches, "compare"),
        tolerance: matches.get_one("tolerance").copied().unwrap_or(0.005),
        solvency: None,
    };
    let assumptions = flags::settings(matches)?.load()?;
    let report = output::with_progress(job.output.as_ref(), |watch| job.run(&assumptions, watch))?;
    Ok(report::portfolio(&report))
}
