//! Flags for the words of the vocabulary, made from the library's tables of words.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, StringValueParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command};
use viager::internal::{CURVE_WORDS, LAWS, TABLE_WORDS};
use viager::io::cells::Dialect;
use viager::mortality::BUILT_IN;
use viager::tables::Choice;
use viager::{Settings, Takes, Topic, Word};

use crate::Outcome;

/// The ids of flags that go to the settings start with this.
const SETTING: &str = "setting:";

/// The words that `-h` shows. `--help` shows them all.
const EVERYDAY: [Word; 21] = [
    Word::Mortality,
    Word::Mortality2,
    Word::Interest,
    Word::Age,
    Word::Age2,
    Word::Status,
    Word::Duration,
    Word::BirthYear,
    Word::Product,
    Word::Amount,
    Word::Term,
    Word::Deferral,
    Word::Frequency,
    Word::Timing,
    Word::Guarantee,
    Word::PremiumTerm,
    Word::PremiumFrequency,
    Word::ValuationDate,
    Word::Statistic,
    Word::Probability,
    Word::Fractional,
];

const FILES: &str =
    "Choosing and adjusting a table (each has a form ending in 2 for the second life)";

/// A flag whose text goes to [`Settings::set`] under its name.
pub fn setting(name: &str, value_name: &'static str, help: &str) -> Arg {
    let help = help.trim_end_matches('.').to_owned();
    Arg::new(format!("{SETTING}{name}"))
        .long(name.replace('_', "-"))
        .value_name(value_name)
        .allow_hyphen_values(true)
        .help(help)
}

/// A flag that takes one of these names, and holds the value that goes with it.
pub fn named<T: Copy + Send + Sync>(
    name: &'static str,
    value_name: &'static str,
    values: &'static [(&str, T)],
) -> Arg {
    let value = |text: String| {
        let found = values.iter().find(|(name, _)| name.eq_ignore_ascii_case(&text));
        found.map(|&(_, value)| value).ok_or("it is not known")
    };
    let names = PossibleValuesParser::new(values.iter().map(|&(name, _)| name));
    Arg::new(name)
        .long(name)
        .value_name(value_name)
        .ignore_case(true)
        .value_parser(names.try_map(value))
}

/// Has a shell offer these names. The argument still takes any text: the library reads it.
pub fn offering(argument: Arg, names: impl IntoIterator<Item = String>) -> Arg {
    argument.value_parser(Offer(names.into_iter().collect())).hide_possible_values(true)
}

#[derive(Clone)]
struct Offer(Vec<String>);

impl TypedValueParser for Offer {
    type Value = String;

    fn parse_ref(
        &self,
        command: &Command,
        argument: Option<&Arg>,
        text: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, text)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(PossibleValue::new)))
    }
}

pub fn repeated(name: &str, value_name: &'static str, help: &str) -> Arg {
    setting(name, value_name, help).action(ArgAction::Append)
}

/// A flag for each of these words.
pub fn words(is_wanted: impl Fn(Word) -> bool) -> impl Iterator<Item = Arg> {
    Word::ALL.iter().copied().filter(move |&word| is_wanted(word)).map(word)
}

fn word(word: Word) -> Arg {
    let names: Vec<_> = word.names().iter().map(|name| name.text).collect();
    let is_switch = names == ["false", "true"];
    let (value_name, values) = match word.takes() {
        _ if is_switch => ("BOOL", String::new()),
        _ if matches!(word, Word::State | Word::ToState) => ("NAME", String::new()),
        Takes::Name => ("NAME", format!(" [{}]", names.join(", "))),
        Takes::Number if !names.is_empty() => ("N", format!(" [a number, {}]", names.join(", "))),
        Takes::Rate => ("RATE", String::new()),
        Takes::Share => ("SHARE", String::new()),
        Takes::Date => ("DATE", String::new()),
        Takes::Numbers | Takes::Rates => ("LIST", String::new()),
        Takes::Rounding => {
            ("ROUNDING", " [2, \"2 half-even\", \"0 down\", \"6 significant up\"]".to_owned())
        }
        Takes::Source => ("TEXT", String::new()),
        _ => ("N", String::new()),
    };
    let help = format!("{}{values}", word.meaning().trim_end_matches('.'));
    let flag = setting(word.name(), value_name, &help)
        .help_heading(heading(word.topic()))
        .hide_short_help(!EVERYDAY.contains(&word));
    if is_switch {
        flag.allow_hyphen_values(false).num_args(0..=1).default_missing_value("true")
    } else if word.takes() == Takes::Name {
        offering(flag, names.into_iter().map(String::from))
    } else {
        flag
    }
}

fn heading(topic: Topic) -> &'static str {
    match topic {
        Topic::Basis => "Basis",
        Topic::Lives => "Lives",
        Topic::Benefits => "Benefits",
        Topic::Premiums => "Premiums",
        Topic::Alterations => "Alterations",
        Topic::Dates => "Dates",
        Topic::Question => "Question",
        Topic::Expenses => "Expenses",
        _ => "Conventions",
    }
}

