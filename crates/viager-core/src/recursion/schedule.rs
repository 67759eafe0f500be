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
    /// For claims: where the cover in this span starts and ends.
    pub(super) cover: [f64; 2],
}

impl Portion {
    /// How far through the span a place is, from 0 to 1. It is exact at the two ends.
    #[inline(always)]
    pub(super) fn part_at(&self, place: f64) -> f64 {
        let part = (place - self.start) / self.length;
        // A span that rounding leaves with no length gives NaN.
        let part = if part > 0.0 { part } else { 0.0 };
        if part < 1.0 { part } else { 1.0 }
    }
}

impl Schedule {
    /// The origin, and the dates in a year.
    #[inline]
    pub(super) fn dates(&self) -> (f64, f64) {
        (self.origin, self.per_year)
    }

    #[inline]
    pub(super) fn time_of(&self, date: f64) -> f64 {
        self.origin + date / self.per_year
    }

    /// The last time at which the states matter.
    pub(super) fn horizon(&self) -> f64 {
        let is_dated = matches!(self.kind, Kind::Advance | Kind::Arrears);
        self.time_of(self.to - f64::from(is_dated))
    }

    #[inline(always)]
    pub(super) fn position(&self, time: f64) -> Position {
        Position::of(time, self.origin, self.per_year)
    }

    /// The first instalment that belongs to the span after a position.
    #[inline(always)]
    pub(super) fn next_date(&self, position: Position) -> f64 {
        if self.kind == Kind::Advance { position.above } else { position.below + 1.0 }
    }

    #[inline(always)]
    pub(super) fn claims_between(&self, start: Position, end: Position) -> Portion {
        let place = |periods| Position::of(periods, 0.0, 1.0);
        let opens = if start.exact >= self.from { start } else { place(self.from) };
        let closes = if end.exact <= self.to { end } else { place(self.to) };
        let periods = if closes.exact > opens.exact { closes.above - opens.below } else { 0.0 };
        Portion {
            start: start.exact,
            length: end.exact - start.exact,
            first: opens.below + 1.0,
            count: periods as u32 as usize,
            cover: [opens.exact, closes.exact],
        }
    }
}
