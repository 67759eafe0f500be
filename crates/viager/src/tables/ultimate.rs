//! A column of mortality by age.

use std::ops::Range;

use super::agreement::{self, Disagreement};
use super::choice::{Choice, Expansion};
use super::found::{Entry, Found, Value, ValueColumn};
use super::key_column::{check_steps, whole_keys, widths};
use super::values::{MortalityForm, SPARSE_AGE};
use crate::problem::{Outcome, Problem};

/// Rates for consecutive ages, up to the first 1.
pub(super) struct Ultimate {
    pub first_age: u16,
    pub rates: Vec<f64>,
}

/// The form of a column, which survivors beside it may settle and must agree with.
pub(super) fn form(
    table: &Found,
    column: &ValueColumn,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<MortalityForm> {
    let mut form = MortalityForm::of(table, &[column], choice)?;
    if let MortalityForm::Rates(scale) = &mut form {
        if !scale.stated
            && let Some(implied) = agreement::implied_scale(table, column)
            && implied.power > 0
        {
            notes.push(format!(
                "the rates are read as per {}, as the survivors show",
                implied.per()
            ));
            *scale = implied;
        }
        let scale = *scale;
        // A cell that is wrong in itself is the better thing to point at.
        form.rates(&column.entries)?;
        match agreement::with_survivors(table, column, scale) {
            Some(Disagreement { rate, message, is_gross: true, .. }) if choice.values.is_none() => {
                return Err(rate.problem(message).with_help("--values qx\n--values lx"));
            }
            Some(found) => notes.push(format!("{}; the rates are used", found.message)),
            None => {}
        }
    } else if form == MortalityForm::Survivors && agreement::has_other_exits(table) {
        notes.push("the survivors do not fall by the deaths beside them, and are used".to_owned());
    }
    Ok(form)
}

/// The column, with any survivors that rise held level. That is done unasked only for a slip of
/// under 1% in a format made for published tables, which their users should not have to edit.
pub(super) fn levelled(
    table: &Found,
    column: &ValueColumn,
    form: MortalityForm,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<ValueColumn> {
    let mut column = column.clone();
    if form != MortalityForm::Survivors {
        return choice.refuse("rates", &["rising_survivors"]).and(Ok(column));
    }
    let mut lowest = f64::INFINITY;
    for (key, entry) in table.keys.iter().zip(&mut column.entries) {
        let Some(number) = entry.number().filter(|&number| number > 0.0) else { continue };
        let is_slip = table.content.is_some() && number < 1.01 * lowest;
        if number > lowest && choice.level_survivors.unwrap_or(is_slip) {
            notes.push(format!(
                "survivors rise to {number} at age {}, and are held at {lowest} there",
                key.from
            ));
            entry.value = Value::Number(lowest);
        }
        lowest = lowest.min(number);
    }
    Ok(column)
}

pub(super) fn read(
    table: &Found,
    column: &ValueColumn,
    form: MortalityForm,
    expand: Option<Expansion>,
    notes: &mut Vec<String>,
) -> Outcome<Ultimate> {
    let ages = whole_keys(table)?;
    let mut rates = form.rates(&column.entries)?;
    let last = ages.len() - 1;
    if form == MortalityForm::Survivors
        && table.keys[last].is_open()
        && column.entries[last].number() > Some(0.0)
    {
        rates[last] = 1.0;
    }
    let rows = rows_used(table, column, form, &rates, notes)?;
    if let Some(row) = rows.clone().find(|&row| rates[row].is_nan()) {
        let blank = if column.entries[row].is_blank() { row } else { (row + 1).min(last) };
        return Err(column.entries[blank].unexpected("a value for every age"));
    }
    note_start(&ages[rows.clone()], &rates[rows.clone()], notes);
    note_ending(&ages, &rates, rows.end - 1, notes);
    let widths = spans(table, &ages, expand)?;
    check_steps(table, &ages, &widths)?;
    let first_age = ages[rows.start];
    let (rates, widths) = (&rates[rows.clone()], &widths[rows]);
    let rates = match expand {
        Some(Expansion::Geometric) if form == MortalityForm::Survivors => {
            return Err(Problem::new("--expand geometric has no meaning for survivors"));
        }
        Some(method) => expanded(rates, widths, method),
        None => rates.to_vec(),
    };
    Ok(Ultimate { first_age, rates })
}

/// The rows from the first value to the end of life or the last value.
fn rows_used(
    table: &Found,
    column: &ValueColumn,
    form: MortalityForm,
    rates: &[f64],
    notes: &mut Vec<String>,
) -> Outcome<Range<usize>> {
    let is_missing = |&row: &usize| {
        rates[row].is_nan() && (table.keys[row].from >= SPARSE_AGE || row + 1 == rates.len())
    };
    let missing =
        (1..rates.len()).find(is_missing).filter(|_| matches!(form, MortalityForm::Central(_)));
    notes.extend(missing.map(|row| {
        format!("the table ends before age {}, which has no rate", table.keys[row].from)
    }));
    let rows = ..missing.unwrap_or(rates.len());
    let (entries, rates) = (&column.entries[rows], &rates[rows]);
    let has_value =
        |e: &Entry| !e.is_blank() && (form != MortalityForm::Survivors || e.number() != Some(0.0));
    let start = entries.iter().position(has_value);
    let end = rates
        .iter()
        .position(|&rate| rate == 1.0)
        .or(rates.iter().rposition(|rate| !rate.is_nan()));
    let (Some(start), Some(end)) = (start, end) else {
        return Err(entries[0].problem(format!("{} gives no rate at any age", column.name())));
    };
    let last_value = entries.iter().rposition(has_value).unwrap_or(end);
    let after = if rates[end] == 1.0 { entries.len() } else { last_value + 1 };
    if rates[end] < 1.0 && last_value > end + 1 {
        return Err(entries[end + 2].unexpected("a value for every age"));
    }
    // A column may cover fewer ages than its neighbours, but a row with no value at all is damage.
    let mut left_out = (0..start).chain(after..entries.len());
    let is_bare = |&row: &usize| table.columns.iter().all(|other| !other.entries[row].is_numeric());
    if let Some(row) = left_out.clone().find(is_bare).filter(|_| table.content.is_none()) {
        return Err(entries[row].unexpected("a value for every age"));
    }
    if left_out.next().is_some() {
        let (from, to) = (table.keys[start].from, table.keys[last_value].from);
        notes.push(format!("{} has values only from age {from} to {to}", column.name()));
    }
    Ok(start..end + 1)
}

fn note_start(ages: &[u16], rates: &[f64], notes: &mut Vec<String>) {
    if let Some(row @ 2..) =
        rates.iter().position(|&rate| rate > 0.0).filter(|&row| rates[row] < 1.0)
    {
        notes.push(format!("the rates before age {} are 0: they may be padding", ages[row]));
    }
}

fn note_ending(ages: &[u16], rates: &[f64], end: usize, notes: &mut Vec<String>) {
    if let Some(row) = (end + 1..rates.len()).find(|&row| rates[row] < 1.0) {
        notes.push(format!(
            "life ends at age {}, where the rate is 1; \
             the later rates, such as {} at {}, are not used",
            ages[end], rates[row], ages[row],
        ));
    }
    if rates[end] == 0.0 && rates.iter().any(|&rate| rate > 0.0) {
        notes.push(format!("the last rate, at age {}, is 0: it may be padding", ages[end]));
    }
}

/// The years that each row stands for: 1, unless the table is abridged and is to be expanded.
fn spans(table: &Found, ages: &[u16], expand: Option<Expansion>) -> Outcome<Vec<u16>> {
    let labelled = widths(&table.keys);
    let has_bands = labelled.iter().any(|&width| width > 1);
    let mut steps: Vec<u16> = ages.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let is_abridged = has_bands
        || steps.iter().filter(|&&step| step > 1).count() > 2.max(steps.len() / 4)
        || (steps.len() > 1 && steps.iter().all(|&step| step > 1));
    match expand {
        None if is_abridged => {
            let band = labelled.iter().position(|&width| width > 1);
            let step = steps.iter().position(|&step| step > 1).map(|row| row + 1);
            Err(abridged(&table.key_entries[band.or(step).unwrap_or(0)]))
        }
        None => Ok(labelled),
        Some(_) if !has_bands && steps.iter().all(|&step| step == 1) => {
            Err(Problem::new("--expand has no meaning for a table with a row for every age"))
        }
        Some(Expansion::Geometric) if has_bands => {
            Err(Problem::new("--expand geometric has no meaning for bands of ages"))
        }
        Some(_) if has_bands => Ok(labelled),
        Some(_) => {
            let is_open = table.keys[ages.len() - 1].is_open();
            steps.push(if is_open { 1 } else { steps[steps.len() - 1] });
            Ok(steps)
        }
    }
}

fn abridged(entry: &Entry) -> Problem {
    let help = "if each value covers its whole band of ages:\n--expand constant-force\n--expand udd\n\
        if it is one year's rate at a sample age:\n--expand geometric";
    let message = format!("the table is abridged: at {} it has no row for every age", entry.text);
    entry.problem(message).with_help(help)
}

fn expanded(rates: &[f64], widths: &[u16], method: Expansion) -> Vec<f64> {
    let mut yearly = Vec::new();
    for (row, (&rate, &width)) in rates.iter().zip(widths).enumerate() {
        let years = f64::from(width);
        yearly.extend((0..width).map(f64::from).map_while(|year| match method {
            _ if width == 1 => Some(rate),
            Expansion::ConstantForce => Some(-libm::expm1(libm::log1p(-rate) / years)),
            Expansion::Udd => Some((rate / (years - year * rate)).min(1.0)),
            Expansion::Geometric if year == 0.0 => Some(rate),
            Expansion::Geometric => {
                rates.get(row + 1).map(|&next| {
                    libm::pow(rate, 1.0 - year / years) * libm::pow(next, year / years)
                })
            }
        }));
    }
    yearly.truncate(yearly.iter().position(|&rate| rate == 1.0).map_or(usize::MAX, |end| end + 1));
    yearly
}
