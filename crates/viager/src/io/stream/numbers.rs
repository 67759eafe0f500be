//! Numbers in a file of which only the start has been seen.
//!
//! How a cell is read depends on the start of the file and on the cell, never on other cells
//! further down. A cell that the start leaves in doubt is refused.

use crate::io::cells::{Decimal, Reading, ambiguous, number, short_number, trim};
use crate::problem::{Outcome, Problem};

/// Reads the numbers of one source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// The mark that is tried first.
    decimal: Decimal,
    rule: Rule,
    pub(crate) stored: Stored,
}

/// What a workbook's numbers do not show by themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stored {
    /// Whether serial numbers count days from 1904.
    pub(crate) is_1904: bool,
    /// Whether a cell shown as 3% arrives as a bare 0.03, as it does from xls.
    pub(crate) hides_percentages: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rule {
    /// The mark is known, and a cell that needs the other is refused.
    Settled,
    /// Commas separate the cells, so `"1,5"` is refused. `1.234` is still a question.
    Presumed,
    /// Each cell may use either mark. This one, if any, settles `1,234`.
    Either(Option<Decimal>),
}

impl Numbers {
    pub(super) fn new(decimal: Decimal, rule: Rule) -> Self {
        Self { decimal, rule, stored: Stored::default() }
    }

    /// Reads a caller's own cells, whose text has a decimal point unless a mark is said.
    pub(crate) fn in_memory(said: Option<Decimal>) -> Self {
        Self::new(Decimal::Point, said.map_or(Rule::Presumed, |_| Rule::Either(said)))
    }

    /// The decimal mark of numbers in text, if it is known or safely presumed.
    pub fn decimal(self) -> Option<Decimal> {
        match self.rule {
            Rule::Settled | Rule::Presumed => Some(self.decimal),
            Rule::Either(decimal) => decimal,
        }
    }

    /// The number in a cell, as [`number`] reads it. An empty cell is no number.
    #[inline(always)]
    pub fn read(self, text: &str) -> Outcome<f64> {
        self.read_up_to(text, f64::INFINITY)
    }

    /// The same, where `7.125` is no question if 7,125 is more than `largest`.
    #[inline(always)]
    pub(crate) fn read_up_to(self, text: &str, largest: f64) -> Outcome<f64> {
        match short_number(text, self.decimal.mark()) {
            Some((value, places)) if places != 3 || self.rule == Rule::Settled => Ok(value),
            _ => self.read_any(text, largest),
        }
    }

    #[inline(never)]
    fn read_any(self, text: &str, largest: f64) -> Outcome<f64> {
        if self.rule == Rule::Settled
            && let Some(value) = number(text, self.decimal)
        {
            return Ok(value);
        }
        let refusal = |rest| Problem::new(format!("{:?} is not a number{rest}", trim(text)));
        match (Reading::of(text), self.rule) {
            (Reading::NoNumber, _) => Err(refusal(String::new())),
            (Reading::Plain(value), _) | (Reading::Only(_, value), Rule::Either(_)) => Ok(value),
            (Reading::Only(decimal, value), _) if decimal == self.decimal => Ok(value),
            (Reading::Only(other, _), _) => {
                let (mark, other) = (self.decimal.name(), other.name());
                Err(refusal(format!(" in a file with a decimal {mark}"))
                    .with_help(format!("if the file has a decimal {other}, use --decimal {other}")))
            }
            (Reading::Ambiguous, Rule::Either(Some(decimal))) => {
                number(text, decimal).ok_or_else(|| ambiguous(text))
            }
            (Reading::Ambiguous, _) => {
                let mark = if text.contains(',') { Decimal::Comma } else { Decimal::Point };
                let is_too_large = number(text, mark.other()).is_some_and(|it| it.abs() > largest);
                number(text, mark).filter(|_| is_too_large).ok_or_else(|| ambiguous(text))
            }
        }
    }
}

impl From<Decimal> for Numbers {
    /// Reads numbers that are known to have this decimal mark.
    fn from(decimal: Decimal) -> Self {
        Self::new(decimal, Rule::Settled)
    }
}

/// A figure in a unit of which `unit` make 1.
#[inline]
pub(crate) fn in_whole_units(figure: f64, unit: f64) -> f64 {
    if unit < 1.0 { figure * (1.0 / unit) } else { figure / unit }
}
