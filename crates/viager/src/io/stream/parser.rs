//! The quick reading of the commonest cells: whole numbers, names and ISO dates.
//!
//! A typed cell is taken as it is. Each reading here is the one that the cell's text would have, and any
//! other cell is left to be read from that.

use super::digits::{Packed, iso_date, whole_number};
use super::numbers::in_whole_units;
use super::typed::Cell;
use crate::calendar::Date;

/// What a cell holds.
#[derive(Clone, Copy)]
pub(crate) enum Parsed {
    Value(f64),
    Date(Date),
    Empty,
    Unread,
}

impl Parsed {
    #[inline(always)]
    pub(crate) fn of(value: Option<impl Into<f64>>) -> Self {
        value.map_or(Self::Unread, |value| Self::Value(value.into()))
    }
}

/// How to read the usual cells of one column.
pub(crate) enum CellParser {
    Number,
    /// The key and the code of each name, by its length.
    Names(Box<[Vec<(u128, i32)>; 16]>),
    /// A text is read as the number yyyymmdd, which need not be a day of the calendar.
    Date,
    /// Stored numbers below this, and no text.
    Below(f64),
    /// Stored numbers in a unit, so many of which make 1.
    InUnit(f64),
    Never,
}

impl CellParser {
    pub(crate) fn of_names<'n>(names: impl Iterator<Item = (&'n str, i32)> + Clone) -> Self {
        Self::Names(Box::new(std::array::from_fn(|length| {
            let as_long = names.clone().filter(|(name, _)| name.len() == length);
            as_long.filter_map(|(name, code)| Some((Packed::of(name)?.key()?, code))).collect()
        })))
    }

    #[inline(always)]
    pub(super) fn read_whole(&self, cell: Packed) -> Option<i32> {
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

    #[inline(always)]
    pub(super) fn read_text(&self, cell: Option<Packed>) -> Parsed {
        match cell {
            Some(Packed { length: 0, .. }) => Parsed::Empty,
            _ => Parsed::of(cell.and_then(|cell| self.read_whole(cell))),
        }
    }

    #[inline(always)]
    pub(super) fn read_typed(&self, cell: Cell) -> Parsed {
        let number = match cell {
            Cell::Empty => return Parsed::Empty,
            Cell::Date(date) if matches!(self, Self::Date) => return Parsed::Date(date),
            Cell::Text(text) => return self.read_text(Packed::of(text)),
            _ => cell.number(),
        };
        Parsed::of(number.and_then(|number| match *self {
            Self::Number => Some(number),
            Self::Below(limit) => (number < limit).then_some(number),
            Self::Date => (1e7..1e8).contains(&number).then_some(number),
            Self::InUnit(unit) => Some(in_whole_units(number, unit)),
            _ => None,
        }))
    }
}
