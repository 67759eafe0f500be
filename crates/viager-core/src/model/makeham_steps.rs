//! One step after another under Makeham's law, each from the one before.

use super::Step;
use crate::mortality::model::Rating;
use crate::numeric::{exp, exp_integral};

/// Two spans that differ by less than this have the same growth, to first order in their difference.
const ALIKE: f64 = 1e-11;

/// A rated force of the form constant + ageing·e^(rate·t), where t counts from the next step.
pub(crate) struct MakehamSteps {
    constant: f64,
    ageing: f64,
    rate: f64,
    /// A recent span, and the integral of e^(rate·t) over it.
    recent: (f64, f64),
}

impl MakehamSteps {
    /// From an age, for the force A + B·e^(rate·age). It is `None` unless no part of that falls or is negative.
    #[inline]
    pub(super) fn new([accident, level, rate]: [f64; 3], rating: Rating, age: f64) -> Option<Self> {
        let constant = rating.multiple * accident + rating.added_force;
        let ageing = rating.multiple * level * exp(rate * age);
        let is_usual = constant >= 0.0 && ageing.is_finite() && (0.0..=1.0).contains(&rate);
        is_usual.then_some(Self { constant, ageing, rate, recent: (0.0, 0.0) })
    }

    /// The next step, which is so many years long.
    #[inline]
    pub(crate) fn next(&mut self, span: f64) -> Step {
        if (span - self.recent.0).abs() > ALIKE * span {
            self.recent = (span, exp_integral(self.rate, span));
        }
        let (recent, integral) = self.recent;
        let aged = self.ageing * (integral + (1.0 + self.rate * integral) * (span - recent));
        self.ageing += self.rate * aged;
        Step::from_hazard(self.constant * span + aged)
    }
}
