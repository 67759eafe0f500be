//! The keys of a table, taken together: whole ages that follow one another.

use super::found::{Entry, Found};
use super::heading::Axis;
use super::key::{HIGHEST_AGE, RowKey};
use super::words::Words;
use crate::problem::{Outcome, Problem};

const SHORTER_UNITS: &str = "months|mois|monaten|maanden|weeks|days";

/// The table with a first row such as `≤ 20` repeated for each age from 0.
pub(super) fn from_age_zero(table: &Found) -> Found {
    let mut table = table.clone();
    let is_open_below = |key: &&RowKey| key.from == f64::NEG_INFINITY && key.to <= HIGHEST_AGE;
    if let Some(last) = table.keys.first().filter(is_open_below).map(|key| key.to as u16) {
        table.keys.splice(..1, (0..=last).map(|age| RowKey::at(age.into())));
        let columns = table.columns.iter_mut().map(|column| &mut column.entries);
        for entries in columns.chain([&mut table.key_entries]) {
            entries.splice(..0, vec![entries[0].clone(); last.into()]);
        }
    }
    table
}

/// The whole ages or durations of a table's rows.
pub(super) fn whole_keys(found: &Found) -> Outcome<Vec<u16>> {
    let noun = found.axis.unwrap_or(Axis::Age).noun();
    if found.axis == Some(Axis::Age) && Words::new(&found.key_heading).has(SHORTER_UNITS) {
        let message = format!("expected ages in years, found {:?}", found.key_heading);
        return Err(Problem::new(message));
    }
    let whole = |(key, entry): (&RowKey, &Entry)| {
        if (0.0..=HIGHEST_AGE).contains(&key.from) && key.from.fract() == 0.0 && !key.in_months {
            Ok(key.from as u16)
        } else {
            Err(entry.unexpected(&format!("a whole {noun} from 0 to {HIGHEST_AGE}")))
        }
    };
    found.keys.iter().zip(&found.key_entries).map(whole).collect()
}

/// How many years each row covers by its own label: 1 unless it is a band such as `5-9`.
pub(super) fn widths(keys: &[RowKey]) -> Vec<u16> {
    // `0-1, 1-5` leaves the upper end out of a band, and `0, 1-4` takes it in.
    let upper_left_out = keys.windows(2).any(|pair| pair[0].to == pair[1].from);
    let width = |key: &RowKey| match key.to - key.from {
        span if span == 0.0 || span > HIGHEST_AGE => 1,
        span => span as u16 + u16::from(!upper_left_out),
    };
    keys.iter().map(width).collect()
}

/// The first key of a table that has one row for every year.
pub(super) fn consecutive(found: &Found) -> Outcome<u16> {
    let keys = whole_keys(found)?;
    check_steps(found, &keys, &vec![1; keys.len()])?;
    refuse_bands(found)?;
    Ok(keys[0])
}

pub(super) fn refuse_bands(found: &Found) -> Outcome<()> {
    match widths(&found.keys).iter().position(|&width| width > 1) {
        Some(row) => Err(found.key_entries[row].unexpected("a single year")),
        None => Ok(()),
    }
}

/// Checks that each row starts where the one before it ends.
pub(super) fn check_steps(found: &Found, keys: &[u16], widths: &[u16]) -> Outcome<()> {
    let noun = found.axis.unwrap_or(Axis::Age).noun();
    for row in 1..keys.len() {
        let (expected, entry) = (keys[row - 1] + widths[row - 1], &found.key_entries[row]);
        let previous = &found.key_entries[row - 1].text;
        if keys[row] > expected {
            let message =
                format!("{noun} {expected} is missing: {} follows {previous}", entry.text);
            return Err(entry.problem(message).with_help(format!("every {noun} needs a row")));
        }
        if keys[row] < expected || found.keys[row - 1].is_open() {
            return Err(entry.problem(format!("{noun} {} lies within {previous}", entry.text)));
        }
    }
    Ok(())
}
