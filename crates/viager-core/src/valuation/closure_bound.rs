//! A quick proof that closing a table cannot matter to a pension or a whole-life cover.
//!
//! Where it fails, the policy is valued both ways. So it saves time, and changes no verdict.

use crate::model::Lifetime;
use crate::mortality::last_age_if_unclosed;
use crate::numeric::{exp, ln_1p};
use crate::{Basis, Life, Pattern, Policy, Product};

/// With a last rate of at least this, and payments whose value grows by no more than the next in a
/// year, all that repeating adds is worth at most 7.5 years' payments to each life that gets there.
const LEAST_LAST_RATE: f64 = 0.2;
const MOST_GROWTH: f64 = 0.08;

/// If so few get there, that is well under 0.5% of even half a year's payments.
const MOST_REACHING: f64 = 2e-4;

/// The chance of reaching the end of the table is at most that of living its last years.
const LAST_YEARS: f64 = 25.0;

impl Basis<'_> {
    /// Whether too few reach the end of any table of this basis for its closure to matter.
    pub(super) fn is_closure_remote(&self, policy: &Policy) -> bool {
        let is_simple = matches!(policy.product, Some(Product::Annuity | Product::WholeLife))
            && policy.status.is_none_or(|status| status.is_mortal())
            && policy.amounts.has_pattern(Pattern::Level)
            && self.on_death.iter().chain(&self.in_payout).all(Option::is_none);
        let is_remote = |life, is_second| self.is_end_remote(policy, life, is_second) == Some(true);
        is_simple
            && is_remote(&policy.first, false)
            && policy.second.as_ref().is_none_or(|second| is_remote(second, true))
    }

    fn is_end_remote(&self, policy: &Policy, life: &Life, is_second: bool) -> Option<bool> {
        let mortality = self.mortality_of(is_second).ok()?;
        let Some(last_age) = last_age_if_unclosed(mortality) else { return Some(true) };
        let lifetime =
            Lifetime::new(mortality, life, self.conventions.fractional, is_second).ok()?;
        let last_year = f64::from(last_age) - lifetime.table_age(0.0);
        let start = policy.duration.max(policy.origin());
        let from = Some(start.max(last_year - LAST_YEARS)).filter(|&from| from < last_year)?;
        let last = lifetime.step(last_year, 1.0).ok()?;
        let reaching = lifetime.step(from, last_year - from).ok()?.stay * last.stay;
        // The logarithm of what a payment is worth now, by its time.
        let (discount, growth) = (self.discount?, ln_1p(policy.amounts.growth));
        let worth = |time| Some(discount.log_factor(policy.duration, time).ok()? + growth * time);
        let at_end = worth(last_year + 1.0)?;
        let (gain, last_gain) = (at_end - worth(start)?, at_end - worth(last_year)?);
        Some(
            last.leave >= LEAST_LAST_RATE
                && last_gain <= MOST_GROWTH
                && reaching * exp(gain.max(0.0)) <= MOST_REACHING,
        )
    }
}
