//! A long file whose header has been found.

use std::sync::Arc;

use super::block::Shape;
use super::feed::{BlockReader, Buffer, Feed};
use super::input::Bytes;
use super::numbers::Rule;
use super::{Digest, Input, LineFilter, Numbers, Row, header, workbook};
use crate::io::cells::text::{IsKnown, Record};
use crate::io::cells::{Decimal, DecimalEvidence, Dialect, Kind, Separator, trim};
use crate::problem::{Outcome, Problem};

/// The file and the sheet that rows come from. By default they are a caller's, and have no file.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    file: Option<String>,
    sheet: Option<String>,
}

impl Origin {
    /// Gives a problem its place: this file, a line and, if it is in one cell, that cell's index.
    pub fn locate(&self, problem: Problem, line: u64, index: Option<usize>) -> Problem {
        if self.file.is_none() {
            return problem.without_place();
        }
        let problem = self.name(problem).at_line(line);
        index.into_iter().fold(problem, |problem, index| problem.at_column(index + 1))
    }

    /// Names the file and the sheet in a problem.
    pub fn name(&self, problem: Problem) -> Problem {
        let problem = self.file.iter().fold(problem, Problem::in_file);
        self.sheet.iter().fold(problem, |problem, name| problem.in_sheet(name))
    }
}

/// A long file, open and read as far as its first rows.
pub struct Source {
    pub(super) feed: Feed,
    /// The first block, split and without the header.
    pub(super) first: Buffer,
    /// What ended the splitting of the first block, to be reported after its rows.
    pub(super) first_outcome: Outcome<()>,
    pub(super) shape: Shape,
    pub(super) origin: Origin,
    pub(crate) filter: Option<Arc<dyn LineFilter>>,
    titles: Vec<(u64, Vec<String>)>,
    header: Vec<String>,
    header_line: u64,
    decimal: Option<Decimal>,
}

impl Source {
    /// Opens text, a workbook or a Parquet file, as the content shows.
    ///
    /// The header is the first row with the most cells that `is_known` takes for column names.
    /// It is given cells without their padding. It also picks the separator and the sheet.
    pub fn open(
        input: &Input,
        dialect: &Dialect,
        is_known: impl Fn(&str) -> bool,
    ) -> Outcome<Self> {
        Self::open_into(input, None, dialect, is_known)
    }

    /// The same, with a digest that has all the input's bytes once the rows have been read.
    pub(crate) fn open_into(
        input: &Input,
        digest: Option<&Digest>,
        dialect: &Dialect,
        is_known: impl Fn(&str) -> bool,
    ) -> Outcome<Self> {
        let feed = match input {
            #[cfg(feature = "parquet")]
            Input::File(path) if path.is_dir() => super::parquet::open_folder(path, digest),
            _ => input.open(digest).and_then(|bytes| open_feed(bytes, dialect, &is_known)),
        };
        let feed = feed.map_err(|problem| problem.in_file(input))?;
        let origin = Origin { file: Some(input.to_string()), sheet: feed.sheet.clone() };
        Self::new(feed, origin.clone(), dialect, &is_known).map_err(|problem| origin.name(problem))
    }

    fn new(mut feed: Feed, origin: Origin, dialect: &Dialect, is_known: IsKnown) -> Outcome<Self> {
        let (mut first, mut titles) = (Buffer::default(), Vec::new());
        let (header, header_line, first_outcome) = match &feed.reader {
            BlockReader::Typed(reader) => {
                let names = reader.names().iter().map(|name| trim(name).to_owned()).collect();
                let (_, read) = feed.reader.next(&mut first);
                (names, 0, feed.splitter.split(&mut first).and(read))
            }
            BlockReader::Text(_) => find_header(&mut feed, is_known, &mut first, &mut titles)?,
        };
        let shape = Shape { width: Vec::len(&header), may_be_short: feed.splitter.has_types };
        let (filter, decimal) = (None, dialect.decimal);
        Ok(Self {
            feed,
            first,
            first_outcome,
            shape,
            origin,
            filter,
            titles,
            header,
            header_line,
            decimal,
        })
    }

