//! The values that each word takes by name.

use super::{Name, Word};
use crate::calendar::{AgeRule, DayCount};
use crate::mortality::Closure;
use crate::{
    Alive, AnnuityMethod, AsAt, BonusKind, Carry, Figure, ForceMethod, Fractional, InsuranceMethod,
    Pattern, PremiumKind, PremiumPer, Principle, Product, Quantity, ReserveHeld,
    ReserveInterpolation, Status, Summary, Timing,
};

const LIFE: &[Name] = &[Name::new("life", f64::INFINITY, "With no end.")];
const SINGLE: &[Name] =
    &[Name::new("single", 0.0, "One premium."), Name::new("life", f64::INFINITY, "With no end.")];
const CONTINUOUS: &[Name] = &[Name::new("continuous", f64::INFINITY, "At every instant.")];
const ULTIMATE: &[Name] = &[Name::new("ultimate", f64::INFINITY, "Past the select period.")];
const SWITCH: &[Name] = &[Name::new("false", 0.0, "No."), Name::new("true", 1.0, "Yes.")];

impl Word {
    /// The values that the word takes by name.
    #[inline]
    pub const fn names(self) -> &'static [Name] {
        match self {
            Self::Closure => Closure::NAMES,
            Self::LxFrom | Self::SumsFrom => Carry::NAMES,
            Self::Status => Status::NAMES,
            Self::Alive => Alive::NAMES,
            Self::SinceSelection | Self::SinceSelection2 => ULTIMATE,
            Self::Product => Product::NAMES,
            Self::Term | Self::OtherTerm | Self::FormerTerm => LIFE,
            Self::Frequency | Self::Steps | Self::PremiumFrequency => CONTINUOUS,
            Self::Timing => Timing::NAMES,
            Self::Pattern => Pattern::NAMES,
            Self::AmountAt | Self::ExpensesAt => AsAt::NAMES,
            Self::Apportionable | Self::PaidUp | Self::ReserveFloor => SWITCH,
            Self::IndexInDeferral | Self::SolveAmount | Self::NewBusiness => SWITCH,
            Self::SurrenderExpenses => SWITCH,
            Self::BonusKind => BonusKind::NAMES,
            Self::ReserveHeld => ReserveHeld::NAMES,
            Self::PremiumTerm | Self::FormerPremiumTerm => SINGLE,
            Self::ChargedAs => PremiumKind::NAMES,
            Self::ChargedPer => PremiumPer::NAMES,
            Self::AgeRule => AgeRule::NAMES,
            Self::DayCount => DayCount::NAMES,
            Self::Quantity => Quantity::NAMES,
            Self::Figure => Figure::NAMES,
            Self::Statistic => Summary::NAMES,
            Self::Principle => Principle::NAMES,
            Self::Fractional => Fractional::NAMES,
            Self::AnnuityMethod => AnnuityMethod::NAMES,
            Self::InsuranceMethod => InsuranceMethod::NAMES,
            Self::ForceMethod => ForceMethod::NAMES,
            Self::ReserveInterpolation => ReserveInterpolation::NAMES,
            _ => &[],
        }
    }
}
