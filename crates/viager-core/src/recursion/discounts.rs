//! The discount factors of a stream's dates.

use super::lists::{DATES, Numbers};
use super::scenario::Scenario;
use crate::Result;
use crate::discount::Discount;
use crate::discount::sealed::DatesAhead;
use crate::numeric::{DIVERGENT, Lanes, exp, periods_begun};

/// Gives the factors of regular dates.
#[derive(Clone, Copy)]
pub(crate) enum Discounts<'a> {
    Flat(Flat),
    /// `listed` holds the factors of `dates` that the discount has at hand, from date `first` on.
    Varying {
        discount: &'a dyn Discount,
        dates: DatesAhead,
        first: f64,
        listed: &'a [f64],
    },
}

/// The factors at a rate of 0, which numbers of policies are counted at.
const NO_DISCOUNT: &[f64] = &[1.0; DATES];

/// At a flat rate each factor is a multiple of the one before.
#[derive(Clone, Copy)]
pub(crate) struct Flat {
    /// ln v at date 0, and for one period.
    log_start: f64,
    log_step: f64,
    /// The factor for one period, once it is needed.
    step: Option<f64>,
}

impl Flat {
    /// The factor for so many periods.
    #[inline(always)]
    pub(super) fn over(&self, periods: f64) -> f64 {
        exp(self.log_step * periods)
    }

    /// Writes the factors of dates from one on.
    #[inline]
    pub(super) fn write(&mut self, date: f64, factors: &mut [f64]) {
        let first = exp(self.log_start + self.log_step * date);
        if let [only] = factors {
            *only = first;
            return;
        }
        let step = *self.step.get_or_insert_with(|| exp(self.log_step));
        // Four dates are found side by side.
        let (square, (fours, rest)) = (step * step, factors.as_chunks_mut());
        let mut four = Lanes([1.0, step, square, square * step]) * first;
        for slots in fours {
            (*slots, four) = (four.0, four * (square * square));
        }
        rest.iter_mut().zip(four.0).for_each(|(slot, factor)| *slot = factor);
    }
}

impl<'a> Discounts<'a> {
    /// Date n is at the time origin + n/per_year.
    #[inline]
    pub(crate) fn new(
        discount: &'a dyn Discount,
        now: f64,
        (origin, per_year): (f64, f64),
    ) -> Self {
        match discount.flat() {
            Some(rate) => Self::Flat(Flat {
                log_start: -rate.force() * (origin - now),
                log_step: -rate.force() / per_year,
                step: None,
            }),
            None => {
                let first = periods_begun(now - origin, per_year);
                let dates =
                    DatesAhead { now, first: (origin + first / per_year).max(now), per_year };
                Self::Varying { discount, dates, first, listed: discount.listed(dates) }
            }
        }
    }

    /// The factors of so many dates from one on, if they are at hand.
    #[inline(always)]
    fn listed(&self, date: f64, count: usize) -> Option<&'a [f64]> {
        match *self {
            Self::Varying { first, listed, .. } => {
                listed.get((date - first) as u32 as usize..)?.get(..count)
            }
            Self::Flat(Flat { log_step, .. }) => {
                NO_DISCOUNT.get(..count).filter(|_| log_step == 0.0)
            }
        }
    }

    /// Writes the factors of dates from one on.
    #[inline]
    pub(crate) fn write(&mut self, date: f64, factors: &mut [f64]) -> Result<()> {
        match (self.listed(date, factors.len()), self) {
            (Some(listed), _) => factors.iter_mut().zip(listed).for_each(|(own, it)| *own = *it),
            (None, Self::Flat(flat)) => flat.write(date, factors),
            (None, Self::Varying { discount, dates, first, .. }) => {
                discount.fill(*dates, (date - *first) as u32, factors)?
            }
        }
        Ok(())
    }

    /// The factors of so many dates from one on. They are written to `room` unless they are at hand.
    #[inline(always)]
    pub(super) fn find<'r>(
        &mut self,
        date: f64,
        count: usize,
        room: &'r mut Numbers,
    ) -> Result<&'r [f64]>
    where
        'a: 'r,
    {
        self.listed(date, count).map_or_else(|| self.work_out(date, count, room), Ok)
    }

    #[inline(never)]
    fn work_out<'r>(
        &mut self,
        date: f64,
        count: usize,
        room: &'r mut Numbers,
    ) -> Result<&'r [f64]> {
        room.resize(count, 0.0).map_err(|_| DIVERGENT)?;
        self.write(date, room).map(|()| room.as_slice())
    }
}

