//! What a job has to tell, besides its results.

use viager::Problem;
use viager::batch::Table;
use viager::internal::Totals;
use viager::io::stream::{Digest, Progress};

use super::compare::Comparison;
use super::tally::Counts;
use crate::Outcome;
use crate::write::{Drafts, Output, OutputColumn, Style, Value, draft_table};

/// Hears how far a job has come, after each block of rows.
pub type Watch<'a> = &'a (dyn Fn(Progress) + Sync);

/// What a job has to tell, besides its results.
#[derive(Debug, Default)]
pub struct Report {
    /// What became of the rows.
    pub counts: Counts,
    /// The first bad rows.
    pub faults: Vec<Problem>,
    /// What the user should know.
    pub notes: Vec<String>,
    /// Whether the results were written. They are not after a bad row, unless rejects have a file.
    pub is_complete: bool,
    /// The sums of the results.
    pub totals: Totals,
    /// What those come to, in a profit test or a solvency run.
    pub summary: Option<Table>,
    /// How the results differ from an older system's.
    pub comparisons: Vec<Comparison>,
    /// That of the policies, if a record is kept.
    pub(super) digest: Option<Digest>,
    /// The outputs that are complete, until they are committed together.
    pub(super) drafts: Drafts,
}

impl Report {
    /// Writes the summary, or else the totals.
    pub(super) fn draft_sums(&mut self, output: &Output, style: &Style) -> Outcome<()> {
        let draft = match &self.summary {
            Some(summary) => draft_results(summary, output, style),
            None => draft_totals(&self.totals, output, style),
        };
        draft.map(|draft| self.drafts.add(draft))
    }
}

/// Writes a line for each group or, with no groups, the one line for all.
fn draft_totals(totals: &Totals, output: &Output, style: &Style) -> Outcome<Drafts> {
    let labels = totals.by.iter().map(OutputColumn::text).chain([OutputColumn::number("policies")]);
    let columns: Vec<_> = labels
        .chain(totals.figures.iter().map(|name| OutputColumn::number(name).shown_to(2)))
        .collect();
    let lines =
        totals.lines.iter().filter(|line| line.labels.len() == totals.by.len()).map(|line| {
            let labels = line.labels.iter().map(|label| Value::Text(label));
            labels
                .chain([Value::Number(line.policies as f64)])
                .chain(line.sums.iter().map(|&sum| sum.into()))
        });
    draft_table(output, &columns, style, lines)
}

/// Writes a table of a batch's results.
pub fn draft_results(table: &Table, output: &Output, style: &Style) -> Outcome<Drafts> {
    let number = |name: &str| match name {
        "policies" | "duration" | "age" => OutputColumn::number(name),
        "margin" | "irr" => OutputColumn::number(name).shown_to(6),
        _ => OutputColumn::number(name).shown_to(2),
    };
    let columns: Vec<_> = table
        .text_columns()
        .map(|(name, _)| OutputColumn::text(name))
        .chain(table.number_columns().map(|(name, _)| number(name)))
        .collect();
    let texts: &Vec<Vec<_>> = &table.text_columns().map(|(_, cells)| cells.collect()).collect();
    let lines = (0..table.rows()).map(|row| {
        let numbers = table.number_columns().map(move |(_, cells)| cells[row].into());
        texts.iter().map(move |cells| Value::Text(cells[row])).chain(numbers)
    });
    draft_table(output, &columns, style, lines)
}
