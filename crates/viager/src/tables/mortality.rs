//! Tells the kinds of mortality table apart, and reads each.

use super::choice::{Choice, Values};
use super::choose::Chosen;
use super::data::{MortalityRates, OpenAge};
use super::found::{Found, ValueColumn};
use super::heading::Axis;
use super::offer::Purpose;
use super::role::Role;
use super::values::MortalityForm;
use super::words::Words;
use super::{causes, decrements, select, two_way, ultimate};
use crate::problem::Outcome;

const FORMS: &[Values] = &[Values::Qx, Values::Rates, Values::Lx, Values::Px, Values::Mx];

pub(super) const PURPOSE: Purpose = Purpose {
    noun: "mortality",
    axes: &[Axis::Age],
    ranks: &[
        &[Role::Rates],
        &[Role::DeathRates],
        &[Role::Survivors, Role::Unknown],
        &[Role::Survival],
        &[Role::Central],
    ],
    values: "--values qx\n--values lx",
    whole: |table, choice| {
        let may_be_mortality =
            |column: &ValueColumn| PURPOSE.ranks.iter().any(|rank| rank.contains(&column.role));
        let is_grid = two_way::is_by_year(table) || select::is_select(table);
        (is_grid && (choice.values.is_some() || table.columns.iter().all(may_be_mortality)))
            || is_decrements(table, choice)
    },
    pivots: |axis, choice| {
        matches!(axis, Axis::Duration | Axis::BirthYear)
            || (axis == Axis::Year && choice.year_axis.is_some())
    },
};

fn is_decrements(table: &Found, choice: &Choice) -> bool {
    match choice.values {
        Some(Values::Decrements | Values::Counts) => true,
        None | Some(Values::Rates) => table.content.is_none() && causes::has_causes(table),
        Some(_) => false,
    }
}

/// The rates, and how the file states them unless it is by cause.
pub(super) fn read(
    chosen: &Chosen,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<(MortalityRates, Option<MortalityForm>)> {
    let table = &chosen.table;
    let all: Vec<&ValueColumn> = table.columns.iter().collect();
    let (rates, form) = match &chosen.column {
        Some(column) if let Some(own) = select::ended_by(table, column) => {
            let columns: Vec<&ValueColumn> = own.columns.iter().collect();
            match read_select(&own, &columns, choice, notes)? {
                (MortalityRates::Select { first_ultimate_age, ultimate: rates, .. }, form) => {
                    (MortalityRates::Ultimate { first_age: first_ultimate_age, rates }, form)
                }
                other => other,
            }
        }
        Some(column) if choice.ultimate_table.is_some() => {
            read_select(table, &[column], choice, notes)?
        }
        Some(column) => read_ultimate(table, column, choice, notes)?,
        None if two_way::is_by_year(table) => {
            choice.allow("a table by age and year", &["per", "year_axis"], FORMS)?;
            two_way::read(table, choice, notes)?
        }
        None if select::is_select(table) => read_select(table, &all, choice, notes)?,
        None => {
            let values = [Values::Decrements, Values::Counts, Values::Rates];
            choice.allow("a decrement table", &["per"], &values)?;
            return Ok((decrements::read(table, choice, notes)?, None));
        }
    };
    if matches!(form, MortalityForm::Central(_)) {
        notes.push("central rates are converted by q = m / (1 + m/2)".to_owned());
    }
    Ok((rates, Some(form)))
}

pub(super) fn open_age(chosen: &Chosen, rates: &MortalityRates) -> Option<OpenAge> {
    let table = &chosen.table;
    let (MortalityRates::Ultimate { first_age, rates }, Some(own)) = (rates, &chosen.column) else {
        let last = table.keys.last().filter(|key| key.is_open())?;
        return Some(OpenAge { age: last.from as u16, expectation: None });
    };
    let age = first_age + (rates.len() - 1) as u16;
    let row = table.keys.iter().position(|key| key.from == f64::from(age))?;
    let is_expectation = |column: &&ValueColumn| {
        Words::new(column.heading())
            .has("ex|ey|e x|e y|expect*|life exp|esperance|*verwachting|*erwartung")
    };
    // The group is the columns under the nearest heading that has an expectation under it too.
    let under = |depth: usize| {
        table.columns.iter().filter(move |column| column.path.starts_with(&own.path[..depth]))
    };
    let depth = (0..own.path.len()).rfind(|&depth| under(depth).any(|it| is_expectation(&it)));
    let group = under(depth.unwrap_or(0));
    let is_alone = group.clone().filter(|column| column.role == own.role).count() == 1;
    let expectation = match group.filter(is_expectation).collect::<Vec<_>>()[..] {
        [only] if is_alone => only.entries[row].number(),
        _ => None,
    };
    let lives_on = rates.last() == Some(&1.0) && expectation > Some(1.0);
    (table.keys[row].is_open() || lives_on).then_some(OpenAge { age, expectation })
}

fn read_ultimate(
    table: &Found,
    column: &ValueColumn,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<(MortalityRates, MortalityForm)> {
    choice.allow("a table by age alone", &["per", "expand", "rising_survivors"], FORMS)?;
    let form = ultimate::form(table, column, choice, notes)?;
    let column = ultimate::levelled(table, column, form, choice, notes)?;
    let read = ultimate::read(table, &column, form, choice.expand, notes)?;
    Ok((MortalityRates::Ultimate { first_age: read.first_age, rates: read.rates }, form))
}

fn read_select(
    table: &Found,
    columns: &[&ValueColumn],
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<(MortalityRates, MortalityForm)> {
    let separate = table.ultimate.as_deref();
    let words: &[&str] = match separate {
        Some(_) => &["per", "select_rows", "ultimate_table", "expand"],
        None => &["per", "select_rows"],
    };
    choice.allow("this select table", words, FORMS)?;
    select::read(table, columns, separate, choice, notes)
}
