//! The decoded cells of some rows of a Parquet file.

use std::cell::OnceCell;

use crate::calendar::Date;
use crate::io::stream::digits::Packed;
use crate::io::stream::feed::DecodedRows;
use crate::io::stream::parser::CellParser;
use crate::io::stream::typed::{Cell, Texts};
use crate::io::stream::typed_rows::TypedRows;

/// A cell, with its text kept apart. It takes two thirds of the room.
#[derive(Clone, Copy, PartialEq)]
enum Stored {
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
    stored: Vec<Stored>,
    text: String,
}

impl Cells {
    #[inline(always)]
    fn get(&self, place: u32) -> Cell<'_> {
        match self.stored[place as usize] {
            Stored::Empty => Cell::Empty,
            Stored::Number(number) => Cell::Number(number),
            Stored::Whole(whole) => Cell::Whole(whole),
            Stored::Decimal(units, places) => Cell::Decimal(units, places),
            Stored::Date(date) => Cell::Date(date),
            Stored::Text(start, end) => Cell::Text(&self.text[start as usize..end as usize]),
        }
    }

    #[inline(always)]
    fn packed(&self, place: u32) -> Option<Packed> {
        let Stored::Text(start, end) = self.stored[place as usize] else { return None };
        Packed::at_start_of((&self.text.as_bytes()[start as usize..], (end - start) as usize))
    }

    #[inline(never)]
    fn whole_at(&self, place: u32, parser: &CellParser) -> Option<i32> {
        self.packed(place).map_or_else(|| self.get(place).whole(), |text| parser.read_whole(text))
    }

    #[inline]
    pub(super) fn push(&mut self, cell: Cell) {
        self.stored.push(Stored::of(cell, &mut self.text));
    }

    #[inline(always)]
    pub(super) fn extend<T>(&mut self, values: &[T], cell: impl Fn(&T) -> Cell<'static>) {
        self.stored.extend(values.iter().map(|value| Stored::of(cell(value), &mut self.text)));
    }

    /// Adds texts, unless any is not UTF-8. Says whether it has. One check of them all is much the quickest.
    pub(super) fn extend_with_texts<'t>(
        &mut self,
        texts: impl Iterator<Item = &'t [u8]> + Clone,
    ) -> bool {
        let bytes = texts.clone().map(<[u8]>::len).sum();
        let (mut joined, mut are_whole) = (Vec::with_capacity(bytes), true);
        for text in texts.clone() {
            // A text that starts within a character could complete the one before.
            are_whole &= !matches!(text.first(), Some(0x80..=0xBF));
            joined.extend_from_slice(text);
        }
        let Some(joined) = str::from_utf8(&joined).ok().filter(|_| are_whole) else { return false };
        let mut end = self.text.len() as u32;
        self.text.push_str(joined);
        self.stored.extend(texts.map(|text| {
            let start = end;
            end += text.len() as u32;
            if text.is_empty() { Stored::Empty } else { Stored::Text(start, end) }
        }));
        true
    }

    /// Adds the cells that a dictionary has at these places.
    pub(super) fn extend_from_dictionary(&mut self, dictionary: &Self, places: &[i32]) {
        let shift = self.text.len() as u32;
        self.text.push_str(&dictionary.text);
        self.stored.extend(places.iter().map(|&place| match dictionary.stored[place as usize] {
            Stored::Text(start, end) => Stored::Text(shift + start, shift + end),
            other => other,
        }));
    }

    /// Moves the last so many cells to the rows that are filled, and leaves the other rows empty.
    pub(super) fn spread(
        &mut self,
        count: usize,
        are_filled: impl DoubleEndedIterator<Item = bool> + ExactSizeIterator,
    ) {
        let start = self.stored.len() - count;
        self.stored.resize(start + are_filled.len(), Stored::Empty);
        let (cells, mut left) = (&mut self.stored[start..], count);
        for (row, is_filled) in are_filled.enumerate().rev() {
            // A branch on each row would be mispredicted. An empty row changes places with itself.
            left -= usize::from(is_filled);
            cells.swap(row, if is_filled { left } else { row });
        }
    }
}

