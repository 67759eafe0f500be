//! Gathers the cells of a sheet into rows, within the limits.

use std::collections::BTreeMap;

use super::contents::damaged;
use crate::io::cells::limits::{
    self, COLUMNS, FILE_BYTES, HEADER_ROWS, LINE_BYTES, SHEET_CELLS, SPARSENESS,
};
use crate::io::cells::{Cell, SheetRow, trim};
use crate::problem::Outcome;

/// The last row that Excel or LibreOffice can have, the latter with very large sheets turned on.
const LAST_LINE: u64 = 1 << 24;

/// How much of a sheet is wanted, and so which limits hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SheetExtent {
    /// The rows among which a header may be.
    Top,
    /// Every row, to be kept.
    Whole,
    /// Every row, one at a time, with a cell that is merged downwards in each of its rows.
    Streamed,
}

/// A cell that is merged with those below it: its first and last line, and its column.
pub(super) type Merged = (u64, u64, usize);

pub(super) struct Grid<'a> {
    pub(super) extent: SheetExtent,
    /// From the top down. Each is here before its first row ends.
    pub(super) merged: Vec<Merged>,
    /// How many of them have begun.
    begun: usize,
    /// By column, each cell that is merged with those below it, and its last line.
    carried: BTreeMap<usize, (Cell, u64)>,
    visit: &'a mut dyn FnMut(SheetRow) -> Outcome<()>,
    row: SheetRow,
    rows: usize,
    width: usize,
    filled: u64,
    /// Bytes of text in the rows that are being kept.
    text_bytes: usize,
}

impl<'a> Grid<'a> {
    pub(super) fn new(
        extent: SheetExtent,
        visit: &'a mut dyn FnMut(SheetRow) -> Outcome<()>,
    ) -> Self {
        let (merged, row) = (Vec::new(), SheetRow::default());
        Self {
            extent,
            merged,
            begun: 0,
            carried: BTreeMap::new(),
            visit,
            row,
            rows: 0,
            width: 0,
            filled: 0,
            text_bytes: 0,
        }
    }

    pub(super) fn wants_more(&self) -> bool {
        self.extent != SheetExtent::Top || self.rows < HEADER_ROWS
    }

    /// Takes the cell on `line`, from 1, in `column`, from 0. Lines must not go back.
    pub(super) fn put(&mut self, line: u64, column: usize, cell: Cell) -> Outcome<()> {
        if cell.is_empty() || cell.text().is_some_and(|text| trim(text).is_empty()) {
            return Ok(());
        } else if line < self.row.line {
            return Err(damaged("its rows are out of order").at_line(line));
        } else if line > self.row.line {
            self.end_row()?;
            self.row.line = line;
        }
        self.count(column, &cell).map_err(|problem| problem.at_line(line))?;
        if column >= self.row.cells.len() {
            self.row.cells.resize(column + 1, Cell::Empty);
        }
        self.row.cells[column] = match cell {
            Cell::Number(n) | Cell::Percentage(n) if !n.is_finite() => Cell::Error("#NUM!".into()),
            cell => cell,
        };
        Ok(())
    }

    fn count(&mut self, column: usize, cell: &Cell) -> Outcome<()> {
        if column >= COLUMNS {
            return Err(limits::too_wide());
        }
        self.width = self.width.max(column + 1);
        self.filled += 1;
        self.text_bytes += cell.text_bytes();
        let (allowed, holder, most_text) = match self.extent {
            SheetExtent::Whole => (0, "the text of the sheet", FILE_BYTES),
            _ => (self.filled * SPARSENESS as u64, "the text of the row", LINE_BYTES),
        };
        let line = self.row.line;
        if line > LAST_LINE || line * self.width as u64 > allowed.max(SHEET_CELLS as u64) {
            Err(limits::too_many_cells().at_column(column + 1))
        } else if self.text_bytes > most_text {
            Err(limits::too_large(holder, most_text))
        } else {
            Ok(())
        }
    }

    pub(super) fn end_row(&mut self) -> Outcome<()> {
        if self.extent != SheetExtent::Whole {
            self.text_bytes = 0;
        }
        if self.row.cells.is_empty() || !self.wants_more() {
            return Ok(());
        }
        if self.extent == SheetExtent::Streamed {
            self.fill_merged()?;
        }
        self.rows += 1;
        (self.visit)(std::mem::take(&mut self.row))
    }

    /// Left empty, the lower rows of a merged cell would take the default in place of its value.
    fn fill_merged(&mut self) -> Outcome<()> {
        let line = self.row.line;
        self.carried.retain(|_, (_, last)| *last >= line);
        for (&column, (cell, _)) in &self.carried {
            self.text_bytes += cell.text_bytes();
            if self.text_bytes > LINE_BYTES {
                return Err(limits::too_large("the text of the row", LINE_BYTES).at_line(line));
            } else if self.row.cell(column).is_empty() {
                self.row.cells.resize(self.row.cells.len().max(column + 1), Cell::Empty);
                self.row.cells[column] = cell.clone();
            }
        }
        self.text_bytes = 0;
        while let Some(&(first, last, column)) =
            self.merged.get(self.begun).filter(|it| it.0 <= line)
        {
            if first == line && last > line && !self.row.cell(column).is_empty() {
                self.carried.insert(column, (self.row.cell(column).clone(), last));
            }
            self.begun += 1;
        }
        Ok(())
    }
}
