//! Reserves that allow for the cost of acquisition.

use super::Appraisal;
use super::account::Account;
use crate::PremiumKind::Net;
use crate::context::ValuationContext;
use crate::error::ensure;
use crate::numeric::rounded;
use crate::{Error, Result, Word};

impl Appraisal<'_> {
    pub(super) fn zillmer_reserve(&self) -> Result<f64> {
        let rule = "is needed: the acquisition cost, as a share of the amount";
        let cost = self.basis.conventions.zillmer.ok_or(Error::missing(Word::Zillmer, rule))?;
        let account = self.now(Net)?;
        self.booked(account.outgo(self.contract.amount), self.zillmer_income(&account, cost)?)
    }

    /// The value of the net premiums, raised so that from issue they also repay this cost.
    pub(super) fn zillmer_income(&self, account: &Account, cost: f64) -> Result<f64> {
        let rule = "must be a share of the amount from 0 to 1, not {seen}";
        ensure((0.0..=1.0).contains(&cost), Error::out_of_range(Word::Zillmer, cost, rule))?;
        let (net, to_come) =
            (self.times_premium(account.income(), Net)?, account.premiums.per_premium);
        if cost == 0.0 || to_come == 0.0 {
            return Ok(net);
        }
        Ok(net + cost * self.contract.amount * (to_come / self.at_issue(Net)?.premiums.per_premium))
    }

    /// The later premiums are those of the policy as if issued a year on, and the first year's pay
    /// for what they leave. With no later premium, it is the net reserve.
    pub(super) fn preliminary_term_reserve(&self) -> Result<f64> {
        let (amount, now) = (self.contract.amount, self.now(Net)?);
        if now.income() == 0.0 {
            return self.booked(now.outgo(amount), 0.0);
        }
        let net = || self.booked(now.outgo(amount), self.times_premium(now.income(), Net)?);
        if self.contract.end() <= 1.0 {
            return net();
        }
        let year_on = self.pricing_context(1.0)?.account(Net)?;
        if year_on.income() <= 0.0 {
            return net();
        }
        let premium = |outgo: f64, income: f64| {
            rounded(self.basis.pricing().conventions.round_premium, outgo / income)
        };
        let later = premium(year_on.outgo(amount), year_on.income())?;
        if self.contract.duration >= 1.0 {
            return self.booked(now.outgo(amount), later * now.income());
        }
        let in_first_year = |context: ValuationContext| {
            ValuationContext { until: 1.0, ..context }.account(Net).map(|account| account.income())
        };
        let (issue, at_issue) = (self.at_issue(Net)?, in_first_year(self.pricing_context(0.0)?)?);
        let first = premium(issue.outgo(amount) - later * (issue.income() - at_issue), at_issue)?;
        let left = in_first_year(self.context())?;
        self.booked(now.outgo(amount), first * left + later * (now.income() - left))
    }
}