impl Stored {
    /// A cell's text is added to `all_text`.
    #[inline(always)]
    fn of(cell: Cell, all_text: &mut String) -> Self {
        match cell {
            // pandas and NumPy write NaN for a cell that has no value.
            Cell::Number(number) if number.is_nan() => Self::Empty,
            Cell::Empty | Cell::Text("") => Self::Empty,
            Cell::Number(number) => Self::Number(number),
            Cell::Whole(whole) => Self::Whole(whole),
            Cell::Decimal(units, places) => Self::Decimal(units, places),
            Cell::Date(date) => Self::Date(date),
            Cell::Text(text) => {
                let start = all_text.len() as u32;
                all_text.push_str(text);
                Self::Text(start, all_text.len() as u32)
            }
        }
    }
}

/// Adds the cells of some values that have been taken from the file.
pub(super) type Values = Box<dyn FnOnce(&mut Cells) + Send>;

pub(super) struct Decoded {
    /// Rows whose values are not yet cells: how many, and each column's values with whether the file has
    /// that column. The others stand for its folders.
    pub(super) pending: Vec<(usize, Vec<(Values, bool)>)>,
    columns: Vec<Cells>,
    /// The places in the columns of the rows that count: those that are not blank or taken out.
    places: Vec<u32>,
    /// The line of the first place.
    first_line: u64,
    texts: Vec<OnceCell<Texts>>,
}

impl Decoded {
    pub(super) fn new(width: usize, first_line: u64) -> Self {
        let columns = std::iter::repeat_with(Cells::default).take(width).collect();
        Self {
            pending: Vec::new(),
            columns,
            places: Vec::new(),
            first_line,
            texts: vec![OnceCell::new(); width],
        }
    }
}

impl TypedRows for Decoded {
    fn len(&self) -> usize {
        self.places.len()
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.columns[column].get(self.places[row])
    }

    fn read_whole(&self, column: usize, parser: &CellParser, numbers: &mut [i32]) -> bool {
        let cells = &self.columns[column];
        let mut rows = numbers.iter_mut().zip(&self.places);
        let set = |number: &mut i32, value: Option<i32>| value.map(|it| *number = it).is_some();
        // With a loop for each kind of column, the usual kind of cell comes first.
        match parser {
            CellParser::Number => rows.all(|(number, &place)| match cells.stored[place as usize] {
                Stored::Whole(whole) => set(number, whole.try_into().ok()),
                _ => set(number, cells.whole_at(place, parser)),
            }),
            _ => rows.all(|(number, &place)| {
                set(number, cells.packed(place).and_then(|text| parser.read_whole(text)))
            }),
        }
    }

    fn holds_only_figures(&self, column: usize) -> bool {
        let stored = self.columns[column].stored.iter();
        stored.fold(true, |all, cell| all & !matches!(cell, Stored::Empty | Stored::Text(..)))
    }

    fn line(&self, row: usize) -> u64 {
        self.first_line + u64::from(self.places[row])
    }

    fn texts(&self) -> &[OnceCell<Texts>] {
        &self.texts
    }
}

impl DecodedRows for Decoded {
    /// A row with no value is blank.
    fn make_cells(&mut self) {
        let mut start = 0;
        for (rows, columns) in self.pending.drain(..) {
            let mut own = Vec::new();
            for (cells, (values, is_own)) in self.columns.iter_mut().zip(columns) {
                values(cells);
                own.extend(is_own.then_some(&cells.stored));
            }
            let is_filled =
                |&place: &usize| own.iter().any(|cells| !matches!(cells[place], Stored::Empty));
            self.places.extend((start..start + rows).filter(is_filled).map(|place| place as u32));
            start += rows;
        }
        // So that the last texts can be packed too.
        let padding = " ".repeat(size_of::<u128>());
        self.columns.iter_mut().for_each(|cells| cells.text.push_str(&padding));
    }

    fn remove(&mut self, places: &[usize]) {
        if !places.is_empty() {
            places.iter().rev().for_each(|&place| _ = self.places.remove(place));
            self.texts.fill(OnceCell::new());
        }
    }
}
