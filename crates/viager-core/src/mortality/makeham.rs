//! Makeham's law and its relatives.

use super::Outline;
use super::model::{Entry, Form, Law, Model, ageless_law, parameter};
use crate::Result;
use crate::numeric::{exp, exp_integral, ln, ln_1p};

/// Makeham's law, μ(x) = A + B·c^x, of which Gompertz's and the exponential are special cases.
///
/// ```
/// use viager_core::mortality::Makeham;
///
/// assert!(Makeham::new(0.00022, 2.7e-6, 1.124).is_ok());
/// assert!(Makeham::new(0.00022, 2.7e-6, 0.9).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Makeham {
    pub(super) accident: f64,
    pub(super) level: f64,
    /// ln c. Unlike c, it keeps its digits when multiplied by an age.
    pub(super) ageing: f64,
    pub(super) first_age: u16,
}

impl Makeham {
    /// The law with constant part A ≥ −B, level B ≥ 0 and yearly factor c ≥ 1.
    pub fn new(accident: f64, level: f64, factor: f64) -> Result<Self> {
        parameter(level, level >= 0.0, "B must be 0 or more, not {seen}")?;
        parameter(accident, accident >= -level, "A must be at least −B, not {seen}")?;
        parameter(factor, factor >= 1.0, "c must be 1 or more, not {seen}")?;
        Ok(Self { accident, level, ageing: ln(factor), first_age: 0 })
    }

    /// A force that falls with age, as recovery does: A ≥ 0, B ≥ 0 and 0 < c < 1. It is for a
    /// [transition](crate::states::Transition), as some lives would never die of it.
    pub fn falling(accident: f64, level: f64, factor: f64) -> Result<Self> {
        parameter(accident, accident >= 0.0, "A must be 0 or more, not {seen}")?;
        parameter(factor, factor > 0.0 && factor < 1.0, "c must be above 0, not {seen}")?;
        Ok(Self { ageing: ln(factor), ..Self::new(accident, level, 1.0)? })
    }

    /// Gompertz's law, μ(x) = B·c^x.
    pub fn gompertz(level: f64, factor: f64) -> Result<Self> {
        parameter(level, level > 0.0, "B must be above 0, not {seen}")?;
        Self::new(0.0, level, factor)
    }

    /// A constant force μ > 0.
    pub fn exponential(force: f64) -> Result<Self> {
        parameter(force, force > 0.0, "mu must be above 0, not {seen}")?;
        Self::new(force, 0.0, 1.0)
    }

    /// The law in table form, l(x) = k·s^x·g^(c^x), from 1 − s, 1 − g and c.
    ///
    /// It takes the complements because s and g are so near 1 that an `f64` drops their last
    /// digits.
    pub fn from_table_form(one_less_s: f64, one_less_g: f64, factor: f64) -> Result<Self> {
        let rule = "s must be above 0 and at most 1, not {seen}";
        parameter(1.0 - one_less_s, (0.0..1.0).contains(&one_less_s), rule)?;
        let rule = "g must lie between 0 and 1, not {seen}";
        parameter(1.0 - one_less_g, one_less_g > 0.0 && one_less_g < 1.0, rule)?;
        parameter(factor, factor > 1.0, "c must be above 1, not {seen}")?;
        Self::new(-ln_1p(-one_less_s), -ln(factor) * ln_1p(-one_less_g), factor)
    }

    /// The constant and the ageing part of the force, each times e^log_weight. The two exponents
    /// are added first, as either alone may overflow.
    fn parts(&self, age: f64, log_weight: f64) -> (f64, f64) {
        let times = |factor: f64, exponent: f64| match factor == 0.0 || exponent == 0.0 {
            true => factor,
            false => factor * exp(exponent),
        };
        (times(self.accident, log_weight), times(self.level, self.ageing * age + log_weight))
    }

    /// The force at an age, times e^log_weight.
    pub(super) fn weighted_force(&self, age: f64, log_weight: f64) -> f64 {
        let (constant, ageing) = self.parts(age, log_weight);
        constant + ageing
    }

