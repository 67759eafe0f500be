//! A contract on a basis at one moment, and the mortality that each of its streams has.

use crate::basis::Tables;
use crate::contract::{Contract, Payments};
use crate::discount::{Discount, Rolled};
use crate::error::ensure;
use crate::model::{Lifetime, Lives};
use crate::mortality::Mortality;
use crate::{Alive, Basis, Error, Life, Result, Status, Trigger, Word};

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
    /// Whether it prices the policy: values are then at `now`, and no bonus has been declared.
    pub(crate) is_pricing: bool,
}

impl<'a> ValuationContext<'a> {
    /// At the policy's duration.
    pub(crate) fn new(basis: &'a Basis<'a>, contract: &'a Contract<'a>) -> Self {
        Self {
            basis,
            contract,
            now: contract.duration,
            alive: contract.alive,
            state: contract.state,
            is_pricing: false,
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

    /// Whether values are for another time than the one at which the discount starts. So they are for
    /// a policy that has not begun, and on a curve at a later date.
    #[inline]
    pub(crate) fn is_rolled(&self) -> bool {
        let is_dated = || self.basis.discount.is_some_and(|discount| discount.is_dated());
        match self.contract.policy.starts_in > 0.0 {
            true => !self.is_pricing || is_dated(),
            false => self.now != self.contract.today && is_dated(),
        }
    }

    /// The discount to use in place of the basis's, if there is one.
    #[inline]
    pub(crate) fn rolled(&self) -> Result<Option<Rolled<'a>>> {
        let start = self.contract.valuation_time();
        let is_todays = self.now == self.contract.today && !self.is_pricing;
        let roll =
            || Rolled::new(self.discount()?, start, if is_todays { start } else { self.now });
        self.is_rolled().then(roll).transpose()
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
        let mut lives = [None, None];
        self.set_lives(payments.lives(), payments, &mut lives).map(|()| lives)
    }

    /// Sets the first life if it is needed, and the second, under the mortality of a stream.
    #[inline]
    pub(super) fn set_lives<'s>(
        &self,
        [needs_first, needs_second]: [bool; 2],
        payments: &Payments<'s>,
        [first, second]: &mut Lives<'s>,
    ) -> Result<()>
    where
        'a: 's,
    {
        let policy = self.contract.policy;
        if needs_first {
            self.set_life(&policy.first, payments, false, first)?;
        }
        let life = policy.second.as_ref().filter(|_| needs_second);
        life.map_or(Ok(()), |life| self.set_life(life, payments, true, second))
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
        let is_plain = |it: &Payments| matches!((it.gate, it.mortality), (None, [None, None]));
        if is_plain(one) && is_plain(other) && matches!(self.basis.on_death, [None, None]) {
            return true;
        }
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

    #[inline(never)]
    fn set_life<'s>(
        &self,
        life: &'s Life,
        payments: &Payments<'s>,
        is_second: bool,
        slot: &mut Option<Lifetime<'s>>,
    ) -> Result<()>
    where
        'a: 's,
    {
        let mut own = self.pick(payments.mortality, is_second, Word::Mortality2)?;
        if own.is_none() && is_death_benefit(payments) {
            own = self.pick(self.basis.on_death, is_second, Word::DeathMortality2)?;
        }
        let mortality = own.map_or_else(|| self.basis.mortality_of(is_second), Ok)?;
        let lifetime = slot.insert(Lifetime::new(
            mortality,
            life,
            self.basis.conventions.fractional,
            is_second,
        )?);
        if let (None, Some(later)) =
            (own, self.pick(self.basis.in_payout, is_second, Word::PayoutMortality2)?)
        {
            lifetime.change_to(later, self.contract.origin.max(0.0))?;
        }
        if let Some(stress) = self.basis.stress {
            lifetime.put_under(stress, self.contract.valuation_time())?;
        }
        Ok(())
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
