//! Premiums and reserves.

mod account;
mod appraisal;
mod change;
mod closure;
mod figure;
mod flows;
mod loss;
mod modified;
mod past;
mod surrender;
mod unclosed;

pub(crate) use account::rounded;
pub use appraisal::Appraisal;
pub(crate) use closure::agrees;
pub use figure::Figure;
pub use flows::{Flow, FlowKind};
pub use loss::PremiumRule;
pub(crate) use unclosed::Unclosed;

use crate::{Basis, Policy, Result};

/// A policy's premium and reserve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Valuation {
    /// The yearly total of the premium: the one charged, or else the net one by equivalence at
    /// issue. It is `None` where no premium is left to pay and the basis does not reach back to
    /// issue, so that the reserve is known and the premium is not.
    pub premium: Option<f64>,
    /// The value at the policy's duration of the benefits to come.
    pub pv_benefits: f64,
    /// tV: those benefits, less the premiums to come. With a charged gross premium, or a valuation
    /// basis that has expenses of its own, it is the gross reserve.
    pub reserve: f64,
}

impl Basis<'_> {
    /// The premium, and the prospective reserve at the policy's duration given who is then alive.
    ///
    /// At that instant a premium, an instalment in advance or a maturity benefit is still to come,
    /// and an instalment in arrears has been paid.
    ///
    /// ```
    /// use viager_core::mortality::SULT;
    /// use viager_core::{Basis, Policy, Rate};
    ///
    /// let interest = Rate::effective(0.05)?;
    /// let policy = Policy::endowment(40.0, 20.0).with_amount(1000.0).with_duration(20.0);
    /// assert_eq!(Basis::new(&SULT, &interest).value(&policy)?.reserve, 1000.0);
    /// # Ok::<(), viager_core::Error>(())
    /// ```
    #[inline]
    pub fn value(&self, policy: &Policy) -> Result<Valuation> {
        self.check_closure(policy)?;
        self.quote(policy).map_or_else(|| Appraisal::new(self, policy, None)?.valuation(), Ok)
    }

    /// A valuation from which any [`Figure`] and the cash flows can be read.
    pub fn appraise<'s>(&'s self, policy: &'s Policy<'s>) -> Result<Appraisal<'s>> {
        self.check_closure(policy)?;
        Appraisal::new(self, policy, self.quote(policy))
    }

    /// One figure of a valuation.
    pub fn figure(&self, policy: &Policy, figure: Figure) -> Result<f64> {
        self.appraise(policy)?.figure(figure)
    }
}
