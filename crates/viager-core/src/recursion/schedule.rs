//! The dates of a stream that are still to come, and where they lie among the borders of a block.

use core::ops::Range;

use super::timeline::BORDERS;
use crate::numeric::{time_tolerance, whole_near};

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
    /// The first date, and the one after the last. For the other kinds than instalments: where cover
    /// starts and ends, in periods.
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) kind: Kind,
    pub(super) origin: f64,
    pub(super) per_year: f64,
}

/// A time in periods, with the dates on either side. A time that is on a date but for rounding is
/// exactly on it, and then all three are equal.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) exact: f64,
    pub(super) below: f64,
    pub(super) above: f64,
}

impl Position {
    #[inline(always)]
    pub(super) fn of(time: f64, origin: f64, per_year: f64) -> Self {
        let exact = (time - origin) * per_year;
        let whole = whole_near(exact);
        let tolerance = slack(time) * per_year;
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

/// How far a border may be from a date, and still be taken for it.
#[inline(always)]
pub(super) fn slack(time: f64) -> f64 {
    2.0 * time_tolerance(time)
}

/// Room for the numbers of some borders.
pub(super) type Places = heapless::Vec<u8, BORDERS>;

/// Every border's number.
const EVERY_PLACE: [u8; BORDERS] = {
    let (mut places, mut place) = ([0; BORDERS], 0);
    while let Some((_, [slot, ..])) = places.split_at_mut_checked(place) {
        (*slot, place) = (place as u8, place + 1);
    }
    places
};

/// The dates of a schedule in one block.
#[derive(Clone, Copy)]
pub(super) struct Dates<'r> {
    /// The number of the first.
    pub(super) first: f64,
    /// The border of each. That of claims is where the cover of their period ends in this block.
    pub(super) places: &'r [u8],
    /// For claims, the border at which the cover starts.
    pub(super) opens: usize,
}

impl Dates<'_> {
    /// Their borders, if none lies between.
    #[inline(always)]
    pub(super) fn side_by_side(&self) -> Option<Range<usize>> {
        let (&first, &last) = self.places.first().zip(self.places.last())?;
        let borders = usize::from(first)..usize::from(last) + 1;
        (borders.len() == self.places.len()).then_some(borders)
    }

    /// The spans that claims cover.
    #[inline(always)]
    pub(super) fn covered(&self) -> Range<usize> {
        self.opens..self.places.last().map_or(self.opens, |&last| last.into())
    }

    /// The spans of each period of claims.
    #[inline(always)]
    pub(super) fn periods(&self) -> impl Iterator<Item = Range<usize>> {
        let mut start = self.opens;
        self.places.iter().map(move |&end| core::mem::replace(&mut start, end.into())..end.into())
    }
}

impl Schedule {
    /// The origin, and the dates in a year.
    #[inline]
    pub(super) fn grid(&self) -> (f64, f64) {
        (self.origin, self.per_year)
    }

    #[inline]
    pub(super) fn time_of(&self, date: f64) -> f64 {
        self.origin + date / self.per_year
    }

    /// The last time at which the states matter.
    #[inline]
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

    /// The dates after the first border, up to the last. Those on the first count too if it is `now`.
    #[inline(always)]
    pub(super) fn dates_after<'r>(
        &self,
        times: &[f64],
        now: f64,
        room: &'r mut Places,
    ) -> Dates<'r> {
        let (start, end) = ends_of(times);
        if self.kind == Kind::Claims {
            return self.claims(times, room);
        }
        let first = if start == now { self.from } else { self.position(start).below + 1.0 };
        self.instalments(first..self.position(end).below + 1.0, times, room)
    }

    /// The dates that belong to the spans: those in advance lie at their starts, and others at their ends.
    #[inline]
    pub(super) fn dates_of_spans<'r>(&self, times: &[f64], room: &'r mut Places) -> Dates<'r> {
        let (start, end) = ends_of(times);
        match self.kind {
            Kind::Advance => {
                self.instalments(self.position(start).above..self.position(end).above, times, room)
            }
            _ => self.dates_after(times, f64::NAN, room),
        }
    }

    #[inline(always)]
    fn instalments<'r>(&self, all: Range<f64>, times: &[f64], room: &'r mut Places) -> Dates<'r> {
        let first = if all.start > self.from { all.start } else { self.from };
        let stop = if all.end < self.to { all.end } else { self.to };
        let places = self.places(first, (stop - first) as u32 as usize, stop, times, room);
        Dates { first, places, opens: 0 }
    }

    #[inline(never)]
    fn claims<'r>(&self, times: &[f64], room: &'r mut Places) -> Dates<'r> {
        let (start, end) = ends_of(times);
        let (start, end) = (self.position(start), self.position(end));
        let place = |periods| Position::of(periods, 0.0, 1.0);
        let opens = if start.exact >= self.from { start } else { place(self.from) };
        let closes = if end.exact <= self.to { end } else { place(self.to) };
        let periods = if closes.exact > opens.exact { closes.above - opens.below } else { 0.0 };
        let first = opens.below + 1.0;
        let places = self.places(first, periods as u32 as usize, closes.exact, times, room);
        let starts = self.time_of(opens.exact);
        Dates { first, places, opens: place_from(times, 0, starts - slack(starts)) }
    }

    /// The borders of so many dates from one on. A date after `limit` is taken to be at it.
    #[inline(always)]
    fn places<'r>(
        &self,
        first: f64,
        count: usize,
        limit: f64,
        times: &[f64],
        room: &'r mut Places,
    ) -> &'r [u8] {
        let Some(later) = count.checked_sub(1) else { return &[] };
        let period = 1.0 / self.per_year;
        let just_before = |date: f64| {
            let time = self.origin + period * if date < limit { date } else { limit };
            time - slack(time)
        };
        let start = place_from(times, 0, just_before(first));
        let last = just_before(first + later as u32 as f64);
        // Every date is a border. So if the last comes as soon as it can, no other border lies between.
        if times.get(start + later).is_some_and(|&time| time >= last) {
            return EVERY_PLACE.get(start..start + count).unwrap_or_default();
        }
        room.clear();
        room.push(start as u8).ok();
        let (mut place, mut gap, mut date) = (start, 1, first);
        for _ in 0..later {
            date += 1.0;
            let time = just_before(date);
            // Borders are usually as many from one date to the next as they were before.
            let is_as_before = matches!(
                times.get((place + gap).wrapping_sub(1)..),
                Some(&[before, at, ..]) if before < time && at >= time
            );
            if !is_as_before {
                gap = place_from(times, place, time) - place;
            }
            place += gap;
            room.push(place as u8).ok();
        }
        room
    }
}

/// The first and the last border.
#[inline(always)]
pub(super) fn ends_of(times: &[f64]) -> (f64, f64) {
    times.first().copied().zip(times.last().copied()).unwrap_or_default()
}

/// The first border, from one on, that is not before a time; or else the last.
#[inline(always)]
fn place_from(times: &[f64], place: usize, time: f64) -> usize {
    let others = times.get(place..times.len().saturating_sub(1)).unwrap_or_default();
    place + others.iter().take_while(|&&border| border < time).count()
}
