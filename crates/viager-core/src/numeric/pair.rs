//! Numbers held as a sum of two `f64`s, for sums that must not lose their small terms.

use core::ops::{Add, AddAssign, Sub};

use super::Lanes;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair<T = f64> {
    high: T,
    low: T,
}

impl<const N: usize> Pair<Lanes<N>> {
    pub(crate) const NOTHING: Self = Self { high: Lanes::ZERO, low: Lanes::ZERO };
}

impl<T: Add<Output = T>> Pair<T> {
    #[inline(always)]
    pub(crate) fn value(self) -> T {
        self.high + self.low
    }
}

impl Pair {
    pub(crate) const ZERO: Self = Self::of(0.0);

    pub(crate) const fn of(number: f64) -> Self {
        Self { high: number, low: 0.0 }
    }

    /// The difference, with all its digits even where the two are nearly equal.
    pub(crate) fn minus(self, other: Self) -> f64 {
        (self.high - other.high) + (self.low - other.low)
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T>> Add<T> for Pair<T> {
    type Output = Self;

    /// Knuth's two-sum: what the addition rounds away goes to the low part.
    #[inline]
    fn add(self, term: T) -> Self {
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
