//! The short path for a level product at any age and duration, on a table under uniform deaths.
//!
//! Survivors are then linear between a strip's rows, so every sum is a blend of two look-ups.

use super::Plain;
use super::layout::{Between, Columns, FEWEST, Strip};
use super::plain::Factors;
use super::sizes::YEARS;
use crate::numeric::{CLOSE, exp, floor, time_tolerance};
use crate::{Frequency, Product, Timing};

/// A policy's payment dates at one frequency, on the rows of a strip. Periods count from issue.
struct Dates<'a> {
    strip: Strip<'a>,
    /// 1 + i, to the period.
    growth: f64,
    /// The row that holds the age at issue, and how far into it that age is.
    row: usize,
    phase: f64,
    /// The whole periods up to now, and the part of the next.
    passed: usize,
    part: f64,
    /// The discounted survivors at issue, and now.
    at_issue: f64,
    alive: f64,
}

impl<'a> Columns<'a> {
    /// `policy` has the whole part of the age, and the duration rounded up.
    #[inline]
    pub(super) fn uniform_factors(&self, policy: &Plain, age: f64, now: f64) -> Option<Factors> {
        let path = self.layout.path(policy.age, policy.birth_year)?;
        let dates = |frequency| self.dates(path, frequency, policy, age, now);
        let benefits = dates(policy.frequency)?;
        let other;
        let premiums = match policy.premium_frequency {
            frequency if frequency == policy.frequency => &benefits,
            frequency => {
                other = dates(frequency)?;
                &other
            }
        };
        let (cost, to_come) = benefits.benefits(policy);
        let years = policy.premium_years();
        let (paid, to_pay) = if years > 0 { premiums.premiums(years) } else { (1.0, 0.0) };
        Some(Factors { premium: cost / paid, benefits: to_come, premiums: to_pay })
    }

    #[inline(always)]
    fn dates(
        &self,
        path: usize,
        frequency: Frequency,
        policy: &Plain,
        age: f64,
        now: f64,
    ) -> Option<Dates<'a>> {
        let layout = self.layout.strip(frequency)?;
        let Between::Linear(growth) = layout.between else { return None };
        let (strip, per_year) = (self.strip(path, layout, 0)?, f64::from(layout.per_year as u32));
        let split = |periods: f64| (floor(periods), periods - floor(periods));
        let (rows, phase) = split((age - f64::from(policy.age)) * per_year);
        // As everywhere, an age that only rounding keeps off a row is on it.
        let phase = if phase > time_tolerance(age) * per_year { phase } else { 0.0 };
        let (mut passed, mut part) = split(now * per_year);
        // A duration that is merely close to a date is moved onto it, which a contract does.
        match part.min(1.0 - part) / per_year {
            gap if gap > 2.0 * CLOSE => (),
            gap if gap <= time_tolerance(now) / 8.0 => {
                (passed, part) = (passed + f64::from(part > 0.5), 0.0)
            }
            _ => return None,
        }
        let row = policy.age as usize * layout.per_year + rows as u32 as usize;
        let (passed, carry) = (passed as u32 as usize, phase + part >= 1.0);
        let survivors = |row: usize, phase: f64| {
            let (young, old) = (strip.survivors(row), strip.survivors(row + 1));
            // In the last period of life, the rounding of a phase is magnified.
            (young.min(old) >= FEWEST).then_some((1.0 - phase) * young + phase * growth * old)
        };
        let (row_now, ahead) = (row + passed + usize::from(carry), part - f64::from(carry));
        let discount = exp(-self.layout.rate.force() * ahead / per_year);
        let (at_issue, alive) =
            (survivors(row, phase)?, survivors(row_now, phase + ahead)? * discount);
        // The last row holds all the later years too.
        (row_now + 1 < YEARS * layout.per_year).then_some(Dates {
            strip,
            growth,
            row,
            phase,
            passed,
            part,
            at_issue,
            alive,
        })
    }
}

impl Dates<'_> {
    /// A sum over the rows between two periods.
    #[inline(always)]
    fn blend(&self, from: usize, to: usize, sum: impl Fn(usize, usize) -> f64) -> f64 {
        let (from, to) = (self.row + from, self.row + to);
        (1.0 - self.phase) * sum(from, to) + self.phase * self.growth * sum(from + 1, to + 1)
    }

    /// The first period that has not begun before now.
    fn next(&self) -> usize {
        self.passed + usize::from(self.part > 0.0)
    }

    /// The value of the benefits at issue, and now.
    #[inline(always)]
    fn benefits(&self, policy: &Plain) -> (f64, f64) {
        let start = policy.deferral as usize * self.strip.per_year;
        let end = start + policy.term as usize * self.strip.per_year;
        let cost = |from| self.blend(from, end, |from, to| policy.cost(&self.strip, from, to));
        let to_come = match (policy.product, policy.timing) {
            _ if self.passed < start => cost(start),
            (Product::Annuity, Timing::Arrears) => cost(self.passed),
            (Product::Annuity | Product::PureEndowment, _) => cost(self.next()),
            _ if self.part == 0.0 => cost(self.passed),
            _ => cost(self.next()) + self.claims_to_next_date(),
        };
        (cost(start) / self.at_issue, to_come / self.alive)
    }

    /// The deaths in what is left of this period, which may lie in two rows.
    #[inline(always)]
    fn claims_to_next_date(&self) -> f64 {
        let (row, left) = (self.row + self.passed, 1.0 - self.part);
        (left - self.phase).max(0.0) * self.strip.deaths(row)
            + self.phase.min(left) * self.growth * self.strip.deaths(row + 1)
    }

    /// The value of 1 a year for so many years from issue: at issue, and now.
    #[inline(always)]
    fn premiums(&self, years: usize) -> (f64, f64) {
        let (last, per_year) = (years * self.strip.per_year, self.strip.per_year as u32);
        let from = |first| self.blend(first, last, |from, to| self.strip.instalments(from, to));
        let (all, left) = (from(0), from(self.next().min(last)));
        (all / (f64::from(per_year) * self.at_issue), left / (f64::from(per_year) * self.alive))
    }
}
