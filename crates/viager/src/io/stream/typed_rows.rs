//! Rows whose cells have types.

use std::cell::OnceCell;
use std::ops::Range;

use super::digits::Packed;
use super::parser::{CellParser, Parsed};
use super::typed::{Cell, Texts};

/// Some consecutive rows of typed cells. Rows and columns count from 0.
pub(crate) trait TypedRows {
    fn len(&self) -> usize;

    fn cell(&self, row: usize, column: usize) -> Cell<'_>;

    /// The cells of some rows in a column. That is quicker than a call for each.
    fn column(&self, column: usize, rows: Range<usize>) -> Vec<Cell<'_>> {
        rows.map(|row| self.cell(row, column)).collect()
    }

    /// As [`Block::parse`](super::Block::parse).
    fn parse(
        &self,
        column: usize,
        rows: Range<usize>,
        parser: &CellParser,
        cells: &mut [Parsed],
        gap: usize,
    ) {
        for (cell, row) in cells.iter_mut().step_by(gap).zip(rows) {
            *cell = parser.read_typed(self.cell(row, column));
        }
    }

    /// As [`Block::read_whole`](super::Block::read_whole).
    fn read_whole(&self, column: usize, parser: &CellParser, numbers: &mut [i32]) -> bool {
        numbers.iter_mut().enumerate().all(|(row, number)| {
            let value = match self.cell(row, column) {
                Cell::Text(text) => Packed::of(text).and_then(|text| parser.read_whole(text)),
                other => other.whole().filter(|_| matches!(parser, CellParser::Number)),
            };
            value.map(|value| *number = value).is_some()
        })
    }

    /// Whether it is known, with no look at each cell, that a column has only numbers and dates.
    fn holds_only_figures(&self, _column: usize) -> bool {
        false
    }

    /// The line that messages give for a row.
    fn line(&self, row: usize) -> u64;

    /// Room for the text of each column, which is written when it is first asked for.
    fn texts(&self) -> &[OnceCell<Texts>];

    fn text(&self, row: usize, column: usize) -> &str {
        let Some(texts) = self.texts().get(column) else { return "" };
        if let Some(texts) = texts.get() {
            return texts.get(row);
        }
        let spell_all = || {
            let mut texts = Texts::default();
            (0..self.len()).for_each(|row| texts.push(self.cell(row, column)));
            texts
        };
        match self.cell(row, column) {
            Cell::Empty => "",
            Cell::Text(text) => text,
            _ => texts.get_or_init(spell_all).get(row),
        }
    }
}

impl std::fmt::Debug for dyn TypedRows + '_ {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} typed rows", self.len())
    }
}
