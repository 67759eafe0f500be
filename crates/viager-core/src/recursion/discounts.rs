//! The discount factors of a stream's dates, and their sums.

use super::schedule::{DATES, Schedule};
use crate::Result;
use crate::discount::Discount;
use crate::discount::sealed::DatesAhead;
use crate::numeric::{DIVERGENT, exp, periods_begun};

/// Of numbers x₀, x₁, …: the sums of xⱼ, of j·xⱼ and of j²·xⱼ, and the first and last of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    pub(super) plain: f64,
    pub(super) linear: f64,
    pub(super) square: f64,
    pub(super) first: f64,
    pub(super) last: f64,
}

impl Sums {
    #[inline(always)]
    pub(super) fn of(numbers: &[f64]) -> Self {
        match (numbers, <&[f64; 12]>::try_from(numbers)) {
            (&[only], _) => Self { plain: only, first: only, last: only, ..Self::default() },
            // A known length lets the compiler unroll the loop.
            (_, Ok(year)) => Self::in_pairs(year),
            _ => Self::in_pairs(numbers),
        }
    }

    /// The even and the odd terms are added up side by side, which vectorises on any processor.
    #[inline(always)]
    fn in_pairs(numbers: &[f64]) -> Self {
        let (pairs, rest) = numbers.as_chunks::<2>();
        let (mut sums, mut even, mut odd) = ([[0.0; 2]; 3], 0.0, 1.0);
        for &[x, y] in pairs.iter().chain(&rest.first().map(|&last| [last, 0.0])) {
            let terms = [[x, y], [x * even, y * odd], [x * (even * even), y * (odd * odd)]];
            for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
                *sum += term;
            }
            (even, odd) = (even + 2.0, odd + 2.0);
        }
        let [plain, linear, square] = sums.map(|[even, odd]| even + odd);
        let end = |number: Option<&f64>| number.copied().unwrap_or(0.0);
        Self { plain, linear, square, first: end(numbers.first()), last: end(numbers.last()) }
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        let Self { plain, linear, square, first, last } = self;
        let [plain, linear, square, first, last] =
            [plain, linear, square, first, last].map(|sum| sum * factor);
        Self { plain, linear, square, first, last }
    }
}

/// Gives the factors of one schedule's dates, which are asked for in rising order.
pub(super) struct Discounts<'a> {
    source: Source<'a>,
    room: [f64; DATES],
}

enum Source<'a> {
    Flat(Flat),
    /// `listed` holds the factors of `dates` that the discount has at hand, from date `first` on.
    Varying {
        discount: &'a dyn Discount,
        dates: DatesAhead,
        first: f64,
        listed: &'a [f64],
    },
}

/// At a flat rate the factors of like spans are multiples of each other.
struct Flat {
    /// ln v at date 0, and for one period.
    log_start: f64,
    log_step: f64,
    /// The date that was asked for last, and its factor.
    latest: Option<(f64, f64)>,
    /// The periods that were last stepped over, and their factor.
    jump: (f64, f64),
    /// The sums for so many dates, of which the first has a factor of 1.
    unit: (usize, Sums),
    /// The factor for one period, once it is needed.
    step: Option<f64>,
}

impl Flat {
    #[inline(always)]
    fn factor(&mut self, date: f64) -> f64 {
        let factor = match self.latest {
            None => exp(self.log_start + self.log_step * date),
            Some((latest, factor)) if date == latest => factor,
            Some((latest, factor)) => {
                if date - latest != self.jump.0 {
                    self.jump = (date - latest, exp(self.log_step * (date - latest)));
                }
                factor * self.jump.1
            }
        };
        self.latest = Some((date, factor));
        factor
    }

    #[inline]
    fn fill(&mut self, mut factor: f64, factors: &mut [f64]) {
        let step = match factors.len() > 1 {
            true => *self.step.get_or_insert_with(|| exp(self.log_step)),
            false => 1.0,
        };
        for slot in factors {
            (*slot, factor) = (factor, factor * step);
        }
    }
}

impl<'a> Discounts<'a> {
    #[inline]
    pub(super) fn new(discount: &'a dyn Discount, now: f64, schedule: &Schedule) -> Self {
        let Schedule { origin, per_year, .. } = *schedule;
        let source = match discount.flat() {
            Some(rate) => Source::Flat(Flat {
                log_start: -rate.force() * (origin - now),
                log_step: -rate.force() / per_year,
                latest: None,
                jump: (0.0, 1.0),
                unit: (1, Sums::of(&[1.0])),
                step: None,
            }),
            None => {
                let first = periods_begun(now - origin, per_year);
                let dates = DatesAhead { now, first: schedule.time_of(first).max(now), per_year };
                Source::Varying { discount, dates, first, listed: discount.listed(dates) }
            }
        };
        Self { source, room: [0.0; DATES] }
    }

    /// The factors of so many dates from one on.
    #[inline(always)]
    pub(super) fn factors(&mut self, date: f64, count: usize) -> Result<&[f64]> {
        let room = self.room.get_mut(..count).ok_or(DIVERGENT)?;
        match &mut self.source {
            Source::Flat(flat) => {
                let first = flat.factor(date);
                flat.fill(first, room);
            }
            Source::Varying { discount, dates, first, listed } => {
                let from = (date - *first) as u32;
                match listed.get(from as usize..).and_then(|later| later.get(..count)) {
                    Some(factors) => return Ok(factors),
                    None => discount.fill(*dates, from, room)?,
                }
            }
        }
        Ok(room)
    }

    /// The sums of those factors.
    #[inline(always)]
    pub(super) fn sums(&mut self, date: f64, count: usize) -> Result<Sums> {
        let Source::Flat(flat) = &mut self.source else {
            return self.factors(date, count).map(Sums::of);
        };
        if count != flat.unit.0 {
            let room = self.room.get_mut(..count).ok_or(DIVERGENT)?;
            flat.fill(1.0, room);
            flat.unit = (count, Sums::of(room));
        }
        Ok(flat.unit.1.times(flat.factor(date)))
    }
}
