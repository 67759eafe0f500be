//! The names under which words are given.

use std::fmt;

use crate::problem::Problem;
use crate::suggest::closest;
use crate::{Topic, Word};

/// A word, for the policy and its pricing or else for another basis alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key {
    pub(crate) word: Word,
    pub(crate) basis: BasisKind,
}

/// What a basis is for. Each has the words of the one before, unless it has its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum BasisKind {
    Pricing,
    Valuation,
    Experience,
}

impl BasisKind {
    const ALL: [Self; 3] = [Self::Pricing, Self::Valuation, Self::Experience];

    /// Its section of a basis file.
    pub(crate) fn name(self) -> &'static str {
        ["pricing", "valuation", "experience"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

/// A name in lower case, with `_` between its parts.
pub fn canonical(name: &str) -> String {
    name.trim().to_lowercase().replace(['-', ' '], "_")
}

impl Key {
    /// The key of a canonical name, such as `interest` or `valuation_interest`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        Word::from_name(name).map(Self::from).or_else(|| {
            let (basis, word) = name.split_once('_')?;
            Self::of(
                BasisKind::named(basis).filter(|&kind| kind != BasisKind::Pricing)?,
                Word::from_name(word)?,
            )
        })
    }

    /// The word as said of one basis, if it belongs to a basis.
    pub(crate) fn of(basis: BasisKind, word: Word) -> Option<Self> {
        Self::from(word).is_of_basis().then_some(Self { word, basis })
    }

    pub(crate) fn of_valuation(word: Word) -> Option<Self> {
        Self::of(BasisKind::Valuation, word)
    }

    /// Each key that a word has.
    pub(crate) fn all_of(word: Word) -> impl Iterator<Item = Self> + Clone {
        BasisKind::ALL
            .into_iter()
            .map(move |basis| Self { word, basis })
            .filter(|key| key.basis == BasisKind::Pricing || key.is_of_basis())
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
        Self { word, basis: BasisKind::Pricing }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.basis {
            BasisKind::Pricing => f.write_str(self.word.name()),
            other => write!(f, "{}_{}", other.name(), self.word.name()),
        }
    }
}
