//! The commonest cells, read without a branch for each byte: whole numbers, names and ISO dates.
//!
//! A typed cell is taken as it is. Each reading here is the one that the header would give from the
//! cell's text, and any other cell is left to that.

use super::input::WordColumn;
use crate::Takes;
use crate::basis::in_whole_units;
use crate::io::cells::text::Packed;
use crate::io::stream::{Cell, Row};
use crate::words::LEAST_DOUBTFUL_RATE;

/// Eight times the byte 1.
const ONES: u64 = u64::MAX / 255;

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

#[inline(always)]
fn whole_number(cell: Packed) -> Option<i32> {
    let length = Some(cell.len()).filter(|length| (1..=8).contains(length))?;
    eight_digits((cell.bytes() as u64 ^ (ONES * u64::from(b'0'))) << (8 * (8 - length)))
}

#[inline(always)]
fn iso_date(cell: Packed) -> Option<i32> {
    let [a, b, c, d, b'-', e, f, b'-', g, h, .., 10] = cell.bytes().to_le_bytes() else {
        return None;
    };
    eight_digits(u64::from_le_bytes([a, b, c, d, e, f, g, h]) ^ (ONES * u64::from(b'0')))
}

/// The number whose digits are these bytes, lowest byte first, if each is below 10.
#[inline(always)]
fn eight_digits(bytes: u64) -> Option<i32> {
    let join = |parts: u64, scale: u64, bits: u32| parts.wrapping_mul(scale << bits | 1) >> bits;
    let pairs = join(bytes, 10, 8) & 0x00ff_00ff_00ff_00ff;
    let fours = join(pairs, 100, 16) & 0x0000_ffff_0000_ffff;
    let too_large = (bytes | bytes.wrapping_add(ONES * (128 - 10))) & (ONES * 128);
    (too_large == 0).then_some(join(fours, 10_000, 32) as i32)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 5000, ..Default::default() })]

        #[test]
        fn only_digits_are_a_whole_number(text in "[0-9]{0,9}[/: .é\0+-]?[0-9]{0,3}") {
            let is_short = text.len() <= 8 && text.bytes().all(|byte| byte.is_ascii_digit());
            let expected = text.parse().ok().filter(|_| is_short);
            prop_assert_eq!(whole_number(Packed::of(&text).unwrap()), expected);
        }

        #[test]
        fn only_the_iso_form_is_a_date(text in "[0-9:]{4}[-/][0-9]{1,2}-[0-9/]{2}[0\0]?") {
            let parts: Vec<_> = text.split('-').collect();
            let is_iso = parts.iter().map(|part| part.len()).eq([4, 2, 2]);
            let expected = parts.concat().parse().ok().filter(|_| is_iso);
            prop_assert_eq!(iso_date(Packed::of(&text).unwrap()), expected);
        }
    }
}
