//! Any kind of input, as blocks of text.

use super::input::{Bytes, Reader};
use super::numbers::Stored;
use super::workbook;
use crate::cells::text::{IsKnown, Layout, Records, TextReader};
use crate::cells::{Dialect, Encoding, Kind, Separator};
use crate::problem::Outcome;

pub(super) struct Feed {
    pub(super) reader: TextReader<Reader>,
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
    #[cfg(feature = "parquet")]
    Rows(Option<u64>),
}

/// Finds the cells of a block.
#[derive(Clone)]
pub(super) struct Splitter {
    pub(super) layout: Layout,
    /// Whether the text was [transcribed](super::transcript) from cells that have types.
    pub(super) is_transcript: bool,
}

impl Splitter {
    pub(super) fn split(&self, records: &mut Records) -> Outcome<()> {
        let outcome = records.split(&self.layout);
        if self.is_transcript {
            records.take_lines_from_cells();
        }
        outcome
    }
}

impl Feed {
    pub(super) fn open(
        (kind, bytes): (Kind, Bytes),
        dialect: &Dialect,
        is_known: IsKnown,
    ) -> Outcome<Self> {
        match kind {
            Kind::Text => {
                let (input, size) = bytes.in_order();
                Ok(Self::new(TextReader::open(input, dialect, is_known)?, Length::Bytes(size)))
            }
            Kind::Zip | Kind::Xls => workbook::open(kind, bytes.in_any_order()?, dialect, is_known),
            #[cfg(feature = "parquet")]
            Kind::Parquet => super::parquet::open(bytes.in_any_order()?),
            #[cfg(not(feature = "parquet"))]
            Kind::Parquet => Err(crate::write::no_parquet()),
        }
    }

    fn new(reader: TextReader<Reader>, length: Length) -> Self {
        let splitter = Splitter { layout: reader.layout().clone(), is_transcript: false };
        let (description, stored) = (reader.description(), Stored::default());
        Self { description, reader, splitter, length, sheet: None, stored }
    }

    pub(super) fn from_transcript(
        text: Reader,
        length: Length,
        description: &str,
    ) -> Outcome<Self> {
        let (encoding, separator) = (Some(Encoding::UTF_8), Some(Separator::COMMA));
        let dialect = Dialect { encoding, separator, ..Dialect::default() };
        let mut feed = Self::new(TextReader::open(text, &dialect, &|_| false)?, length);
        feed.splitter.is_transcript = true;
        description.clone_into(&mut feed.description);
        Ok(feed)
    }
}
