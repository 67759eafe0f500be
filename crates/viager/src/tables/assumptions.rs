//! Improvement scales, rates by duration and age shifts.

use super::choice::{Choice, Values};
use super::choose::Chosen;
use super::data::{AgeShift, ImprovementRates};
use super::found::{Entry, Found, ValueColumn};
use super::heading::Axis;
use super::key_column::{check_steps, consecutive, from_age_zero, whole_keys, widths};
use super::offer::Purpose;
use super::role::Role;
use super::scale::Scale;
use super::two_way;
use super::words::Words;
use crate::mortality::YearAxis;
use crate::problem::{Outcome, Problem};

pub(super) const IMPROVEMENT: Purpose = Purpose {
    noun: "an improvement scale",
    axes: &[Axis::Age],
    ranks: &[&[Role::Improvement], &[Role::Unknown]],
    values: "--values rates",
    whole: |table, choice| {
        let suits = |column: &ValueColumn| matches!(column.role, Role::Improvement | Role::Unknown);
        (two_way::is_by_year(table) || table.across.is_some())
            && (choice.values.is_some() || table.columns.iter().all(suits))
    },
    pivots: |axis, _| axis == Axis::Year,
};

pub(super) const BY_DURATION: Purpose = Purpose {
    noun: "rates by policy year",
    axes: &[Axis::Duration, Axis::Year],
    values: "--values rates\n--values persistency",
    ranks: &[&[Role::Lapses], &[Role::Unknown]],
    whole: |_, _| false,
    pivots: |_, _| false,
};

pub(super) const SHIFTS: Purpose = Purpose {
    noun: "age shifts by year of birth",
    axes: &[Axis::BirthYear, Axis::Year],
    ranks: &[&[Role::Shift], &[Role::Unknown]],
    ..BY_DURATION
};

pub(super) fn improvement(chosen: &Chosen, choice: &Choice) -> Outcome<ImprovementRates> {
    let table = &from_age_zero(&chosen.table);
    let own = |only: &ValueColumn| table.columns.iter().find(|column| column.number == only.number);
    let column = chosen.column.as_ref().and_then(own);
    let by_year = chosen.column.is_none() && choice.year_axis == Some(YearAxis::Calendar);
    let words = ["per", "negative_trend", "year_axis"];
    choice.allow(IMPROVEMENT.noun, &words[..2 + usize::from(by_year)], &[Values::Rates])?;
    if let Some(content) =
        table.content.as_ref().filter(|c| c.role != Role::Improvement && choice.values.is_none())
    {
        let message =
            format!("expected an improvement scale, but the content type is {:?}", content.name);
        return Err(Problem::new(message).with_help("if it is one after all:\n--values rates"));
    }
    let first_age = consecutive(table)?;
    let (first_year, columns) = match column {
        Some(only) => (None, vec![only]),
        None => calendar_years(table)?,
    };
    let mut scale = Scale::of(table, &columns, choice)?;
    scale.stated |= table.content.is_some();
    let entries = columns.iter().flat_map(|column| &column.entries);
    let rate = |entry: &Entry| match scale.signed_rate(entry)? {
        rate if rate < 1.0 => Ok(rate),
        _ => Err(entry.unexpected("an improvement below 100%")),
    };
    let mut rates: Vec<f64> = entries.map(rate).collect::<Outcome<_>>()?;
    let is_negative = rates.iter().all(|&rate| rate <= 0.0) && rates.iter().any(|&rate| rate < 0.0);
    let is_reversed = choice.negative_improves == Some(true);
    if is_reversed {
        rates.iter_mut().for_each(|rate| *rate = 0.0 - *rate);
    } else if is_negative && choice.negative_improves.is_none() {
        let doubt = "the trend is negative at every age, and an improvement is positive here";
        return Err(Problem::new(doubt).with_help(
            "--negative-trend improvement  # mortality falls, as in exp(trend × years)\n\
             --negative-trend worsening    # mortality rises",
        ));
    }
    let called_trend =
        is_reversed || column.is_some_and(|it| Words::new(&it.path.join(" ")).has("*trend*"));
    Ok(ImprovementRates { first_age, ages: table.keys.len(), first_year, rates, called_trend })
}

