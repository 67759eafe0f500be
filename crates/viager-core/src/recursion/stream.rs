//! One stream of payments, as a pass sees it from its starting time.

use super::phases::Phases;
use super::schedule::{Kind, Position, Schedule};
use crate::contract::Payments;
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{DIVERGENT, NEAR, NEAR_UNDERFLOW, is_within, time_tolerance, whole_near};
use crate::{Alive, Result, Timing, Trigger};

/// A sum with no end stops when what is left is at most this much of it.
const NEGLIGIBLE: f64 = 1e-18;

/// Folding pays where a span has at least so many dates.
pub(super) const FOLDED_DATES: u32 = 4;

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
    /// They step after every so many dates.
    ByStep(u32),
    /// Each instalment has its own.
    ByDate,
    /// They step within a period of claims. Spans end at their steps, so each span has one amount.
    BySpan,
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
    /// The states from which it may still come to pay.
    pub(super) possible: States,
    pub(super) horizon: f64,
    /// Whether its dates lie within the spans, and are [folded](super::moments). Otherwise each is a border.
    pub(super) is_folded: bool,
    /// A bit for each stream of the pass that has the same dates and chances, itself among them.
    pub(super) followers: u16,
}

impl<'a> Stream<'a> {
    #[inline(always)]
    pub(super) fn new(
        payments: &'a Payments<'a>,
        Moment { now, until, .. }: Moment,
        phases: &mut Phases,
    ) -> Result<Self> {
        let Payments { trigger, status, amounts, frequency, .. } = *payments;
        let (mut states, mut scale) = (status.states(), 1.0);
        let schedule = match (trigger, frequency.count().filter(|_| !payments.is_continuous())) {
            (Trigger::At, _) => {
                let end = phases.align(payments.end());
                let (time, is_due) = (end.max(now), is_within(end, now, until));
                // A gate is passed after the payments in arrears of its date.
                if let Some(gate) = payments
                    .gate_after(now)
                    .filter(|_| (time - payments.gate_time).abs() < 2.0 * NEAR)
                {
                    states = states & gate.states();
                }
                scale = if is_due { payments.maturity()?.amount.value() } else { 0.0 };
                let kind =
                    if time > now + time_tolerance(now) { Kind::Arrears } else { Kind::Advance };
                // On an anniversary it shares the discounts of other yearly dates.
                let (origin, from) =
                    if time == whole_near(time) { (0.0, time) } else { (time, 0.0) };
                Schedule { kind, origin, per_year: 1.0, from, to: from + f64::from(is_due) }
            }
            (Trigger::While, Some(per_year)) => {
                let origin = phases.align(payments.origin);
                let moved = payments.origin - origin;
                let numbers = payments.instalments_within(per_year, now + moved, until + moved);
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
                let [origin, start, end] = [payments.origin, payments.start(), payments.end()]
                    .map(|time| phases.align(time));
                let [from, to] = [start.max(now), end.min(until)]
                    .map(|time| Position::of(time, origin, per_year).exact);
                Schedule { kind: Kind::Claims, origin, per_year, from, to }
            }
            (_, None) => {
                let (from, to) = (payments.start().max(now), payments.end().min(until));
                Schedule { kind: Kind::Continuous, origin: 0.0, per_year: 1.0, from, to }
            }
        };
        let variation = match (trigger, schedule.kind) {
            _ if amounts.is_level() => Variation::None,
            (Trigger::At, _) | (_, Kind::Continuous) => Variation::None,
            _ if amounts.is_continuous() => Variation::ByDate,
            (_, kind) => {
                let [dates, steps] = [schedule.per_year, amounts.steps.count().unwrap_or(1.0)];
                match (dates as u32).checked_div(steps as u32) {
                    Some(each) if f64::from(each) * steps == dates => Variation::ByStep(each),
                    _ if kind == Kind::Claims => Variation::BySpan,
                    _ => Variation::ByDate,
                }
            }
        };
        let (possible, horizon) = (status.possible().states(), schedule.horizon());
        Ok(Self {
            payments,
            schedule,
            variation,
            scale,
            states,
            possible,
            horizon,
            is_folded: false,
            followers: 0,
        })
    }

    /// Whether anything is left to pay.
    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.schedule.from < self.schedule.to
    }

    /// Whether it pays between the borders, and not on them.
    #[inline(always)]
    pub(super) fn is_within_spans(&self) -> bool {
        self.is_folded || self.schedule.kind == Kind::Continuous
    }

    /// Whether nothing is paid for the time after a border.
    #[inline(always)]
    pub(super) fn has_ended(&self, time: f64) -> bool {
        let is_dated = matches!(self.schedule.kind, Kind::Advance | Kind::Arrears);
        time >= self.horizon - time_tolerance(time)
            || (is_dated && self.schedule.position(time).exact >= self.schedule.to - 1.0)
    }

    /// Whether spans end at the steps of its amounts, which are then found span by span.
    #[inline(always)]
    pub(super) fn steps_by_span(&self) -> bool {
        match self.variation {
            Variation::ByStep(dates) => self.is_folded && dates >= FOLDED_DATES,
            variation => variation == Variation::BySpan,
        }
    }

    /// Whether its amounts vary within a span, and are folded with the discounts.
    #[inline(always)]
    pub(super) fn folds_amounts(&self) -> bool {
        self.is_folded && self.variation != Variation::None && !self.steps_by_span()
    }

    /// Whether it pays on the dates of another stream, and with the same chances.
    #[inline]
    pub(super) fn is_listed_like(&self, other: &Self) -> bool {
        let has_own = |stream: &Self| {
            stream.variation == Variation::BySpan
                || stream.schedule.kind == Kind::Continuous
                || stream.payments.on_lapse
                || stream.folds_amounts()
        };
        self.schedule == other.schedule
            && (self.states, self.possible) == (other.states, other.possible)
            && self.payments.cause == other.payments.cause
            && !has_own(self)
            && !has_own(other)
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
