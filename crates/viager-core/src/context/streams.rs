//! The streams of a contract on a basis: its own, and those that the basis adds.

use super::ValuationContext;
use crate::contract::{Each, Payments};
use crate::error::ensure;
use crate::{Error, Frequency, Per, PremiumKind, Result, Role, Word};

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
        self.benefits(kind, each)?;
        if !self.contract.is_paid_up() {
            self.contract.premiums(as_yearly, each)?;
        }
        if kind == PremiumKind::Gross { self.expenses(as_yearly, each) } else { Ok(()) }
    }

    /// The benefits with their bonuses. A refund is of this kind of premium.
    #[inline]
    pub(crate) fn benefits(&self, kind: PremiumKind, each: Each<'_, 'a>) -> Result<()> {
        let (contract, bonuses) = (self.contract, &self.basis.conventions.bonuses);
        if bonuses.are_none()
            && contract.policy.declared_bonus == 0.0
            && contract.policy.alteration.at.is_none()
        {
            return contract.benefits(each);
        }
        let declared = if self.is_pricing {
            (if self.now > 0.0 { contract.inherited.bonus } else { 0.0 }, self.now)
        } else {
            (contract.policy.declared_bonus, contract.today)
        };
        contract.benefits(&mut |paid| match paid.per {
            Per::PremiumsPaid => {
                let size = paid.size * kind.of(contract.inherited.premiums);
                each(&Payments { per: Per::Policy, size, ..*paid })
            }
            _ if bonuses.are_none() && declared.0 == 0.0 => each(paid),
            _ => bonuses.add_to(paid, declared, each),
        })
    }

    pub(crate) fn expenses(&self, as_yearly: bool, each: Each<'_, 'a>) -> Result<()> {
        self.contract.expenses(&self.basis.expenses(), as_yearly, each)?;
        if self.contract.policy.premiums.clawback.is_empty() {
            return Ok(());
        }
        self.lapses()?.map_or(Ok(()), |lapses| {
            each(&Payments {
                role: Role::Expense,
                per: Per::Premium,
                size: -1.0,
                ..lapses.surrenders()
            })
        })
    }
}
