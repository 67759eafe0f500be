//! A policy as it will be on later dates, from one backward pass.

use super::Appraisal;
use super::account::{Account, PARTS};
use crate::PremiumKind::{Gross, Net};
use crate::context::{Calendar, ValuationContext};
use crate::contract::{MOST_STATES, Payments};
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{DIVERGENT, Lanes, is_whole, time_tolerance};
use crate::recursion::{OnLapse, Plan, STREAMS, Stretch, Values, backward};
use crate::{Alive, PremiumKind, Result};

/// A policy on a later date, in one state.
pub(super) struct Later<'l, 'a> {
    pub(super) date: f64,
    /// The number of the state, among those of the model or else of the lives.
    pub(super) state: u8,
    /// It is as a valuation on that date, so a benefit on survival to it is still to come.
    pub(super) appraisal: &'l Appraisal<'a>,
    /// That benefit, where the pass has found it.
    on_survival: Option<Account>,
}

/// Takes a date's period, the values then, and the streams that they are the values of.
type EachDate<'f> = &'f mut dyn FnMut(f64, &Values<PARTS>, &[&Payments]) -> Result<()>;

impl Later<'_, '_> {
    /// The reserve once that benefit has been paid.
    pub(super) fn closing_reserve(&self, kind: PremiumKind) -> Result<f64> {
        let appraisal = self.appraisal;
        let paid = self
            .on_survival
            .map_or_else(|| Account::of_survival(&appraisal.context(), kind), Ok)?;
        let account = appraisal.now(kind)?.less(&paid);
        appraisal.booked(
            account.outgo(appraisal.contract.amount),
            appraisal.times_premium(account.income(), kind)?,
        )
    }
}

type Take<'t, 'a> = &'t mut dyn FnMut(&Later<'_, 'a>) -> Result<()>;

/// Which states a caller wants.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// The one that the policy is in now.
    Present,
    /// All that it can come to.
    All,
}

impl<'a> Appraisal<'a> {
    /// Hands over the policy on each date from the `last` back to the `first`. Those lie after now and
    /// within the cover. Where the pass cannot give an account of this kind, it is valued when asked for.
    pub(super) fn each_later(
        &self,
        kind: PremiumKind,
        calendar: Calendar,
        [first, last]: [f64; 2],
        wanted: Wanted,
        take: Take<'_, 'a>,
    ) -> Result<()> {
        let Self { basis, contract, .. } = self;
        let (mut next, mut fault) = (last, None);
        let mut hand_over = |date: f64, found: Option<(&Values<PARTS>, &[&Payments])>| {
            let (time, has_model) =
                (calendar.time_of(date).min(contract.end()), basis.model.is_some());
            let states = if has_model { MOST_STATES as u8 } else { 4 };
            for state in 0..states {
                let alive = Alive::STATES
                    .get(usize::from(state))
                    .copied()
                    .filter(|_| !has_model)
                    .unwrap_or(contract.alive);
                let is_wanted = match (wanted, has_model) {
                    (Wanted::Present, true) => state == contract.state,
                    (Wanted::Present, false) => alive == contract.alive,
                    (Wanted::All, _) => States::reachable_from(contract.alive).holds(alive),
                };
                if is_wanted {
                    let appraisal = self.at(time, alive, if has_model { state } else { 0 });
                    let known = found.and_then(|(values, streams)| {
                        Some((*values.get(usize::from(state))?, streams))
                    });
                    let on_survival = known.map_or(Ok(None), |(numbers, streams)| {
                        appraisal.take_account(kind, numbers, streams)
                    })?;
                    take(&Later { date, state, appraisal: &appraisal, on_survival })?;
                }
            }
            Ok(())
        };
        // A pass that fails leaves its dates to be valued one by one, which says why.
        self.go_back(kind, calendar, [first, last], &mut |date, values, streams| {
            while next >= date {
                let outcome = hand_over(next, (next == date).then_some((values, streams)));
                next -= 1.0;
                outcome.inspect_err(|error| fault = Some(*error))?;
            }
            Ok(())
        })
        .ok();
        fault.map_or(Ok(()), Err)?;
        while next >= first {
            hand_over(next, None)?;
            next -= 1.0;
        }
        Ok(())
    }

