//! A contract on a basis at one moment, and the mortality that each of its streams has.

use crate::basis::Tables;
use crate::contract::{Contract, Each, Payments};
use crate::discount::Discount;
use crate::error::ensure;
use crate::model::{Lifetime, Lives};
use crate::mortality::Mortality;
use crate::{Alive, Basis, Error, Frequency, Life, PremiumKind, Result, Status, Trigger, Word};

#[derive(Clone, Copy)]
pub(crate) struct ValuationContext<'a> {
    pub(crate) basis: &'a Basis<'a>,
    pub(crate) contract: &'a Contract<'a>,
    /// The years since issue.
    pub(crate) now: f64,
    pub(crate) alive: Alive,
    /// The state, if the basis has a model.
    pub(crate) state: u8,
    /// Only what falls due, or happens, before this time counts.
    pub(crate) until: f64,
}

impl<'a> ValuationContext<'a> {
    /// At the policy's duration.
    pub(crate) fn new(basis: &'a Basis<'a>, contract: &'a Contract<'a>) -> Self {
        Self {
            basis,
            contract,
            now: contract.duration,
            alive: contract.alive,
            state: contract.policy.state.unwrap_or(0),
            until: f64::INFINITY,
        }
    }

    /// At a time when every life is alive.
    pub(crate) fn with_all_alive_at(self, now: f64) -> Self {
        Self { now, alive: self.contract.policy.everybody(), state: 0, ..self }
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
        self.lives_among(payments.lives(), payments)
    }

    /// The first life if it is needed, and the second, under the mortality of a stream.
    #[inline]
    pub(super) fn lives_among<'s>(
        &self,
        [needs_first, needs_second]: [bool; 2],
        payments: &Payments<'s>,
    ) -> Result<Lives<'s>>
    where
        'a: 's,
    {
        let policy = self.contract.policy;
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

    /// Whether two streams have the same mortality and the same gate ahead, so that one pass serves both.
    #[inline]
    pub(super) fn share_lives(&self, one: &Payments, other: &Payments) -> bool {
        let gate = |payments: &Payments| Some((payments.gate_after(self.now)?, payments.gate_time));
        let tables = |payments: &Payments| {
            let on_death =
                is_death_benefit(payments) && self.basis.on_death.iter().any(Option::is_some);
            (
                payments
                    .mortality
                    .map(|table| table.map(|table| core::ptr::from_ref(table).addr())),
                on_death,
            )
        };
        gate(one) == gate(other) && tables(one) == tables(other)
    }

    #[inline]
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

impl<'a> ValuationContext<'a> {
    /// The share added to a premium in instalments that is valued as a yearly one.
    pub(crate) fn premium_loading(&self) -> Result<Option<f64>> {
        let Some(loading) = self.basis.conventions.premium_loading else {
            return Ok(None);
        };
        let rule = "must be from 0 to 50%, not {seen}; for a factor of 1.04, write 4%";
        ensure(
            (0.0..=0.5).contains(&loading),
            Error::out_of_range(Word::PremiumLoading, loading, rule),
        )?;
        let rule = "cannot be used where the premiums are legs";
        ensure(!self.contract.has_premium_legs(), Error::unsupported(Word::PremiumLoading, rule))?;
        let is_yearly = self.contract.policy.premiums.frequency == Frequency::YEARLY;
        Ok((!is_yearly && self.contract.premium_term()? > 0.0).then_some(loading))
    }

    /// Every stream that counts towards a net or a gross figure.
    pub(crate) fn streams(&self, kind: PremiumKind, each: Each<'_, 'a>) -> Result<()> {
        self.streams_with(kind, self.premium_loading()?.is_some(), each)
    }

    /// The same, with the premiums at their own frequency or as if yearly.
    pub(crate) fn streams_with(
        &self,
        kind: PremiumKind,
        as_yearly: bool,
        each: Each<'_, 'a>,
    ) -> Result<()> {
        self.contract.benefits(each)?;
        if !self.contract.policy.premiums.paid_up {
            self.contract.premiums(as_yearly, each)?;
        }
        match kind {
            PremiumKind::Net => Ok(()),
            PremiumKind::Gross => self.contract.expenses(&self.basis.expenses(), as_yearly, each),
        }
    }
}

fn is_death_benefit(payments: &Payments) -> bool {
    payments.trigger == Trigger::OnExit && !payments.apportions
}
