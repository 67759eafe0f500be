//! Each life's step through each span of a block.

use super::span::Span;
use super::timeline::SPANS;
use crate::Error;
use crate::model::{Lifetime, Step, YearOfAge};
use crate::numeric::time_tolerance;

/// Gives spans the steps of one life, if its survivors are linear in each year of age and its table has
/// all those years. Says whether it has. Nothing happens after life has ended, or in the span that never
/// ends.
#[inline(never)]
pub(super) fn by_years(
    life: &Lifetime,
    is_second: bool,
    times: &[f64],
    spans: &mut [Span],
) -> bool {
    let times = times.strip_suffix(&[f64::INFINITY]).unwrap_or(times);
    let (Some(&first), Some(&last)) = (times.first(), times.last()) else { return false };
    let Some(years) = life.linear_years(first) else { return false };
    // A little more than the tolerance within which a pass takes two times for one.
    let slack = 2.0 * time_tolerance(last + 100.0);
    let (mut rates, mut birthday) = ([0.0; SPANS + 1], years.start);
    let Some(rates) = rates.get_mut(..(last - birthday - slack) as u32 as usize + 1) else {
        return false;
    };
    if !years.write(rates) {
        return false;
    }
    let (mut rates, mut spans, mut times) = (&*rates, spans, times);
    while let ([span, later @ ..], &[from, to, ..]) = (spans, times) {
        let (rate, after) = (rates.first().copied().unwrap_or(0.0), (birthday + 1.0) - to);
        (spans, times) = (later, times.get(1..).unwrap_or_default());
        if after > slack {
            *span.step_of(is_second) = Step::uniform(rate, to - from, after);
            continue;
        }
        let is_whole = from - birthday <= slack;
        *span.step_of(is_second) =
            if is_whole { Step::of_year(rate) } else { Step::uniform(rate, to - from, 0.0) };
        (birthday, rates) = (birthday + 1.0, rates.get(1..).unwrap_or_default());
        // No span is longer than a year. So if n spans take n years, each is a whole one.
        let years = times.len().saturating_sub(1);
        if (birthday + years as u32 as f64) - last <= slack {
            let years = spans.iter_mut().zip(rates).take(years);
            years.for_each(|(span, &rate)| *span.step_of(is_second) = Step::of_year(rate));
            break;
        }
    }
    true
}

/// The same on any mortality. Says which span is the first to have no step, and why.
#[inline(never)]
pub(super) fn by_spans(
    life: &Lifetime,
    is_second: bool,
    times: &[f64],
    spans: &mut [Span],
) -> Option<(usize, Error)> {
    let (mut year, mut law) = (YearOfAge::NONE, life.makeham_steps(*times.first()?));
    let spans = spans.iter_mut().zip(times.array_windows()).enumerate();
    for (number, (span, &[from, to])) in spans.take_while(|(_, (_, [_, to]))| *to < f64::INFINITY) {
        match law
            .as_mut()
            .map_or_else(|| life.step_in(&mut year, from, to), |law| Ok(law.next(to - from)))
        {
            Ok(step) => *span.step_of(is_second) = step,
            Err(error) => return Some((number, error)),
        }
        if span.step_of(is_second).stay == 0.0 {
            break;
        }
    }
    None
}
