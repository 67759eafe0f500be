//! Telling what separates the cells of a text file.

use std::cmp::Reverse;

use super::aligned::AlignedColumns;
use super::records::Index;
use super::{IsKnown, Records, delimited};
use crate::io::cells::limits::HEADER_ROWS;
use crate::io::cells::{Reading, Separator, trim};
use crate::problem::Outcome;

/// How much text is tried with each separator.
const TRIAL_BYTES: usize = 32 << 10;

/// How the cells of a text file are laid out.
#[derive(Clone, Debug)]
pub(crate) enum Layout {
    Delimited(Separator),
    Aligned(AlignedColumns),
}

/// How well a layout reads a sample. Earlier fields weigh more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    /// The most known column names in a row, beyond the one that any layout may find.
    names: usize,
    /// Numbers in rows of several cells.
    numbers: usize,
    /// Rows of several cells.
    rows: usize,
}

impl Layout {
    /// Finds the cells. After an error, the records before it are there.
    pub(crate) fn split_records(&self, records: &mut Records) -> Outcome<()> {
        records.split(|text, line, index| self.split(text, line, index))
    }

    pub(super) fn new(separator: Separator, sample: &str) -> Self {
        match separator {
            Separator::SPACE => Self::Aligned(AlignedColumns::find(sample)),
            _ => Self::Delimited(separator),
        }
    }

    /// The layout that finds most column names, or else most numbers, in the start of a file.
    pub(super) fn guess(start: &str, is_known: IsKnown) -> Self {
        let trial = &start[..start.floor_char_boundary(TRIAL_BYTES)];
        // A comma is last because it also turns up inside numbers, where it wins no more than a tie.
        let usual = [Separator::TAB, Separator::SEMICOLON, Separator::BAR, Separator::COMMA];
        let scored = usual.map(|mark| (Self::Delimited(mark).score(trial, is_known), mark));
        let (score, best) = scored
            .into_iter()
            .filter(|(score, _)| score.rows > 0)
            .min_by_key(|&(score, _)| Reverse(score))
            .unwrap_or((Score::default(), Separator::COMMA));
        let spaced = Self::Aligned(AlignedColumns::default()).score(trial, is_known);
        let is_widespread = score.rows * 2 > spaced.rows;
        let is_spaced = spaced > score
            && (spaced.names > 0 || spaced.numbers > 0)
            && (!is_widespread || (best == Separator::COMMA && commas_are_in_numbers(trial)));
        Self::new(if is_spaced { Separator::SPACE } else { best }, start)
    }

    fn score(&self, trial: &str, is_known: IsKnown) -> Score {
        let mut records = Records::new(trial, 1);
        // An error only ends the trial early. The real reading reports it.
        self.split_records(&mut records).ok();
        let rows = records.iter().filter(|record| record.len() > 1);
        let names = rows.clone().take(HEADER_ROWS).map(|record| {
            record.cells().filter(|cell| is_known(trim(cell))).count().saturating_sub(1)
        });
        let cells = rows.clone().flat_map(|record| record.cells());
        Score {
            names: names.max().unwrap_or(0),
            numbers: cells.filter(|cell| Reading::of(cell) != Reading::NoNumber).count(),
            rows: rows.count(),
        }
    }

    pub(crate) fn separator(&self) -> Separator {
        match self {
            Self::Delimited(separator) => *separator,
            Self::Aligned(_) => Separator::SPACE,
        }
    }

    /// The length of the whole records at the start of a text that goes on.
    pub(super) fn whole_records(&self, text: &str) -> usize {
        // A final CR may be the first half of a line end.
        let bytes = text.strip_suffix('\r').unwrap_or(text).as_bytes();
        match self {
            Self::Delimited(separator) => delimited::whole_records(bytes, separator.byte()),
            Self::Aligned(_) => memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |at| at + 1),
        }
    }

    fn split(&self, text: &str, first_line: u64, index: &mut Index) -> Outcome<()> {
        match self {
            Self::Delimited(mark) => delimited::split(text, mark.byte(), first_line, index),
            Self::Aligned(columns) => columns.split(text, first_line, index),
        }
    }
}

/// Whether most words with a comma in them are numbers.
fn commas_are_in_numbers(text: &str) -> bool {
    let words = text.split_ascii_whitespace().filter(|word| word.contains(','));
    let is_number = |word: &&str| !word.ends_with(',') && Reading::of(word) != Reading::NoNumber;
    words.clone().filter(is_number).count() * 2 > words.count()
}
