//! The columns of a table that could serve a reader.

use super::choice::{Choice, Values};
use super::found::{Found, ValueColumn};
use super::heading::Axis;
use super::role::Role;
use super::shape::are_alike;
use super::words::{Words, same};

/// What a reader is looking for.
pub(super) struct Purpose {
    /// As in "the file holds no …".
    pub noun: &'static str,
    /// What the keys may be, the likeliest first.
    pub axes: &'static [Axis],
    /// The roles of the columns that will do. Only the best rank that a table has is offered.
    pub ranks: &'static [&'static [Role]],
    /// The flags that take a column whatever its heading says, one on each line.
    pub values: &'static str,
    /// Whether the columns of a table are read together.
    pub whole: fn(&Found, &Choice) -> bool,
    /// Whether tables stacked by this axis are one table with two axes.
    pub pivots: fn(Axis, &Choice) -> bool,
}

/// One way to read a table: a column of it, or all of it.
#[derive(Clone, Copy)]
pub(super) struct Offer<'a> {
    pub table: &'a Found,
    pub column: Option<&'a ValueColumn>,
}

/// The columns that a name picks: by whole headings, or else by number, or else by words.
pub(super) fn matching<'a>(table: &'a Found, name: &str) -> Vec<&'a ValueColumn> {
    let parts: Vec<&str> = name.split('/').map(str::trim).collect();
    let query = Words::new(name);
    let is_number = name.parse::<usize>().is_ok_and(|number| number < 1000);
    let has =
        |column: &ValueColumn, part: &str| column.path.iter().any(|heading| same(heading, part));
    let tests: [&dyn Fn(&ValueColumn) -> bool; 5] = [
        &|column| column.path.iter().any(|heading| heading == name),
        &|column| has(column, name) || same(&column.path.join("/"), name),
        &|column| parts.iter().all(|part| has(column, part)),
        &|column| name.parse() == Ok(column.number),
        &|column| !is_number && Words::new(&column.path.join(" ")).contains(&query),
    ];
    let mut matches = tests.iter().map(|test| table.columns.iter().filter(|c| test(c)).collect());
    matches.find(|columns: &Vec<_>| !columns.is_empty()).unwrap_or_default()
}

/// Those of the columns that have the best rank, and any unnamed ones that look like them.
pub(super) fn best<'a>(
    columns: &[&'a ValueColumn],
    choice: &Choice,
    purpose: &Purpose,
) -> Vec<&'a ValueColumn> {
    let asked: &[Role] = match choice.values {
        Some(Values::Qx) => &[Role::Rates],
        Some(Values::Lx) => &[Role::Survivors],
        Some(Values::Px) => &[Role::Survival],
        Some(Values::Mx) => &[Role::Central, Role::DeathRates],
        Some(Values::Spot) => &[Role::Spot],
        Some(Values::Forward) => &[Role::Forward],
        Some(Values::Discount) => &[Role::Discount],
        _ => &[],
    };
    let mut ranks = std::iter::once(&asked).chain(purpose.ranks);
    let Some(roles) = ranks.find(|roles| columns.iter().any(|c| roles.contains(&c.role))) else {
        return Vec::new();
    };
    let first = columns.iter().find(|column| roles.contains(&column.role));
    // In `age,men,qx women` the first column is a table too, although its heading does not say so.
    let is_rival = |column: &ValueColumn| {
        column.role == Role::Unknown
            && asked.is_empty()
            && first.is_some_and(|first| are_alike(column, first))
    };
    columns
        .iter()
        .copied()
        .filter(|column| roles.contains(&column.role) || is_rival(column))
        .collect()
}
