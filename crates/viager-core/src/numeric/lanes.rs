//! Several sums side by side, which the compiler turns into vector instructions.

use core::ops::{Add, Mul, Sub};

#[derive(Clone, Copy)]
pub(crate) struct Lanes<const N: usize>(pub(crate) [f64; N]);

impl<const N: usize> Lanes<N> {
    pub(crate) const ZERO: Self = Self([0.0; N]);

    /// This number in every place.
    #[inline(always)]
    pub(crate) const fn all(number: f64) -> Self {
        Self([number; N])
    }

    #[inline(always)]
    pub(crate) fn is_finite(self) -> bool {
        self.0.iter().all(|number| number.is_finite())
    }
}

impl<const N: usize> Default for Lanes<N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Mul<f64> for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: f64) -> Self {
        self.0.iter_mut().for_each(|own| *own *= factor);
        self
    }
}

macro_rules! by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize> $operator for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(mut self, other: Self) -> Self {
                for (own, other) in self.0.iter_mut().zip(&other.0) {
                    *own = own.$method(other);
                }
                self
            }
        }
    )*};
}

by_lane!(Add add, Sub sub, Mul mul);
