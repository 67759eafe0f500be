//! A blend of two mortalities, such as a unisex table.

use super::model::{Entry, Form, Model, OpenEnd, Yearly, parameter};
use super::{Mortality, Outline};
use crate::error::ensure;
use crate::numeric::{exp_m1, ln_1p};
use crate::{Error, ErrorKind, Result, Word};

/// A table whose yearly rate at each age is a weighted mean of two mortalities' rates.
///
/// Once one of them has ended, its rate is 1.
#[derive(Clone, Copy, Debug)]
pub struct Blended<M> {
    parts: [M; 2],
    share: f64,
}

impl<M: Mortality> Blended<M> {
    /// `share` is the weight of the second.
    pub fn new(first: M, second: M, share: f64) -> Result<Self> {
        parameter(
            share,
            (0.0..=1.0).contains(&share),
            "the share of a blend must be from 0 to 1, not {seen}; write 40% or 0.4",
        )?;
        let rule = "a table of several causes cannot be blended";
        ensure(
            first.outline().causes.max(second.outline().causes) <= 1,
            Error::unsupported(Word::Mortality, rule),
        )?;
        Ok(Self { parts: [first, second], share })
    }
}

impl<M: Model> Model for Blended<M> {
    fn shape(&self) -> Outline {
        let [one, other] = self.parts.each_ref().map(Model::shape);
        Outline {
            first_age: one.first_age.max(other.first_age),
            last_age: one.last_age.zip(other.last_age).map(|(one, other)| one.max(other)),
            open: one.open || other.open,
            select_period: one.select_period.max(other.select_period),
            generational: one.generational || other.generational,
            causes: 0,
        }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }

    fn open_end(&self) -> Option<OpenEnd> {
        let last_age = |part: &M| match part.open_end() {
            Some(OpenEnd::Unclosed { last_age, .. }) => Some(last_age),
            _ => None,
        };
        let last_age = self.parts.iter().filter_map(last_age).min()?;
        Some(OpenEnd::Unclosed { last_age, is_next_listed: false })
    }
}

impl<M: Model> Yearly for Blended<M> {
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        let has_ended = |rate: &Result<f64>| {
            rate.is_err_and(|error| {
                error.kind() == ErrorKind::OutOfRange && error.word() == Some(Word::Age)
            })
        };
        match self.parts.each_ref().map(|part| rate_of(part, entry, age)) {
            [one, other] if has_ended(&one) && has_ended(&other) => one,
            rates => {
                let [one, other] = rates.map(|rate| if has_ended(&rate) { Ok(1.0) } else { rate });
                Ok(one? + self.share * (other? - one?))
            }
        }
    }
}

/// A mortality's yearly rate, with its own ratings and shift.
fn rate_of(part: &dyn Model, entry: &Entry, age: f64) -> Result<f64> {
    let (shift, rating, form) = (part.age_shift(entry.birth_year)?, part.rating(), part.form());
    let is_on_rows = shift == f64::from(shift as i32) || matches!(form, Form::Law(_));
    ensure(
        is_on_rows,
        Error::unsupported(Word::AgeShift, "must be whole in a table that is blended"),
    )?;
    let entry = Entry { selection_age: entry.selection_age + shift, ..*entry };
    let rate = rating.of_rate(form.yearly_rate(&entry, age + shift)?);
    Ok(if rating.changes_force() { -exp_m1(-rating.apply(-ln_1p(-rate), 1.0)?) } else { rate })
}
