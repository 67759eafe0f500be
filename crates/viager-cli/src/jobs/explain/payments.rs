//! The columns of the payments.

use viager::internal::Payment;

use crate::write::Value;

/// The headings of the payments after that of the period, and how many decimals a terminal shows.
pub(super) const HEADINGS: [(&str, u8); 8] = [
    ("in_force", 8),
    ("time", 4),
    ("age", 4),
    ("kind", 0),
    ("probability", 8),
    ("amount", 2),
    ("discount", 8),
    ("present_value", 2),
];

/// A payment's period, and a value for each of the [`HEADINGS`].
pub(super) fn cells(payment: &Payment) -> [Value<'static>; 9] {
    let Payment { period, in_force, age, flow } = *payment;
    [
        f64::from(period).into(),
        in_force.into(),
        flow.time.into(),
        age.into(),
        flow.kind.name().into(),
        flow.probability.into(),
        flow.amount.into(),
        flow.discount.into(),
        flow.present_value().into(),
    ]
}
