//! The life underwriting module of Solvency II's standard formula (Delegated Regulation 2015/35).
//!
//! ```
//! use viager_core::solvency::{CORRELATIONS, life_capital};
//!
//! let capital = life_capital(&[10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0], &CORRELATIONS)?;
//! assert!((capital - 162.0185174602).abs() < 1e-10);
//! # Ok::<(), viager_core::Error>(())
//! ```

use crate::calendar::Date;
use crate::discount::Discount;
use crate::discount::sealed::DatesAhead;
use crate::numeric::{finite, sqrt};
use crate::{Appraisal, FlowKind, Frequency, Periods, PremiumKind, Result};

/// The risks, in the order of Article 136.
pub const RISKS: [&str; 7] =
    ["mortality", "longevity", "disability", "expense", "revision", "lapse", "catastrophe"];

/// The correlations of the [`RISKS`] (Article 136).
pub const CORRELATIONS: [[f64; 7]; 7] = [
    [1.0, -0.25, 0.25, 0.25, 0.0, 0.0, 0.25],
    [-0.25, 1.0, 0.0, 0.25, 0.25, 0.25, 0.0],
    [0.25, 0.0, 1.0, 0.5, 0.0, 0.0, 0.25],
    [0.25, 0.25, 0.5, 1.0, 0.5, 0.5, 0.25],
    [0.0, 0.25, 0.0, 0.5, 1.0, 0.0, 0.0],
    [0.0, 0.25, 0.0, 0.5, 0.0, 1.0, 0.25],
    [0.25, 0.0, 0.25, 0.25, 0.0, 0.25, 1.0],
];

/// Outgo that is later than this many years does not count towards future capital.
const YEARS: usize = 200;

/// The capital for all the [`RISKS`] together.
pub fn life_capital(capitals: &[f64; 7], correlations: &[[f64; 7]; 7]) -> Result<f64> {
    let row = |(row, capital): (&[f64; 7], &f64)| {
        capital * row.iter().zip(capitals).map(|(a, b)| a * b).sum::<f64>()
    };
    finite(sqrt(correlations.iter().zip(capitals).map(row).sum()))
}

/// How the cost of holding capital is found (Articles 37 and 39).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RiskMargin {
    /// The yearly cost, as a share of the capital.
    pub cost_of_capital: f64,
    /// The capital of year t counts with the weight taper^t, …
    pub taper: f64,
    /// … but never with less than this.
    pub least_weight: f64,
}

impl RiskMargin {
    /// The rule until 29 January 2027.
    pub const ORIGINAL: Self = Self { cost_of_capital: 0.06, taper: 1.0, least_weight: 1.0 };
    /// The rule of Regulation 2026/269.
    pub const FROM_2027: Self = Self { cost_of_capital: 0.0475, taper: 0.96, least_weight: 0.5 };

    /// The rule that is in force on a date.
    pub fn in_force_on(date: Date) -> Self {
        if (date.year(), date.month(), date.day()) >= (2027, 1, 30) {
            Self::FROM_2027
        } else {
            Self::ORIGINAL
        }
    }

    /// The margin for the capital of each year, from the valuation date on.
    pub fn of(&self, capitals: &[f64], discount: &dyn Discount) -> Result<f64> {
        let mut costs = capitals.iter().zip(self.costs()).zip(1_u32..);
        finite(costs.try_fold(0.0, |sum, ((capital, cost), year)| {
            Ok(sum + capital * cost * discount.factor(0.0, year.into())?)
        })?)
    }

    /// The cost of a capital of 1 in each year.
    fn costs(&self) -> impl Iterator<Item = f64> {
        let weights = core::iter::successors(Some(1.0), |weight| Some(weight * self.taper));
        weights.map(|weight: f64| self.cost_of_capital * weight.max(self.least_weight))
    }

    /// The value of a policy's benefits and expenses to come, and the margin if its capital in each year
    /// were what is then left of that value. A book's capital runs off as the sum of those values does.
    #[doc(hidden)]
    pub fn of_outgo(&self, appraisal: &Appraisal, kind: PremiumKind) -> Result<[f64; 2]> {
        let mut outgo = Outgo { values: [0.0; YEARS], unused: [[0.0; YEARS]; 2], years: 0 };
        appraisal.project(kind, Frequency::YEARLY, &mut outgo)?;
        let (discount, dates) =
            (appraisal.discount()?, DatesAhead { now: 0.0, first: 0.0, per_year: 1.0 });
        let [room, _] = &mut outgo.unused;
        let room = room.get_mut(..=outgo.years.min(YEARS - 1)).unwrap_or_default();
        let factors = match discount.listed(dates).get(..room.len()) {
            Some(listed) => listed,
            None => discount.fill(dates, 0, room).map(|()| &*room)?,
        };
        let (mut total, mut margin, mut weight) = (0.0, 0.0, 0.0);
        for ((value, [start, end]), cost) in
            outgo.values.iter().zip(factors.array_windows()).zip(self.costs())
        {
            weight += cost * end / start;
            (total, margin) = (total + value, margin + value * weight);
        }
        Ok([finite(total)?, finite(margin)?])
    }
}

/// The value today of each year's benefits and expenses.
struct Outgo {
    values: [f64; YEARS],
    unused: [[f64; YEARS]; 2],
    years: usize,
}

impl Periods for Outgo {
    #[inline]
    fn sums(&mut self, kind: FlowKind, first: usize, count: usize) -> [&mut [f64]; 2] {
        let ([expected, of_premiums], end) = (&mut self.unused, (first + count).min(YEARS));
        let values = if kind == FlowKind::Premium { of_premiums } else { &mut self.values };
        self.years = self.years.max(end);
        [expected, values].map(|sums| sums.get_mut(first..end).unwrap_or_default())
    }
}
