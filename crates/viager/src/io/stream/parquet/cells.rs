//! The decoded cells of some rows of a Parquet file.

use std::cell::OnceCell;
use std::ops::Range;

use crate::calendar::Date;
use crate::io::stream::digits::Packed;
use crate::io::stream::feed::DecodedRows;
use crate::io::stream::parser::{CellParser, Parsed};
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
    fn get(&self, stored: Stored) -> Cell<'_> {
        match stored {
            Stored::Empty => Cell::Empty,
            Stored::Number(number) => Cell::Number(number),
            Stored::Whole(whole) => Cell::Whole(whole),
            Stored::Decimal(units, places) => Cell::Decimal(units, places),
            Stored::Date(date) => Cell::Date(date),
            Stored::Text(start, end) => Cell::Text(&self.text[start as usize..end as usize]),
        }
    }

    #[inline(always)]
    fn packed(&self, stored: Stored) -> Option<Packed> {
        let Stored::Text(start, end) = stored else { return None };
        Packed::at_start_of((&self.text.as_bytes()[start as usize..], (end - start) as usize))
    }

    #[inline(never)]
    fn parse(&self, stored: Stored, parser: &CellParser) -> Parsed {
        parser.read_typed(self.get(stored))
    }

    #[inline(never)]
    fn whole(&self, stored: Stored, parser: &CellParser) -> Option<i32> {
        self.packed(stored).map_or_else(|| self.get(stored).whole(), |text| parser.read_whole(text))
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
            // A branch on each row would be mispredicted.
            left -= usize::from(is_filled);
            cells[row] = *std::hint::select_unpredictable(is_filled, &cells[left], &Stored::Empty);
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
    /// Where each row stood among those that were read, of which some may have been taken out.
    places: Vec<u32>,
    /// The line of the first that was read.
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
        let cells = &self.columns[column];
        cells.get(cells.stored[row])
    }

    fn column(&self, column: usize, rows: Range<usize>) -> Vec<Cell<'_>> {
        let cells = &self.columns[column];
        cells.stored[rows].iter().map(|&stored| cells.get(stored)).collect()
    }

    // With a loop for each kind of column, the usual kinds of cell come first.
    fn parse(
        &self,
        column: usize,
        rows: Range<usize>,
        parser: &CellParser,
        parsed: &mut [Parsed],
        gap: usize,
    ) {
        let cells = &self.columns[column];
        let rows = parsed.chunks_mut(gap).map(|row| &mut row[0]).zip(&cells.stored[rows]);
        match parser {
            CellParser::Number => rows.for_each(|(parsed, &stored)| {
                *parsed = match stored {
                    Stored::Whole(whole) => parser.read_typed(Cell::Whole(whole)),
                    Stored::Number(number) => parser.read_typed(Cell::Number(number)),
                    Stored::Empty => Parsed::Empty,
                    _ => cells.parse(stored, parser),
                }
            }),
            _ => rows.for_each(|(parsed, &stored)| *parsed = parser.read_typed(cells.get(stored))),
        }
    }

    fn read_whole(&self, column: usize, parser: &CellParser, numbers: &mut [i32]) -> bool {
        let cells = &self.columns[column];
        let mut rows = numbers.iter_mut().zip(&cells.stored);
        let set = |number: &mut i32, value: Option<i32>| value.map(|it| *number = it).is_some();
        match parser {
            CellParser::Number => rows.all(|(number, &stored)| match stored {
                Stored::Whole(whole) => set(number, whole.try_into().ok()),
                _ => set(number, cells.whole(stored, parser)),
            }),
            _ => rows.all(|(number, &stored)| {
                set(number, cells.packed(stored).and_then(|text| parser.read_whole(text)))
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
        let (mut start, mut blanks) = (0, Vec::new());
        for (rows, columns) in self.pending.drain(..) {
            let mut own = Vec::new();
            for (cells, (values, is_own)) in self.columns.iter_mut().zip(columns) {
                values(cells);
                own.extend(is_own.then_some(&cells.stored));
            }
            let is_blank =
                |&row: &usize| own.iter().all(|cells| matches!(cells[row], Stored::Empty));
            blanks.extend((start..start + rows).filter(is_blank));
            start += rows;
        }
        self.places = (0..start as u32).collect();
        self.remove(&blanks);
        // So that the last texts can be packed too.
        let padding = " ".repeat(size_of::<u128>());
        self.columns.iter_mut().for_each(|cells| cells.text.push_str(&padding));
    }

    fn remove(&mut self, places: &[usize]) {
        if !places.is_empty() {
            remove_from(&mut self.places, places);
            self.columns.iter_mut().for_each(|cells| remove_from(&mut cells.stored, places));
            self.texts.fill(OnceCell::new());
        }
    }
}

/// The places are in ascending order.
fn remove_from<T>(items: &mut Vec<T>, places: &[usize]) {
    let mut are_kept = (0..).map(|place| places.binary_search(&place).is_err());
    items.retain(|_| are_kept.next() == Some(true));
}
