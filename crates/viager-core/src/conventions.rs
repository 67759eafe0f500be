//! The choices of a basis that are neither mortality nor interest.

use crate::words::named;
use crate::{Bonuses, Expenses, Fractional, Frequency, Rounding};

named! {
    /// How instalments within the year are valued.
    #[derive(Default)]
    pub enum AnnuityMethod {
        /// One by one, under the mortality itself.
        #[default]
        Exact = 1 "exact",
        /// From the yearly annuity, as if deaths were uniform in each year: α·ä − β.
        Udd = 2 "udd",
        /// From the yearly annuity, less (m − 1)/2m.
        Traditional = 3 "traditional",
        /// The traditional rule with Woolhouse's third term.
        Woolhouse = 4 "woolhouse",
    }
}

named! {
    /// How a death benefit that is paid within the year is valued.
    #[derive(Default)]
    pub enum InsuranceMethod {
        /// Period by period, under the mortality itself.
        #[default]
        Exact = 1 "exact",
        /// From the year-end value, as if deaths were uniform in each year: times i/i(m).
        Udd = 2 "udd",
        /// From the year-end value, paid (m − 1)/2m years sooner.
        Accelerated = 3 "accelerated",
    }
}

named! {
    /// How the force of mortality is found.
    #[derive(Default)]
    pub enum ForceMethod {
        /// From the law or the fractional-age rule. Woolhouse on a table uses log-rates instead.
        #[default]
        Exact = 1 "exact",
        /// From the survivors a year each way.
        Survivors = 2 "survivors",
        /// The mean force over the year before and the year after.
        LogRates = 3 "log-rates",
    }
}

named! {
    /// How reserves run between anniversaries.
    #[derive(Default)]
    pub enum ReserveInterpolation {
        /// Prospectively, from the valuation date.
        #[default]
        Exact = 1 "exact",
        /// In a straight line between the two anniversaries' reserves.
        Linear = 2 "linear",
        /// That line, plus the unearned part of the last premium.
        LinearUnearned = 3 "linear-unearned",
    }
}

/// Expenses, approximations and roundings. The default is exact, with no expenses.
///
/// ```
/// use viager_core::{AnnuityMethod, Conventions, Rounding, RoundingMode};
///
/// let mut legacy = Conventions::default();
/// legacy.annuity_method = AnnuityMethod::Traditional;
/// legacy.round_premium = Some(Rounding::decimals(2, RoundingMode::HalfUp));
/// legacy.expenses.initial_per_amount = 0.025;
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conventions {
    /// How survivors run between a table's ages, for both lives. A law with a force ignores it.
    pub fractional: Fractional,
    /// How instalments within the year are valued, premiums too.
    pub annuity_method: AnnuityMethod,
    /// How a death benefit that is paid within the year is valued.
    pub insurance_method: InsuranceMethod,
    /// How the force is found, where it is asked for and in Woolhouse's formula.
    pub force_method: ForceMethod,
    /// The survivors at the first age of a life table.
    pub radix: f64,
    /// The expenses, which count in the gross figures.
    pub expenses: Expenses,
    /// Lapse dates a year.
    pub lapse_frequency: Frequency,
    /// The share of the pricing basis's Zillmer reserve that a surrender pays. Only a term
    /// insurance, which then pays nothing, may leave it unsaid.
    pub surrender: Option<f64>,
    /// The acquisition cost that the Zillmer reserve spreads, as a share of the amount.
    pub zillmer: Option<f64>,
    /// More of that cost, as a share of the sum of the gross premiums.
    pub zillmer_per_premium_sum: Option<f64>,
    /// The first years over which a surrender value bears that cost evenly. 0 is all at issue.
    pub zillmer_years: f64,
    /// Whether a surrender value includes the reserve for running costs.
    pub surrender_expenses: bool,
    /// The bonuses that are expected.
    pub bonuses: Bonuses,
    /// Whether a negative reserve is raised to zero.
    pub reserve_floor: bool,
    /// How reserves run between anniversaries.
    pub reserve_interpolation: ReserveInterpolation,
    /// Values premiums as if yearly, and adds this share to one that is paid in instalments.
    pub premium_loading: Option<f64>,
    /// Rounds the value of 1 of benefit, and that of 1 of premium, at issue and at each valuation.
    pub round_factor: Option<Rounding>,
    /// Rounds a premium by equivalence, before the reserve is found from it.
    pub round_premium: Option<Rounding>,
    /// Rounds reserves and present values.
    pub round_reserve: Option<Rounding>,
}

impl Conventions {
    /// No approximation, no rounding and no expenses.
    pub const EXACT: Self = Self {
        fractional: Fractional::Udd,
        annuity_method: AnnuityMethod::Exact,
        insurance_method: InsuranceMethod::Exact,
        force_method: ForceMethod::Exact,
        radix: 1e6,
        expenses: Expenses::NONE,
        lapse_frequency: Frequency::YEARLY,
        surrender: None,
        zillmer: None,
        zillmer_per_premium_sum: None,
        zillmer_years: 0.0,
        surrender_expenses: false,
        bonuses: Bonuses::NONE,
        reserve_floor: false,
        reserve_interpolation: ReserveInterpolation::Exact,
        premium_loading: None,
        round_factor: None,
        round_premium: None,
        round_reserve: None,
    };

    /// The exact conventions, with this rule between a table's ages.
    #[inline]
    pub(crate) fn exact_under(fractional: Fractional) -> &'static Self {
        match fractional {
            Fractional::Udd => &Self::EXACT,
            Fractional::ConstantForce => {
                &Self { fractional: Fractional::ConstantForce, ..Self::EXACT }
            }
            Fractional::Balducci => &Self { fractional: Fractional::Balducci, ..Self::EXACT },
        }
    }

    /// Whether the net premium and reserve are just what their definitions give.
    #[inline]
    pub(crate) fn keep_net_figures(&self) -> bool {
        // Every field is named, so that a new one cannot be forgotten.
        matches!(
            self,
            Self {
                annuity_method: AnnuityMethod::Exact,
                insurance_method: InsuranceMethod::Exact,
                reserve_floor: false,
                reserve_interpolation: ReserveInterpolation::Exact,
                premium_loading: None,
                round_factor: None,
                round_premium: None,
                round_reserve: None,
                fractional: _,
                force_method: _,
                radix: _,
                expenses: _,
                lapse_frequency: _,
                surrender: _,
                zillmer: _,
                zillmer_per_premium_sum: _,
                zillmer_years: _,
                surrender_expenses: _,
                bonuses: Bonuses { rate: 0.0, terminal: 0.0, kind: _ },
            }
        )
    }
}

impl Default for Conventions {
    fn default() -> Self {
        Self::EXACT
    }
}
