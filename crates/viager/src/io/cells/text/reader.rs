//! Cutting a text file into blocks of whole records.

use std::io::Read;

use super::{IsKnown, Layout, Records, after_line_end, line_breaks, lines};
use crate::io::cells::encoding::Decoder;
use crate::io::cells::limits::LINE_BYTES;
use crate::io::cells::{Dialect, Separator};
use crate::problem::{Outcome, Problem};

/// The size of the first block, from which all guesses are made.
const FIRST_BLOCK_BYTES: usize = 256 << 10;

/// The size of later blocks: with its cells and its results, one stays in a core's own cache.
const BLOCK_BYTES: usize = 64 << 10;

/// Reads a text file block by block.
pub(crate) struct TextReader<R> {
    decoder: Decoder<R>,
    layout: Layout,
    /// Text that has been decoded but not handed out. It starts a record on `line`.
    pending: String,
    line: u64,
    state: State,
    block_bytes: usize,
}

enum State {
    Reading,
    Ended,
    /// The problem waits until the records before it have been handed out.
    Failed(Problem),
}

impl<R: Read> TextReader<R> {
    pub(crate) fn open(input: R, dialect: &Dialect, is_known: IsKnown) -> Outcome<Self> {
        let mut reader = Self::new(input, dialect);
        reader.read(FIRST_BLOCK_BYTES);
        let declared = reader.take_separator_line();
        reader.layout = match dialect.separator.or(declared) {
            Some(separator) => Layout::new(separator, &reader.pending),
            None => Layout::guess(&reader.pending, is_known),
        };
        Ok(reader)
    }

    fn new(input: R, dialect: &Dialect) -> Self {
        Self {
            decoder: Decoder::new(input, dialect.encoding),
            layout: Layout::Delimited(Separator::COMMA),
            pending: String::new(),
            line: 1,
            state: State::Reading,
            block_bytes: BLOCK_BYTES,
        }
    }

    /// A reader of the same input and layout, all of whose blocks are small.
    #[cfg(any(test, fuzzing))]
    pub(crate) fn restarted(self, input: R, dialect: &Dialect, size: usize) -> Self {
        let (layout, has_separator_line) = (self.layout, self.line > 1);
        let mut reader = Self { layout, block_bytes: size, ..Self::new(input, dialect) };
        if has_separator_line {
            reader.read(FIRST_BLOCK_BYTES);
            reader.take_separator_line();
        }
        reader
    }

    /// Removes a first line such as `sep=;`, which Excel reads and writes.
    fn take_separator_line(&mut self) -> Option<Separator> {
        let (_, line) = lines(&self.pending).next()?;
        let (key, rest) = line.trim_matches('"').split_at_checked(4)?;
        let separator = rest.get(..1)?.parse().ok().filter(|_| key.eq_ignore_ascii_case("sep="))?;
        let end = after_line_end(self.pending.as_bytes(), line.len());
        self.pending.drain(..end.min(self.pending.len()));
        self.line += 1;
        Some(separator)
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn description(&self) -> String {
        format!("text, {}, {}", self.decoder.encoding(), self.layout.separator())
    }

    /// How many bytes of the file have been read.
    pub(crate) fn position(&self) -> u64 {
        self.decoder.position
    }

    /// Whether every block has been handed out.
    pub(crate) fn has_ended(&self) -> bool {
        matches!(self.state, State::Ended) && self.pending.is_empty()
    }

    fn read(&mut self, size: usize) {
        self.state = match self.decoder.append(size, &mut self.pending) {
            Ok(true) => State::Reading,
            Ok(false) => State::Ended,
            Err(problem) => State::Failed(problem),
        };
    }

    /// Puts the next block in `records`, not yet split. False at the end of the file.
    pub(crate) fn next(&mut self, records: &mut Records) -> Outcome<bool> {
        let length = self.next_length()?;
        records.text.clear();
        records.text.push_str(&self.pending[length..]);
        self.pending.truncate(length);
        std::mem::swap(&mut records.text, &mut self.pending);
        records.first_line = self.line;
        self.line += line_breaks(records.text.as_bytes());
        Ok(length > 0)
    }

    /// Reads until there is a whole record, and says how much of `pending` is whole records.
    fn next_length(&mut self) -> Outcome<usize> {
        loop {
            let whole = self.layout.whole_records(&self.pending);
            match &self.state {
                State::Ended => return Ok(self.pending.len()),
                _ if whole > 0 => return Ok(whole),
                // Splitting it will say what is wrong with it.
                _ if self.pending.len() > LINE_BYTES + 1 => {
                    self.state = State::Ended;
                }
                State::Failed(problem) => {
                    let line = self.line + line_breaks(self.pending.as_bytes());
                    return Err(problem.clone().at_line(line));
                }
                State::Reading => self.read(self.block_bytes),
            }
        }
    }
}
