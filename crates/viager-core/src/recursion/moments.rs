//! Folding: all that a stream pays within a span, from a few sums over its dates.
//!
//! Where each life's survivors run in a straight line through a span, the chance of a payment is a
//! polynomial of degree 2 at most in the number k of its date. So the span needs only Σv, Σv·k and Σv·k².

use super::discounts::{DateValues, Flat, Sources};
use super::lists::{DATES, Numbers};
use super::runs::{Portion, Run, Runs};
use super::span_course::{Shape, SpanCourse};
use super::stream::Stream;
use super::timeline::{COUNTING, SPANS};
use crate::Result;
use crate::error::ensure;
use crate::numeric::{DIVERGENT, Lanes};

/// The most years whose moments are found at once. A device takes few, to the same bits.
const AT_ONCE: usize = if cfg!(target_os = "none") { 4 } else { SPANS };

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
    /// The dates are taken so many at a time, unless their discounts need no room. Where life ends changes
    /// only when it stops, and so no bit of a scenario's value.
    #[inline(always)]
    pub(super) fn run(
        self,
        runs: &mut Runs,
        mut each: impl FnMut(&Portion, usize, &[Moments<N>]),
    ) -> Result<()> {
        let Self { stream, shape, dates, needed, has_amounts, sources, room } = self;
        let (mut amounts, mut moments) = (Numbers::new(), heapless::Vec::new());
        let kinds = 1 + usize::from(!shape.is_claims) + usize::from(shape.has_bend);
        let reach = dates.min(needed + runs.run.stride);
        runs.pass(0);
        while let Some(start) = runs.run.start().filter(|&start| start < needed) {
            let (first, left) = (runs.first + start as u32 as f64, reach.saturating_sub(start));
            let is_at_hand = !has_amounts && left > DATES && sources.need_no_room(first, left);
            let count = if is_at_hand { left } else { left.min(DATES) };
            let amounts = match has_amounts {
                true => stream.amounts_by_date(
                    first,
                    dates.saturating_sub(start).min(DATES),
                    &mut amounts,
                )?,
                false => None,
            };
            let mut values = sources.values(first, count, amounts, room)?;
            ensure(runs.run.years_before(start + count) > 0, DIVERGENT)?;
            while let years @ 1.. = runs.run.years_before(start + count).min(AT_ONCE) {
                let run = &runs.run;
                for portion in &run.portions {
                    for (lane, values) in values.iter_mut().enumerate() {
                        let years = Years { lane, years, moments: &mut moments };
                        match values {
                            DateValues::OfFirst => (),
                            DateValues::Flat(flat, room) => {
                                years.write_flat(flat, room, (runs, portion))
                            }
                            DateValues::Listed(values) => {
                                let values = values
                                    .get(portion.date.wrapping_sub(start)..)
                                    .unwrap_or_default();
                                writer(kinds, portion.count)(
                                    years,
                                    values,
                                    [portion.count, run.stride],
                                );
                            }
                        }
                    }
                    each(portion, run.pieces, &moments);
                }
                runs.pass(years);
            }
        }
        Ok(())
    }
}

/// The moments of a portion in so many years, to be written in one scenario.
struct Years<'m, const N: usize> {
    lane: usize,
    years: usize,
    moments: &'m mut heapless::Vec<Moments<N>, AT_ONCE>,
}

type Writer<const N: usize> = fn(Years<N>, &[f64], [usize; 2]);

/// For so many kinds of moments and dates. Known numbers let the compiler unroll the sums.
#[inline(always)]
fn writer<const N: usize>(kinds: usize, count: usize) -> Writer<N> {
    match (kinds, count) {
        (1, 12) => write_listed::<N, 1, 12>,
        (2, 12) => write_listed::<N, 2, 12>,
        (_, 12) => write_listed::<N, 3, 12>,
        (1, _) => write_listed::<N, 1, 0>,
        (2, _) => write_listed::<N, 2, 0>,
        _ => write_listed::<N, 3, 0>,
    }
}

/// A year has `count` of the values, and the next one's start a `stride` later. `COUNT` is that count, or 0
/// if it is not known.
#[inline(never)]
fn write_listed<const N: usize, const KINDS: usize, const COUNT: usize>(
    years: Years<N>,
    mut values: &[f64],
    [count, stride]: [usize; 2],
) {
    years.write::<KINDS>(|| {
        let year = values.get(..if COUNT == 0 { count } else { COUNT });
        values = values.get(stride..).unwrap_or_default();
        year.map_or([f64::NAN; 3], sums::<KINDS>)
    });
}

impl<const N: usize> Years<'_, N> {
    /// The first scenario writes them for all.
    #[inline(always)]
    fn write<const KINDS: usize>(self, mut next: impl FnMut() -> [f64; 3]) {
        if self.lane > 0 {
            for Moments(all) in self.moments {
                all.iter_mut()
                    .zip(next())
                    .take(KINDS)
                    .for_each(|(all, own)| all.set(self.lane, own));
            }
            return;
        }
        self.moments.clear();
        for _ in 0..self.years {
            self.moments.push(Moments(next().map(Lanes::all))).ok();
        }
    }

    /// At a flat rate each year's are a multiple of the year's before, from the start of the run on.
    #[inline(never)]
    fn write_flat(self, flat: &mut Flat, room: &mut Numbers, (runs, portion): (&Runs, &Portion)) {
        let Run { stride, passed, .. } = *runs.run;
        room.resize(portion.count, 0.0).ok();
        flat.write(runs.first + portion.date.wrapping_sub(passed * stride) as u32 as f64, room);
        let ratio = if passed + self.years > 1 { flat.over(stride as u32 as f64) } else { 1.0 };
        let mut year = (0..passed).fold(Lanes(sums::<3>(room)), |year, _| year * ratio);
        self.write::<3>(|| {
            let later = year * ratio;
            core::mem::replace(&mut year, later).0
        });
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
