//! Measures of a series of expected profits.

use crate::error::ensure;
use crate::numeric::{exp, exp_m1, finite};
use crate::{Error, ErrorKind, Frequency, Rate, Result, Word};

/// The forces of interest between which a rate of return is looked for: from about −95% to 2,000,000%.
const FORCES: [f64; 2] = [-3.0, 10.0];
const TRIALS: u32 = 1300;
/// A profit that is this small beside the largest is only rounding.
const NOISE: f64 = 1e-11;

/// Expected profits: one on the valuation date, and then one at the end of each period.
///
/// ```
/// use viager_core::profit::{Return, Signature};
/// use viager_core::{Frequency, Rate};
///
/// let signature = Signature::new(&[-100.0, 0.0, 121.0], Frequency::YEARLY)?;
/// assert!(matches!(signature.rate_of_return(), Return::Single(rate) if (rate - 0.1).abs() < 1e-14));
/// assert_eq!(signature.payback(Rate::effective(0.05)?), Some(2.0));
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    profits: &'a [f64],
    per_year: f64,
}

/// The yearly rates at which profits are worth 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Return {
    /// There is just one: the internal rate of return.
    Single(f64),
    /// There is none, as where no profit is negative.
    None,
    /// There is more than one.
    Several,
}

impl<'a> Signature<'a> {
    /// Profits that are so many periods a year apart.
    pub fn new(profits: &'a [f64], periods: Frequency) -> Result<Self> {
        let per_year = periods
            .count()
            .ok_or(Error::meaningless(Word::Frequency, "periods cannot be continuous"))?;
        profits.iter().try_for_each(|&profit| finite(profit).map(drop))?;
        Ok(Self { profits, per_year })
    }

    /// The net present value.
    pub fn value(&self, rate: Rate) -> f64 {
        let factor = exp(-rate.force() / self.per_year);
        self.profits.iter().rev().fold(0.0, |later, profit| later * factor + profit)
    }

    /// The years after which the discounted profits so far are never again below 0.
    pub fn payback(&self, rate: Rate) -> Option<f64> {
        let (factor, noise) = (exp(-rate.force() / self.per_year), self.noise());
        let (mut sum, mut discount, mut since) = (0.0, 1.0, None);
        for (profit, period) in self.profits.iter().zip(0_u32..) {
            (sum, discount) = (sum + profit * discount, discount * factor);
            since = since.or(Some(f64::from(period) / self.per_year)).filter(|_| sum >= -noise);
        }
        since
    }

    /// The internal rate of return, if there is just one.
    pub fn rate_of_return(&self) -> Return {
        let noise = self.noise();
        let is_gain = |force: f64| {
            // The sum is taken at the end of time that keeps its terms small.
            let factor = exp(-force.abs() / self.per_year);
            let profits =
                self.profits.iter().map(|&profit| if profit.abs() > noise { profit } else { 0.0 });
            let add = |sum: f64, profit| sum * factor + profit;
            0.0 < if force > 0.0 { profits.rev().fold(0.0, add) } else { profits.fold(0.0, add) }
        };
        let [least, most] = FORCES;
        let force_of = |trial: u32| least + (most - least) * f64::from(trial) / f64::from(TRIALS);
        let (mut gained, mut found) = (is_gain(least), None);
        for trial in 1..=TRIALS {
            if core::mem::replace(&mut gained, is_gain(force_of(trial))) != gained
                && found.replace(trial).is_some()
            {
                return Return::Several;
            }
        }
        let Some(trial) = found else { return Return::None };
        let (mut low, mut high) = (force_of(trial - 1), force_of(trial));
        for _ in 0..60 {
            let middle = (low + high) / 2.0;
            *if is_gain(middle) == gained { &mut high } else { &mut low } = middle;
        }
        Return::Single(exp_m1(high))
    }

    fn noise(&self) -> f64 {
        NOISE * self.profits.iter().fold(0.0, |largest: f64, profit| largest.max(profit.abs()))
    }
}

/// The premium at which the profits are worth a `margin` of the premiums. `values` gives both values
/// for a premium, and `guess` is any that is above 0.
#[doc(hidden)]
pub fn premium_for_margin(
    margin: f64,
    guess: f64,
    values: &mut dyn FnMut(f64) -> Result<[f64; 2]>,
) -> Result<f64> {
    const NONE: Error =
        Error::new(ErrorKind::NoSolution, "no premium makes this margin").about(Word::Margin);
    let mut excess = |premium| values(premium).map(|[profit, premiums]| profit - margin * premiums);
    let (mut last, mut premium) = ((guess, excess(guess)?), 1.25 * guess);
    // The excess is a straight line in the premium, but for floors and surrender values.
    for _ in 0..50 {
        let found = excess(premium)?;
        let step = if found == 0.0 { 0.0 } else { found * (premium - last.0) / (found - last.1) };
        (last, premium) = ((premium, found), premium - step);
        ensure(premium > 0.0 && premium.is_finite(), NONE)?;
        if step.abs() <= 1e-12 * premium {
            return Ok(premium);
        }
    }
    Err(NONE)
}
