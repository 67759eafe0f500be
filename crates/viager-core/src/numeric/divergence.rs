//! The limits of a sum, past which it is taken to diverge.

use crate::{Error, ErrorKind, Result};

/// The most periods that one sum may take.
pub(crate) const MOST_STEPS: u32 = 5_000_000;

/// A sum whose terms still matter at this probability would be ended by underflow, not by decay.
pub(crate) const NEAR_UNDERFLOW: f64 = 1e-280;

pub(crate) const DIVERGENT: Error = Error::new(
    ErrorKind::Divergent,
    "the value diverges: it is infinite, too large for a number, or too slow to sum",
);

/// A figure that may be shown: finite, and never −0.
#[inline]
pub(crate) fn finite(figure: f64) -> Result<f64> {
    if figure.is_finite() { Ok(figure + 0.0) } else { Err(DIVERGENT) }
}
