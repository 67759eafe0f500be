//! What is said of an alteration, and what it carries over.

/// How a policy came by its present terms.
///
/// The former contract's value on the tariff is carried into the present one. From there the premium
/// follows by equivalence, unless one is charged. A former term that is not given is the present one.
///
/// ```
/// use viager_core::mortality::SULT;
/// use viager_core::{Basis, Policy, Rate};
///
/// let interest = Rate::effective(0.05)?;
/// let basis = Basis::new(&SULT, &interest);
/// let before = Policy::endowment(40.0, 20.0).with_amount(100_000.0).with_duration(5.0);
/// let mut after = before.with_amount(150_000.0);
/// (after.alteration.at, after.alteration.former_amount) = (Some(5.0), Some(100_000.0));
/// assert!((basis.value(&after)?.reserve - basis.value(&before)?.reserve).abs() < 1e-9);
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alteration {
    /// The duration at which it was made, with every life alive and before any premium then due.
    pub at: Option<f64>,
    /// The amount before.
    pub former_amount: Option<f64>,
    /// The term before.
    pub former_term: Option<f64>,
    /// The premium term before.
    pub former_premium_term: Option<f64>,
    /// The premium that was charged before. `None` is the tariff's.
    pub former_premium: Option<f64>,
    /// The bonuses that had been declared by then. On the day itself they are the policy's.
    pub former_bonus: Option<f64>,
    /// In place of the former terms: the value that was carried.
    pub carried_reserve: Option<f64>,
    /// A sum paid in, or taken out if negative.
    pub paid_in: f64,
    /// What the alteration cost the policy.
    pub charge: f64,
    /// The duration until which no premiums are due.
    pub premiums_resume: f64,
}

/// What the former contract leaves to the present one. Pairs are net, and then gross.
#[derive(Clone, Copy, Default)]
pub(crate) struct Inheritance {
    pub(crate) values: [f64; 2],
    pub(crate) premiums: [f64; 2],
    pub(crate) premium_term: f64,
    /// The declared bonuses whose value is among the `values`.
    pub(crate) bonus: f64,
    /// The acquisition cost that was spread from issue, and what premiums have yet to repay of it.
    pub(crate) cost: f64,
    pub(crate) unrepaid_cost: f64,
    pub(crate) running_cost_reserve: f64,
}

impl Alteration {
    /// No alteration.
    pub const NONE: Self = Self {
        at: None,
        former_amount: None,
        former_term: None,
        former_premium_term: None,
        former_premium: None,
        former_bonus: None,
        carried_reserve: None,
        paid_in: 0.0,
        charge: 0.0,
        premiums_resume: 0.0,
    };

    pub(super) fn names_former_terms(&self) -> bool {
        let terms = self.former_amount.or(self.former_term).or(self.former_premium_term);
        terms.or(self.former_premium).is_some()
    }
}
