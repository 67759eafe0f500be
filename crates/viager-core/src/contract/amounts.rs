//! How an amount runs over the years of cover.

use crate::error::ensure;
use crate::numeric::{
    CLOSE, compounded, entry_at, exp, exp_integral, exp_m1, floor, ln_1p, next_among, next_on_grid,
    power,
};
use crate::words::named;
use crate::{Error, ErrorKind, Frequency, Function, Rate, Result, Timing, Word};

named! {
    /// The amount in the k-th year of a term of n years.
    #[derive(Default)]
    pub enum Pattern {
        /// 1 in every year.
        #[default]
        Level = 1 "level",
        /// k in the k-th year.
        Increasing = 2 "increasing",
        /// n − k + 1 in the k-th of n years.
        Decreasing = 3 "decreasing",
    }
}

/// Multiples of an amount, by the time since cover began.
///
/// They change `steps` times a year: an increasing pattern with 12 steps runs 1/12, 2/12, and so
/// on, and a growth with continuous steps is continuous indexation.
#[derive(Clone, Copy)]
pub struct Amounts<'a> {
    pub(crate) shape: Shape<'a>,
    pub(crate) steps: Frequency,
    pub(crate) growth: f64,
    pub(crate) cap: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    Pattern(Pattern),
    Listed(&'a [f64]),
    Function(Function<'a>),
    Loan(Rate),
    /// 1, until it rises by each rate in turn, yearly from the time `first`. The last rate goes on.
    Indexed {
        rates: &'a [f64],
        first: f64,
    },
    /// The premiums of 1 a year that were due at the steps between two times. The growth is their
    /// interest, to the end of the step.
    Paid {
        from: f64,
        to: f64,
    },
}

/// An amount as level × e^growth, so that growth and discount can share one exponential.
#[derive(Clone, Copy)]
pub(crate) struct Amount {
    pub(crate) level: f64,
    pub(crate) growth: f64,
}

impl Amount {
    #[inline]
    pub(crate) fn value(self) -> f64 {
        if self.growth == 0.0 { self.level } else { self.level * exp(self.growth) }
    }
}

impl<'a> Amounts<'a> {
    /// 1 throughout.
    pub const LEVEL: Self = Self::pattern(Pattern::Level);

    const fn of(shape: Shape<'a>) -> Self {
        Self { shape, steps: Frequency::YEARLY, growth: 0.0, cap: f64::INFINITY }
    }

    /// A level, increasing or decreasing amount.
    pub const fn pattern(pattern: Pattern) -> Self {
        Self::of(Shape::Pattern(pattern))
    }

    /// An amount for each step. With no term, the list gives it.
    pub const fn listed(amounts: &'a [f64]) -> Self {
        Self::of(Shape::Listed(amounts))
    }

    /// A function of the time since cover began, read at the death or the payment. It must be
    /// smooth within each step.
    pub const fn function(amount: Function<'a>) -> Self {
        Self::of(Shape::Function(amount))
    }

    /// What is still owed of a loan of 1 at this rate, repaid by a level instalment at each step.
    pub const fn loan(rate: Rate) -> Self {
        Self::of(Shape::Loan(rate))
    }

    /// The same, changing this many times a year.
    pub const fn with_steps(self, steps: Frequency) -> Self {
        Self { steps, ..self }
    }

    /// The same, compounded at this yearly rate.
    pub const fn with_growth(self, growth: f64) -> Self {
        Self { growth, ..self }
    }

    /// The same, with the steps, the growth and the cap of other amounts.
    #[doc(hidden)]
    pub const fn stepping_like(self, other: &Amounts) -> Self {
        Self { steps: other.steps, growth: other.growth, cap: other.cap, ..self }
    }

    /// An increasing pattern that stays level after this many years.
    pub const fn with_cap(self, cap: f64) -> Self {
        Self { cap, ..self }
    }

    #[inline]
    pub(crate) fn is_level(&self) -> bool {
        self.has_pattern(Pattern::Level) && self.growth == 0.0
    }

    /// Whether it is level, with no other word set.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.is_level() && self.steps == Frequency::YEARLY && self.cap == f64::INFINITY
    }

    #[inline]
    pub(crate) fn has_pattern(&self, wanted: Pattern) -> bool {
        matches!(self.shape, Shape::Pattern(pattern) if pattern == wanted)
    }

    /// Whether the amount moves from instant to instant.
    pub(crate) fn is_continuous(&self) -> bool {
        matches!(self.shape, Shape::Function(_) | Shape::Indexed { .. })
            || self.steps == Frequency::Continuous
    }

    /// The size to expect of later amounts, given a recent one. A function may rest at 0 a while.
    pub(crate) fn bound(&self, recent: f64) -> f64 {
        if matches!(self.shape, Shape::Function(_) | Shape::Paid { .. }) {
            recent.abs().max(1.0)
        } else {
            recent.abs()
        }
    }

    /// The years that a list covers.
    #[inline]
    pub(crate) fn listed_years(&self) -> Option<f64> {
        match self.shape {
            Shape::Listed(list) => Some(list.len() as f64 / self.steps.count()?),
            _ => None,
        }
    }

    /// The end of the step after `time`, where cover began at `origin`.
    pub(crate) fn next_step(&self, origin: f64, time: f64) -> f64 {
        if let Shape::Indexed { first, .. } = self.shape {
            return next_on_grid(origin + first, 1.0, time);
        }
        match self.steps.count() {
            _ if self.is_level() => f64::INFINITY,
            Some(steps) => next_on_grid(origin, steps, time),
            None => {
                let bends = match self.shape {
                    Shape::Paid { from, to } => [origin + from, origin + to],
                    _ => [origin + self.cap; 2],
                };
                (time + 1.0 / ln_1p(self.growth).abs()).min(next_among(&bends, time))
            }
        }
    }

    /// The amount at `time` into a cover of `term` years. `inside` is a time well inside the same
    /// step, which settles the side of a jump that `time` is on.
    #[inline]
    pub(crate) fn at(&self, inside: f64, time: f64, term: f64) -> Result<Amount> {
        match self.is_level() {
            true => Ok(Amount { level: 1.0, growth: 0.0 }),
            false => self.varying_at(inside, time, term),
        }
    }

    /// The multiple that a pattern starts at, in a cover of `term` years. It is 1 for any other
    /// shape: a list or a function gives multiples of the amount as they are.
    #[inline]
    pub(crate) fn start_of_pattern(&self, term: f64) -> f64 {
        match self.shape {
            Shape::Pattern(Pattern::Increasing) => self.steps.period().min(self.cap),
            Shape::Pattern(Pattern::Decreasing) => term,
            _ => 1.0,
        }
    }

    /// The multiple that a sum stands for, if it is that of `elapsed` years into a cover of `term`.
    /// A step at that very time has been taken for a payment in advance, and not for one in arrears.
    pub(crate) fn at_valuation(&self, elapsed: f64, term: f64, timing: Timing) -> Result<f64> {
        let elapsed = elapsed.max(0.0).min(term);
        let inside = if timing == Timing::Arrears { elapsed - CLOSE } else { elapsed + CLOSE };
        let now = self.at(inside.min(term - CLOSE).max(0.0), elapsed, term)?;
        let rule = "cannot be `valuation`, because nothing is payable at this duration";
        ensure(now.level != 0.0, Error::meaningless(Word::AmountAt, rule)).map(|()| now.value())
    }

    /// Multiplies a number for each step, from the one numbered `first` on, by that step's amount.
    /// The steps are not continuous.
    pub(crate) fn scale(&self, first: f64, term: f64, values: &mut [f64]) -> Result<()> {
        let (steps, period) = (self.steps.count().unwrap_or(1.0), self.steps.period());
        match self.shape {
            Shape::Pattern(Pattern::Level) => (),
            Shape::Loan(rate) => {
                // What is owed is found from the last step back, which damps its rounding.
                let (decay, last) = (-rate.force(), first + (values.len() as f64 - 1.0));
                let (whole, instalment) = (exp_integral(decay, term), exp_integral(decay, period));
                let mut owed = exp_integral(decay, term - last / steps) / whole;
                let (discount, instalment) = (1.0 + decay * instalment, instalment / whole);
                for value in values.iter_mut().rev() {
                    (*value, owed) = (*value * owed, instalment + discount * owed);
                }
            }
            _ => {
                for (value, later) in values.iter_mut().zip(0_u32..) {
                    let step = first + f64::from(later);
                    *value *= self.level(step, step / steps, step / steps, term)?;
                }
            }
        }
        if self.growth != 0.0 {
            let (rise, mut grown) = match steps == 1.0 {
                true => (self.growth, compounded(self.growth, first)),
                false => {
                    let force = ln_1p(self.growth) / steps;
                    (exp_m1(force), exp(force * first))
                }
            };
            for value in values {
                (*value, grown) = (*value * grown, grown + grown * rise);
            }
        }
        Ok(())
    }

    fn varying_at(&self, inside: f64, time: f64, term: f64) -> Result<Amount> {
        if let Shape::Indexed { .. } = self.shape {
            let aside = (inside - time).clamp(-2.0 * CLOSE, 2.0 * CLOSE);
            return Ok(Amount { level: self.level(0.0, 0.0, time + aside, term)?, growth: 0.0 });
        }
        let (step, elapsed) = match self.steps.count() {
            Some(steps) => (floor(inside * steps), floor(inside * steps) / steps),
            None => (0.0, time),
        };
        Ok(Amount {
            level: self.level(step, elapsed, time, term)?,
            growth: if self.growth == 0.0 { 0.0 } else { ln_1p(self.growth) * elapsed },
        })
    }

    /// The amount before growth at a time, in the step of this number that began after `elapsed` years.
    #[inline]
    fn level(&self, step: f64, elapsed: f64, time: f64, term: f64) -> Result<f64> {
        let level = match self.shape {
            Shape::Pattern(Pattern::Level) => 1.0,
            Shape::Pattern(Pattern::Increasing) => (elapsed + self.steps.period()).min(self.cap),
            Shape::Pattern(Pattern::Decreasing) => term - elapsed,
            Shape::Listed(list) => entry_at(list, step).unwrap_or(f64::NAN),
            Shape::Function(amount) => amount(time),
            Shape::Indexed { rates, first } => {
                let rises = (floor(time - first) + 1.0).max(0.0) as u32;
                let listed =
                    rates.iter().take(rises as usize).fold(1.0, |level, rate| level * (1.0 + rate));
                let (more, last) =
                    (rises.saturating_sub(rates.len() as u32), rates.last().unwrap_or(&0.0));
                listed * power(1.0 + last, more)
            }
            Shape::Paid { from, to } => {
                let (force, period) = (ln_1p(self.growth), self.steps.period());
                let years = ((elapsed + period).min(to) - from).max(0.0);
                let in_advance =
                    if period > 0.0 { period / exp_integral(-force, period) } else { 1.0 };
                exp_integral(-force, years) * in_advance * exp(force * (period - from))
            }
            Shape::Loan(rate) => {
                exp_integral(-rate.force(), term - elapsed) / exp_integral(-rate.force(), term)
            }
        };
        let rule = "there is no finite amount for {seen} years into the cover";
        ensure(
            level.is_finite(),
            Error::new(ErrorKind::OutOfRange, rule).about(Word::Amounts).having_seen(time),
        )
        .map(|()| level)
    }

    /// Checks the amounts of a cover of `term` years.
    pub(crate) fn check(&self, term: f64) -> Result<()> {
        let rule = "must be above -100%, not {seen}";
        let grows = self.growth > -1.0 && self.growth.is_finite();
        ensure(grows, Error::out_of_range(Word::Growth, self.growth, rule))?;
        ensure(
            self.cap > 0.0,
            Error::out_of_range(Word::Cap, self.cap, "must be above 0, not {seen}"),
        )?;
        let rule = "applies only to the increasing pattern";
        let capped = self.cap == f64::INFINITY || self.has_pattern(Pattern::Increasing);
        ensure(capped, Error::meaningless(Word::Cap, rule))?;
        match self.shape {
            Shape::Pattern(Pattern::Level) => {
                let rule = "needs a pattern, a growth or amounts to step";
                ensure(
                    self.growth != 0.0 || self.steps == Frequency::YEARLY,
                    Error::meaningless(Word::Steps, rule),
                )
            }
            Shape::Pattern(Pattern::Decreasing) | Shape::Loan(_) => ensure(
                term.is_finite(),
                Error::missing(Word::Term, "is needed by a decreasing pattern"),
            ),
            Shape::Listed(_) => {
                let rule = "cannot be continuous with a list of amounts";
                let years = self.listed_years().ok_or(Error::meaningless(Word::Steps, rule))?;
                let rule = "the list covers {seen} years, and the term is {limit}";
                let fits = years >= term - CLOSE && years - self.steps.period() < term - CLOSE;
                ensure(fits, Error::out_of_range(Word::Amounts, years, rule).with_limit(term))
            }
            _ => Ok(()),
        }
    }
}

