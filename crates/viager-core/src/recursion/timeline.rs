//! The times at which one span ends and the next begins.

use super::borders::{Borders, Pattern};
use crate::numeric::{earlier, is_whole, periods_passed, time_tolerance};

/// The most streams in one pass.
pub(crate) const STREAMS: usize = 10;

/// The most spans in a block. More would be a little faster, and take more stack.
pub(super) const SPANS: usize = 32;

/// Two for each stream, three for each life, and those of the lapses, the gate and the longest span.
const GRIDS: usize = 2 * STREAMS + 10;

/// The cuts of one block.
pub(super) struct Cuts {
    /// The borders of its spans, in order.
    pub(super) times: heapless::Vec<f64, { SPANS + 1 }>,
    patterns: [Pattern; 2],
}

impl Cuts {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { times: heapless::Vec::new(), patterns: Default::default() }
    }

    #[inline(always)]
    pub(super) fn borders(&self) -> Borders<'_> {
        Borders { times: &self.times, patterns: &self.patterns }
    }

    #[inline]
    fn find_patterns(&mut self, spans_a_year: usize) {
        let of = |pieces, is_likely| {
            if is_likely { Pattern::of(&self.times, pieces) } else { Pattern::default() }
        };
        // Two or three spans in a year end on birthdays, and are seldom of one length.
        self.patterns = [of(1, !matches!(spans_a_year, 2 | 3)), of(spans_a_year, spans_a_year > 1)];
    }
}

/// Cuts at two times, and at the regular dates between them. A year has a whole number of those.
#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub(super) origin: f64,
    pub(super) per_year: f64,
    pub(super) from: f64,
    pub(super) to: f64,
}

impl Grid {
    /// Dates with no beginning and no end.
    pub(super) const fn regular(origin: f64, per_year: f64) -> Self {
        Self { origin, per_year, from: f64::NEG_INFINITY, to: f64::INFINITY }
    }

    /// One cut.
    pub(super) const fn at(time: f64) -> Self {
        Self { origin: time, per_year: 1.0, from: time, to: time }
    }

    /// Whether each date of another grid would be one of this, if this had no ends.
    #[inline]
    fn has_dates_of(&self, other: &Self) -> bool {
        (self.per_year == other.per_year || is_whole(self.per_year / other.per_year))
            && (self.origin == other.origin
                || is_whole((other.origin - self.origin) * self.per_year))
    }

    #[inline]
    fn covers(&self, other: &Self) -> bool {
        self.from <= other.from && self.to >= other.to && self.has_dates_of(other)
    }

    /// Puts its dates on a clock that runs backwards.
    #[inline]
    fn mirror(&mut self) {
        (self.origin, self.from, self.to) = (-self.origin, -self.to, -self.from);
    }
}

/// A grid's next cut.
struct Cursor {
    number: f64,
    time: f64,
}

impl Cursor {
    #[inline]
    fn after(grid: &Grid, time: f64) -> Self {
        let tolerance = time_tolerance(time);
        let passed = |time: f64| periods_passed(time - grid.origin + tolerance, grid.per_year);
        if time < grid.from - tolerance {
            return Self { number: passed(grid.from), time: grid.from };
        }
        let mut cursor = Self { number: passed(time), time };
        cursor.advance(grid, tolerance);
        cursor
    }

    #[inline]
    fn advance(&mut self, &Grid { origin, per_year, to, .. }: &Grid, tolerance: f64) {
        self.number += 1.0;
        let date = origin + self.number / per_year;
        self.time = match self.time < to - tolerance {
            true if date < to => date,
            true => to,
            false => f64::INFINITY,
        };
    }
}

/// All the cuts of a pass.
pub(super) struct Timeline {
    grids: heapless::Vec<Grid, GRIDS>,
}

impl Timeline {
    pub(super) const fn new() -> Self {
        Self { grids: heapless::Vec::new() }
    }

    /// Adds a grid's cuts. Its `from` and `to` are dates of its own, or infinite.
    #[inline]
    pub(super) fn add(&mut self, grid: Grid) {
        if !self.grids.iter().any(|known| known.covers(&grid)) {
            if !self.grids.is_empty() {
                self.grids.retain(|known| !grid.covers(known));
            }
            // There is room for all that a plan can add.
            self.grids.push(grid).ok();
        }
    }

    /// At most so many spans from a time on, up to `end`.
    ///
    /// After `end` comes one last span that never ends. It holds what is paid in advance at `end`.
    #[inline(never)]
    pub(super) fn after(&self, from: f64, end: f64, spans: usize, cuts: &mut Cuts) {
        let spans_a_year = merge(&self.grids, from, end, spans, &mut cuts.times);
        let has_ended = cuts.times.last().is_some_and(|&last| last >= end - time_tolerance(end));
        if has_ended && cuts.times.len() <= spans {
            cuts.times.push(f64::INFINITY).ok();
        }
        cuts.find_patterns(spans_a_year);
    }

    /// A block of spans that ends at a time, and starts no earlier than `start`.
    #[inline(never)]
    pub(super) fn before(&mut self, to: f64, start: f64, cuts: &mut Cuts) {
        self.grids.iter_mut().for_each(Grid::mirror);
        let spans_a_year = merge(&self.grids, -to, -start, SPANS, &mut cuts.times);
        self.grids.iter_mut().for_each(Grid::mirror);
        cuts.times.reverse();
        cuts.times.iter_mut().for_each(|time| *time = 0.0 - *time);
        cuts.find_patterns(spans_a_year);
    }
}

