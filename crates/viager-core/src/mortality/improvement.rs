//! A base table projected with rates of improvement.

use super::model::{Entry, Form, Model, OpenEnd, Rating, Yearly, no_data};
use super::{Grid, Mortality, Outline};
use crate::error::ensure;
use crate::numeric::{exp, ln_1p};
use crate::{Error, Result, Word};

/// For so many years a last rate improves, when it is repeated to see whether a closure matters.
const YEARS_PAST_TABLE: f64 = 50.0;

/// How a scale's figures reduce a death rate as the years pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Improvement {
    /// A year multiplies the rate by 1 − r, as in the scales of the Society of Actuaries.
    Yearly,
    /// A year multiplies the rate by e^(−r), as in DAV 2004 R.
    Exponential,
}

/// A base mortality, projected forwards and backwards from its base year.
///
/// The scale's row for a year takes rates from the year before into that year, and its last row
/// goes on for ever. A scale by age alone is a grid of one row, which holds for all years. A rate
/// of 1 stays 1.
#[derive(Clone, Copy, Debug)]
pub struct Improved<M, S> {
    base: M,
    base_year: f64,
    scale: Grid<S>,
    kind: Improvement,
}

impl<M: Mortality, S: AsRef<[f64]>> Improved<M, S> {
    /// Projects `base`, the mortality of `base_year`. The scale's figures lie between −1 and 1.
    pub fn new(base: M, base_year: i32, scale: Grid<S>, kind: Improvement) -> Result<Self> {
        let Outline { generational, causes, .. } = base.outline();
        let rule = "only a table of one year and one cause can be projected";
        ensure(!generational && causes == 0, Error::meaningless(Word::Mortality, rule))?;
        for &figure in scale.cells.as_ref() {
            let rule = "a rate of improvement must lie between −1 and 1, not {seen}";
            let refusal = Error::out_of_range(Word::Mortality, figure, rule);
            ensure(figure.is_nan() || figure.abs() < 1.0, refusal)?;
        }
        Ok(Self { base, base_year: f64::from(base_year), scale, kind })
    }
}

impl<M, S: AsRef<[f64]>> Improved<M, S> {
    fn figure(&self, age: f64, year: f64) -> Result<f64> {
        let missing = match self.scale.first_year == self.scale.last_year {
            true => "the improvement scale has no rate at age {limit}",
            false => "the improvement scale has no rate at age {limit} in {seen}",
        };
        self.scale.get(age, year).ok_or(no_data(Word::Mortality, year, missing).with_limit(age))
    }

    /// What the years from `from` to `to`, which is later, multiply a rate by.
    fn factor(&self, age: f64, from: f64, to: f64) -> Result<f64> {
        let Grid { first_year, last_year, .. } = self.scale;
        let (mut year, mut factor) = (from + 1.0, 1.0);
        while first_year < last_year && year < last_year && year <= to {
            let figure = self.figure(age, year)?;
            factor *= if self.kind == Improvement::Yearly { 1.0 - figure } else { exp(-figure) };
            year += 1.0;
        }
        if year > to {
            return Ok(factor);
        }
        let last = self.figure(age, last_year)?;
        let force = if self.kind == Improvement::Yearly { ln_1p(-last) } else { -last };
        Ok(factor * exp(force * (to - year + 1.0)))
    }
}

impl<M: Model, S: AsRef<[f64]>> Model for Improved<M, S> {
    fn shape(&self) -> Outline {
        Outline { generational: true, ..self.base.shape() }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }

    fn age_shift(&self, birth_year: Option<i32>) -> Result<f64> {
        self.base.age_shift(birth_year)
    }

    fn rating(&self) -> Rating {
        self.base.rating()
    }

    fn open_end(&self) -> Option<OpenEnd> {
        self.base.open_end()
    }
}

impl<M: Model, S: AsRef<[f64]>> Yearly for Improved<M, S> {
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        // A last rate that improved for ever would leave a few lives immortal.
        let improves_until = match entry.repeats_last_rate.then(|| self.base.open_end()).flatten() {
            Some(OpenEnd::Unclosed { last_age, .. }) => {
                age.min(f64::from(last_age) + YEARS_PAST_TABLE)
            }
            _ => age,
        };
        let (rate, year) =
            (self.base.form().yearly_rate(entry, age)?, entry.year_at(improves_until)?);
        if rate == 0.0 || rate == 1.0 {
            return Ok(rate);
        }
        // Ages that the table lacks take the scale's last figures, if it lacks them too.
        let age = match (age > self.scale.last_age).then(|| self.base.open_end()).flatten() {
            Some(OpenEnd::Unclosed { last_age, .. }) if age > last_age.into() => {
                self.scale.last_age
            }
            Some(OpenEnd::Group(first)) if age >= first.into() => self.scale.last_age,
            _ => age,
        };
        let projected = match year >= self.base_year {
            true => rate * self.factor(age, self.base_year, year)?,
            false => rate / self.factor(age, year, self.base_year)?,
        };
        Ok(projected.min(1.0))
    }
}
