//! What is paid for a policy.

use super::Amounts;
use crate::Frequency;
use crate::words::named;

named! {
    /// What a charged premium covers.
    pub enum PremiumKind {
        /// The benefits alone.
        Net = 1 "net",
        /// The benefits and the expenses.
        Gross = 2 "gross",
    }
}

named! {
    /// The period that a charged premium is for.
    pub enum PremiumPer {
        /// A whole year.
        Year = 1 "year",
        /// One instalment.
        Instalment = 2 "instalment",
    }
}

/// A policy's premiums. They are in advance, and due while its status lasts: while both live if
/// that is reversionary or exactly-one, and while the first does if there is a reversion.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Premiums<'a> {
    /// Years of premiums; 0 is a single premium. `None` is to the end of cover, for an annuity its
    /// deferral, and for legs until they pay the living insured an annuity.
    pub term: Option<f64>,
    /// Premiums a year.
    pub frequency: Frequency,
    /// How the premium runs over the years. The premium reported is that for a multiple of 1.
    pub weights: Amounts<'a>,
    /// The premium actually charged. `None` is the premium by equivalence.
    pub charged: Option<f64>,
    /// What a charged premium covers. It must be said.
    pub charged_as: Option<PremiumKind>,
    /// The period of a charged premium. It must be said where there are instalments.
    pub charged_per: Option<PremiumPer>,
    /// Whether premiums have stopped.
    pub paid_up: bool,
    /// The share of them that goes in commission, by policy year. The last goes on.
    pub commission: &'a [f64],
    /// The share of all commission paid that a lapse brings back, by policy year. Later it is 0.
    pub clawback: &'a [f64],
    /// The share that is taken off a surrender value, by policy year. The last goes on.
    pub surrender_charges: &'a [f64],
}

impl Premiums<'_> {
    pub(super) const LEVEL: Self = Self {
        term: None,
        frequency: Frequency::YEARLY,
        weights: Amounts::LEVEL,
        charged: None,
        charged_as: None,
        charged_per: None,
        paid_up: false,
        commission: &[],
        clawback: &[],
        surrender_charges: &[],
    };
}

impl PremiumKind {
    /// Its own of a net and a gross figure.
    #[inline]
    pub(crate) fn of<T>(self, [net, gross]: [T; 2]) -> T {
        if self == Self::Net { net } else { gross }
    }
}
