//! Which cover a policy's `amount` stands for, where the cover varies.

use super::{Amounts, AsAt, Contract, Leg, Pattern, Payments, Per, Policy, Role, Trigger};
use crate::error::ensure;
use crate::{Error, Frequency, Result, Timing, Word};

const UNSAID: Error = Error::missing(
    Word::AmountAt,
    "must say whether the amount is the cover at `issue` or at `valuation`, as it varies",
);

impl Policy<'_> {
    /// The date of a sum that runs like `amounts`. A list, or a unit, is taken to be at issue.
    pub(super) fn date_of_sum(&self, amounts: &Amounts) -> Option<AsAt> {
        let is_implied = self.amount_is_unit || amounts.listed_years().is_some();
        self.amount_at.or(is_implied.then_some(AsAt::Issue))
    }
}

impl Contract<'_> {
    /// What a pattern's multiples are scaled by. With `amount_at` the amount is a cover, so they
    /// start at 1. Without it they are the textbook's: 1/k, 2/k, … or n, n − 1, ….
    #[inline]
    pub(super) fn scale_of(&self, amounts: &Amounts, term: f64) -> f64 {
        match self.policy.amount_at.map(|_| amounts.start_of_pattern(term)) {
            Some(start) if start > 0.0 && start.is_finite() => 1.0 / start,
            _ => 1.0,
        }
    }

    /// The policy's `amount` for each 1 of the amount at issue. In a product of legs, the first benefit
    /// that is a multiple of the amount decides.
    pub(super) fn stated_per_unit(&self) -> Result<f64> {
        let leg = self.policy.legs.iter().find(|leg| pays_the_amount(leg));
        let amounts = leg.map_or(&self.policy.amounts, |leg| &leg.amounts);
        if amounts.is_level() {
            return Ok(1.0);
        }
        let Payments { trigger, frequency, timing, origin, term, .. } =
            leg.map_or_else(|| self.main_benefit(), |leg| self.payments_of(leg));
        match self.policy.amount_at {
            None => {
                let is_clear = self.duration == 0.0 || self.policy.date_of_sum(amounts).is_some();
                ensure(is_clear, UNSAID).map(|()| 1.0)
            }
            Some(AsAt::Issue) => {
                let rule = "cannot be `issue`, because a continuous increase starts from nothing";
                let has_cover = amounts.start_of_pattern(term) > 0.0 || term == 0.0;
                ensure(has_cover, Error::meaningless(Word::AmountAt, rule)).map(|()| 1.0)
            }
            Some(AsAt::Valuation) => {
                let has_instalments =
                    trigger == Trigger::While && frequency != Frequency::Continuous;
                let timing = if has_instalments { timing } else { Timing::Advance };
                let today = amounts.at_valuation(self.duration - origin, term, timing)?;
                Ok(today * self.scale_of(amounts, term))
            }
        }
    }

    /// Refuses to value a decreasing cover whose amount could be taken for the textbook's unit,
    /// which is the last year's cover and not the first.
    #[inline]
    pub(crate) fn check_cover_is_said(&self) -> Result<()> {
        let Policy { amount_at, amount_is_unit, amount, amounts, legs, .. } = self.policy;
        let decreases = |amounts: &Amounts| amounts.has_pattern(Pattern::Decreasing);
        let is_clear = amount_at.is_some()
            || (*amount_is_unit && *amount == 1.0)
            || !(decreases(amounts)
                || legs.iter().any(|leg| pays_the_amount(leg) && decreases(&leg.amounts)));
        ensure(is_clear, UNSAID)
    }
}

fn pays_the_amount(leg: &Leg) -> bool {
    leg.per == Per::Amount && leg.role == Role::Benefit
}
