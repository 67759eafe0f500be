//! The quick reading of the commonest cells: whole numbers, names and ISO dates.
//!
//! A typed cell is taken as it is. Each reading here is the one that the header would give from the
//! cell's text, and any other cell is left to that.

use super::input::WordColumn;
use crate::basis::in_whole_units;
use crate::io::stream::{Cell, Packed, Row, iso_date, whole_number};
use crate::words::LEAST_DOUBTFUL_RATE;
use crate::{Name, Takes};

/// How to read the usual cells of one column.
pub(super) enum CellParser {
    Number,
    /// The key and the code of each name, by its length.
    Names(Box<[Vec<(u128, i32)>; 16]>),
    /// As the number yyyymmdd, which need not be a day of the calendar.
    Date,
    Rate,
    Share,
    /// A number in a unit, so many of which make 1.
    InUnit(f64),
    Never,
}

impl CellParser {
    pub(super) fn of(column: &WordColumn) -> Self {
        let word = column.key.word;
        match (column.unit, word.takes()) {
            (Some(unit), _) => Self::InUnit(unit),
            (_, Takes::Number) => Self::Number,
            (_, Takes::Name) => Self::of_names(word.names()),
            (_, Takes::Date) => Self::Date,
            (_, Takes::Rate) => Self::Rate,
            (_, Takes::Share) => Self::Share,
            _ => Self::Never,
        }
    }

    fn of_names(names: &[Name]) -> Self {
        let entry = |name: &Name| {
            let code = Some(name.value as i32).filter(|&code| f64::from(code) == name.value);
            Packed::of(name.text)?.key().zip(code)
        };
        Self::Names(Box::new(std::array::from_fn(|length| {
            names.iter().filter(|name| name.text.len() == length).filter_map(entry).collect()
        })))
    }

    /// The word's value in a row's cell, if the cell is a usual one. `typed` is that cell, if it has a type.
    #[inline(always)]
    pub(super) fn read(&self, row: &Row, index: usize, typed: Option<Cell>) -> Option<f64> {
        match typed {
            None => self.read_text(row.packed(index)?).map(f64::from),
            Some(cell) => self.read_typed(cell),
        }
    }

    #[inline(always)]
    pub(super) fn read_text(&self, cell: Packed) -> Option<i32> {
        match self {
            Self::Number => whole_number(cell),
            Self::Names(names) => {
                let (key, as_long) = (cell.key()?, names.get(cell.length)?);
                as_long.iter().find(|(name, _)| *name == key).map(|&(_, code)| code)
            }
            Self::Date => iso_date(cell),
            _ => None,
        }
    }

    #[inline]
    fn read_typed(&self, cell: Cell) -> Option<f64> {
        let number = match cell {
            Cell::Date(date) if matches!(self, Self::Date) => {
                return Some(
                    f64::from(date.year() * 10_000) + f64::from(date.month() * 100 + date.day()),
                );
            }
            Cell::Text(text) => return self.read_text(Packed::of(text)?).map(f64::from),
            other => other.number()?,
        };
        match self {
            Self::Number | Self::Share => Some(number),
            Self::Rate => Some(number).filter(|&rate| rate < LEAST_DOUBTFUL_RATE),
            Self::Date => Some(number).filter(|digits| (1e7..1e8).contains(digits)),
            Self::InUnit(unit) => Some(in_whole_units(number, *unit)),
            _ => None,
        }
    }
}
