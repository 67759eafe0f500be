//! The figures that a valuation can give.

use crate::words::named;

named! {
    /// A figure of a valuation. Premiums are yearly totals, and the rest are at the duration.
    pub enum Figure {
        /// The premium charged, or else the net premium by equivalence at issue.
        Premium = 1 "premium",
        /// The value of the benefits to come.
        PvBenefits = 2 "pv_benefits",
        /// Benefits less premiums; the gross reserve if the premium charged is gross or the valuation states expenses.
        Reserve = 3 "reserve",
        /// One instalment of the premium.
        Instalment = 4 "instalment",
        /// The premium that pays for the benefits.
        NetPremium = 5 "net_premium",
        /// The premium that pays for the benefits and the expenses.
        GrossPremium = 6 "gross_premium",
        /// The value of the premiums to come.
        PvPremiums = 7 "pv_premiums",
        /// The value of the expenses to come.
        PvExpenses = 8 "pv_expenses",
        /// Benefits less net premiums.
        NetReserve = 9 "net_reserve",
        /// Benefits and expenses, less gross premiums.
        GrossReserve = 10 "gross_reserve",
        /// The gross reserve less the net one.
        ExpenseReserve = 11 "expense_reserve",
        /// The net reserve, less the acquisition cost that premiums have yet to repay.
        ZillmerReserve = 12 "zillmer_reserve",
        /// The full preliminary term reserve: the first year's premium only pays for that year.
        FptReserve = 13 "fpt_reserve",
        /// What a surrender pays.
        SurrenderValue = 14 "surrender_value",
        /// The amount that the surrender value buys, with its running costs, if premiums stop.
        PaidUpAmount = 15 "paid_up_amount",
        /// The value of the benefits for an amount of 1.
        BenefitFactor = 16 "benefit_factor",
        /// The value of premiums of 1 a year.
        PremiumFactor = 17 "premium_factor",
        /// The benefit factor at issue, on the pricing basis.
        IssueBenefitFactor = 18 "issue_benefit_factor",
        /// The premium factor at issue, on the pricing basis.
        IssuePremiumFactor = 19 "issue_premium_factor",
        /// The amount, or the one that the charged premium buys if that is left out.
        Amount = 20 "amount",
    }
}

impl Figure {
    /// Whether it is a sum of money, which a policy's count multiplies and a portfolio adds up.
    #[doc(hidden)]
    pub const fn is_money(self) -> bool {
        !matches!(
            self,
            Self::BenefitFactor
                | Self::PremiumFactor
                | Self::IssueBenefitFactor
                | Self::IssuePremiumFactor
        )
    }
}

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

named! {
    /// The reserve that a profit test holds.
    pub enum ReserveHeld {
        /// The net reserve.
        Net = 1 "net",
        /// The gross reserve.
        Gross = 2 "gross",
        /// No reserve.
        Nothing = 3 "none",
    }
}
