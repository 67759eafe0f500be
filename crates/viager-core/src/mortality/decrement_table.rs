//! Tables with several causes of exit.

use super::model::{Entry, Form, Model, Yearly, before_the_start, no_data};
use super::table::check_rate;
use super::{Closure, Outline};
use crate::error::ensure;
use crate::numeric::entry_at;
use crate::{Error, Result, Word};

/// Rates that add up to within this of 1 empty the group: each was rounded on its own.
const ROUNDING: f64 = 1e-12;

/// Yearly probabilities of leaving by each of several causes, all acting together (DEC-1).
///
/// It is a lifetime like any other, which ends on an exit by any cause, and a benefit may be paid
/// on one cause. Within a year of age the causes keep their proportions.
#[derive(Clone, Copy, Debug)]
pub struct DecrementTable<S> {
    first_age: u16,
    last_age: u16,
    causes: u8,
    rates: S,
    closure: Closure,
}

impl<S: AsRef<[f64]>> DecrementTable<S> {
    /// `rates` holds a row of `causes` rates for each age from `first_age`. A row adds up to at
    /// most 1.
    pub fn new(first_age: u16, causes: u8, rates: S, closure: Closure) -> Result<Self> {
        let rule = "{seen} rates do not fill rows of {limit} causes";
        let ragged = Error::out_of_range(Word::Mortality, rates.as_ref().len() as f64, rule)
            .with_limit(f64::from(causes));
        ensure(causes > 0 && !rates.as_ref().is_empty(), ragged)?;
        let (mut rest, mut age) = (rates.as_ref(), first_age);
        loop {
            let (row, later) = rest.split_at_checked(usize::from(causes)).ok_or(ragged)?;
            row.iter()
                .chain([&total(row)])
                .try_for_each(|&rate| check_rate(rate, f64::from(age)))?;
            if later.is_empty() || total(row) == 1.0 {
                return Ok(Self { first_age, last_age: age, causes, rates, closure });
            }
            (rest, age) = (later, age.saturating_add(1));
        }
    }

    /// The rates at an age, or the last ones if it is older.
    fn row(&self, age: f64) -> Result<&[f64]> {
        let first_age = f64::from(self.first_age);
        let start = (age.min(f64::from(self.last_age)) - first_age) * f64::from(self.causes);
        let rest = self.rates.as_ref().get(start as usize..).filter(|_| start >= 0.0);
        rest.and_then(|rest| rest.get(..usize::from(self.causes)))
            .ok_or(before_the_start(age, first_age))
    }
}

fn total(row: &[f64]) -> f64 {
    let total: f64 = row.iter().sum();
    if (total - 1.0).abs() <= ROUNDING { 1.0 } else { total }
}

impl<S: AsRef<[f64]>> Model for DecrementTable<S> {
    fn shape(&self) -> Outline {
        Outline {
            first_age: self.first_age,
            last_age: Some(self.last_age),
            open: self.row(f64::from(self.last_age)).is_ok_and(|row| total(row) < 1.0),
            causes: self.causes,
            ..Outline::LAW
        }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }
}

impl<S: AsRef<[f64]>> Yearly for DecrementTable<S> {
    fn rate(&self, _: &Entry, age: f64) -> Result<f64> {
        let (rate, last_age) = (total(self.row(age)?), f64::from(self.last_age));
        if age < last_age { Ok(rate) } else { self.closure.rate(age, last_age, rate) }
    }

    fn share(&self, age: f64, cause: u8) -> Result<f64> {
        let (row, last_age) = (self.row(age)?, f64::from(self.last_age));
        let rule =
            "the table stops at {limit}, and does not say by which cause lives leave at {seen}";
        let known = age <= last_age || self.closure == Closure::Repeat;
        ensure(known, no_data(Word::Cause, age, rule).with_limit(last_age))?;
        let rule = "the table has {limit} causes, not {seen}";
        let unknown = Error::out_of_range(Word::Cause, f64::from(cause) + 1.0, rule);
        let rate =
            entry_at(row, f64::from(cause)).ok_or(unknown.with_limit(f64::from(self.causes)))?;
        Ok(if rate > 0.0 { rate / total(row) } else { 0.0 })
    }

    fn has_several_causes(&self) -> bool {
        self.causes > 1
    }
}
