//! Cells with their positions.

use std::fmt;

use super::trim;
use super::{Decimal, number};

/// A sheet of a workbook, or a whole text file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// The sheet's name; empty for a text file.
    pub name: String,
    /// The rows that are not blank, in order. A blank row shows as a gap in [`SheetRow::line`].
    pub rows: Vec<SheetRow>,
    /// In a text file, how many cells each row has, with the empty ones at its end.
    pub(crate) lengths: Vec<usize>,
}

/// A row that is not blank.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SheetRow {
    /// The line on which it starts, or its number in the sheet, from 1.
    pub line: u64,
    /// The cells from the first column to the last that is filled.
    pub cells: Vec<Cell>,
}

impl SheetRow {
    /// The cell at `index`, from 0. Past the end of the row it is empty.
    pub fn cell(&self, index: usize) -> &Cell {
        self.cells.get(index).unwrap_or(&Cell::Empty)
    }
}

/// What a cell holds. A text file has only `Empty` and `Text`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// Nothing, or only padding.
    #[default]
    Empty,
    /// Text, which may spell a number. In a [`Sheet`] it has no padding.
    Text(String),
    /// A finite number.
    Number(f64),
    /// A finite number that a workbook shows as a percentage: 0.03 for 3%.
    Percentage(f64),
    /// A date, a time or a duration, in ISO 8601 form.
    Date(String),
    /// True or false.
    Boolean(bool),
    /// A formula's failure, such as `#DIV/0!`.
    Error(String),
}

impl Cell {
    /// A cell of a sheet, from its text.
    pub(crate) fn from_text(text: &str) -> Self {
        match trim(text) {
            "" => Self::Empty,
            text => Self::Text(text.to_owned()),
        }
    }

    /// The length of any text that it holds.
    pub(crate) fn text_bytes(&self) -> usize {
        match self {
            Self::Text(text) | Self::Date(text) | Self::Error(text) => text.len(),
            _ => 0,
        }
    }

    /// Whether it holds nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    /// Its text, if it is a text cell.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// The number that it holds or spells.
    pub fn number(&self, decimal: Decimal) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Percentage(value) => Some(*value),
            Self::Text(text) => number(text, decimal),
            _ => None,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) | Self::Date(text) | Self::Error(text) => f.write_str(text),
            Self::Number(value) => value.fmt(f),
            // Either spelling reads back to the bit.
            Self::Percentage(value) => match number(&format!("{value}e2"), Decimal::Point) {
                Some(shown) if format!("{shown}e-2").parse() == Ok(*value) => write!(f, "{shown}%"),
                _ => write!(f, "{value}e2%"),
            },
            Self::Boolean(value) => value.fmt(f),
        }
    }
}
