//! `viager table`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use viager::internal::LifeTableOptions;
use viager::{Problem, TableRow, Word};

use crate::jobs::{Language, SourceJob, write_life_table};
use crate::plot::{self, Panel, Plot, Scale};
use crate::{Ending, Outcome, flags, output, report};

const EXAMPLES: &str = "\
Examples:
  viager table sult --interest 5% --ages 20-100
  viager table select.xml --issue-age 40
  viager table base.csv --improvement scale.xml --base-year 2014 --birth-year 1960
  viager table be-mr --format c --prepared --interest 3% -o be_mr.h";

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

pub fn issue_age() -> Arg {
    Arg::new("issue-age")
        .long("issue-age")
        .value_name("AGE")
        .value_parser(value_parser!(u16))
        .help("Follow one life from its selection at this age")
}

pub fn define(command: Command) -> Command {
    command
        .about("A life table: age, qx, lx, dx and ex, and with --interest the commutation columns")
        .arg(
            Arg::new("mortality")
                .value_name("MORTALITY")
                .required(true)
                .help("A built-in table, a law, a file, or a name from the basis file"),
        )
        .arg(issue_age())
        .arg(ages("Print only these ages"))
        .args(output::flags(&["c", "rust"]))
        .arg(plot::flag("Also draw the rates, survivors and deaths in this SVG file"))
        .args(source_flags())
        .args(flags::basis_file())
        .args(
            flags::words(|word| LifeTableOptions::WORDS.contains(&word))
                .map(|flag| flag.hide_short_help(false)),
        )
        .args(flags::tables())
        .after_help(EXAMPLES)
        .after_long_help(format!("{}\n\n{EXAMPLES}", flags::mortality_help()))
}

fn source_flags() -> [Arg; 3] {
    [
        Arg::new("name")
            .long("name")
            .value_name("PREFIX")
            .help("What the names of the arrays and constants start with"),
        Arg::new("prepared")
            .long("prepared")
            .action(ArgAction::SetTrue)
            .help("Also the prepared columns at --interest"),
        flags::setting("frequency", "N", "Prepare columns for this many payments a year too")
            .requires("prepared"),
    ]
    .map(|flag| flag.help_heading("Arrays for firmware (--format c or rust)"))
}

/// The language that the format names, or else the output's extension.
fn language(matches: &ArgMatches) -> Option<Language> {
    let extension = || matches.get_one::<PathBuf>("output")?.extension()?.to_str();
    let name = matches.get_one::<String>("format").map(String::as_str).or_else(extension)?;
    match name.to_lowercase().as_str() {
        "c" | "h" => Some(Language::C),
        "rust" | "rs" => Some(Language::Rust),
        _ => None,
    }
}

/// `--issue-age` and `--ages`.
pub fn job(matches: &ArgMatches) -> LifeTableOptions {
    LifeTableOptions {
        issue_age: matches.get_one("issue-age").copied(),
        ages: matches.get_one::<RangeInclusive<u16>>("ages").cloned(),
    }
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let mortality = matches.get_one::<String>("mortality").map_or("", String::as_str);
    let assumptions = flags::settings(matches)?.set(Word::Mortality.name(), mortality)?.load()?;
    let (table, output) = (job(matches), output::output(matches));
    let (name, prepared) = (matches.get_one("name").cloned(), matches.get_flag("prepared"));
    let plot = Plot::asked(matches, assumptions.files(), &output)?;
    let draw = |plot: Plot| plot.draft(&title(matches), &panels(&table.rows(&assumptions)?));
    let picture = plot.map(draw).transpose()?.unwrap_or_default();
    match language(matches) {
        Some(language) => {
            SourceJob { table, language, name, prepared }.write(&assumptions, &output)?
        }
        None if prepared || name.is_some() => {
            return Err(Problem::new("--name and --prepared are for --format c or rust").of_usage());
        }
        None => write_life_table(
            &table.rows(&assumptions)?,
            &assumptions,
            &output,
            &output::style(matches)?,
        )?,
    }
    picture.commit()?;
    report::notes(&assumptions.notes());
    Ok(Ending::Success)
}

/// The mortality, and the flags that chose or changed it.
pub fn title(matches: &ArgMatches) -> String {
    let issue_age = matches.get_one::<u16>("issue-age").map(|age| format!("issue age {age}"));
    let words =
        flags::given(matches).map(|(word, text)| format!("{} {text}", word.replace('_', " ")));
    let mortality = matches.get_one::<String>("mortality").cloned();
    mortality.into_iter().chain(issue_age).chain(words).collect::<Vec<_>>().join(", ")
}

fn panels(rows: &[TableRow]) -> [Panel; 3] {
    let panel = |title, label, scale, figure: fn(&TableRow) -> f64| {
        let points = rows.iter().map(|row| (row.age.into(), figure(row)));
        Panel::new(title, "Age", label, scale).line(label, points)
    };
    [
        panel("Death rates", "qx, log scale", Scale::Log, |row| row.death_rate),
        panel("Survivors", "lx", Scale::Linear, |row| row.survivors),
        panel("Deaths", "dx", Scale::Linear, |row| row.deaths),
    ]
}