    /// Keeps the numbers of a pass as its account, unless they are unknown. Gives what is paid on survival.
    #[inline]
    fn take_account(
        &self,
        kind: PremiumKind,
        numbers: Lanes<PARTS>,
        streams: &[&Payments],
    ) -> Result<Option<Account>> {
        if !numbers.is_finite() {
            return Ok(None);
        }
        let (mut due, moment) =
            (Account::default(), (self.contract.duration, self.contract.alive, 0));
        streams.iter().try_for_each(|payments| due.add_if_due(payments, moment))?;
        let account = Account::of_numbers(numbers + due.numbers());
        self.now.of(kind).set(Some(account));
        if kind == Gross && !self.contract.has_refunds() {
            self.now.of(Net).set(Some(Account { expenses: Default::default(), ..account }));
        }
        Ok(Some(due))
    }

    #[inline(never)]
    fn go_back(
        &self,
        kind: PremiumKind,
        calendar: Calendar,
        [first, last]: [f64; 2],
        each: EachDate<'_>,
    ) -> Result<()> {
        let (context, starts) = (self.context(), calendar.time_of(first));
        ensure(
            first <= last
                && context.is_exact()
                && self.basis.model.is_none()
                && !context.is_rolled(),
            DIVERGENT,
        )?;
        let is_on_anniversaries = calendar.per_year == 1.0 && is_whole(calendar.origin);
        ValuationContext { now: if is_on_anniversaries { 1.0 } else { 0.5 }, ..context }
            .refuse_shortcuts()?;
        let (mut streams, mut has_clawback) = (heapless::Vec::<Payments, STREAMS>::new(), false);
        let mut has_condition = false;
        context.streams(kind, &mut |payments| {
            ensure(!payments.of_reserve, DIVERGENT)?;
            has_clawback |= payments.on_lapse;
            has_condition |= payments.gate.is_some() || context.has_own_mortality(payments);
            match payments.on_lapse || payments.is_spent(starts) {
                true => Ok(()),
                false => streams.push(*payments).map_err(|_| DIVERGENT),
            }
        })?;
        if has_condition {
            context.only_gate()?;
        }
        // A plan takes its gate from its first stream.
        let is_gated = |payments: &&Payments| payments.gate_after(context.now).is_some();
        let (mut group, mut sizes) =
            (heapless::Vec::<_, STREAMS>::new(), heapless::Vec::<_, STREAMS>::new());
        for payments in
            streams.iter().filter(is_gated).chain(streams.iter().filter(|one| !is_gated(one)))
        {
            let mut unit = Account::default();
            unit.add(payments, 1.0);
            group.push(payments).ok();
            sizes.push(unit.numbers()).ok();
        }

        let (end, states) = (calendar.time_of(last + 1.0), States::reachable_from(context.alive));
        let until =
            if end + time_tolerance(end) < self.contract.end() { end } else { f64::INFINITY };
        let later = Alive::STATES.map(|alive| match until.is_finite() && states.holds(alive) {
            true => self
                .at(end, alive, 0)
                .now(kind)
                .map_or(Lanes::all(f64::NAN), |account| account.numbers()),
            false => Lanes::ZERO,
        });
        let stretch = Stretch {
            origin: calendar.origin,
            per_year: calendar.per_year,
            first,
            end: until.min(self.contract.end()),
            later,
            states,
        };
        let part = ValuationContext { until, ..context };
        let lapses = part.lapses()?;
        let mut lives = [None, None];
        part.find_lives(&group, lapses.as_ref(), &mut lives)?;
        let scenario = part.scenario(&lives)?;
        let mut plan = Plan::new(part.moment(), lapses, scenario.bends());
        plan.lay_out(&group, Some((calendar.origin, calendar.per_year)))?;
        part.with_surrender_values(|mut surrender| {
            let on_lapse: OnLapse<PARTS> = &mut |date, alive| {
                let (mut paid, time) =
                    (Account::default(), date / lapses.map_or(1.0, |lapses| lapses.per_year));
                paid.benefits.fixed = surrender
                    .as_mut()
                    .map_or(Ok(0.0), |value| value(date, alive))
                    .unwrap_or(f64::NAN);
                if has_clawback {
                    paid.expenses.per_premium =
                        -self.contract.clawback(time, alive).unwrap_or(f64::NAN);
                }
                paid.numbers()
            };
            backward(&mut plan, &scenario, &sizes, &stretch, on_lapse, &mut |date, values| {
                each(date, values, &group)
            })
        })
    }
}
