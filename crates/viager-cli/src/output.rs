//! Flags for where results go, and a bar that shows how far they have come.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{Arg, ArgAction, ArgMatches, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use viager::io::cells::Dialect;
use viager::io::stream::Progress;

use crate::Outcome;
use crate::jobs::Watch;
use crate::write::{Format, Output, Style};

pub const HEADING: &str = "Results";

/// A job that is over sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// A flag that names a file.
pub fn file(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name)
        .long(name)
        .value_name("FILE")
        .value_parser(value_parser!(PathBuf))
        .help(help)
        .help_heading(HEADING)
}

/// A flag that takes no value.
pub fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).action(ArgAction::SetTrue).help(help).help_heading(HEADING)
}

/// The flags of every command that writes rows. It may know `other_formats` too.
pub fn flags(other_formats: &[&'static str]) -> [Arg; 5] {
    let rare = |name: &'static str, help: &'static str| {
        Arg::new(name).long(name).help(help).hide_short_help(true)
    };
    [
        file("output", "Write to this file, whole or not at all, in the format of its extension")
            .short('o'),
        Arg::new("format")
            .long("format")
            .value_name("FORMAT")
            .ignore_case(true)
            .value_parser([Format::NAMES, other_formats].concat())
            .help("The format, whatever the extension"),
        rare("output-separator", "The separator of CSV results. Default: a comma")
            .value_name("MARK"),
        rare("output-decimal", "The decimal mark of CSV results: point (default) or comma")
            .value_name("MARK"),
        rare(
            "spreadsheet-safe",
            "In CSV, put ' before text that a spreadsheet would run as a formula. Default: true",
        )
        .value_name("SWITCH")
        .value_parser(value_parser!(bool))
        .num_args(0..=1)
        .require_equals(true)
        .default_missing_value("true"),
    ]
    .map(|flag| flag.help_heading(HEADING))
}

pub fn threads() -> Arg {
    Arg::new("threads")
        .long("threads")
        .value_name("N")
        .value_parser(value_parser!(u16).range(1..))
        .help("How many threads to use. Default: one for each core")
}

/// 0 for one on each core.
pub fn thread_count(matches: &ArgMatches) -> usize {
    matches.get_one::<u16>("threads").map_or(0, |&threads| threads.into())
}

pub fn named(matches: &ArgMatches, id: &str) -> Option<Output> {
    matches.get_one::<PathBuf>(id).map(Output::from_path)
}

pub fn output(matches: &ArgMatches) -> Output {
    named(matches, "output").unwrap_or(Output::Standard)
}

/// Where the rows go, unless the totals take their place on standard output.
pub fn unless_totals_are_printed(matches: &ArgMatches) -> Option<Output> {
    Some(output(matches)).filter(|output| {
        *output != Output::Standard || named(matches, "totals") != Some(Output::Standard)
    })
}

pub fn style(matches: &ArgMatches) -> Outcome<Style> {
    let (mut style, mut dialect) = (Style::default(), Dialect::default());
    for word in ["separator", "decimal"] {
        if let Some(mark) = matches.get_one::<String>(&format!("output-{word}")) {
            dialect.set(word, mark).map_err(viager::Problem::of_usage)?;
        }
    }
    style.format = matches.get_one::<String>("format").map(|name| name.parse()).transpose()?;
    (style.separator, style.decimal) = (dialect.separator, dialect.decimal);
    style.spreadsheet_safe = is_spreadsheet_safe(matches);
    Ok(style)
}

pub fn is_spreadsheet_safe(matches: &ArgMatches) -> bool {
    matches.get_one("spreadsheet-safe").copied().unwrap_or(true)
}

/// What a command leaves undone if it stops early, besides what it prints: a file or a comparison.
pub fn undone(matches: &ArgMatches) -> Option<String> {
    let files = ["output", "totals", "rejects", "record", "residuals", "plot", "each"];
    let paths = files.into_iter().filter_map(|id| matches.try_get_one::<PathBuf>(id).ok()?);
    let unwritten = paths.map(Output::from_path).filter(|output| *output != Output::Standard);
    let mut undone: Vec<_> = unwritten.map(|output| format!("{output} was not written")).collect();
    if matches.try_contains_id("compare").unwrap_or(false) {
        undone.push("the comparison was not finished".to_owned());
    }
    (!undone.is_empty()).then(|| undone.join(", and "))
}

/// Runs a job with a bar on standard error, if that is a terminal and the rows go elsewhere.
pub fn with_progress<T>(rows: Option<&Output>, job: impl FnOnce(Watch) -> T) -> T {
    let shares_terminal =
        rows == Some(&Output::Standard) && std::io::IsTerminal::is_terminal(&std::io::stdout());
    let (bar, start) = (
        if shares_terminal { ProgressBar::hidden() } else { ProgressBar::no_length() },
        Instant::now(),
    );
    let result = job(&|progress: Progress| {
        if bar.is_hidden() || start.elapsed() < PATIENCE {
            return;
        }
        if bar.position() == 0 {
            let template = if progress.total.is_some() {
                "{wide_bar} {percent:>3}% {msg}, {eta} left"
            } else {
                "{spinner} {msg}"
            };
            ProgressStyle::with_template(template)
                .into_iter()
                .for_each(|style| bar.set_style(style));
            progress.total.into_iter().for_each(|total| bar.set_length(total));
        }
        bar.set_position(progress.done);
        bar.set_message(format!("{} rows", indicatif::HumanCount(progress.rows)));
    });
    bar.finish_and_clear();
    result
}
