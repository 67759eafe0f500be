//! A contract's premiums: their term, their streams and the premium charged.

use super::payments::in_periods;
use super::{
    Amounts, AsAt, Contract, Each, Leg, Payments, Per, PremiumKind, PremiumPer, Premiums, Product,
    Role, StateRule, Trigger,
};
use crate::error::ensure;
use crate::numeric::{CLOSE, check_years, on_period, periods_begun};
use crate::{Alive, Error, Frequency, Result, Status, Timing, Word};

impl<'a> Contract<'a> {
    /// The years of premiums; 0 for a single premium.
    #[inline]
    pub(crate) fn premium_term(&self) -> Result<f64> {
        if self.premium_years.is_nan() {
            self.checked_premium_term()
        } else {
            Ok(self.premium_years)
        }
    }

    #[inline(never)]
    fn checked_premium_term(&self) -> Result<f64> {
        let Premiums { term, frequency, weights, .. } = self.policy.premiums;
        let Some(term) = term.or(weights.listed_years()) else {
            return self.default_premium_term();
        };
        if term != f64::INFINITY {
            check_years(Word::PremiumTerm, term)?;
        }
        let rule = "{seen} years go past the end of cover, at {limit}";
        let too_long = Error::out_of_range(Word::PremiumTerm, term, rule).with_limit(self.end());
        ensure(term <= self.end() + CLOSE, too_long)?;
        in_periods(Word::PremiumTerm, self.policy.in_whole_periods(term), frequency)
    }

    fn default_premium_term(&self) -> Result<f64> {
        let years = self.accumulation_ends();
        let Premiums { charged, paid_up, .. } = self.policy.premiums;
        let is_usually_regular =
            self.policy.product.is_none() || !self.status.holds(self.policy.everybody());
        let is_charged = !paid_up && charged.is_some_and(|premium| premium > 0.0);
        let rule =
            "must say for how many years the charged premium is paid: a number, `life` or `single`";
        ensure(
            !(is_usually_regular && is_charged && self.is_immediate(years)),
            Error::missing(Word::PremiumTerm, rule),
        )?;
        let Some(per_year) = self.policy.premiums.frequency.count().filter(|_| years.is_finite())
        else {
            return Ok(years);
        };
        if self.policy.first_payment.is_some() {
            let is_single = self.is_immediate(years);
            return Ok(if is_single { 0.0 } else { periods_begun(years, per_year) / per_year });
        }
        let rule = "is needed, because {seen} years are not a whole number of premium periods";
        on_period(years, per_year).ok_or(Error::missing(Word::PremiumTerm, rule).having_seen(years))
    }

    /// Whether an annuity that starts after these years leaves no time for regular premiums.
    fn is_immediate(&self, years: f64) -> bool {
        years == 0.0
            || (self.policy.first_payment.is_some() && years <= self.policy.frequency.period())
    }

    /// When premiums stop by default: where an annuity starts, or else where cover ends.
    pub(crate) fn accumulation_ends(&self) -> f64 {
        match self.policy.product {
            Some(Product::Annuity) => self.origin.max(0.0),
            Some(_) => self.end(),
            None => {
                let alive = self.policy.everybody();
                let borders = self.annuity_legs().flat_map(|leg| [leg.origin, leg.end()]);
                borders
                    .filter(|&time| self.legs_pay_annuity(alive, time))
                    .fold(self.end(), f64::min)
            }
        }
    }

    /// Whether the legs, netted, pay an annuity just after a time, if these lives are then alive.
    /// A family income, which is an annuity-certain less a life annuity, pays none to the living.
    pub(crate) fn legs_pay_annuity(&self, alive: Alive, time: f64) -> bool {
        let pays = |leg: &Payments| {
            (leg.origin..leg.end()).contains(&(time + CLOSE))
                && leg.status.holds(alive)
                && leg.gate.is_none_or(|gate| gate.holds(alive))
        };
        [Per::Amount, Per::Policy, Per::Premium, Per::PremiumsPaid].into_iter().any(|per| {
            let sizes = self.annuity_legs().filter(|leg| leg.per == per && pays(leg));
            let (net, gross) = sizes
                .fold((0.0, 0.0), |(net, gross), leg| (net + leg.size, gross + leg.size.abs()));
            // Sizes such as 0.1, 0.2 and −0.3 cancel, but for their rounding.
            net > 1e-12 * gross
        })
    }

