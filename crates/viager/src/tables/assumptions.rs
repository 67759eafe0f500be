//! Improvement scales, interest curves, rates by duration and age shifts.

use super::choice::{Choice, Values, YearAxis};
use super::choose::{Chosen, Purpose};
use super::data::{AgeShift, CurveKind, CurvePoints, DurationRates, ImprovementRates};
use super::found::{Column, Entry, Found};
use super::heading::{Axis, Role};
use super::key::{check_steps, consecutive, whole_keys, widths};
use super::scale::Scale;
use super::two_way;
use super::words::Words;
use crate::problem::{Outcome, Problem};

pub(super) const IMPROVEMENT: Purpose = Purpose {
    noun: "an improvement scale",
    axes: &[Axis::Age],
    ranks: &[&[Role::Improvement], &[Role::Unknown]],
    whole: |table, choice| {
        let suits = |column: &Column| matches!(column.role, Role::Improvement | Role::Unknown);
        (two_way::is_by_year(table) || table.across.is_some())
            && (choice.values.is_some() || table.columns.iter().all(suits))
    },
    pivots: |axis, _| axis == Axis::Year,
};

pub(super) const CURVE: Purpose = Purpose {
    noun: "an interest curve",
    axes: &[Axis::Maturity, Axis::Duration, Axis::ShortPeriod, Axis::Year],
    ranks: &[&[Role::Spot, Role::Forward, Role::Discount], &[Role::Unknown]],
    whole: |_, _| false,
    pivots: |_, _| false,
};

pub(super) const BY_DURATION: Purpose = Purpose {
    noun: "rates by policy year",
    axes: &[Axis::Duration, Axis::Year],
    ranks: &[&[Role::Lapses], &[Role::Unknown]],
    ..CURVE
};

pub(super) const SHIFTS: Purpose = Purpose {
    noun: "age shifts by year of birth",
    axes: &[Axis::BirthYear, Axis::Year],
    ranks: &[&[Role::Shift], &[Role::Unknown]],
    ..CURVE
};

fn only_column(chosen: &Chosen) -> Outcome<&Column> {
    chosen.column.as_ref().ok_or_else(|| Problem::new("choose a column with --column"))
}

pub(super) fn improvement(
    chosen: &Chosen,
    choice: &Choice,
    _: &mut Vec<String>,
) -> Outcome<ImprovementRates> {
    let table = &chosen.table;
    let by_year = chosen.column.is_none() && choice.year_axis == Some(YearAxis::Calendar);
    choice.allow(
        IMPROVEMENT.noun,
        &["per", "year-axis"][..1 + usize::from(by_year)],
        &[Values::Rates],
    )?;
    if let Some(content) =
        table.content.as_ref().filter(|c| c.role != Role::Improvement && choice.values.is_none())
    {
        let message =
            format!("expected an improvement scale, but the content type is {:?}", content.name);
        return Err(Problem::new(message).with_help("if it is one after all, say --values rates"));
    }
    let first_age = consecutive(table)?;
    let columns: Vec<&Column> =
        chosen.column.as_ref().map_or(table.columns.iter().collect(), |only| vec![only]);
    let mut scale = Scale::of(table, &columns, choice)?;
    scale.stated |= table.content.is_some();
    let rate = |entry: &Entry| match scale.signed_rate(entry)? {
        rate if rate < 1.0 => Ok(rate),
        _ => Err(entry.unexpected("an improvement below 100%")),
    };
    if let Some(column) = &chosen.column {
        let rates = column.entries.iter().map(rate).collect::<Outcome<_>>()?;
        let called_trend = Words::new(&column.path.join(" ")).has("*trend*");
        return Ok(ImprovementRates::ByAge { first_age, rates, called_trend });
    }
    by_age_and_year(table, first_age, rate)
}

