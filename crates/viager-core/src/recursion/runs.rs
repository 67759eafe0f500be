//! Runs of spans in which a stream has like portions, so that their shape is worked out once.

use super::borders::Borders;
use super::schedule::{Kind, Portion, Position, Schedule};
use crate::numeric::{time_tolerance, whole_near};

/// The most dates in a [`Run`] of a stream whose dates are listed one by one.
pub(super) const RUN_DATES: usize = 122;

/// Spans at equal distances, in which a stream has like portions.
///
/// Where a year has several spans, as many runs are interleaved: one for each piece of the year.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// The number of the first span, and how many there are. Each is `pieces` after the one before.
    pub(super) span: usize,
    pub(super) spans: usize,
    pub(super) pieces: usize,
    /// The portion of the first. Each later one starts `stride` dates after the one before, which may be 0.
    pub(super) portion: Portion,
    pub(super) stride: usize,
    /// This run, and those interleaved with it, pay only before this date.
    pub(super) reach: f64,
}

impl Run {
    /// How many dates there are from the first that is paid to the last.
    #[inline(always)]
    pub(super) fn dates(&self) -> usize {
        (self.spans - 1) * self.stride + self.portion.count
    }

    /// The number of the span after its last.
    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.span + (self.spans - 1) * self.pieces + 1
    }

    /// The number of each span, and the place of its first date among the run's.
    #[inline(always)]
    pub(super) fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let Self { span, spans, pieces, stride, .. } = *self;
        (0..spans).map(move |round| (span + round * pieces, round * stride))
    }
}

/// The spans of one round of a pattern, and how far that pattern goes on.
#[derive(Clone, Copy)]
struct Round {
    pieces: usize,
    /// How many of them have been handed over.
    taken: usize,
    /// The spans after the round that repeat it, and the dates in a round.
    repeats: usize,
    stride: f64,
    reach: f64,
}

/// One span that nothing repeats.
const SINGLE: Round = Round { pieces: 1, taken: 0, repeats: 0, stride: 0.0, reach: 0.0 };

/// The runs of spans in which anything is paid.
pub(super) struct Runs<'r> {
    schedule: &'r Schedule,
    borders: Borders<'r>,
    most: f64,
    /// The next span, where it starts, and its first instalment.
    span: usize,
    start: Position,
    unpaid: f64,
    /// The date after the last of any run so far.
    paid: f64,
    round: Round,
}

impl<'r> Runs<'r> {
    /// Runs that are interleaved have no more than `most` dates between them.
    #[inline(always)]
    pub(super) fn new(schedule: &'r Schedule, borders: Borders<'r>, now: f64, most: usize) -> Self {
        let time = borders.times.first().copied().unwrap_or(now);
        let start = schedule.position(time);
        let next = schedule.next_date(start);
        let is_later = time > now && next > schedule.from && schedule.kind != Kind::Claims;
        let (unpaid, round) =
            (if is_later { next } else { schedule.from }, Round { taken: 1, ..SINGLE });
        Self {
            schedule,
            borders,
            most: most as u32 as f64,
            span: 0,
            start,
            unpaid,
            paid: unpaid,
            round,
        }
    }

    #[inline(always)]
    pub(super) fn next(&mut self) -> Option<Run> {
        loop {
            if self.round.taken == self.round.pieces {
                self.begin_round()?;
            }
            let (span, Round { pieces, taken, repeats, stride, reach }) = (self.span, self.round);
            let end = self.position(span + 1)?;
            let portion = match self.schedule.kind {
                Kind::Claims => self.schedule.claims_between(self.start, end),
                _ => self.instalments_until(end),
            };
            (self.span, self.start, self.round.taken) = (span + 1, end, taken + 1);
            let more = match pieces {
                1 => repeats as u32,
                _ => ((repeats + pieces - 1 - taken) as u32).checked_div(pieces as u32)?,
            };
            let after = portion.first + portion.count as u32 as f64 + stride * f64::from(more);
            if portion.count > 0 && after > self.paid {
                self.paid = after;
            }
            if repeats > 0 && taken + 1 == pieces {
                (self.span, self.unpaid) = (self.span + repeats, self.paid);
                self.start = self.position(self.span)?;
            }
            if portion.count > 0 {
                let (spans, stride) = (1 + more as usize, stride as u32 as usize);
                let reach = if after > reach || repeats == 0 { after } else { reach };
                return Some(Run { span, spans, pieces, portion, stride, reach });
            }
        }
    }

