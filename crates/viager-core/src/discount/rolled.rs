//! A discount as it is seen from another time than the valuation date.

use super::Discount;
use super::sealed::Factors;
use crate::Result;

/// A discount that starts at one time, and gives values at another. Times count from issue.
pub(crate) struct Rolled<'a> {
    base: &'a dyn Discount,
    start: f64,
    /// ln v, from the time of the values back to the start.
    offset: f64,
}

impl<'a> Rolled<'a> {
    pub(crate) fn new(base: &'a dyn Discount, start: f64, valued_at: f64) -> Result<Self> {
        Ok(Self { base, start, offset: base.log_factor(start, valued_at)? })
    }
}

impl Factors for Rolled<'_> {
    fn log_factor(&self, _: f64, time: f64) -> Result<f64> {
        Ok(self.base.log_factor(self.start, time)? - self.offset)
    }

    fn next_break(&self, _: f64, after: f64) -> f64 {
        self.base.next_break(self.start, after)
    }
}
