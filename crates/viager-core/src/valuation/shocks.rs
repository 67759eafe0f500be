//! Shocks: one pass for several of them, and a shocked figure beside the same one without the shock.

use super::account::Account;
use super::appraisal::{Accounts, Shocked};
use super::method::Extras;
use super::{Appraisal, Figure};
use crate::PremiumKind::{Gross, Net};
use crate::context::ValuationContext;
use crate::numeric::is_whole;
use crate::{Basis, PremiumKind, ReserveInterpolation, Result, Trigger};

/// The most bases in one pass.
const SCENARIOS: usize = 4;

/// Two ways of finding one reserve agree to this share of the policy's size.
const ACCURACY: f64 = 1e-12;

impl<'a> Appraisal<'a> {
    /// Finds what a reserve needs on its own basis and on shocked ones at once, where they differ only
    /// in tables, interest and lapse rates. It changes no bit of any figure, and no error.
    #[doc(hidden)]
    pub fn share_passes<'s>(
        &'s self,
        shocks: impl Iterator<Item = &'s Shocked<'a>> + Clone,
        reserve: Figure,
    ) {
        let all = || {
            [(self.basis, &self.now)]
                .into_iter()
                .chain(shocks.clone().map(|it| (it.basis, &it.found)))
        };
        let Some((first, _)) = all().find(|(basis, _)| self.is_summed_on(basis)) else { return };
        let kinds: &[_] = match reserve {
            Figure::Reserve => &[self.reserve_kind_on(first)],
            Figure::GrossReserve => &[Gross],
            Figure::ExpenseReserve => &[Net, Gross],
            _ => &[Net],
        };
        for &kind in kinds.iter().filter(|_| self.contract.policy.starts_in == 0.0) {
            let mut some = heapless::Vec::<_, SCENARIOS>::new();
            for (basis, found) in all() {
                if found.of(kind).get().is_none() && self.has_same_streams(first, basis) {
                    some.push((basis, found)).ok();
                }
                if some.is_full() {
                    self.find_together(&some, kind);
                    some.clear();
                }
            }
            if some.len() > 1 {
                self.find_together(&some, kind);
            }
        }
    }

    /// An error is left for each basis to meet alone.
    #[inline(never)]
    fn find_together(&self, bases: &[(&Basis, &Accounts)], kind: PremiumKind) {
        let mut contexts = heapless::Vec::<_, SCENARIOS>::new();
        for (basis, _) in bases {
            contexts.push(ValuationContext::new(basis, &self.contract)).ok();
        }
        let Some(context) = contexts.first() else { return };
        let outcome = context.with_surrender_values(|surrender| {
            let extras = Extras { surrender, reporting: None };
            let accounts =
                Account::as_seen_from::<SCENARIOS>(context.now, &contexts, kind, extras)?;
            bases
                .iter()
                .zip(accounts)
                .for_each(|((_, found), account)| found.of(kind).set(Some(account)));
            Ok(())
        });
        outcome.ok();
    }

    /// Whether the recursion alone gives its account on a basis, at its very duration.
    #[inline]
    pub(super) fn is_summed_on(&self, basis: &Basis) -> bool {
        let is_exact = basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        basis.lookup.is_none()
            && ValuationContext::new(basis, &self.contract).is_exact()
            && (is_exact || is_whole(self.contract.duration))
    }

    /// Whether the policy has the same streams on two bases, of which the first is summed.
    #[inline]
    fn has_same_streams(&self, one: &Basis, other: &Basis) -> bool {
        let shape =
            |it: &Basis| (it.lapses.is_empty(), it.on_death[0].is_some(), it.on_death[1].is_some());
        core::ptr::eq(one, other)
            || (other.lookup.is_none()
                && other.model.is_none()
                && one.stress.or(other.stress).is_none()
                && core::ptr::eq(one.pricing(), other.pricing())
                && shape(one) == shape(other)
                && (core::ptr::eq(one.conventions, other.conventions)
                    || one.conventions == other.conventions))
    }

    /// A `reserve` of the policy, if a share of such policies is surrendered at once where that can be.
    #[doc(hidden)]
    pub fn after_mass_lapse(&self, reserve: f64, share: f64) -> Result<f64> {
        match self.contract.can_be_surrendered() && self.contract.duration < self.contract.end() {
            true => Ok(reserve + share * (self.figure(Figure::SurrenderValue)? - reserve)),
            false => Ok(reserve),
        }
    }

    /// The value of the annuities among its benefits.
    #[doc(hidden)]
    pub fn value_of_annuities(&self) -> Result<f64> {
        let (context, kind, mut value) = (self.context(), self.kind(), 0.0);
        context.benefits(kind, &mut |paid| {
            if paid.trigger == Trigger::While || paid.apportions {
                value += self.size_of(paid, &|| self.premium(kind))? * context.mean(paid)?;
            }
            Ok(())
        })?;
        Ok(value * self.contract.policy.count)
    }

    /// A sum of money on a shocked basis. It is exactly `unshocked` if the two differ by no more than
    /// their rounding, so that a shock which does not touch a policy shows no change.
    #[doc(hidden)]
    pub fn figure_beside(&self, figure: Figure, unshocked: f64) -> Result<f64> {
        let (shocked, policy) = (self.figure(figure)?, self.contract.policy);
        let size = self.amount() * policy.count + unshocked.abs();
        Ok(if (shocked - unshocked).abs() <= ACCURACY * size { unshocked } else { shocked })
    }
}
