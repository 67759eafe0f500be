//! The `viager` command: its arguments, the jobs that take files to files, and printing.

mod calc;
mod completions;
mod decrements;
mod example;
mod explain;
mod fit;
mod flags;
mod illustrate;
mod inspect;
mod jobs;
mod man;
mod output;
mod plot;
mod profit;
mod project;
mod report;
mod solvency;
mod surface;
mod table;
mod value;
mod write;

use std::io::ErrorKind;
use std::process::ExitCode;

use clap::{ArgMatches, Command};
use viager::Problem;

/// How a command ended, short of a problem that stopped it.
enum Ending {
    Success,
    /// It ran to its end, and has told of bad rows or differences.
    BadData,
}

type Outcome<T = Ending> = Result<T, Problem>;

/// A command's name, what gives it its arguments and help, and what runs it.
type Subcommand = (&'static str, fn(Command) -> Command, fn(&ArgMatches) -> Outcome);

const COMMANDS: &[Subcommand] = &[
    ("value", value::define, value::run),
    ("project", project::define, project::run),
    ("profit", profit::define, profit::run),
    ("solvency", solvency::define, solvency::run),
    ("illustrate", illustrate::define, illustrate::run),
    ("explain", explain::define, explain::run),
    ("calc", calc::define, calc::run),
    ("table", table::define, table::run),
    ("decrements", decrements::define, decrements::run),
    ("fit", fit::define, fit::run),
    ("inspect", inspect::define, inspect::run),
    ("example", example::define, example::run),
    ("completions", completions::define, completions::run),
    ("man", man::define, man::run),
];

/// It is left out of the help, the man pages and the completions.
const SURFACE: Subcommand = ("surface", surface::define, surface::run);

const EXAMPLES: &str = "\
Examples:
  viager example
  viager calc annuity --age 65 --mortality sult --interest 5%
  viager value policies.csv --mortality be-mr --interest 1.75% -o results.xlsx
  viager table my-table.csv --interest 3%

Results go to standard output, and everything else to standard error.
The exit status is 0 on success, 1 for bad data and 2 for bad usage.";

fn command() -> Command {
    command_with(COMMANDS)
}

fn command_with(subcommands: &[Subcommand]) -> Command {
    Command::new("viager")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Premiums, reserves, annuities and life tables")
        .after_help(EXAMPLES)
        .max_term_width(110)
        .subcommand_required(true)
        .arg_required_else_help(true)
        .subcommands(subcommands.iter().map(|&(name, define, _)| define(Command::new(name))))
}

fn main() -> ExitCode {
    // A damaged workbook can make its reader panic. That is caught, and told as an error.
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.location().is_none_or(|place| place.file().contains("viager")) {
            default_hook(panic);
        }
    }));
    // To define every command would take longer than most calculations do.
    let named = |word: &str| COMMANDS.iter().chain([&SURFACE]).find(|(name, ..)| *name == word);
    let first = std::env::args_os().nth(1).and_then(|word| named(word.to_str()?));
    let matches = command_with(first.map_or(COMMANDS, std::slice::from_ref)).get_matches();
    let chosen = matches.subcommand().and_then(|(name, own)| Some(named(name)?.2(own)));
    match chosen {
        Some(Ok(Ending::Success)) => ExitCode::SUCCESS,
        // A reader such as `head` may have all that it wants, but nothing else must depend on it.
        Some(Err(problem)) if problem.io_kind() == Some(ErrorKind::BrokenPipe) => {
            let undone = matches.subcommand().and_then(|(_, matches)| output::undone(matches));
            let Some(undone) = undone else { return ExitCode::SUCCESS };
            report::error(&problem.with_help(format!("its reader closed it early, so {undone}")));
            ExitCode::FAILURE
        }
        Some(Err(problem)) => {
            report::error(&problem);
            ExitCode::from(if problem.is_usage() { 2 } else { 1 })
        }
        _ => ExitCode::FAILURE,
    }
}
