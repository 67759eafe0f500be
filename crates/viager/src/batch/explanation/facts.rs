//! What was read of a policy, where from, and what follows from it.

use crate::basis::{Provenance, Text};
use crate::batch::evaluator::PolicyInForce;
use crate::batch::input::Header;
use crate::calendar::Date;
use crate::io::stream::Row;
use crate::problem::Outcome;
use crate::words::Key;
use crate::{Policy, Settings, Takes, Word};

/// A word that holds for a policy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fact {
    /// The word, or a column that the basis chooses by.
    pub name: String,
    /// Its text. A table or a curve is spelled out.
    pub text: String,
    /// The column, the flag or the line of the basis file that says so.
    pub source: String,
}

fn fact(name: impl ToString, text: impl ToString, source: impl ToString) -> Fact {
    Fact { name: name.to_string(), text: text.to_string(), source: source.to_string() }
}

pub(super) fn of(
    case: &PolicyInForce,
    shock: Option<usize>,
    header: &Header,
    row: &Row,
    settings: &Settings,
) -> Outcome<Vec<Fact>> {
    let overrides = header.overrides(row, &header.words)?;
    let mut resolved = settings.resolve(&overrides)?.words;
    resolved.retain(|key, _| case.policy.second.is_some() || key.word.of_first_life().is_none());
    let told = |is_of_basis: bool| {
        let words = resolved.iter().filter(move |(key, _)| key.is_of_basis() == is_of_basis);
        let told = words.map(|(&key, text)| match as_read(key, text, header, row) {
            Some(read) => Ok(read),
            None => Ok(fact(key, settings.spelled_out(key.word, text)?, source(text, header))),
        });
        told.collect::<Outcome<Vec<_>>>()
    };

    let mut facts = vec![fact("id", header.id_of(row), format!("line {}", row.line()))];
    let code = overrides.words.get(&Word::Product.into()).filter(|cell| {
        resolved.get(&Word::Product.into()).is_none_or(|product| product.text != cell.text)
    });
    let choosers = overrides.columns.iter().map(|(name, cell)| (name.as_str(), cell));
    for (name, cell) in code.map(|cell| ("product code", cell)).into_iter().chain(choosers) {
        let source = source(cell, header);
        // A column that is mapped chooses under two names.
        if !cell.text.is_empty() && facts.iter().all(|known| known.source != source) {
            facts.push(fact(name, &cell.text, source));
        }
    }
    facts.extend(told(false)?);
    let is_said = |word: Word| resolved.contains_key(&word.into());
    let derived =
        from_dates(case.policy).filter(|&(word, _)| is_said(Word::IssueDate) && !is_said(word));
    facts.extend(derived.map(|(word, value)| fact(word.name(), value, "from the dates")));
    facts.extend(told(true)?);
    let shock = shock.and_then(|shock| settings.shocks().nth(shock));
    facts.extend(shock.map(|shock| fact("under", &shock.name, "flag")));
    Ok(facts)
}

fn source(text: &Text, header: &Header) -> String {
    match &text.from {
        Provenance::Typed => "flag".to_owned(),
        Provenance::Line(file, line) => {
            format!("{}, line {line}", file.file_name().unwrap_or_default().display())
        }
        Provenance::Cell(_, index) => format!("column {}", header.names[*index]),
    }
}

/// What a cell's number or date was taken for, where that does not look like the cell.
fn as_read(key: Key, text: &Text, header: &Header, row: &Row) -> Option<Fact> {
    let is_own = |index| matches!(text.from, Provenance::Cell(_, from) if from == index);
    let column = header.words.iter().find(|column| column.key == key && is_own(column.index))?;
    let cell =
        Some(row.trimmed(column.index)).filter(|cell| !cell.ends_with(char::is_alphabetic))?;
    let value = header.value(column, cell).ok();
    let read = match key.word.takes() {
        Takes::Date => {
            let date = value? as u32;
            Date::new((date / 10_000) as i32, date / 100 % 100, date % 100).ok()?.to_string()
        }
        Takes::Number | Takes::Rate | Takes::Share => value?.to_string(),
        _ => column.unit.and(value)?.to_string(),
    };
    (read != cell).then(|| fact(key, read, format!("{}: {cell}", source(text, header))))
}

/// The words that dates may have stood in for.
fn from_dates(policy: &Policy) -> impl Iterator<Item = (Word, f64)> {
    let words = [
        (Word::Age, Some(policy.first.age)),
        (Word::BirthYear, policy.first.birth_year.map(f64::from)),
        (Word::Age2, policy.second.map(|life| life.age)),
        (Word::BirthYear2, policy.second.and_then(|life| life.birth_year).map(f64::from)),
        (Word::Duration, Some(policy.duration)),
    ];
    words.into_iter().filter_map(|(word, value)| Some((word, value?)))
}
