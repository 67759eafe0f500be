//! Whether a result rests on how an open table was closed.

use crate::contract::Contract;
use crate::mortality::Mortality;
use crate::numeric::hair;
use crate::{Basis, Life, Policy, Product, Timing};

impl Basis<'_> {
    /// The last age of an open table, if the policy runs past it and so its figures depend on the
    /// [closure](crate::mortality::Closure).
    pub fn closed_age(&self, policy: &Policy) -> Option<u16> {
        let contract = Contract::of_lives(policy).ok()?;
        let in_advance =
            policy.product == Some(Product::Annuity) && policy.timing == Timing::Advance;
        let end = contract.end() - if in_advance { policy.frequency.period() } else { 0.0 };
        let passed = |life: &Life, mortality: Option<&dyn Mortality>, end: f64| {
            let mortality = mortality?;
            let last_age = Some(mortality.outline()).filter(|outline| outline.open)?.last_age?;
            let age = life.age + life.age_shift + mortality.age_shift(life.birth_year).ok()? + end;
            (age > f64::from(last_age) + 1.0 + hair(age)).then_some(last_age)
        };
        let of_life = |life: &Life, is_second: bool| {
            let [usual, on_death, in_payout] = [self.mortality, self.on_death, self.in_payout]
                .map(|[first, second]| if is_second { second.or(first) } else { first });
            let usual_ends = if in_payout.is_some() { contract.origin } else { end };
            passed(life, usual, usual_ends)
                .or(passed(life, on_death, end))
                .or(passed(life, in_payout, end))
        };
        let own = of_life(&policy.first, false).or_else(|| of_life(policy.second.as_ref()?, true));
        own.or_else(|| self.pricing?.closed_age(policy))
    }
}