impl core::fmt::Debug for Amounts<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut amounts = f.debug_struct("Amounts");
        match &self.shape {
            Shape::Pattern(pattern) => amounts.field("pattern", pattern),
            Shape::Listed(list) => amounts.field("listed", list),
            Shape::Function(_) => amounts.field("function", &".."),
            Shape::Loan(rate) => amounts.field("loan", rate),
            Shape::Indexed { rates, .. } => amounts.field("indexed", rates),
            Shape::Paid { from, to } => amounts.field("paid", &(from..to)),
        };
        amounts
            .field("steps", &self.steps)
            .field("growth", &self.growth)
            .field("cap", &self.cap)
            .finish()
    }
}

/// Yearly rises of a policy's amount, from the valuation date on.
///
/// A payment in advance on the day of a rise has it, and one in arrears does not.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Indexation<'a> {
    /// The next rise, the one after it, and so on. The last goes on.
    pub rates: &'a [f64],
    /// The time since issue of any rise. The others are whole years from it.
    pub phase: f64,
    /// Whether the amount rises during the deferral too. It must be said while that lasts.
    pub in_deferral: Option<bool>,
}

impl Indexation<'_> {
    /// No rises.
    pub const NONE: Self = Self { rates: &[], phase: 0.0, in_deferral: None };
}
