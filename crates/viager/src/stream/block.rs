//! Rows, as a worker sees them.

use crate::cells::text::{Packed, Record, Records};
use crate::cells::trim;
use crate::problem::{Outcome, Problem};

/// How many cells a row must have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) width: usize,
    /// A workbook leaves out the empty cells at the end of a row; text must not.
    pub(super) may_be_short: bool,
}

/// Some consecutive rows. Where a block ends has no meaning.
#[derive(Clone, Copy, Debug)]
pub struct Block<'a> {
    pub(super) records: &'a Records,
    pub(super) shape: Shape,
    pub(super) rows_before: u64,
}

impl<'a> Block<'a> {
    /// The rows that are not blank, in order.
    #[inline]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + use<'a> {
        let Self { records, shape, rows_before } = *self;
        let number = move |index| rows_before + index as u64 + 1;
        records.iter().enumerate().map(move |(at, record)| Row {
            record,
            shape,
            number: number(at),
        })
    }
}

/// A row below the header.
#[derive(Clone, Copy, Debug)]
pub struct Row<'a> {
    pub(super) record: Record<'a>,
    shape: Shape,
    number: u64,
}

impl<'a> Row<'a> {
    /// The line on which it starts, or its row in a sheet or a Parquet file, from 1.
    #[inline]
    pub fn line(&self) -> u64 {
        self.record.line
    }

    /// Its place among the rows, from 1. Titles, the header and blank rows do not count.
    #[inline]
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The exact text of the cell at `index`, from 0. Past the end of the row it is empty.
    #[inline]
    pub fn cell(&self, index: usize) -> &'a str {
        self.record.cell(index)
    }

    /// The cell at `index` without its padding.
    #[inline]
    pub fn trimmed(&self, index: usize) -> &'a str {
        trim(self.cell(index))
    }

    /// The exact cell at `index` as one number, if that is quickly had.
    #[inline(always)]
    pub(crate) fn packed(&self, index: usize) -> Option<Packed> {
        self.record.packed(index)
    }

    /// All its cells, however many there are.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.record.cells()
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
