//! Makes dates that all but meet, meet.
//!
//! A pension from a birthday, with both typed to twelve digits, has dates a few 1e-13 from the birthdays.
//! That is about the tolerance within which two times are one, so some dates would count as one and others
//! not. Each origin is therefore moved onto any earlier one that it is so near to, once for the whole pass.

use super::timeline::STREAMS;
use crate::numeric::{NEAR, whole_near};

/// The origins of a pass's dates.
pub(super) struct Phases {
    /// How many dates a year has, on a grid that holds every frequency of the pass.
    per_year: u32,
    /// Those that are not on each other's grid, or on that of the date of issue.
    others: heapless::Vec<f64, STREAMS>,
}

impl Phases {
    pub(super) const fn new() -> Self {
        Self { per_year: 12, others: heapless::Vec::new() }
    }

    /// Makes room for dates at this frequency.
    #[inline(always)]
    pub(super) fn allow(&mut self, per_year: f64) {
        if per_year != 1.0 && per_year != 12.0 {
            let (mut divisor, mut rest) = (self.per_year, per_year as u32);
            while let Some(next) = divisor.checked_rem(rest) {
                (divisor, rest) = (rest, next);
            }
            let multiple =
                self.per_year.checked_div(divisor).and_then(|it| it.checked_mul(per_year as u32));
            self.per_year = multiple.unwrap_or(self.per_year);
        }
    }

    /// The time itself, or else the one near it that meets the dates so far.
    #[inline(always)]
    pub(super) fn align(&mut self, time: f64) -> f64 {
        if time == whole_near(time) { time } else { self.align_part(time) }
    }

    #[inline(never)]
    fn align_part(&mut self, time: f64) -> f64 {
        let per_year = f64::from(self.per_year);
        let nearest = |origin: &f64| origin + whole_near((time - origin) * per_year) / per_year;
        let near =
            [0.0].iter().chain(&self.others).map(nearest).find(|date| (date - time).abs() < NEAR);
        near.unwrap_or_else(|| {
            self.others.push(time).ok();
            time
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_moves_only_onto_dates_that_it_all_but_meets() {
        let mut phases = Phases::new();
        phases.allow(52.0);
        assert_eq!(phases.align(7.0 - 1e-12), 7.0);
        assert_eq!(phases.align(3.0 / 52.0 + 1e-12), 3.0 / 52.0);
        assert_eq!(phases.align(0.25 + 1e-10), 0.25 + 1e-10);
        assert_eq!(phases.align(0.015625), 0.015625);
        assert_eq!(phases.align(20.515625 + 2e-12), 20.515625);
    }
}
