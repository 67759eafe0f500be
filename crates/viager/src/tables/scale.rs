//! What the rates of a table are per, and reading them at that scale.

use super::choice::Choice;
use super::found::{Entry, Found, ValueColumn};
use super::per::scale_named;
use crate::problem::{Outcome, Problem};

pub(super) const OTHER_SCALES: &str =
    "if the rates are not per 1:\n--per 100\n--per 1000\n--per 10000\n--per 100000";

/// The power of ten that rates are per.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Scale {
    pub power: u8,
    /// Whether the user or the file says so.
    pub stated: bool,
}

impl Scale {
    /// The scale that the choice, the headings or the titles give, or else 1.
    pub fn of(table: &Found, columns: &[&ValueColumn], choice: &Choice) -> Outcome<Self> {
        let headings = columns.iter().flat_map(|column| column.path.iter().rev());
        let mut headings = headings.chain([&table.key_heading]);
        let stated = |power| Ok(Self { power, stated: true });
        if let Some(power) = choice.per {
            return stated(power);
        }
        let entries = columns.iter().flat_map(|column| &column.entries).filter(|e| !has_sign(e));
        let largest = entries.filter_map(Entry::number).map(f64::abs).fold(0.0, f64::max);
        let ask = |place: &str, power: u8| {
            let per = 10_u32.pow(power.into());
            Err(Problem::new(format!("the {place} speaks of rates per {per}, but none is above 1"))
                .with_help(format!("--per 1\n--per {per}")))
        };
        match headings.find_map(|text| scale_named(text)) {
            // A cell that a workbook shows as 3% holds 0.03.
            Some(2) if table.sheet.is_some() && largest > 0.0 && largest <= 1.0 => {
                return ask("heading", 2);
            }
            Some(power) => return stated(power),
            None => {}
        }
        // A title may be speaking of another column, such as survivors per 100,000 births.
        let labels = table.labels.iter().map(|label| &label.value);
        match table
            .titles
            .iter()
            .chain(labels)
            .chain(&table.sheet)
            .find_map(|title| scale_named(title))
        {
            Some(power) if largest > 1.0 => stated(power),
            Some(power @ ..=3) if largest > 0.0 && largest < 1.0 && table.content.is_none() => {
                ask("title", power)
            }
            _ => Ok(Self::default()),
        }
    }

    pub fn per(self) -> u32 {
        10_u32.pow(self.power.into())
    }

    /// A cell's number as a fraction, with no more rounding than if it had been written as one.
    pub fn apply(self, entry: &Entry, number: f64) -> f64 {
        if self.power == 0 || has_sign(entry) {
            return number;
        }
        format!("{number}e-{}", self.power).parse().unwrap_or(number)
    }

    /// A probability, or NaN for a blank.
    pub fn probability(self, entry: &Entry) -> Outcome<f64> {
        let allowed = format!("a rate from 0 to {}", self.per());
        let rate = self.apply(entry, entry.read(&allowed)?);
        if rate > 1.0 && !self.stated {
            Err(entry.unexpected(&allowed).with_help(OTHER_SCALES))
        } else if !rate.is_nan() && !(0.0..=1.0).contains(&rate) {
            Err(entry.unexpected(&allowed))
        } else {
            // Turns −0 into 0.
            Ok(rate + 0.0)
        }
    }

    /// A probability that must be there.
    pub fn required_probability(self, entry: &Entry) -> Outcome<f64> {
        entry.require(&format!("a rate from 0 to {}", self.per()), |_| true)?;
        self.probability(entry)
    }

    /// A rate of interest or improvement. A bare one of 0.2 or more may well be a percentage.
    pub fn signed_rate(self, entry: &Entry) -> Outcome<f64> {
        let allowed = "a rate above -100%";
        let rate = self.apply(entry, entry.require(allowed, |_| true)?);
        if rate.abs() >= 0.2 && !self.stated && !has_sign(entry) {
            let message = format!("{} could be a fraction or a percentage", entry.text);
            Err(entry.problem(message).with_help("--per 1\n--per 100"))
        } else if rate <= -1.0 {
            Err(entry.unexpected(allowed))
        } else {
            Ok(rate)
        }
    }
}

/// Whether a cell carries its own scale, which its number already allows for.
pub(super) fn has_sign(entry: &Entry) -> bool {
    entry.text.ends_with(['%', '‰'])
}
