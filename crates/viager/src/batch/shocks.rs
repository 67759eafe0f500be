//! One policy under the shocks of its basis.

use super::evaluator::PolicyInForce;
use crate::basis::PerShock;
use crate::problem::Outcome;
use crate::{Appraisal, Basis, Figure};

/// A policy's appraisals on its shocked bases.
pub(super) struct UnderShocks<'a> {
    case: &'a PolicyInForce<'a>,
    usual: &'a Appraisal<'a>,
    bases: &'a [Basis<'a>],
    /// A shock that changes the tables of legs has a policy of its own, and so none here.
    appraisals: PerShock<Option<crate::Result<Appraisal<'a>>>>,
}

impl<'a> UnderShocks<'a> {
    #[inline(always)]
    pub(super) const fn new(
        case: &'a PolicyInForce<'a>,
        usual: &'a Appraisal<'a>,
        bases: &'a [Basis<'a>],
    ) -> Self {
        Self { case, usual, bases, appraisals: PerShock::new_const() }
    }

    /// Finds these reserves for the usual basis and the wanted shocks, in as few passes as can be.
    #[inline]
    pub(super) fn share_passes(
        &mut self,
        reserves: impl Iterator<Item = Figure>,
        is_wanted: impl Fn(usize) -> bool,
    ) {
        for (shock, basis) in self.bases.iter().enumerate() {
            let is_shared = is_wanted(shock) && !self.case.group.changes_legs(Some(shock));
            self.appraisals.push(is_shared.then(|| self.usual.under(basis)));
        }
        let all: PerShock<_> =
            [self.usual].into_iter().chain(self.appraisals.iter().flatten().flatten()).collect();
        reserves.for_each(|figure| Appraisal::share_passes(&all, figure));
    }

    /// Calls `then` with the appraisal under the shock of this number and name.
    #[inline]
    pub(super) fn with<T>(
        &self,
        shock: usize,
        name: &str,
        then: impl FnOnce(&Appraisal) -> Outcome<T>,
    ) -> Outcome<T> {
        match &self.appraisals[shock] {
            Some(Ok(shocked)) => {
                shocked.take_prices_from(self.usual);
                then(shocked)
            }
            Some(Err(error)) => Err((*error).into()),
            None => self.case.group.with_appraisal(
                &self.bases[shock],
                self.case.policy,
                Some(shock),
                then,
            ),
        }
        .map_err(|problem| problem.about(&format!("under the shock {name}")))
    }
}
