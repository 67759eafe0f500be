//! What all the scenarios of a pass have in common: the streams, and the cuts in time.

use super::schedule::{Kind, LONGEST_SPAN, Schedule};
use super::span::Span;
use super::stream::{Moment, Stream, Variation};
use super::timeline::{Grid, STREAMS, Timeline};
use crate::contract::{Lapses, Payments};
use crate::discount::Discount;
use crate::model::{Bends, Lifetime, Lives, States};
use crate::numeric::{DIVERGENT, periods_begun, time_tolerance};
use crate::{Result, Status};

/// The assumptions that may differ between the scenarios of one pass.
#[derive(Clone, Copy)]
pub(crate) struct Scenario<'a> {
    pub(crate) lives: &'a Lives<'a>,
    pub(crate) discount: &'a dyn Discount,
    /// By policy year. The last goes on.
    pub(crate) lapse_rates: &'a [f64],
}

impl Scenario<'_> {
    /// Where each life's survivors bend. Scenarios can share a plan only if this is equal.
    #[inline]
    pub(crate) fn bends(&self) -> [Option<Bends>; 2] {
        let [first, second] = self.lives;
        [first.as_ref().map(Lifetime::bends), second.as_ref().map(Lifetime::bends)]
    }

    /// Whether its lives take the same way as those of another.
    #[inline]
    pub(super) fn has_lives_of(&self, other: &Self) -> bool {
        core::ptr::eq(self.lives, other.lives) && self.lapse_rates == other.lapse_rates
    }

    /// Whether it has the discount of another.
    #[inline]
    pub(super) fn has_discount(&self, other: &dyn Discount) -> bool {
        core::ptr::addr_eq(self.discount, other)
            || other.flat().is_some_and(|rate| self.discount.flat() == Some(rate))
    }

    /// The part of the exits in a span from this time that a stream pays for.
    #[inline]
    pub(super) fn share_of_exits(&self, stream: &Stream, span: &Span, time: f64) -> Result<f64> {
        let (Some(cause), [first, second]) = (stream.payments.cause, self.lives) else {
            return Ok(1.0);
        };
        let life = if stream.payments.status == Status::Second { second } else { first };
        let has_exits = stream.states.chance(span.start()) > 0.0 && time < stream.horizon;
        life.as_ref().filter(|_| has_exits).map_or(Ok(1.0), |life| life.share(time, cause))
    }
}

/// Streams that have the same lives and the same gate, from one moment on.
pub(crate) struct Plan<'a> {
    pub(super) moment: Moment,
    pub(super) streams: heapless::Vec<Stream<'a>, STREAMS>,
    pub(super) lapses: Option<Lapses<'a>>,
    /// The states that must hold at a time, if that is still to come.
    pub(super) gate: Option<(Status, f64)>,
    pub(super) timeline: Timeline,
    /// The last time at which the states matter to any stream.
    pub(super) horizon: f64,
    /// The most dates that any stream has in a year.
    pub(super) fastest: f64,
    /// Whether two lives are followed, so that a course can bend.
    pub(super) has_bends: bool,
    /// Whether every life's survivors are linear between its birthdays.
    is_linear: bool,
}

impl<'a> Plan<'a> {
    /// A plan with no streams yet.
    #[inline]
    pub(crate) const fn new(moment: Moment, lapses: Option<Lapses<'a>>) -> Self {
        Self {
            moment,
            streams: heapless::Vec::new(),
            lapses,
            gate: None,
            timeline: Timeline::new(),
            horizon: moment.now,
            fastest: 1.0,
            has_bends: false,
            is_linear: true,
        }
    }

    /// Takes the streams, for lives that bend so.
    #[inline(never)]
    pub(crate) fn lay_out(
        &mut self,
        group: &[&'a Payments<'a>],
        bends: [Option<Bends>; 2],
    ) -> Result<()> {
        let Moment { now, .. } = self.moment;
        self.is_linear = bends.iter().flatten().all(|life| life.is_linear);
        self.has_bends = bends.iter().all(Option::is_some);
        self.gate = group.first().and_then(|one| Some((one.gate_after(now)?, one.gate_time)));
        for life in bends.iter().flatten() {
            self.cut_for_life(life);
        }
        for payments in group {
            self.add(payments)?;
        }
        let has_birthdays = bends.iter().flatten().any(Bends::has_birthdays);
        if self.fastest > LONGEST_SPAN || !has_birthdays {
            self.timeline.add(Grid::regular(0.0, periods_begun(self.fastest / LONGEST_SPAN, 1.0)));
        }
        if let Some(Lapses { per_year, last, .. }) = self.lapses {
            self.timeline.add(Grid { to: last / per_year, ..Grid::regular(0.0, per_year) });
        }
        if let Some((_, time)) = self.gate {
            self.timeline.add(Grid::at(time));
        }
        Ok(())
    }

