//! Cells that have types, such as those of a caller's arrays or a Parquet file.
//!
//! A typed cell means what its text would. The batch takes numbers and dates as they are, and the
//! text is written only for a column that something asks it of, such as a label or a message.

use std::fmt::Write;

use crate::calendar::Date;
use crate::io::cells::Reading;
use crate::io::cells::shortest;

/// One value of a column.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// Nothing, as in an empty cell of a file.
    #[default]
    Empty,
    /// A number. A rate is a fraction, and one of 0.2 or more must be text, such as `25%`.
    Number(f64),
    /// A whole number.
    Whole(i64),
    /// A decimal, as a database holds it: so many units of its last place, and how many places it
    /// has. `Decimal(1250, 2)` is 12.50.
    Decimal(i64, u8),
    /// A day.
    Date(Date),
    /// Text, which is read as a cell of a file is.
    Text(&'a str),
}

macro_rules! cells_from {
    ($($type:ty => $make:expr;)*) => {
        $(impl<'a> From<$type> for Cell<'a> {
            #[inline]
            fn from(value: $type) -> Self {
                $make(value)
            }
        })*
    };
}

cells_from! {
    f64 => Cell::Number;
    i64 => Cell::Whole;
    i32 => |whole: i32| Cell::Whole(whole.into());
    bool => |truth| Cell::Text(if truth { "true" } else { "false" });
    Date => Cell::Date;
    &'a str => Cell::Text;
    &'a String => |text: &'a String| Cell::Text(text);
}

impl<'a, T: Into<Self>> From<Option<T>> for Cell<'a> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl Cell<'_> {
    /// A float of 32 bits. Its shortest digits are what was meant: 0.03, not 0.029999999329447746.
    #[doc(hidden)]
    pub fn of_single(number: f32) -> Self {
        Self::Number(zmij::Buffer::new().format(number).parse().unwrap_or(number.into()))
    }

    /// A decimal of any size.
    #[doc(hidden)]
    #[inline]
    pub fn of_decimal(units: i128, places: i32) -> Self {
        match (i64::try_from(units), u8::try_from(places)) {
            (Ok(whole), Ok(0)) => Self::Whole(whole),
            (Ok(units), Ok(places)) => Self::Decimal(units, places),
            _ => Self::Number(rounded(units, places)),
        }
    }

    /// The number that its text would be read as, if it is stored as one.
    #[inline]
    pub(crate) fn number(self) -> Option<f64> {
        Some(match self {
            // Adding 0 drops the sign of a zero, as its text does.
            Self::Number(number) => number + 0.0,
            Self::Whole(whole) => whole as f64,
            // Both numbers are exact, so their quotient is correctly rounded.
            Self::Decimal(units, places @ ..=18) if units.unsigned_abs() < 1 << 53 => {
                units as f64 / 10_i64.pow(places.into()) as f64
            }
            Self::Decimal(units, places) => rounded(units.into(), places.into()),
            _ => return None,
        })
    }

    /// The same, if it is a small whole number.
    #[inline(always)]
    pub(super) fn whole(self) -> Option<i32> {
        match self {
            Self::Whole(whole) => whole.try_into().ok(),
            other => other
                .number()
                .and_then(|number| Some(number as i32).filter(|&whole| f64::from(whole) == number)),
        }
    }

    fn spell(self, text: &mut String) {
        match self {
            Self::Empty => {}
            Self::Number(number) => push_digits(shortest(number, &mut zmij::Buffer::new()), text),
            Self::Decimal(units, places) => push_decimal(units.into(), places.into(), text),
            Self::Whole(whole) => text.push_str(itoa::Buffer::new().format(whole)),
            Self::Date(date) => drop(write!(text, "{date}")),
            Self::Text(own) => text.push_str(own),
        }
    }
}

#[cold]
fn rounded(units: i128, places: i32) -> f64 {
    format!("{units}e{}", -i64::from(places)).parse().unwrap_or(f64::NAN)
}

/// Writes a number with one more zero where its point could pass for a thousands mark, as in 1.234.
pub(super) fn push_digits(digits: &str, text: &mut String) {
    text.push_str(digits);
    let has_three_places = digits.as_bytes().iter().nth_back(3) == Some(&b'.');
    if has_three_places && Reading::of(digits) == Reading::Ambiguous {
        text.push('0');
    }
}

pub(super) fn push_decimal(units: i128, places: usize, text: &mut String) {
    let sign = if units < 0 { "-" } else { "" };
    let mut digits = format!("{sign}{:01$}", units.unsigned_abs(), places + 1);
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    push_digits(&digits, text);
}

/// Many texts in one allocation.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn push(&mut self, cell: Cell) {
        cell.spell(&mut self.joined);
        self.ends.push(self.joined.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub(crate) fn get(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[place]]
    }
}
