//! The dates of a stream that are still to come, and which of them fall in a span.

use crate::numeric::{time_tolerance, whole_near};

/// A span is at most this many periods of any stream long.
pub(super) const LONGEST_SPAN: f64 = 12.0;

/// The most dates of one stream in a span: the claims of a period are paid after it, and a span may
/// start within a period.
pub(super) const DATES: usize = 14;

/// How payments follow from the status.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// On a date, after that date's lapses.
    Advance,
    /// On a date, before that date's lapses.
    Arrears,
    /// On a date, for the exits of the period that ends there.
    Claims,
    /// At every instant, or at the instant of an exit.
    Continuous,
}

/// Date number n is at the time origin + n/per_year.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Schedule {
    pub(super) kind: Kind,
    pub(super) origin: f64,
    pub(super) per_year: f64,
    /// The first date, and the one after the last. For the other kinds than instalments: where cover
    /// starts and ends, in periods.
    pub(super) from: f64,
    pub(super) to: f64,
}

/// A time in periods, with the dates on either side. A time that is on a date but for rounding is
/// exactly on it, and then all three are equal.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) exact: f64,
    below: f64,
    above: f64,
}

impl Position {
    #[inline(always)]
    pub(super) fn of(time: f64, origin: f64, per_year: f64) -> Self {
        let exact = (time - origin) * per_year;
        let whole = whole_near(exact);
        let tolerance = 2.0 * time_tolerance(time) * per_year;
        match exact - whole {
            gap if gap > tolerance => Self { exact, below: whole, above: whole + 1.0 },
            gap if gap < -tolerance => Self { exact, below: whole - 1.0, above: whole },
            _ => Self { exact: whole, below: whole, above: whole },
        }
    }

    #[inline(always)]
    pub(super) fn is_on_date(self) -> bool {
        self.below == self.above
    }
}

/// What a stream has in one span. All is in periods.
#[derive(Clone, Copy)]
pub(super) struct Portion {
    /// Where the span starts, and its length.
    pub(super) start: f64,
    pub(super) length: f64,
    /// The first date that is paid for this span, and how many are.
    pub(super) first: f64,
    pub(super) count: usize,
    /// For claims: how much of the first period comes before the cover in this span, and how much of
    /// the last comes after it.
    pub(super) before: f64,
    pub(super) after: f64,
}

impl Portion {
    /// How far through the span a place is, from 0 to 1. It is exact at the two ends.
    #[inline(always)]
    pub(super) fn part_at(&self, place: f64) -> f64 {
        let part = (place - self.start) / self.length;
        // A span that rounding leaves with no length gives NaN.
        if part > 0.0 { if part < 1.0 { part } else { 1.0 } } else { 0.0 }
    }
}

impl Schedule {
    #[inline]
    pub(super) fn time_of(&self, date: f64) -> f64 {
        self.origin + date / self.per_year
    }

    /// The last time at which the states matter.
    pub(super) fn horizon(&self) -> f64 {
        let is_dated = matches!(self.kind, Kind::Advance | Kind::Arrears);
        self.time_of(self.to - f64::from(is_dated))
    }

    /// How many of a block's spans end before anything is paid.
    #[inline]
    pub(super) fn spans_before(&self, times: &[f64]) -> usize {
        let start = self.time_of(self.from);
        let early = start - 4.0 * time_tolerance(start);
        times.iter().skip(1).take_while(|&&time| time < early).count()
    }

    /// The portion of each span between these times, until nothing is left to pay.
    #[inline(always)]
    pub(super) fn portions(&self, times: &[f64], now: f64) -> impl Iterator<Item = Portion> {
        let Self { kind, origin, per_year, from, to } = *self;
        let position = move |time: f64| Position::of(time, origin, per_year);
        // The first instalment that belongs to the span after a position.
        let next_date = move |position: Position| match kind {
            Kind::Advance => position.above,
            _ => position.below + 1.0,
        };
        let (&time, ends) = times.split_first().unwrap_or((&now, &[]));
        let mut start = position(time);
        let mut first = if time > now { next_date(start).max(from) } else { from };
        ends.iter().map_while(move |&time| {
            let end = position(time);
            let (begins, length) = (core::mem::replace(&mut start, end), end.exact);
            let (start, length) = (begins.exact, length - begins.exact);
            if kind == Kind::Claims {
                let place = |periods| Position::of(periods, 0.0, 1.0);
                let opens = if start >= from { begins } else { place(from) };
                let closes = if end.exact <= to { end } else { place(to) };
                let periods = closes.above - opens.below;
                let count = if closes.exact > opens.exact { periods as u32 as usize } else { 0 };
                let (before, after) = (opens.exact - opens.below, closes.above - closes.exact);
                let first = opens.below + 1.0;
                return (start < to).then_some(Portion {
                    start,
                    length,
                    first,
                    count,
                    before,
                    after,
                });
            }
            let stop = match next_date(end) {
                date if date < first => first,
                date if date > to => to,
                date => date,
            };
            let (count, first) =
                ((stop - first) as u32 as usize, core::mem::replace(&mut first, stop));
            (first < to).then_some(Portion { start, length, first, count, before: 0.0, after: 0.0 })
        })
    }
}
