//! The present values of a contract's streams at one moment, added up by role.

use super::method::{Extras, Lower, means};
use crate::context::ValuationContext;
use crate::contract::{Payments, StateSet};
use crate::error::ensure;
use crate::model::is_past_the_end_of_life;
use crate::numeric::{
    Lanes, NEAR, floor, is_whole, nearest, periods_begun, periods_passed, rounded,
};
use crate::recursion::SurrenderValue;
use crate::{
    Alive, Error, Per, PremiumKind, ReserveInterpolation, Result, Role, Timing, Trigger, Word,
};

/// How many numbers an [`Account`] has.
pub(super) const PARTS: usize = 7;

/// A present value, in parts by what they are multiples of.
#[derive(Clone, Copy, Default)]
pub(super) struct Parts {
    pub(super) fixed: f64,
    pub(super) per_amount: f64,
    pub(super) per_premium: f64,
}

impl Parts {
    fn add(&mut self, payments: &Payments, value: f64) {
        *match payments.per {
            Per::Policy => &mut self.fixed,
            Per::Amount => &mut self.per_amount,
            _ => &mut self.per_premium,
        } += payments.size * value;
    }

    /// What does not depend on the premium.
    pub(super) fn besides_premium(self, amount: f64) -> f64 {
        self.fixed + self.per_amount * amount
    }

