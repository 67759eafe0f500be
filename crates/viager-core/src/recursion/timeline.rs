//! The times at which one span ends and the next begins.

use crate::Result;
use crate::numeric::{
    CLOSE, DIVERGENT, counting, earlier, is_whole, periods_passed, time_tolerance,
};

/// The most streams in one pass.
pub(crate) const STREAMS: usize = 10;

/// The most spans in a block, and their borders. More would be a little faster, and take more stack.
pub(super) const SPANS: usize = 36;
pub(super) const BORDERS: usize = SPANS + 1;

/// The same in the backward pass, which keeps several values for each span.
pub(super) const SPANS_BACK: usize = 32;

/// Two for each stream, three for each life, and a few for the lapses, the caller and the pass as a whole.
const GRIDS: usize = 2 * STREAMS + 10;

/// The number of each span of a block, or of each date of a span.
pub(super) const COUNTING: [f64; SPANS] = counting();

/// The borders of a block's spans, in order.
pub(super) type Times = heapless::Vec<f64, BORDERS>;

/// Regular dates from one to another. A year has a whole number of them.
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

    /// Takes in the dates of another grid, if they are its own but for a year more at either end.
    #[inline]
    fn take_in(&mut self, other: &Self) -> bool {
        let fits = other.from >= self.from - 1.0
            && other.to <= self.to + 1.0
            && (self.per_year == other.per_year
                || other.per_year == 1.0
                || is_whole(self.per_year / other.per_year))
            && (self.origin == other.origin
                || is_whole((other.origin - self.origin) * self.per_year));
        if fits {
            self.from = if other.from < self.from { other.from } else { self.from };
            self.to = if other.to > self.to { other.to } else { self.to };
        }
        fits
    }

    /// Puts its dates on a clock that runs backwards.
    #[inline]
    fn mirror(&mut self) {
        (self.origin, self.from, self.to) = (-self.origin, -self.to, -self.from);
    }

    /// The number of the last date that is not after a time, if it had no ends.
    #[inline(always)]
    fn passed(&self, time: f64) -> f64 {
        periods_passed(time - self.origin + time_tolerance(time), self.per_year)
    }
}

/// A grid's next date.
struct Cursor {
    number: f64,
    time: f64,
}

impl Cursor {
    #[inline(always)]
    fn at(grid: &Grid, number: f64) -> Self {
        let time = grid.origin + number / grid.per_year;
        let has_ended = time > grid.to + time_tolerance(time);
        Self { number, time: if has_ended { f64::INFINITY } else { time } }
    }

