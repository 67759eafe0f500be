//! A figure under a shock, beside the same figure without it.

use super::{Appraisal, Figure};
use crate::Result;

/// Two ways of finding one reserve agree to this share of the policy's size.
const ACCURACY: f64 = 1e-12;

impl Appraisal<'_> {
    /// A sum of money on a shocked basis. It is exactly `unshocked` if the two differ by no more than
    /// their rounding, so that a shock which does not touch a policy shows no change.
    #[doc(hidden)]
    pub fn figure_beside(&self, figure: Figure, unshocked: f64) -> Result<f64> {
        let (shocked, policy) = (self.figure(figure)?, self.contract.policy);
        let size = policy.amount * policy.count + unshocked.abs();
        Ok(if (shocked - unshocked).abs() <= ACCURACY * size { unshocked } else { shocked })
    }
}
