//! The ways to value a policy on a basis.

use super::{Appraisal, Figure, Valuation};
use crate::{Basis, Policy, Result};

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
        // An appraisal is large, and so is used where it lies.
        let appraise = || match &Appraisal::new(self, [policy; 2], None) {
            Ok(appraisal) => appraisal.valuation(),
            Err(error) => Err(*error),
        };
        self.quote(policy).map_or_else(appraise, Ok)
    }

    /// A valuation from which any [`Figure`] and the cash flows can be read.
    pub fn appraise<'s>(&'s self, policy: &'s Policy<'s>) -> Result<Appraisal<'s>> {
        self.check_closure(policy)?;
        Appraisal::new(self, [policy; 2], self.quote(policy))
    }

    /// One figure of a valuation.
    pub fn figure(&self, policy: &Policy, figure: Figure) -> Result<f64> {
        self.appraise(policy).as_ref().map_err(|error| *error)?.figure(figure)
    }
}
