//! A block of text and the cells in it.

use crate::io::cells::limits::{self, COLUMNS, LINE_BYTES};
use crate::io::cells::trim;
use crate::problem::Outcome;

/// Where a cell's text lies. A block is a few MiB at most.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span(u32, u32);

impl Span {
    #[inline]
    pub(super) fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    #[inline]
    fn of(self, text: &str) -> &str {
        &text[self.0 as usize..self.1 as usize]
    }

    /// The bytes from its start to the end of the block, and how many of them are its own.
    #[inline(always)]
    fn onwards(self, text: &str) -> (&[u8], usize) {
        (&text.as_bytes()[self.0 as usize..], (self.1 - self.0) as usize)
    }
}

/// Whole records of text and, once split, their cells. Its buffers serve block after block.
#[derive(Clone, Debug, Default)]
pub struct Records {
    pub(super) text: String,
    pub(super) first_line: u64,
    index: Index,
}

/// What a splitter fills in.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    pub(super) cells: Vec<Span>,
    /// The line of each record that is not blank, and its part of `cells`.
    records: Vec<(u64, Span)>,
    /// The cells that had doubled quotes, to be appended to the text.
    unescaped: String,
}

impl Index {
    /// The cell between quotes at `start..end`.
    pub(super) fn quoted(&mut self, text: &str, start: usize, end: usize) -> Span {
        let content = &text[start..end];
        if !content.as_bytes().contains(&b'"') {
            return Span::new(start, end);
        }
        let start = text.len() + self.unescaped.len();
        for piece in content.split_inclusive("\"\"") {
            self.unescaped.push_str(piece.strip_suffix('"').unwrap_or(piece));
        }
        Span::new(start, text.len() + self.unescaped.len())
    }

    /// Makes a record of the cells since the last one, which took up `length` bytes.
    #[inline(always)]
    pub(super) fn end_record(&mut self, text: &str, line: u64, length: usize) -> Outcome<()> {
        let first = self.records.last().map_or(0, |(_, cells)| cells.1 as usize);
        let cells = &self.cells[first..];
        if length > LINE_BYTES {
            return Err(limits::too_large("the line", LINE_BYTES).at_line(line));
        } else if cells.len() > COLUMNS {
            return Err(limits::too_wide().at_line(line));
        }
        let is_filled =
            |cell: &Span| cell.1 as usize > text.len() || !trim(cell.of(text)).is_empty();
        let starts_filled = |&Span(start, end): &Span| {
            start < end && text.as_bytes().get(start as usize).is_some_and(u8::is_ascii_graphic)
        };
        if cells.first().is_some_and(starts_filled) || cells.iter().any(is_filled) {
            self.records.push((line, Span::new(first, self.cells.len())));
        } else {
            self.cells.truncate(first);
        }
        Ok(())
    }
}

impl Records {
    pub(super) fn new(text: &str, first_line: u64) -> Self {
        Self { text: text.to_owned(), first_line, index: Index::default() }
    }

    /// Finds the cells. After an error, the records before it are there.
    pub(super) fn split(
        &mut self,
        splitter: impl FnOnce(&str, u64, &mut Index) -> Outcome<()>,
    ) -> Outcome<()> {
        self.index.cells.clear();
        self.index.records.clear();
        self.index.unescaped.clear();
        let outcome = splitter(&self.text, self.first_line, &mut self.index);
        self.text.push_str(&self.index.unescaped);
        // So that the last cells too can be loaded as one number.
        self.text.push_str(&" ".repeat(size_of::<u128>()));
        outcome
    }

    /// Takes each record's line from its first cell, which then no longer counts as a cell.
    pub(crate) fn take_lines_from_cells(&mut self) {
        for (line, cells) in &mut self.index.records {
            *line = self.index.cells[cells.0 as usize].of(&self.text).parse().unwrap_or(*line);
            cells.0 += 1;
        }
    }

    /// Forgets the first `count` records.
    pub(crate) fn skip(&mut self, count: usize) {
        self.index.records.drain(..count);
    }

    /// The record at a place among those that are not blank.
    #[inline(always)]
    pub(crate) fn get(&self, place: usize) -> Option<Record<'_>> {
        let &(line, Span(first, end)) = self.index.records.get(place)?;
        Some(Record {
            line,
            text: &self.text,
            cells: &self.index.cells[first as usize..end as usize],
        })
    }

    /// Forgets the records at these places, which ascend.
    pub(crate) fn remove(&mut self, places: &[usize]) {
        places.iter().rev().for_each(|&place| _ = self.index.records.remove(place));
    }

    /// The records that are not blank.
    #[inline]
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Record<'_>> + Clone {
        self.index.records.iter().map(|&(line, Span(first, end))| Record {
            line,
            text: &self.text,
            cells: &self.index.cells[first as usize..end as usize],
        })
    }

    /// Whether every record has so many cells.
    pub(crate) fn all_have(&self, width: usize) -> bool {
        let widths = self.index.records.iter().map(|(_, Span(first, end))| end - first);
        widths.fold(0, |differences, own| differences | (own ^ width as u32)) == 0
    }

    /// Each record's cell at `index`, as [`Record::onwards`] gives it.
    #[inline(always)]
    pub(crate) fn column(&self, index: usize) -> impl Iterator<Item = (&[u8], usize)> {
        let (text, cells) = (self.text.as_str(), self.index.cells.as_slice());
        self.index.records.iter().map(move |&(_, Span(first, end))| match first as usize + index {
            place if place < end as usize => cells[place].onwards(text),
            _ => (&[][..], 0),
        })
    }
}

/// The cells of one record.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) line: u64,
    text: &'a str,
    cells: &'a [Span],
}

impl<'a> Record<'a> {
    /// A record with no cells.
    #[inline(always)]
    pub(crate) fn empty(line: u64) -> Self {
        Self { line, text: "", cells: &[] }
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that is filled.
    pub(crate) fn width(self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !trim(cell.of(self.text)).is_empty())
            .map_or(0, |at| at + 1)
    }

    /// The cell at `index`, or nothing past the end.
    #[inline]
    pub(crate) fn cell(self, index: usize) -> &'a str {
        self.cells.get(index).map_or("", |cell| cell.of(self.text))
    }

    /// The bytes from the cell at `index` to the end of the block, and how many of them are its own.
    #[inline(always)]
    pub(crate) fn onwards(self, index: usize) -> (&'a [u8], usize) {
        self.cells.get(index).map_or((&[], 0), |cell| cell.onwards(self.text))
    }

    /// Whether the cell at `index` stood right after a quote.
    pub(crate) fn is_quoted(self, index: usize) -> bool {
        self.cells.get(index).is_some_and(|cell| self.text[..cell.0 as usize].ends_with('"'))
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> {
        self.cells.iter().map(move |cell| cell.of(self.text))
    }
}
