//! Interest curves.

use super::choice::{Choice, Values};
use super::choose::Chosen;
use super::data::CurvePoints;
use super::found::{Found, ValueColumn};
use super::heading::Axis;
use super::offer::Purpose;
use super::role::Role;
use super::scale::Scale;
use super::words::Words;
use crate::discount::Quotes;
use crate::problem::{Outcome, Problem};
use crate::{Frequency, Rate};

/// Each way of compounding: its name, how many times a year, and the words that tell of it.
const COMPOUNDING: [(&str, Option<u16>, &str); 5] = [
    ("continuously", None, "continuous|continuously|capitalisation continue|stetig*"),
    ("twice a year", Some(2), "semi annual*|semiannual*|bond equivalent"),
    ("quarterly", Some(4), "quarterly compound*|compounded quarterly"),
    ("monthly", Some(12), "monthly compound*|compounded monthly"),
    ("yearly", Some(1), "effective|annual compound*|annually compound*|compounded annually"),
];

pub(super) const PURPOSE: Purpose = Purpose {
    noun: "an interest curve",
    axes: &[Axis::Maturity, Axis::Duration, Axis::ShortPeriod, Axis::Year],
    ranks: &[&[Role::Spot, Role::Forward, Role::Discount], &[Role::Unknown]],
    values: "--values spot\n--values forward\n--values discount",
    whole: |_, _| false,
    pivots: |_, _| false,
};

pub(super) fn read(
    chosen: &Chosen,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<CurvePoints> {
    let (table, column) = (&chosen.table, chosen.only_column()?);
    let words = ["per", "rate_period", "maturity_unit"];
    choice.allow(PURPOSE.noun, &words, &[Values::Spot, Values::Forward, Values::Discount])?;
    let kind_of = |role| match role {
        Role::Spot => Some(Quotes::Spot),
        Role::Forward => Some(Quotes::Forward),
        Role::Discount => Some(Quotes::Discount),
        _ => None,
    };
    // A "discount rate" or a "discount curve" is not a discount factor.
    let is_rate = Words::new(&column.path.join(" ")).has("rate|rates|taux|*voet|*satz");
    let in_heading = kind_of(column.role).filter(|&kind| kind != Quotes::Discount || !is_rate);
    let in_title =
        kind_of(Role::of_heading(&table.description())).filter(|&kind| kind != Quotes::Discount);
    let kind = match choice.values {
        Some(Values::Spot) => Some(Quotes::Spot),
        Some(Values::Forward) => Some(Quotes::Forward),
        Some(_) => Some(Quotes::Discount),
        None => in_heading.or(in_title),
    };
    let unknown = Problem::new("the file does not say what its figures are");
    let kind = kind.ok_or(unknown.with_help(PURPOSE.values))?;
    let scale = Scale::of(table, &[column], choice)?;
    let values = column.entries.iter().map(|entry| match kind {
        Quotes::Discount => {
            let factor = entry.require("a discount factor above 0", |factor| factor > 0.0)?;
            Ok(scale.apply(entry, factor))
        }
        _ => scale.signed_rate(entry),
    });
    let mut values: Vec<f64> = values.collect::<Outcome<_>>()?;
    let maturities = maturities(table, choice)?;
    let headings = Words::new(&column.path.join(" "));
    let steps_by_month =
        maturities.len() > 1 && maturities.windows(2).all(|pair| pair[1] - pair[0] < 0.09);
    let may_be_monthly = headings.has("monthly|per month|mensuel*|monatlich*|maandelijk*")
        || (kind == Quotes::Forward && (steps_by_month || table.axis == Some(Axis::ShortPeriod)));
    let is_yearly = headings.has("annual*|yearly|per year|per annum|p a|annuel*|compound*");
    match choice.rates_are_monthly {
        _ if kind == Quotes::Discount => choice.refuse("discount factors", &["rate_period"])?,
        Some(true) => {
            for rate in &mut values {
                *rate = Rate::from_nominal(12.0 * *rate, Frequency::MONTHLY)?.yearly();
            }
        }
        None if may_be_monthly && !is_yearly => {
            return Err(Problem::new("each rate could be for a year or for a month")
                .with_help("--rate-period year\n--rate-period month"));
        }
        _ => make_effective(table, column, &mut values, notes)?,
    }
    Ok(CurvePoints { kind, values, maturities })
}

/// Converts rates that a heading or a title says are not compounded yearly.
fn make_effective(
    table: &Found,
    column: &ValueColumn,
    rates: &mut [f64],
    notes: &mut Vec<String>,
) -> Outcome<()> {
    let headings = Words::new(&column.path.join(" "));
    if headings.has("instantaneous|instantane*") {
        return Err(Problem::new("an instantaneous forward rate does not hold for a period")
            .with_help("give spot rates or discount factors"));
    }
    let named = |words: Words| COMPOUNDING.iter().find(|(_, _, phrases)| words.has(phrases));
    // A title may be that of a semi-annual report.
    let title = Some(Words::new(&table.description()));
    let title = title.filter(|title| title.has("compound*|convertible|capitalisation|verzins*"));
    let Some(&(name, times, _)) = named(headings).or_else(|| named(title?)) else { return Ok(()) };
    if times != Some(1) {
        let frequency = times.map_or(Ok(Frequency::Continuous), Frequency::per_year)?;
        for rate in rates {
            *rate = Rate::from_nominal(*rate, frequency)?.yearly();
        }
        notes.push(format!("the rates are read as compounded {name}, as the file says"));
    }
    Ok(())
}

fn maturities(table: &Found, choice: &Choice) -> Outcome<Vec<f64>> {
    let is_short = table.axis == Some(Axis::ShortPeriod);
    if is_short && Words::new(&table.key_heading).has("week*|day|days") {
        let message =
            format!("expected maturities in years or months, found {:?}", table.key_heading);
        return Err(Problem::new(message));
    }
    // Maturities in an unknown unit that fall somewhere are in two units.
    if let Some(entry) = table.key_entries.iter().find(|entry| entry.unit().is_some())
        && (choice.maturities_are_months.is_none()
            || !table.key_entries.is_sorted_by_key(|entry| entry.line))
    {
        let problem = entry.unexpected("maturities in one unit that is known");
        return Err(problem.with_help("--maturity-unit year\n--maturity-unit month"));
    }
    let in_months = choice.maturities_are_months.unwrap_or(is_short);
    let years = table.keys.iter().zip(&table.key_entries).map(|(key, entry)| {
        let years = if in_months && entry.is_numeric() { key.from / 12.0 } else { key.from };
        let is_sound = key.from == key.to && years <= 1000.0;
        if is_sound { Ok(years) } else { Err(entry.unexpected("a maturity from 0 to 1000 years")) }
    });
    years.collect()
}
