//! Narrows the tables of a file to the one that is meant.

use super::choice::Choice;
use super::declared::{Cell, arrange};
use super::found::{Entry, Found, Label, Value, ValueColumn, shorten};
use super::heading::Axis;
use super::offer::{Offer, Purpose, best, matching};
use super::question::{self, flag};
use super::words::{Words, same};
use crate::problem::{Outcome, Problem};

/// The table that is meant, and its column unless it is read whole.
pub(super) struct Chosen {
    pub table: Found,
    pub column: Option<ValueColumn>,
    /// What tells it from the file's other tables.
    pub picks: Vec<String>,
}

impl Chosen {
    pub fn only_column(&self) -> Outcome<&ValueColumn> {
        self.column.as_ref().ok_or_else(|| Problem::new("choose a column with --column"))
    }

    /// The table's own name, or else that of its file, with what was picked.
    pub fn name(&self, file: &str) -> String {
        let own = self.table.name.as_deref().unwrap_or(file);
        std::iter::once(own)
            .chain(self.picks.iter().map(String::as_str))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// The one table that the choice leaves, or else the question to ask.
pub(super) fn choose(tables: &[Found], choice: &Choice, purpose: &Purpose) -> Outcome<Chosen> {
    let choice = &as_meant(tables, choice);
    let offers = offers(tables, choice, purpose)?;
    let (mut table, column) = match offers[..] {
        [only] => (only.table.clone(), only.column.cloned()),
        _ => match pivot(&offers, choice, purpose)?.or_else(|| group(&offers, choice, purpose)) {
            Some(table) => (table, None),
            None => return Err(question::ask(&offers, choice, purpose)),
        },
    };
    if let Some(fault) = &table.fault {
        return Err(table.locate(fault.clone()));
    }
    if let Some(name) = &choice.ultimate_table {
        let others = tables
            .iter()
            .filter(|other| other.sheet == table.sheet && other.number != table.number);
        let [ultimate] = named_tables(&others.collect::<Vec<_>>(), "ultimate-table", name)?[..]
        else {
            return Err(Problem::new(format!(
                "{} selects more than one table",
                flag("ultimate-table", name)
            )));
        };
        table.ultimate = Some(Box::new(ultimate.clone()));
    }
    let mut picks: Vec<String> = Vec::new();
    if tables.iter().any(|other| other.sheet != table.sheet) || choice.dialect.sheet.is_some() {
        picks.extend(table.sheet.clone());
    }
    picks.extend(choice.table.as_ref().map(|_| format!("table {}", table.number)));
    picks.extend(table.labels.iter().filter(|l| l.distinctive).map(|l| l.value.clone()));
    picks.extend(choice.column.clone().map(|name| column.as_ref().map_or(name, ValueColumn::name)));
    Ok(Chosen { table, column, picks })
}

/// The choice, in the terms in which the tables were found. Years that ran down the file are now
/// columns.
fn as_meant(tables: &[Found], choice: &Choice) -> Choice {
    let is_across = |name: &str| tables.iter().flat_map(|t| &t.across).any(|own| same(own, name));
    let mut choice = choice.clone();
    if choice.column.is_none()
        && let Some(place) = choice.filters.iter().position(|(name, _)| is_across(name))
    {
        choice.column = Some(choice.filters.remove(place).1);
    }
    choice
}

/// The columns under a chosen heading, if they make one table, as policy years or cohorts do.
fn group(offers: &[Offer], choice: &Choice, purpose: &Purpose) -> Option<Found> {
    let table = offers[0].table;
    let columns = matching(table, choice.column.as_ref()?).into_iter().cloned().collect();
    let group = Found { columns, ..table.clone() };
    let is_alone = offers.iter().all(|offer| std::ptr::eq(offer.table, table));
    (is_alone && (purpose.whole)(&group, choice)).then_some(group)
}

/// Every reading that the choice leaves open. There is at least one.
pub(super) fn offers<'a>(
    tables: &'a [Found],
    choice: &Choice,
    purpose: &Purpose,
) -> Outcome<Vec<Offer<'a>>> {
    let tables = narrow(tables, choice)?;
    let mut offers = Vec::new();
    let mut named = Vec::new();
    for &table in &tables {
        if choice.column.is_none() && (purpose.whole)(table, choice) || purpose.ranks.is_empty() {
            offers.extend((purpose.whole)(table, choice).then_some(Offer { table, column: None }));
            continue;
        }
        let columns = match &choice.column {
            Some(name) => matching(table, name),
            None => table.columns.iter().collect(),
        };
        let offer = |column| Offer { table, column: Some(column) };
        offers.extend(best(&columns, choice, purpose).into_iter().map(offer));
        named.extend(columns.into_iter().map(offer));
    }
    let suits = |offer: &Offer| offer.table.axis.is_none_or(|axis| purpose.axes.contains(&axis));
    if offers.iter().any(suits) {
        offers.retain(suits);
    } else if choice.age_column.is_none() {
        offers.clear();
        named.retain(suits);
    }
    match &choice.column {
        _ if !offers.is_empty() => Ok(offers),
        _ if !named.is_empty() && choice.values.is_some() => Ok(named),
        Some(name) if matching(tables[0], name).is_empty() => {
            Err(no_column(tables[0], "column", name))
        }
        _ => Err(question::refuse(tables[0], choice, purpose)),
    }
}

