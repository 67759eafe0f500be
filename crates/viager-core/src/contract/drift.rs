//! The difference between times by a day count and times by the calendar.

/// Years by the policy's day count, less the same years in months of the calendar.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Drift {
    /// From issue to the valuation date.
    pub(super) duration: f64,
    /// From issue to an annuity's first instalment, where a date gave that.
    pub(super) first_payment: f64,
}

impl Drift {
    pub(super) const NONE: Self = Self { duration: 0.0, first_payment: 0.0 };
}
