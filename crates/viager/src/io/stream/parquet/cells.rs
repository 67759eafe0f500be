//! The decoded cells of some rows of a Parquet file.

use std::cell::OnceCell;

use crate::calendar::Date;
use crate::io::stream::feed::DecodedRows;
use crate::io::stream::typed::{Cell, Texts, TypedRows};

/// A cell, with its text kept apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stored {
    Empty,
    Number(f64),
    Whole(i64),
    Decimal(i64, u8),
    Date(Date),
    /// Its part of the column's text, which is far shorter than 4 GiB.
    Text(u32, u32),
}

/// The cells of one column.
#[derive(Default)]
pub(super) struct Cells {
    pub(super) stored: Vec<Stored>,
    pub(super) text: String,
}

impl Cells {
    #[inline(always)]
    pub(super) fn push(&mut self, cell: Cell) {
        self.stored.push(match cell {
            // pandas and NumPy write NaN for a cell that has no value.
            Cell::Number(number) if number.is_nan() => Stored::Empty,
            Cell::Empty | Cell::Text("") => Stored::Empty,
            Cell::Number(number) => Stored::Number(number),
            Cell::Whole(whole) => Stored::Whole(whole),
            Cell::Decimal(units, places) => Stored::Decimal(units, places),
            Cell::Date(date) => Stored::Date(date),
            Cell::Text(text) => {
                let start = self.text.len() as u32;
                self.text.push_str(text);
                Stored::Text(start, self.text.len() as u32)
            }
        });
    }
}

pub(super) struct Decoded {
    pub(super) columns: Vec<Cells>,
    /// The places in the columns of the rows that count: those that are not blank or taken out.
    pub(super) places: Vec<u32>,
    /// The line of the first place.
    first_line: u64,
    texts: Vec<OnceCell<Texts>>,
}

impl Decoded {
    pub(super) fn new(width: usize, first_line: u64) -> Self {
        let columns = std::iter::repeat_with(Cells::default).take(width).collect();
        Self { columns, places: Vec::new(), first_line, texts: vec![OnceCell::new(); width] }
    }
}

impl TypedRows for Decoded {
    fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        let Cells { stored, text } = &self.columns[column];
        match stored[self.places[row] as usize] {
            Stored::Empty => Cell::Empty,
            Stored::Number(number) => Cell::Number(number),
            Stored::Whole(whole) => Cell::Whole(whole),
            Stored::Decimal(units, places) => Cell::Decimal(units, places),
            Stored::Date(date) => Cell::Date(date),
            Stored::Text(start, end) => Cell::Text(&text[start as usize..end as usize]),
        }
    }

    fn line(&self, row: usize) -> u64 {
        self.first_line + u64::from(self.places[row])
    }

    fn texts(&self) -> &[OnceCell<Texts>] {
        &self.texts
    }
}

impl DecodedRows for Decoded {
    fn remove(&mut self, places: &[usize]) {
        if !places.is_empty() {
            places.iter().rev().for_each(|&place| _ = self.places.remove(place));
            self.texts.fill(OnceCell::new());
        }
    }
}
