//! Counting rows, and keeping the bad ones.

use std::fmt;

use crate::Word;
use crate::problem::Problem;
use crate::stream::Row;
use crate::write::{Chunk, Column, Encoder, Value};

/// So many bad rows are told one by one. The rest are counted.
const MOST_TOLD: usize = 20;

/// What became of a file's rows. Those read are the sum of the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
pub(crate) struct Faults(pub(crate) Vec<Problem>);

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
    pub(super) counts: Counts,
    faults: Faults,
    rejects: Option<Encoder>,
}

impl Tally {
    pub(super) fn new(rejects: Option<Encoder>) -> Self {
        Self { counts: Counts::default(), faults: Faults::default(), rejects }
    }

    /// A rejected row keeps its own columns, so that it can be mended and valued again.
    pub(super) fn reject_columns(names: &[String]) -> Vec<Column> {
        names
            .iter()
            .map(Column::text)
            .chain([Column::number("line"), Column::text("reason")])
            .collect()
    }

    #[cold]
    pub(super) fn reject(&mut self, row: &Row, problem: Problem, width: usize) {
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
