//! A contract on a model of states.

use super::ValuationContext;
use crate::contract::Lapses;
use crate::error::ensure;
use crate::states::Situation;
use crate::{Basis, Error, Policy, Result, Word};

impl<'a> ValuationContext<'a> {
    /// What the basis's model needs to know.
    pub(crate) fn situation(&self, lapses: Option<Lapses<'a>>) -> Result<Situation<'a>> {
        let Self { basis, contract, now, state, until, .. } = *self;
        let (discount, fractional) = (self.discount()?, basis.conventions.fractional);
        Ok(Situation {
            contract,
            now,
            state,
            until,
            discount,
            fractional,
            stress: basis.stress,
            lapses,
            lapse_rates: basis.lapses,
            solved: basis.solved,
        })
    }
}

impl Basis<'_> {
    /// Refuses words about states where there is no model, and those that a model cannot honour.
    #[inline]
    pub(crate) fn check_states(&self, policy: &Policy) -> Result<()> {
        let has_model = self.model.is_some() || self.pricing().model.is_some();
        match has_model || policy.names_states() || !policy.time_in_state.is_nan() {
            true => [self]
                .into_iter()
                .chain(self.pricing)
                .try_for_each(|basis| basis.check_model(policy)),
            false => Ok(()),
        }
    }

    #[inline(never)]
    fn check_model(&self, policy: &Policy) -> Result<()> {
        let rule = "is needed, on both bases, by a policy that has states";
        let model = self.model.ok_or(Error::missing(Word::Model, rule))?;
        let others = [
            (Word::Mortality2, self.mortality),
            (Word::DeathMortality, self.on_death),
            (Word::PayoutMortality, self.in_payout),
        ];
        for (word, tables) in others {
            let rule = "cannot be used with a model, whose transitions have their own";
            ensure(matches!(tables, [None, None]), Error::meaningless(word, rule))?;
        }
        model.check(policy, self.conventions)
    }
}
