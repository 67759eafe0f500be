//! An expected cash flow.

use crate::Frequency;
use crate::numeric::{NEAR, time_tolerance, whole_near};
use crate::words::named;

named! {
    /// What a cash flow is for.
    pub enum FlowKind {
        /// A premium. It is the only kind that comes in.
        Premium = 1 "premium",
        /// A benefit on death, or on another exit.
        Claim = 2 "claim",
        /// An instalment of an annuity.
        Annuity = 3 "annuity",
        /// A benefit on survival.
        Maturity = 4 "maturity",
        /// A surrender value.
        Surrender = 5 "surrender",
        /// An expense.
        Expense = 6 "expense",
    }
}

/// A payment that may be made. Its present value is probability × amount × discount.
///
/// Continuous payments come as one flow for each short piece of time, at its mean time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flow {
    /// What it is for.
    pub kind: FlowKind,
    /// Years from the valuation date.
    pub time: f64,
    /// The same by the calendar, to the day on which it is due. It differs from `time` only for a policy
    /// with dates, and then by a few days at most.
    pub nominal_time: f64,
    /// Whether a payment on the border of two periods belongs to the one that ends, as a claim or
    /// an instalment in arrears does, and not to the one that starts.
    pub ends_period: bool,
    /// The probability that it is paid.
    pub probability: f64,
    /// What is then paid, for all the policy's count.
    pub amount: f64,
    /// The value at the valuation date of 1 at that time.
    pub discount: f64,
}

impl Flow {
    /// The expected payment.
    pub fn expected(&self) -> f64 {
        self.probability * self.amount
    }

    /// What it adds to the reserve, which is negative for a premium.
    pub fn present_value(&self) -> f64 {
        let sign = if self.kind == FlowKind::Premium { -1.0 } else { 1.0 };
        sign * self.expected() * self.discount
    }

    /// The number of the period that it is due in, from 0 at the valuation date.
    pub fn period(&self, periods: Frequency) -> u32 {
        period_of(self.nominal_time, self.ends_period, periods.count().unwrap_or(1.0))
    }
}

/// The number of the period that holds a time, of which a year has `per_year`.
#[inline]
pub(super) fn period_of(time: f64, ends_period: bool, per_year: f64) -> u32 {
    let exact = time * per_year;
    let whole = whole_near(exact);
    let is_on_border = (exact - whole).abs() <= (NEAR + time_tolerance(time)) * per_year;
    (whole - f64::from(if is_on_border { ends_period } else { exact < whole })) as u32
}
