//! The short path for a level product on a life that was selected between two ages of a table.
//!
//! Each of its years has a blend of two rows' rates, which no column can hold. So its factors are
//! summed back from the end of cover, once for both the date of issue and now.

use super::Plain;
use super::plain::Factors;
use super::sizes::YEARS;
use crate::model::Lifetime;
use crate::numeric::{CLOSE, exp, floor, nearest, time_tolerance};
use crate::{Frequency, Product, Rate, Timing};

/// The dates of a policy year at one frequency.
struct Dates {
    per_year: f64,
    /// The discount over one period.
    step: f64,
}

/// What is paid in the rest of a year, for each life at its start: `level` + `slope`·q.
#[derive(Clone, Copy, Default)]
struct Worth {
    level: f64,
    slope: f64,
}

impl Dates {
    fn new(frequency: Frequency, rate: Rate) -> Option<Self> {
        let per_year = frequency.count().filter(|&count| count <= 12.0)?;
        Some(Self { per_year, step: exp(-rate.force() / per_year) })
    }

    /// The periods in a part of a year. `None` if it is merely close to a date, for a contract to move.
    fn periods_in(&self, part: f64, now: f64) -> Option<f64> {
        let (periods, date) = (part * self.per_year, nearest(part * self.per_year));
        match (periods - date).abs() / self.per_year {
            gap if gap > 2.0 * CLOSE => Some(periods),
            gap => (gap <= time_tolerance(now) / 8.0 && date < self.per_year).then_some(date),
        }
    }

    /// Claims of 1, or else instalments of 1 a year, after so many periods. It is valued at the year's start.
    #[inline]
    fn worth(&self, timing: Option<Timing>, passed: f64) -> Worth {
        let (mut sums, mut discount, mut start) = (Worth::default(), 1.0, 0.0);
        while start < self.per_year {
            let (end, later) = (start + 1.0, discount * self.step);
            let (level, slope) = match timing {
                Some(Timing::Advance) if start >= passed => (discount, -discount * start),
                Some(Timing::Arrears) if end > passed => (later, -later * end),
                None if end > passed => (0.0, later * self.per_year * (end - passed).min(1.0)),
                _ => (0.0, 0.0),
            };
            (sums.level, sums.slope, discount, start) =
                (sums.level + level, sums.slope + slope, later, end);
        }
        Worth {
            level: sums.level / self.per_year,
            slope: sums.slope / (self.per_year * self.per_year),
        }
    }
}

/// `policy` has the duration rounded up. `None` leaves it to the recursion.
#[inline(never)]
pub(super) fn factors(policy: &Plain, life: &Lifetime, rate: Rate, now: f64) -> Option<Factors> {
    let (start, years) = (policy.deferral as usize, policy.premium_years());
    let (end, mut rates) = (start + policy.term as usize, [0.0; YEARS]);
    let rates = rates.get_mut(..end.min(YEARS))?;
    let is_known = life.bends().birthday == Some(0.0)
        && life.linear_years(0.0, 0.0).is_some_and(|years| years.write(rates));
    let last = rates.iter().position(|&rate| rate == 1.0);
    let rates = rates.get(..last.map_or(end, |last| last + 1)).filter(|_| is_known)?;

    let (year, part) = (floor(now) as u32 as usize, now - floor(now));
    let (benefits, premiums) =
        (Dates::new(policy.frequency, rate)?, Dates::new(policy.premium_frequency, rate)?);
    let worth_after = |benefit_periods, premium_periods| {
        let benefit = match policy.product {
            Product::Annuity => benefits.worth(Some(policy.timing), benefit_periods),
            Product::PureEndowment => Worth::default(),
            _ => benefits.worth(None, benefit_periods),
        };
        [benefit, premiums.worth(Some(Timing::Advance), premium_periods)]
    };
    let (whole, discount) = (worth_after(0.0, 0.0), exp(-rate.force()));
    let rest = worth_after(benefits.periods_in(part, now)?, premiums.periods_in(part, now)?);
    let year_back = |[cost, paid]: [f64; 2],
                     [benefit, premium]: [Worth; 2],
                     year: usize,
                     rate: f64| {
        let own =
            |is_due, worth: Worth| if is_due { worth.level + worth.slope * rate } else { 0.0 };
        let carried = discount * (1.0 - rate);
        [own(year >= start, benefit) + carried * cost, own(year < years, premium) + carried * paid]
    };
    let matures = matches!(policy.product, Product::Endowment | Product::PureEndowment);
    let (mut values, mut to_come) = ([f64::from(matures), 0.0], None);
    for (number, &death_rate) in rates.iter().enumerate().rev() {
        // In the last year of life, the rounding of a part of it is magnified.
        if number == year && death_rate < 0.9 {
            let alive = exp(-rate.force() * part) * (1.0 - part * death_rate);
            to_come = Some(year_back(values, rest, number, death_rate).map(|value| value / alive));
        }
        values = year_back(values, whole, number, death_rate);
    }
    let ([cost, paid], [benefits, premiums]) = (values, to_come?);
    Some(Factors { premium: if years > 0 { cost / paid } else { cost }, benefits, premiums })
}
