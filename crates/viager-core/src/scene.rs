//! A contract on a basis at one moment. It is the one place that chooses an engine.

use crate::basis::Tables;
use crate::contract::{Contract, Payments};
use crate::discount::Discount;
use crate::error::ensure;
use crate::lives::{Lifetime, Lives};
use crate::mortality::Mortality;
use crate::{Alive, Basis, Error, Life, Result, Status, Trigger, Word, approximation, direct};

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) basis: &'a Basis<'a>,
    pub(crate) contract: &'a Contract<'a>,
    /// The years since issue.
    pub(crate) now: f64,
    pub(crate) alive: Alive,
    /// Only what falls due, or happens, before this time counts.
    pub(crate) until: f64,
}

impl<'a> Scene<'a> {
    /// At the policy's duration.
    pub(crate) fn new(basis: &'a Basis<'a>, contract: &'a Contract<'a>) -> Self {
        Self {
            basis,
            contract,
            now: contract.duration,
            alive: contract.alive,
            until: f64::INFINITY,
        }
    }

    /// At a time when every life is alive.
    pub(crate) fn with_all_alive_at(self, now: f64) -> Self {
        Self { now, alive: self.contract.policy.everybody(), ..self }
    }

    /// The expected present value of a stream, for a size of 1, by the basis's methods.
    #[inline]
    pub(crate) fn mean(&self, payments: &Payments) -> Result<f64> {
        match approximation::applies(self, payments) {
            true if !payments.is_spent(self.now) => approximation::mean(self, payments),
            _ => self.exact_mean(payments),
        }
    }

    /// The same with no approximation.
    pub(crate) fn exact_mean(&self, payments: &Payments) -> Result<f64> {
        if payments.is_spent(self.now) {
            return Ok(0.0);
        }
        let looked_up = self.basis.engine.map_or(Ok(None), |engine| engine.mean(self, payments))?;
        looked_up.map_or_else(|| direct::mean(self, payments), Ok)
    }

    #[inline]
    pub(crate) fn discount(&self) -> Result<&'a dyn Discount> {
        self.basis.discount()
    }

    /// ln v, from a time back to now.
    #[inline]
    pub(crate) fn log_discount(&self, time: f64) -> Result<f64> {
        self.discount()?.log_factor(self.now, time)
    }

    /// The lives that a status depends on, under the basis's usual mortality.
    pub(crate) fn lives_of(&self, status: Status) -> Result<Lives<'a>> {
        self.lives(&Payments::new(Trigger::While, status, 0.0, 0.0))
    }

    /// The lives that a stream depends on, under the mortality that applies to it.
    pub(crate) fn lives<'s>(&self, payments: &Payments<'s>) -> Result<Lives<'s>>
    where
        'a: 's,
    {
        let (policy, [needs_first, needs_second]) = (self.contract.policy, payments.lives());
        let lifetime = |life: Option<&'a Life>, is_second| {
            life.map(|life| self.lifetime(life, payments, is_second)).transpose()
        };
        Ok([
            lifetime(Some(&policy.first).filter(|_| needs_first), false)?,
            lifetime(policy.second.as_ref().filter(|_| needs_second), true)?,
        ])
    }

    /// Whether a stream has another mortality than the rest of the contract.
    #[inline]
    pub(crate) fn has_own_mortality(&self, payments: &Payments) -> bool {
        let on_death = if is_death_benefit(payments) { self.basis.on_death } else { [None; 2] };
        payments.mortality.iter().chain(&on_death).any(Option::is_some)
    }

    fn lifetime<'s>(
        &self,
        life: &'s Life,
        payments: &Payments<'s>,
        is_second: bool,
    ) -> Result<Lifetime<'s>>
    where
        'a: 's,
    {
        let mut own = self.pick(payments.mortality, is_second, Word::Mortality2)?;
        if own.is_none() && is_death_benefit(payments) {
            own = self.pick(self.basis.on_death, is_second, Word::DeathMortality2)?;
        }
        let mortality = own.map_or_else(|| self.basis.mortality_of(is_second), Ok)?;
        let mut lifetime =
            Lifetime::new(mortality, life, self.basis.conventions.fractional, is_second)?;
        if let (None, Some(later)) =
            (own, self.pick(self.basis.in_payout, is_second, Word::PayoutMortality2)?)
        {
            lifetime.change_to(later, self.contract.origin.max(0.0))?;
        }
        Ok(lifetime)
    }

    /// One life's table of a pair. The second life takes the first's only where they share the
    /// usual mortality too.
    fn pick<'s>(
        &self,
        [first, second]: Tables<'s>,
        is_second: bool,
        word: Word,
    ) -> Result<Option<&'s dyn Mortality>> {
        let [_, own_usual] = self.basis.mortality;
        let is_unsaid = is_second && second.is_none() && first.is_some() && own_usual.is_some();
        let rule = "is needed too, because the second life has a mortality of its own";
        ensure(!is_unsaid, Error::missing(word, rule))?;
        Ok(if is_second { second.or(first) } else { first })
    }
}

fn is_death_benefit(payments: &Payments) -> bool {
    payments.trigger == Trigger::OnExit && !payments.apportions
}
