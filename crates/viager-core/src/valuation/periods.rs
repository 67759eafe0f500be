//! A policy's books, period by period: the reserves that it is expected to need, and its profit.

use super::account::Account;
use super::flow::period_of;
use super::flows::kind_of;
use super::later::Wanted;
use super::method::Extras;
use super::{Appraisal, FlowKind};
use crate::PremiumKind::{Gross, Net};
use crate::context::{Calendar, ValuationContext};
use crate::contract::MOST_STATES;
use crate::error::ensure;
use crate::model::is_past_the_end_of_life;
use crate::numeric::{CLOSE, NEAR, finite, periods_begun, periods_passed};
use crate::recursion::{Payouts, Reporting};
use crate::{Basis, Error, Frequency, PremiumKind, Rate, Result, Role, Status, Word};

/// How far a profit may be off, as a share of the sums that make it up.
const ROUNDING: f64 = 1e-12;

/// A state that is less likely than this needs no reserve.
const NEGLIGIBLE: f64 = 1e-15;

/// What is expected in one period, for all of a policy's count. Period 0 is the day of issue.
#[derive(Clone, Copy, Debug, Default)]
pub struct PeriodAccount {
    /// Each [`FlowKind`]'s payments, from code 1 on. A claim counts in the period in which it arises.
    pub flows: [f64; 6],
    /// The reserve at its start.
    pub opening_reserve: f64,
    /// What is earned on that and on the flows, to its end.
    pub interest: f64,
    /// The reserve at its end.
    pub closing_reserve: f64,
    /// What is left at its end.
    pub profit: f64,
    /// What its deaths and lapses cost beyond the reserves that they release, at its start.
    pub risk_premium: f64,
    /// The value today of all its outgo less its premiums, and of its claims and surrenders alone.
    value: f64,
    value_of_exits: f64,
    /// The chance of each state at its end.
    chances: [f64; MOST_STATES],
}

impl PeriodAccount {
    /// The part of its premiums that is left for the reserve, and for benefits to the living.
    pub fn savings_premium(&self) -> f64 {
        let [premiums, .., expenses] = self.flows;
        premiums - expenses - self.risk_premium
    }

    fn net_outgo(&self) -> f64 {
        let [premiums, outgo @ ..] = self.flows;
        outgo.iter().sum::<f64>() - premiums
    }
}

/// A caller's storage for the periods. It starts empty.
pub trait PeriodAccounts {
    /// All the periods so far, after adding empty ones until there are at least so many.
    fn at_least(&mut self, count: usize) -> &mut [PeriodAccount];
}

