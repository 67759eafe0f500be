//! A change of a policy's terms during its life.

use super::{Alteration, Contract, Policy, Premiums};
use crate::error::ensure;
use crate::numeric::{CLOSE, check_years};
use crate::{AsAt, Error, Result, Word};

impl<'a> Contract<'a> {
    /// When the present terms were priced.
    #[inline]
    pub(crate) fn inception(&self) -> f64 {
        self.policy.alteration.at.map_or(0.0, |time| time.min(self.today))
    }

    pub(super) fn check_alteration(&self) -> Result<()> {
        let Alteration { at, carried_reserve, paid_in, charge, premiums_resume, .. } =
            self.policy.alteration;
        let time = at.ok_or(Error::missing(
            Word::AlteredAt,
            "is needed by the other words of an alteration",
        ))?;
        let within = |word, seen, holds, rule| ensure(holds, Error::out_of_range(word, seen, rule));
        check_years(Word::AlteredAt, time)?;
        within(
            Word::AlteredAt,
            time,
            time <= self.today + CLOSE,
            "{seen} is after the policy's duration",
        )?;
        within(
            Word::AlterationCharge,
            charge,
            charge >= 0.0 && charge.is_finite(),
            "must be 0 or more, not {seen}",
        )?;
        within(Word::PaidIn, paid_in, paid_in.is_finite(), "must be a finite number, not {seen}")?;
        let rule = "stands in place of the former terms, and cannot be given with them";
        let is_clear = carried_reserve.is_none() || !self.policy.alteration.names_former_terms();
        ensure(is_clear, Error::meaningless(Word::CarriedReserve, rule))?;
        let rule = "cannot be `valuation` for an altered policy whose cover or premium varies; give those at `issue`";
        let is_level = self.stated_per_unit == 1.0 && self.policy.premiums.weights.is_level();
        ensure(
            is_level || self.policy.amount_at != Some(AsAt::Valuation),
            Error::unsupported(Word::AmountAt, rule),
        )?;
        if premiums_resume == 0.0 {
            return Ok(());
        }
        let rule = "needs the usual premiums, and ones that go on";
        let is_usual = !self.has_premium_legs() && !self.policy.premiums.paid_up;
        ensure(is_usual, Error::meaningless(Word::PremiumsResume, rule))?;
        let is_ahead = premiums_resume >= time && premiums_resume < self.premium_term()?;
        within(
            Word::PremiumsResume,
            premiums_resume,
            is_ahead,
            "{seen} is not between the alteration and the last premium",
        )
    }

    /// The bonuses declared by the alteration. With the same term they are worth as much after it as
    /// before, so they need not be known.
    pub(crate) fn bonus_at_alteration(&self) -> Result<f64> {
        let (alteration, today) = (self.policy.alteration, self.policy.declared_bonus);
        let changes_value = alteration.carried_reserve.is_some()
            || alteration.former_term.is_some_and(|term| term != self.policy.term);
        let is_today = self.inception() + CLOSE >= self.today;
        let usual =
            if is_today { Some(today) } else { (today == 0.0 || !changes_value).then_some(0.0) };
        let rule = "is needed: the part of the declared_bonus that was there at the alteration";
        let bonus =
            alteration.former_bonus.or(usual).ok_or(Error::missing(Word::FormerBonus, rule))?;
        let rule = "must be from 0 to the declared_bonus of {limit}, not {seen}";
        let refusal = Error::out_of_range(Word::FormerBonus, bonus, rule).with_limit(today);
        ensure((0.0..=today).contains(&bonus), refusal).map(|()| bonus)
    }

    /// The policy as it was until its alteration.
    pub(crate) fn former_policy(&self) -> Result<Policy<'a>> {
        let (policy, alteration) = (self.priced, self.priced.alteration);
        let rule = "is needed, because the present amount is solved for";
        let amount = alteration.former_amount.or((!policy.solves_amount).then_some(policy.amount));
        let amount = amount.ok_or(Error::missing(Word::FormerAmount, rule))?;
        let rule = "is needed, because a premium is charged now";
        let is_charged = !policy.premiums.paid_up && policy.premiums.charged.is_some();
        ensure(
            !is_charged || alteration.former_premium.is_some(),
            Error::missing(Word::FormerPremium, rule),
        )?;
        let premiums = Premiums {
            term: alteration.former_premium_term.or(policy.premiums.term),
            charged: alteration.former_premium,
            paid_up: false,
            ..policy.premiums
        };
        Ok(Policy {
            amount,
            premiums,
            term: alteration.former_term.unwrap_or(policy.term),
            duration: self.inception(),
            alive: None,
            state: policy.state.map(|_| 0),
            alteration: Alteration::NONE,
            solves_amount: false,
            ..*policy
        })
    }
}