/// The tables that `table` and `where` leave.
fn narrow<'a>(all: &'a [Found], choice: &Choice) -> Outcome<Vec<&'a Found>> {
    let mut tables: Vec<&Found> = all.iter().collect();
    if let Some(name) = &choice.table {
        tables = named_tables(&tables, "table", name)?;
    }
    for (name, value) in &choice.filters {
        let labels = tables.iter().flat_map(|table| &table.labels);
        let known: Vec<&Label> = labels.clone().filter(|label| same(&label.name, name)).collect();
        if !known.iter().any(|label| same(&label.value, value)) {
            let others = if known.is_empty() { labels.collect() } else { known };
            let flags = others.iter().map(|l| flag("where", &format!("{}={}", l.name, l.value)));
            return Err(question::none_such(&format!("{name}={value}"), "where", flags));
        }
        tables.retain(|t| t.labels.iter().any(|l| same(&l.name, name) && same(&l.value, value)));
    }
    if tables.iter().any(|table| !table.is_part) {
        tables.retain(|table| !table.is_part);
    }
    Ok(tables)
}

/// The tables with a number, or with words of a title.
fn named_tables<'a>(tables: &[&'a Found], word: &str, name: &str) -> Outcome<Vec<&'a Found>> {
    let query = Words::new(name);
    let is_named = |table: &&Found| match name.parse::<usize>() {
        Ok(number) if number < 1000 => table.number == number,
        _ => {
            Words::new(&table.titles.join(" ")).contains(&query)
                || table.name.as_ref().is_some_and(|own| same(own, name))
        }
    };
    let named: Vec<&Found> = tables.iter().copied().filter(is_named).collect();
    if named.is_empty() {
        let flags = tables.iter().map(|table| flag(word, &table.number.to_string()));
        return Err(question::none_such(name, word, flags));
    }
    Ok(named)
}

pub(super) fn no_column(table: &Found, word: &str, name: &str) -> Problem {
    let flags = table.columns.iter().map(|column| match column.path.is_empty() {
        true => flag(word, &column.number.to_string()),
        false => flag(word, &column.path.join("/")),
    });
    table.locate(question::none_such(name, word, flags))
}

/// Tables that differ only in a year or a duration, as one table with a column for each.
fn pivot(offers: &[Offer], choice: &Choice, purpose: &Purpose) -> Outcome<Option<Found>> {
    let first = offers[0];
    let is_axis = |label: &&Label| {
        label.distinctive
            && Axis::of(&label.name).is_some_and(|axis| (purpose.pivots)(axis, choice))
    };
    let (Some(axis), Some(values)) = (first.table.labels.iter().find(is_axis), first.column) else {
        return Ok(None);
    };
    let others = |table: &Found| -> Vec<Label> {
        table.labels.iter().filter(|l| l.distinctive && l.name != axis.name).cloned().collect()
    };
    let mut table =
        Found { labels: others(first.table), columns: Vec::new(), ..first.table.clone() };
    let mut cells = Vec::new();
    for offer in offers {
        let is_sibling = (&offer.table.sheet, offer.table.number) == (&table.sheet, table.number)
            && others(offer.table) == table.labels;
        let label = offer.table.labels.iter().find(|label| label.name == axis.name);
        let key = label.and_then(|label| label.value.parse::<f64>().ok());
        let column = offer.column.filter(|column| is_sibling && column.number == values.number);
        let (Some(column), Some(key)) = (column, key) else { return Ok(None) };
        table.fault = table.fault.or(offer.table.fault.clone());
        cells.extend(offer.table.key_entries.iter().zip(&column.entries).map(|(row, value)| {
            Cell {
                row: row.clone(),
                across: Some(Entry {
                    text: key.to_string(),
                    value: Value::Number(key),
                    ..row.clone()
                }),
                value: value.clone(),
            }
        }));
    }
    table.across = Some(shorten(&axis.name));
    arrange(&mut table, cells)?;
    for column in &mut table.columns {
        column.path.splice(0..0, values.path.iter().cloned());
        column.role = values.role;
    }
    Ok(Some(table))
}