    /// The lines above the header that are not blank, with their cells.
    pub(crate) fn titles(&self) -> &[(u64, Vec<String>)] {
        &self.titles
    }

    /// Whether the file is text, in which a row may take up several lines.
    pub(crate) fn is_text(&self) -> bool {
        !self.feed.splitter.has_types
    }

    /// The names of the columns, without padding. A name may be empty or come twice.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The line of the header; 0 in a Parquet file.
    pub fn header_line(&self) -> u64 {
        self.header_line
    }

    /// How the start of the file was read, such as `text, UTF-8, commas`.
    pub fn description(&self) -> &str {
        &self.feed.description
    }

    /// The file and the sheet, for placing problems.
    pub fn origin(&self) -> Origin {
        self.origin.clone()
    }

    /// The rows of the first block: 256 KiB of text, or some thousands of typed rows. [`run`](Self::run) goes through them too.
    pub fn sample(&self) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        self.first.block(self.shape, 0).rows()
    }

    /// How to read numbers, from the dialect or else from these columns of the sample.
    pub fn numbers(&self, columns: impl IntoIterator<Item = usize>) -> Numbers {
        let has_types = self.feed.splitter.has_types;
        let mut evidence = DecimalEvidence::default();
        for column in columns {
            // A cell that was stored as a number says nothing about those stored as text.
            let shows = |row: &Row| row.check().is_ok() && (!has_types || row.holds_text(column));
            self.sample().filter(shows).for_each(|row| evidence.add(row.cell(column)));
        }
        let rule = match self.decimal.or(evidence.proven()) {
            decimal if has_types => Rule::Either(decimal),
            Some(decimal) => return decimal.into(),
            None if self.feed.splitter.layout.separator() == Separator::COMMA => Rule::Presumed,
            None => Rule::Either(None),
        };
        let mut numbers = Numbers::new(Decimal::Point, rule);
        numbers.stored = self.feed.stored;
        numbers
    }
}

pub(super) fn open_feed(
    (kind, bytes): (Kind, Bytes),
    dialect: &Dialect,
    is_known: IsKnown,
) -> Outcome<Feed> {
    match kind {
        Kind::Text => Feed::of_text(bytes, dialect, is_known),
        Kind::Zip | Kind::Xls => workbook::open(kind, bytes.in_any_order()?, dialect, is_known),
        #[cfg(feature = "parquet")]
        Kind::Parquet => super::parquet::open(bytes.in_any_order()?),
        #[cfg(not(feature = "parquet"))]
        Kind::Parquet => Err(Problem::no_parquet()),
    }
}

/// Reads text as far as its header. Gives its names and its line, and what ended the splitting of
/// the block. The rest of that block is left in `first`, and the lines above it in `titles`.
fn find_header(
    feed: &mut Feed,
    is_known: IsKnown,
    first: &mut Buffer,
    titles: &mut Vec<(u64, Vec<String>)>,
) -> Outcome<(Vec<String>, u64, Outcome<()>)> {
    let (outcome, (index, record)) = loop {
        let (has_block, outcome) = feed.reader.next(first);
        outcome?;
        if !has_block {
            return Err(Problem::new("the file is empty: it needs at least a header"));
        }
        let outcome = feed.splitter.split(first);
        match header::find(&first.records, is_known) {
            Some(found) => break (outcome, found),
            None => outcome?,
        }
    };
    if header::known(record.cells(), is_known) == 0 {
        // The real header may lie beyond the fault.
        outcome.clone()?;
    }
    let cells =
        |record: Record| record.cells().map(|cell| trim(cell).to_owned()).collect::<Vec<_>>();
    let (mut names, line) = (cells(record), record.line);
    names.truncate(record.width());
    titles.extend(first.records.iter().take(index).map(|record| (record.line, cells(record))));
    first.records.skip(index + 1);
    Ok((names, line, outcome))
}
