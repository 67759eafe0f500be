//! The names under which words are given.

use std::fmt;

use crate::problem::Problem;
use crate::suggest::closest;
use crate::{Topic, Word};

/// A word, for the policy and its pricing or else for the valuation basis alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key {
    pub(crate) word: Word,
    pub(crate) is_valuation: bool,
}

/// A name in lower case, with `_` between its parts.
pub fn canonical(name: &str) -> String {
    name.trim().to_lowercase().replace(['-', ' '], "_")
}

impl Key {
    /// The key of a canonical name, such as `interest` or `valuation_interest`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Word::from_name(name)
            .map(Self::from)
            .or_else(|| Self::of_valuation(Word::from_name(name.strip_prefix("valuation_")?)?))
    }

    /// The word as said of the valuation basis, if it belongs to a basis.
    pub(crate) fn of_valuation(word: Word) -> Option<Self> {
        Self::from(word).is_of_basis().then_some(Self { word, is_valuation: true })
    }

    pub(crate) fn is_of_basis(self) -> bool {
        matches!(self.word.topic(), Topic::Basis | Topic::Expenses | Topic::Conventions)
    }

    /// The same key, said of the second life.
    pub(crate) fn of_second_life(self) -> Option<Self> {
        let word = *Word::ALL.iter().find(|word| word.of_first_life() == Some(self.word))?;
        Some(Self { word, ..self })
    }

    /// The refusal of a name that is no word, nor one of `others`.
    pub(crate) fn unknown(name: &str, others: &[&str]) -> Problem {
        let problem = Problem::new(format!("{name:?} is not a word of the vocabulary"));
        problem.suggesting(closest(
            &canonical(name),
            Word::ALL.iter().map(|word| word.name()).chain(others.iter().copied()),
        ))
    }
}

impl From<Word> for Key {
    fn from(word: Word) -> Self {
        Self { word, is_valuation: false }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_valuation { "valuation_" } else { "" }, self.word.name())
    }
}
