//! Numbers side by side, one for each scenario, which the compiler turns into vector instructions.

use core::ops::{Add, Div, Mul, Sub};

/// A number, or several side by side. Each of those gets the bits that it would get alone.
pub(crate) trait Number:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    const ZERO: Self;
    const ONE: Self;

    /// This number in every place.
    fn all(number: f64) -> Self;

    /// `small` where it is below a half, and `large` elsewhere.
    fn if_below_half(self, small: Self, large: Self) -> Self;

    /// Whether it is 0 in every place.
    fn is_zero(self) -> bool;
}

impl Number for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    #[inline(always)]
    fn all(number: f64) -> Self {
        number
    }

    #[inline(always)]
    fn if_below_half(self, small: Self, large: Self) -> Self {
        if self < 0.5 { small } else { large }
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0.0
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Lanes<const N: usize>(pub(crate) [f64; N]);

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> f64 {
        self.0.get(lane).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, number: f64) {
        if let Some(own) = self.0.get_mut(lane) {
            *own = number;
        }
    }
}

impl<const N: usize> Number for Lanes<N> {
    const ZERO: Self = Self([0.0; N]);
    const ONE: Self = Self([1.0; N]);

    #[inline(always)]
    fn all(number: f64) -> Self {
        Self([number; N])
    }

    #[inline(always)]
    fn if_below_half(self, small: Self, mut large: Self) -> Self {
        for ((large, small), own) in large.0.iter_mut().zip(&small.0).zip(&self.0) {
            *large = own.if_below_half(*small, *large);
        }
        large
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0.iter().fold(true, |is_zero, &number| is_zero & (number == 0.0))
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

by_lane!(Add add, Sub sub, Mul mul, Div div);