    /// Ends a span on each of these dates: an origin, and so many a year.
    pub(crate) fn cut_on(&mut self, (origin, per_year): (f64, f64)) {
        self.timeline.add(Grid::regular(origin, per_year));
    }

    fn cut_for_life(&mut self, &Bends { birthday, change, stress_ends, .. }: &Bends) {
        if stress_ends < f64::INFINITY {
            self.timeline.add(Grid::at(stress_ends));
        }
        let later = change.and_then(|(_, birthday)| birthday);
        for birthday in birthday.into_iter().chain(later) {
            self.timeline.add(Grid::regular(birthday, 1.0));
        }
        if let Some((time, _)) = change {
            self.timeline.add(Grid::at(time));
        }
    }

    #[inline(always)]
    fn add(&mut self, payments: &'a Payments<'a>) -> Result<()> {
        let mut stream = Stream::new(payments, self.moment)?;
        let bit = 1 << (self.streams.len() & 15);
        stream.followers = bit;
        for (number, known) in self.streams.iter_mut().enumerate() {
            if known.is_weighted_like(&stream) {
                (known.followers, stream.followers) =
                    (known.followers | bit, stream.followers | 1 << (number & 15));
            }
        }
        if let Some(lapses) = self.lapses.filter(|_| payments.on_lapse) {
            stream.possible = lapses.valued;
        }
        if stream.is_due() {
            let Schedule { kind, origin, per_year, from, .. } = stream.schedule;
            self.horizon = self.horizon.max(stream.horizon);
            self.fastest = self.fastest.max(per_year);
            // Dates that have passed cut nothing, and a grid with no beginning covers more others.
            let until = |grid: Grid, from: f64| Grid {
                from: if from > self.moment.now + 1.0 { from } else { f64::NEG_INFINITY },
                to: stream.horizon,
                ..grid
            };
            let starts = stream.schedule.time_of(from);
            if !self.is_linear && kind != Kind::Continuous && stream.followers == bit {
                let dates = until(Grid::regular(origin, per_year), starts);
                self.timeline.add(if starts == stream.horizon { Grid::at(starts) } else { dates });
            }
            if stream.variation == Variation::BySpan {
                let steps =
                    Grid::regular(payments.origin, payments.amounts.steps.count().unwrap_or(1.0));
                self.timeline.add(until(steps, payments.origin));
            }
        }
        self.streams.push(stream).map_err(|_| DIVERGENT)
    }

    /// Whether a stream's value in a span needs quadrature over the lives themselves.
    #[inline]
    pub(super) fn integrates(&self, stream: &Stream) -> bool {
        !self.is_linear && stream.schedule.kind == Kind::Continuous
    }

    /// The streams whose bits are set, each with its number.
    #[inline]
    pub(super) fn streams_in(&self, bits: u16) -> impl Iterator<Item = (usize, &Stream<'a>)> {
        self.streams.iter().enumerate().filter(move |(number, _)| has_bit(bits, *number))
    }

    /// The states from which any of these streams may still pay after a time, and the lives that
    /// they still depend on.
    #[inline]
    pub(super) fn needs(&self, open: u16, time: f64) -> (States, [bool; 2]) {
        let later = time + time_tolerance(time);
        let (mut states, mut lives) = (States::NONE, [false; 2]);
        let mut follow = |[a, b]: [bool; 2]| lives = [lives[0] || a, lives[1] || b];
        for (_, stream) in self.streams_in(open) {
            states = states | stream.possible;
            follow(stream.payments.status.lives().map(|needs| needs && stream.horizon > later));
        }
        if let Some((gate, _)) = self.gate.filter(|&(_, time)| time > later) {
            follow(gate.lives());
        }
        if let Some(lapses) = self.lapses.filter(|lapses| lapses.last > later * lapses.per_year) {
            follow(lapses.lives);
        }
        (states, lives)
    }
}

#[inline(always)]
pub(super) fn has_bit(bits: u16, number: usize) -> bool {
    bits >> (number & 15) & 1 == 1
}
