//! Premium principles that need only the mean and variance of a present value.
//!
//! The percentile principles use the normal approximation. It is poor when few claims are
//! expected: 100 lives with q = 0.001, priced for 95%, are solvent 90.5% of the time (NUM-14).

use crate::error::ensure;
use crate::numeric::{ceil, normal, sqrt};
use crate::{Error, ErrorKind, Result, Rounding, Total, Word};

/// The mean and variance of a present value Z.
///
/// ```
/// use viager_core::principles::{Moments, quoted_premium};
///
/// let contract = Moments { mean: 400.0, variance: 90_000.0 };
/// let premium = contract.percentile_premium(100.0, 0.95)?;
/// assert_eq!(quoted_premium(premium)?, 449.35);
/// assert_eq!(contract.contracts_needed(premium, 0.95)?, 100);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moments {
    /// E\[Z\].
    pub mean: f64,
    /// Var Z.
    pub variance: f64,
}

impl Moments {
    /// The moments of the total of independent contracts, given as a count of each kind (PRM-9).
    ///
    /// With a count of 1, its [`percentile_premium`](Self::percentile_premium) is the total
    /// premium and its [`relative_loading`](Self::relative_loading) the loading common to all.
    pub fn of_portfolio(kinds: impl IntoIterator<Item = (f64, Self)>) -> Result<Self> {
        let (mut mean, mut variance) = (Total::new(), Total::new());
        for (count, kind) in kinds {
            let rule = "must be finite and 0 or more, not {seen}";
            ensure(
                count >= 0.0 && count.is_finite(),
                Error::out_of_range(Word::Count, count, rule),
            )?;
            kind.check()?;
            mean.add(count * kind.mean);
            variance.add(count * kind.variance);
        }
        Ok(Self { mean: mean.get()?, variance: variance.get()? })
    }

    /// σ = √Var Z.
    pub fn standard_deviation(self) -> Result<f64> {
        self.check()?;
        Ok(sqrt(self.variance))
    }

    /// E\[Z\] + λ·σ, for a `loading` λ ≥ 0 (PRM-2).
    pub fn standard_deviation_premium(self, loading: f64) -> Result<f64> {
        let refusal = Error::out_of_range(Word::Loading, loading, "must be 0 or more, not {seen}");
        ensure(loading >= 0.0, refusal)?;
        representable(self.mean + loading * self.standard_deviation()?)
    }

    /// (1 + θ)·E\[Z\], for a relative `loading` θ ≥ −1.
    pub fn loaded_premium(self, loading: f64) -> Result<f64> {
        let rule = "must be -100% or more, not {seen}";
        ensure(loading >= -1.0, Error::out_of_range(Word::Loading, loading, rule))?;
        self.check()?;
        representable((1.0 + loading) * self.mean)
    }

    /// The premium of each of `count` independent contracts that together meet their claims with
    /// this probability: E\[Z\] + z·σ/√N (PRM-7).
    pub fn percentile_premium(self, count: f64, probability: f64) -> Result<f64> {
        representable(self.mean + self.margin(count, probability)?)
    }

    /// θ: the share by which the percentile premium exceeds a positive mean (PRM-8).
    pub fn relative_loading(self, count: f64, probability: f64) -> Result<f64> {
        let margin = self.margin(count, probability)?;
        let rule = "a relative loading needs a mean above 0, not {seen}";
        ensure(self.mean > 0.0, Error::out_of_range(Word::Loading, self.mean, rule))?;
        representable(margin / self.mean)
    }

    /// The fewest contracts that meet their claims with a probability above ½, at a premium above
    /// the mean (PRM-10).
    pub fn contracts_needed(self, premium: f64, probability: f64) -> Result<u64> {
        let single_margin = self.margin(1.0, probability)?;
        let rule = "must exceed 0.5 for more contracts to help, not {seen}";
        ensure(probability > 0.5, Error::out_of_range(Word::Probability, probability, rule))?;
        let rule = "must be finite and exceed the mean, {limit}, not {seen}";
        let refusal =
            Error::out_of_range(Word::ChargedPremium, premium, rule).with_limit(self.mean);
        ensure(premium > self.mean && premium.is_finite(), refusal)?;
        // The premium's last bits must not tip a whole count over to the next (NUM-13).
        let noise = 4.0 * f64::EPSILON * premium.abs().max(self.mean.abs());
        let root = single_margin / (premium - self.mean + noise);
        let count = ceil(root * root);
        let rule = "{seen} is so near the mean that the contracts needed cannot be counted";
        let refusal = Error::new(ErrorKind::Divergent, rule).about(Word::ChargedPremium);
        ensure(count < 1.0 / f64::EPSILON, refusal.having_seen(premium))?;
        Ok((count as u64).max(1))
    }

    /// z·σ/√N.
    fn margin(self, count: f64, probability: f64) -> Result<f64> {
        let rule = "must be finite and 1 or more, not {seen}";
        ensure(count >= 1.0 && count.is_finite(), Error::out_of_range(Word::Count, count, rule))?;
        Ok(normal::quantile(probability)? * self.standard_deviation()? / sqrt(count))
    }

    fn check(self) -> Result<()> {
        let refusal = |rule, seen| Error::new(ErrorKind::OutOfRange, rule).having_seen(seen);
        ensure(self.mean.is_finite(), refusal("the mean must be finite, not {seen}", self.mean))?;
        let rule = "the variance must be finite and 0 or more, not {seen}";
        ensure(self.variance >= 0.0 && self.variance.is_finite(), refusal(rule, self.variance))
    }
}

/// A premium of 0 or more, rounded up to the cent so that it still suffices (PRM-11).
pub fn quoted_premium(premium: f64) -> Result<f64> {
    let rule = "must be finite and 0 or more, not {seen}";
    ensure(
        premium >= 0.0 && premium.is_finite(),
        Error::out_of_range(Word::ChargedPremium, premium, rule),
    )?;
    Rounding::UP_TO_CENT.apply(premium)
}

fn representable(figure: f64) -> Result<f64> {
    let overflow = Error::new(ErrorKind::Divergent, "is too large for a finite premium");
    ensure(figure.is_finite(), overflow.about(Word::Loading))?;
    Ok(figure)
}
