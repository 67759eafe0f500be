//! Rows, as a worker sees them.

use std::ops::Range;

use super::digits::Packed;
use super::parser::{CellParser, Parsed};
use super::typed::Cell;
use super::typed_rows::TypedRows;
use crate::io::cells::text::{Record, Records};
use crate::io::cells::trim;
use crate::problem::{Outcome, Problem};

/// How many cells a row must have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) width: usize,
    /// A workbook leaves out the empty cells at the end of a row; text must not.
    pub(super) may_be_short: bool,
}

/// Whether a cell is how a database, R or Spark writes that there is no value.
#[inline]
pub(crate) fn is_null(cell: &str) -> bool {
    matches!(cell, "NULL" | "null" | "NA" | "<NA>" | "\\N")
}

/// Some consecutive rows. Where a block ends has no meaning.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    content: Content<'a>,
    rows_before: u64,
}

#[derive(Clone, Copy, Debug)]
enum Content<'a> {
    Text(&'a Records, Shape),
    Typed(&'a dyn TypedRows),
}

impl<'a> Block<'a> {
    pub(super) fn of_text(records: &'a Records, shape: Shape, rows_before: u64) -> Self {
        Self { content: Content::Text(records, shape), rows_before }
    }

    pub(crate) fn of_typed(cells: &'a dyn TypedRows, rows_before: u64) -> Self {
        Self { content: Content::Typed(cells), rows_before }
    }

    /// The rows that are not blank, in order.
    #[inline(always)]
    pub fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = Row<'a>> + ExactSizeIterator + Clone + use<'a> {
        let block = *self;
        self.places().map(
            #[inline(always)]
            move |place| block.row(place),
        )
    }

    #[inline(always)]
    pub(crate) fn places(&self) -> Range<usize> {
        match self.content {
            Content::Text(records, _) => 0..records.iter().len(),
            Content::Typed(cells) => 0..cells.len(),
        }
    }

    /// The cells of the column at `index` in the rows at some places, if they have types.
    pub(crate) fn typed_column(&self, index: usize, places: Range<usize>) -> Option<Vec<Cell<'a>>> {
        let Content::Typed(cells) = self.content else { return None };
        Some(cells.column(index, places))
    }

    /// Whether every row passes [`Row::check`].
    pub(crate) fn has_whole_rows(&self) -> bool {
        let Content::Text(records, shape) = self.content else { return true };
        records.all_have(shape.width) || self.rows().all(|row| row.check().is_ok())
    }

    /// Reads the column at `index` in the rows at some places. Each result is a `gap` after the one before.
    pub(crate) fn parse(
        &self,
        index: usize,
        places: Range<usize>,
        parser: &CellParser,
        cells: &mut [Parsed],
        gap: usize,
    ) {
        match self.content {
            Content::Text(..) => {
                for (cell, place) in cells.iter_mut().step_by(gap).zip(places) {
                    *cell = self.row(place).parse(index, parser);
                }
            }
            Content::Typed(rows) => rows.parse(index, places, parser, cells, gap),
        }
    }

    /// Writes the column at `index` as whole numbers, and says whether all its cells are.
    #[inline(always)]
    pub(crate) fn read_whole(
        &self,
        index: usize,
        parser: &CellParser,
        numbers: &mut [i32],
    ) -> bool {
        match self.content {
            Content::Text(records, _) => {
                for (number, cell) in numbers.iter_mut().zip(records.column(index)) {
                    let Some(cell) = Packed::at_start_of(cell) else { return false };
                    let Some(value) = parser.read_whole(cell) else { return false };
                    *number = value;
                }
                true
            }
            Content::Typed(cells) => cells.read_whole(index, parser, numbers),
        }
    }

    /// The sum of the column at `index`, if all its cells are whole numbers that are quickly read.
    pub(crate) fn whole_sum(&self, index: usize) -> Option<i64> {
        let mut numbers = vec![0; self.rows().len()];
        let are_whole = self.read_whole(index, &CellParser::Number, &mut numbers);
        are_whole.then(|| numbers.into_iter().map(i64::from).sum())
    }

    /// Whether each cell at `index` is stored as a figure, or passes the test with any padding.
    #[inline(always)]
    pub(crate) fn all_texts(&self, index: usize, test: fn(&[u8]) -> bool) -> bool {
        match self.content {
            Content::Text(records, _) => records.column(index).all(
                #[inline(always)]
                |(bytes, length)| test(&bytes[..length]),
            ),
            Content::Typed(cells) => {
                cells.holds_only_figures(index)
                    || self
                        .rows()
                        .all(|row| row.holds_figure(index) || test(row.cell(index).as_bytes()))
            }
        }
    }

    /// The row at a place, from 0.
    #[inline(always)]
    pub(crate) fn row(&self, place: usize) -> Row<'a> {
        let number = self.rows_before + place as u64 + 1;
        match self.content {
            Content::Text(records, shape) => {
                let record = records.get(place).unwrap_or(Record::empty(0));
                Row { record, typed: None, shape, number }
            }
            Content::Typed(cells) => {
                let shape = Shape { width: 0, may_be_short: false };
                Row { record: Record::empty(0), typed: Some((cells, place)), shape, number }
            }
        }
    }
}

