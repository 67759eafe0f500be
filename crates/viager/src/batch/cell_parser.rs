//! The quick reading of the commonest cells: whole numbers, names and ISO dates.
//!
//! A typed cell is taken as it is. Each reading here is the one that the header would give from the
//! cell's text, and any other cell is left to that.

use super::input::WordColumn;
use crate::Takes;
use crate::basis::in_whole_units;
use crate::io::cells::text::Packed;
use crate::io::stream::{Cell, Row, iso_date, whole_number};
use crate::words::LEAST_DOUBTFUL_RATE;

/// How to read the usual cells of one column.
pub(super) enum CellParser {
    Number,
    Names(Vec<(Packed, i32)>),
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
        let packed = |name: &crate::Name| {
            let code = Some(name.value as i32).filter(|&code| f64::from(code) == name.value);
            Packed::of(name.text).zip(code)
        };
        match (column.unit, word.takes()) {
            (Some(unit), _) => Self::InUnit(unit),
            (_, Takes::Number) => Self::Number,
            (_, Takes::Name) => Self::Names(word.names().iter().filter_map(packed).collect()),
            (_, Takes::Date) => Self::Date,
            (_, Takes::Rate) => Self::Rate,
            (_, Takes::Share) => Self::Share,
            _ => Self::Never,
        }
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
                // Names come in any order, so a search that stops would be mispredicted.
                let found = |(place, (name, _))| (place + 1) * usize::from(name == cell);
                let place: usize = names.iter().copied().enumerate().map(found).sum();
                Some(names.get(place.wrapping_sub(1))?.1)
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
