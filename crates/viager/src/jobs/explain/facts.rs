//! What was read of a policy, where from, and what follows from it.

use crate::basis::{Provenance, Text};
use crate::policies::{Case, Header};
use crate::problem::Outcome;
use crate::stream::Row;
use crate::{Policy, Settings, Word};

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
    case: &Case,
    shock: Option<usize>,
    header: &Header,
    row: &Row,
    settings: &Settings,
) -> Outcome<Vec<Fact>> {
    let source = |text: &Text| match &text.from {
        Provenance::Typed => "flag".to_owned(),
        Provenance::Line(file, line) => {
            format!("{}, line {line}", file.file_name().unwrap_or_default().display())
        }
        Provenance::Cell(_, index) => format!("column {}", header.names[*index]),
    };
    let said = header.said(row, &header.words)?;
    let mut resolved = settings.resolve(&said)?.words;
    resolved.retain(|key, _| case.policy.second.is_some() || key.word.of_first_life().is_none());

    let mut facts = vec![fact("id", header.id_of(row), format!("line {}", row.line()))];
    // These cells choose other words: a table, or a product of the basis file.
    let code = said.words.get(&Word::Product.into()).filter(|cell| {
        resolved.get(&Word::Product.into()).is_none_or(|product| product.text != cell.text)
    });
    facts.extend(code.map(|cell| fact("product code", &cell.text, source(cell))));
    for (name, cell) in said.columns.iter().filter(|(_, cell)| !cell.text.is_empty()) {
        if facts.iter().all(|known| known.source != source(cell)) {
            facts.push(fact(name, &cell.text, source(cell)));
        }
    }
    let (of_basis, of_policy): (Vec<_>, Vec<_>) =
        resolved.iter().partition(|(key, _)| key.is_of_basis());
    let told = |(key, text): (&crate::words::Key, &Text)| {
        let scaled = header.words.iter().find(|column| column.key == *key && column.unit.is_some());
        let shown = match scaled.filter(|_| matches!(text.from, Provenance::Cell(..))) {
            Some(column) => header.value(column, row.trimmed(column.index))?.to_string(),
            None => settings.spelled_out(key.word, text)?,
        };
        Ok(fact(key, shown, source(text)))
    };
    facts.extend(of_policy.into_iter().map(told).collect::<Outcome<Vec<_>>>()?);
    let derived =
        from_dates(case.policy).filter(|(word, _)| !resolved.contains_key(&(*word).into()));
    let has_dates = resolved.contains_key(&Word::IssueDate.into());
    facts.extend(
        derived
            .filter(|_| has_dates)
            .map(|(word, value)| fact(word.name(), value, "from the dates")),
    );
    facts.extend(of_basis.into_iter().map(told).collect::<Outcome<Vec<_>>>()?);
    facts.extend(
        shock
            .and_then(|shock| settings.shocks().nth(shock))
            .map(|shock| fact("under", &shock.name, "flag")),
    );
    Ok(facts)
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
