//! What the figure of a word measures, and so how large it can be.

use crate::{Takes, Word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Money,
    /// Years, which a file may give in months.
    Time,
    Other,
}

impl Measure {
    pub(crate) fn of(word: Word) -> Self {
        match word.of_first_life().unwrap_or(word) {
            Word::Amount | Word::ChargedPremium => Self::Money,
            Word::Age
            | Word::Term
            | Word::Deferral
            | Word::Duration
            | Word::Guarantee
            | Word::PremiumTerm => Self::Time,
            _ => Self::Other,
        }
    }
}

/// More than a figure of this word can be in practice. It tells `7.125` years from 7,125 of them.
pub(crate) fn largest(word: Word) -> f64 {
    match (word.of_first_life().unwrap_or(word), word.takes()) {
        (Word::Interest, _) | (_, Takes::Rate | Takes::Rates) => 1.0,
        (_, Takes::Share) => 9.0,
        (
            Word::Amount
            | Word::ChargedPremium
            | Word::InitialPerPolicy
            | Word::RenewalPerPolicy
            | Word::ClaimPerPolicy
            | Word::Count
            | Word::ObservedDeaths
            | Word::Radix
            | Word::BirthYear
            | Word::CalendarYear,
            _,
        ) => f64::INFINITY,
        _ => 200.0,
    }
}
