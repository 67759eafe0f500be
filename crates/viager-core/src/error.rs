//! The one error type.

use core::fmt;

use crate::Word;

/// A figure, or the reason why there is none.
pub type Result<T> = core::result::Result<T, Error>;

/// Why a request has no answer: the word at fault, the value seen and the rule it breaks.
///
/// It needs no allocator. Numbers become text only in its [`Display`](fmt::Display), which no
/// calculation calls, so firmware that does not print an error does not link a float printer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    word: Option<Word>,
    /// 0, or 1 more than the two states of a transition as the digits of a number in base 16.
    transition: u8,
    rule: &'static str,
    seen: Option<f64>,
    limit: Option<f64>,
}

/// The broad class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value lies outside what its word allows.
    OutOfRange,
    /// A word has no meaning for this request, or contradicts another.
    Meaningless,
    /// A word that the request needs was not given.
    Missing,
    /// A table or curve has no figure where the request needs one.
    NoData,
    /// The value is infinite, or too large for an `f64`.
    Divergent,
    /// The caller's storage is too small.
    Storage,
    /// The request has a meaning, but the chosen method cannot express it.
    Unsupported,
    /// An iteration did not settle, or the data do not fit the model.
    NoSolution,
    /// By its dates, the policy has expired or has not begun.
    NotInForce,
}

impl Error {
    /// In `rule`, `{seen}` and `{limit}` stand for the two numbers.
    pub(crate) const fn new(kind: ErrorKind, rule: &'static str) -> Self {
        Self { kind, word: None, transition: 0, rule, seen: None, limit: None }
    }

    pub(crate) const fn out_of_range(word: Word, seen: f64, rule: &'static str) -> Self {
        Self::new(ErrorKind::OutOfRange, rule).about(word).having_seen(seen)
    }

    pub(crate) const fn meaningless(word: Word, rule: &'static str) -> Self {
        Self::new(ErrorKind::Meaningless, rule).about(word)
    }

    pub(crate) const fn missing(word: Word, rule: &'static str) -> Self {
        Self::new(ErrorKind::Missing, rule).about(word)
    }

    pub(crate) const fn unsupported(word: Word, rule: &'static str) -> Self {
        Self::new(ErrorKind::Unsupported, rule).about(word)
    }

    pub(crate) const fn about(self, word: Word) -> Self {
        Self { word: Some(word), ..self }
    }

    /// The same error, in the second life's words if it is about that life.
    pub(crate) fn of_life(self, is_second: bool) -> Self {
        match self.word {
            Some(word) if is_second => self.about(word.of_second_life()),
            _ => self,
        }
    }

    /// The same error, about a transition of a model, or about one state if the two are equal.
    pub(crate) const fn between(self, from: u8, to: u8) -> Self {
        Self { transition: 1 + ((from & 7) << 4 | to & 7), ..self }
    }

    pub(crate) const fn having_seen(self, seen: f64) -> Self {
        Self { seen: Some(seen), ..self }
    }

    pub(crate) const fn with_limit(self, limit: f64) -> Self {
        Self { limit: Some(limit), ..self }
    }

    /// The broad class of the error.
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The word at fault, where one is.
    pub const fn word(&self) -> Option<Word> {
        self.word
    }

    /// On a model of states: the two states of the transition at fault, or one state twice.
    pub const fn transition(&self) -> Option<(u8, u8)> {
        match self.transition.checked_sub(1) {
            Some(digits) => Some((digits >> 4, digits & 7)),
            None => None,
        }
    }

    /// The value that was refused.
    pub const fn seen(&self) -> Option<f64> {
        self.seen
    }

    /// The bound that the value passed, or the place where data were lacking.
    pub const fn limit(&self) -> Option<f64> {
        self.limit
    }

    /// The rule that was broken, with `{seen}` and `{limit}` where those numbers belong.
    pub const fn rule(&self) -> &'static str {
        self.rule
    }
}

/// `Ok` if the condition holds. Write the condition so that NaN fails it.
#[inline(always)]
pub(crate) const fn ensure(holds: bool, otherwise: Error) -> Result<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = self.word {
            write!(f, "{}: ", word.name())?;
        }
        for piece in self.rule.split(['{', '}']) {
            match (piece, self.seen, self.limit) {
                ("seen", Some(number), _) | ("limit", _, Some(number)) => write_number(f, number)?,
                _ => f.write_str(piece)?,
            }
        }
        Ok(())
    }
}

fn write_number(f: &mut fmt::Formatter<'_>, number: f64) -> fmt::Result {
    if number == 0.0 || (1e-6..1e16).contains(&number.abs()) {
        write!(f, "{number}")
    } else {
        write!(f, "{number:e}")
    }
}

impl core::error::Error for Error {}
