//! Exits by cause, as counts or as rates.

use super::agreement::last_unit;
use super::causes::{
    adds_up, cause_name, causes, form_name, heading, keep_one_form, lives, stated_form, total,
};
use super::choice::{Choice, Values};
use super::data::{Causes, MortalityRates};
use super::found::{Entry, Found, ValueColumn};
use super::key_column::consecutive;
use super::per::scale_named;
use super::scale::Scale;
use crate::decrements::Form;
use crate::problem::{Outcome, Problem};

/// Whether a table has a column for at least one cause.
pub(super) fn has_any_cause(table: &Found, _: &Choice) -> bool {
    !causes(table).is_empty()
}

/// The counts or rates by cause, as they are given.
pub(super) fn raw(table: &Found, choice: &Choice, notes: &mut Vec<String>) -> Outcome<Causes> {
    let first_age = consecutive(table)?;
    let mut columns = causes(table);
    let form = keep_one_form(&mut columns)?;
    let is_rate = |column: &&ValueColumn| {
        heading(column).starts_with(['q', 'Q']) && cause_name(column) != heading(column)
    };
    let are_counts = match choice.values {
        Some(Values::Counts) => true,
        Some(Values::Rates) => false,
        _ if columns.iter().any(is_rate) || form.is_some() || choice.per.is_some() => false,
        _ => lives(table).is_some() && are_counts(table, &columns),
    };
    // A table may give both the counts and the rates.
    if columns.iter().any(is_rate) && !are_counts {
        columns.retain(|column| {
            is_rate(column)
                || stated_form(column).is_some()
                || !heading(column).starts_with(['d', 'D'])
                || cause_name(column) == heading(column)
        });
    } else {
        columns.retain(|column| !is_rate(column));
    }
    if columns.is_empty() || (are_counts && choice.per.is_some()) {
        return Err(Problem::new("expected a column of counts, or one of rates, for each cause"));
    }
    let values =
        if are_counts { counts(table, &columns)? } else { rates(table, &columns, choice)? };
    let lives = are_counts.then(|| read_lives(table, &values, columns.len(), notes)).transpose()?;
    let causes = columns.iter().map(|column| cause_name(column).to_owned()).collect();
    Ok(Causes { first_age, causes, values, lives, form })
}

/// The rates, row by row. Where a heading names a scale, each column has its own.
fn rates(table: &Found, columns: &[&ValueColumn], choice: &Choice) -> Outcome<Vec<f64>> {
    let are_apart = columns.iter().any(|column| scale_named(column.heading()).is_some());
    let scales: Vec<Scale> = match are_apart {
        true => {
            columns.iter().map(|&own| Scale::of(table, &[own], choice)).collect::<Outcome<_>>()?
        }
        false => vec![Scale::of(table, columns, choice)?; columns.len()],
    };
    let row = |row: usize| {
        let cells = columns.iter().zip(&scales);
        cells.map(move |(column, scale)| scale.required_probability(&column.entries[row]))
    };
    (0..table.keys.len()).flat_map(row).collect()
}

/// The counts, row by row. A blank is 0 where the other exits already make up the fall in lives.
fn counts(table: &Found, columns: &[&ValueColumn]) -> Outcome<Vec<f64>> {
    let lives_at = |row: usize| lives(table)?.entries.get(row).map_or(Some(0.0), Entry::number);
    let mut counts = Vec::new();
    for row in 0..table.keys.len() {
        let entries = columns.iter().map(|column| &column.entries[row]);
        let exits: f64 = entries.clone().filter_map(Entry::number).sum();
        let is_balanced = || {
            let both = lives_at(row).zip(lives_at(row + 1));
            both.is_some_and(|(now, next)| (now - exits - next).abs() <= 1e-9 * now)
        };
        for entry in entries {
            counts.push(match entry.is_blank() && is_balanced() {
                true => 0.0,
                false => entry.require("a number of exits, 0 or more", |count| count >= 0.0)?,
            });
        }
    }
    Ok(counts)
}

