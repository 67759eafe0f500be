//! Single figures from what the readers return.

use viager::tables::{ImprovementRates, MortalityRates};

/// The value at `key` in a row that starts at `first`, unless it is blank.
pub fn at(row: &[f64], first: impl Into<i32>, key: i32) -> Option<f64> {
    row.get(usize::try_from(key - first.into()).ok()?).copied().filter(|value| !value.is_nan())
}

fn row(rows: &[f64], length: usize, first: impl Into<i32>, key: i32) -> Option<&[f64]> {
    rows.chunks(length).nth(usize::try_from(key - first.into()).ok()?)
}

/// The rate at an age, and in a policy year (from 0), a year or a cause if `across` is given.
pub fn mortality(table: &MortalityRates, age: i32, across: Option<i32>) -> Option<f64> {
    use MortalityRates::{ByBirthYear, ByCalendarYear, Decrements, Select, Ultimate};
    match (table, across) {
        (Ultimate { first_age, rates }, None)
        | (Select { first_ultimate_age: first_age, ultimate: rates, .. }, None) => {
            at(rates, *first_age, age)
        }
        (Select { first_issue_age: first_age, period, select: rates, .. }, Some(year)) => {
            at(row(rates, *period, *first_age, age)?, 0, year)
        }
        (ByBirthYear { first_age, ages, first_year, rates }, Some(year))
        | (ByCalendarYear { first_age, ages, first_year, rates }, Some(year)) => {
            at(row(rates, *ages, *first_year, year)?, *first_age, age)
        }
        (Decrements { first_age, causes, rates }, Some(cause)) => {
            at(row(rates, causes.len(), *first_age, age)?, 0, cause)
        }
        _ => None,
    }
}

pub fn improvement(scale: &ImprovementRates, age: i32, year: Option<i32>) -> Option<f64> {
    let rates = match (scale.first_year, year) {
        (None, None) => &scale.rates,
        (first_year, year) => row(&scale.rates, scale.ages, first_year?, year?)?,
    };
    at(rates, scale.first_age, age)
}
