//! The force of a mortality as a formula, for as long as it is smooth.

use super::stage::Stage;
use super::{Fractional, Life};
use crate::error::ensure;
use crate::mortality::model::{Form, Law, NO_CAUSES};
use crate::mortality::{Mortality, last_age_if_unclosed};
use crate::numeric::{exp, exp_integral, ln_1p, time_tolerance};
use crate::{Error, ErrorKind, Result, Word};

/// Those who are left this long before a force becomes infinite are taken to leave at once.
const LAST_INSTANT: f64 = 1e-10;

/// A force at u years after some time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Formula {
    /// constant + level/(1 − rate·u).
    Rational { constant: f64, level: f64, rate: f64 },
    /// constant + level·e^(rate·u).
    Exponential { constant: f64, level: f64, rate: f64 },
    /// A law that can only be asked for its values, and what they are multiplied by.
    Sampled(f64),
    /// Nobody stays. Several such forces share the exits in proportion to this number.
    Infinite(f64),
}

impl Formula {
    pub(crate) const ZERO: Self = Self::constant(0.0);

    pub(crate) const fn constant(constant: f64) -> Self {
        Self::Rational { constant, level: 0.0, rate: 0.0 }
    }

    /// The force of exits that are uniform over a year, of which the part `left` is still to come.
    /// `total` is the probability of any exit, and `own` that of those that count.
    pub(crate) fn uniform(own: f64, total: f64, left: f64) -> Self {
        let staying = 1.0 - total + left * total;
        match total == 1.0 && left <= LAST_INSTANT {
            _ if own == 0.0 => Self::ZERO,
            true => Self::Infinite(own),
            false => Self::Rational { constant: 0.0, level: own / staying, rate: total / staying },
        }
    }

    /// The force, multiplied by one number and then raised by another.
    pub(crate) fn rated(self, times: f64, added: f64) -> Self {
        let rated = |constant: f64| times * constant + added;
        match self {
            _ if times == 0.0 => Self::constant(added),
            Self::Rational { constant, level, rate } => {
                Self::Rational { constant: rated(constant), level: times * level, rate }
            }
            Self::Exponential { constant, level, rate } => {
                Self::Exponential { constant: rated(constant), level: times * level, rate }
            }
            Self::Sampled(factor) => Self::Sampled(times * factor),
            Self::Infinite(strength) => Self::Infinite(times * strength),
        }
    }
}

/// One life's force of exit under a mortality. Times count from issue.
#[derive(Clone, Copy)]
pub(crate) struct Force<'a> {
    stage: Stage<'a>,
    fractional: Fractional,
    /// The last age of a table that was given no closure.
    open_end: Option<u16>,
    last_age: f64,
}

impl<'a> Force<'a> {
    pub(crate) fn new(
        mortality: &'a dyn Mortality,
        life: &Life,
        fractional: Fractional,
    ) -> Result<Self> {
        let stage = Stage::new(mortality, life, -life.since_selection)?;
        let last_age = mortality.shape().last_age.map_or(f64::INFINITY, f64::from);
        Ok(Self { stage, fractional, open_end: last_age_if_unclosed(mortality), last_age })
    }

    /// The next time at which the force is not smooth.
    pub(crate) fn next_break(&self, after: f64) -> f64 {
        let Stage { form, entry, age, .. } = &self.stage;
        match form {
            Form::Law(law) => {
                law.next_break(entry, age + after + time_tolerance(age + after)) - age
            }
            Form::Yearly(_) => self.stage.birthday(after).0 + 1.0 - age,
        }
    }

