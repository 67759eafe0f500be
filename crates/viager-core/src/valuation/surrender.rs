//! Surrender values: today's, and those that lapses are paid.

use super::Appraisal;
use super::account::Account;
use super::tariff_reserves::TariffReserves;
use crate::PremiumKind::{Gross, Net};
use crate::context::ValuationContext;
use crate::contract::{Contract, Lapses, StateRule};
use crate::error::ensure;
use crate::model::is_past_the_end_of_life;
use crate::numeric::{CLOSE, finite, floor, is_whole, rounded, time_tolerance};
use crate::recursion::SurrenderValue;
use crate::{
    Alive, Basis, Error, PremiumKind, Product, ReserveInterpolation, Result, Trigger, Word,
};

/// The pricing basis without lapses, on which surrender values are set.
fn tariff<'a>(basis: &Basis<'a>) -> Basis<'a> {
    Basis { lapses: &[], pricing: None, ..*basis.pricing() }
}

/// The share of the reserve that a surrender pays.
fn surrender_share(tariff: &Basis, contract: &Contract) -> Result<f64> {
    let unsaid = (contract.policy.product == Some(Product::Term)).then_some(0.0);
    let rule = "is needed: the share of the reserve that a surrender pays, which may be 0";
    let share =
        tariff.conventions.surrender.or(unsaid).ok_or(Error::missing(Word::Surrender, rule))?;
    let rule = "must be a share from 0 to 1, not {seen}; write 90% or 0.9";
    ensure((0.0..=1.0).contains(&share), Error::out_of_range(Word::Surrender, share, rule))
        .map(|()| share)
}

impl Appraisal<'_> {
    /// The surrender value, or the amount of paid-up cover that it buys. A policy with no premium
    /// left to stop keeps its amount.
    pub(super) fn surrender(&self, as_paid_up: bool) -> Result<f64> {
        let basis = tariff(self.basis);
        let tariff = Appraisal::of_contract(&basis, self.contract.as_priced())?;
        let Contract { duration, alive, .. } = self.contract;
        let is_in_payment = duration > 0.0
            && self.contract.pays_annuity(alive, duration - 2.0 * CLOSE)
            && (self.contract.pays_annuity(alive, duration) || duration >= self.contract.end());
        // On a model, only a policy in the first state can be surrendered.
        let value = match is_in_payment || self.context().state > 0 {
            true if as_paid_up => return Ok(self.contract.policy.amount),
            true => return Ok(0.0),
            false => tariff.surrender_value(duration, alive, false)?,
        };
        if !as_paid_up {
            return Ok(value);
        }
        let Account { benefits, premiums, .. } = tariff.now(Net)?;
        if premiums.per_premium == 0.0 && benefits.per_amount > 0.0 {
            return Ok(self.contract.policy.amount);
        }
        if value == 0.0 {
            return Ok(0.0);
        }
        let rule = "needs benefits that are all multiples of the amount";
        ensure(
            benefits.fixed == 0.0 && benefits.per_premium == 0.0,
            Error::unsupported(Word::PaidUp, rule),
        )?;
        // The value also pays for the expenses that go on when the premiums have stopped.
        let costs = tariff.now(Gross)?.expenses;
        let amount = (value - costs.fixed).max(0.0) / (benefits.per_amount + costs.per_amount);
        let in_policy_terms = self.contract.policy.amount / self.contract.amount;
        rounded(basis.conventions.round_reserve, finite(amount * in_policy_terms)?)
    }

    /// The share of the Zillmer reserve, if that is positive. This appraisal is on the tariff.
    ///
    /// A policy that lapses has had what is paid on survival to that date, so that does not count
    /// `on_lapse`.
    fn surrender_value(&self, time: f64, alive: Alive, on_lapse: bool) -> Result<f64> {
        let share = surrender_share(self.basis, &self.contract)?;
        if share == 0.0 {
            return Ok(0.0);
        }
        let context = ValuationContext { alive, ..self.pricing_context(time)? };
        let mut account = Account::interpolated(&context, Net, None)?;
        let is_exact = self.basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        if on_lapse && (is_exact || is_whole(time)) {
            context.streams(Net, &mut |payments| {
                let is_today = payments.trigger == Trigger::At
                    && (payments.end() - time).abs() <= time_tolerance(time);
                let is_paid = payments.states.is_none_or(StateRule::holds_at_issue);
                if is_today && is_paid && payments.status.holds(alive) {
                    account.add(payments, -payments.maturity()?.amount.value());
                }
                Ok(())
            })?;
        }
        let income =
            self.zillmer_income(&account, self.basis.conventions.zillmer.unwrap_or(0.0))?;
        self.share_of(share, self.booked(account.outgo(self.contract.amount), income)?)
    }

    #[inline]
    fn share_of(&self, share: f64, reserve: f64) -> Result<f64> {
        rounded(self.basis.conventions.round_reserve, share * reserve.max(0.0))
    }

    /// Lends the surrender values on the lapse dates after `now`. This appraisal is on the tariff.
    ///
    /// They come from a backward pass where that can give them, and else each from a valuation of its
    /// own. A life that outlives the tariff's table keeps the last value that the table gave.
    #[inline(never)]
    fn lend_surrender_values<T>(
        &self,
        lapses: &Lapses,
        now: f64,
        then: impl FnOnce(Option<SurrenderValue>) -> Result<T>,
    ) -> Result<T> {
        let (share, size) = (surrender_share(self.basis, &self.contract), self.contract.amount);
        let (mut reserves, mut last_values) = (TariffReserves::new(self, lapses, now), [None; 4]);
        then(Some(&mut |date, alive| {
            let value = match (reserves.at(date, alive), self.basis.conventions.round_reserve) {
                (Some(reserve), None) => self.share_of(share?, reserve),
                (Some(reserve), Some(rounding)) => {
                    self.share_of(share?, rounding.apply_near(reserve, size.max(reserve))?)
                }
                (None, _) => self.surrender_value(date / lapses.per_year, alive, true),
            };
            match (value, last_values.get_mut(usize::from(alive.index()))) {
                (Ok(value), Some(last)) => Ok(*last.insert(value)),
                (Err(error), Some(&mut Some(last))) if is_past_the_end_of_life(error) => Ok(last),
                (value, _) => value,
            }
        }))
    }
}

impl ValuationContext<'_> {
    /// The account at this moment, by the basis's rule between anniversaries and with its surrenders.
    pub(super) fn account(&self, kind: PremiumKind) -> Result<Account> {
        self.with_surrender_values(|surrender| Account::interpolated(self, kind, surrender))
    }

    /// Lends what lapses are paid, unless there are none or they are paid nothing.
    #[inline]
    pub(super) fn with_surrender_values<T>(
        &self,
        then: impl FnOnce(Option<SurrenderValue>) -> Result<T>,
    ) -> Result<T> {
        // An interpolated reserve is also found at the anniversary before.
        let is_exact = self.basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        let now = if is_exact { self.now } else { floor(self.now) };
        let is_paid = surrender_share(self.basis.pricing(), self.contract) != Ok(0.0);
        let lapses = ValuationContext { now, ..*self }.lapses()?;
        let Some(lapses) = lapses.filter(|_| is_paid) else {
            return then(None);
        };
        let basis = tariff(self.basis);
        Appraisal::of_contract(&basis, self.contract.as_priced())?
            .lend_surrender_values(&lapses, now, then)
    }
}
