//! Fitting the laws of Makeham and Gompertz to yearly rates, or to deaths and exposures.
//!
//! ```
//! use viager_core::fit::{self, Estimator, Model};
//!
//! let rates = [0.0100, 0.0108, 0.0117, 0.0127, 0.0138, 0.0150, 0.0163];
//! let law = fit::to_rates(Model::Makeham, Estimator::KingHardy, 60.0, &rates)?;
//! assert!((law.death_rate(63.0)? - 0.0127).abs() < 1e-5);
//! # Ok::<(), viager_core::Error>(())
//! ```

mod correlation;
mod king_hardy;
mod law;
mod poisson;
mod rates;
pub(crate) mod search;

use crate::Result;
pub use law::{Fit, Model};
use law::{check_age, check_enough};
pub use poisson::{PoissonFit, StandardErrors, central_exposure, deviance_residual, to_deaths};
use rates::Rates;

/// How a law is fitted to yearly rates.
///
/// King-Hardy's blocks are as long as the rates allow, and start at the first age. The oldest
/// ages may be left over: see [`Fit::last_age`]. Gompertz's law takes one block fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Estimator {
    /// The A ≥ 0 that makes ln(−ln pₓ − A) most nearly a straight line in x (FIT-3).
    Correlation,
    /// Sums of ln lₓ over four blocks of t ages, which take 4t − 1 rates (FIT-4, FIT-5).
    KingHardy,
    /// Sums of ln pₓ over three blocks of t ages (FIT-6).
    KingHardyThreeBlocks,
}

/// Fits a law to the yearly rates qₓ of consecutive ages.
pub fn to_rates(model: Model, estimator: Estimator, first_age: f64, rates: &[f64]) -> Result<Fit> {
    check_age(first_age)?;
    check_enough(model, rates.len())?;
    let rates = Rates { first_age, rates };
    let rule = "the rate at age {limit} must be from 0 to 1, not {seen}";
    rates.check(|rate| (0.0..=1.0).contains(&rate), rule)?;
    match estimator {
        Estimator::Correlation => correlation::fit(model, rates),
        Estimator::KingHardy => king_hardy::fit_to_survivors(model, rates),
        Estimator::KingHardyThreeBlocks => king_hardy::fit_to_rates(model, rates),
    }
}
