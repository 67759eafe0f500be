//! When a contract and its legs begin and end.
//!
//! Eight months may be typed as 0.6666666667 years. Taken as it stands, that would put a date of expenses
//! inside the cover, or a last instalment outside it. So each time is moved onto the date that it stands for.

use super::{Contract, Leg, Policy, Trigger, Window};
use crate::Frequency;
use crate::numeric::{CLOSE, on_period, time_tolerance, whole_near};

impl Policy<'_> {
    /// So many years, or the whole months or periods that they are close to.
    #[inline]
    pub(super) fn in_whole_periods(&self, years: f64) -> f64 {
        if years == whole_near(years) { years } else { self.in_parts_of_a_year(years) }
    }

    #[inline(never)]
    fn in_parts_of_a_year(&self, years: f64) -> f64 {
        let of_legs = self.legs.iter().filter_map(|leg| leg.frequency);
        let own = [self.frequency, self.premiums.frequency].into_iter().chain(of_legs);
        let mut per_year = [12.0].into_iter().chain(own.filter_map(Frequency::count));
        per_year.find_map(|it| on_period(years, it)).filter(|&it| it != 0.0).unwrap_or(years)
    }
}

impl Contract<'_> {
    /// Moves the start and the end of cover onto their dates.
    #[inline]
    pub(super) fn settle_cover(&mut self) {
        self.origin = self.policy.in_whole_periods(self.origin);
        self.term = self.policy.in_whole_periods(self.term);
        let date = self.policy.in_whole_periods(self.end());
        if (date - self.end()).abs() > time_tolerance(date) && self.term > CLOSE {
            self.term = date - self.origin;
        }
        let end = self.end();
        let ends = self.policy.legs.iter().filter_map(|leg| self.last_date_of(leg));
        let last = ends.filter(|last| (last - end).abs() <= CLOSE).reduce(f64::max);
        if let Some(last) = last.filter(|&last| last != end) {
            self.term = last - self.origin;
        }
    }

    /// The end of a leg that runs for whole periods.
    fn last_date_of(&self, leg: &Leg) -> Option<f64> {
        let (origin, term, frequency) = self.dates_of(leg);
        let per_year = frequency.count().filter(|_| leg.trigger != Trigger::At)?;
        Some(origin + on_period(term, per_year)?)
    }

    /// A leg's origin, term and frequency.
    #[inline]
    pub(super) fn dates_of(&self, leg: &Leg) -> (f64, f64, Frequency) {
        let (origin, term) = match leg.window {
            Window::Cover => (self.origin, self.term),
            Window::Deferral => (0.0, self.origin),
            Window::Years { from, term } => self.window(from, term),
        };
        let term = leg.amounts.listed_years().filter(|_| term == f64::INFINITY).unwrap_or(term);
        (origin, term, self.policy.frequency_of(leg))
    }

    /// A leg's own origin and term. One that ends close to the end of cover ends with it.
    fn window(&self, from: f64, term: f64) -> (f64, f64) {
        let (end, [from, term]) =
            (self.end(), [from, term].map(|years| self.policy.in_whole_periods(years)));
        let from = if from <= end + CLOSE { from.min(end) } else { from };
        let gap = (from + term - end).abs();
        let ends_with_cover = term == f64::INFINITY || (gap > 0.0 && gap <= CLOSE);
        (from, if ends_with_cover { end - from } else { term })
    }
}
