//! Rows whose cells have types, such as a caller's arrays.
//!
//! A typed cell means what its text would. The batch takes numbers and dates as they are, and the
//! text is written only for a column that something asks it of, such as a label or a message.

use std::cell::OnceCell;
use std::fmt::Write;
use std::ops::Range;

use crate::calendar::Date;
use crate::cells::Reading;
use crate::write::shortest;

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

    /// A decimal of so many units in its last place, rounded as its text would be.
    #[doc(hidden)]
    #[inline]
    pub fn of_decimal(units: i128, places: i32) -> Self {
        match (i64::try_from(units), places) {
            (Ok(whole), 0) => Self::Whole(whole),
            // Both numbers are exact, so their quotient is correctly rounded.
            (Ok(units), 1..=18) if units.unsigned_abs() < 1 << 53 => {
                Self::Number(units as f64 / 10_i64.pow(places as u32) as f64)
            }
            _ => {
                Self::Number(format!("{units}e{}", -i64::from(places)).parse().unwrap_or(f64::NAN))
            }
        }
    }

    fn spell(self, text: &mut String) {
        match self {
            Self::Empty => {}
            Self::Number(number) => {
                let mut buffer = zmij::Buffer::new();
                let digits = shortest(number, &mut buffer);
                text.push_str(digits);
                // One more zero, so that the point of 1.234 cannot pass for a thousands mark.
                let has_three_places = digits.as_bytes().iter().nth_back(3) == Some(&b'.');
                if has_three_places && Reading::of(digits) == Reading::Ambiguous {
                    text.push('0');
                }
            }
            Self::Whole(whole) => text.push_str(itoa::Buffer::new().format(whole)),
            Self::Date(date) => drop(write!(text, "{date}")),
            Self::Text(own) => text.push_str(own),
        }
    }
}

/// Cells by row and column, each counted from 0.
pub(crate) trait TypedCells {
    fn cell(&self, row: usize, column: usize) -> Cell<'_>;

    /// The line that messages give for a row.
    fn line(&self, row: usize) -> u64 {
        row as u64 + 1
    }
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

/// Some consecutive rows of typed cells.
pub(crate) struct TypedBlock<'a> {
    cells: &'a dyn TypedCells,
    rows: Range<usize>,
    /// The text of each column, once it has been asked for.
    texts: Vec<OnceCell<Texts>>,
}

impl<'a> TypedBlock<'a> {
    pub(crate) fn new(cells: &'a dyn TypedCells, rows: Range<usize>, width: usize) -> Self {
        Self { cells, rows, texts: vec![OnceCell::new(); width] }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn width(&self) -> usize {
        self.texts.len()
    }

    pub(super) fn line(&self, place: usize) -> u64 {
        self.cells.line(self.rows.start + place)
    }

    #[inline]
    pub(super) fn cell(&self, place: usize, column: usize) -> Cell<'a> {
        self.cells.cell(self.rows.start + place, column)
    }

    #[inline(never)]
    pub(super) fn text(&self, place: usize, column: usize) -> &str {
        let Some(texts) = self.texts.get(column) else { return "" };
        if let Some(texts) = texts.get() {
            return texts.get(place);
        }
        let spell_all = || {
            let mut texts = Texts::default();
            (0..self.len()).for_each(|place| texts.push(self.cell(place, column)));
            texts
        };
        match self.cell(place, column) {
            Cell::Empty => "",
            Cell::Text(text) => text,
            _ => texts.get_or_init(spell_all).get(place),
        }
    }
}

impl std::fmt::Debug for TypedBlock<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "typed rows {:?}", self.rows)
    }
}
