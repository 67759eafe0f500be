//! Exact totals.

/// An exact sum.
pub struct Total;
