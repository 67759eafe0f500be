//! Makeham laws that improve with calendar time.

use super::model::{Entry, Form, Law, Model, parameter};
use super::{Makeham, Outline};
use crate::error::ensure;
use crate::numeric::exp_m1;
use crate::{Error, Result, Word};

/// A Makeham law whose force decays, at speed β, towards zero or towards a limit law.
///
/// At calendar time t it is e^(−βt)·μ(x) + (1 − e^(−βt))·μ_limit(x), with t counted from the base
/// year. A life born in year b is aged x at calendar time b + x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImprovingMakeham {
    base: Makeham,
    limit: Option<Makeham>,
    speed: f64,
    base_year: f64,
}

impl ImprovingMakeham {
    /// Exponential improvement of the law that holds in `base_year` (PRO-2).
    pub fn new(base: Makeham, base_year: f64, speed: f64) -> Result<Self> {
        parameter(speed, true, "beta must be a number, not {seen}")?;
        parameter(base_year, true, "year must be a number, not {seen}")?;
        Ok(Self { base, limit: None, speed, base_year })
    }

    /// Improvement towards a `limit` law, from the base year on and with β ≥ 0 (PRO-3).
    pub fn towards(base: Makeham, base_year: f64, speed: f64, limit: Makeham) -> Result<Self> {
        parameter(speed, speed >= 0.0, "beta must be 0 or more, not {seen}")?;
        Ok(Self { limit: Some(limit), ..Self::new(base, base_year, speed)? })
    }

    /// The logarithm of the weight of the base law at an age.
    fn log_weight(&self, entry: &Entry, age: f64) -> Result<f64> {
        let year = entry.year_at(age)?;
        let rule = "the year {seen} is before the law's base year, {limit}";
        let too_early = Error::out_of_range(Word::BirthYear, year, rule).with_limit(self.base_year);
        ensure(self.limit.is_none() || year >= self.base_year - 1e-9, too_early)?;
        Ok(-self.speed * (year - self.base_year))
    }
}

impl Model for ImprovingMakeham {
    fn shape(&self) -> Outline {
        Outline { generational: true, ..self.base.shape() }
    }

    fn form(&self) -> Form<'_> {
        Form::Law(self)
    }
}

impl Law for ImprovingMakeham {
    fn hazard(&self, entry: &Entry, age: f64, span: f64) -> Result<f64> {
        let log_weight = self.log_weight(entry, age)?;
        let tilt = if entry.calendar_year.is_some() { 0.0 } else { -self.speed };
        let weighted = |law: Makeham| law.weighted_hazard(age, span, log_weight, tilt);
        // `max` also clears the NaN of ∞ − ∞, where the base law's hazard is infinite too.
        let rest = |law: Makeham| (law.hazard_over(age, span) - weighted(law)).max(0.0);
        Ok(weighted(self.base) + self.limit.map_or(0.0, rest))
    }

    fn force(&self, entry: &Entry, age: f64) -> Result<f64> {
        let log_weight = self.log_weight(entry, age)?;
        let rest = |law: Makeham| -exp_m1(log_weight) * law.force_at(age);
        Ok(self.base.weighted_force(age, log_weight) + self.limit.map_or(0.0, rest))
    }
}
