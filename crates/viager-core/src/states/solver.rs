//! What a basis asks of its model.

use super::graph::Situation;
use crate::contract::Payments;
use crate::recursion::{Reporting, SurrenderValue};
use crate::{Conventions, Policy, Result};

/// A basis reaches the solver only through this, so a program that builds no model does not link it.
pub(crate) trait Solver: Sync {
    /// Refuses the words that cannot be combined with the model.
    fn check(&self, policy: &Policy, conventions: &Conventions) -> Result<()>;

    /// Hands over each stream with its expected present value, for a size of 1.
    fn means(
        &self,
        situation: &Situation,
        group: &[&Payments],
        surrender: Option<SurrenderValue>,
        reporting: Option<&mut Reporting>,
        each: &mut dyn FnMut(&Payments, f64),
    ) -> Result<()>;

    /// E\[(Z − centre)²\], where Z is the present value of the streams at their sizes.
    fn mean_square(&self, situation: &Situation, streams: &[Payments], centre: f64) -> Result<f64>;
}