pub fn basis_file() -> [Arg; 2] {
    [
        setting("basis", "FILE", "A TOML file of tables, words and products. Flags beat it"),
        repeated(
            "given",
            "COLUMN=VALUE",
            "The value of a column that the basis file chooses by, such as sex=F",
        )
        .hide_short_help(true),
    ]
    .map(|flag| flag.help_heading("Basis"))
}

pub fn valuation_basis() -> [Arg; 3] {
    [
        setting(
            "valuation_mortality",
            "TEXT",
            "The mortality to value on, where it is not the one priced on",
        ),
        setting(
            "valuation_interest",
            "TEXT",
            "The rate or curve to value on, where it is not the one priced on",
        ),
        repeated(
            "valuation",
            "WORD=TEXT",
            "Any other word of the basis in which valuation differs from pricing",
        ),
    ]
    .map(|flag| flag.help_heading("Basis").hide_short_help(true))
}

pub fn experience_basis() -> [Arg; 3] {
    [
        setting(
            "experience_mortality",
            "TEXT",
            "The mortality that is expected, where it is not the one valued on",
        ),
        setting(
            "experience_interest",
            "TEXT",
            "The rate or curve that is earned, where it is not the one valued on",
        ),
        repeated(
            "experience",
            "WORD=TEXT",
            "Any other word of the basis in which experience differs from valuation",
        ),
    ]
    .map(|flag| flag.help_heading("Basis"))
}

/// The flags that choose within a file.
pub fn choices() -> impl Iterator<Item = Arg> {
    of_files(Choice::WORDS, "")
}

/// Those, and the flags that project a table.
pub fn tables() -> impl Iterator<Item = Arg> {
    choices().chain(of_files(TABLE_WORDS, ""))
}

/// Those for both lives, and the flags of a curve.
pub fn tables_and_curves() -> impl Iterator<Item = Arg> {
    let second =
        of_files(Choice::WORDS, "2").chain(of_files(TABLE_WORDS, "2")).map(|flag| flag.hide(true));
    let curves = of_files(CURVE_WORDS, "").map(|flag| flag.help_heading("Basis"));
    tables()
        .map(|flag| flag.help_heading(FILES).hide_short_help(true))
        .chain(second)
        .chain(curves.map(|flag| flag.hide_short_help(true)))
}

fn of_files(words: &'static [(&str, &str)], ending: &'static str) -> impl Iterator<Item = Arg> {
    words.iter().map(move |&(name, help)| {
        let flag = if name == "where" { repeated } else { setting };
        flag(&format!("{name}{ending}"), "TEXT", help)
            .help_heading("Choosing and adjusting a table")
    })
}

/// The flags that say how to read a file of rows.
pub fn rows() -> impl Iterator<Item = Arg> {
    let own = Dialect::WORDS.iter().map(|(name, _)| {
        setting(
            &format!("policies_{name}"),
            "TEXT",
            &format!("--{name}, for this file and not for any table"),
        )
        .hide_short_help(true)
    });
    let others = [
        repeated("map", "WORD=COLUMN", "Where the file keeps a word: age=entry_age, duration=elapsed:months, mortality=sex:M=be-mr,F=be-fr"),
        setting("date_order", "ORDER", "What comes first in 01/02/2024, where the file does not show it [day-first, month-first]").hide_short_help(true),
        setting("time_zone", "ZONE", "Where times in UTC get their dates, such as Europe/Paris").hide_short_help(true),
    ];
    others.into_iter().chain(own).map(|flag| flag.help_heading("Reading the file"))
}

/// Each setting's name and text, in the order given.
pub fn given(matches: &ArgMatches) -> impl Iterator<Item = (&str, &str)> {
    let names = matches.ids().filter_map(|id| {
        Some((id.as_str().strip_prefix(SETTING)?, matches.get_many::<String>(id.as_str())?))
    });
    names.flat_map(|(name, texts)| texts.map(move |text| (name, text.as_str())))
}

pub fn settings(matches: &ArgMatches) -> Outcome<Settings> {
    let mut settings = Settings::default();
    given(matches).try_for_each(|(name, text)| settings.set(name, text).map(drop))?;
    Ok(settings)
}

/// The texts of a flag that may be repeated.
pub fn texts(matches: &ArgMatches, id: &str) -> Vec<String> {
    matches.get_many(id).into_iter().flatten().cloned().collect()
}

/// What `--mortality` takes, for the end of a command's help.
pub fn mortality_help() -> String {
    let names: Vec<_> = BUILT_IN.iter().map(|&(name, _)| name).collect();
    let laws = LAWS
        .iter()
        .map(|(name, parameters)| format!("\n  {name}({}=)", parameters.replace(',', "=,")));
    format!(
        "Built-in tables:\n  {}\n\nLaws:{}\n\nA choice can also follow a file's name: \"tables.xlsx#sheet=2020&column=Women\".",
        names.join(", "),
        laws.collect::<String>()
    )
}