    fn blend(self, later: Self, [part, rest]: [f64; 2]) -> Self {
        let blend = |from: f64, to: f64| rest * from + part * to;
        Self {
            fixed: blend(self.fixed, later.fixed),
            per_amount: blend(self.per_amount, later.per_amount),
            per_premium: blend(self.per_premium, later.per_premium),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    pub(super) benefits: Parts,
    pub(super) premiums: Parts,
    pub(super) expenses: Parts,
}

impl Account {
    /// The account at the context's moment, or between the anniversaries around it if the basis says so.
    pub(super) fn interpolated(
        context: &ValuationContext,
        kind: PremiumKind,
        mut surrender: Option<SurrenderValue>,
    ) -> Result<Self> {
        let interpolation = context.basis.conventions.reserve_interpolation;
        if interpolation == ReserveInterpolation::Exact || is_whole(context.now) {
            return Self::exact(context, kind, Extras { surrender, reporting: None });
        }
        let (year, part) = (floor(context.now), split_period(context.now, context.now));
        let refuse =
            |holds, rule| ensure(holds, Error::unsupported(Word::ReserveInterpolation, rule));
        refuse(
            year + 1.0 <= context.contract.end(),
            "needs cover that lasts to the next anniversary",
        )?;
        let is_dated = context.basis.discount.is_some_and(|discount| discount.is_dated());
        refuse(!is_dated, "cannot be used with a curve, which starts at the valuation date")?;
        let mut at = |now| {
            let surrender = surrender.as_mut().map(|value| *value as SurrenderValue);
            let (anniversary, extras) =
                (ValuationContext { now, ..*context }, Extras { surrender, reporting: None });
            Self::as_seen_from(context.now, &[anniversary], kind, extras).map(|[account]| account)
        };
        let (from, to) = (at(year)?, at(year + 1.0));
        refuse(
            !to.is_err_and(is_past_the_end_of_life),
            "needs a reserve at the next anniversary, which nobody of this age lives to see",
        )?;
        let to = to?;
        let mut account = Self {
            benefits: from.benefits.blend(to.benefits, part),
            premiums: from.premiums.blend(to.premiums, part),
            expenses: from.expenses.blend(to.expenses, part),
        };
        if interpolation == ReserveInterpolation::LinearUnearned {
            context.streams_with(kind, false, &mut |payments| {
                if payments.role != Role::Benefit && payments.status.holds(context.alive) {
                    account.add(payments, -unearned(payments, context.now)?);
                }
                Ok(())
            })?;
        }
        Ok(account)
    }

    /// The account at the context's very moment.
    pub(super) fn exact(
        context: &ValuationContext,
        kind: PremiumKind,
        extras: Extras,
    ) -> Result<Self> {
        let [account] =
            Self::as_seen_from(context.now, core::slice::from_ref(context), kind, extras)?;
        Ok(account)
    }

    /// The accounts of up to `N` contexts at their one moment, for the lives as they are `today`.
    /// Whether a death came before the end of a deferral goes by that day, and not by the anniversary
    /// that is valued.
    pub(super) fn as_seen_from<const N: usize>(
        today: f64,
        contexts: &[ValuationContext],
        kind: PremiumKind,
        extras: Extras,
    ) -> Result<[Self; N]> {
        let mut accounts = [Self::default(); N];
        let Some(context) = contexts.first() else { return Ok(accounts) };
        let lower: Lower = &|each| {
            context.streams(kind, &mut |payments| match (
                payments.gate_after(today),
                payments.gate_after(context.now),
            ) {
                (Some(gate), None) if !gate.holds(context.alive) => Ok(()),
                (None, Some(gate)) if !gate.holds(context.alive) => {
                    each(&Payments { gate: None, ..*payments })
                }
                _ => each(payments),
            })
        };
        means::<N>(contexts, lower, extras, &mut |payments, means| {
            accounts.iter_mut().zip(means).for_each(|(account, &mean)| account.add(payments, mean));
        })?;
        for account in &mut accounts {
            let rule = "cannot be used where a benefit is a multiple of the premium";
            let is_stranded =
                context.contract.policy.premiums.paid_up && account.benefits.per_premium != 0.0;
            ensure(!is_stranded, Error::unsupported(Word::PaidUp, rule))?;
            let rounding = context.basis.conventions.round_factor;
            account.benefits.per_amount = rounded(rounding, account.benefits.per_amount)?;
            account.premiums.per_premium = rounded(rounding, account.premiums.per_premium)?;
        }
        Ok(accounts)
    }

    /// Adds a stream whose payments of 1 have this value.
    #[inline]
    pub(super) fn add(&mut self, payments: &Payments, value: f64) {
        match payments.role {
            Role::Benefit => &mut self.benefits,
            Role::Premium => &mut self.premiums,
            Role::Expense => &mut self.expenses,
        }
        .add(payments, value);
    }

    /// What is paid on survival to the context's very moment.
    pub(super) fn of_survival(context: &ValuationContext, kind: PremiumKind) -> Result<Self> {
        let mut account = Self::default();
        context.streams(kind, &mut |payments| {
            account.add_if_due(payments, (context.now, context.alive, context.state))
        })?;
        Ok(account)
    }

    /// Adds a stream if it is paid on survival to a time, in this state of the lives or of a model.
    #[inline]
    pub(super) fn add_if_due(
        &mut self,
        payments: &Payments,
        (time, alive, state): (f64, Alive, u8),
    ) -> Result<()> {
        let is_due = payments.trigger == Trigger::At
            && payments.matures_within(time, time + NEAR)
            && payments.status.holds(alive)
            && payments.states.is_none_or(|rule| rule.states.or(StateSet::FIRST).contains(state));
        if is_due {
            self.add(payments, payments.maturity()?.amount.value());
        }
        Ok(())
    }

    pub(super) fn less(self, other: &Self) -> Self {
        Self::of_numbers(self.numbers() - other.numbers())
    }

    /// Its parts side by side. Premiums are only ever multiples of the premium.
    #[inline]
    pub(super) fn numbers(&self) -> Lanes<PARTS> {
        let Self { benefits: a, premiums, expenses: b } = self;
        Lanes([
            a.fixed,
            a.per_amount,
            a.per_premium,
            b.fixed,
            b.per_amount,
            b.per_premium,
            premiums.per_premium,
        ])
    }

    #[inline]
    pub(super) fn of_numbers(Lanes([a, b, c, d, e, f, premiums]): Lanes<PARTS>) -> Self {
        let parts = |fixed, per_amount, per_premium| Parts { fixed, per_amount, per_premium };
        Self {
            benefits: parts(a, b, c),
            expenses: parts(d, e, f),
            premiums: parts(0.0, 0.0, premiums),
        }
    }

    /// What is paid out whatever the premium.
    pub(super) fn outgo(&self, amount: f64) -> f64 {
        self.benefits.besides_premium(amount) + self.expenses.besides_premium(amount)
    }

    /// What premiums of 1 bring in, less what is paid out of them.
    pub(super) fn income(&self) -> f64 {
        self.premiums.per_premium - self.benefits.per_premium - self.expenses.per_premium
    }
}

/// The part of its last period that a count of periods has run, and the part left.
///
/// In binary, 27.1 less 27 is 0.1000000000000014, which can tip a reserve that is rounded down. So
/// a part that is a decimal, or so many months or days, but for the noise of a number of that
/// `size`, is taken to be just that.
fn split_period(periods: f64, size: f64) -> [f64; 2] {
    let part = periods - floor(periods);
    let meant = [9e6, 365.0, 366.0, 1461.0].into_iter().find_map(|units| {
        let run = nearest(part * units);
        let is_meant = (run / units - part).abs() <= 2.0 * f64::EPSILON * size;
        is_meant.then_some([run / units, (units - run) / units])
    });
    meant.unwrap_or([part, 1.0 - part])
}

/// The part of the last payment in advance that is for the time after `now`. A single payment is
/// for its policy year.
fn unearned(payments: &Payments, now: f64) -> Result<f64> {
    match (payments.trigger, payments.frequency.count(), payments.timing) {
        (Trigger::At, ..) if payments.matures_within(floor(now), now) => {
            let [_, left] = split_period(now, now);
            Ok(payments.maturity()?.amount.value() * left)
        }
        (Trigger::While, Some(per_year), Timing::Advance) => {
            let next = periods_begun(now - payments.origin, per_year);
            let is_paid =
                payments.instalments_within(per_year, 0.0, f64::INFINITY).contains(&(next - 1.0));
            if !is_paid || next == periods_passed(now - payments.origin, per_year) {
                return Ok(0.0);
            }
            let periods = (now - payments.origin) * per_year;
            let [_, left] = split_period(periods, now * per_year);
            Ok(payments.instalment(per_year, next - 1.0)?.amount.value() * left)
        }
        _ => Ok(0.0),
    }
}