    /// The integral over `span` years of the force from `age`, times e^(log_weight + tilt·t).
    pub(super) fn weighted_hazard(&self, age: f64, span: f64, log_weight: f64, tilt: f64) -> f64 {
        let over_span = |force: f64, growth| match force == 0.0 || span == 0.0 {
            true => 0.0,
            false => force * exp_integral(growth, span),
        };
        let (constant, ageing) = self.parts(age, log_weight);
        over_span(constant, tilt) + over_span(ageing, self.ageing + tilt)
    }

    pub(super) fn force_at(&self, age: f64) -> f64 {
        self.weighted_force(age, 0.0)
    }

    pub(super) fn hazard_over(&self, age: f64, span: f64) -> f64 {
        self.weighted_hazard(age, span, 0.0, 0.0)
    }
}

impl Model for Makeham {
    fn shape(&self) -> Outline {
        Outline { first_age: self.first_age, ..Outline::LAW }
    }

    fn form(&self) -> Form<'_> {
        Form::Law(self)
    }
}

impl Law for Makeham {
    fn hazard(&self, _: &Entry, age: f64, span: f64) -> Result<f64> {
        Ok(self.hazard_over(age, span))
    }

    fn force(&self, _: &Entry, age: f64) -> Result<f64> {
        Ok(self.force_at(age))
    }

    fn makeham(&self) -> Option<[f64; 3]> {
        Some([self.accident, self.level, self.ageing])
    }
}

/// One Makeham law below an age, and another from it on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DoubleMakeham {
    young: Makeham,
    change: f64,
    old: Makeham,
}

impl DoubleMakeham {
    /// The law that is `young` below the age of `change`, and `old` from there.
    pub fn new(young: Makeham, change: f64, old: Makeham) -> Result<Self> {
        parameter(change, change >= 0.0, "x0 must be 0 or more, not {seen}")?;
        Ok(Self { young, change, old })
    }
}

ageless_law!(DoubleMakeham);

impl Law for DoubleMakeham {
    fn hazard(&self, _: &Entry, age: f64, span: f64) -> Result<f64> {
        let young = (self.change - age).max(0.0).min(span);
        Ok(self.young.hazard_over(age, young) + self.old.hazard_over(age + young, span - young))
    }

    fn force(&self, _: &Entry, age: f64) -> Result<f64> {
        Ok(if age < self.change { self.young } else { self.old }.force_at(age))
    }

    fn next_break(&self, _: &Entry, after: f64) -> f64 {
        if after < self.change { self.change } else { f64::INFINITY }
    }
}

/// A Makeham law with a select period: t years after selection, the force is k^(period − t) times
/// the ultimate one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SelectMakeham {
    pub(super) ultimate: Makeham,
    /// −ln k.
    pub(super) wear: f64,
    pub(super) period: u16,
}

impl SelectMakeham {
    /// The select law with a `factor` k > 0 for each of the `period` years that remain.
    pub fn new(ultimate: Makeham, factor: f64, period: u16) -> Result<Self> {
        parameter(factor, factor > 0.0, "k must be above 0, not {seen}")?;
        Ok(Self { ultimate, wear: -ln(factor), period })
    }

    fn select_years_left(&self, entry: &Entry, age: f64) -> f64 {
        (entry.selection_age + f64::from(self.period) - age).max(0.0)
    }
}

impl Model for SelectMakeham {
    fn shape(&self) -> Outline {
        Outline { select_period: self.period, ..self.ultimate.shape() }
    }

    fn form(&self) -> Form<'_> {
        Form::Law(self)
    }
}

impl Law for SelectMakeham {
    fn hazard(&self, entry: &Entry, age: f64, span: f64) -> Result<f64> {
        let left = self.select_years_left(entry, age);
        let select = left.min(span);
        Ok(self.ultimate.weighted_hazard(age, select, -self.wear * left, self.wear)
            + self.ultimate.hazard_over(age + select, span - select))
    }

    fn force(&self, entry: &Entry, age: f64) -> Result<f64> {
        Ok(self.ultimate.weighted_force(age, -self.wear * self.select_years_left(entry, age)))
    }

    fn next_break(&self, entry: &Entry, after: f64) -> f64 {
        let left = self.select_years_left(entry, after);
        if left > 0.0 { after + left } else { f64::INFINITY }
    }
}
