//! The discount factors of a stream's dates.

use super::schedule::Schedule;
use crate::Result;
use crate::discount::Discount;
use crate::discount::sealed::DatesAhead;
use crate::numeric::{exp, periods_begun};

/// Gives the factors of one schedule's dates, which are asked for in rising order.
pub(super) enum Discounts<'a> {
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
pub(super) struct Flat {
    /// ln v at date 0, and for one period.
    log_start: f64,
    log_step: f64,
    /// The date that was asked for last, and its factor.
    latest: Option<(f64, f64)>,
    /// The periods that were last stepped over, and their factor.
    jump: (f64, f64),
    /// The factor for one period, once it is needed.
    step: Option<f64>,
}

impl Flat {
    #[inline(always)]
    pub(super) fn factor(&mut self, date: f64) -> f64 {
        let factor = match self.latest {
            None => exp(self.log_start + self.log_step * date),
            Some((latest, factor)) if date == latest => factor,
            Some((latest, factor)) => {
                if date - latest != self.jump.0 {
                    self.jump = (date - latest, exp(self.log_step * (date - latest)));
                }
                factor * self.jump.1
            }
        };
        self.latest = Some((date, factor));
        factor
    }

    /// Writes the factors of dates that follow each other, given that of the first.
    #[inline]
    pub(super) fn fill(&mut self, mut factor: f64, factors: &mut [f64]) {
        let step = match factors.len() > 1 {
            true => *self.step.get_or_insert_with(|| exp(self.log_step)),
            false => 1.0,
        };
        for slot in factors {
            (*slot, factor) = (factor, factor * step);
        }
    }
}

impl<'a> Discounts<'a> {
    #[inline]
    pub(super) fn new(discount: &'a dyn Discount, now: f64, schedule: &Schedule) -> Self {
        let Schedule { origin, per_year, .. } = *schedule;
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
                let dates = DatesAhead { now, first: schedule.time_of(first).max(now), per_year };
                Self::Varying { discount, dates, first, listed: discount.listed(dates) }
            }
        }
    }

    /// The factors of so many dates from one on, if they are at hand.
    #[inline(always)]
    pub(super) fn listed(&self, date: f64, count: usize) -> Option<&'a [f64]> {
        let Self::Varying { first, listed, .. } = *self else { return None };
        listed.get((date - first) as u32 as usize..)?.get(..count)
    }

    /// Writes the factors of dates from one on.
    #[inline]
    pub(super) fn write(&mut self, date: f64, factors: &mut [f64]) -> Result<()> {
        match (self.listed(date, factors.len()), self) {
            (Some(listed), _) => {
                factors.iter_mut().zip(listed).for_each(|(own, listed)| *own = *listed)
            }
            (None, Self::Flat(flat)) => {
                let first = flat.factor(date);
                flat.fill(first, factors);
            }
            (None, Self::Varying { discount, dates, first, .. }) => {
                discount.fill(*dates, (date - *first) as u32, factors)?
            }
        }
        Ok(())
    }
}
