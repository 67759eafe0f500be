//! The chance of each single payment of a folded stream, in the first scenario.

use super::layout::MOST_DATES;
use super::lists::{DATES, Numbers};
use super::runs::{Portion, Run, Runs};
use super::span_course::{Shape, SpanCourses};
use super::timeline::COUNTING;

/// Writes the chances of as many of the next dates as there is room for, or else of those of `one_span`.
/// Gives the border that they reach.
#[inline(always)]
pub(super) fn unfold<const N: usize>(
    courses: &SpanCourses<N>,
    runs: &mut Runs,
    one_span: bool,
    chances: &mut Numbers,
) -> Option<usize> {
    let (start, mut end) = (runs.run.start()?, None);
    chances.clear();
    while let years @ 1.. = runs.run.years_before(start + DATES)
        && let Some(last) = runs.run.portions.last()
        && (!one_span || end.is_none_or(|end| end == last.span + 1))
    {
        chances.resize(runs.run.end_of(years).wrapping_sub(start), 0.0).ok()?;
        for portion in &runs.run.portions {
            // Known numbers let the compiler unroll the loops.
            let add = match (courses.shape.is_claims, courses.shape.has_bend, portion.count) {
                (true, false, _) => add::<N, true, false, 0>,
                (true, true, _) => add::<N, true, true, 0>,
                (false, false, 12) => add::<N, false, false, 12>,
                (false, false, _) => add::<N, false, false, 0>,
                (false, true, _) => add::<N, false, true, 0>,
            };
            add(
                courses,
                portion,
                (runs.run, years),
                chances.get_mut(portion.date.wrapping_sub(start)..)?,
            )?;
        }
        end = Some(last.span + (years - 1) * runs.run.pieces + 1);
        runs.pass(years);
    }
    end
}

/// Adds the chances of a portion's dates in so many years of its run. A period that lies in two spans has
/// claims from both. `COUNT` is the portion's count, or 0 if that is not known.
#[inline(never)]
fn add<const N: usize, const IS_CLAIMS: bool, const HAS_BEND: bool, const COUNT: usize>(
    courses: &SpanCourses<N>,
    portion: &Portion,
    (run, years): (&Run, usize),
    chances: &mut [f64],
) -> Option<()> {
    let (shape, share) =
        (Shape { is_claims: IS_CLAIMS, has_bend: HAS_BEND }, portion.cover / portion.length);
    let (count, mut parts) = (
        if COUNT == 0 { portion.count } else { COUNT },
        heapless::Vec::<f64, { MOST_DATES + 2 }>::new(),
    );
    parts.resize(count, 0.0).ok()?;
    parts.iter_mut().zip(&COUNTING).for_each(|(part, &later)| *part = portion.part_at(later));
    for year in 0..years {
        let course = courses.in_span(shape, portion.span + year * run.pieces);
        let own = chances.get_mut(year * run.stride..)?.get_mut(..count)?;
        for (sum, &part) in own.iter_mut().zip(parts.get(..count)?) {
            *sum += course.chance(shape, part, share).get(0);
        }
    }
    Some(())
}
