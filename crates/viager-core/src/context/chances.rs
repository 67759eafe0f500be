//! Where a policy is expected to be on later dates.

use super::ValuationContext;
use super::passes::pass;
use crate::contract::{MOST_STATES, Payments, StateRule, StateSet};
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{CLOSE, nearest};
use crate::recursion::{OnDate, Payouts, Plan, Reporting, chances};
use crate::{Basis, Error, Frequency, PremiumKind, Result, Status, Timing, Trigger, Word};

/// Regular dates. Date n is at the time origin + n/per_year, and the first is after now.
#[derive(Clone, Copy)]
pub(crate) struct Calendar {
    pub(crate) origin: f64,
    pub(crate) frequency: Frequency,
    pub(crate) per_year: f64,
}

impl Calendar {
    pub(crate) const ANNIVERSARIES: Self =
        Self { origin: 0.0, frequency: Frequency::YEARLY, per_year: 1.0 };

    #[inline]
    pub(crate) fn time_of(&self, date: f64) -> f64 {
        self.origin + date / self.per_year
    }

    fn dates_until(&self, last: f64) -> Payments<'static> {
        let dates =
            Payments::new(Trigger::While, Status::Certain, self.origin, last / self.per_year);
        Payments { frequency: self.frequency, ..dates }
    }
}

impl ValuationContext<'_> {
    /// The one status that must hold at a later time for any benefit to be paid after it, if there is
    /// one. It is an error if a policy's value at a later date does not follow from its state then.
    pub(crate) fn only_gate(&self) -> Result<Option<(Status, f64)>> {
        let (mut gate, mut own_table, mut by_entry) = (None, false, false);
        self.streams(PremiumKind::Gross, &mut |paid| {
            gate = gate.or(paid.gate_after(self.now).map(|status| (status, paid.gate_time)));
            own_table |= self.has_own_mortality(paid);
            by_entry |= paid
                .states
                .is_some_and(|rule| rule.depends_on_entry(paid.trigger == Trigger::While));
            Ok(())
        })?;
        let rule = "a benefit depends on when a state was entered, so a later reserve does not follow from the state";
        ensure(!by_entry, Error::unsupported(Word::Product, rule))?;
        let rule =
            "a benefit has a mortality of its own, so no one table says who is in force later";
        ensure(!own_table, Error::unsupported(Word::Mortality, rule))?;
        let Some((status, time)) = gate else { return Ok(None) };
        let (rule, failing) = (
            "a benefit has a condition that the others lack, so a later reserve does not follow from the state",
            States::reachable_from(self.alive) & States::with(|alive| !status.holds(alive)),
        );
        self.streams(PremiumKind::Gross, &mut |paid| {
            let has_gate = paid.gate_after(self.now).is_some();
            let is_alike = match has_gate {
                true => (paid.gate, paid.gate_time) == (Some(status), time),
                false => {
                    paid.end() <= time + CLOSE
                        || paid.status.possible().states() & failing == States::NONE
                }
            };
            ensure(
                is_alike || paid.on_lapse || paid.of_reserve,
                Error::unsupported(Word::Product, rule),
            )
        })?;
        Ok(gate)
    }

    /// Hands over the chance of each state of the lives just after each date, up to the `last`.
    pub(crate) fn chances_of_lives(
        &self,
        calendar: Calendar,
        last: f64,
        gate: Option<(Status, f64)>,
        each: OnDate,
    ) -> Result<()> {
        let dates = Payments { timing: Timing::Arrears, ..calendar.dates_until(last) };
        let dates = gate.map_or(dates, |(status, gate_time)| Payments {
            gate: Some(status),
            gate_time,
            ..dates
        });
        let everybody =
            if self.contract.policy.second.is_some() { Status::Joint } else { Status::First };
        let (lapses, on_all) = (self.lapses()?, Payments { status: everybody, ..dates });
        let mut lives = [None, None];
        self.find_lives(&[&on_all], lapses.as_ref(), &mut lives)?;
        let scenario = self.scenario(&lives)?;
        let mut plan = Plan::new(self.moment(), lapses, scenario.bends());
        plan.lay_out(&[&dates], Some((calendar.origin, calendar.per_year)))?;
        chances(&mut plan, &scenario, (calendar.origin, calendar.per_year), each)
    }

    /// Hands over each date's number with a state's and its chance: those of the model, or else of the lives.
    /// Gives the [gate](Self::only_gate) that the lives have to pass.
    pub(crate) fn chances(
        &self,
        calendar: Calendar,
        last: f64,
        each: &mut dyn FnMut(f64, u8, f64),
    ) -> Result<Option<(Status, f64)>> {
        let gate = self.only_gate()?;
        if self.basis.model.is_none() {
            self.chances_of_lives(calendar, last, gate, &mut |date, chances| {
                (0..4).zip(chances).for_each(|(state, chance)| each(date, state, chance));
                Ok(true)
            })?;
            return Ok(gate);
        }
        let basis = Basis { lapses: self.basis.lapses, ..self.basis.undiscounted()? };
        let context = ValuationContext { basis: &basis, ..*self };
        (0..MOST_STATES as u8).try_for_each(|state| {
            let rule = StateRule::within(StateSet::of(state));
            let dates = Payments {
                skip: 1.0 / calendar.per_year,
                states: Some(&rule),
                ..calendar.dates_until(last + 1.0)
            };
            let each = &mut |paid: &Payouts| {
                let first = nearest(
                    (paid.origin + paid.first / paid.per_year - calendar.origin)
                        * calendar.per_year,
                );
                (0_u32..)
                    .zip(paid.probabilities)
                    .for_each(|(later, &chance)| each(first + f64::from(later), state, chance));
            };
            let mut reporting =
                Reporting { cuts: None, is_by_event: false, needs_values: false, each };
            pass::<1>(
                &[context],
                &[&dates],
                context.lapses()?,
                None,
                Some(&mut reporting),
                &mut |_, _| (),
            )
        })?;
        Ok(None)
    }
}
