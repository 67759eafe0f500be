//! A change to the rates of death that may last only for a time.

use crate::numeric::{exp, ln_1p};

/// Heavier or lighter mortality, from the valuation date on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DeathStress {
    /// For how long. It may be infinite.
    pub years: f64,
    /// Multiplies a table's yearly rates, or a law's force.
    pub factor: f64,
    /// Is then added to the rate of each year of age.
    pub points: f64,
}

/// The force that stands for a year in which the points leave nobody.
const OVERWHELMING: f64 = 50.0;

impl DeathStress {
    /// A table's rate. One of 1 stays 1.
    pub(super) fn of_rate(&self, rate: f64) -> f64 {
        if rate < 1.0 { (rate * self.factor + self.points).clamp(0.0, 1.0) } else { rate }
    }

    /// The level force that adds the points to a year in which a law has this integrated force.
    pub(super) fn added_force(&self, hazard: f64) -> f64 {
        let share = self.points * exp(self.factor * hazard);
        if share < 1.0 { -ln_1p(-share) } else { OVERWHELMING }
    }
}
