//! Surrender values: today's, and those that lapses are paid.

use super::Appraisal;
use super::account::Account;
use super::tariff_reserves::TariffReserves;
use crate::PremiumKind::{Gross, Net};
use crate::context::ValuationContext;
use crate::contract::Contract;
use crate::error::ensure;
use crate::model::is_past_the_end_of_life;
use crate::numeric::{
    CLOSE, check_years, entry_at, finite, floor, is_whole, periods_begun, rounded,
};
use crate::recursion::SurrenderValue;
use crate::{Alive, Basis, Error, PremiumKind, Product, ReserveInterpolation, Result, Word};

/// What is taken off the tariff's reserve.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Deductions {
    /// All that a surrender loses.
    OfSurrender,
    None,
}

/// The pricing basis without lapses, on which surrender values are set.
pub(super) fn tariff<'a>(basis: &Basis<'a>) -> Basis<'a> {
    Basis { lapses: &[], pricing: None, ..*basis.pricing() }
}

/// The share of the reserve that a surrender pays.
pub(super) fn surrender_share(tariff: &Basis, contract: &Contract) -> Result<f64> {
    let unsaid = (contract.policy.product == Some(Product::Term)).then_some(0.0);
    let rule = "is needed: the share of the reserve that a surrender pays, which may be 0";
    let share =
        tariff.conventions.surrender.or(unsaid).ok_or(Error::missing(Word::Surrender, rule))?;
    let rule = "must be a share from 0 to 1, not {seen}; write 90% or 0.9";
    ensure((0.0..=1.0).contains(&share), Error::out_of_range(Word::Surrender, share, rule))
        .map(|()| share)
}

impl Contract<'_> {
    /// Whether the policy can be given up now. On a model, only one in the first state can.
    pub(super) fn can_be_surrendered(&self) -> bool {
        let Self { duration, alive, .. } = *self;
        let is_in_payment = duration > 0.0
            && self.pays_annuity(alive, duration - 2.0 * CLOSE)
            && (self.pays_annuity(alive, duration) || duration >= self.end());
        !is_in_payment && self.state == 0 && self.policy.starts_in == 0.0
    }

    /// The same contract, if its premiums stop now.
    pub(super) fn stopped(self) -> Self {
        Self { premiums_stop: self.duration, ..self }
    }
}