    /// The force from a time until the next break. It is an error once life has ended.
    pub(crate) fn formula(&self, time: f64) -> Result<Formula> {
        let (stage, age) = (&self.stage, self.stage.age_at(time)?);
        let standard = match stage.form {
            Form::Law(law) => self.of_law(law, time, age)?,
            Form::Yearly(table) => {
                let (whole, before) = stage.birthday(time);
                if let Some(last) = self.open_end.filter(|&last| whole > last.into()) {
                    let rule = "is needed, because a transition's table stops at {limit}: give that table a closure of its own, or the transition an end_age";
                    return Err(Error::missing(Word::Closure, rule).with_limit(last.into()));
                }
                let rate = stage.rates_from(table, whole).next()?;
                let force = self.fractional.force(rate, before);
                match self.fractional {
                    Fractional::ConstantForce if rate < 1.0 => Formula::constant(force),
                    Fractional::Balducci if rate < 1.0 => {
                        Formula::Rational { constant: 0.0, level: force, rate: -force }
                    }
                    _ => Formula::uniform(rate, rate, self.next_break(time) - time),
                }
            }
        };
        if let (Formula::Sampled(_), _) | (_, false) = (standard, stage.rating.changes_force()) {
            return Ok(standard);
        }
        let rated = standard.rated(stage.rating.multiple, stage.rating.added_force);
        if let Formula::Rational { constant, level, .. }
        | Formula::Exponential { constant, level, .. } = standard
        {
            stage.rating.apply(constant + level, 1.0)?;
        }
        Ok(rated)
    }

    fn of_law(&self, law: &dyn Law, time: f64, age: f64) -> Result<Formula> {
        if let Some([constant, level, rate]) = law.makeham() {
            let level = if level == 0.0 { 0.0 } else { level * exp(rate * age) };
            return Ok(Formula::Exponential { constant, level, rate });
        }
        let (entry, left) = (&self.stage.entry, self.next_break(time) - time);
        let force = law.force(entry, age)?;
        let ends = left <= LAST_INSTANT && law.hazard(entry, age, 2.0 * left)? == f64::INFINITY;
        let strength = self.stage.rating.multiple * force * left;
        Ok(if ends { Formula::Infinite(strength) } else { Formula::Sampled(1.0) })
    }

    /// The force of a law at a time.
    pub(crate) fn sample(&self, time: f64) -> Result<f64> {
        let Form::Law(law) = self.stage.form else { return Ok(f64::NAN) };
        self.stage.rating.apply(law.force(&self.stage.entry, self.stage.age_at(time)?)?, 1.0)
    }

    /// How far the samples may be off, as a share of them.
    pub(crate) fn noise(&self) -> f64 {
        match self.stage.form {
            Form::Law(law) if !law.has_exact_force() => 1e-9,
            _ => 1e-14,
        }
    }

    /// A formula of this force from a time on, integrated over a span that holds no break.
    pub(crate) fn hazard(&self, formula: Formula, time: f64, span: f64) -> Result<f64> {
        Ok(match (formula, self.stage.form) {
            (Formula::Rational { constant, level, rate: 0.0 }, _) => (constant + level) * span,
            (Formula::Rational { rate, .. }, _) if rate * (span + time_tolerance(time)) >= 1.0 => {
                f64::INFINITY
            }
            (Formula::Rational { constant, level, rate }, _) => {
                constant * span - level / rate * ln_1p(-rate * span)
            }
            (Formula::Exponential { constant, level, rate }, _) => {
                constant * span + level * exp_integral(rate, span)
            }
            (Formula::Sampled(factor), Form::Law(law)) => {
                let hazard = law.hazard(&self.stage.entry, self.stage.age_at(time)?, span)?;
                factor * self.stage.rating.apply(hazard.max(0.0), span)?
            }
            _ => f64::INFINITY,
        })
    }

    /// The part of the exits just after a time that is by one cause.
    pub(crate) fn share(&self, time: f64, cause: u8) -> Result<f64> {
        let rule = "an added force belongs to no cause";
        ensure(self.stage.rating.added_force == 0.0, Error::meaningless(Word::Cause, rule))?;
        match self.stage.form {
            Form::Yearly(table) => {
                table.share(self.stage.birthday(time).0.min(self.last_age), cause)
            }
            Form::Law(_) => Err(NO_CAUSES),
        }
    }
}

/// Whether an error only says that nobody lives so long.
pub(crate) fn is_past_the_end_of_life(error: Error) -> bool {
    error.kind() == ErrorKind::OutOfRange && matches!(error.word(), Some(Word::Age | Word::Age2))
}