    #[inline(always)]
    fn after(grid: &Grid, time: f64) -> Self {
        match time < grid.from - time_tolerance(time) {
            true => Self::at(grid, grid.passed(grid.from)),
            false => Self::at(grid, periods_passed(time - grid.origin, grid.per_year) + 1.0),
        }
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
    pub(super) fn add(&mut self, mut grid: Grid) -> Result<()> {
        if self.grids.iter_mut().any(|known| known.take_in(&grid)) {
            return Ok(());
        }
        if !self.grids.is_empty() {
            self.grids.retain(|known| !grid.take_in(known));
        }
        self.grids.push(grid).map_err(|_| DIVERGENT)
    }

    /// At most so many spans from a time on, up to `end`.
    #[inline]
    pub(super) fn after(&self, from: f64, end: f64, spans: usize, times: &mut Times) {
        merge(&self.grids, from, end, spans, times);
    }

    /// At most so many spans that end at a time, and start no earlier than `start`.
    #[inline(never)]
    pub(super) fn before(&mut self, to: f64, start: f64, spans: usize, times: &mut Times) {
        self.grids.iter_mut().for_each(Grid::mirror);
        merge(&self.grids, -to, -start, spans, times);
        self.grids.iter_mut().for_each(Grid::mirror);
        times.reverse();
        times.iter_mut().for_each(|time| *time = 0.0 - *time);
    }
}

/// Merges the dates of grids, from a time to `end`.
#[inline(never)]
fn merge(grids: &[Grid], mut time: f64, end: f64, spans: usize, times: &mut Times) {
    let (mut cursors, last) = (heapless::Vec::<Cursor, GRIDS>::new(), end - time_tolerance(end));
    times.clear();
    times.push(time).ok();
    let mut year_starts = 1;
    while times.len() <= spans && time < last {
        if cursors.is_empty() {
            grids.iter().for_each(|grid| drop(cursors.push(Cursor::after(grid, time))));
        }
        take_leader(grids, &mut cursors, [time, end], spans + 1, times);
        let year = times.get(year_starts..).unwrap_or_default();
        if let (&[start, .., reached], [_, _, ..]) = (year, grids)
            && reached - start >= 1.0 - time_tolerance(reached)
        {
            repeat_years(grids, [start, end], spans + 1, times);
            year_starts = times.len();
            cursors.clear();
        }
        time = times.last().copied().unwrap_or(end);
    }
    if let ([_, .., reached], true) = (times.as_mut_slice(), time >= last) {
        *reached = end;
    }
}

/// Adds the dates of the grid that comes next after a time, for as long as no other's come between and
/// there are fewer than `most` times; or else `end`.
#[inline(always)]
fn take_leader(
    grids: &[Grid],
    cursors: &mut [Cursor],
    [time, end]: [f64; 2],
    most: usize,
    times: &mut Times,
) {
    let (mut leader, mut soonest, mut next) = (None, end - time_tolerance(end), end);
    for (cursor, grid) in cursors.iter_mut().zip(grids) {
        if cursor.time <= time + time_tolerance(time) {
            *cursor = Cursor::at(grid, cursor.number + 1.0);
        }
        if cursor.time < soonest {
            next = if leader.is_some() { soonest } else { next };
            (soonest, leader) = (cursor.time, Some((cursor, grid)));
        } else {
            next = earlier(next, cursor.time);
        }
    }
    let Some((cursor, grid)) = leader else {
        times.push(end).ok();
        return;
    };
    let (known, period) = (times.len(), 1.0 / grid.per_year);
    let (room, limit) =
        (most.saturating_sub(known) as u32, if grid.to < next { grid.to } else { next });
    let count = match soonest + period > limit + CLOSE {
        true => 1,
        false => ((grid.passed(limit.min(soonest + f64::from(room))) - cursor.number) as u32)
            .saturating_add(1)
            .min(room),
    };
    times.resize(known + count as usize, 0.0).ok();
    for (slot, later) in times.get_mut(known..).unwrap_or_default().iter_mut().zip(&COUNTING) {
        *slot = grid.origin + (cursor.number + later) * period;
    }
    *cursor = Cursor::at(grid, cursor.number + f64::from(count));
}

/// Repeats the cuts of the last year, which is after `start`, until a grid begins or ends.
#[inline(never)]
fn repeat_years(grids: &[Grid], [start, end]: [f64; 2], most: usize, times: &mut Times) {
    let ahead =
        |least: f64, time: f64| if time > start - CLOSE && time < least { time } else { least };
    let limit =
        grids.iter().fold(end, |least, grid| ahead(ahead(least, grid.from), grid.to)) - CLOSE;
    let (known, reached) = (times.len(), times.last().copied().unwrap_or(end));
    let year_ago = reached - 1.0 + time_tolerance(reached);
    let pieces = times.iter().rev().take_while(|&&time| time > year_ago).count();
    let (mut piece, mut years) = (0, 1.0);
    while let Some(&first) = times.get(known - pieces + piece)
        && first + years < limit
        && times.len() < most
    {
        times.push(first + years).ok();
        (piece, years) = if piece + 1 == pieces { (0, years + 1.0) } else { (piece + 1, years) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn timeline() -> Result<Timeline> {
        let mut timeline = Timeline::new();
        timeline.add(Grid::regular(-0.25, 1.0))?;
        timeline.add(Grid { from: 1.0, to: 2.0, ..Grid::regular(0.0, 2.0) })?;
        timeline.add(Grid::at(2.125))?;
        timeline.add(Grid::at(0.75))?;
        Ok(timeline)
    }

    #[test]
    fn the_cuts_are_the_same_in_both_directions() -> Result<()> {
        let wanted = [0.5, 0.75, 1.0, 1.5, 1.75, 2.0, 2.125, 2.75, 3.75, 4.75, 5.75, 6.75, 7.0];
        let mut times = Times::new();
        timeline()?.before(7.0, 0.5, SPANS, &mut times);
        assert_eq!(times, wanted);
        timeline()?.after(0.5, 7.0, SPANS, &mut times);
        assert_eq!(times, wanted);
        Ok(())
    }

    #[test]
    fn a_fine_grid_takes_in_a_coarse_one_only_if_that_ends_soon_after() -> Result<()> {
        let quarters = Grid { to: 0.75, ..Grid::regular(0.0, 4.0) };
        for (end, wanted) in
            [(1.0, &[0.5, 0.75, 1.0][..]), (4.0, &[0.5, 0.75, 1.0, 2.0, 3.0, 4.0][..])]
        {
            let (mut timeline, mut times) = (Timeline::new(), Times::new());
            timeline.add(Grid { to: end, ..Grid::regular(0.0, 1.0) })?;
            timeline.add(quarters)?;
            timeline.after(0.5, end, SPANS, &mut times);
            assert_eq!(times, wanted);
            assert_eq!(timeline.grids.len() == 1, end == 1.0);
        }
        Ok(())
    }

    #[test]
    fn a_year_is_repeated_only_until_a_grid_starts_or_ends() -> Result<()> {
        let (mut timeline, mut times) = (Timeline::new(), Times::new());
        timeline.add(Grid::regular(-0.25, 1.0))?;
        timeline.add(Grid { from: 4.0, to: 8.0, ..Grid::regular(0.0, 1.0) })?;
        timeline.after(0.0, 10.0, SPANS, &mut times);
        let early = [0.0, 0.75, 1.75, 2.75, 3.75, 4.0, 4.75, 5.0, 5.75, 6.0, 6.75, 7.0, 7.75, 8.0];
        assert_eq!(times.split_at(14), (&early[..], &[8.75, 9.75, 10.0][..]));
        Ok(())
    }

    #[test]
    fn a_block_stops_after_so_many_spans() -> Result<()> {
        let mut times = Times::new();
        timeline()?.after(0.5, 3.0, 2, &mut times);
        assert_eq!(times, [0.5, 0.75, 1.0]);
        timeline()?.after(2.75, 3.0, 1, &mut times);
        assert_eq!(times, [2.75, 3.0]);
        timeline()?.after(3.0, 3.0, 1, &mut times);
        assert_eq!(times, [3.0]);
        Ok(())
    }
}
