//! Exits by cause, as counts or as rates.

use std::collections::BTreeSet;

use super::agreement::last_unit;
use super::choice::{Choice, Values};
use super::data::{Causes, MortalityRates};
use super::found::{Column, Found};
use super::heading::Role;
use super::key::consecutive;
use super::scale::Scale;
use super::words::Words;
use crate::problem::{Outcome, Problem};

const DEATH: &str = "death|deaths|died|mortality|deces|mortalite|sterfte|overlijden*|tod|tote|\
    todesfalle";
const OTHER_CAUSES: &str = "withdraw*|lapse*|surrender*|retire*|disab*|invalid*|inability|\
    ill health|turnover|resign*|*marriage*|*mariage*|accident*|other|others|exit*|retraite*|\
    rachat*|demission*|autre*|pension*|ontslag|afkoop|uittred*|*huwelijk|storno*|austritt*|\
    *heirat*|rente";
const TOTAL: &str = "total|totaal|gesamt|tau|all";

/// A column's name as a cause, without the `q_` or `d_` before it.
fn cause_name(column: &Column) -> &str {
    let heading = column.heading();
    let prefixes = ["q_", "d_", "qx_", "dx_", "q ", "d ", "qx ", "dx "];
    let rest = prefixes.iter().find_map(|prefix| {
        heading
            .split_at_checked(prefix.len())
            .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
    });
    rest.map_or(heading, |(_, name)| name.trim())
}

fn is_total(column: &Column) -> bool {
    let words = Words::new(cause_name(column));
    words.has(TOTAL) || ["q", "qx", "d", "dx"].contains(&words.joined().as_str())
}

/// The columns that may be causes: all but the lives, the totals and the life table's functions.
fn causes(table: &Found) -> Vec<&Column> {
    let is_cause = |column: &&Column| {
        let excluded = matches!(
            column.role,
            Role::Survivors | Role::Survival | Role::Central | Role::Exposure | Role::Other
        );
        (!excluded || cause_name(column) != column.heading())
            && !is_total(column)
            && !column.path.is_empty()
    };
    table.columns.iter().filter(is_cause).collect()
}

fn lives(table: &Found) -> Option<&Column> {
    table.with_role(Role::Survivors).next()
}

/// Whether the columns are causes of exit, rather than tables to choose from as `q_male` and
/// `q_female` are: by their names, or because they add up.
pub(super) fn has_causes(table: &Found) -> bool {
    let causes = causes(table);
    let names: BTreeSet<_> = causes.iter().map(|column| cause_name(column)).collect();
    let (deaths, others): (Vec<_>, Vec<_>) =
        names.into_iter().map(Words::new).partition(|name| name.has(DEATH));
    // `age,mortality,lapse` may as well be two separate assumptions.
    let is_one_table = lives(table).is_some()
        || causes.iter().all(|column| cause_name(column) != column.heading());
    let by_name =
        is_one_table && deaths.len() == 1 && others.iter().any(|name| name.has(OTHER_CAUSES));
    let headings: BTreeSet<_> = causes.iter().map(|column| column.heading()).collect();
    let is_one_population =
        table.with_role(Role::Survivors).count() <= 1 && headings.len() == causes.len();
    causes.len() > 1 && is_one_population && (by_name || adds_up(table, &causes))
}

fn adds_up(table: &Found, causes: &[&Column]) -> bool {
    let sum =
        |row: usize| causes.iter().map(|column| column.entries[row].number()).sum::<Option<f64>>();
    let is_sum = |row, total: Option<f64>| {
        sum(row)
            .zip(total)
            .is_some_and(|(sum, total)| total > 0.0 && (sum - total).abs() <= 1e-3 * total)
    };
    let mostly = |test: &dyn Fn(usize) -> bool| {
        2 * (0..table.keys.len()).filter(|&row| test(row)).count() >= table.keys.len()
    };
    let exits = |lives: &Column, row: usize| {
        Some(lives.entries[row].number()? - lives.entries.get(row + 1)?.number()?)
    };
    let mut totals =
        table.columns.iter().filter(|column| column.role == Role::Rates && is_total(column));
    lives(table).is_some_and(|lives| mostly(&|row| is_sum(row, exits(lives, row))))
        || totals.any(|total| mostly(&|row| is_sum(row, total.entries[row].number())))
}

/// Whether a table has a column for at least one cause.
pub(super) fn has_any_cause(table: &Found, _: &Choice) -> bool {
    !causes(table).is_empty()
}

/// The counts or rates by cause, as they are given.
pub(super) fn raw(table: &Found, choice: &Choice, notes: &mut Vec<String>) -> Outcome<Causes> {
    let first_age = consecutive(table)?;
    let mut columns = causes(table);
    let is_rate = |column: &&Column| {
        column.heading().starts_with(['q', 'Q']) && cause_name(column) != column.heading()
    };
    let are_counts = match choice.values {
        Some(Values::Counts) => true,
        Some(Values::Rates) => false,
        _ if columns.iter().any(is_rate) || choice.per.is_some() => false,
        _ => lives(table).is_some() && are_counts(table, &columns),
    };
    // A table may give both the counts and the rates.
    if columns.iter().any(is_rate) && !are_counts {
        columns.retain(|column| {
            is_rate(column)
                || !column.heading().starts_with(['d', 'D'])
                || cause_name(column) == column.heading()
        });
    } else {
        columns.retain(|column| !is_rate(column));
    }
    if columns.is_empty() || (are_counts && choice.per.is_some()) {
        return Err(Problem::new("expected a column of counts, or one of rates, for each cause"));
    }
    let scale = Scale::of(table, &columns, choice)?;
    let entries = (0..table.keys.len())
        .flat_map(|row| columns.iter().map(move |column| &column.entries[row]));
    let values = entries.map(|entry| match are_counts {
        true => entry.require("a number of exits, 0 or more", |count| count >= 0.0),
        false => scale.required_probability(entry),
    });
    let values: Vec<f64> = values.collect::<Outcome<_>>()?;
    let lives = are_counts.then(|| read_lives(table, &values, columns.len(), notes)).transpose()?;
    let causes = columns.iter().map(|column| cause_name(column).to_owned()).collect();
    Ok(Causes { first_age, causes, values, lives })
}

fn are_counts(table: &Found, causes: &[&Column]) -> bool {
    let is_prefixed = causes.iter().any(|column| cause_name(column) != column.heading());
    let exceeds_one = causes.iter().flat_map(|column| column.numbers()).any(|number| number > 1.0);
    let is_whole =
        causes.iter().flat_map(|column| column.numbers()).all(|number| number.fract() == 0.0);
    let has_total_rate = table.with_role(Role::Rates).any(is_total);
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
    let Causes { first_age, causes, values, lives } = raw(table, choice, notes)?;
    let total = table.with_role(Role::Rates).find(|column| is_total(column));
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
                .with_help("if they are independent rates, `viager decrements` converts them"));
        }
        if let Some(total) = total.filter(|_| choice.per.is_none()) {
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
