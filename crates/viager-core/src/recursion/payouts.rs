//! How a pass hands over its cash flows.

use super::quadrature::Piece;
use crate::Trigger;
use crate::contract::Payments;

/// Payments of one stream on dates that follow each other, for a size of 1. Surrenders are in money.
pub(crate) struct Payouts<'p> {
    pub(crate) payments: &'p Payments<'p>,
    /// Payment j is at the time origin + (first + j)/per_year.
    pub(crate) origin: f64,
    pub(crate) first: f64,
    pub(crate) per_year: f64,
    pub(crate) probabilities: &'p [f64],
    pub(crate) amounts: &'p [f64],
    pub(crate) discounts: &'p [f64],
}

/// Where a pass reports its cash flows. Each stream's come in order of time. The claims of a period
/// may come in several parts.
pub(crate) struct Reporting<'r> {
    /// The origin and the dates a year at which continuous payments are cut.
    pub(crate) cuts: Option<(f64, f64)>,
    /// Whether claims are cut there too, and are reported when they arise, not when they are paid.
    pub(crate) is_by_event: bool,
    /// Whether the present values are wanted too.
    pub(crate) needs_values: bool,
    pub(crate) each: &'r mut dyn FnMut(&Payouts),
}

impl Reporting<'_> {
    /// Whether a stream's payments are reported at the end of the stretch in which they arise.
    #[inline]
    pub(crate) fn goes_by_event(&self, payments: &Payments) -> bool {
        self.is_by_event && payments.trigger == Trigger::OnExit
    }

    pub(super) fn report_one(
        &mut self,
        payments: &Payments,
        Piece { time, probability, amount, discount }: Piece,
    ) {
        (self.each)(&Payouts {
            payments,
            origin: time,
            first: 0.0,
            per_year: 1.0,
            probabilities: &[probability],
            amounts: &[amount],
            discounts: &[discount],
        });
    }
}
