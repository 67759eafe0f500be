//! A decrement table whose deaths alone are heavier or lighter.

use super::model::{Entry, Form, Model, NO_CAUSES, OpenEnd, Rating, Yearly};
use super::{Mortality, Outline};
use crate::error::ensure;
use crate::{Error, Result, Word};

/// A decrement table with its yearly rates of death multiplied, up to 1.
///
/// The other causes keep their rates, except where all would add up to more than 1, or must add up
/// to 1 because nobody stays. They then share what death leaves, in proportion.
#[derive(Clone, Copy, Debug)]
pub struct ScaledDeaths<M, S> {
    base: M,
    deaths: S,
    factor: f64,
}

/// One year's rates of death and of all other causes together.
#[derive(Clone, Copy)]
struct Split {
    death: f64,
    others: f64,
}

impl<M: Mortality, S: AsRef<[u8]>> ScaledDeaths<M, S> {
    /// `deaths` are the causes that are death, counted from 0.
    pub fn new(base: M, deaths: S, factor: f64) -> Result<Self> {
        ensure(base.outline().causes > 0, NO_CAUSES)?;
        let rule = "must be above 0 and at most 20, not {seen}; write 150% or 1.5";
        ensure(factor > 0.0 && factor <= 20.0, Error::out_of_range(Word::QxFactor, factor, rule))?;
        Ok(Self { base, deaths, factor })
    }
}

impl<M: Model, S: AsRef<[u8]>> ScaledDeaths<M, S> {
    fn table(&self) -> Result<&dyn Yearly> {
        match self.base.form() {
            Form::Yearly(table) => Ok(table),
            Form::Law(_) => Err(NO_CAUSES),
        }
    }

    /// The rates before and after the change, in a year whose exits add up to `total`.
    fn split(&self, age: f64, total: f64) -> Result<[Split; 2]> {
        let (table, deaths) = (self.table()?, self.deaths.as_ref());
        let mut before = Split { death: 0.0, others: 0.0 };
        for cause in 0..self.base.shape().causes {
            let part = if deaths.contains(&cause) { &mut before.death } else { &mut before.others };
            *part += total * table.share(age, cause)?;
        }
        let empties = total == 1.0;
        let death = if empties && before.others == 0.0 {
            1.0
        } else {
            (before.death * self.factor).min(1.0)
        };
        let others = if empties { 1.0 - death } else { before.others.min(1.0 - death) };
        Ok([before, Split { death, others }])
    }
}

impl<M: Model, S: AsRef<[u8]>> Model for ScaledDeaths<M, S> {
    fn shape(&self) -> Outline {
        self.base.shape()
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

impl<M: Model, S: AsRef<[u8]>> Yearly for ScaledDeaths<M, S> {
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        let total = self.table()?.rate(entry, age)?;
        if total == 1.0 {
            return Ok(total);
        }
        // A last rate that goes on keeps its causes.
        let last_age = self.base.shape().last_age.map_or(age, f64::from);
        let [_, Split { death, others }] = self.split(age.min(last_age), total)?;
        Ok(if others < 1.0 - death { death + others } else { 1.0 })
    }

    fn share(&self, age: f64, cause: u8) -> Result<f64> {
        let table = self.table()?;
        let share = table.share(age, cause)?;
        if share == 0.0 {
            return Ok(0.0);
        }
        let total = table.rate(&Entry::ANYBODY, age)?;
        let [before, after] = self.split(age, total)?;
        let change = match self.deaths.as_ref().contains(&cause) {
            true => after.death / before.death,
            false => after.others / before.others,
        };
        Ok(total * share * change / (after.death + after.others))
    }

    fn has_several_causes(&self) -> bool {
        self.table().is_ok_and(Yearly::has_several_causes)
    }
}