    /// On a model, only those that pay in the first state count.
    pub(super) fn annuity_legs(&self) -> impl Iterator<Item = Payments<'a>> {
        let is_annuity = |leg: &&Leg| leg.role == Role::Benefit && leg.trigger == Trigger::While;
        let legs = self.policy.legs.iter().filter(is_annuity);
        legs.filter(|leg| leg.states.is_none_or(StateRule::holds_at_issue))
            .map(|leg| self.payments_of(leg))
    }

    pub(crate) fn has_premium_legs(&self) -> bool {
        self.policy.legs.iter().any(|leg| leg.role == Role::Premium)
    }

    /// The premiums that are legs. They stop at the policy's premium term, if it has one.
    pub(super) fn premium_legs(&self, each: Each<'_, 'a>) -> Result<()> {
        let Premiums { term, weights, .. } = self.policy.premiums;
        let rule = "belongs to each leg, where the premiums are legs";
        ensure(weights.is_level(), Error::meaningless(word_of(&weights), rule))?;
        let Some(term) = term else { return self.legs(Role::Premium, each) };
        let rule = "must be 0 or more, not {seen}";
        ensure(term >= 0.0, Error::out_of_range(Word::PremiumTerm, term, rule))?;
        self.legs(Role::Premium, &mut |&leg| match leg.trigger {
            Trigger::At if leg.end() > 0.0 && leg.end() >= term - CLOSE => Ok(()),
            Trigger::At => each(&leg),
            _ => {
                let rule = "cannot be single where the premiums are legs in instalments";
                ensure(term > 0.0, Error::meaningless(Word::PremiumTerm, rule))?;
                let years = (term - leg.origin).max(0.0);
                each(&leg.cut_at(in_periods(Word::PremiumTerm, years, leg.frequency)?))
            }
        })
    }

    pub(crate) fn premium_status(&self) -> Status {
        match self.status {
            Status::Reversionary | Status::ExactlyOne => Status::Joint,
            other => other,
        }
    }

    /// The premiums of 1 a year, or the single premium of 1, paid at this frequency.
    pub(super) fn premium_payments(&self, frequency: Frequency) -> Result<Payments<'a>> {
        let (term, weights) = (self.premium_term()?, self.policy.premiums.weights);
        let word = word_of(&weights);
        let rule = "has no meaning for a single premium";
        ensure(term > 0.0 || weights.is_level(), Error::meaningless(word, rule))?;
        weights.check(term).map_err(|error| error.about(word))?;
        let trigger = if term > 0.0 { Trigger::While } else { Trigger::At };
        let term = in_periods(Word::PremiumTerm, term, frequency)?;
        let premiums = Payments::new(trigger, self.premium_status(), 0.0, term);
        let skip = match (self.policy.alteration.premiums_resume, frequency.count()) {
            (time, Some(per_year)) if time > 0.0 => periods_begun(time, per_year) / per_year,
            (time, _) => time,
        };
        Ok(Payments {
            role: Role::Premium,
            per: Per::Premium,
            skip,
            frequency,
            amounts: weights,
            states: Some(&StateRule::PREMIUMS),
            ..premiums
        })
    }

    /// The sum of all the premiums of 1. `word` is what asks for it.
    pub(crate) fn premium_sum(&self, word: Word) -> Result<f64> {
        let mut sum = 0.0;
        self.premiums(false, &mut |premiums| {
            ensure(
                premiums.end().is_finite(),
                Error::meaningless(word, "needs premiums that end; give a premium_term"),
            )?;
            premiums.sum_before(premiums.end() + 1.0).map(|paid| sum += premiums.size * paid)
        })?;
        Ok(sum)
    }

    /// How many instalments make the year's premium, if it has any that can be counted.
    fn instalments_a_year(&self) -> Result<Option<f64>> {
        if !self.has_premium_legs() {
            let is_single = self.premium_term()? == 0.0;
            return Ok(if is_single { Some(1.0) } else { self.policy.premiums.frequency.count() });
        }
        let legs = self.policy.legs.iter().filter(|leg| leg.role == Role::Premium);
        let mut counts = legs.map(|leg| match leg.trigger {
            Trigger::While => self.payments_of(leg).frequency.count(),
            _ => Some(1.0),
        });
        let first = counts.next().flatten();
        Ok(first.filter(|_| counts.all(|count| count == first)))
    }

    /// How many instalments make the year's premium. `word` is what asks for them.
    pub(crate) fn instalments(&self, word: Word) -> Result<f64> {
        let rule =
            "premiums that are continuous, or of several frequencies, have no one instalment";
        self.instalments_a_year()?.ok_or(Error::meaningless(word, rule))
    }

    /// The charged premium as a yearly total at issue, and what it covers.
    pub(crate) fn charged(&self) -> Result<Option<(f64, PremiumKind)>> {
        let Premiums { charged, charged_as, charged_per, .. } = self.policy.premiums;
        let Some(premium) = charged else {
            return Ok(None);
        };
        let rule = "must be 0 or more, not {seen}";
        ensure(
            premium >= 0.0 && premium.is_finite(),
            Error::out_of_range(Word::ChargedPremium, premium, rule),
        )?;
        let rule = "must say whether the charged premium is `net` or `gross`";
        let kind = charged_as.ok_or(Error::missing(Word::ChargedAs, rule))?;
        let rule = "must say whether the charged premium is for a `year` or an `instalment`";
        let has_instalments = self.instalments_a_year()?.is_some_and(|count| count != 1.0);
        let times = match charged_per {
            Some(PremiumPer::Instalment) => self.instalments(Word::ChargedPer)?,
            None if has_instalments => return Err(Error::missing(Word::ChargedPer, rule)),
            _ => 1.0,
        };
        Ok(Some((premium * times / self.weight_of_charged()?, kind)))
    }

    /// The multiple of the premium that a charged one is: that of today, if `amount_at` says so.
    fn weight_of_charged(&self) -> Result<f64> {
        let Premiums { weights, paid_up, .. } = self.policy.premiums;
        if weights.is_level() || paid_up {
            return Ok(1.0);
        }
        let rule = "must say whether the charged premium is that at `issue` or at `valuation`, as it varies";
        let as_at =
            self.policy.date_of_sum(&weights).or((self.duration == 0.0).then_some(AsAt::Issue));
        let as_at = as_at.ok_or(Error::missing(Word::AmountAt, rule))?;
        let term = self.premium_term()?;
        if as_at == AsAt::Issue || term == 0.0 {
            return Ok(1.0);
        }
        weights.check(term).map_err(|error| error.about(word_of(&weights)))?;
        weights.at_valuation(self.duration, term, Timing::Advance)
    }
}

/// The word that makes a premium vary.
fn word_of(weights: &Amounts) -> Word {
    if weights.listed_years().is_some() { Word::PremiumWeights } else { Word::PremiumGrowth }
}
