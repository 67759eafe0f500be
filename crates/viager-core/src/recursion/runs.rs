//! A stream's dates span by span, where a span has several.
//!
//! The spans of one year come round again in the next. So the way in which the dates fall in them is
//! worked out once, for a whole [`Run`] of years.

use super::lists::DATES;
use super::schedule::{Kind, Position, Schedule, ends_of};
use crate::numeric::{floor, time_tolerance};

/// The most spans in a year that is repeated: two lives have a birthday each, and a policy its anniversary.
const PIECES: usize = 3;

/// Dates that follow each other in one span. Claims have the same cover in the period of each.
#[derive(Clone, Copy)]
pub(super) struct Portion {
    pub(super) span: usize,
    /// The place of the first date, counted from the block's first; and how many there are.
    pub(super) date: usize,
    pub(super) count: usize,
    /// The periods from the start of the span to the first date, or to the middle of its cover.
    offset: f64,
    /// The periods in the span, and those that each date's claims cover.
    pub(super) length: f64,
    pub(super) cover: f64,
}

impl Portion {
    /// How far through the span one of its dates is, from 0 to 1. It is exact at the two ends.
    #[inline(always)]
    pub(super) fn part_at(&self, later: f64) -> f64 {
        (self.offset + later) / self.length
    }
}

/// The portions of a year, and the years in which they come round. Or else one portion, once.
pub(super) struct Run {
    /// Those of the first year that is left. A span has up to three of claims: a whole period may have a part on either side.
    pub(super) portions: heapless::Vec<Portion, { 3 * PIECES }>,
    /// The years that are left, and those that have passed.
    pub(super) years: usize,
    pub(super) passed: usize,
    /// The spans and the dates in a year.
    pub(super) pieces: usize,
    pub(super) stride: usize,
}

impl Run {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self { portions: heapless::Vec::new(), years: 0, passed: 0, pieces: 0, stride: 0 }
    }

    /// The place of its first date, unless it is empty.
    #[inline(always)]
    pub(super) fn start(&self) -> Option<usize> {
        self.portions.first().map(|portion| portion.date)
    }

    /// The place after the last date of so many years.
    #[inline(always)]
    pub(super) fn end_of(&self, years: usize) -> usize {
        let end = self.portions.last().map_or(0, |portion| portion.date + portion.count);
        end + years.saturating_sub(1) * self.stride
    }

    /// How many of its years have all their dates before a place.
    #[inline(always)]
    pub(super) fn years_before(&self, place: usize) -> usize {
        match place.checked_sub(self.end_of(1)) {
            _ if self.portions.is_empty() => 0,
            Some(_) if self.end_of(self.years) <= place => self.years,
            Some(room) => 1 + (room as u32).checked_div(self.stride as u32).unwrap_or(0) as usize,
            None => 0,
        }
    }
}

/// The runs of a block, in order.
pub(super) struct Runs<'p> {
    /// The one that it has come to. It is empty after the last.
    pub(super) run: &'p mut Run,
    /// The number of the block's first date.
    pub(super) first: f64,
    schedule: &'p Schedule,
    times: &'p [f64],
    /// The border at the end of the latest span, and that span's two ends.
    border: usize,
    start: f64,
    end: Position,
    /// The first date that is left. For claims, where the cover that is left starts.
    next: f64,
    /// Whether a last instalment on the last border, which no span has, counts as if one started there.
    takes_last: bool,
    /// Whether a run may have more than one portion.
    pub(super) repeats: bool,
}

impl<'p> Runs<'p> {
    /// Of the spans between these borders, in a pass from `now` on. It is before its first run, and `run` is new.
    #[inline(always)]
    pub(super) fn new(
        schedule: &'p Schedule,
        times: &'p [f64],
        now: f64,
        takes_last: bool,
        run: &'p mut Run,
    ) -> Self {
        let (time, stride) = (ends_of(times).0, schedule.per_year as u32 as usize);
        let end = schedule.position(time);
        let next = match schedule.kind {
            Kind::Claims => end.exact,
            _ if time == now => schedule.from,
            _ => schedule.next_date(end),
        };
        let next = if next > schedule.from { next } else { schedule.from };
        run.stride = stride;
        Self {
            run,
            first: if schedule.kind == Kind::Claims { floor(next) + 1.0 } else { next },
            schedule,
            times,
            border: 0,
            start: end.exact,
            end,
            next,
            takes_last: takes_last
                && (schedule.kind == Kind::Advance
                    || schedule.kind == Kind::Arrears && times.len() == 1),
            repeats: stride < DATES,
        }
    }

    /// How many dates there are up to a border.
    #[inline(always)]
    pub(super) fn dates_until(&self, time: f64) -> usize {
        let (end, to) = (self.schedule.position(time), self.schedule.to);
        let stop = match self.schedule.kind {
            Kind::Claims if end.exact <= to => end.above + 1.0,
            Kind::Claims => 1.0 - floor(-to),
            _ if self.takes_last && end.exact >= to - 1.0 => to,
            _ => self.schedule.next_date(end).min(to),
        };
        (stop - self.first) as u32 as usize
    }

