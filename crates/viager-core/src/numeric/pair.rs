//! Numbers held as a sum of two `f64`s, for sums that must not lose their small terms.

use core::ops::{Add, AddAssign};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    high: f64,
    low: f64,
}

impl Pair {
    pub(crate) const ZERO: Self = Self::of(0.0);

    #[inline(always)]
    pub(crate) fn value(self) -> f64 {
        self.high + self.low
    }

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

    /// Knuth's two-sum: what the addition rounds away goes to the low part.
    #[inline]
    fn add(self, term: f64) -> Self {
        let high = self.high + term;
        let taken = high - self.high;
        let lost = (self.high - (high - taken)) + (term - taken);
        Self { high, low: self.low + lost }
    }
}

impl AddAssign for Pair {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other.high;
        self.low += other.low;
    }
}
