//! Counts of survivors and deaths among like, independent lives.

use crate::numeric::finite;
use crate::principles::Moments;
use crate::{Basis, Policy, Result};

/// Each of these is about the policy's `count` of lives. A stretch is a deferral and a term; the
/// survivors at a time are the deaths in the stretch from then on for life (GRP-4).
impl Basis<'_> {
    /// The mean and variance of the number of deaths in a stretch (GRP-1, GRP-2).
    pub fn deaths_among(&self, policy: &Policy, stretch: (f64, f64)) -> Result<Moments> {
        let mean = finite(policy.count * self.within(policy, stretch.0, stretch.0 + stretch.1)?)?;
        Ok(Moments { mean, variance: self.deaths_covariance(policy, stretch, stretch)? })
    }

    /// The covariance of the numbers of deaths in two stretches, which may overlap (GRP-3).
    pub fn deaths_covariance(
        &self,
        policy: &Policy,
        one: (f64, f64),
        other: (f64, f64),
    ) -> Result<f64> {
        self.death(policy, one.0, one.1)?;
        self.death(policy, other.0, other.1)?;
        let (early, late) = if one.0 <= other.0 { (one, other) } else { (other, one) };
        let (early_end, late_end) = (early.0 + early.1, late.0 + late.1);
        let within = |from: f64, to: f64| self.within(policy, from, to);
        // P(both)·P(neither) − P(only one)·P(only the other) keeps its digits where P is near 1.
        let both = within(late.0, early_end.min(late_end))?;
        let neither = within(0.0, early.0)?
            + within(early_end, late.0)?
            + within(early_end.max(late_end), f64::INFINITY)?;
        let only_early = within(early.0, early_end.min(late.0))? + within(late_end, early_end)?;
        let only_late = within(early_end.max(late.0), late_end)?;
        finite(policy.count * (both * neither - only_early * only_late))
    }

    /// The probability of death in a stretch, and that of death outside it.
    pub(super) fn chances_within(
        &self,
        policy: &Policy,
        (from, term): (f64, f64),
    ) -> Result<[f64; 2]> {
        self.death(policy, from, term)?;
        let outside =
            self.within(policy, 0.0, from)? + self.within(policy, from + term, f64::INFINITY)?;
        Ok([self.within(policy, from, from + term)?, outside])
    }

    /// The probability of death between two times, which is 0 if they are out of order.
    fn within(&self, policy: &Policy, from: f64, to: f64) -> Result<f64> {
        match to {
            _ if to <= from.max(policy.duration) => Ok(0.0),
            f64::INFINITY => self.survival(policy, from.max(policy.duration)),
            _ => self.death(policy, from, to - from),
        }
    }
}