    #[inline(always)]
    fn position(&self, border: usize) -> Option<Position> {
        Some(self.schedule.position(*self.borders.times.get(border)?))
    }

    /// Passes over the spans before the next payment, and looks for a pattern that starts there.
    #[inline(always)]
    fn begin_round(&mut self) -> Option<()> {
        let Schedule { kind, from, to, per_year, .. } = *self.schedule;
        let is_claims = kind == Kind::Claims;
        let next = if is_claims { from } else { self.unpaid };
        if (if is_claims { self.start.exact } else { next }) >= to {
            return None;
        }
        if next > self.start.exact {
            let due = self.schedule.time_of(next);
            let (early, later) =
                (due - 4.0 * time_tolerance(due), self.borders.times.get(self.span + 1..)?);
            let idle = later.iter().take_while(|&&time| time < early).count();
            if idle > 0 {
                self.span += idle;
                self.start = self.position(self.span)?;
            }
        }
        self.round = SINGLE;
        let (is_full, first) = match is_claims {
            true => (self.start.exact >= from, self.start.exact),
            false => (next == self.schedule.next_date(self.start), next),
        };
        let room = if to - first < self.most - 2.0 { to - first } else { self.most - 2.0 };
        if is_claims && is_full && self.most > 0.0 && self.begin_period() {
            return Some(());
        }
        for pattern in self.borders.patterns.iter().filter(|_| is_full) {
            let (pieces, repeats) = (pattern.pieces, self.borders.repeats(pattern, self.span));
            if repeats == 0 {
                continue;
            }
            let time = *self.borders.times.get(self.span + pieces)?;
            let end = self.schedule.position(time);
            let stride = whole_near(end.exact - self.start.exact);
            let is_whole = (end.exact - self.start.exact - stride).abs()
                <= time_tolerance(time) * per_year / 4.0;
            if is_whole
                && (1.0..=room / 2.0).contains(&stride)
                && (is_claims || self.schedule.next_date(end) == first + stride)
            {
                let rounds = ((room / stride) as u32).min(u32::from(u8::MAX));
                let repeats = repeats.min((rounds as usize - 1) * pieces);
                let rounds = (repeats + 2 * pieces - 1).checked_div(pieces)?;
                let reach = first + stride * rounds as u32 as f64 + 2.0;
                self.round = Round { pieces, taken: 0, repeats, stride, reach };
                break;
            }
        }
        Some(())
    }

    /// Makes one run of the spans that lie within this period of claims, if there are many. Whatever its
    /// length, each has all its exits paid on the one date.
    #[inline(always)]
    fn begin_period(&mut self) -> bool {
        let end = self.schedule.to.min(self.schedule.next_date(self.start));
        let end = self.schedule.time_of(end);
        let later = self.borders.times.get(self.span + 1..).unwrap_or_default();
        let is_within = |time: &f64| *time <= end + time_tolerance(end);
        let are_many = later.get(3).is_some_and(is_within);
        if are_many {
            self.round.repeats = later.iter().skip(1).take_while(|time| is_within(time)).count();
        }
        are_many
    }

    #[inline(always)]
    fn instalments_until(&mut self, end: Position) -> Portion {
        let (first, start) = (self.unpaid, self.start.exact);
        self.unpaid = match self.schedule.next_date(end) {
            date if date < first => first,
            date if date > self.schedule.to => self.schedule.to,
            date => date,
        };
        let count = (self.unpaid - first) as u32 as usize;
        Portion { start, length: end.exact - start, first, count, cover: [start, end.exact] }
    }
}
