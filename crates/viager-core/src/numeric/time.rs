//! Times in years, which rounding leaves a little off the dates that they stand for.

use super::{floor, nearest, whole_near};
use crate::error::ensure;
use crate::{Error, Result, Word};

/// The greatest age, term or duration.
pub(crate) const LONGEST: f64 = 1000.0;

/// A time that a user gives this close to a payment date is that date.
pub(crate) const CLOSE: f64 = 1e-9;

/// Dates this close are one. It is well above the [`time_tolerance`] of any time in a life.
pub(crate) const NEAR: f64 = 5e-12;

/// How far rounding can have moved a time that was calculated.
#[inline]
pub(crate) fn time_tolerance(time: f64) -> f64 {
    1e-14 * (32.0 + time.abs().min(1e9))
}

/// How many whole periods, of which a year has `per_year`, have passed at `time`.
#[inline(always)]
pub(crate) fn periods_passed(time: f64, per_year: f64) -> f64 {
    floor((time + time_tolerance(time)) * per_year)
}

/// The first whole period that starts at `time` or later.
#[inline]
pub(crate) fn periods_begun(time: f64, per_year: f64) -> f64 {
    0.0 - periods_passed(-time, per_year)
}

/// The whole number of periods that `time` is [`CLOSE`] to, in years.
#[inline]
pub(crate) fn on_period(time: f64, per_year: f64) -> Option<f64> {
    let (periods, whole) = (time * per_year, whole_near(time * per_year));
    ((periods - whole).abs() <= CLOSE * per_year).then(|| whole / per_year)
}

/// Whether `time` is a whole number of years, but for rounding.
#[inline]
pub(crate) fn is_whole(time: f64) -> bool {
    (time - nearest(time)).abs() <= time_tolerance(time)
}

/// Whether a time falls from `from` to before `until`.
#[inline]
pub(crate) fn is_within(time: f64, from: f64, until: f64) -> bool {
    time >= from - time_tolerance(from) && time < until - time_tolerance(until)
}

/// The least of `times` above `after`, or infinity.
pub(crate) fn next_among(times: &[f64], after: f64) -> f64 {
    times.iter().copied().filter(|&time| time > after).fold(f64::INFINITY, f64::min)
}

/// The entry of a list at a whole `position`, counted from 0.
#[inline]
pub(crate) fn entry_at<T: Copy>(list: &[T], position: f64) -> Option<T> {
    if position >= 0.0 { list.get(position as u32 as usize).copied() } else { None }
}

/// So many entries of a list from a whole `position` on, or none unless it has them all.
#[inline]
pub(crate) fn entries_at(list: &[f64], position: f64, count: f64) -> &[f64] {
    let rest = list.get(position as u32 as usize..).filter(|_| position >= 0.0);
    rest.and_then(|rest| rest.get(..count as u32 as usize)).unwrap_or_default()
}

/// The earlier of two times, or the first if they differ only by rounding.
#[inline]
pub(crate) fn earlier(time: f64, other: f64) -> f64 {
    if other < time - time_tolerance(time) { other } else { time }
}

/// The end of the period that runs just after `time`, on a grid that starts at `origin`.
#[inline]
pub(crate) fn next_on_grid(origin: f64, per_year: f64, time: f64) -> f64 {
    origin + (periods_passed(time - origin + time_tolerance(time), per_year) + 1.0) / per_year
}

/// Refuses an age, a term or a duration that is out of range.
#[inline]
pub(crate) fn check_years(word: Word, years: f64) -> Result<()> {
    let rule = "must be from 0 to 1000 years, not {seen}";
    ensure((0.0..=LONGEST).contains(&years), Error::out_of_range(word, years, rule))
}
