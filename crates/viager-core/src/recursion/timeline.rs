//! The times at which one span ends and the next begins.

use crate::numeric::{earlier, is_whole, periods_passed, time_tolerance};

/// The most streams in one pass.
pub(crate) const STREAMS: usize = 10;

/// The most spans in a block. More would be a little faster, and take more stack.
pub(super) const SPANS: usize = 24;

/// Two for each stream, three for each life, and those of the lapses, the gate and the longest span.
const GRIDS: usize = 2 * STREAMS + 10;

/// The borders of a block's spans, in order.
pub(super) type Times = heapless::Vec<f64, { SPANS + 1 }>;

/// The borders of some spans, which knows where spans of one length follow each other.
#[derive(Clone, Copy)]
pub(super) struct Borders<'t> {
    pub(super) times: &'t [f64],
    /// Bit n is set if span n + 1 is as long as span n.
    repeats: u32,
}

impl<'t> Borders<'t> {
    #[inline]
    pub(super) fn of(times: &'t [f64]) -> Self {
        let tolerance = time_tolerance(times.first().copied().unwrap_or(0.0)) / 4.0;
        let repeats = times.array_windows().rfold(0, |bits, &[start, middle, end]| {
            bits << 1 | u32::from(((end - middle) - (middle - start)).abs() <= tolerance)
        });
        Self { times, repeats }
    }

    /// How many spans after this one are as long as it.
    #[inline(always)]
    pub(super) fn repeats_of(self, span: usize) -> usize {
        (self.repeats >> (span & 31)).trailing_ones() as usize
    }
}

/// Cuts at two times, and at the regular dates between them.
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

    /// The same dates on a clock that runs backwards.
    fn mirrored(self) -> Self {
        Self { origin: -self.origin, from: -self.to, to: -self.from, ..self }
    }
}

/// A grid's next cut.
struct Cursor {
    grid: Grid,
    number: f64,
    time: f64,
}

impl Cursor {
    fn after(grid: Grid, time: f64) -> Self {
        let tolerance = time_tolerance(time);
        let passed = |time: f64| periods_passed(time - grid.origin + tolerance, grid.per_year);
        if time < grid.from - tolerance {
            return Self { grid, number: passed(grid.from), time: grid.from };
        }
        let mut cursor = Self { grid, number: passed(time), time };
        cursor.advance(tolerance);
        cursor
    }

    #[inline]
    fn advance(&mut self, tolerance: f64) {
        let Grid { origin, per_year, to, .. } = self.grid;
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
            self.grids.retain(|known| !grid.covers(known));
            // There is room for all that a plan can add.
            self.grids.push(grid).ok();
        }
    }

    /// At most so many spans from a time on, up to `end`.
    ///
    /// After `end` comes one last span that never ends. It holds what is paid in advance at `end`.
    #[inline(never)]
    pub(super) fn after(&self, from: f64, end: f64, spans: usize, times: &mut Times) {
        let has_ended = cut(self.grids.iter().copied(), from, end, spans, times);
        if has_ended && times.len() <= spans {
            times.push(f64::INFINITY).ok();
        }
    }

    /// A block of spans that ends at a time, and starts no earlier than `start`.
    #[inline(never)]
    pub(super) fn before(&self, to: f64, start: f64, times: &mut Times) {
        cut(self.grids.iter().map(|grid| grid.mirrored()), -to, -start, SPANS, times);
        times.reverse();
        times.iter_mut().for_each(|time| *time = 0.0 - *time);
    }
}

/// Merges the cuts of grids. Says whether it has reached `end`.
#[inline]
fn cut(
    grids: impl Iterator<Item = Grid>,
    mut time: f64,
    end: f64,
    spans: usize,
    times: &mut Times,
) -> bool {
    let mut cursors = heapless::Vec::<Cursor, GRIDS>::new();
    grids.for_each(|grid| drop(cursors.push(Cursor::after(grid, time))));
    times.clear();
    let last = end - time_tolerance(end);
    times.push(time).ok();
    while times.len() <= spans && time < last {
        if let [cursor] = cursors.as_mut_slice() {
            // One grid alone needs no merging until it nears an end.
            let Grid { origin, per_year, to, .. } = cursor.grid;
            let clear = to.min(end) - 1.5 / per_year;
            while cursor.time < clear && times.len() < spans && times.push(cursor.time).is_ok() {
                cursor.number += 1.0;
                cursor.time = origin + cursor.number / per_year;
            }
        }
        time = cursors.iter().fold(end, |time, cursor| earlier(time, cursor.time));
        let tolerance = time_tolerance(time);
        for cursor in cursors.iter_mut().filter(|cursor| cursor.time <= time + tolerance) {
            cursor.advance(tolerance);
        }
        times.push(time).ok();
    }
    time >= last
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
        let cuts = [0.5, 0.75, 1.0, 1.5, 1.75, 2.0, 2.125, 2.75, 3.0];
        let mut times = Times::new();
        timeline().before(3.0, 0.5, &mut times);
        assert_eq!(times, cuts);
        timeline().after(0.5, 3.0, SPANS, &mut times);
        assert_eq!(times.split_last(), Some((&f64::INFINITY, &cuts[..])));
    }

    #[test]
    fn a_block_stops_after_so_many_spans() {
        let mut times = Times::new();
        timeline().after(0.5, 3.0, 2, &mut times);
        assert_eq!(times, [0.5, 0.75, 1.0]);
        timeline().after(2.75, 3.0, 1, &mut times);
        assert_eq!(times, [2.75, 3.0]);
        timeline().after(3.0, 3.0, 1, &mut times);
        assert_eq!(times, [3.0, f64::INFINITY]);
    }
}
