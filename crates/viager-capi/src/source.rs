//! What a `viager_basis` holds: parts that the caller put together, or what was loaded from text.

use viager_core::{Basis, Error, Policy, Product, Request, Standing, Word};

use crate::fault::Result;

#[allow(clippy::large_enum_variant, reason = "a built basis has no heap to go to")]
pub(crate) enum Source {
    Built {
        basis: Basis<'static>,
        allows_large_rates: bool,
    },
    #[cfg(feature = "std")]
    Opened {
        assumptions: std::sync::Arc<viager::Assumptions>,
        /// Whether the `viager_basis` is the library's own memory.
        is_allocated: bool,
    },
}

/// What a source says of the policies of one product.
#[derive(Clone, Copy)]
pub(crate) enum Group<'a> {
    Built(&'a Basis<'static>),
    #[cfg(feature = "std")]
    Opened(viager::internal::ProductGroup<'a>),
}

/// What a basis is wanted for. One that was loaded prepares its columns to suit.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Question,
    Valuation,
    Batch,
}

#[cfg_attr(not(feature = "std"), allow(unused_variables, reason = "only a basis file has these"))]
impl Source {
    /// What holds for a request that gives this product, or legs, or neither.
    #[inline]
    pub(crate) fn group(&self, product: Option<Product>, has_legs: bool) -> Result<Group<'_>> {
        Ok(match self {
            Self::Built { basis, .. } => Group::Built(basis),
            #[cfg(feature = "std")]
            Self::Opened { assumptions, .. } => {
                Group::Opened(assumptions.group_of(product, has_legs)?)
            }
        })
    }

    /// Whether a product's code can change more than the product.
    #[inline]
    pub(crate) fn goes_by_product(&self) -> bool {
        match self {
            Self::Built { .. } => false,
            #[cfg(feature = "std")]
            Self::Opened { assumptions, .. } => assumptions.goes_by_product(),
        }
    }

    /// A figure from the column that a word heads, if the basis file gives that column a unit.
    #[inline]
    pub(crate) fn converted(&self, word: Word, figure: f64) -> Option<f64> {
        match self {
            Self::Built { .. } => None,
            #[cfg(feature = "std")]
            Self::Opened { assumptions, .. } => assumptions.converted(word, figure),
        }
    }

    pub(crate) fn allows_large_rates(&self) -> bool {
        matches!(self, Self::Built { allows_large_rates: true, .. })
    }

    /// The basis of a built source, which alone lasts long enough for another to borrow.
    pub(crate) fn built(&self) -> Option<&Basis<'static>> {
        match self {
            Self::Built { basis, .. } => Some(basis),
            #[cfg(feature = "std")]
            Self::Opened { .. } => None,
        }
    }
}

impl Group<'_> {
    /// Calls `then` with a request that holds what the basis says of these policies.
    pub(crate) fn with_request(
        self,
        body: &mut dyn FnMut(&mut Request) -> Result<()>,
    ) -> Result<()> {
        match self {
            Self::Built(_) => body(&mut Request::default()),
            #[cfg(feature = "std")]
            Self::Opened(group) => group.with_request(body)?,
        }
    }

    /// Whether it is a loaded mortality whose rates depend on the age at issue.
    pub(crate) fn has_select_file(self) -> bool {
        match self {
            Self::Built(_) => false,
            #[cfg(feature = "std")]
            Self::Opened(group) => group.is_select(),
        }
    }

    /// Calls `then` with the policy of a request, which must be in force, and the basis to value it
    /// on.
    pub(crate) fn with_policy(
        self,
        request: &mut Request,
        body: &mut dyn FnMut(&Basis, &Policy) -> Result<()>,
    ) -> Result<()> {
        if request.settle()? != Standing::InForce {
            return Err(Error::NOT_IN_FORCE.into());
        }
        let policy = &request.policy;
        self.with_basis(Purpose::Valuation, policy, &mut |basis| body(basis, policy))
    }

    pub(crate) fn with_basis(
        self,
        purpose: Purpose,
        policy: &Policy,
        body: &mut dyn FnMut(&Basis) -> Result<()>,
    ) -> Result<()> {
        match (self, purpose, policy) {
            (Self::Built(basis), ..) => body(basis),
            #[cfg(feature = "std")]
            (Self::Opened(group), Purpose::Valuation, _) => group.with_basis_for(policy, body)?,
            #[cfg(feature = "std")]
            (Self::Opened(group), Purpose::Batch, _) => group.with_basis_like(policy, body)?,
            #[cfg(feature = "std")]
            (Self::Opened(group), Purpose::Question, _) => {
                // Only a basis that is lent for a policy says if it lacks the second life's table.
                if policy.second.is_some() {
                    group.with_basis_for(policy, |_| ())?;
                }
                group.with_basis(body)
            }
        }
    }

    /// Has an opened basis add its note, if the answer to a question rests on a table's closure.
    pub(crate) fn note_closure(self, basis: &Basis, request: &Request) -> Result<()> {
        if matches!(self, Self::Built(_)) {
            return Ok(());
        }
        match request.reach().filter(|policy| basis.closed_age(policy).is_some()) {
            // A basis makes that note when it is lent for a policy.
            Some(policy) => self.with_basis(Purpose::Valuation, &policy, &mut |_| Ok(())),
            None => Ok(()),
        }
    }
}
