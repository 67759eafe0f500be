//! Telling the decimal mark from the numbers themselves.

use super::{Decimal, number, trim};
use crate::problem::Problem;

/// What a cell means when the decimal mark is not known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    NoNumber,
    /// The same under both marks: `12`.
    Plain(f64),
    /// A number under one mark only: `1,5`.
    Only(Decimal, f64),
    /// Two different numbers: `1,234`.
    Ambiguous,
}

impl Reading {
    pub fn of(text: &str) -> Self {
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
    has_points: bool,
    has_commas: bool,
}

impl DecimalEvidence {
    /// Takes a cell into account. One that is no number shows nothing.
    pub fn add(&mut self, text: &str) {
        // With no comma and at most one point, a cell cannot speak for the comma.
        let mut marks = text.bytes().filter(|byte| matches!(byte, b',' | b'.'));
        if self.has_points && matches!((marks.next(), marks.next()), (None | Some(b'.'), None)) {
            return;
        }
        match Reading::of(text) {
            Reading::Only(Decimal::Point, _) => self.has_points = true,
            Reading::Only(Decimal::Comma, _) => self.has_commas = true,
            _ => {}
        }
    }

    /// The mark that some cell needs, if no cell needs the other.
    pub fn proven(&self) -> Option<Decimal> {
        let mark = if self.has_commas { Decimal::Comma } else { Decimal::Point };
        (self.has_points != self.has_commas).then_some(mark)
    }
}

impl<'a> FromIterator<&'a str> for DecimalEvidence {
    fn from_iter<I: IntoIterator<Item = &'a str>>(cells: I) -> Self {
        let mut evidence = Self::default();
        cells.into_iter().for_each(|text| evidence.add(text));
        evidence
    }
}
