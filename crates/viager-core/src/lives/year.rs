//! One year of a life's age on a table, kept so that the steps within it need not look it up again.

use super::{Fractional, Step};
use crate::numeric::{floor, hair, ln_1p};

#[derive(Clone, Copy)]
pub(super) struct YearOfAge {
    /// The age that the table is read at, at issue, and its part after the whole years.
    issue_age: f64,
    issue_fraction: f64,
    /// The birthdays from issue up to this year's.
    birthdays: f64,
    rate: f64,
    /// −ln(1 − rate), if the force is constant.
    force: f64,
}

impl YearOfAge {
    /// It holds no time.
    pub(super) const NONE: Self =
        Self { issue_age: 0.0, issue_fraction: 0.0, birthdays: f64::NAN, rate: 0.0, force: 0.0 };

    /// The year from a whole `age`, whose `rate` is below 1.
    pub(super) fn new(issue_age: f64, age: f64, rate: f64, fractional: Fractional) -> Self {
        let whole = floor(issue_age);
        let force = if fractional == Fractional::ConstantForce { -ln_1p(-rate) } else { 0.0 };
        Self { issue_age, issue_fraction: issue_age - whole, birthdays: age - whole, rate, force }
    }

    #[inline]
    pub(super) fn holds(&self, time: f64) -> bool {
        let time = self.issue_fraction + time + hair(self.issue_age + time);
        time >= self.birthdays && time < self.birthdays + 1.0
    }

    /// The `span` years from a time, if they lie in this year.
    #[inline(always)]
    pub(super) fn step(&self, fractional: Fractional, from: f64, span: f64) -> Option<Step> {
        let since = self.issue_fraction + from - self.birthdays;
        let before = if since > hair(self.issue_age + from) { since } else { 0.0 };
        let (room, hair) = (1.0 - before, hair(self.issue_age + from + span));
        if !(self.holds(from) && span - room <= hair && span < 0.75) {
            return None;
        }
        let part = if span < room - hair { span } else { room };
        Some(match fractional {
            Fractional::ConstantForce => Step::from_hazard(part * self.force),
            _ => fractional.step(self.rate, before, part, room - part),
        })
    }
}
