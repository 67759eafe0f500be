//! The name of a table or a curve, with the words that say how to read and adjust it.

use std::fmt;

use super::text::Text;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::tables::Choice;
use crate::words::canonical;

/// What can be said of a mortality besides [`Choice::WORDS`], each with a line of help.
pub const TABLE_WORDS: &[(&str, &str)] = &[
    ("improvement", "A scale or trend to project the table with: a file, or one rate for all ages"),
    ("base_year", "The calendar year of the table that is projected"),
    ("improvement_kind", "How a year reduces a rate: yearly, by 1 - r; or exponential, by exp(-r)"),
    ("blend", "Another mortality to blend the yearly rates with, as for a unisex table"),
    ("blend_share", "The weight of that other mortality, such as 40%"),
    ("age_shifts", "A file of age shifts by birth year"),
    (
        "last_age",
        "Makes a yearly table of a law, or cuts a table short: everybody left dies at this age",
    ),
];

/// What can be said of a curve besides [`Choice::WORDS`].
pub const CURVE_WORDS: &[(&str, &str)] = &[
    (
        "interpolation",
        "How a curve runs between its maturities: log-linear (default) or linear-spot",
    ),
    (
        "extrapolation",
        "How a curve goes on past its last maturity: refuse (default), flat-forward or flat-spot",
    ),
];

/// Words of the vocabulary that a table may have for itself.
pub(super) const OWN_WORDS: [&str; 5] =
    ["closure", "rating", "qx_factor", "added_force", "age_shift"];

/// A built-in, a law, a name or a file, written `TARGET` or `TARGET#word=text&word=text`.
#[derive(Clone, Debug)]
pub(super) struct Reference {
    pub(super) target: Text,
    /// In order, so that a later one beats an earlier.
    pub(super) words: Vec<(String, Text)>,
    /// Whether flags such as `--column` choose within it.
    pub(super) takes_flags: bool,
    /// What its word `blend` names, once the basis file's names have been looked up.
    pub(super) blend: Option<Box<Reference>>,
}

impl Reference {
    pub(super) fn new(text: &Text) -> Self {
        let inline = text.text.split_once('#').filter(|(_, words)| {
            words.split('&').next().is_some_and(|pair| pair.contains('=')) && !text.path().exists()
        });
        let Some((target, words)) = inline else {
            return Self {
                target: text.clone(),
                words: Vec::new(),
                takes_flags: false,
                blend: None,
            };
        };
        // A heading such as `England & Wales` holds the mark that parts the words.
        let mut pairs: Vec<(&str, String)> = Vec::new();
        for part in words.split('&') {
            match (part.split_once('='), pairs.last_mut()) {
                (Some((word, value)), _) => pairs.push((word, value.to_owned())),
                (None, last) => last.into_iter().for_each(|(_, value)| value.extend(["&", part])),
            }
        }
        Self {
            target: text.beside(target),
            words: pairs
                .iter()
                .map(|(word, value)| (canonical(word), text.beside(value)))
                .collect(),
            takes_flags: false,
            blend: None,
        }
    }

    /// Takes a word out, and gives the last text that it had.
    pub(super) fn take(&mut self, word: &str) -> Option<Text> {
        self.words.extract_if(.., |(name, _)| name == word).last().map(|(_, text)| text)
    }

    /// The choice that the remaining words make. `others` were taken out, and may be suggested.
    pub(super) fn choice(&self, others: &[&str]) -> Outcome<Choice> {
        let mut choice = Choice::default();
        for (word, text) in &self.words {
            if !is_choice(word) {
                let known =
                    Choice::WORDS.iter().map(|&(name, _)| name).chain(others.iter().copied());
                return Err(text.locate(
                    Problem::new(format!("{word:?} cannot be said of {}", self.target.text))
                        .suggesting(closest(word, known)),
                ));
            }
            text.read(|text| choice.set(word, text))?;
        }
        Ok(choice)
    }

    /// Refuses the remaining words, for a target that is no file.
    pub(super) fn refuse_words(&self, others: &[&str]) -> Outcome<()> {
        self.choice(others)?;
        self.words.first().map_or(Ok(()), |(word, text)| {
            Err(text.locate(Problem::new(format!(
                "{word}: chooses within a file, and {} is not one",
                self.target.text
            ))))
        })
    }

    /// What tells it apart from any reference that may read differently.
    pub(super) fn identity(&self) -> String {
        let words =
            self.words.iter().map(|(word, text)| format!("\0{word}\0{}", text.path().display()));
        let blend = self.blend.iter().map(|other| format!("\0blend\0{}", other.identity()));
        self.target.path().display().to_string() + &words.chain(blend).collect::<String>()
    }
}

pub(super) fn is_choice(word: &str) -> bool {
    Choice::WORDS.iter().any(|&(name, _)| name == word)
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.target.text)?;
        let marks = ['#'].into_iter().chain(std::iter::repeat('&'));
        marks
            .zip(&self.words)
            .try_for_each(|(mark, (word, text))| write!(f, "{mark}{word}={}", text.text))?;
        self.blend.iter().try_for_each(|other| write!(f, " blended with {other}"))
    }
}