impl Appraisal<'_> {
    /// The surrender value, or the amount of paid-up cover that it buys.
    pub(super) fn surrender(&self, as_paid_up: bool) -> Result<f64> {
        let basis = tariff(self.basis);
        let tariff = Appraisal::of_contract(&basis, self.contract.as_priced())?;
        let value = tariff.surrender_value()?;
        if !as_paid_up {
            return Ok(value);
        }
        match tariff.amount_that_stays()? {
            Some(amount) => Ok(amount),
            None => tariff
                .amount_bought(value, &Appraisal::of_contract(&basis, tariff.contract.stopped())?),
        }
    }

    /// The policy's amount, if it has no premium left to stop. This appraisal is on the tariff.
    pub(super) fn amount_that_stays(&self) -> Result<Option<f64>> {
        let has_none = |account: Account| {
            account.premiums.per_premium == 0.0 && account.benefits.per_amount > 0.0
        };
        Ok((!self.contract.can_be_surrendered() || has_none(self.now(Net)?)).then(|| self.amount()))
    }

    /// The amount that a value buys, on the same policy with its premiums `stopped`. The value also
    /// pays for the expenses, the refunds and the declared bonuses that go on.
    pub(super) fn amount_bought(&self, value: f64, stopped: &Appraisal) -> Result<f64> {
        if value == 0.0 {
            return Ok(0.0);
        }
        let Account { benefits, expenses, .. } = stopped.now(Gross)?;
        let refunds = self.times_premium(benefits.per_premium + expenses.per_premium, Gross)?;
        let so_far = benefits.per_amount + expenses.per_amount;
        // The bonuses that are expected until a later date go by the full amount, and stay.
        let Contract { duration, today, amount: full, .. } = stopped.contract;
        let per_amount = match self.basis.conventions.bonuses.rate != 0.0 && today < duration {
            true => {
                let then = Contract { today: duration, ..stopped.contract };
                let account = Appraisal::of_contract(stopped.basis, then)?.now(Gross)?;
                account.benefits.per_amount + account.expenses.per_amount
            }
            false => so_far,
        };
        let kept = expenses.fixed + benefits.fixed + refunds + full * (so_far - per_amount);
        let amount = (value - kept).max(0.0) / per_amount * self.contract.stated_per_unit;
        rounded(self.basis.conventions.round_reserve, finite(amount)?)
    }

    /// Today's surrender value. This appraisal is on the tariff.
    pub(super) fn surrender_value(&self) -> Result<f64> {
        if !self.contract.can_be_surrendered()
            || surrender_share(self.basis, &self.contract)? == 0.0
        {
            return Ok(0.0);
        }
        let time = self.contract.duration;
        self.check_reaches(time)?;
        let reserve = self.reserve_to_surrender(&self.now(Net)?, &|| self.now(Gross), time)?;
        self.after_deductions(reserve, time)
    }

    /// The same reserve for a policy that lapses at a later time. It has had what is paid on survival
    /// to that date.
    fn reserve_on_lapse(&self, time: f64, alive: Alive) -> Result<f64> {
        let context = ValuationContext { alive, ..self.tariff_context(time)? };
        let is_exact = self.basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        let account = |kind| {
            let account = Account::interpolated(&context, kind, None)?;
            Ok(if is_exact || is_whole(time) {
                account.less(&Account::of_survival(&context, kind)?)
            } else {
                account
            })
        };
        self.reserve_to_surrender(&account(Net)?, &|| account(Gross), time)
    }

    /// The Zillmer reserve at a time, with the reserve for running costs if the tariff says so.
    fn reserve_to_surrender(
        &self,
        net: &Account,
        gross: &dyn Fn() -> Result<Account>,
        time: f64,
    ) -> Result<f64> {
        let running = match self.basis.conventions.surrender_expenses {
            true => self.running_cost_reserve(&gross()?, time)?,
            false => 0.0,
        };
        self.difference(net.outgo(self.contract.amount) + running, self.zillmer_income(net)?)
    }

    /// What a surrender at a time pays of that reserve.
    #[inline]
    fn after_deductions(&self, reserve: f64, time: f64) -> Result<f64> {
        let (conventions, charges) =
            (self.basis.conventions, self.contract.policy.premiums.surrender_charges);
        let mut value = reserve;
        if conventions.zillmer_years != 0.0 && !self.contract.is_paid_up() {
            check_years(Word::ZillmerYears, conventions.zillmer_years)?;
            let years = conventions.zillmer_years.min(self.contract.premium_term()?);
            value +=
                if time < years { self.acquisition_cost()? * (1.0 - time / years) } else { 0.0 };
        }
        value = surrender_share(self.basis, &self.contract)? * value.max(0.0);
        if let Some(&last) = charges.last() {
            value *=
                1.0 - entry_at(charges, (periods_begun(time, 1.0) - 1.0).max(0.0)).unwrap_or(last);
        }
        rounded(conventions.round_reserve, value)
    }

    /// Lends the values on the dates after `now`: so many a year, up to the one of this number. This
    /// appraisal is on the tariff.
    ///
    /// They come from a backward pass where that can give them, and else each from a valuation of its
    /// own. A life that outlives the tariff's table keeps the last value that the table gave.
    #[inline(never)]
    pub(super) fn lend_values<T>(
        &self,
        deductions: Deductions,
        (per_year, last): (f64, f64),
        now: f64,
        then: impl FnOnce(SurrenderValue) -> Result<T>,
    ) -> Result<T> {
        // The premium takes a pass of its own, which would need more stack within another.
        if self.contract.premium_term().is_ok_and(|years| years > now + 1.0 / per_year) {
            self.premium(Net).ok();
        }
        let (mut reserves, size) =
            (TariffReserves::new(self, (per_year, last), now), self.contract.amount);
        let mut value_on = |date: f64, alive| {
            let reserve = match (reserves.at(date, alive), self.basis.conventions.round_reserve) {
                (Some(reserve), None) => reserve,
                (Some(reserve), Some(rounding)) => {
                    rounding.apply_near(reserve, size.max(reserve))?
                }
                (None, _) => self.reserve_on_lapse(date / per_year, alive)?,
            };
            match deductions {
                Deductions::OfSurrender => self.after_deductions(reserve, date / per_year),
                Deductions::None => Ok(reserve.max(0.0)),
            }
        };
        let mut last_dates = [f64::INFINITY; 4];
        then(&mut |date, alive| {
            let Some(last_date) = last_dates.get_mut(usize::from(alive.index())) else {
                return Ok(0.0);
            };
            loop {
                let date = date.min(*last_date);
                match value_on(date, alive) {
                    Err(error) if is_past_the_end_of_life(error) && date - 1.0 > now * per_year => {
                        *last_date = date - 1.0
                    }
                    value => return value,
                }
            }
        })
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
        if surrender_share(self.basis.pricing(), self.contract) == Ok(0.0) {
            return then(None);
        }
        let Some(lapses) = ValuationContext { now, ..*self }.lapses()? else { return then(None) };
        let basis = tariff(self.basis);
        // An appraisal is large, and so is used where it lies.
        match &Appraisal::of_contract(&basis, self.contract.as_priced()) {
            Ok(tariff) => {
                let dates = (lapses.per_year, lapses.last);
                tariff.lend_values(Deductions::OfSurrender, dates, now, |value| then(Some(value)))
            }
            Err(error) => Err(*error),
        }
    }
}
