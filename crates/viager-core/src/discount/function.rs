//! Discount from the caller's own function.

use super::sealed::Factors;
use crate::error::ensure;
use crate::numeric::{ln, next_among, next_on_grid, time_tolerance};
use crate::{Error, Function, Result, Word};

/// The discount factor v(t), given as a function of time (INT-3).
///
/// The function must be positive, and smooth except at whole years and at the times in `breaks`.
#[derive(Clone, Copy)]
pub struct DiscountFunction<'a> {
    factor: Function<'a>,
    breaks: &'a [f64],
    dated: bool,
}

impl<'a> DiscountFunction<'a> {
    /// A function of the years since issue. Seen from a later time s, the factor is v(t)/v(s).
    pub const fn from_issue(factor: Function<'a>, breaks: &'a [f64]) -> Self {
        Self { factor, breaks, dated: false }
    }

    /// A function of the years since the valuation date, as a market curve is.
    pub const fn from_valuation(factor: Function<'a>, breaks: &'a [f64]) -> Self {
        Self { factor, breaks, dated: true }
    }

    fn start(&self, now: f64) -> f64 {
        if self.dated { now } else { 0.0 }
    }

    fn at(&self, time: f64) -> Result<f64> {
        let factor = (self.factor)(time);
        let rule = "the discount function gives {seen} at time {limit}; it must be above 0";
        let refusal = Error::out_of_range(Word::Interest, factor, rule).with_limit(time);
        ensure(factor > 0.0 && factor.is_finite(), refusal).map(|()| factor)
    }
}

impl Factors for DiscountFunction<'_> {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        self.factor(now, time).map(ln)
    }

    fn factor(&self, now: f64, time: f64) -> Result<f64> {
        let start = self.start(now);
        Ok(self.at(time - start)? / self.at(now - start)?)
    }

    fn next_break(&self, now: f64, after: f64) -> f64 {
        let start = self.start(now);
        let declared = start + next_among(self.breaks, after - start + 2.0 * time_tolerance(after));
        declared.min(next_on_grid(start, 1.0, after))
    }

    fn is_dated(&self) -> bool {
        self.dated
    }
}
