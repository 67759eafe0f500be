//! The discount factors of a stream's dates, and their sums.

use super::runs::Run;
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
        match numbers {
            &[only] => Self { plain: only, first: only, last: only, ..Self::default() },
            _ => Self::in_pairs(numbers),
        }
    }

    /// The even and the odd terms are added up side by side, which vectorises on any processor.
    #[inline(always)]
    fn in_pairs(numbers: &[f64]) -> Self {
        let (pairs, rest) = numbers.as_chunks::<2>();
        let (mut sums, mut even, mut odd) = ([[0.0; 2]; 3], 0.0, 1.0);
        let mut add = |[x, y]: [f64; 2]| {
            let terms = [[x, y], [x * even, y * odd], [x * (even * even), y * (odd * odd)]];
            for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
                *sum += term;
            }
            (even, odd) = (even + 2.0, odd + 2.0);
        };
        pairs.iter().copied().for_each(&mut add);
        rest.iter().for_each(|&last| add([last, 0.0]));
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
pub(super) struct Discounts<'a>(Source<'a>);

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
    /// The last count of dates whose [`unit`](Self::unit) was found, and that.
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

    /// The sums for so many dates, of which the first has a factor of 1.
    #[inline(always)]
    fn unit(&mut self, count: usize) -> Result<Sums> {
        if count != self.unit.0 {
            self.find_unit(count)?;
        }
        Ok(self.unit.1)
    }

    #[inline(never)]
    fn find_unit(&mut self, count: usize) -> Result<()> {
        let mut room = [0.0; DATES];
        let room = room.get_mut(..count).ok_or(DIVERGENT)?;
        self.fill(1.0, room);
        self.unit = (count, Sums::of(room));
        Ok(())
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
        Self(source)
    }

    /// Writes the factors of dates from one on.
    #[inline]
    pub(super) fn write(&mut self, date: f64, factors: &mut [f64]) -> Result<()> {
        match &mut self.0 {
            Source::Flat(flat) => {
                let first = flat.factor(date);
                flat.fill(first, factors);
            }
            Source::Varying { discount, dates, first, listed } => {
                let from = (date - *first) as u32;
                match listed.get(from as usize..).and_then(|later| later.get(..factors.len())) {
                    Some(listed) => factors.copy_from_slice(listed),
                    None => discount.fill(*dates, from, factors)?,
                }
            }
        }
        Ok(())
    }

    /// Sets one of `slots` for each span of a run, from the sums of the factors of its dates. Gives the
    /// last factor.
    #[inline(always)]
    pub(super) fn sum_run<T>(
        &mut self,
        run: &Run,
        slots: &mut [T],
        of_sums: impl Fn(Sums) -> T,
    ) -> Result<f64> {
        let (mut date, count, stride) = (run.portion.first, run.portion.count, run.stride as u32 as f64);
        let mut last = 0.0;
        match &mut self.0 {
            Source::Flat(flat) => {
                let unit = flat.unit(count)?;
                for slot in slots {
                    let sums = unit.times(flat.factor(date));
                    (*slot, last, date) = (of_sums(sums), sums.last, date + stride);
                }
            }
            Source::Varying { discount, dates, first, listed } => {
                let from = (date - *first) as u32;
                if let Some(factors) = listed.get(from as usize..).and_then(|later| later.get(..run.dates())) {
                    sum_listed(run, factors, slots, of_sums);
                    return Ok(factors.last().copied().unwrap_or(0.0));
                }
                for (slot, span) in slots.iter_mut().zip(0_u32..) {
                    let sums = sums_of(*discount, *dates, from + span * run.stride as u32, count)?;
                    (*slot, last) = (of_sums(sums), sums.last);
                }
            }
        }
        Ok(last)
    }
}

#[inline(never)]
fn sums_of(discount: &dyn Discount, dates: DatesAhead, from: u32, count: usize) -> Result<Sums> {
    let mut room = [0.0; DATES];
    let room = room.get_mut(..count).ok_or(DIVERGENT)?;
    discount.fill(dates, from, room).map(|()| Sums::of(room))
}

/// Sets one of `slots` for each span of a run, from the sums of a number for each of its dates.
#[inline(always)]
pub(super) fn sum_listed<T>(run: &Run, numbers: &[f64], slots: &mut [T], of_sums: impl Fn(Sums) -> T) {
    match (run.portion.count, run.stride) {
        (1, 1) => {
            for (slot, number) in slots.iter_mut().zip(numbers) {
                *slot = of_sums(Sums::of(core::slice::from_ref(number)));
            }
        }
        // A known length lets the compiler unroll the sums.
        (12, 12) => {
            for (slot, year) in slots.iter_mut().zip(numbers.as_chunks::<12>().0) {
                *slot = of_sums(Sums::in_pairs(year));
            }
        }
        (count, stride) => {
            for (slot, span) in slots.iter_mut().zip(0..) {
                let own = numbers.get(span * stride..).and_then(|later| later.get(..count));
                *slot = of_sums(Sums::of(own.unwrap_or_default()));
            }
        }
    }
}