fn are_counts(table: &Found, causes: &[&ValueColumn]) -> bool {
    let is_prefixed = causes.iter().any(|column| cause_name(column) != heading(column));
    let exceeds_one = causes.iter().flat_map(|column| column.numbers()).any(|number| number > 1.0);
    let is_whole =
        causes.iter().flat_map(|column| column.numbers()).all(|number| number.fract() == 0.0);
    let has_total_rate = total(table).is_some();
    is_prefixed || exceeds_one || is_whole || (!has_total_rate && adds_up(table, causes))
}

fn read_lives(
    table: &Found,
    counts: &[f64],
    causes: usize,
    notes: &mut Vec<String>,
) -> Outcome<Vec<f64>> {
    let column = lives(table)
        .ok_or_else(|| Problem::new("counts by cause need a column of lives, headed lx"))?;
    let lives = column
        .entries
        .iter()
        .map(|entry| entry.require("a number of lives, 0 or more", |lives| lives >= 0.0));
    let lives: Vec<f64> = lives.collect::<Outcome<_>>()?;
    let mut unbalanced = None;
    for (row, counts) in counts.chunks(causes).enumerate() {
        let exits: f64 = counts.iter().sum();
        if exits > lives[row] * (1.0 + 1e-12) {
            return Err(column.entries[row]
                .unexpected(&format!("at least as many lives as the {exits} exits")));
        }
        let rounding = last_unit(lives[row]) * (causes + 2) as f64 / 2.0 + 1e-9 * lives[row];
        if lives.get(row + 1).is_some_and(|next| (lives[row] - exits - next).abs() > rounding) {
            unbalanced.get_or_insert(table.keys[row].from);
        }
    }
    notes.extend(
        unbalanced.map(|age| {
            format!("at age {age} the lives less the exits are not the next age's lives")
        }),
    );
    Ok(lives)
}

/// The dependent rates, up to the age at which nobody is left.
pub(super) fn read(
    table: &Found,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<MortalityRates> {
    let Causes { first_age, causes, values, lives, form } = raw(table, choice, notes)?;
    if let Some(form) = form.filter(|&form| form != Form::Experimental) {
        let rule = format!(
            "the headings name {} rates, and a table needs dependent ones",
            form_name(form)
        );
        return Err(Problem::new(rule).with_help("`viager decrements` converts them"));
    }
    let total =
        total(table).filter(|total| choice.per.is_none() && heading(total) == total.heading());
    let mut rates = Vec::new();
    for (row, values) in values.chunks(causes.len()).enumerate() {
        let divisor = lives.as_ref().map_or(1.0, |lives| lives[row]);
        if divisor == 0.0 {
            break;
        }
        let sum = values.iter().sum::<f64>() / divisor;
        let place = &table.key_entries[row];
        if sum > 1.0 + 1e-12 {
            return Err(place
                .problem(format!(
                    "the rates at age {} add up to {sum}, which is above 1",
                    place.text
                ))
                .with_help("if they are independent rates, `viager decrements --from independent` converts them"));
        }
        if let Some(total) = total {
            let entry = &total.entries[row];
            let rounding =
                values.iter().map(|&value| last_unit(value).min(1e-3) / divisor).sum::<f64>();
            let agrees =
                |total: f64| (total - sum).abs() <= rounding + last_unit(total).min(1e-3) + 1e-9;
            entry.require(&format!("the sum of the rates by cause, {sum}"), agrees)?;
        }
        rates.extend(values.iter().map(|value| (value / divisor).min(1.0)));
        if sum >= 1.0 - 1e-12 {
            break;
        }
    }
    if rates.is_empty() {
        return Err(Problem::new("the table has no lives at its first age"));
    }
    Ok(MortalityRates::Decrements { first_age, causes, rates })
}
