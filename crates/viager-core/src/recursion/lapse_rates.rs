//! From yearly lapse rates to the share that lapses on a date.

use super::plan::Plan;
use super::scenario::Scenario;
use crate::error::ensure;
use crate::numeric::{Lanes, exp_m1, ln_1p};
use crate::{Error, Result, Word};

#[derive(Clone, Copy)]
pub(super) struct LapseRates<'a, const N: usize> {
    scenarios: &'a [Scenario<'a>; N],
    per_year: f64,
    /// The year from which on no scenario's rate changes.
    last_year: u32,
    /// The policy year that was last asked for, its rates and their shares.
    year: Option<u32>,
    rates: Lanes<N>,
    shares: Lanes<N>,
}

impl<'a, const N: usize> LapseRates<'a, N> {
    #[inline(always)]
    pub(super) fn new(plan: &Plan, scenarios: &'a [Scenario<'a>; N]) -> Self {
        let per_year = plan.lapses.as_ref().map_or(1.0, |lapses| lapses.per_year);
        let listed =
            scenarios.iter().fold(1, |most, scenario| scenario.lapse_rates.len().max(most));
        Self {
            scenarios,
            per_year,
            last_year: listed as u32 - 1,
            year: None,
            rates: Lanes::ZERO,
            shares: Lanes::ZERO,
        }
    }

    /// In a policy year, counted from 0.
    #[inline(always)]
    pub(super) fn in_year(&mut self, year: u32) -> Result<Lanes<N>> {
        let year = year.min(self.last_year);
        if self.year != Some(year) {
            self.move_to(year)?;
        }
        Ok(self.shares)
    }

    #[inline(never)]
    fn move_to(&mut self, year: u32) -> Result<()> {
        let (mut before, known) = ((0.0, 0.0), self.rates.0.iter_mut().zip(&mut self.shares.0));
        for (Scenario { lapse_rates, .. }, (known, share)) in self.scenarios.iter().zip(known) {
            let rate = lapse_rates.get(year as usize).or(lapse_rates.last()).map_or(0.0, |r| *r);
            if rate != *known {
                let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
                let refusal = Error::out_of_range(Word::Lapses, rate, rule);
                ensure((0.0..=1.0).contains(&rate), refusal.with_limit(f64::from(year) + 1.0))?;
                *known = rate;
                *share = match before {
                    _ if self.per_year == 1.0 => rate,
                    (other, share) if other == rate => share,
                    _ => -exp_m1(ln_1p(-rate) / self.per_year),
                };
            }
            before = (rate, *share);
        }
        self.year = Some(year);
        Ok(())
    }
}