    /// Passes so many years of its run, and goes on to the next run after the last.
    #[inline(never)]
    pub(super) fn pass(&mut self, years: usize) {
        let run = &mut *self.run;
        if years < run.years {
            (run.years, run.passed) = (run.years - years, run.passed + years);
            for portion in &mut run.portions {
                portion.span += years * run.pieces;
                portion.date += years * run.stride;
            }
            return;
        }
        run.portions.clear();
        run.passed = 0;
        let (from, mut pieces) = (self.next, 0);
        while let Some(portion) = self.next_portion() {
            if self.run.portions.is_empty() {
                (self.run.years, pieces) = self.years_like(portion.span, from);
                self.run.pieces = pieces;
            }
            self.run.portions.push(portion).ok();
            let (span, per_year) =
                (self.run.portions.first().map_or(0, |it| it.span), self.schedule.per_year);
            let is_whole = match self.schedule.kind {
                Kind::Claims => self.border >= span + pieces && self.next >= self.end.exact,
                _ => self.next >= from + per_year,
            };
            if self.run.years == 1 {
                return;
            }
            if is_whole {
                self.border = span + self.run.years * pieces;
                self.end = self.position(self.border);
                self.next = self.next_after(self.end);
                return;
            }
        }
    }

    #[inline(always)]
    fn position(&self, border: usize) -> Position {
        self.schedule.position(self.times.get(border).copied().unwrap_or(f64::NAN))
    }

    #[inline(always)]
    fn next_after(&self, border: Position) -> f64 {
        if self.schedule.kind == Kind::Claims {
            border.exact
        } else {
            self.schedule.next_date(border)
        }
    }

    /// How many years from a span on have the same portions, if the first starts `from` there; and the
    /// spans in each.
    #[inline(always)]
    fn years_like(&self, span: usize, from: f64) -> (usize, usize) {
        let (Schedule { per_year, to, .. }, once) = (*self.schedule, (1, 0));
        let Some(times @ &[start, ..]) = self.times.get(span..).filter(|_| self.repeats) else {
            return once;
        };
        let tolerance = time_tolerance(start) / 4.0;
        let pieces = times
            .iter()
            .take(PIECES + 1)
            .take_while(|&&time| time < start + 1.0 - tolerance)
            .count();
        let Some(later @ &[first, ..]) = times.get(pieces..).filter(|_| pieces <= PIECES) else {
            return once;
        };
        let is_a_year = |later: f64, time: f64| (later - time - 1.0).abs() <= tolerance;
        if !is_a_year(first, start) {
            return once;
        }
        let like = later.iter().zip(times).take_while(|&(&later, &time)| is_a_year(later, time));
        let years = (like.count() as u32 + pieces as u32 - 1).checked_div(pieces as u32);
        let years = years.unwrap_or(0).min(((to - from) / per_year) as u32);
        if years < 2 {
            return once;
        }
        // The run must start with its span, and end where the next one would start.
        let next = self.next_after(self.position(span + years as usize * pieces));
        let is_whole =
            (next - from - per_year * f64::from(years)).abs() <= tolerance * per_year && next <= to;
        if is_whole { (years as usize, pieces) } else { once }
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<()> {
        let end = self.schedule.position(*self.times.get(self.border + 1)?);
        (self.border, self.start, self.end) = (self.border + 1, self.end.exact, end);
        Some(())
    }

    #[inline(always)]
    fn next_portion(&mut self) -> Option<Portion> {
        let (from, Schedule { kind, to, .. }) = (self.next, *self.schedule);
        if from >= to {
            return None;
        }
        while self.border == 0 || from >= self.next_after(self.end) {
            if self.advance().is_none() {
                return self.last_instalment();
            }
        }
        let (first, count, cover) = match kind {
            Kind::Claims => self.take_claims(),
            _ => {
                self.next = self.schedule.next_date(self.end).min(to);
                (from, self.next - from, 0.0)
            }
        };
        // Rounding can leave a span with no length.
        let length = Some(self.end.exact - self.start).filter(|&length| length > 0.0);
        Some(Portion {
            span: self.border - 1,
            date: (first - self.first) as u32 as usize,
            count: count as u32 as usize,
            offset: (from - self.start) + cover / 2.0,
            length: length.unwrap_or(f64::INFINITY),
            cover,
        })
    }

    /// The whole periods of a span make one portion, and a part of a period another. Gives its first date,
    /// the count and the cover.
    #[inline(always)]
    fn take_claims(&mut self) -> (f64, f64, f64) {
        let (opens, Position { exact, below, .. }, to) = (self.next, self.end, self.schedule.to);
        let ((closes, last), first) =
            (if exact <= to { (exact, below) } else { (to, floor(to)) }, floor(opens) + 1.0);
        if opens + 1.0 == first && last >= first {
            self.next = last;
            return (first, last - opens, 1.0);
        }
        self.next = closes.min(first);
        (first, 1.0, self.next - opens)
    }

    #[inline(always)]
    fn last_instalment(&mut self) -> Option<Portion> {
        let (to, span) = (self.schedule.to, self.border);
        let from = core::mem::replace(&mut self.next, to);
        let date = (from - self.first) as u32 as usize;
        let is_due = self.takes_last && self.end.exact >= from && from + 1.0 == to;
        is_due.then_some(Portion {
            span,
            date,
            count: 1,
            offset: 0.0,
            length: f64::INFINITY,
            cover: 0.0,
        })
    }
}
