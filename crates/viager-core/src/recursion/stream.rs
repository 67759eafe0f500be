//! One stream of payments, as a pass sees it from its starting time.

use super::schedule::{Kind, Position, Schedule};
use super::timeline::SPANS;
use crate::contract::Payments;
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{
    CLOSE, DIVERGENT, NEAR_UNDERFLOW, periods_begun, periods_passed, time_tolerance,
};
use crate::{Alive, Frequency, Result, Status, Timing, Trigger};

/// A sum with no end stops when what is left is at most this much of it.
const NEGLIGIBLE: f64 = 1e-18;

/// Where a pass starts and stops. Times count from issue.
#[derive(Clone, Copy)]
pub(crate) struct Moment {
    pub(crate) now: f64,
    pub(crate) alive: Alive,
    /// Only what falls due, or happens, before this time counts.
    pub(crate) until: f64,
}

/// How the amounts of a stream are found.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variation {
    /// They are all alike, or are continuous and read at each instant.
    None,
    /// Spans end at their steps, so each span has one amount.
    BySpan,
    /// Each date has its own.
    ByDate,
}

#[derive(Clone, Copy)]
pub(super) struct Stream<'a> {
    pub(super) payments: &'a Payments<'a>,
    pub(super) schedule: Schedule,
    pub(super) variation: Variation,
    /// What every payment is multiplied by: the part of a year that an instalment is for, or the
    /// amount of a single payment.
    pub(super) scale: f64,
    /// The states in which it pays.
    pub(super) states: States,
    /// Whether it pays on the first life, and there is no second.
    pub(super) is_alone: bool,
    /// The states from which it may still come to pay.
    pub(super) possible: States,
    pub(super) horizon: f64,
    /// A bit for each stream of the pass that has the same weights, itself among them.
    pub(super) followers: u16,
}

impl<'a> Stream<'a> {
    #[inline(always)]
    pub(super) fn new(
        payments: &'a Payments<'a>,
        Moment { now, until, alive }: Moment,
    ) -> Result<Self> {
        let Payments { trigger, status, origin, amounts, frequency, .. } = *payments;
        let (start, end) = (payments.start().max(now), payments.end().min(until));
        let (mut states, mut scale) = (status.states(), 1.0);
        let schedule = match (trigger, frequency.count().filter(|_| !payments.is_continuous())) {
            (Trigger::At, _) => {
                let (time, is_due) = (payments.end().max(now), payments.matures_within(now, until));
                // A gate is passed after the payments in arrears of its date.
                if let (Some(gate), None) = (payments.gate_after(now), payments.gate_after(time)) {
                    let is_with_gate = time <= payments.gate_time + time_tolerance(time);
                    states = if is_with_gate { states & gate.states() } else { states };
                }
                scale = if is_due { payments.maturity()?.amount.value() } else { 0.0 };
                let kind =
                    if time > now + time_tolerance(now) { Kind::Arrears } else { Kind::Advance };
                Schedule { kind, origin: time, per_year: 1.0, from: 0.0, to: is_due.into() }
            }
            (Trigger::While, Some(per_year)) => {
                let numbers = payments.instalments_within(per_year, now, until);
                let (kind, late) = match payments.timing {
                    Timing::Advance => (Kind::Advance, 0.0),
                    Timing::Arrears => (Kind::Arrears, 1.0),
                };
                scale = 1.0 / per_year;
                Schedule {
                    kind,
                    origin,
                    per_year,
                    from: numbers.start + late,
                    to: numbers.end + late,
                }
            }
            (_, Some(per_year)) => {
                let [from, to] =
                    [start, end].map(|time| Position::of(time, origin, per_year).exact);
                Schedule { kind: Kind::Claims, origin, per_year, from, to }
            }
            (_, None) => Schedule {
                kind: Kind::Continuous,
                origin: 0.0,
                per_year: 1.0,
                from: start,
                to: end,
            },
        };
        let steps_on_dates = amounts.steps == frequency && frequency != Frequency::YEARLY;
        let variation = match (trigger, schedule.kind) {
            _ if amounts.is_level() => Variation::None,
            (Trigger::At, _) | (_, Kind::Continuous) => Variation::None,
            _ if steps_on_dates || amounts.is_continuous() => Variation::ByDate,
            _ => Variation::BySpan,
        };
        let (possible, horizon) = (status.possible().states(), schedule.horizon());
        let is_alone = states == Status::First.states() && !Status::Second.holds(alive);
        Ok(Self {
            payments,
            schedule,
            variation,
            scale,
            states,
            is_alone,
            possible,
            horizon,
            followers: 0,
        })
    }

