//! Expected cash flows one by one, for explanations, and the number of policies in force.

use super::method::{Extras, means};
use super::{Appraisal, Flow, FlowKind};
use crate::context::{ValuationContext, pass};
use crate::contract::{Payments, StateRule, StateSet};
use crate::error::ensure;
use crate::numeric::{DIVERGENT, periods_begun, periods_passed};
use crate::recursion::{Payouts, Reporting, SurrenderValue};
use crate::{Basis, Error, Frequency, Per, PremiumKind, Result, Role, Timing, Trigger, Word};

impl Appraisal<'_> {
    /// Hands over the expected cash flows, stream by stream, each stream in order of time.
    ///
    /// Their present values add up to the net or gross reserve, before any floor or rounding.
    /// Continuous payments are cut so that each flow lies in one of these `periods`.
    pub fn flows(
        &self,
        kind: PremiumKind,
        periods: Frequency,
        each: &mut dyn FnMut(&Flow),
    ) -> Result<()> {
        let context = self.context();
        context.refuse_shortcuts()?;
        context.streams(kind, &mut |payments| match payments.is_spent(context.now) {
            true => Ok(()),
            false => {
                let size = self.size_of(payments, &|| self.premium(kind))?;
                self.flows_of(Some(payments), size, None, periods, each)
            }
        })?;
        context
            .with_surrender_values(|surrender| self.flows_of(None, 1.0, surrender, periods, each))
    }

    /// The flows of one stream of this size, or else of the surrenders.
    fn flows_of(
        &self,
        payments: Option<&Payments>,
        size: f64,
        surrender: Option<SurrenderValue>,
        periods: Frequency,
        each: &mut dyn FnMut(&Flow),
    ) -> Result<()> {
        let (context, size) = (self.context(), size * self.contract.policy.count);
        let (mut held, mut is_finite): (Option<Flow>, _) = (None, true);
        let mut hand_over = |flow: Flow| {
            is_finite &= flow.present_value().is_finite();
            if is_finite {
                each(&flow);
            }
        };
        let mut each = |payouts: &Payouts| {
            let (kind, ends_period) = kind_of(payouts.payments);
            let today = self.calendar_duration_for(payouts.payments);
            let figures = payouts.probabilities.iter().zip(payouts.amounts).zip(payouts.discounts);
            for (((&probability, amount), &discount), later) in figures.zip(0_u32..) {
                let time = payouts.origin + (payouts.first + f64::from(later)) / payouts.per_year;
                let [time, nominal_time] =
                    [self.contract.valuation_time(), today].map(|now| (time - now).max(0.0));
                let amount = amount * size;
                let flow =
                    Flow { kind, time, nominal_time, ends_period, probability, amount, discount };
                match &mut held {
                    // The claims of one period may come in parts.
                    Some(part) if (part.time, part.amount) == (time, amount) => {
                        part.probability += probability
                    }
                    _ => held.replace(flow).into_iter().for_each(&mut hand_over),
                }
            }
        };
        let reporting = &mut Reporting {
            cuts: self.borders(periods),
            is_by_event: false,
            needs_values: true,
            each: &mut each,
        };
        let extras = Extras { surrender, reporting: Some(reporting) };
        means::<1>(&[context], &|each| payments.map_or(Ok(()), each), extras, &mut |_, _| ())?;
        held.into_iter().for_each(&mut hand_over);
        ensure(is_finite, DIVERGENT)
    }

    /// Hands over the number of policies expected in force at the start of each period, from the
    /// valuation date on.
    pub fn in_force(&self, periods: Frequency, each: &mut dyn FnMut(f64)) -> Result<()> {
        let count = self.contract.policy.count;
        self.chances_in_force(periods, &mut |payouts| {
            payouts.probabilities.iter().for_each(|probability| each(probability * count));
        })
    }

    /// Writes the number of policies expected in a state of the basis's [model](crate::states) at the
    /// start of each period, from the valuation date on. Those that lapse are in no state.
    pub fn in_state(&self, state: u8, periods: Frequency, numbers: &mut [f64]) -> Result<()> {
        ensure(self.basis.model.is_some(), Error::missing(Word::Model, "is needed"))?;
        let (rule, count) = (StateRule::within(StateSet::of(state)), self.contract.policy.count);
        numbers.fill(0.0);
        let (years, mut places) = (numbers.len() as f64 * periods.period(), numbers.iter_mut());
        self.chances_in(Some(&rule), years, periods, &mut |payouts| {
            let pairs = payouts.probabilities.iter().zip(&mut places);
            pairs.for_each(|(probability, number)| *number = probability * count);
        })
    }

    /// The chance of being in force at the start of each period, in order.
    pub(super) fn chances_in_force(
        &self,
        periods: Frequency,
        each: &mut dyn FnMut(&Payouts),
    ) -> Result<()> {
        self.chances_in(None, f64::INFINITY, periods, each)
    }

    /// The same, or the chance of some states, for at most so many years.
    fn chances_in(
        &self,
        states: Option<&StateRule>,
        most_years: f64,
        periods: Frequency,
        each: &mut dyn FnMut(&Payouts),
    ) -> Result<()> {
        let basis = Basis { lapses: self.basis.lapses, ..self.basis.undiscounted()? };
        let context = ValuationContext::new(&basis, &self.contract);
        let refusal = Error::meaningless(Word::Frequency, "periods cannot be continuous");
        let (today, per_year) = self.borders(periods).ok_or(refusal)?;
        // Periods start by the calendar only where days would put a lapse or the end in another.
        let lapses = context.lapses()?;
        let dates = lapses.map_or(per_year, |lapses| per_year.max(lapses.per_year));
        let place = |time: f64| {
            let to_end = periods_begun(self.contract.end() - time, per_year);
            (periods_passed(time, dates), to_end)
        };
        let has_begun = self.contract.policy.starts_in == 0.0;
        let today =
            if has_begun && place(today) == place(context.now) { context.now } else { today };
        if !has_begun {
            let (payments, nobody) = (&self.contract.main_benefit(), &[0.0]);
            for period in 0..periods_begun(-today, per_year) as u32 {
                each(&Payouts {
                    payments,
                    origin: today,
                    first: period.into(),
                    per_year,
                    probabilities: nobody,
                    amounts: nobody,
                    discounts: nobody,
                });
            }
        }
        let starts = |origin, years| Payments {
            frequency: periods,
            states,
            ..Payments::new(Trigger::While, self.contract.in_force(), origin, years)
        };
        let years = periods_begun(self.contract.end() - today, per_year).max(1.0) / per_year;
        let years = years.min(most_years);
        let (first, later) = match today == context.now || !has_begun {
            true => (starts(today, years), None),
            false => (
                starts(context.now, 1.0 / per_year),
                Some(Payments { skip: 1.0 / per_year, ..starts(today, years) }),
            ),
        };
        let mut reporting = Reporting { cuts: None, is_by_event: false, needs_values: false, each };
        [first].into_iter().chain(later).try_for_each(|starts| {
            self.contract.while_in_force(starts, &mut |dates| {
                pass::<1>(&[context], &[dates], lapses, None, Some(&mut reporting), &mut |_, _| ())
            })
        })
    }

    /// The time at which the first period starts by the calendar, and the periods in a year.
    pub(super) fn borders(&self, periods: Frequency) -> Option<(f64, f64)> {
        Some((self.calendar_duration(), periods.count()?))
    }

    fn calendar_duration(&self) -> f64 {
        let policy = self.contract.policy;
        // The contract may have moved the duration onto a date.
        self.contract.duration + (policy.calendar_duration() - policy.duration)
    }

    /// What to take from the times of a stream, for the years of the calendar until each is due.
    #[inline]
    pub(super) fn calendar_duration_for(&self, payments: &Payments) -> f64 {
        let policy = self.contract.policy;
        let is_instalment =
            payments.origin == self.contract.origin && payments.role != Role::Premium;
        let drift = policy.calendar_duration_of_instalments() - policy.calendar_duration();
        self.calendar_duration() + if is_instalment { drift } else { 0.0 }
    }

    /// What a stream's payments of 1 stand for, in money.
    pub(super) fn size_of(
        &self,
        payments: &Payments,
        premium: &dyn Fn() -> Result<f64>,
    ) -> Result<f64> {
        Ok(payments.size
            * match payments.per {
                Per::Policy => 1.0,
                Per::Amount => self.contract.amount,
                _ => premium()?,
            })
    }
}

/// What a stream's flows are for, and whether one on the border of two periods belongs to the earlier.
#[inline]
pub(super) fn kind_of(payments: &Payments) -> (FlowKind, bool) {
    let kind = match (payments.role, payments.trigger) {
        (Role::Premium, _) => FlowKind::Premium,
        (Role::Expense, _) => FlowKind::Expense,
        _ if payments.on_lapse => FlowKind::Surrender,
        (_, Trigger::At) => FlowKind::Maturity,
        (_, Trigger::OnExit) if !payments.apportions => FlowKind::Claim,
        _ => FlowKind::Annuity,
    };
    match payments.trigger {
        Trigger::While => (kind, payments.timing == Timing::Arrears),
        // What is due at issue belongs to the period that starts then.
        _ => (kind, payments.role != Role::Premium && payments.end() > 0.0),
    }
}
