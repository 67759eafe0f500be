//! Decimal rounding.

/// A rounding rule.
pub struct Rounding;