/// How many sets of dates have their [`Sources`] kept.
const KEPT: usize = 3;

/// The discounts of `N` scenarios, for the dates of any stream.
pub(super) struct Discounting<'a, const N: usize> {
    now: f64,
    /// Each scenario's, unless it has that of the first.
    own: [Option<&'a dyn Discount>; N],
    kept: heapless::Vec<Sources<'a, N>, KEPT>,
}

/// The same for one set of dates.
pub(super) struct Sources<'a, const N: usize> {
    grid: (f64, f64),
    own: [Option<Discounts<'a>>; N],
}

/// What some dates are worth in one scenario.
pub(super) enum DateValues<'r> {
    /// What they are worth in the first.
    OfFirst,
    Listed(&'r [f64]),
    /// Their factors at this rate, with room to work them out in.
    Flat(&'r mut Flat, &'r mut Numbers),
}

impl<'a, const N: usize> Discounting<'a, N> {
    #[inline(always)]
    pub(super) fn new(scenarios: &[Scenario<'a>; N], now: f64) -> Self {
        let mut own = [None; N];
        for (lane, (own, scenario)) in own.iter_mut().zip(scenarios).enumerate() {
            let is_shared = lane > 0
                && scenarios.first().is_some_and(|first| first.has_discount(scenario.discount));
            *own = (!is_shared).then_some(scenario.discount);
        }
        Self { now, own, kept: heapless::Vec::new() }
    }

    /// For the dates of a grid: an origin, and so many a year.
    #[inline(always)]
    pub(super) fn of(&mut self, grid: (f64, f64)) -> Result<&mut Sources<'a, N>> {
        let place = self.kept.iter().position(|known| known.grid == grid);
        let place = place.unwrap_or_else(|| self.keep(grid));
        self.kept.get_mut(place).ok_or(DIVERGENT)
    }

    #[inline(never)]
    fn keep(&mut self, grid: (f64, f64)) -> usize {
        self.kept.truncate(KEPT - 1);
        self.kept.push(Sources { grid, own: [None; N] }).ok();
        if let Some(sources) = self.kept.last_mut() {
            for (source, own) in sources.own.iter_mut().zip(self.own) {
                if let Some(own) = own {
                    *source = Some(Discounts::new(own, self.now, grid));
                }
            }
        }
        self.kept.len().wrapping_sub(1)
    }
}

impl<'a, const N: usize> Sources<'a, N> {
    /// Whether the factors of so many dates from one on are at hand or flat, in every scenario.
    #[inline(always)]
    pub(super) fn need_no_room(&self, first: f64, count: usize) -> bool {
        self.own
            .iter()
            .flatten()
            .all(|it| matches!(it, Discounts::Flat(_)) || it.listed(first, count).is_some())
    }

    /// Those factors in each scenario, times any amounts.
    #[inline(always)]
    pub(super) fn values<'r>(
        &'r mut self,
        first: f64,
        count: usize,
        amounts: Option<&[f64]>,
        room: &'r mut [Numbers; N],
    ) -> Result<[DateValues<'r>; N]> {
        let mut all = [const { DateValues::OfFirst }; N];
        for ((values, source), room) in all.iter_mut().zip(&mut self.own).zip(room) {
            *values = match (source, amounts) {
                (None, _) => DateValues::OfFirst,
                (Some(Discounts::Flat(flat)), None) => DateValues::Flat(flat, room),
                (Some(source), None) => DateValues::Listed(source.find(first, count, room)?),
                (Some(source), Some(amounts)) => {
                    source.work_out(first, count, room)?;
                    room.iter_mut().zip(amounts).for_each(|(value, amount)| *value *= amount);
                    DateValues::Listed(room)
                }
            };
        }
        Ok(all)
    }

    /// Each scenario's factors of so many dates from one on.
    #[inline(always)]
    pub(super) fn factors<'r>(
        &mut self,
        first: f64,
        count: usize,
        room: &'r mut [Numbers; N],
    ) -> Result<[&'r [f64]; N]>
    where
        'a: 'r,
    {
        let (mut all, mut usual) = ([&[][..]; N], None);
        for ((factors, source), room) in all.iter_mut().zip(&mut self.own).zip(room) {
            *factors = match source {
                Some(source) => source.find(first, count, room)?,
                None => usual.unwrap_or_default(),
            };
            usual = usual.or(Some(*factors));
        }
        Ok(all)
    }
}