fn by_age_and_year(
    table: &Found,
    first_age: u16,
    rate: impl Fn(&Entry) -> Outcome<f64>,
) -> Outcome<ImprovementRates> {
    if !two_way::is_by_year(table) {
        let first = table.columns[0].heading();
        return Err(Problem::new(format!(
            "expected a column for each calendar year, but they count from {first}"
        )));
    }
    let (first_year, columns) = two_way::by_year(table);
    let mut rates = Vec::new();
    for (column, year) in columns.into_iter().zip(first_year..) {
        let column =
            column.ok_or_else(|| Problem::new(format!("the scale has no column for {year}")))?;
        for entry in &column.entries {
            rates.push(rate(entry)?);
        }
    }
    Ok(ImprovementRates::ByAgeAndYear { first_age, ages: table.keys.len(), first_year, rates })
}

pub(super) fn curve(chosen: &Chosen, choice: &Choice, _: &mut Vec<String>) -> Outcome<CurvePoints> {
    let (table, column) = (&chosen.table, only_column(chosen)?);
    choice.allow(CURVE.noun, &["per"], &[Values::Spot, Values::Forward, Values::Discount])?;
    let kind_of = |role| match role {
        Role::Spot => Some(CurveKind::Spot),
        Role::Forward => Some(CurveKind::Forward),
        Role::Discount => Some(CurveKind::Discount),
        _ => None,
    };
    // A "discount rate" or a "discount curve" is not a discount factor.
    let is_rate = Words::new(&column.path.join(" ")).has("rate|rates|taux|*voet|*satz");
    let in_heading = kind_of(column.role).filter(|&kind| kind != CurveKind::Discount || !is_rate);
    let in_title =
        kind_of(Role::of_heading(&table.description())).filter(|&kind| kind != CurveKind::Discount);
    let kind = match choice.values {
        Some(Values::Spot) => Some(CurveKind::Spot),
        Some(Values::Forward) => Some(CurveKind::Forward),
        Some(_) => Some(CurveKind::Discount),
        None => in_heading.or(in_title),
    };
    let scale = Scale::of(table, &[column], choice)?;
    let values = column.entries.iter().map(|entry| match kind {
        Some(CurveKind::Discount) => {
            let factor = entry.require("a discount factor above 0", |factor| factor > 0.0)?;
            Ok(scale.apply(entry, factor))
        }
        Some(_) => scale.signed_rate(entry),
        None => {
            scale.signed_rate(entry).map_err(|problem| match problem.help().map(str::to_owned) {
                Some(help) if entry.number().is_some() => {
                    problem.with_help(format!("{help}\n  --values discount"))
                }
                _ => problem,
            })
        }
    });
    Ok(CurvePoints {
        kind,
        values: values.collect::<Outcome<_>>()?,
        maturities: maturities(table)?,
    })
}

fn maturities(table: &Found) -> Outcome<Vec<f64>> {
    let in_months = table.axis == Some(Axis::ShortPeriod);
    if in_months && Words::new(&table.key_heading).has("week*|day|days") {
        return Err(Problem::new(format!(
            "expected maturities in years or months, found {:?}",
            table.key_heading
        )));
    }
    let years = table.keys.iter().zip(&table.key_entries).map(|(key, entry)| {
        let years = if in_months && entry.is_numeric() { key.from / 12.0 } else { key.from };
        let is_sound = key.from == key.to && years <= 1000.0;
        if is_sound { Ok(years) } else { Err(entry.unexpected("a maturity from 0 to 1000 years")) }
    });
    years.collect()
}

pub(super) fn by_duration(
    chosen: &Chosen,
    choice: &Choice,
    _: &mut Vec<String>,
) -> Outcome<DurationRates> {
    let (table, column) = (&chosen.table, only_column(chosen)?);
    choice.allow(BY_DURATION.noun, &["per"], &[Values::Rates])?;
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
    Ok(DurationRates { rates })
}

pub(super) fn shifts(
    chosen: &Chosen,
    choice: &Choice,
    _: &mut Vec<String>,
) -> Outcome<Vec<AgeShift>> {
    let (table, column) = (&chosen.table, only_column(chosen)?);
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
