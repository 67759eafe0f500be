//! Discount: what 1 at a later time is worth.

mod curve;
mod function;

use core::ops::Deref;

pub use curve::{Curve, CurveInterpolation, Extrapolation, Quotes};
pub use function::DiscountFunction;

use crate::{Rate, Result};

/// A flat [`Rate`], a [`Curve`] or a [`DiscountFunction`], or a pointer to one.
pub trait Discount: sealed::Factors + Send + Sync {}

impl<D: sealed::Factors + Send + Sync + ?Sized> Discount for D {}

pub(crate) mod sealed {
    use crate::{Rate, Result};

    /// The engines' view of a discount. Times count from issue.
    pub trait Factors {
        /// ln v(now, time).
        fn log_factor(&self, now: f64, time: f64) -> Result<f64>;

        /// v(now, time).
        fn factor(&self, now: f64, time: f64) -> Result<f64> {
            self.log_factor(now, time).map(crate::numeric::exp)
        }

        /// The end of a stretch from `after` over which the factor is smooth and moves little.
        fn next_break(&self, now: f64, after: f64) -> f64;

        fn flat(&self) -> Option<Rate> {
            None
        }

        /// Whether it starts at the valuation date, and so says nothing of the time before.
        fn is_dated(&self) -> bool {
            false
        }
    }
}

impl sealed::Factors for Rate {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        Ok(-self.force() * (time - now))
    }

    fn next_break(&self, _: f64, after: f64) -> f64 {
        after + 1.0 / self.force().abs()
    }

    fn flat(&self) -> Option<Rate> {
        Some(*self)
    }
}

impl<P: Deref<Target: sealed::Factors>> sealed::Factors for P {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        (**self).log_factor(now, time)
    }

    fn factor(&self, now: f64, time: f64) -> Result<f64> {
        (**self).factor(now, time)
    }

    fn next_break(&self, now: f64, after: f64) -> f64 {
        (**self).next_break(now, after)
    }

    fn flat(&self) -> Option<Rate> {
        (**self).flat()
    }

    fn is_dated(&self) -> bool {
        (**self).is_dated()
    }
}
