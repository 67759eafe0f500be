//! Telling the decimal mark from the numbers themselves.

use super::{Decimal, number, trim};
use crate::problem::{Outcome, Problem};

/// What a cell means when the decimal mark is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    NoNumber,
    /// The same under both marks: `12`.
    Plain(f64),
    /// A number under one mark only: `1,5`.
    Only(Decimal, f64),
    /// Two different numbers: `1,234`.
    Ambiguous,
}

impl Reading {
    pub(crate) fn of(text: &str) -> Self {
        match (number(text, Decimal::Point), number(text, Decimal::Comma)) {
            (None, None) => Self::NoNumber,
            (Some(value), None) => Self::Only(Decimal::Point, value),
            (None, Some(value)) => Self::Only(Decimal::Comma, value),
            (Some(point), Some(comma)) if point == comma => Self::Plain(point),
            (Some(_), Some(_)) => Self::Ambiguous,
        }
    }
}

/// The question that a cell such as `1,234` raises.
pub(crate) fn ambiguous(text: &str) -> Problem {
    let [point, comma] = [Decimal::Point, Decimal::Comma].map(|mark| number(text, mark));
    let (point, comma) = (point.unwrap_or_default(), comma.unwrap_or_default());
    Problem::new(format!("{:?} could mean {point} or {comma}", trim(text)))
        .with_help(format!("use --decimal point for {point}, or --decimal comma for {comma}"))
}

/// Gathers what cells show about their decimal mark.
#[derive(Clone, Debug, Default)]
pub struct DecimalEvidence {
    points: u64,
    commas: u64,
    doubt: Option<String>,
}

impl DecimalEvidence {
    /// Takes a cell into account. One that is no number shows nothing.
    pub fn add(&mut self, text: &str) {
        match Reading::of(text) {
            Reading::Only(Decimal::Point, _) => self.points += 1,
            Reading::Only(Decimal::Comma, _) => self.commas += 1,
            Reading::Ambiguous if self.doubt.is_none() => self.doubt = Some(text.to_owned()),
            _ => {}
        }
    }

    /// The mark that some cell needs, if no cell needs the other.
    pub fn proven(&self) -> Option<Decimal> {
        match (self.points, self.commas) {
            (1.., 0) => Some(Decimal::Point),
            (0, 1..) => Some(Decimal::Comma),
            _ => None,
        }
    }

    /// The first cell that could mean two numbers, unless the mark is proven.
    pub fn doubt(&self) -> Option<&str> {
        self.doubt.as_deref().filter(|_| self.proven().is_none())
    }

    /// The mark that most cells need, or the question to ask if a number depends on a guess.
    pub fn decimal(&self) -> Outcome<Decimal> {
        match self.doubt() {
            Some(text) => Err(ambiguous(text)),
            None if self.commas > self.points => Ok(Decimal::Comma),
            None => Ok(Decimal::Point),
        }
    }
}

impl<'a> FromIterator<&'a str> for DecimalEvidence {
    fn from_iter<I: IntoIterator<Item = &'a str>>(cells: I) -> Self {
        let mut evidence = Self::default();
        cells.into_iter().for_each(|text| evidence.add(text));
        evidence
    }
}
