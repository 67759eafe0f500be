//! What a `viager_basis` holds: parts that the caller put together, or what was loaded from text.

use viager_core::{Basis, Policy, Request, Standing, Word};

use crate::VIAGER_ERROR_NOT_IN_FORCE;
use crate::fault::{Refusal, Result, ensure};

#[allow(clippy::large_enum_variant, reason = "a built basis has no heap to go to")]
pub(crate) enum Source {
    Built(Basis<'static>),
    #[cfg(feature = "std")]
    Opened(std::sync::Arc<viager::Assumptions>),
}

/// What a basis is wanted for. One that was loaded prepares its columns to suit.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Question,
    Valuation,
    Batch,
}

impl Source {
    /// Lends a request that holds what the basis says of all policies.
    pub(crate) fn with_request(
        &self,
        body: &mut dyn FnMut(&mut Request) -> Result<()>,
    ) -> Result<()> {
        match self {
            Self::Built(_) => body(&mut Request::default()),
            #[cfg(feature = "std")]
            Self::Opened(assumptions) => assumptions.with_request(body)?,
        }
    }

    /// Lends the policy of a request, which must be in force, and the basis to value it on.
    pub(crate) fn with_policy(
        &self,
        request: &mut Request,
        body: &mut dyn FnMut(&Basis, &Policy) -> Result<()>,
    ) -> Result<()> {
        let rule = "the policy is not in force on that date";
        let absent = Refusal::of_word(VIAGER_ERROR_NOT_IN_FORCE, Word::ValuationDate, rule);
        ensure(request.settle()? == Standing::InForce, absent)?;
        let policy = &request.policy;
        self.with_basis(Purpose::Valuation, policy, &mut |basis| body(basis, policy))
    }

    pub(crate) fn with_basis(
        &self,
        purpose: Purpose,
        policy: &Policy,
        body: &mut dyn FnMut(&Basis) -> Result<()>,
    ) -> Result<()> {
        match (self, purpose, policy) {
            (Self::Built(basis), ..) => body(basis),
            #[cfg(feature = "std")]
            (Self::Opened(assumptions), Purpose::Valuation, _) => {
                assumptions.with_basis_for(policy, body)?
            }
            #[cfg(feature = "std")]
            (Self::Opened(assumptions), Purpose::Batch, _) => {
                assumptions.with_basis_like(policy, body)?
            }
            #[cfg(feature = "std")]
            (Self::Opened(assumptions), Purpose::Question, _) => {
                // Only a basis that is lent for a policy says if it lacks the second life's table.
                if policy.second.is_some() {
                    assumptions.with_basis_for(policy, |_| ())?;
                }
                assumptions.with_basis(body)?
            }
        }
    }

    /// Has an opened basis add its note, if the answer to a question rests on a table's closure.
    pub(crate) fn note_closure(&self, basis: &Basis, request: &Request) -> Result<()> {
        if self.built().is_some() {
            return Ok(());
        }
        match request.reach().filter(|policy| basis.closed_age(policy).is_some()) {
            // A basis makes that note when it is lent for a policy.
            Some(policy) => self.with_basis(Purpose::Valuation, &policy, &mut |_| Ok(())),
            None => Ok(()),
        }
    }

    /// The basis of a built source, which alone lasts long enough for another to borrow.
    pub(crate) fn built(&self) -> Option<&Basis<'static>> {
        match self {
            Self::Built(basis) => Some(basis),
            #[cfg(feature = "std")]
            Self::Opened(_) => None,
        }
    }
}
