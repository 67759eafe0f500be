//! Counting rows, and keeping the bad ones.

use std::fmt;

use viager::Problem;
use viager::Word;
use viager::batch::RowOutcome;
use viager::io::stream::Row;

use crate::write::{Chunk, Encoder, OutputColumn, Value};

/// So many bad rows are told one by one. The rest are counted.
const MOST_TOLD: usize = 20;

/// What became of a file's rows. Those read are the sum of the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// All rows below the header that are not blank.
    pub read: u64,
    /// Policies in force.
    pub valued: u64,
    /// Policies past their end of cover on the valuation date.
    pub expired: u64,
    /// Policies issued after the valuation date.
    pub not_begun: u64,
    /// Rows that could not be valued.
    pub rejected: u64,
}

impl Counts {
    pub(super) fn add(&mut self, other: Self) {
        self.read += other.read;
        self.valued += other.valued;
        self.expired += other.expired;
        self.not_begun += other.not_begun;
        self.rejected += other.rejected;
    }
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {} read: {} valued",
            self.read,
            if self.read == 1 { "row" } else { "rows" },
            self.valued
        )?;
        let others = [
            (self.expired, "expired"),
            (self.not_begun, "not yet begun"),
            (self.rejected, "rejected"),
        ];
        others
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .try_for_each(|(count, what)| write!(f, ", {count} {what}"))
    }
}

/// The first bad rows of a file, in order.
#[derive(Debug, Default)]
pub(super) struct Faults(pub(super) Vec<Problem>);

impl Extend<Problem> for Faults {
    fn extend<I: IntoIterator<Item = Problem>>(&mut self, problems: I) {
        for problem in problems {
            // One answer settles a table's closure for every row, so it is asked once.
            let question = problem.error().filter(|error| error.word() == Some(Word::Closure));
            let is_asked = question.is_some() && self.0.iter().any(|told| told.error() == question);
            if self.0.len() < MOST_TOLD && !is_asked {
                self.0.push(problem);
            }
        }
    }
}

/// One thread's count of the block in hand.
pub(super) struct Tally {
    counts: Counts,
    /// How many columns the file has.
    width: usize,
    faults: Faults,
    rejects: Option<Encoder>,
}

impl Tally {
    pub(super) fn new(rejects: Option<Encoder>, width: usize) -> Self {
        Self { counts: Counts::default(), faults: Faults::default(), rejects, width }
    }

    /// A rejected row keeps its own columns, so that it can be mended and valued again.
    pub(super) fn reject_columns(names: &[String]) -> Vec<OutputColumn> {
        names
            .iter()
            .map(OutputColumn::text)
            .chain([OutputColumn::number("line"), OutputColumn::text("reason")])
            .collect()
    }

    /// Counts a row, and keeps it if it was refused.
    #[inline]
    pub(super) fn count(&mut self, row: &Row, outcome: &RowOutcome) {
        self.counts.read += 1;
        match outcome {
            RowOutcome::Valued(()) => self.counts.valued += 1,
            RowOutcome::NotBegun => self.counts.not_begun += 1,
            RowOutcome::Refused(problem) => self.reject(row, problem.clone()),
            _ => self.counts.expired += 1,
        }
    }

    /// Counts rows that were valued all at once.
    pub(super) fn count_valued(&mut self, rows: usize) {
        self.counts.read += rows as u64;
        self.counts.valued += rows as u64;
    }

    #[cold]
    fn reject(&mut self, row: &Row, problem: Problem) {
        let width = self.width;
        self.counts.rejected += 1;
        if let Some(encoder) = &mut self.rejects {
            let surplus: Vec<_> = row.cells().skip(width).filter(|cell| !cell.is_empty()).collect();
            let reason = if surplus.is_empty() {
                problem.message().to_owned()
            } else {
                format!("{}; the rest are {surplus:?}", problem.message())
            };
            let cells = (0..width).map(|index| Value::Text(row.cell(index)));
            encoder.row(cells.chain([Value::Number(row.line() as f64), Value::Text(&reason)]));
        }
        self.faults.extend([problem]);
    }

    /// Ends a block.
    pub(super) fn take(&mut self) -> (Counts, Faults, Option<Chunk>) {
        (
            std::mem::take(&mut self.counts),
            std::mem::take(&mut self.faults),
            self.rejects.as_mut().map(Encoder::take),
        )
    }
}
