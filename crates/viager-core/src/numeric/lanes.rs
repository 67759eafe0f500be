//! Several sums side by side, which the compiler turns into vector instructions.

use core::ops::{Add, Mul, Sub};

/// The numbers from 0 on. A loop that reads them, in place of counting, can take several at once.
pub(crate) const fn counting<const COUNT: usize>() -> [f64; COUNT] {
    let (mut numbers, mut number) = ([0.0; COUNT], 0);
    while let Some((_, [slot, ..])) = numbers.split_at_mut_checked(number) {
        (*slot, number) = (number as f64, number + 1);
    }
    numbers
}

#[derive(Clone, Copy)]
pub(crate) struct Lanes<const N: usize>(pub(crate) [f64; N]);

impl<const N: usize> Lanes<N> {
    pub(crate) const ZERO: Self = Self([0.0; N]);
    pub(crate) const ONE: Self = Self([1.0; N]);

    /// This number in every place.
    #[inline(always)]
    pub(crate) const fn all(number: f64) -> Self {
        Self([number; N])
    }

    #[inline(always)]
    pub(crate) fn is_finite(self) -> bool {
        self.0.iter().fold(true, |all, number| all & number.is_finite())
    }

    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        self.0.iter().fold(true, |all, &number| all & (number == 0.0))
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> f64 {
        self.0.get(lane).copied().unwrap_or(f64::NAN)
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, number: f64) {
        self.0.get_mut(lane).into_iter().for_each(|own| *own = number);
    }

    /// The number at one place of each of some lists.
    #[inline(always)]
    pub(crate) fn picked(lists: &[&[f64]; N], place: usize) -> Self {
        let mut all = Self::ZERO;
        for (own, list) in all.0.iter_mut().zip(lists) {
            *own = list.get(place).copied().unwrap_or(f64::NAN);
        }
        all
    }

    /// The sum of some terms, each times any weight.
    #[inline(always)]
    pub(crate) fn weighted_sum(terms: &[Self], weights: Option<&[f64]>) -> Self {
        match weights {
            None => terms.iter().fold(Self::ZERO, |sum, &term| sum + term),
            Some(all) => terms.iter().zip(all).fold(Self::ZERO, |sum, (&a, &b)| sum + a * b),
        }
    }

    /// A function of its number and another's, in each place.
    #[inline(always)]
    pub(crate) fn zip_with(mut self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own = function(*own, other));
        self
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
