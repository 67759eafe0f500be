//! Surviving one stretch of time, and the rules for a stretch inside a year of age.

use crate::numeric::{exp, exp_m1, ln, ln_1p};
use crate::words::named;

/// The probabilities p and q of one stretch. Each keeps all its digits, however small.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) stay: f64,
    pub(crate) leave: f64,
}

impl Step {
    pub(crate) const STAY: Self = Self { stay: 1.0, leave: 0.0 };

    /// A whole year of age with this rate.
    #[inline(always)]
    pub(crate) fn of_year(rate: f64) -> Self {
        Self { stay: 1.0 - rate, leave: rate }
    }

    /// Under uniform deaths, the stretch of such a year that is `span` long and has `after` years left.
    #[inline(always)]
    pub(crate) fn uniform(rate: f64, span: f64, after: f64) -> Self {
        let survival = 1.0 - rate;
        let alive = survival + (span + after) * rate;
        Self { stay: (survival + after * rate) / alive, leave: span * rate / alive }
    }

    /// Those left of `alive`. Taking off the deaths, where they are few, keeps the rounding of p
    /// from building up over thousands of like steps.
    #[inline(always)]
    pub(crate) fn survivors(self, alive: f64) -> f64 {
        if self.leave < 0.5 { alive - alive * self.leave } else { alive * self.stay }
    }

    pub(crate) fn from_hazard(hazard: f64) -> Self {
        let leave = -exp_m1(-hazard);
        Self { stay: if leave < 0.5 { 1.0 - leave } else { exp(-hazard) }, leave }
    }

    /// The integrated force, −ln p.
    pub(crate) fn hazard(self) -> f64 {
        if self.leave < 0.5 { -ln_1p(-self.leave) } else { -ln(self.stay) }
    }

    /// This stretch, followed by another.
    pub(crate) fn then(self, next: Self) -> Self {
        Self { stay: next.survivors(self.stay), leave: self.leave + self.stay * next.leave }
    }
}

named! {
    /// How survivors run between a table's whole ages. A year with q = 1 is always `Udd` (NUM-5).
    #[derive(Default)]
    pub enum Fractional {
        /// Deaths are spread uniformly over the year.
        #[default]
        Udd = 1 "udd",
        /// The force is constant through the year.
        ConstantForce = 2 "constant-force",
        /// The reciprocal of the survivors is linear.
        Balducci = 3 "balducci",
    }
}

impl Fractional {
    /// In a year of age with this `rate`: the stretch of length `span` that has `before` years
    /// before it and `after` years after it.
    #[inline]
    pub(super) fn step(self, rate: f64, before: f64, span: f64, after: f64) -> Step {
        let share = |stay: f64, of: f64| Step { stay: stay / of, leave: span * rate / of };
        let survival = 1.0 - rate;
        match self {
            _ if span == 1.0 => Step::of_year(rate),
            Self::ConstantForce if rate < 1.0 => Step::from_hazard(-span * ln_1p(-rate)),
            Self::Balducci if rate < 1.0 => {
                share(survival + before * rate, survival + (before + span) * rate)
            }
            _ => Step::uniform(rate, span, after),
        }
    }

    /// The force, `before` years into a year of age with this `rate`.
    pub(super) fn force(self, rate: f64, before: f64) -> f64 {
        match self {
            Self::ConstantForce if rate < 1.0 => -ln_1p(-rate),
            Self::Balducci if rate < 1.0 => rate / (1.0 - rate + before * rate),
            _ => rate / (1.0 - rate + (1.0 - before) * rate),
        }
    }
}
