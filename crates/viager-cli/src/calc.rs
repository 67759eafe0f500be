//! `viager calc`.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command};
use viager::internal::{canonical, number_of};
use viager::io::stream::Input;
use viager::{Assumptions, Figure, Problem, Quantity, Topic, Word};

use crate::jobs::{PolicyFile, QuestionsJob, moments};
use crate::write::{Format, OutputColumn, Value, write_table};
use crate::{Ending, Outcome, flags, output, report};

const EXAMPLES: &str = "\
Examples:
  viager calc annuity --age 65 --mortality sult --interest 5% --frequency 12
  viager calc survival --age 40 --term 30 --mortality be-mr
  viager calc insurance --age 50 --statistic variance --mortality sult --interest 5%
  viager calc annuity --age 65 --age2 62 --status last-survivor --mortality sult --interest 5%
  viager calc premium --product endowment --age 40 --term 20 --mortality sult --interest 5%
  viager calc --batch questions.csv --mortality sult";

/// The quantities by family. A policy's figures are quantities too.
fn quantities() -> String {
    let (mut help, mut last_family) = (String::new(), "");
    for name in Quantity::NAMES {
        let Some(quantity) = Quantity::from_code(name.value as u32) else { continue };
        if quantity.family() != last_family {
            last_family = quantity.family();
            help += &format!(
                "\n{last_family}{}:\n",
                if quantity == Quantity::Figure { " (these need --product)" } else { "" }
            );
        }
        for name in
            if quantity == Quantity::Figure { Figure::NAMES } else { std::slice::from_ref(name) }
        {
            help += &entry(&name.text.replace('_', "-"), name.meaning.trim_end_matches('.'));
        }
    }
    help.trim_start().to_owned()
}

/// A name and its meaning, which is folded here so that it stays in its column.
fn entry(name: &str, meaning: &str) -> String {
    const WIDTH: usize = 80;
    let (mut text, mut line) = (String::new(), format!("  {name:<23}"));
    for word in meaning.split(' ') {
        if line.chars().count() + 1 + word.chars().count() > WIDTH {
            text += &format!("{line}\n");
            line = " ".repeat(25);
        }
        line += &format!(" {word}");
    }
    format!("{text}{line}\n")
}

pub fn define(command: Command) -> Command {
    let names = Quantity::NAMES.iter().filter(|name| name.text != Quantity::Figure.name());
    let names = names.chain(Figure::NAMES).map(|name| name.text.replace('_', "-"));
    command
        .about("One probability, present value, premium or reserve; or a file of them")
        .arg(
            flags::offering(Arg::new("quantity"), names)
                .value_name("QUANTITY")
                .required_unless_present("batch")
                .help("What to calculate: see the lists below"),
        )
        .arg(
            output::file(
                "batch",
                "Answer each row of a file with a column `quantity`; flags give its defaults",
            )
            .help_heading(None),
        )
        .arg(
            Arg::new("json")
                .long("json")
                .action(ArgAction::SetTrue)
                .conflicts_with("format")
                .help("Print the question and its value as a JSON object, one for each row")
                .help_heading(output::HEADING),
        )
        .arg(
            output::file(
                "policies",
                "For relative-loading: one loading on the benefits of all the policies in a file",
            )
            .requires("setting:probability")
            .help_heading(None)
            .hide_short_help(true),
        )
        .group(ArgGroup::new("rows").args(["batch", "policies"]))
        .arg(output::threads().requires("rows").hide_short_help(true))
        .args(output::flags(&[]))
        .args(flags::basis_file())
        .args(flags::words(|word| !matches!(word, Word::Quantity | Word::Figure)))
        .args(flags::valuation_basis())
        .args(flags::experience_basis().map(|flag| flag.hide_short_help(true)))
        .args(flags::rows().map(|flag| flag.hide_short_help(true).requires("rows")))
        .args(flags::tables_and_curves())
        .after_help(format!("{}\n{EXAMPLES}", quantities()))
        .after_long_help(format!("{}\n{}\n\n{EXAMPLES}", quantities(), flags::mortality_help()))
}