    /// Whether anything is left to pay.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.schedule.from < self.schedule.to
    }

    /// Whether it has the weights of another stream, before both are scaled.
    #[inline]
    pub(super) fn is_weighted_like(&self, other: &Self) -> bool {
        let has_own = |stream: &Self| {
            stream.variation == Variation::ByDate || stream.schedule.kind == Kind::Continuous
        };
        self.schedule == other.schedule && !has_own(self) && !has_own(other)
    }

    /// Multiplies a number for each date from `first` on by that date's amount.
    pub(super) fn scale_dates(&self, first: f64, values: &mut [f64]) -> Result<()> {
        let Payments { amounts, full_term, .. } = self.payments;
        let Schedule { kind, per_year, .. } = self.schedule;
        let period = first - f64::from(kind != Kind::Advance);
        if !amounts.is_continuous() {
            return amounts.scale(period, *full_term, values);
        }
        values.iter_mut().zip(0_u32..).try_for_each(|(value, later)| {
            let due = self.payments.instalment(per_year, period + f64::from(later))?;
            *value *= due.amount.value() * per_year;
            Ok(())
        })
    }

    /// Multiplies a number for each span that starts at one of these times by that span's amount.
    #[inline(never)]
    pub(super) fn scale_spans(&self, starts: &[f64], values: &mut [f64]) -> Result<()> {
        let Payments { amounts, origin, term, full_term, .. } = *self.payments;
        let steps = amounts.steps.count().unwrap_or(1.0);
        let step_at = |time: f64| periods_passed(time - origin + time_tolerance(time), steps);
        let (Some(&start), Some(&end)) = (starts.first(), starts.get(values.len().wrapping_sub(1)))
        else {
            return Ok(());
        };
        let (opens, closes) = (step_at(start), step_at(end));
        let is_cut_short = closes + 1.0 > term * steps;
        let last = if is_cut_short { closes.min(periods_begun(term, steps) - 1.0) } else { closes };
        let last = last.max(0.0);
        let first = opens.min(last).max(0.0);
        let count = (last - first) as u32 as usize + 1;
        if count == values.len() && closes - opens == last - first {
            return amounts.scale(first, full_term, values);
        }
        let mut room = [1.0; SPANS];
        let room = room.get_mut(..count).ok_or(DIVERGENT)?;
        amounts.scale(first, full_term, room)?;
        // Many spans may lie in one step. Well before its end, none can be in the next.
        let (mut amount, mut lasts) = (f64::NAN, f64::NEG_INFINITY);
        for (value, &time) in values.iter_mut().zip(starts) {
            if time >= lasts {
                let step = step_at(time);
                amount =
                    *room.get((step - first) as u32 as usize).or(room.last()).unwrap_or(&f64::NAN);
                lasts = origin + (step + 1.0) / steps - CLOSE;
            }
            *value *= amount;
        }
        Ok(())
    }

    /// Whether the payments after a time can still matter beside the `sum` so far, if the latest had
    /// this discount and amount, and the stream may yet pay with this chance.
    ///
    /// Survival alone is no bound: interest may be negative, and amounts may grow.
    #[inline]
    pub(super) fn matters(&self, time: f64, chance: f64, latest: Latest, sum: f64) -> Result<bool> {
        if self.horizon.is_finite() {
            return Ok(true);
        }
        let years = 1.0 + time;
        let left = chance * latest.discount * years * years;
        let left = left * self.payments.amounts.bound(latest.amount);
        let matters = left > NEGLIGIBLE * sum.abs();
        let is_cut_short = matters && left > NEGLIGIBLE && chance < NEAR_UNDERFLOW;
        ensure(!is_cut_short, DIVERGENT).map(|()| matters)
    }
}

/// A stream's latest payment.
#[derive(Clone, Copy)]
pub(super) struct Latest {
    pub(super) discount: f64,
    pub(super) amount: f64,
}
