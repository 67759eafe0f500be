//! A curve that keeps the factors of the dates that it is asked for.

use super::Curve;
use super::curve::phase_of;
use super::sealed::{DatesAhead, Factors};
use crate::{ListCache, Result};

/// The years that a list of factors covers.
const YEARS: usize = 120;

/// Finer dates are rare, and their lists long.
const FINEST: f64 = 12.0;

/// A curve with a cache. A book with dates has only a few hundred lists of dates.
pub struct CachedCurve<S, C> {
    /// The curve.
    pub curve: Curve<S>,
    cache: C,
}

impl<S, C> CachedCurve<S, C> {
    /// The curve with a cache that is empty.
    pub const fn new(curve: Curve<S>, cache: C) -> Self {
        Self { curve, cache }
    }
}

impl<S: AsRef<[f64]>, C: ListCache> Factors for CachedCurve<S, C> {
    fn log_factor(&self, now: f64, time: f64) -> Result<f64> {
        self.curve.log_factor(now, time)
    }

    fn fill(&self, dates: DatesAhead, from: u32, factors: &mut [f64]) -> Result<()> {
        self.curve.fill(dates, from, factors)
    }

    fn listed(&self, dates: DatesAhead) -> &[f64] {
        if dates.per_year > FINEST {
            return &[];
        }
        let per_year = (dates.per_year as usize).max(1);
        let key = [phase_of(dates).to_bits(), per_year as u64];
        self.cache.list(key, YEARS * per_year, &|factors| {
            let mut years = factors.chunks_mut(per_year).zip((0..u32::MAX).step_by(per_year));
            let short = years.position(|(year, from)| self.fill(dates, from, year).is_err());
            per_year * short.unwrap_or(YEARS)
        })
    }

    fn next_break(&self, now: f64, after: f64) -> f64 {
        self.curve.next_break(now, after)
    }

    fn is_dated(&self) -> bool {
        true
    }
}
