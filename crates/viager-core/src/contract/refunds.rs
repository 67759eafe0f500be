//! Refunds of the premiums paid, with or without interest.

use super::amounts::Shape;
use super::{Amounts, Contract, Each, Pattern, Payments, Per};
use crate::error::ensure;
use crate::numeric::{CLOSE, periods_begun};
use crate::{Error, Frequency, Result, Word};

impl<'a> Contract<'a> {
    pub(crate) fn has_refunds(&self) -> bool {
        self.policy.legs.iter().any(|leg| leg.per == Per::PremiumsPaid)
    }

    /// Hands over a leg on the premiums paid, whose growth is their interest. The part that refunds
    /// those paid before an alteration stays [`Per::PremiumsPaid`], for the former premium to size.
    pub(super) fn refund(&self, leg: Payments<'a>, each: Each<'_, 'a>) -> Result<()> {
        let (premiums, alteration) = (&self.policy.premiums, &self.policy.alteration);
        let is_plain = leg.origin == 0.0
            && leg.amounts.with_growth(0.0).is_plain()
            && premiums.weights.is_level();
        let rule = "a refund of the premiums paid needs level premiums, and a window from issue";
        ensure(is_plain && !self.has_premium_legs(), Error::unsupported(Word::Product, rule))?;
        let is_over = leg.end() <= self.today + CLOSE;
        let rule = "leaves the premiums paid unknown, and their refund may still fall due: say when they stopped, with altered_at";
        ensure(
            !premiums.paid_up || alteration.at.is_some() || is_over,
            Error::unsupported(Word::PaidUp, rule),
        )?;
        let rule = "leaves the premiums paid unknown, and they are refunded: give the former terms";
        ensure(
            alteration.carried_reserve.is_none(),
            Error::unsupported(Word::CarriedReserve, rule),
        )?;

        let next_date = |time: f64| {
            premiums.frequency.count().map_or(time, |count| periods_begun(time, count) / count)
        };
        let mut refund = |per, from: f64, to: f64, term: f64| {
            let (steps, from, to) = match term > 0.0 {
                true => (premiums.frequency, next_date(from), next_date(to).min(term)),
                false => (Frequency::YEARLY, from.min(CLOSE) / CLOSE, to.min(CLOSE) / CLOSE),
            };
            let amounts = match (from, leg.amounts.growth) {
                _ if from >= to => return Ok(()),
                (0.0, 0.0) if term == 0.0 => Amounts::LEVEL,
                (0.0, 0.0) => Amounts::pattern(Pattern::Increasing).with_steps(steps).with_cap(to),
                _ => Amounts { shape: Shape::Paid { from, to }, steps, ..leg.amounts },
            };
            let mut payments = Payments { amounts, per, ..leg };
            payments.check()?;
            each(&payments)
        };
        refund(Per::PremiumsPaid, 0.0, self.inception(), self.inherited.premium_term)?;
        if premiums.paid_up && alteration.at.is_some() {
            return Ok(());
        }
        let from = self.inception().max(alteration.premiums_resume);
        refund(Per::Premium, from, self.premiums_stop, self.premium_term()?)
    }
}
