//! Where an extract keeps each word, and in what unit.

use super::text::{By, Text};
use crate::io::stream::in_whole_units;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Key, Notation, canonical};
use crate::{Takes, Word};

/// Each unit, and how many of it make 1.
const UNITS: [(&str, f64); 10] = [
    ("percent", 100.0),
    ("per_mille", 1000.0),
    ("basis_points", 10_000.0),
    ("months", 12.0),
    ("cents", 100.0),
    ("thousands", 0.001),
    ("millions", 0.000_001),
    ("monthly", 1.0 / 12.0),
    ("quarterly", 0.25),
    ("ones", 1.0),
];

/// A column that holds a word, an id, or what other words are chosen by.
#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    /// The canonical name that it stands for.
    pub(crate) name: String,
    pub(crate) column: Text,
    /// How many of the column's unit make 1.
    pub(crate) unit: Option<f64>,
}

impl Mapping {
    pub(super) fn new(name: &str, column: Text, unit: Option<&Text>) -> Outcome<Self> {
        let read = |unit: &str| {
            let known = UNITS.iter().find(|(name, _)| *name == canonical(unit));
            known.map(|&(_, size)| size).ok_or_else(|| {
                let names = UNITS.map(|(name, _)| name);
                Problem::new(format!(
                    "{unit:?} is not one of the units {}",
                    names.join(", ").replace('_', "-")
                ))
                .suggesting(closest(unit, names))
            })
        };
        Ok(Self {
            name: canonical(name),
            column,
            unit: unit.map(|unit| unit.read(read)).transpose()?,
        })
    }

    /// A cell of the column, as the text that the word itself would have.
    pub(super) fn without_unit(&self, cell: &Text) -> Outcome<String> {
        let is_name = cell.text.is_empty() || cell.text.ends_with(char::is_alphabetic);
        let Some((key, unit)) = Key::named(&self.name).zip(self.unit).filter(|_| !is_name) else {
            return Ok(cell.text.clone());
        };
        Ok(as_text(key.word, read_in_unit(key.word, &cell.text, unit, cell.notation)?))
    }
}

/// The value of a cell that holds a number in a unit.
pub(crate) fn read_in_unit(word: Word, cell: &str, unit: f64, notation: Notation) -> Outcome<f64> {
    let figure = match cell.contains(['%', '‰']) {
        true => Err(Problem::new(format!("{cell} has a sign, in a column that has a unit"))),
        false => notation.number(cell),
    };
    Ok(in_whole_units(figure.map_err(|problem| problem.about(word.name()))?, unit))
}

/// Text that reads back as a word's value. A rate is a percentage, so that it is beyond doubt.
pub(crate) fn as_text(word: Word, value: f64) -> String {
    if word.takes() == Takes::Number { value.to_string() } else { format!("{value}e2%") }
}

/// What one `--map` says.
pub(super) enum Mapped {
    Column(Mapping),
    Values(String, By),
}

/// `WORD=COLUMN`, `WORD=COLUMN:UNIT` or `WORD=COLUMN:A=TEXT,B=TEXT`.
pub(super) fn parse(text: &str) -> Outcome<Mapped> {
    let refusal = || {
        Problem::new(format!("map: {text:?} does not say where a word is"))
            .with_help("write age=age_at_entry, duration=months_in_force:months or mortality=sex:M=be-mr,F=be-fr")
    };
    let (name, rest) = text.split_once('=').ok_or_else(refusal)?;
    let (column, detail) =
        rest.split_once(':').map_or((rest, None), |(column, detail)| (column, Some(detail)));
    let column = Text::typed(column);
    match detail {
        Some(choices) if choices.contains('=') => {
            let choice = |pair: &str| {
                pair.split_once('=')
                    .map(|(value, text)| (value.trim().to_owned(), Text::typed(text)))
            };
            let choices =
                outside_brackets(choices).map(choice).collect::<Option<_>>().ok_or_else(refusal)?;
            Ok(Mapped::Values(canonical(name), By { column, choices }))
        }
        unit => Mapping::new(name, column, unit.map(Text::typed).as_ref()).map(Mapped::Column),
    }
}

/// Splits at the commas that are not inside a law's brackets.
fn outside_brackets(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |mark| {
        depth += i32::from(mark == '(') - i32::from(mark == ')');
        mark == ',' && depth == 0
    })
}