/// Merges the cuts of grids, from a time to `end`. Once it has those of a year, it repeats them until a
/// grid starts or ends. Gives the number of spans in such a year.
#[inline(never)]
fn merge(
    grids: &[Grid],
    mut time: f64,
    end: f64,
    spans: usize,
    times: &mut heapless::Vec<f64, { SPANS + 1 }>,
) -> usize {
    let mut cursors = heapless::Vec::<Cursor, GRIDS>::new();
    grids.iter().for_each(|grid| drop(cursors.push(Cursor::after(grid, time))));
    times.clear();
    times.push(time).ok();
    let (last, mut year_starts, mut spans_a_year) = (end - time_tolerance(end), 1, 1);
    while times.len() <= spans && time < last {
        time = cursors.iter().fold(end, |time, cursor| earlier(time, cursor.time));
        times.push(time).ok();
        let (tolerance, start) =
            (time_tolerance(time), times.get(year_starts).map_or(time, |t| *t));
        for (cursor, grid) in cursors.iter_mut().zip(grids) {
            if cursor.time <= time + tolerance {
                cursor.advance(grid, tolerance);
            }
        }
        if time - start < 1.0 - tolerance {
            continue;
        }
        let ahead = |least: f64, time: f64| {
            if time > start - 2.0 * tolerance && time < least { time } else { least }
        };
        let change = grids.iter().fold(end, |least, grid| ahead(ahead(least, grid.from), grid.to));
        let (limit, merged) = (change - 2.0 * time_tolerance(change), times.len());
        if time - start <= 1.0 + tolerance / 4.0 && time < limit {
            spans_a_year = merged - 1 - year_starts;
            let years = ((limit - time) as u32 as usize).min(SPANS) + 1;
            times.resize((merged + years * spans_a_year).min(spans + 1), 0.0).ok();
            if let Some((known, later)) = times.split_at_mut_checked(merged) {
                repeat_year(known.get(year_starts + 1..).unwrap_or_default(), later);
            }
            times.truncate(
                times.iter().rposition(|&cut| cut < limit).map_or(merged, |last| last + 1),
            );
            time = times.last().copied().unwrap_or(time);
        }
        if times.len() > merged && times.len() <= spans {
            cursors.iter_mut().zip(grids).for_each(|(own, grid)| *own = Cursor::after(grid, time));
        }
        year_starts = times.len() - 1;
    }
    spans_a_year
}

/// Writes the cuts of the years that follow one with these.
#[inline(always)]
fn repeat_year(year: &[f64], later: &mut [f64]) {
    for (piece, &first) in year.iter().enumerate() {
        let (mut place, mut years) = (piece, 1.0);
        while let Some(cut) = later.get_mut(place) {
            (*cut, place, years) = (first + years, place + year.len(), years + 1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timeline() -> Timeline {
        let mut timeline = Timeline::new();
        timeline.add(Grid::regular(-0.25, 1.0));
        timeline.add(Grid { from: 1.0, to: 2.0, ..Grid::regular(0.0, 2.0) });
        timeline.add(Grid::at(2.125));
        timeline.add(Grid::at(0.75));
        timeline
    }

    #[test]
    fn the_cuts_are_the_same_in_both_directions() {
        let times = [0.5, 0.75, 1.0, 1.5, 1.75, 2.0, 2.125, 2.75, 3.75, 4.75, 5.75, 6.75, 7.0];
        let mut cuts = Cuts::new();
        timeline().before(7.0, 0.5, &mut cuts);
        assert_eq!(cuts.times, times);
        timeline().after(0.5, 7.0, SPANS, &mut cuts);
        assert_eq!(cuts.times.split_last(), Some((&f64::INFINITY, &times[..])));
    }

    #[test]
    fn a_year_is_repeated_only_until_a_grid_starts_or_ends() {
        let (mut timeline, mut cuts) = (Timeline::new(), Cuts::new());
        timeline.add(Grid::regular(-0.25, 1.0));
        timeline.add(Grid { from: 4.0, to: 8.0, ..Grid::regular(0.0, 1.0) });
        timeline.after(0.0, 10.0, SPANS, &mut cuts);
        let early = [0.0, 0.75, 1.75, 2.75, 3.75, 4.0, 4.75, 5.0, 5.75, 6.0, 6.75, 7.0, 7.75, 8.0];
        assert_eq!(cuts.times.split_at(14), (&early[..], &[8.75, 9.75, 10.0, f64::INFINITY][..]));
    }

    #[test]
    fn a_block_stops_after_so_many_spans() {
        let mut cuts = Cuts::new();
        timeline().after(0.5, 3.0, 2, &mut cuts);
        assert_eq!(cuts.times, [0.5, 0.75, 1.0]);
        timeline().after(2.75, 3.0, 1, &mut cuts);
        assert_eq!(cuts.times, [2.75, 3.0]);
        timeline().after(3.0, 3.0, 1, &mut cuts);
        assert_eq!(cuts.times, [3.0, f64::INFINITY]);
    }
}
