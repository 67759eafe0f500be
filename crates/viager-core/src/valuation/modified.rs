//! Reserves that allow for the cost of acquisition.

use super::Appraisal;
use super::account::Account;
use crate::PremiumKind::{Gross, Net};
use crate::context::ValuationContext;
use crate::error::ensure;
use crate::numeric::rounded;
use crate::{Error, Result, Word};

impl Appraisal<'_> {
    pub(super) fn zillmer_reserve(&self) -> Result<f64> {
        let (conventions, rule) =
            (self.basis.conventions, "is needed: the acquisition cost, as a share of the amount");
        ensure(
            conventions.zillmer.or(conventions.zillmer_per_premium_sum).is_some(),
            Error::missing(Word::Zillmer, rule),
        )?;
        let account = self.now(Net)?;
        self.booked(account.outgo(self.contract.amount), self.zillmer_income(&account)?)
    }

    /// The cost that the Zillmer reserve spreads from issue.
    pub(super) fn acquisition_cost(&self) -> Result<f64> {
        let share = |word, share: Option<f64>| {
            let share = share.unwrap_or(0.0);
            let refusal =
                Error::out_of_range(word, share, "must be a share from 0 to 1, not {seen}");
            ensure((0.0..=1.0).contains(&share), refusal).map(|()| share)
        };
        let (conventions, word) = (self.basis.conventions, Word::ZillmerPerPremiumSum);
        let cost = share(Word::Zillmer, conventions.zillmer)? * self.contract.amount;
        match share(word, conventions.zillmer_per_premium_sum)? {
            _ if self.contract.policy.alteration.at.is_some() => Ok(self.contract.inherited.cost),
            share if share == 0.0 || self.contract.policy.premiums.paid_up => Ok(cost),
            share => Ok(cost + share * self.contract.premium_sum(word)? * self.premium(Gross)?),
        }
    }

    /// The value of the net premiums, raised so that they also repay the acquisition cost.
    pub(super) fn zillmer_income(&self, account: &Account) -> Result<f64> {
        let (net, to_come) =
            (self.times_premium(account.income(), Net)?, account.premiums.per_premium);
        let cost = match self.contract.policy.alteration.at {
            _ if to_come == 0.0 => return Ok(net),
            Some(_) => self.contract.inherited.unrepaid_cost,
            None => self.acquisition_cost()?,
        };
        Ok(if cost == 0.0 {
            net
        } else {
            net + cost * (to_come / self.at_issue(Net)?.premiums.per_premium)
        })
    }

    /// The costs to come at a time that go by no premium and are not those of acquisition, which are what
    /// the first instalment of the expenses has beyond a later one.
    fn running_costs(&self, gross: &Account, time: f64) -> f64 {
        let (expenses, amount) = (self.basis.pricing().conventions.expenses, self.contract.amount);
        let beyond =
            |initial: f64, renewal: f64| (initial - renewal * expenses.frequency.period()).max(0.0);
        let initial = beyond(expenses.initial_per_policy, expenses.renewal_per_policy)
            + beyond(expenses.initial_per_amount, expenses.renewal_per_amount) * amount;
        gross.expenses.besides_premium(amount) - if time == 0.0 { initial } else { 0.0 }
    }

    /// The part of the premium that pays for those.
    pub(super) fn running_cost_loading(&self) -> Result<f64> {
        let account = self.at_issue(Gross)?;
        let costs = self.running_costs(&account, self.contract.inception());
        Ok((costs - self.contract.inherited.running_cost_reserve) / account.premiums.per_premium)
    }

    pub(super) fn running_cost_reserve(&self, gross: &Account, time: f64) -> Result<f64> {
        let to_come = gross.premiums.per_premium;
        let income = if to_come == 0.0 { 0.0 } else { to_come * self.running_cost_loading()? };
        Ok(self.running_costs(gross, time) - income)
    }

    /// The later premiums are those of the policy as if issued a year on, and the first year's pay
    /// for what they leave. With no later premium, it is the net reserve.
    pub(super) fn preliminary_term_reserve(&self) -> Result<f64> {
        self.check_is_as_issued()?;
        let (amount, now) = (self.contract.amount, self.now(Net)?);
        if now.income() == 0.0 {
            return self.booked(now.outgo(amount), 0.0);
        }
        let net = || self.booked(now.outgo(amount), self.times_premium(now.income(), Net)?);
        if self.contract.end() <= 1.0 {
            return net();
        }
        let year_on = self.tariff_context(1.0)?.account(Net)?;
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
        let (issue, at_issue) = (self.at_issue(Net)?, in_first_year(self.tariff_context(0.0)?)?);
        let first = premium(issue.outgo(amount) - later * (issue.income() - at_issue), at_issue)?;
        let left = in_first_year(self.context())?;
        self.booked(now.outgo(amount), first * left + later * (now.income() - left))
    }
}