/// The first year of a scale, and a column for each year from then on.
fn calendar_years(table: &Found) -> Outcome<(Option<i32>, Vec<&ValueColumn>)> {
    if !two_way::is_by_year(table) {
        let first = table.columns[0].heading();
        let message =
            format!("expected a column for each calendar year, but they count from {first}");
        return Err(Problem::new(message));
    }
    let (first_year, columns) = two_way::by_year(table);
    let missing = |year| Problem::new(format!("the scale has no column for {year}"));
    let columns = columns.into_iter().zip(first_year..).map(|(it, year)| it.ok_or(missing(year)));
    Ok((Some(first_year), columns.collect::<Outcome<_>>()?))
}

pub(super) fn by_duration(chosen: &Chosen, choice: &Choice) -> Outcome<Vec<f64>> {
    let (table, column) = (&chosen.table, chosen.only_column()?);
    choice.allow(BY_DURATION.noun, &["per"], &[Values::Rates, Values::Persistency])?;
    let keys = whole_keys(table)?;
    let widths = widths(&table.keys);
    check_steps(table, &keys, &widths)?;
    if keys[0] > 1 {
        return Err(table.key_entries[0].unexpected("the first policy year, 0 or 1"));
    }
    let scale = Scale::of(table, &[column], choice)?;
    let is_padding =
        |entry: &&Entry| entry.is_blank() && (table.content.is_some() || table.columns.len() > 1);
    let given =
        column.entries.len() - column.entries[1..].iter().rev().take_while(is_padding).count();
    let mut rates = Vec::new();
    for (entry, width) in column.entries[..given].iter().zip(widths) {
        rates.extend(std::iter::repeat_n(scale.required_probability(entry)?, width.into()));
    }
    let may_stay = Words::new(column.heading()).has("persist*|retention|in force|inforce|surviv*")
        || 2 * rates.iter().filter(|&&rate| rate > 0.5).count() > rates.len();
    if choice.values == Some(Values::Persistency) {
        rates.iter_mut().for_each(|rate| *rate = 1.0 - *rate);
    } else if may_stay && choice.values.is_none() {
        return Err(Problem::new("the rates could be of persistency, and not of lapse").with_help(
            "--values persistency  # the share of those who start a year that do not lapse in it\n\
             --values rates        # the share that lapse",
        ));
    }
    Ok(rates)
}

pub(super) fn shifts(chosen: &Chosen, choice: &Choice) -> Outcome<Vec<AgeShift>> {
    let (table, column) = (&chosen.table, chosen.only_column()?);
    choice.allow(SHIFTS.noun, &[], &[Values::Rates])?;
    let mut shifts: Vec<AgeShift> = Vec::new();
    for (row, (key, place)) in table.keys.iter().zip(&table.key_entries).enumerate() {
        let last = key.to;
        if !key.is_year() || last < key.from {
            return Err(place.unexpected("a year of birth or a range of them"));
        }
        let is_whole = |shift: f64| shift.fract() == 0.0 && shift.abs() <= 100.0;
        let shift =
            column.entries[row].require("a whole number of years from -100 to 100", is_whole)?;
        // The casts turn the infinities of open ranges into the ends of `i32`.
        let shift =
            AgeShift { first_year: key.from as i32, last_year: last as i32, shift: shift as i32 };
        if let Some(before) =
            shifts.last().filter(|before| before.last_year.checked_add(1) != Some(shift.first_year))
        {
            let expected = format!("the years of birth to go on from {}", before.last_year);
            return Err(place.unexpected(&expected));
        }
        shifts.push(shift);
    }
    Ok(shifts)
}
