//! The yearly rates that a law is fitted to.

use super::Fit;
use crate::error::ensure;
use crate::numeric::{exp_integral, ln_1p};
use crate::{Error, Result, Word};

/// qₓ at consecutive ages.
#[derive(Clone, Copy)]
pub(super) struct Rates<'a> {
    pub(super) first_age: f64,
    pub(super) rates: &'a [f64],
}

impl Rates<'_> {
    /// yₓ = −ln pₓ, which the law makes A + B·φ(ln c, 1)·cˣ (FIT-1).
    pub(super) fn forces(self) -> impl Iterator<Item = f64> + Clone {
        self.rates.iter().map(|rate| -ln_1p(-rate))
    }

    pub(super) fn check(self, holds: impl Fn(f64) -> bool, rule: &'static str) -> Result<()> {
        self.rates.iter().enumerate().try_for_each(|(index, &rate)| {
            let refusal = Error::out_of_range(Word::Mortality, rate, rule);
            ensure(holds(rate), refusal.with_limit(self.first_age + index as f64))
        })
    }

    /// The law under which y is `a` + `ageing` at the first age.
    pub(super) fn law(self, a: f64, ageing: f64, ln_c: f64) -> Result<Fit> {
        let ages = (self.first_age, self.first_age + self.rates.len() as f64 - 1.0);
        Fit::new(a, ageing / exp_integral(ln_c, 1.0), self.first_age, ln_c, ages)
    }
}
