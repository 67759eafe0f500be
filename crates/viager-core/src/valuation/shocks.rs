//! Shocks: one pass for several of them, and a shocked figure beside the same one without the shock.

use super::account::Account;
use super::method::Extras;
use super::{Appraisal, Figure};
use crate::PremiumKind::{Gross, Net};
use crate::numeric::is_whole;
use crate::{PremiumKind, ReserveInterpolation, Result, Trigger};

/// The most bases in one pass.
const SCENARIOS: usize = 4;

/// Two ways of finding one reserve agree to this share of the policy's size.
const ACCURACY: f64 = 1e-12;

impl Appraisal<'_> {
    /// Finds what a reserve needs for several appraisals of one policy at once, where they differ only
    /// in tables, interest and lapse rates. It changes no bit of any figure, and no error.
    #[doc(hidden)]
    pub fn share_passes(appraisals: &[&Self], reserve: Figure) {
        let Some(first) = appraisals.iter().find(|appraisal| appraisal.is_summed()) else { return };
        let kinds: &[_] = match reserve {
            Figure::Reserve => &[first.reserve_kind()],
            Figure::GrossReserve => &[Gross],
            Figure::ExpenseReserve => &[Net, Gross],
            _ => &[Net],
        };
        for &kind in kinds {
            let is_wanted =
                |other: &&&Self| other.now.of(kind).get().is_none() && first.has_streams_of(other);
            let mut wanted = appraisals.iter().filter(is_wanted);
            loop {
                let mut some = heapless::Vec::<_, SCENARIOS>::new();
                for &other in wanted.by_ref().take(SCENARIOS) {
                    some.push(other).ok();
                }
                if some.len() < 2 {
                    break;
                }
                Self::find_together(&some, kind);
            }
        }
    }

    /// An error is left for each appraisal to meet alone.
    fn find_together(appraisals: &[&Self], kind: PremiumKind) {
        let mut contexts = heapless::Vec::<_, SCENARIOS>::new();
        for appraisal in appraisals {
            contexts.push(appraisal.context()).ok();
        }
        let Some(context) = contexts.first() else { return };
        let found = context.with_surrender_values(|surrender| {
            Account::as_seen_from::<SCENARIOS>(
                context.now,
                &contexts,
                kind,
                Extras { surrender, reporting: None },
            )
        });
        for (appraisal, &account) in appraisals.iter().zip(found.iter().flatten()) {
            appraisal.now.of(kind).set(Some(account));
        }
    }

    /// Whether the recursion alone gives its account, at its very duration.
    #[inline]
    pub(super) fn is_summed(&self) -> bool {
        let is_exact = self.basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        self.basis.lookup.is_none()
            && self.context().is_exact()
            && (is_exact || is_whole(self.contract.duration))
    }

    #[inline]
    fn has_streams_of(&self, other: &Self) -> bool {
        let shape = |it: &Self| {
            (it.basis.lapses.is_empty(), it.basis.on_death.map(|table| table.is_some()))
        };
        core::ptr::eq(self, other)
            || (other.is_summed()
                && other.basis.model.is_none()
                && other.contract.policy.starts_in == 0.0
                && self.basis.stress.or(other.basis.stress).is_none()
                && core::ptr::eq(self.contract.policy, other.contract.policy)
                && core::ptr::eq(self.contract.priced, other.contract.priced)
                && core::ptr::eq(self.basis.pricing(), other.basis.pricing())
                && shape(self) == shape(other)
                && self.basis.conventions == other.basis.conventions)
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
