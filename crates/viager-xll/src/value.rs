//! What a cell or an argument holds, in any host.

use std::fmt;

/// An argument or a result.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// An argument that was left out.
    #[default]
    Missing,
    /// An empty cell.
    Blank,
    /// A number. A percentage or a date is one too.
    Number(f64),
    /// Text.
    Text(String),
    /// TRUE or FALSE.
    Boolean(bool),
    /// A formula's failure.
    Error(ErrorCode),
    /// A range or an array.
    Array(Array),
    /// Calc's 0, which is also what it makes of a single empty cell.
    ZeroOrBlank,
}

/// An error value, by the number that Excel's C interface gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorCode(pub i32);

impl ErrorCode {
    /// `#VALUE!`: an argument cannot be read, or has no place in this call.
    pub const VALUE: Self = Self(15);
    /// `#NUM!`: the numbers have no answer.
    pub const NUM: Self = Self(36);
}

/// Cells in rows of one length. There is at least one, and none is an array.
#[derive(Clone, Debug, PartialEq)]
pub struct Array {
    columns: usize,
    cells: Vec<Value>,
}

impl Array {
    /// The most cells in an argument or a result: two whole columns of a sheet.
    pub const MOST_CELLS: usize = 1 << 21;

    /// How many rows and columns it has.
    pub fn shape(&self) -> (usize, usize) {
        (self.cells.len() / self.columns, self.columns)
    }

    /// Its cells, row after row.
    pub fn cells(&self) -> &[Value] {
        &self.cells
    }

    /// Its rows.
    pub fn rows(&self) -> impl Iterator<Item = &[Value]> {
        self.cells.chunks(self.columns)
    }
}

impl Value {
    /// Cells, row after row. One cell is itself, and cells that fill no rectangle are `#VALUE!`.
    pub fn array(columns: usize, mut cells: Vec<Self>) -> Self {
        let is_flat = !cells.iter().any(|cell| matches!(cell, Self::Array(_)));
        match cells.len() {
            count if count == 0 || !count.is_multiple_of(columns) || !is_flat => {
                Self::Error(ErrorCode::VALUE)
            }
            1 => cells.remove(0),
            _ => Self::Array(Array { columns, cells }),
        }
    }

    /// Text, in one allocation where it is ASCII.
    pub(crate) fn from_utf16(units: &[u16]) -> Self {
        let mut text = String::with_capacity(units.len());
        for letter in char::decode_utf16(units.iter().copied()) {
            text.push(letter.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        Self::Text(text)
    }

    /// Whether it says nothing. A formula has only empty text to stand for an empty cell.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Missing | Self::Blank => true,
            Self::Text(text) => text.trim_start().is_empty(),
            _ => false,
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// As a reason names it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) if !self.is_empty() => write!(f, "the text {text:?}"),
            Self::Boolean(truth) => f.write_str(if *truth { "TRUE" } else { "FALSE" }),
            Self::Error(_) => f.write_str("an error"),
            Self::Array(_) => f.write_str("a range"),
            Self::ZeroOrBlank => f.write_str("0 or blank"),
            Self::Missing => f.write_str("left out"),
            Self::Blank | Self::Text(_) => f.write_str("blank"),
        }
    }
}
