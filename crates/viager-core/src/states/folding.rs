//! Folding: all the dates of a stream in a piece, as one weight for each term of a series.

use super::dates::Dates;
use super::polynomial::{Polynomial, TERMS};
use crate::Result;
use crate::numeric::{DIVERGENT, Lanes, counting};
use crate::recursion::Discounts;

/// So many dates are taken side by side, and so many have their discount found at once.
const SIDE_BY_SIDE: usize = 12;
const AT_ONCE: usize = 8 * SIDE_BY_SIDE;

/// What each date counts for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weighting {
    Discount,
    /// Its discount, less that of the next date.
    FallOfDiscount,
    /// Its discount, times its amount.
    Value,
}

impl Weighting {
    /// Turns the discounts of some dates into their weights, given the `next` date's.
    #[inline(always)]
    fn apply(
        self,
        weights: &mut [f64],
        mut next: f64,
        amount: impl Fn(f64) -> Result<f64>,
    ) -> Result<()> {
        match self {
            Self::Discount => {}
            Self::FallOfDiscount => {
                weights
                    .iter_mut()
                    .rev()
                    .for_each(|own| *own -= core::mem::replace(&mut next, *own));
            }
            Self::Value => {
                for (weight, later) in weights.iter_mut().zip(0_u32..) {
                    *weight *= amount(later.into())?;
                }
            }
        }
        Ok(())
    }
}

/// Σ weight × sᵏ over some dates, for each power k. Streams with the same dates share it.
pub(super) struct Folded {
    /// The origin, the dates a year, the first date and the one after the last; and their weighting.
    made_for: Option<([f64; 4], Weighting)>,
    /// The sums, and for how many powers they have been found.
    sums: [f64; TERMS + 1],
    powers: usize,
    /// The discount of the first date, and that of the one after the last. A curve may end with the dates,
    /// so on one they are found only with the falls.
    pub(super) outer_discounts: [f64; 2],
}

impl Folded {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self { made_for: None, sums: [0.0; _], powers: 0, outer_discounts: [f64::NAN; 2] }
    }

    /// Passes to another piece.
    #[inline(always)]
    pub(super) fn forget(&mut self) {
        self.made_for = None;
    }

    /// Takes the dates from `first` to before `stop`, for at least so many powers. `clock` is the time at
    /// which s is 0, and how fast it runs.
    #[inline(always)]
    pub(super) fn fold(
        &mut self,
        (dates, discounts): (&Dates, &mut Discounts),
        [first, stop]: [f64; 2],
        (clock, powers): ([f64; 2], usize),
        weighting: Weighting,
    ) -> Result<()> {
        let wanted = Some(([dates.origin, dates.per_year, first, stop], weighting));
        if wanted == self.made_for && powers <= self.powers && weighting != Weighting::Value {
            return Ok(());
        }
        (self.made_for, self.powers) = (wanted, powers);
        self.find_sums((dates, discounts), [first, stop], clock, weighting)
    }

    #[inline(never)]
    fn find_sums(
        &mut self,
        (dates, discounts): (&Dates, &mut Discounts),
        [first, stop]: [f64; 2],
        clock: [f64; 2],
        weighting: Weighting,
    ) -> Result<()> {
        let mut halves = heapless::Vec::<_, { TERMS + 1 }>::new();
        halves.resize(self.powers, Lanes::ZERO).map_err(|_| DIVERGENT)?;
        let has_next =
            weighting == Weighting::FallOfDiscount || matches!(discounts, Discounts::Flat(_));
        let ([start, speed], mut date) = (clock, first);
        loop {
            let (mut room, count) =
                ([0.0; AT_ONCE + 1], ((stop - date) as u32 as usize).min(AT_ONCE));
            let weights = room.get_mut(..count + usize::from(has_next)).ok_or(DIVERGENT)?;
            discounts.write(date, weights)?;
            if let (Some(&own), true) = (weights.first(), date == first) {
                self.outer_discounts[0] = own;
            }
            self.outer_discounts[1] = weights.get_mut(count).map_or(f64::NAN, core::mem::take);
            let weights = weights.get_mut(..count).unwrap_or_default();
            weighting
                .apply(weights, self.outer_discounts[1], |later| dates.amount(date + later))?;
            let weights = room.get(..count.next_multiple_of(SIDE_BY_SIDE)).unwrap_or_default();
            add_powers(
                &mut halves,
                weights.as_chunks().0,
                (dates.time_of(date) - start) * speed,
                speed / dates.per_year,
            );
            date += AT_ONCE as f64;
            if date >= stop {
                let sums = self.sums.iter_mut().zip(&halves);
                sums.for_each(|(sum, Lanes([even, odd]))| *sum = even + odd);
                return Ok(());
            }
        }
    }

    /// Σ weight × sᵏ × the value of a series, over the dates, for this `power` k.
    #[inline(always)]
    pub(super) fn of(&self, series: &Polynomial, power: usize) -> f64 {
        let (terms, sums) = (series.terms(), &self.sums);
        let sums = sums.get(power..power + terms.len()).unwrap_or_default();
        let ((fours, rest), (sums, other_sums)) = (terms.as_chunks(), sums.as_chunks());
        let all =
            fours.iter().zip(sums).fold(Lanes::ZERO, |all, (&a, &b)| all + Lanes(a) * Lanes(b));
        let Lanes([a, b, c, d]) = all;
        rest.iter().zip(other_sums).fold((a + c) + (b + d), |all, (a, b)| all + a * b)
    }
}

/// Adds dates that are a `step` apart, from an `s` on. Each power has a sum for the even dates, and one
/// for the odd.
#[inline(never)]
fn add_powers(sums: &mut [Lanes<2>], weights: &[[f64; SIDE_BY_SIDE]], s: f64, step: f64) {
    let (gaps, mut first) = (Lanes(const { counting::<SIDE_BY_SIDE>() }) * step, 0.0);
    for &weights in weights {
        // A place with no date has no weight, but its powers must not overflow.
        let places = (gaps + Lanes::all(s + first * step)).0.map(|s| if s < 2.0 { s } else { 2.0 });
        let mut products = weights;
        for sum in sums.iter_mut() {
            let twos = products.as_chunks::<2>().0.iter();
            *sum = twos.fold(*sum, |sum, &two| sum + Lanes(two));
            products.iter_mut().zip(places).for_each(|(product, s)| *product *= s);
        }
        first += SIDE_BY_SIDE as f64;
    }
}
