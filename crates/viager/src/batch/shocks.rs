//! One policy under the shocks of its basis.

use smallvec::SmallVec;

use super::evaluator::PolicyInForce;
use crate::problem::Outcome;
use crate::{Appraisal, Basis, Figure, Shocked};

/// A policy on its shocked bases.
pub(super) struct UnderShocks<'a> {
    case: &'a PolicyInForce<'a>,
    usual: &'a Appraisal<'a>,
    bases: &'a [Basis<'a>],
    shocks: SmallVec<[Shocked<'a>; 4]>,
}

impl<'a> UnderShocks<'a> {
    #[inline]
    pub(super) fn new(
        case: &'a PolicyInForce<'a>,
        usual: &'a Appraisal<'a>,
        bases: &'a [Basis<'a>],
    ) -> Self {
        Self { case, usual, bases, shocks: bases.iter().map(Shocked::new).collect() }
    }

    /// Finds these reserves for the usual basis and the wanted shocks, in as few passes as can be.
    #[inline]
    pub(super) fn share_passes(
        &self,
        reserves: impl Iterator<Item = Figure>,
        is_wanted: impl Fn(usize) -> bool,
    ) {
        // A shock that changes the tables of legs has a policy of its own.
        let is_shared = |shock| is_wanted(shock) && !self.case.group.changes_legs(Some(shock));
        let shared =
            self.shocks.iter().zip(0..).filter(|&(_, shock)| is_shared(shock)).map(|(it, _)| it);
        reserves.for_each(|figure| self.usual.share_passes(shared.clone(), figure));
    }

    /// Calls `then` with the appraisal under the shock of this number and name.
    #[inline]
    pub(super) fn with<T>(
        &self,
        shock: usize,
        name: &str,
        then: impl FnOnce(&Appraisal) -> Outcome<T>,
    ) -> Outcome<T> {
        let PolicyInForce { group, policy, .. } = self.case;
        match group.changes_legs(Some(shock)) {
            true => group.with_appraisal(&self.bases[shock], policy, Some(shock), then),
            false => self
                .usual
                .under(&self.shocks[shock], then)
                .unwrap_or_else(|error| Err(error.into())),
        }
        .map_err(|problem| problem.about(&format!("under the shock {name}")))
    }
}