/// A row below the header.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    /// Its cells, unless they are typed.
    record: Record<'a>,
    /// The typed block that it is in, and its place there.
    typed: Option<(&'a dyn TypedRows, usize)>,
    shape: Shape,
    number: u64,
}

impl<'a> Row<'a> {
    /// The line on which it starts, or its row in a sheet or a Parquet file, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.typed.map_or(self.record.line, |(cells, place)| cells.line(place))
    }

    /// Its place among the rows, from 1. Titles, the header and blank rows do not count.
    #[inline]
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The exact text of the cell at `index`, from 0. Past the end of the row it is empty.
    #[inline]
    pub fn cell(&self, index: usize) -> &'a str {
        match self.typed {
            None => self.record.cell(index),
            Some((cells, place)) => cells.text(place, index),
        }
    }

    /// The same, with room for the digits of a stored whole number.
    #[inline(always)]
    pub fn cell_in<'r>(&self, index: usize, room: &'r mut itoa::Buffer) -> &'r str
    where
        'a: 'r,
    {
        match self.typed(index) {
            Some(Cell::Empty) => "",
            Some(Cell::Whole(whole)) => room.format(whole),
            Some(Cell::Text(text)) => text,
            _ => self.cell(index),
        }
    }

    /// The cell at `index`, if the row's cells have types.
    #[inline(always)]
    pub(crate) fn typed(&self, index: usize) -> Option<Cell<'a>> {
        self.typed.map(|(cells, place)| cells.cell(place, index))
    }

    /// Whether the cell at `index` is stored as a number or a date, and so has no text to look at.
    #[inline(always)]
    pub(crate) fn holds_figure(&self, index: usize) -> bool {
        self.typed(index).is_some_and(|cell| !matches!(cell, Cell::Text(_) | Cell::Empty))
    }

    /// Whether the cell at `index` was stored as text, in a file whose cells have types.
    pub(super) fn holds_text(&self, index: usize) -> bool {
        self.typed(index)
            .map_or_else(|| self.record.is_quoted(index), |cell| matches!(cell, Cell::Text(_)))
    }

    /// The cell at `index` without its padding.
    #[inline]
    pub fn trimmed(&self, index: usize) -> &'a str {
        trim(self.cell(index))
    }

    /// The same, but empty where an export has marked the cell as having no value.
    #[inline]
    pub(crate) fn value(&self, index: usize) -> &'a str {
        Some(self.trimmed(index)).filter(|cell| !is_null(cell)).unwrap_or("")
    }

    /// Reads the cell at `index`, if it is a usual one.
    #[inline(always)]
    pub(crate) fn parse(&self, index: usize, parser: &CellParser) -> Parsed {
        match self.typed(index) {
            Some(cell) => parser.read_typed(cell),
            None => parser.read_text(Packed::at_start_of(self.record.onwards(index))),
        }
    }

    /// All its cells, however many there are.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let (row, count) =
            (*self, self.typed.map_or(self.record.len(), |(cells, _)| cells.texts().len()));
        (0..count).map(move |index| row.cell(index))
    }

    /// Refuses a row whose cells do not match the header's. Call it before trusting any cell.
    #[inline]
    pub fn check(&self) -> Outcome<()> {
        if self.record.len() == self.shape.width { Ok(()) } else { self.check_uneven() }
    }

    #[inline(never)]
    fn check_uneven(self) -> Outcome<()> {
        let Shape { width, may_be_short } = self.shape;
        let (count, help) = match (self.record.len(), self.record.width()) {
            (_, filled) if filled > width && may_be_short => {
                (filled, "give every column a name, or clear the cell")
            }
            (_, filled) if filled > width => {
                (filled, "a cell that holds the separator must be in quotes")
            }
            (count, _) if count < width && !may_be_short => {
                (count, "every row needs all its cells, even the empty ones")
            }
            _ => return Ok(()),
        };
        let cells = if count == 1 { "cell" } else { "cells" };
        let message = format!("the row has {count} {cells}, but the header has {width}");
        Err(Problem::new(message).at_line(self.line()).with_help(help))
    }
}
