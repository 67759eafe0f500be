//! Probabilities and present values for one state of a model.

use crate::contract::{StateRule, StateSet};
use crate::{Amounts, Basis, Conventions, Leg, Policy, Product, Result, Statistic};

impl Basis<'_> {
    /// The probability that a policy is in a state of the basis's [model](crate::states) at a time,
    /// which counts from issue.
    pub fn state_probability(&self, policy: &Policy, state: u8, time: f64) -> Result<f64> {
        self.undiscounted()?.in_state_at(policy, Some(state), time)
    }

    /// The value of 1 at a time in a state, or else in any that has a way out.
    pub(super) fn in_state_at(&self, policy: &Policy, state: Option<u8>, time: f64) -> Result<f64> {
        let rule = StateRule::within(state.map_or(StateSet::NONE, StateSet::of));
        let legs = [Leg::on_survival().by_state(&rule)];
        let Policy { first, second, status, alive, duration, state, time_in_state, .. } = *policy;
        let asked = Policy {
            first,
            second,
            status,
            alive,
            duration,
            state,
            time_in_state,
            ..Policy::of_legs(0.0, &legs)
        };
        let exact = Conventions::exact_under(self.conventions.fractional);
        Ok(self.with_conventions(exact).expected_value(&asked.with_term(time))?.min(1.0))
    }

    /// A statistic of a product's present value, if it pays in a state or on entering it.
    pub(super) fn present_value_by_state(
        &self,
        policy: &Policy,
        state: u8,
        statistic: Statistic,
    ) -> Result<f64> {
        let rule = StateRule::within(StateSet::of(state));
        let leg = match policy.product {
            Some(Product::Annuity) => Leg::annuity(),
            Some(Product::PureEndowment) => Leg::on_survival(),
            _ => Leg::on_death(),
        };
        let legs = [leg.with_amounts(policy.amounts).by_state(&rule)];
        let (term, amounts) = (policy.years_of_cover(), Amounts::LEVEL);
        self.present_value(
            &Policy { product: None, legs: &legs, term, amounts, ..*policy },
            statistic,
        )
    }
}
