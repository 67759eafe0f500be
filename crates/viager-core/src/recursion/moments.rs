//! Folding: all that a stream pays within a span, from a few sums over its dates.
//!
//! Where each life's survivors run in a straight line through a span, the chance of a payment is a
//! polynomial of degree 2 at most in the number k of its date. So the span needs only Σv, Σv·k and Σv·k².

use super::amounts::{DATES, Numbers};
use super::discounts::Sources;
use super::runs::{Portion, Runs};
use super::span_course::{Shape, SpanCourse};
use super::stream::Stream;
use crate::Result;
use crate::error::ensure;
use crate::numeric::{COUNTING, DIVERGENT, Lanes};

/// The most years whose moments are found at once.
const AT_ONCE: usize = 16;

/// Σv, Σv·k and Σv·k² over the dates of a portion, where v is the discount, times any amount.
#[derive(Clone, Copy)]
pub(super) struct Moments<const N: usize>([Lanes<N>; 3]);

impl<const N: usize> Moments<N> {
    /// The value of the portion's payments, where the lives take this course.
    #[inline(always)]
    pub(super) fn value(
        &self,
        shape: Shape,
        portion: &Portion,
        course: &SpanCourse<N>,
    ) -> Lanes<N> {
        let (Self([plain, linear, square]), part, step) =
            (*self, portion.part_at(0.0), 1.0 / portion.length);
        let first = course.chance(shape, part, portion.cover * step) * plain;
        let straight = first + (course.end - course.start) * step * linear;
        match (shape.is_claims, shape.has_bend) {
            (true, false) => first,
            (true, true) => first - course.bend * (2.0 * step * step) * linear,
            (false, false) => straight,
            (false, true) => {
                straight
                    + course.bend * (linear * ((2.0 * part - 1.0) * step) + square * (step * step))
            }
        }
    }
}

/// One stream's way through the runs of a block.
pub(super) struct Folding<'f, 'a, const N: usize> {
    pub(super) stream: &'f Stream<'f>,
    pub(super) shape: Shape,
    /// How many dates the block has, and how many of those anybody lives to see.
    pub(super) dates: usize,
    pub(super) needed: usize,
    /// Whether the moments are to hold the amounts.
    pub(super) has_amounts: bool,
    pub(super) sources: &'f mut Sources<'a, N>,
    pub(super) room: &'f mut [Numbers; N],
}

impl<const N: usize> Folding<'_, '_, N> {
    /// Hands over each portion, with the spans in a year and its moments in each year of its run.
    ///
    /// The dates are taken so many at a time, unless their discounts are at hand. Where life ends changes
    /// only when it stops, and so no bit of a scenario's value.
    #[inline(always)]
    pub(super) fn run(
        self,
        runs: &mut Runs,
        mut each: impl FnMut(&Portion, usize, &[Moments<N>]),
    ) -> Result<()> {
        let Self { stream, shape, dates, needed, has_amounts, sources, room } = self;
        let (mut amounts, mut moments) = (Numbers::new(), heapless::Vec::<_, AT_ONCE>::new());
        let kinds = 1 + usize::from(!shape.is_claims) + usize::from(shape.has_bend);
        let (is_own, reach) = (sources.are_own(), dates.min(needed + runs.run.stride));
        runs.pass(0);
        while let Some(start) = runs.run.start().filter(|&start| start < needed) {
            let (first, left) = (runs.first + start as u32 as f64, reach.saturating_sub(start));
            let is_at_hand = !has_amounts && left > DATES && sources.are_listed(first, left);
            let count = if is_at_hand { left } else { left.min(DATES) };
            let amounts = match has_amounts {
                true => stream.amounts_by_date(
                    first,
                    dates.saturating_sub(start).min(DATES),
                    &mut amounts,
                )?,
                false => None,
            };
            let values = sources.values(first, count, amounts, room)?;
            ensure(runs.run.years_before(start + count) > 0, DIVERGENT)?;
            while let years @ 1.. = runs.run.years_before(start + count).min(AT_ONCE) {
                moments.resize(years.max(moments.len()), Moments([Lanes::ZERO; 3])).ok();
                let (moments, run) = (moments.get_mut(..years).unwrap_or_default(), &runs.run);
                for portion in &run.portions {
                    let write = writer(kinds, portion.count);
                    for (lane, (values, is_own)) in values.iter().zip(is_own).enumerate() {
                        if let (Some(values), true) =
                            (values.get(portion.date.wrapping_sub(start)..), is_own)
                        {
                            write(values, [portion.count, run.stride], lane, moments);
                        }
                    }
                    each(portion, run.pieces, moments);
                }
                runs.pass(years);
            }
        }
        Ok(())
    }
}

type Writer<const N: usize> = fn(&[f64], [usize; 2], usize, &mut [Moments<N>]);

/// The [`write`] for so many kinds of moments and dates. Known numbers let the compiler unroll its sums.
#[inline(always)]
fn writer<const N: usize>(kinds: usize, count: usize) -> Writer<N> {
    match (kinds, count) {
        (1, 12) => write::<N, 1, 12>,
        (2, 12) => write::<N, 2, 12>,
        (_, 12) => write::<N, 3, 12>,
        (1, _) => write::<N, 1, 0>,
        (2, _) => write::<N, 2, 0>,
        _ => write::<N, 3, 0>,
    }
}

/// Writes the moments of each year in one scenario; the first writes them for all. A year has `count` of
/// the values, and the next one's start a `stride` later. `COUNT` is that count, or 0 if it is not known.
#[inline(never)]
fn write<const N: usize, const KINDS: usize, const COUNT: usize>(
    mut values: &[f64],
    [count, stride]: [usize; 2],
    lane: usize,
    moments: &mut [Moments<N>],
) {
    for Moments(all) in moments {
        let Some(year) = values.get(..if COUNT == 0 { count } else { COUNT }) else {
            return *all = [Lanes::all(f64::NAN); 3];
        };
        for (all, own) in all.iter_mut().zip(sums::<KINDS>(year)).take(KINDS) {
            if lane == 0 { *all = Lanes::all(own) } else { all.set(lane, own) }
        }
        let Some(later) = values.get(stride..) else { return };
        values = later;
    }
}

/// The even and the odd terms are added up side by side, which vectorises on any processor.
#[inline(always)]
fn sums<const KINDS: usize>(values: &[f64]) -> [f64; 3] {
    let ((pairs, rest), (numbers, _)) = (values.as_chunks::<2>(), COUNTING.as_chunks::<2>());
    let [mut plain, mut linear, mut square] = [Lanes::all(-0.0); 3];
    let mut add = |values: Lanes<2>, numbers: Lanes<2>| {
        plain = plain + values;
        linear = if KINDS > 1 { linear + values * numbers } else { linear };
        square = if KINDS > 2 { square + values * (numbers * numbers) } else { square };
    };
    pairs.iter().zip(numbers).for_each(|(&pair, &numbers)| add(Lanes(pair), Lanes(numbers)));
    if let (&[last], Some(&numbers)) = (rest, numbers.get(pairs.len())) {
        add(Lanes([last, 0.0]), Lanes(numbers));
    }
    [plain, linear, square].map(|Lanes([even, odd])| even + odd)
}
