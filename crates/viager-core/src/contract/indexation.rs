//! Rises of today's amount on a day of the year.

use super::amounts::Shape;
use super::{Amounts, AsAt, Contract, Indexation, Leg, Payments, Per, Role, Timing, Trigger};
use crate::error::ensure;
use crate::numeric::{CLOSE, periods_begun, periods_passed};
use crate::{Error, Result, Word};

impl<'a> Contract<'a> {
    /// Gives a benefit the policy's indexation.
    #[inline]
    pub(super) fn add_indexation(&self, paid: &mut Payments<'a>) {
        let is_indexed = !self.policy.indexation.rates.is_empty()
            && paid.role == Role::Benefit
            && paid.per == Per::Amount;
        if is_indexed {
            paid.amounts = self.rises_of(paid);
        }
    }

    fn rises_of(&self, paid: &Payments) -> Amounts<'a> {
        let Indexation { rates, phase, in_deferral } = self.policy.indexation;
        let is_late =
            paid.trigger == Trigger::While && paid.timing == Timing::Arrears && self.today > 0.0;
        // A rise on the valuation date is told by the calendar, and not by the day count.
        let today =
            if self.today > 0.0 { self.policy.calendar_duration_of_instalments() } else { 0.0 };
        let next = match is_late {
            true => periods_begun(today - phase, 1.0),
            false => periods_passed(today - phase, 1.0) + 1.0,
        };
        let first = match in_deferral {
            Some(false) => next.max(periods_passed(self.origin - phase, 1.0) + 1.0),
            _ => next,
        };
        let missed = ((first - next) as usize).min(rates.len().saturating_sub(1));
        let rates = rates.get(missed..).unwrap_or(rates);
        Amounts {
            shape: Shape::Indexed { rates, first: phase + first - paid.origin },
            ..Amounts::LEVEL
        }
    }

    pub(super) fn check_indexation(&self) -> Result<()> {
        let Indexation { rates, phase, in_deferral } = self.policy.indexation;
        for &rate in rates {
            let refusal =
                Error::out_of_range(Word::Indexation, rate, "must be above -100%, not {seen}");
            ensure(rate > -1.0 && rate.is_finite() && phase.is_finite(), refusal)?;
        }
        let is_level = |leg: &Leg| {
            leg.per != Per::Amount || leg.role != Role::Benefit || leg.amounts.is_level()
        };
        let rule = "needs benefits that are otherwise level";
        let are_level = self.policy.amounts.is_level() && self.policy.legs.iter().all(is_level);
        ensure(are_level, Error::meaningless(Word::Indexation, rule))?;
        let rule = "cannot be `issue` with an indexation, which starts from today's amount";
        let is_todays = self.today == 0.0 || self.policy.amount_at != Some(AsAt::Issue);
        ensure(is_todays, Error::meaningless(Word::AmountAt, rule))?;
        let rule = "must say whether the amount rises during the deferral";
        ensure(
            in_deferral.is_some() || self.origin <= self.today + CLOSE,
            Error::missing(Word::IndexInDeferral, rule),
        )
    }
}
