//! Lines of a policy file that are no policies: titles, units, rules, totals, row counts and notes.
//!
//! A line is passed over only if it cannot be a policy. Any other goes on to be valued, so that a
//! damaged policy is a bad row.

mod control_totals;
mod line_log;
mod recognise;
mod scale;

use std::ops::Range;
use std::sync::Mutex;

use self::control_totals::RowSums;
use self::line_log::{LineLog, LineRun, Stretch};
use self::recognise::RowPattern;
use super::Header;
use crate::io::stream::{Block, Decision, LineFilter, Row, Source};
use crate::lock::lock;
use crate::problem::{Outcome, Problem};

/// Accounts for the lines of one file.
pub(crate) struct OtherLines {
    shape: RowPattern,
    line_log: Mutex<LineLog>,
}

impl OtherLines {
    /// Refuses a file that has more than titles above its header.
    pub(super) fn new(header: &Header, source: &Source) -> Outcome<Self> {
        let shape = RowPattern::new(header, source);
        let mut line_log = LineLog::new(header.line, &shape);
        for (line, cells) in source.titles() {
            let cells: Vec<&str> = cells.iter().map(String::as_str).collect();
            let locate = |problem: Problem| header.origin.locate(problem, *line, None);
            line_log.enter_title(*line, shape.title(&cells).map_err(locate)?);
        }
        Ok(Self { shape, line_log: line_log.into() })
    }

    /// The last line of a row, whose quoted cells may hold line breaks.
    fn last_line(&self, row: &Row) -> u64 {
        let breaks = |cell: &str| cell.replace("\r\n", "\n").matches(['\n', '\r']).count() as u64;
        row.line() + if self.shape.is_text { row.cells().map(breaks).sum() } else { 0 }
    }

    fn stretch(&self, block: Block, places: Range<usize>) -> Option<LineRun> {
        let rows = block.rows().skip(places.start).take(places.len());
        let (first, last) = (rows.clone().next()?, rows.clone().next_back()?);
        let mut pairs = rows.clone().zip(rows.clone().skip(1));
        Some(LineRun {
            lines: first.line()..=self.last_line(&last),
            stretch: Stretch::Rows {
                has_neighbours: pairs.any(|(row, next)| self.last_line(&row) + 1 == next.line()),
                sums: RowSums::of(block, places, &self.shape),
            },
        })
    }
}

impl LineFilter for OtherLines {
    fn scan(&self, block: Block) -> Decision<'_> {
        let (mut entries, mut start) = (Vec::new(), 0);
        let ends = block.rows().next().zip(block.rows().next_back());
        let lines = ends.map_or(0, |(first, last)| self.last_line(&last) + 1 - first.line());
        let may_have_breaks = self.shape.is_text && lines > block.rows().len() as u64;
        if may_have_breaks || !self.shape.has_only_policies(block) {
            for (place, row) in block.rows().enumerate() {
                let swallowed =
                    if may_have_breaks { self.shape.swallowed_rows(&row) } else { None };
                if let Some(kind) = swallowed.or_else(|| self.shape.below_header(&row)) {
                    entries.extend(self.stretch(block, start..place));
                    let lines = row.line()..=self.last_line(&row);
                    entries.push(LineRun { lines, stretch: Stretch::Other { place, kind } });
                    start = place + 1;
                }
            }
        }
        entries.extend(self.stretch(block, start..block.rows().len()));
        Box::new(move || {
            let (mut line_log, mut taken) = (lock(&self.line_log), Vec::new());
            let outcome = entries.into_iter().map(|entry| line_log.enter(entry, &mut taken));
            // Every line is entered, so that none after a fault is valued by mistake.
            let outcome = outcome.reduce(Result::and).unwrap_or(Ok(()));
            (taken, outcome)
        })
    }

    fn note(&self) -> Option<String> {
        lock(&self.line_log).note()
    }

    fn finish(&self) -> Outcome<()> {
        lock(&self.line_log).finish()
    }
}
