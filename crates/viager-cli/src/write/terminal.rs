//! Aligned columns, with numbers lined up on their decimal points.

use std::io::Write;

use unicode_width::UnicodeWidthStr;
use viager::io::cells::shortest;

use super::assembler::Assembler;
use super::destination::Destination;
use super::text::visible;
use super::{Chunk, OutputColumn, Value};
use crate::Outcome;

/// How many rows are measured before any is shown. A wider cell after them widens its column.
const MEASURED_ROWS: usize = 1000;

/// A longer cell sticks out rather than push all other rows apart.
const WIDEST: usize = 80;

pub(super) struct TerminalTable {
    columns: Vec<(OutputColumn, Widths)>,
    /// The first rows, until they have been shown.
    held: Option<Vec<Vec<String>>>,
}

/// The widths of what comes before a column's decimal points and from them on.
#[derive(Clone, Copy, Default)]
struct Widths {
    whole: usize,
    fraction: usize,
}

impl Widths {
    fn of(cell: &str, column: &OutputColumn) -> Self {
        let point = cell.find(['.', 'e']).filter(|_| !column.is_text).unwrap_or(cell.len());
        Self { whole: cell[..point].width(), fraction: cell.len() - point }
    }
}

impl TerminalTable {
    pub(super) fn new(columns: &[OutputColumn]) -> Self {
        let named = |column: &OutputColumn| OutputColumn {
            name: visible(&column.name, ""),
            ..column.clone()
        };
        let columns = columns.iter().map(|column| (named(column), Widths::default())).collect();
        Self { columns, held: Some(Vec::new()) }
    }

    /// The text of a row, for which the columns are made wide enough.
    fn measure<'a>(&mut self, values: impl Iterator<Item = Value<'a>>) -> Vec<String> {
        let cell = |(value, (column, widths)): (Value, &mut (OutputColumn, Widths))| {
            let cell = match (value, column.places) {
                (Value::Absent, _) => String::new(),
                (Value::Text(text), _) => visible(text, ""),
                (Value::Number(value), Some(places)) => rounded(value, places),
                (Value::Number(value), None) => shortest(value, &mut zmij::Buffer::new()).into(),
            };
            let needed = Widths::of(&cell, column);
            widths.whole = widths.whole.max(needed.whole.min(WIDEST));
            widths.fraction = widths.fraction.max(needed.fraction);
            cell
        };
        values.zip(&mut self.columns).map(cell).collect()
    }

    fn push_line(&self, cells: &[String], is_header: bool, out: &mut String) {
        // Spaces are held back until something follows them.
        let mut spaces = 0;
        for (cell, (column, widths)) in cells.iter().zip(&self.columns) {
            let width = column.name.width().max(widths.whole + widths.fraction);
            let room = width.saturating_sub(cell.width());
            let after = match (column.is_text, is_header) {
                (true, _) => room,
                (false, true) => 0,
                (false, false) => room.min(widths.fraction - Widths::of(cell, column).fraction),
            };
            spaces += room - after;
            if !cell.is_empty() {
                out.extend(std::iter::repeat_n(' ', std::mem::take(&mut spaces)));
                out.push_str(cell);
            }
            spaces += after + 2;
        }
        out.push('\n');
    }

    fn release(&mut self, out: &mut String) {
        let Some(rows) = self.held.take() else { return };
        let names: Vec<_> = self.columns.iter().map(|(column, _)| column.name.clone()).collect();
        self.push_line(&names, true, out);
        rows.iter().for_each(|row| self.push_line(row, false, out));
    }
}

impl Assembler for TerminalTable {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()> {
        let mut text = String::new();
        for values in chunk.values(self.columns.len()) {
            if self.held.as_ref().is_some_and(|rows| rows.len() == MEASURED_ROWS) {
                self.release(&mut text);
            }
            let row = self.measure(values);
            match &mut self.held {
                Some(rows) => rows.push(row),
                None => self.push_line(&row, false, &mut text),
            }
        }
        Ok(out.write_all(text.as_bytes())?)
    }

    fn finish(&mut self, out: &mut Destination) -> Outcome<()> {
        let mut text = String::new();
        self.release(&mut text);
        Ok(out.write_all(text.as_bytes())?)
    }
}

/// The value to so many places, with no sign if that is zero.
fn rounded(value: f64, places: u8) -> String {
    let digits = format!("{value:.*}", places.into());
    let is_zero = |digits: &&str| digits.bytes().all(|byte| b"0.".contains(&byte));
    digits.strip_prefix('-').filter(is_zero).unwrap_or(&digits).to_owned()
}
