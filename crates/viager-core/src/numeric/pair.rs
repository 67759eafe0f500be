//! Numbers held as a sum of two `f64`s, for sums that must not lose their small terms.

use core::ops::{Add, AddAssign};

use super::lanes::Number;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<T = f64> {
    high: T,
    low: T,
}

impl<T: Number> Pair<T> {
    pub(crate) const ZERO: Self = Self { high: T::ZERO, low: T::ZERO };

    #[inline(always)]
    pub(crate) fn value(self) -> T {
        self.high + self.low
    }

    /// Knuth's two-sum: what the addition rounds away goes to the low part.
    #[inline(always)]
    pub(crate) fn plus(self, term: T) -> Self {
        let high = self.high + term;
        let taken = high - self.high;
        let lost = (self.high - (high - taken)) + (term - taken);
        Self { high, low: self.low + lost }
    }
}

impl Pair {
    pub(crate) const fn of(number: f64) -> Self {
        Self { high: number, low: 0.0 }
    }

    /// The difference, with all its digits even where the two are nearly equal.
    pub(crate) fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }
}

impl Add<f64> for Pair {
    type Output = Self;

    fn add(self, term: f64) -> Self {
        self.plus(term)
    }
}

impl AddAssign for Pair {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other.high;
        self.low += other.low;
    }
}
