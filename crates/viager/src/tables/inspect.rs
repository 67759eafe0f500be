//! What a file holds and how it was read, in words.

use std::path::Path;

use super::choice::Choice;
use super::choose::{Chosen, choose, offers};
use super::found::shorten;
use super::offer::{Offer, Purpose};
use super::role::Role;
use super::source::TableFile;
use super::summary::{self, Facts, Inspection};
use super::trial::Trial;
use super::{BY_DURATION, CAUSES, CURVE, EXPERIENCE, IMPROVEMENT, MORTALITY, PRINTED, SHIFTS};
use super::{assumptions, causes, curve, mortality, records};
use crate::io::cells::read_file;
use crate::problem::{Outcome, Problem};

/// Says what a table file holds, and how it is read.
///
/// It fails if the file cannot be opened or the choice selects nothing. A table that is found but
/// cannot be used is reported, with its [`problem`](Inspection::problem).
pub fn inspect(path: impl AsRef<Path>, choice: &Choice) -> Result<Inspection, Problem> {
    let path = path.as_ref();
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let inspection = inspect_bytes(&read_file(path)?, &name, choice);
    let mut inspection = inspection.map_err(|problem| problem.in_file(path.display()))?;
    inspection.facts.insert(0, ("file", path.display().to_string()));
    inspection.problem = inspection.problem.map(|problem| problem.in_file(path.display()));
    Ok(inspection)
}

/// The kinds of table, the likeliest first, each with the way to its facts.
const KINDS: [(&Purpose, super::Convert<Facts>); 8] = [
    (&MORTALITY.purpose, |table, choice, notes| {
        let (rates, form) = mortality::read(table, choice, notes)?;
        let form = form.map(|form| ("values", form.describe().to_string()));
        Ok(summary::mortality(&rates).into_iter().chain(form).collect())
    }),
    (&IMPROVEMENT.purpose, |t, c, _| assumptions::improvement(t, c).map(summary::improvement)),
    (&EXPERIENCE.purpose, |t, c, notes| records::experience(t, c, notes).map(summary::experience)),
    (&PRINTED.purpose, |t, c, _| records::printed(t, c).map(summary::printed)),
    (&BY_DURATION.purpose, |t, c, _| assumptions::by_duration(t, c).map(summary::by_duration)),
    (&CURVE.purpose, |t, c, notes| curve::read(t, c, notes).map(summary::curve)),
    (&SHIFTS.purpose, |t, c, _| assumptions::shifts(t, c).map(summary::shifts)),
    (&CAUSES.purpose, |t, c, notes| records::causes(t, c, notes).map(summary::causes)),
];

/// Whether the headings or titles say that an offer is of the kind looked for.
fn is_named(offer: &Offer, purpose: &Purpose) -> bool {
    let Some(best) = purpose.ranks.first() else {
        return purpose.noun != CAUSES.purpose.noun || causes::has_causes(offer.table);
    };
    let table = offer.table;
    let mut columns = offer.column.map_or(&table.columns[..], std::slice::from_ref).iter();
    columns.any(|column| column.role != Role::Unknown)
        || (table.content.is_none() && best.contains(&Role::of_heading(&table.description())))
}

/// The kind that the file names, or else the first that it could be, with its tables.
fn recognise(bytes: &[u8], choice: &Choice) -> Outcome<(usize, TableFile)> {
    let (mut possible, by_age) = (None, TableFile::open(bytes, choice, KINDS[0].0));
    for (kind, (purpose, _)) in KINDS.iter().enumerate() {
        let is_by_age = purpose.axes == KINDS[0].0.axes;
        let source =
            if is_by_age { by_age.clone() } else { TableFile::open(bytes, choice, purpose) };
        let Ok(source) = source else { continue };
        let Ok(offers) = offers(&source.tables, choice, purpose) else { continue };
        if offers.iter().any(|offer| is_named(offer, purpose)) {
            return Ok((kind, source));
        }
        possible = possible.or((!purpose.ranks.is_empty()).then_some((kind, source)));
    }
    possible.map_or_else(|| Ok((0, by_age?)), Ok)
}

/// Inspects a table file's bytes. `name` is that of a table that has none of its own.
pub(crate) fn inspect_bytes(bytes: &[u8], name: &str, choice: &Choice) -> Outcome<Inspection> {
    let vet = |kind: usize, problem| {
        let (purpose, describe) = KINDS[kind];
        let convert = &|chosen: &_, choice: &_| describe(chosen, choice, &mut Vec::new());
        Trial { bytes, purpose, convert, found: None }.vet(problem, choice)
    };
    let (kind, source) = recognise(bytes, choice).map_err(|problem| vet(0, problem))?;
    let (purpose, describe) = KINDS[kind];
    let mut inspection = Inspection::default();
    inspection.add("read as", &source.format);
    let offers = match offers(&source.tables, choice, purpose) {
        Err(problem) if choice.picks_a_table() => return Err(vet(kind, problem)),
        offers => offers.unwrap_or_default(),
    };
    match choose(&source.tables, choice, purpose) {
        Ok(chosen) => {
            inspection.add("name", chosen.name(name));
            describe_place(&chosen, &mut inspection);
            let mut notes = Vec::new();
            match describe(&chosen, choice, &mut notes) {
                Ok(facts) => inspection.facts.extend(facts),
                Err(problem) => inspection.fail(vet(kind, chosen.table.locate(problem))),
            }
            notes.iter().for_each(|note| inspection.add("doubt", note));
        }
        Err(question) if offers.len() > 1 && question.place().line.is_none() => {
            inspection
                .add("holds", format!("{} tables that could be {}", offers.len(), purpose.noun));
            inspection.add("choices", vet(kind, question).help().unwrap_or(""));
        }
        Err(problem) => inspection.fail(vet(kind, problem)),
    }
    Ok(inspection)
}

fn describe_place(chosen: &Chosen, inspection: &mut Inspection) {
    let table = &chosen.table;
    if let Some(content) = table.content.as_ref().filter(|content| !content.name.is_empty()) {
        inspection.add("content type", &content.name);
        return;
    }
    table.titles.iter().take(1).for_each(|title| inspection.add("title", shorten(title)));
    table.sheet.iter().for_each(|sheet| inspection.add("sheet", sheet));
    let lines = || table.key_entries.iter().map(|entry| entry.line);
    if let (Some(first), Some(last), Some(key)) =
        (lines().min(), lines().max(), table.key_entries.first())
    {
        let (along, across) = if key.is_turned { ("columns", "line") } else { ("lines", "column") };
        inspection
            .add("rows", format!("{along} {first} to {last}, keyed by {across} {}", key.column));
    }
    if let Some(column) = &chosen.column {
        inspection.add("column", format!("{}: {}", column.number, column.name()));
    }
}