pub fn run(matches: &ArgMatches) -> Outcome {
    let (mut settings, mut style) = (flags::settings(matches)?, output::style(matches)?);
    let quantity = matches.get_one::<String>("quantity").map_or("", String::as_str);
    let assumptions = settings.set(Word::Quantity.name(), quantity)?.load()?;
    if matches.get_flag("json") {
        style.format = Some(Format::JsonLines);
    }
    let output = output::output(matches);
    if let Some(file) = matches.get_one::<PathBuf>("policies") {
        let loading = loading_of(matches, &assumptions, quantity, Input::from_path(file))?;
        return loading.map_or(Ok(Ending::BadData), |value| {
            single(matches, &assumptions, (quantity, value), &style)
        });
    }
    let Some(file) = matches.get_one::<PathBuf>("batch") else {
        let value = assumptions.calc_flags()?;
        report::notes(&assumptions.notes());
        return single(matches, &assumptions, (quantity, value), &style);
    };
    let job = QuestionsJob {
        input: Input::from_path(file),
        output,
        style,
        threads: output::thread_count(matches),
    };
    let report = output::with_progress(Some(&job.output), |watch| job.run(&assumptions, watch))?;
    report::faults(&report);
    Ok(if report.counts.rejected > 0 { Ending::BadData } else { Ending::Success })
}

/// The loading that is common to a file's policies (PRM-9), unless it has a bad row.
fn loading_of(
    matches: &ArgMatches,
    assumptions: &Assumptions,
    quantity: &str,
    input: Input,
) -> Outcome<Option<f64>> {
    let is_other = |name: &str| {
        Word::from_name(name)
            .is_some_and(|word| word.topic() == Topic::Question && word != Word::Probability)
    };
    let fault = match flags::given(matches).find(|(name, _)| is_other(name)) {
        _ if canonical(quantity) != canonical(Quantity::RelativeLoading.name()) => {
            Some("policies: applies only to relative-loading".to_owned())
        }
        other => other.map(|(name, _)| format!("{name}: has no meaning with --policies")),
    };
    fault.map_or(Ok(()), |fault| Err(Problem::new(fault).of_usage()))?;
    output::output(matches).check_apart_from_inputs(assumptions, Some(&input))?;
    let threads = output::thread_count(matches);
    let file = PolicyFile { input, threads, rejects: None, spreadsheet_safe: true, record: None };
    let (report, moments) = moments(&file, assumptions, &|_| ())?;
    report::faults(&report);
    let probability = flags::given(matches).find(|&(name, _)| name == Word::Probability.name());
    let probability = number_of(Word::Probability, probability.map_or("", |(_, text)| text))?;
    Ok(report.is_complete.then(|| moments.relative_loading(1.0, probability)).transpose()?)
}

/// A bare figure or, where a format is named, a row with the question too.
fn single(
    matches: &ArgMatches,
    assumptions: &Assumptions,
    (quantity, value): (&str, f64),
    style: &crate::write::Style,
) -> Outcome {
    let output = output::output(matches);
    output.check_apart_from(assumptions.files().into_iter().map(Input::File))?;
    if *style == Default::default()
        && matches!(style.format_for(&output)?, Format::Csv | Format::Table)
    {
        let is_plain = value == 0.0 || (1e-5..1e16).contains(&value.abs());
        output.write_whole(
            if is_plain { format!("{value}\n") } else { format!("{value:e}\n") }.as_bytes(),
        )?;
        return Ok(Ending::Success);
    }
    let words = flags::given(matches).filter(|(name, _)| Word::from_name(name).is_some());
    let (names, texts): (Vec<_>, Vec<_>) =
        [(Word::Quantity.name(), quantity)].into_iter().chain(words).unzip();
    let columns: Vec<_> =
        names.into_iter().map(OutputColumn::text).chain([OutputColumn::number("value")]).collect();
    write_table(
        &output,
        &columns,
        style,
        [texts.into_iter().map(Value::Text).chain([value.into()])],
    )?;
    Ok(Ending::Success)
}
