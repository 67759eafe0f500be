//! Gives a plan its streams, and cuts its time where they need it.

use super::lists::DATES;
use super::plan::Plan;
use super::schedule::{Kind, Position, Schedule};
use super::stream::{FOLDED_DATES, Stream, Variation};
use super::timeline::{COUNTING, Grid};
use crate::Result;
use crate::contract::{Lapses, Payments};
use crate::model::Bends;
use crate::numeric::{DIVERGENT, periods_begun, time_tolerance};

/// The most periods of a folded stream in one span.
pub(super) const MOST_DATES: usize = 32;

// A span may start and end within a period.
const _: () = assert!(MOST_DATES + 2 <= COUNTING.len() && MOST_DATES + 2 <= DATES);

impl<'a> Plan<'a> {
    /// Takes the streams. Spans end on the dates of any `cuts` too: an origin, and so many a year.
    #[inline(never)]
    pub(crate) fn lay_out(
        &mut self,
        group: &[&'a Payments<'a>],
        cuts: Option<(f64, f64)>,
    ) -> Result<()> {
        for payments in group {
            self.phases.allow(payments.frequency.count().unwrap_or(1.0));
            self.phases.allow(payments.amounts.steps.count().unwrap_or(1.0));
        }
        let lapses = self.lapses.as_ref().map_or(1.0, |lapses| lapses.per_year);
        let others = cuts.map_or(1.0, |(_, per_year)| per_year);
        self.phases.allow(lapses);
        self.phases.allow(others);
        self.moment.now = self.phases.align(self.moment.now);
        self.moment.until = self.phases.align(self.moment.until);
        self.horizon = self.moment.now;
        if let Some(Lapses { per_year, last, .. }) = self.lapses {
            self.timeline.add(Grid { to: last / per_year, ..Grid::regular(0.0, per_year) })?;
        }
        if let Some((origin, per_year)) = cuts {
            self.timeline.add(Grid::regular(self.phases.align(origin), per_year))?;
        }
        if let Some(first) = group.first() {
            let gate = first.gate_after(self.moment.now);
            self.gate = gate.map(|gate| (gate, self.phases.align(first.gate_time)));
        }
        let folds_from = if self.is_linear() {
            f64::from(FOLDED_DATES) * lapses.max(others)
        } else {
            f64::INFINITY
        };
        group.iter().try_for_each(|payments| self.add(payments, folds_from))?;
        let goes_by_bends = |it: &Stream| it.is_within_spans() || it.payments.cause.is_some();
        match self.streams.iter().any(|stream| stream.is_due() && goes_by_bends(stream)) {
            true => self.cut_at_bends(),
            false => self.cut_until_all_start(),
        }
    }

    /// A stream is folded if it has at least so many dates a year.
    #[inline(always)]
    fn add(&mut self, payments: &'a Payments<'a>, folds_from: f64) -> Result<()> {
        let mut stream = Stream::new(payments, self.moment, &mut self.phases)?;
        let (bit, per_year) = (1 << (self.streams.len() & 15), stream.schedule.per_year);
        stream.is_folded = per_year >= folds_from && stream.variation != Variation::BySpan;
        stream.followers = bit;
        if let Some(lapses) = self.lapses.as_ref().filter(|_| payments.on_lapse) {
            stream.possible = lapses.valued;
        }
        if stream.is_due() {
            for (number, known) in self.streams.iter_mut().enumerate() {
                if known.is_listed_like(&stream) {
                    known.followers |= bit;
                    stream.followers |= 1 << (number & 15);
                }
            }
            if stream.followers == bit {
                self.horizon =
                    if stream.horizon > self.horizon { stream.horizon } else { self.horizon };
                self.fastest = if per_year > self.fastest { per_year } else { self.fastest };
                self.cut_for(&stream)?;
            }
            if stream.steps_by_span() {
                self.cut_at_steps(&stream)?;
            }
        }
        self.streams.push(stream).map_err(|_| DIVERGENT)
    }

    #[inline(always)]
    fn cut_for(&mut self, stream: &Stream) -> Result<()> {
        let (schedule, most) = (&stream.schedule, MOST_DATES as f64);
        match schedule.kind {
            _ if stream.is_folded && schedule.per_year > most => {
                self.timeline.add(Grid::regular(0.0, periods_begun(schedule.per_year / most, 1.0)))
            }
            _ if stream.is_within_spans() || stream.payments.on_lapse => Ok(()),
            Kind::Claims => self.cut_for_cover(schedule),
            _ => self.cut_on_dates(schedule, schedule.from, schedule.to - 1.0),
        }
    }

    #[inline(always)]
    fn cut_at_steps(&mut self, Stream { schedule, payments, horizon, .. }: &Stream) -> Result<()> {
        let per_year = payments.amounts.steps.count().unwrap_or(1.0);
        let step_at = |time| Position::of(time, schedule.origin, per_year);
        let (first, last) = (step_at(schedule.time_of(schedule.from)), step_at(*horizon));
        self.cut_on_dates(&Schedule { per_year, ..*schedule }, first.below, last.above)
    }

    /// Cuts at the dates of claims, and where their cover starts or ends between two.
    #[inline(always)]
    fn cut_for_cover(&mut self, schedule: &Schedule) -> Result<()> {
        let [from, to] = [schedule.from, schedule.to].map(|place| Position::of(place, 0.0, 1.0));
        for end in [from, to].into_iter().filter(|end| !end.is_on_date()) {
            let time = schedule.time_of(end.exact);
            if time > self.moment.now + time_tolerance(time) {
                self.timeline.add(Grid::at(time))?;
            }
        }
        self.cut_on_dates(schedule, from.below, to.above)
    }

    #[inline(always)]
    fn cut_on_dates(&mut self, schedule: &Schedule, first: f64, last: f64) -> Result<()> {
        let (starts, to) = (schedule.time_of(first), schedule.time_of(last));
        // Dates that have passed cut nothing, and a grid with no beginning takes in more others.
        let from = if starts > self.moment.now + 1.0 { starts } else { f64::NEG_INFINITY };
        self.timeline.add(Grid { origin: schedule.origin, per_year: schedule.per_year, from, to })
    }

    /// Ends a span wherever a life's survivors are not smooth, and at least once a year.
    #[inline(never)]
    fn cut_at_bends(&mut self) -> Result<()> {
        let Self { bends, timeline, phases, .. } = self;
        let mut has_birthdays = false;
        for &Bends { birthday, change, stress_ends, .. } in bends.iter().flatten() {
            for birthday in birthday.into_iter().chain(change.and_then(|(_, birthday)| birthday)) {
                has_birthdays = true;
                timeline.add(Grid::regular(phases.align(birthday), 1.0))?;
            }
            let stress_ends = (stress_ends < f64::INFINITY).then_some(stress_ends);
            for time in stress_ends.into_iter().chain(change.map(|(time, _)| time)) {
                timeline.add(Grid::at(phases.align(time)))?;
            }
        }
        if has_birthdays { Ok(()) } else { timeline.add(Grid::regular(0.0, 1.0)) }
    }

    /// Ends a span once a year until the last stream starts. Once a death has ended all payments, no
    /// mortality then needs to go on.
    #[inline(never)]
    fn cut_until_all_start(&mut self) -> Result<()> {
        let due = self.streams.iter().filter(|stream| stream.is_due());
        let starts = due.map(|it| it.schedule.time_of(it.schedule.from)).fold(0.0, f64::max);
        match starts > self.moment.now + 1.0 {
            true => self.timeline.add(Grid { to: starts, ..Grid::regular(starts, 1.0) }),
            false => Ok(()),
        }
    }
}
