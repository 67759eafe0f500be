//! The core's own view of a discount. Nothing outside the crate can name it.

use core::ops::Deref;

use crate::{Rate, Result};

/// Regular dates, of which the first is the next one from `now` on. Times count from issue.
#[derive(Clone, Copy)]
pub struct DatesAhead {
    pub(crate) now: f64,
    pub(crate) first: f64,
    pub(crate) per_year: f64,
}

/// Times count from issue.
pub trait Factors {
    /// ln v(now, time).
    fn log_factor(&self, now: f64, time: f64) -> Result<f64>;

    /// v(now, time).
    fn factor(&self, now: f64, time: f64) -> Result<f64> {
        self.log_factor(now, time).map(crate::numeric::exp)
    }

    /// The factors of dates, from the one numbered `from` on. Each has the same bits whatever
    /// others are asked for with it.
    fn fill(&self, dates: DatesAhead, from: u32, factors: &mut [f64]) -> Result<()> {
        factors.iter_mut().zip(from..u32::MAX).try_for_each(|(factor, number)| {
            let time = dates.first + f64::from(number) / dates.per_year;
            self.factor(dates.now, time).map(|found| *factor = found)
        })
    }

    /// As many of those factors, from the first on, as are at hand.
    fn listed(&self, _dates: DatesAhead) -> &[f64] {
        &[]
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

impl Factors for Rate {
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

impl<P: Deref<Target: Factors>> Factors for P {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        (**self).log_factor(now, time)
    }

    fn factor(&self, now: f64, time: f64) -> Result<f64> {
        (**self).factor(now, time)
    }

    fn fill(&self, dates: DatesAhead, from: u32, factors: &mut [f64]) -> Result<()> {
        (**self).fill(dates, from, factors)
    }

    fn listed(&self, dates: DatesAhead) -> &[f64] {
        (**self).listed(dates)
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
