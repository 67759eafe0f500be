//! The discount factors of a stream's dates.

use crate::Result;
use crate::discount::Discount;
use crate::discount::sealed::DatesAhead;
use crate::numeric::{Lanes, exp, periods_begun};

/// Gives the factors of one schedule's dates, which are asked for in rising order.
pub(crate) enum Discounts<'a> {
    Flat(Flat),
    /// `listed` holds the factors of `dates` that the discount has at hand, from date `first` on.
    Varying {
        discount: &'a dyn Discount,
        dates: DatesAhead,
        first: f64,
        listed: &'a [f64],
    },
}

/// At a flat rate the factors of like spans are multiples of each other.
pub(crate) struct Flat {
    /// ln v at date 0, and for one period.
    log_start: f64,
    log_step: f64,
    /// The date that was asked for last, and its factor.
    latest: Option<(f64, f64)>,
    /// The factor for one period, once it is needed; and some other number of periods with its factor.
    step: Option<f64>,
    jump: (f64, f64),
}

impl Flat {
    #[inline(always)]
    pub(super) fn factor(&mut self, date: f64) -> f64 {
        let factor = match self.latest {
            Some((latest, factor)) if date == latest => factor,
            Some((latest, factor)) if date == latest + 1.0 => factor * self.over(1.0),
            _ => exp(self.log_start + self.log_step * date),
        };
        self.latest = Some((date, factor));
        factor
    }

    /// The factor for so many periods.
    #[inline(always)]
    pub(super) fn over(&mut self, periods: f64) -> f64 {
        if periods == 1.0 {
            return *self.step.get_or_insert_with(|| exp(self.log_step));
        }
        if periods != self.jump.0 {
            self.jump = (periods, exp(self.log_step * periods));
        }
        self.jump.1
    }

    /// Writes the factors of dates that follow each other, given that of the first.
    #[inline(always)]
    pub(super) fn fill(&mut self, factor: f64, factors: &mut [f64]) {
        let step = if factors.len() > 1 { self.over(1.0) } else { 1.0 };
        // Four dates are found side by side.
        let (square, (fours, rest)) = (step * step, factors.as_chunks_mut());
        let mut four = Lanes([1.0, step, square, square * step]) * factor;
        for slots in fours {
            (*slots, four) = (four.0, four * (square * square));
        }
        let mut factor = four.0[0];
        for slot in rest {
            (*slot, factor) = (factor, factor * step);
        }
    }
}

impl<'a> Discounts<'a> {
    /// Date n is at the time origin + n/per_year.
    #[inline]
    pub(crate) fn new(
        discount: &'a dyn Discount,
        now: f64,
        (origin, per_year): (f64, f64),
    ) -> Self {
        match discount.flat() {
            Some(rate) => Self::Flat(Flat {
                log_start: -rate.force() * (origin - now),
                log_step: -rate.force() / per_year,
                latest: None,
                jump: (0.0, 1.0),
                step: None,
            }),
            None => {
                let first = periods_begun(now - origin, per_year);
                let dates =
                    DatesAhead { now, first: (origin + first / per_year).max(now), per_year };
                Self::Varying { discount, dates, first, listed: discount.listed(dates) }
            }
        }
    }

    /// Adds one for each of some discounts.
    #[inline(never)]
    pub(super) fn of_each<const N: usize>(
        discounts: &[&'a dyn Discount],
        now: f64,
        dates: (f64, f64),
        all: &mut heapless::Vec<Self, N>,
    ) {
        discounts.iter().for_each(|discount| drop(all.push(Self::new(*discount, now, dates))));
    }

    /// The factors of so many dates from one on, if they are at hand.
    #[inline(always)]
    pub(super) fn listed(&self, date: f64, count: usize) -> Option<&'a [f64]> {
        let Self::Varying { first, listed, .. } = *self else { return None };
        listed.get((date - first) as u32 as usize..)?.get(..count)
    }

    /// Writes the factors of dates from one on.
    #[inline]
    pub(crate) fn write(&mut self, date: f64, factors: &mut [f64]) -> Result<()> {
        match self.listed(date, factors.len()) {
            Some(listed) => factors.iter_mut().zip(listed).for_each(|(own, factor)| *own = *factor),
            None => self.find(date, factors).map(drop)?,
        }
        Ok(())
    }

    /// The factors of dates from one on, as many as `factors` has room for. That is written to unless
    /// they are at hand.
    #[inline]
    pub(super) fn find<'f>(&mut self, date: f64, factors: &'f mut [f64]) -> Result<&'f [f64]>
    where
        'a: 'f,
    {
        match (self.listed(date, factors.len()), self) {
            (Some(listed), _) => return Ok(listed),
            (None, Self::Flat(flat)) => {
                let first = flat.factor(date);
                flat.fill(first, factors);
            }
            (None, Self::Varying { discount, dates, first, .. }) => {
                discount.fill(*dates, (date - *first) as u32, factors)?
            }
        }
        Ok(factors)
    }
}
