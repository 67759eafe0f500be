//! What can only be told once a table has been found, by comparing its columns.

use std::collections::BTreeMap;

use super::declared::{Cell, arrange};
use super::found::{Entry, Found, Value, ValueColumn};
use super::heading::Axis;
use super::key::{HIGHEST_AGE, RowKey};
use super::role::{Role, by_symbol};
use super::shape::{are_rising_rates, are_survivors, has_round_radix};
use super::words::Words;
use crate::io::cells::{Decimal, Separator, number};

pub(super) fn tidy(table: Found) -> Found {
    let mut table = ages_down(&table).unwrap_or(table);
    settle_roles(&mut table);
    let mark = table.with_role(Role::Survivors).find_map(mark_of_survivors);
    for entry in table.columns.iter_mut().flat_map(|column| &mut column.entries) {
        if let (Value::Unclear(_), Some(mark)) = (&entry.value, mark) {
            entry.value = number(&entry.text, mark).map_or(Value::Text, Value::Number);
        }
    }
    join_ranges(&mut table);
    table
}

fn settle_roles(table: &mut Found) {
    let has = |column: &ValueColumn, symbols: [&str; 2]| {
        symbols.iter().any(|s| column.heading().contains(s))
    };
    // Beside lx, Lx is the years lived. Beside Nx, Mx and Dx are commutation columns.
    for (beside, symbols) in [
        (["lx", "l(x)"], ["Lx", "L(x)"]),
        (["Nx", "N(x)"], ["Mx", "M(x)"]),
        (["Nx", "N(x)"], ["Dx", "D(x)"]),
    ] {
        if table.columns.iter().any(|column| has(column, beside)) {
            let columns = table.columns.iter_mut().filter(|column| has(column, symbols));
            columns.for_each(|column| column.role = Role::Other);
        }
    }
    if table.columns.iter().any(|column| has(column, ["Tx", "T(x)"])) {
        let lived = table.columns.iter_mut().filter(|column| has(column, ["Lx", "L(x)"]));
        let lived = lived.filter(|column| !has_round_radix(&column.numbers()));
        lived.for_each(|column| column.role = Role::Other);
    }
    free_populations(table);
    // A long file may name the function in a label, over a column headed "value".
    let labels = table.labels.iter().filter(|label| label.distinctive && label.value.len() > 1);
    let mut roles = labels.map(|label| Role::of_heading(&label.value));
    if let Some(role) = roles.find(|&role| role != Role::Unknown) {
        let columns = table.columns.iter_mut().filter(|column| column.role == Role::Unknown);
        columns.for_each(|column| column.role = role);
    }
}

/// "Active lives", "Population" and "Death benefits" may name whose table a column is, rather than
/// what it counts. The numbers tell.
fn free_populations(table: &mut Found) {
    let has = |role| table.with_role(role).next().is_some();
    if table.content.is_some() || (has(Role::Deaths) && has(Role::Exposure)) {
        return;
    }
    for column in &mut table.columns {
        let is_no_count = match column.role {
            Role::Survivors => are_rising_rates(&column.numbers()),
            Role::Deaths | Role::Exposure => {
                are_rising_rates(&column.numbers()) || are_survivors(&column.numbers())
            }
            _ => false,
        };
        if is_no_count && column.path.iter().all(|text| by_symbol(&Words::new(text)).is_none()) {
            column.role = Role::Unknown;
        }
    }
}

/// Takes a first column of years as the ends of the ranges that the keys start.
fn join_ranges(table: &mut Found) {
    let is_year = |entry: &Entry| entry.is_blank() || entry.key().is_some_and(RowKey::is_year);
    if table.keys.iter().all(|key| key.is_year())
        && table.columns.len() > 1
        && table.columns[0].entries.iter().all(is_year)
    {
        for (key, end) in table.keys.iter_mut().zip(table.columns.remove(0).entries) {
            key.to = end.number().unwrap_or(f64::INFINITY);
        }
    }
}

