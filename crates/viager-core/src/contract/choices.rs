//! The choices of a policy that go by name.

use crate::words::named;

named! {
    /// The standard kinds of policy.
    pub enum Product {
        /// The amount on death, whenever it comes.
        WholeLife = 1 "whole-life",
        /// The amount on death within the term.
        Term = 2 "term",
        /// The amount on death within the term, or on survival to its end.
        Endowment = 3 "endowment",
        /// The amount on survival to the end of the term.
        PureEndowment = 4 "pure-endowment",
        /// The amount each year, in instalments.
        Annuity = 5 "annuity",
    }
}

named! {
    /// When in its period an instalment is paid.
    #[derive(Default)]
    pub enum Timing {
        /// At the start.
        #[default]
        Advance = 1 "advance",
        /// At the end.
        Arrears = 2 "arrears",
    }
}

named! {
    /// The date at which a varying amount has the value given.
    pub enum AsAt {
        /// At issue.
        Issue = 1 "issue",
        /// At the valuation date.
        Valuation = 2 "valuation",
    }
}
