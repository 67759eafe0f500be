//! The lines of a file in their order: which were passed over, and whether they rightly were.

use std::ops::RangeInclusive;

use super::control_totals::{ControlTotals, RowSums};
use super::recognise::{Claim, LineKind, RowPattern};
use crate::problem::{Outcome, Problem};

/// So many lines are named in the note.
const MOST_NAMED: usize = 10;

/// Some consecutive lines of a block.
pub(super) struct LineRun {
    pub(super) lines: RangeInclusive<u64>,
    pub(super) stretch: Stretch,
}

pub(super) enum Stretch {
    /// Rows to be valued, and whether any two of them have no blank line between them.
    Rows { sums: RowSums, has_neighbours: bool },
    /// One line that is no policy, at this place in its block.
    Other { place: usize, kind: LineKind },
}

pub(super) struct LineLog {
    totals: ControlTotals,
    last_line: u64,
    /// Whether a blank line means something: in a double-spaced file it does not.
    has_neighbours: bool,
    /// Whether there has been a blank line since the last row.
    is_after_blank: bool,
    /// The first note with no mark since the last row. A blank line must follow it too.
    unmarked: Option<u64>,
    passed: u64,
    named: Vec<u64>,
}

impl LineLog {
    pub(super) fn new(header_line: u64, shape: &RowPattern) -> Self {
        Self {
            totals: ControlTotals::new(shape),
            last_line: header_line,
            has_neighbours: false,
            is_after_blank: false,
            unmarked: None,
            passed: 0,
            named: Vec::new(),
        }
    }

    pub(super) fn enter_title(&mut self, line: u64, claim: Option<Claim>) {
        // There are too few titles for a claim to be refused before the end.
        claim.into_iter().for_each(|claim| drop(self.totals.add_claim(line, claim)));
    }

    /// Adds the place of a line that is passed over to `taken`.
    pub(super) fn enter(&mut self, entry: LineRun, taken: &mut Vec<usize>) -> Outcome<()> {
        let line = *entry.lines.start();
        let follows_blank = line > std::mem::replace(&mut self.last_line, *entry.lines.end()) + 1;
        self.has_neighbours |= !follows_blank;
        self.is_after_blank |= follows_blank;
        let (place, kind) = match entry.stretch {
            Stretch::Other { place, kind } => (place, kind),
            Stretch::Rows { sums, has_neighbours } => {
                self.totals.add_rows(&sums);
                self.has_neighbours |= has_neighbours;
                self.is_after_blank = false;
                let is_set_off = follows_blank && self.has_neighbours;
                return self.unmarked.take().filter(|_| !is_set_off).map_or(Ok(()), doubtful);
            }
        };
        let outcome = match kind {
            LineKind::Prose(_) if !self.is_after_blank => {
                self.totals.add_bad_row();
                return Ok(());
            }
            LineKind::Prose(outcome) => {
                self.unmarked.get_or_insert(line);
                outcome
            }
            LineKind::Remark => Ok(()),
            LineKind::Claim(claim) => self.totals.add_claim(line, claim),
            LineKind::Fault(problem) => Err(problem),
        };
        taken.push(place);
        self.passed += 1;
        if self.named.len() < MOST_NAMED {
            self.named.push(line);
        }
        outcome.map_err(|problem| problem.at_line(line))
    }

    pub(super) fn finish(&mut self) -> Outcome<()> {
        self.totals.finish()
    }

    pub(super) fn note(&self) -> Option<String> {
        let named = self.named.iter().map(u64::to_string).collect::<Vec<_>>().join(", ");
        let what = "units, headings, totals or notes";
        match self.passed - self.named.len() as u64 {
            _ if self.passed == 0 => None,
            _ if self.passed == 1 => Some(format!("line {named} is passed over, as {what}")),
            0 => Some(format!("lines {named} are passed over, as {what}")),
            more => Some(format!("lines {named} and {more} more are passed over, as {what}")),
        }
    }
}

fn doubtful(line: u64) -> Outcome<()> {
    Err(Problem::new("this line stands among the rows, and could be a note or a damaged row")
        .at_line(line)
        .with_help("mend the row; or begin the note with \"# \""))
}