/// A table with years down and ages across, turned round.
fn ages_down(table: &Found) -> Option<Found> {
    let age = |column: &ValueColumn| {
        let heading = column.heading();
        let value = heading.parse().map_or(Value::Text, Value::Number);
        let entry = Entry { text: heading.to_owned(), value, ..column.entries.first()?.clone() };
        entry.key().is_some_and(|key| key.from <= HIGHEST_AGE).then_some(entry)
    };
    if table.columns.len() < 2
        || table.fault.is_some()
        || !table.keys.iter().all(|key| key.is_year())
    {
        return None;
    }
    let mut cells = Vec::new();
    for column in &table.columns {
        let row = age(column)?;
        let years = table.key_entries.iter().zip(&column.entries);
        cells.extend(years.map(|(year, value)| Cell {
            row: row.clone(),
            across: Some(year.clone()),
            value: value.clone(),
        }));
    }
    let across = Some(table.key_heading.clone());
    let mut turned = Found { columns: Vec::new(), axis: Some(Axis::Age), across, ..table.clone() };
    // A heading over the ages may give the scale.
    turned.titles.extend(table.columns[0].path.iter().rev().skip(1).cloned());
    arrange(&mut turned, cells).ok().map(|()| turned)
}

/// The one decimal mark under which survivors such as `99,362` keep falling. Where all are written
/// so, it is the one that makes them whole.
fn mark_of_survivors(column: &ValueColumn) -> Option<Decimal> {
    let all_unclear = column.numbers().iter().all(|&number| number == 0.0);
    let mut marks = [Decimal::Point, Decimal::Comma].into_iter().filter(|&mark| {
        let read = |entry: &Entry| entry.number().or(number(&entry.text, mark)).unwrap_or(0.0);
        let numbers: Vec<f64> = column.entries.iter().map(read).collect();
        numbers.is_sorted_by(|a, b| a >= b) && (!all_unclear || numbers.first() >= Some(&1000.0))
    });
    marks.next().filter(|_| marks.next().is_none())
}

/// Between commas, an unquoted `0,012` or `99,362` is two cells, and takes its row past the header.
/// So does `0.001 234` between spaces.
pub(super) fn check_row_lengths(table: &mut Found, separator: Separator) {
    let help = match separator {
        Separator::COMMA => "a number that holds a comma must be in quotes",
        Separator::SPACE => "every column needs a heading, and a number may hold no space",
        _ => return,
    };
    let [.., headed, extra] = &table.columns[..] else { return };
    let first_extra = table.columns.iter().rev().take_while(|column| column.path.is_empty()).last();
    let is_cut = !table.columns[0].path.is_empty() && extra.number == headed.number + 1;
    let mut entries = first_extra.into_iter().flat_map(|column| &column.entries).filter(|_| is_cut);
    if let Some(entry) = entries.find(|entry| entry.is_numeric()) {
        table.damage(entry.unexpected("no more cells than the header has").with_help(help));
    }
}

/// Between spaces that do not line up, a blank cell moves all after it to the left. `lengths` has
/// the number of cells on each line.
pub(super) fn check_short_rows(table: &mut Found, lengths: &BTreeMap<u64, usize>) {
    let [first, .., last] = &table.columns[..] else { return };
    let length = |entry: &Entry| lengths.get(&entry.line).filter(|_| !entry.is_turned).copied();
    let is_short = |entry: &Entry| length(entry).is_some_and(|length| length < last.number);
    let short = first.entries.iter().position(|entry| entry.is_numeric() && is_short(entry));
    let Some(later) = short.map(|row| &first.entries[row..]) else { return };
    // The years of a select table run out one by one, at its oldest ages.
    let tapers = matches!(first.heading(), "0" | "1")
        && later.iter().map(length).is_sorted_by(|above, below| above >= below);
    if !tapers {
        let problem = later[0].problem("this row lacks a cell, and its spaces do not show which");
        table.damage(problem.with_help("write - for a blank, or line the columns up"));
    }
}