impl Appraisal<'_> {
    /// Finds the reserve of this kind that is expected to be held at the end of each period. It is
    /// `with_risk` if the premiums are to be split too.
    #[doc(hidden)]
    pub fn project_reserves(
        &self,
        kind: PremiumKind,
        periods: Frequency,
        with_risk: bool,
        store: &mut dyn PeriodAccounts,
    ) -> Result<()> {
        let (calendar, conventions) = (self.calendar(periods)?, self.basis.conventions);
        self.book_flows(kind, calendar, store)?;
        if with_risk || conventions.reserve_floor || conventions.round_reserve.is_some() {
            return self.book_reserves(self, kind, calendar, store);
        }
        // Such a reserve is just the value of all later flows.
        let mut later = 0.0;
        for (date, period) in store.at_least(0).iter_mut().enumerate().skip(1).rev() {
            if later != 0.0 {
                period.closing_reserve = finite(later / self.discount_of(calendar, date)?)?;
            }
            later += period.value;
        }
        Ok(())
    }

    /// Finds the profit of each period, if things go as this appraisal's basis says and a reserve of
    /// some kind is `held` as another appraisal of the policy values it.
    ///
    /// For a policy at its issue, period 0 has the cost of winning it and of setting up its reserve.
    #[doc(hidden)]
    pub fn project_profit(
        &self,
        held: Option<(&Appraisal, PremiumKind)>,
        periods: Frequency,
        store: &mut dyn PeriodAccounts,
    ) -> Result<()> {
        let (calendar, count) = (self.calendar(periods)?, self.contract.policy.count);
        let rule = "cannot be used in a profit test, which takes a policy from its issue on";
        ensure(self.contract.policy.starts_in == 0.0, Error::unsupported(Word::StartsIn, rule))?;
        self.book_flows(Gross, calendar, store)?;
        let (cost, mut reserve) = (self.cost_at_issue()? * count, 0.0);
        if let Some((valued, kind)) = held {
            self.book_reserves(valued, kind, calendar, store)?;
            let (account, spent) =
                (valued.now(kind)?, if kind == Gross { valued.cost_at_issue()? } else { 0.0 });
            let income = valued.times_premium(account.income(), kind)?;
            reserve = valued.booked(account.outgo(valued.contract.amount) - spent, income)? * count;
        }
        let [issue, later @ ..] = store.at_least(2) else { return Ok(()) };
        if self.contract.duration == 0.0 {
            (issue.flows[5], issue.closing_reserve, issue.profit) =
                (cost, reserve, 0.0 - cost - reserve);
        }
        later.iter_mut().take(1).for_each(|first| {
            (first.flows[5], first.value) = (first.flows[5] - cost, first.value - cost)
        });
        let mut start = 1.0;
        for (period, date) in later.iter_mut().zip(1..) {
            let end = self.discount_of(calendar, date)?;
            let accumulated = finite((reserve * start - period.value) / end)?;
            // A profit that is only the rounding of its terms would give the signature a sign, and an IRR.
            let terms = reserve.abs() + period.flows.iter().map(|flow| flow.abs()).sum::<f64>();
            let profit = accumulated - period.closing_reserve;
            period.opening_reserve = reserve;
            period.profit = if profit.abs() <= ROUNDING * terms { 0.0 } else { profit };
            period.interest = accumulated - (reserve - period.net_outgo());
            (reserve, start) = (period.closing_reserve, end);
        }
        Ok(())
    }

    /// The value of the gross premiums to come, at a rate of interest of its own.
    #[doc(hidden)]
    pub fn value_of_premiums(&self, rate: Rate) -> Result<f64> {
        let basis = Basis { discount: Some(&rate), lookup: None, ..*self.basis };
        let (context, mut factor) = (ValuationContext::new(&basis, &self.contract), 0.0);
        context.streams(Net, &mut |paid| match paid.role {
            Role::Premium => context.mean(paid).map(|mean| factor += paid.size * mean),
            _ => Ok(()),
        })?;
        Ok(self.times_premium(factor, Gross)? * self.contract.policy.count)
    }

    /// The ends of the periods. Those of an annuity in payment keep step with its instalments.
    fn calendar(&self, frequency: Frequency) -> Result<Calendar> {
        let refusal = Error::meaningless(Word::Frequency, "periods cannot be continuous");
        let (today, per_year) = self.borders(frequency).ok_or(refusal)?;
        let is_in_payment = self.contract.duration >= self.contract.origin;
        let origin = if is_in_payment {
            self.calendar_duration_for(&self.contract.main_benefit())
        } else {
            today
        };
        Ok(Calendar { origin, frequency, per_year })
    }

    /// The value today of 1 at the end of a period.
    fn discount_of(&self, calendar: Calendar, date: usize) -> Result<f64> {
        self.basis.discount()?.factor(self.contract.valuation_time(), calendar.time_of(date as f64))
    }

    /// What is spent at issue on winning one policy, beyond what any premium costs.
    fn cost_at_issue(&self) -> Result<f64> {
        let (context, mut cost) = (self.context(), Account::default());
        if self.contract.duration > 0.0 {
            return Ok(0.0);
        }
        let commission = match self.contract.policy.premiums.commission {
            [first, later, ..] => (first - later).max(0.0),
            _ => 0.0,
        };
        let share = self.basis.expenses().acquisition_per_premium() + commission;
        context.streams(Gross, &mut |payments| match payments.role {
            Role::Premium if payments.frequency != Frequency::Continuous => payments
                .sum_before(2.0 * CLOSE)
                .map(|first| cost.expenses.per_premium += share * payments.size * first),
            Role::Expense if payments.states.is_none() => {
                cost.add_if_due(payments, (0.0, context.alive, 0))
            }
            _ => Ok(()),
        })?;
        Ok(cost.outgo(self.contract.amount) - self.times_premium(cost.income(), Gross)?)
    }

    fn book_flows(
        &self,
        kind: PremiumKind,
        calendar: Calendar,
        store: &mut dyn PeriodAccounts,
    ) -> Result<()> {
        let (context, mut fault) = (self.context(), None);
        context.refuse_shortcuts()?;
        let mut each = |payouts: &Payouts| {
            let size = self.size_of(payouts.payments, &|| self.premium(kind));
            let size = size.inspect_err(|error| fault = Some(*error)).unwrap_or(0.0)
                * self.contract.policy.count;
            let (kind, ends_period) = kind_of(payouts.payments);
            let flows = payouts.probabilities.iter().zip(payouts.amounts).zip(payouts.discounts);
            for (((probability, amount), discount), later) in flows.zip(0_u32..) {
                let time = payouts.origin + (payouts.first + f64::from(later)) / payouts.per_year;
                let date =
                    1 + period_of(time - calendar.origin, ends_period, calendar.per_year) as usize;
                let Some(period) = store.at_least(date + 1).get_mut(date) else { continue };
                let expected = probability * amount * size;
                period
                    .flows
                    .get_mut(kind as usize - 1)
                    .into_iter()
                    .for_each(|sum| *sum += expected);
                period.value += if kind == FlowKind::Premium {
                    -expected * discount
                } else {
                    expected * discount
                };
                if matches!(kind, FlowKind::Claim | FlowKind::Surrender) {
                    period.value_of_exits += expected * discount;
                }
            }
        };
        let reporting = &mut Reporting {
            cuts: Some((calendar.origin, calendar.per_year)),
            is_by_event: true,
            needs_values: true,
            each: &mut each,
        };
        context.with_surrender_values(|surrender| {
            Account::exact(&context, kind, Extras { surrender, reporting: Some(reporting) })
        })?;
        fault.map_or(Ok(()), Err)
    }

    /// Books the reserves that `valued` gives, on the chances of this appraisal's basis.
    fn book_reserves(
        &self,
        valued: &Appraisal,
        kind: PremiumKind,
        calendar: Calendar,
        store: &mut dyn PeriodAccounts,
    ) -> Result<()> {
        let (context @ ValuationContext { alive, state, .. }, count) =
            (self.context(), self.contract.policy.count);
        let rule = "cannot be used where later reserves are found state by state";
        ensure(self.contract.policy.starts_in == 0.0, Error::unsupported(Word::StartsIn, rule))?;
        let years = self.contract.end() - calendar.origin;
        let periods = store.at_least(
            2 + if years.is_finite() {
                periods_begun(years, calendar.per_year).max(1.0) as usize - 1
            } else {
                0
            },
        );
        let last = periods_passed(years, calendar.per_year).min(periods.len() as f64 - 1.0);
        let mut set = |date: f64, state: u8, chance: f64| {
            let slot = periods
                .get_mut(date as usize)
                .and_then(|period| period.chances.get_mut(usize::from(state)));
            slot.into_iter().for_each(|slot| *slot = chance);
        };
        set(0.0, if self.basis.model.is_some() { state } else { alive.index() }, 1.0);
        let gate = if last >= 1.0 { context.chances(calendar, last, &mut set)? } else { None };
        // Every date needs the premium, if any is left.
        let _ = valued.premium(kind);
        valued.each_later(kind, calendar, [1.0, last], Wanted::All, &mut |later| {
            let date = later.date as usize;
            let Some([before, period]) = periods.get_mut(date.saturating_sub(1)..=date) else {
                return Ok(());
            };
            let chance_in = |period: &PeriodAccount| {
                period.chances.get(usize::from(later.state)).map_or(0.0, |chance| chance * count)
            };
            // Those who were sure to fail a condition in this period have no reserve to release.
            let fails = |(gate, time): (Status, f64)| {
                let [start, end] =
                    [later.date - 1.0, later.date].map(|date| calendar.time_of(date) + NEAR);
                start < time
                    && time <= end
                    && !gate.possible().holds(later.appraisal.contract.alive)
            };
            let earlier = if gate.is_some_and(fails) { 0.0 } else { chance_in(before) };
            let chance = chance_in(period);
            if chance.max(earlier) <= NEGLIGIBLE * count {
                return Ok(());
            }
            match later.appraisal.reserve(kind) {
                // Those who die in the last year of life release no reserve.
                Err(error) if is_past_the_end_of_life(error) && chance <= NEGLIGIBLE * count => {}
                reserve => {
                    period.risk_premium += (chance - earlier) * reserve?;
                    period.closing_reserve += chance * later.closing_reserve(kind)?;
                }
            }
            Ok(())
        })?;
        let mut start = 1.0;
        for (date, period) in periods.iter_mut().enumerate().skip(1) {
            let end = self.discount_of(calendar, date)?;
            (period.risk_premium, start) =
                ((period.value_of_exits + period.risk_premium * end) / start, end);
        }
        Ok(())
    }
}
