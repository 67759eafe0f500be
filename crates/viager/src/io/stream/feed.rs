//! Any kind of input, as blocks of rows.

use super::block::{Block, Shape};
use super::input::{Bytes, Reader};
use super::numbers::Stored;
use super::typed_rows::TypedRows;
use crate::io::cells::text::{IsKnown, Layout, Records, TextReader};
use crate::io::cells::{Dialect, Encoding, Separator};
use crate::problem::Outcome;

pub(super) struct Feed {
    pub(super) reader: BlockReader,
    pub(super) splitter: Splitter,
    pub(super) length: Length,
    pub(super) description: String,
    pub(super) sheet: Option<String>,
    pub(super) stored: Stored,
}

/// How long an input is, if that is known.
#[derive(Clone, Copy)]
pub(super) enum Length {
    Bytes(Option<u64>),
    #[cfg_attr(
        not(feature = "parquet"),
        expect(dead_code, reason = "only Parquet counts its rows")
    )]
    Rows(Option<u64>),
}

/// Reads a file of typed cells.
pub(super) trait TypedReader: Send {
    fn names(&self) -> &[String];

    /// The next rows, if there are any, and a fault that follows them.
    fn next(&mut self) -> (Option<Box<dyn DecodedRows>>, Outcome<()>);

    fn has_ended(&self) -> bool;
}

/// Typed rows that own their cells.
pub(super) trait DecodedRows: TypedRows + Send {
    /// Turns the values that were read into cells. Threads can do this side by side.
    fn make_cells(&mut self);

    /// Takes out the rows at these places, which are in ascending order.
    fn remove(&mut self, places: &[usize]);
}

pub(super) enum BlockReader {
    Text(Box<TextReader<Reader>>),
    #[cfg_attr(not(feature = "parquet"), expect(dead_code, reason = "only Parquet is read so"))]
    Typed(Box<dyn TypedReader>),
}

impl BlockReader {
    /// Reads the next block, which is still to be split. Gives whether there was one, and any fault
    /// that follows its rows.
    pub(super) fn next(&mut self, buffer: &mut Buffer) -> (bool, Outcome<()>) {
        let outcome;
        match self {
            Self::Text(reader) => match reader.next(&mut buffer.records) {
                Ok(has_block) => return (has_block, Ok(())),
                Err(problem) => (buffer.records, outcome) = (Records::default(), Err(problem)),
            },
            Self::Typed(reader) => (buffer.typed, outcome) = reader.next(),
        }
        (buffer.typed.is_some() || outcome.is_err(), outcome)
    }

    /// How many bytes of text have been read.
    pub(super) fn position(&self) -> u64 {
        if let Self::Text(reader) = self { reader.position() } else { 0 }
    }

    /// Whether every block has been handed out.
    pub(super) fn has_ended(&self) -> bool {
        match self {
            Self::Text(reader) => reader.has_ended(),
            Self::Typed(reader) => reader.has_ended(),
        }
    }
}

/// The memory of one block: text, unless it has typed rows.
#[derive(Default)]
pub(super) struct Buffer {
    pub(super) records: Records,
    typed: Option<Box<dyn DecodedRows>>,
}

impl Buffer {
    #[inline]
    pub(super) fn block(&self, shape: Shape, rows_before: u64) -> Block<'_> {
        match &self.typed {
            None => Block::of_text(&self.records, shape, rows_before),
            Some(rows) => Block::of_typed(&**rows, rows_before),
        }
    }

    /// Takes out the rows at these places, which are in ascending order.
    pub(super) fn remove(&mut self, places: &[usize]) {
        match &mut self.typed {
            None => self.records.remove(places),
            Some(rows) => rows.remove(places),
        }
    }
}

/// Finds the cells of a block of text.
#[derive(Clone)]
pub(super) struct Splitter {
    pub(super) layout: Layout,
    /// Whether the file's cells have types. A workbook's are [transcribed](super::transcript).
    pub(super) has_types: bool,
}

impl Splitter {
    pub(super) fn split(&self, buffer: &mut Buffer) -> Outcome<()> {
        if let Some(rows) = &mut buffer.typed {
            rows.make_cells();
            return Ok(());
        }
        let outcome = self.layout.split_records(&mut buffer.records);
        if self.has_types {
            buffer.records.take_lines_from_cells();
        }
        outcome
    }
}

impl Feed {
    pub(super) fn of_text(bytes: Bytes, dialect: &Dialect, is_known: IsKnown) -> Outcome<Self> {
        let (input, size) = bytes.in_order();
        Ok(Self::new(TextReader::open(input, dialect, is_known)?, Length::Bytes(size)))
    }

    fn new(reader: TextReader<Reader>, length: Length) -> Self {
        let splitter = Splitter { layout: reader.layout().clone(), has_types: false };
        let (description, stored) = (reader.description(), Stored::default());
        Self {
            description,
            reader: BlockReader::Text(reader.into()),
            splitter,
            length,
            sheet: None,
            stored,
        }
    }

    pub(super) fn from_transcript(
        text: Reader,
        length: Length,
        description: &str,
    ) -> Outcome<Self> {
        let (encoding, separator) = (Some(Encoding::UTF_8), Some(Separator::COMMA));
        let dialect = Dialect { encoding, separator, ..Dialect::default() };
        let mut feed = Self::new(TextReader::open(text, &dialect, &|_| false)?, length);
        feed.splitter.has_types = true;
        description.clone_into(&mut feed.description);
        Ok(feed)
    }

    #[cfg(feature = "parquet")]
    pub(super) fn of_typed(
        reader: impl TypedReader + 'static,
        rows: Option<u64>,
        description: &str,
    ) -> Self {
        Self {
            reader: BlockReader::Typed(Box::new(reader)),
            splitter: Splitter { layout: Layout::Delimited(Separator::COMMA), has_types: true },
            length: Length::Rows(rows),
            description: description.to_owned(),
            sheet: None,
            stored: Stored::default(),
        }
    }
}
