//! Each life's step through each span of a block.

use super::span::Span;
use super::timeline::SPANS;
use crate::Error;
use crate::model::{Lifetime, Step, YearOfAge};
use crate::numeric::{Lanes, Number, time_tolerance};

/// One life in each scenario.
pub(super) trait InEachScenario<'a>: Iterator<Item = &'a Lifetime<'a>> + Clone {}

impl<'a, I: Iterator<Item = &'a Lifetime<'a>> + Clone> InEachScenario<'a> for I {}

/// Gives spans the steps of one life, if its survivors are linear in each year of age and its table has
/// all those years. Says whether it has. Nothing happens after life has ended, or in the span that never
/// ends.
#[inline(never)]
pub(super) fn by_years<'a, const N: usize>(
    life: impl InEachScenario<'a>,
    is_second: bool,
    times: &[f64],
    spans: &mut [Span<Lanes<N>>],
) -> bool {
    let times = times.strip_suffix(&[f64::INFINITY]).unwrap_or(times);
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else { return false };
    // A little more than the tolerance within which a pass takes two times for one.
    let slack = 2.0 * time_tolerance(last + 100.0);
    let (mut rates, mut birthday) = ([Lanes::<N>::ZERO; SPANS + 1], first);
    for (life, lane) in life.zip(0..N) {
        let Some(years) = life.linear_years(first) else { return false };
        birthday = years.start;
        let Some(rates) = rates.get_mut(..=(last - birthday - slack) as u32 as usize) else {
            return false;
        };
        if !years.give(rates, |rates, rate| rates.set(lane, rate)) {
            return false;
        }
    }
    let mut rates = rates.iter();
    let mut rate = rates.next().unwrap_or(&Lanes::ZERO);
    for (span, &[from, to]) in spans.iter_mut().zip(times.array_windows()) {
        let (before, after) = (from - birthday, (birthday + 1.0) - to);
        let ends_year = after <= slack;
        *span.step_of(is_second) = match ends_year && before <= slack {
            true => Step::of_year(*rate),
            false => Step::uniform(*rate, to - from, if ends_year { 0.0 } else { after }),
        };
        if ends_year {
            (birthday, rate) = (birthday + 1.0, rates.next().unwrap_or(&Lanes::ZERO));
        }
    }
    true
}

/// The same on any mortality. Says which span is the first to have no step in some scenario, and why.
#[inline(never)]
pub(super) fn by_spans<'a, const N: usize>(
    life: impl InEachScenario<'a>,
    is_second: bool,
    times: &[f64],
    spans: &mut [Span<Lanes<N>>],
) -> Option<(usize, Error)> {
    for (life, lane) in life.zip(0..N) {
        let mut year = YearOfAge::NONE;
        for (number, (span, &[from, to])) in spans.iter_mut().zip(times.array_windows()).enumerate()
        {
            let step = match to < f64::INFINITY {
                true => life.step_in(&mut year, from, to),
                false => break,
            };
            let (own, step) = match step {
                Ok(step) => (span.step_of(is_second), step),
                Err(error) => return Some((number, error)),
            };
            own.stay.set(lane, step.stay);
            own.leave.set(lane, step.leave);
            if step.stay == 0.0 {
                break;
            }
        }
    }
    None
}
