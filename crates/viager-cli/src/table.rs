//! `viager table`.

use std::ops::RangeInclusive;

use clap::{Arg, ArgMatches, Command, value_parser};
use viager::Word;
use viager::jobs::TableJob;

use crate::{Ending, Outcome, flags, output, report};

const EXAMPLES: &str = "\
Examples:
  viager table sult --interest 5% --ages 20-100
  viager table select.xml --issue-age 40
  viager table base.csv --improvement scale.xml --base-year 2014 --birth-year 1960";

const WORDS: [Word; 14] = [
    Word::Interest,
    Word::Closure,
    Word::RoundLx,
    Word::RoundColumns,
    Word::LxFrom,
    Word::SumsFrom,
    Word::BirthYear,
    Word::CalendarYear,
    Word::Rating,
    Word::QxFactor,
    Word::AddedForce,
    Word::AgeShift,
    Word::Fractional,
    Word::Radix,
];

/// `--ages 30-90`, or one age.
pub fn ages(help: &'static str) -> Arg {
    let range = |text: &str| {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let ages = first
            .trim()
            .parse()
            .ok()
            .zip(last.trim().parse().ok())
            .map(|(first, last): (u16, u16)| first..=last);
        ages.filter(|ages| !ages.is_empty())
            .ok_or("it must be two whole ages in order, such as 30-90")
    };
    Arg::new("ages").long("ages").value_name("FIRST-LAST").value_parser(range).help(help)
}

pub fn command() -> Command {
    Command::new("table")
        .about("A life table: age, qx, lx, dx and ex, and with --interest the commutation columns")
        .arg(
            Arg::new("mortality")
                .value_name("MORTALITY")
                .required(true)
                .help("A built-in table, a law, a file, or a name from the basis file"),
        )
        .arg(
            Arg::new("issue-age")
                .long("issue-age")
                .value_name("AGE")
                .value_parser(value_parser!(u16))
                .help("Follow one life from its selection at this age"),
        )
        .arg(ages("Print only these ages"))
        .args(output::flags(&[]))
        .args(flags::basis_file())
        .args(flags::words(|word| WORDS.contains(&word)).map(|flag| flag.hide_short_help(false)))
        .args(flags::tables())
        .after_help(EXAMPLES)
        .after_long_help(format!("{}\n\n{EXAMPLES}", flags::mortality_help()))
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let mortality = matches.get_one::<String>("mortality").map_or("", String::as_str);
    let assumptions = flags::settings(matches)?.set(Word::Mortality.name(), mortality)?.load()?;
    let job = TableJob {
        issue_age: matches.get_one("issue-age").copied(),
        ages: matches.get_one::<RangeInclusive<u16>>("ages").cloned(),
    };
    let rows = job.rows(&assumptions)?;
    TableJob::write(&rows, &assumptions, &output::output(matches), &output::style(matches)?)?;
    report::notes(&assumptions.notes());
    Ok(Ending::Success)
}
