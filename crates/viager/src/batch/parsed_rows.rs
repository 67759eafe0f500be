//! The cells of some rows, parsed before any of those rows is valued.
//!
//! A loop that does one small thing for many rows runs far faster than the same steps between valuations.

use std::ops::Range;

use smallvec::SmallVec;

use super::plan::Plan;
use crate::io::stream::{Block, Cell, Parsed, Row};

#[derive(Default)]
pub(super) struct ParsedRows {
    /// For each row, a cell for each of the plan's simple columns.
    cells: Vec<Parsed>,
    width: usize,
    /// For each row, the cells that choose its group, joined; and where each row's part starts and ends.
    keys: Vec<u8>,
    borders: Vec<usize>,
}

impl ParsedRows {
    /// Parses the rows at some places of a block, in place of any earlier ones.
    #[inline(never)]
    pub(super) fn parse_block(&mut self, plan: &Plan, block: Block, places: Range<usize>) {
        let width = plan.simple.len();
        self.cells.resize(places.len() * width, Parsed::Empty);
        for (place, (column, parser)) in plan.simple.iter().zip(&plan.parsers).enumerate() {
            let cells = self.cells.get_mut(place..).unwrap_or_default();
            block.parse(column.index, places.clone(), parser, cells, width);
        }
        let rows = || places.clone().map(|place| block.row(place));
        self.read_unusual_cells(plan, rows());
        self.join_keys(plan, rows(), |index| block.typed_column(index, places.clone()));
    }

    /// The same for one row.
    #[inline(never)]
    pub(super) fn parse_row(&mut self, plan: &Plan, row: &Row) {
        let columns = plan.simple.iter().zip(&plan.parsers);
        self.cells.clear();
        self.cells.extend(columns.map(|(column, parser)| row.parse(column.index, parser)));
        self.read_unusual_cells(plan, std::iter::once(*row));
        self.join_keys(plan, std::iter::once(*row), |_| None);
    }

    /// Reads the cells that the quick parsers have left.
    #[inline]
    fn read_unusual_cells<'r>(
        &mut self,
        Plan { header, simple, .. }: &Plan,
        rows: impl Iterator<Item = Row<'r>>,
    ) {
        self.width = simple.len();
        for (cells, row) in self.cells.chunks_mut(self.width.max(1)).zip(rows) {
            for (cell, column) in cells.iter_mut().zip(simple) {
                if matches!(cell, Parsed::Unread) {
                    *cell = header.parse(column, &row);
                }
            }
        }
    }

    /// Joins the cells that choose each row's group. `typed` may give a column's cells.
    #[inline]
    fn join_keys<'r>(
        &mut self,
        Plan { header, shaping, .. }: &Plan,
        rows: impl Iterator<Item = Row<'r>>,
        typed: impl Fn(usize) -> Option<Vec<Cell<'r>>>,
    ) {
        let choosers = header.choosers.iter().map(|(index, _)| *index);
        let indices = shaping.iter().map(|column| column.index).chain(choosers);
        let columns: SmallVec<[_; 8]> = indices.map(|index| (index, typed(index))).collect();
        self.keys.clear();
        self.borders.clear();
        self.borders.push(0);
        for (place, row) in rows.enumerate() {
            for (index, typed) in &columns {
                let room = &mut itoa::Buffer::new();
                let text = match typed.as_ref().map(|cells| &cells[place]) {
                    Some(Cell::Text(text)) => text,
                    Some(Cell::Empty) => "",
                    _ => row.cell_in(*index, room),
                };
                self.keys.extend_from_slice(text.as_bytes());
                // No UTF-8 text holds this byte.
                self.keys.push(0xFF);
            }
            self.borders.push(self.keys.len());
        }
    }

    /// The cells of the row at a place, and the key of its group. That is empty if all rows have one group.
    #[inline]
    pub(super) fn row(&self, place: usize) -> (&[Parsed], &[u8]) {
        let key = &self.keys[self.borders[place]..self.borders[place + 1]];
        (&self.cells[place * self.width..][..self.width], key)
    }
}
