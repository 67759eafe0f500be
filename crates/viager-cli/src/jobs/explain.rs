//! `viager explain`: one policy, from its cells to its reserve.

mod payments;
mod workbook;

use viager::Assumptions;
use viager::Problem;
use viager::batch::RowOutcome;
use viager::internal::{Explanation, ProjectionOptions};
use viager::io::stream::{Input, Row};

use self::payments::HEADINGS;
use super::portfolio::{PolicyFile, Portfolio};
use crate::write::{Format, Output, OutputColumn, Style, Value, write_table};

/// So many lines of a repeated id are named.
const MOST_NAMED: usize = 10;

/// Which policy to explain, and where to.
#[derive(Clone, Debug)]
pub struct ExplainJob {
    /// Where the policies are.
    pub input: Input,
    /// The policy's id, as `viager value` prints it.
    pub id: String,
    /// Which flows, and in what periods. They are those of the usual reserve by default.
    pub options: ProjectionOptions,
    /// Where the payments go. A workbook gets the whole explanation, with formulas.
    pub output: Output,
    /// How they are written.
    pub style: Style,
}

impl ExplainJob {
    /// Finds the policy and values it. Other rows are not valued, so their faults do not matter.
    pub fn explain(&self, assumptions: &Assumptions) -> Result<Explanation, Problem> {
        let file = PolicyFile {
            input: self.input.clone(),
            threads: 1,
            rejects: None,
            spreadsheet_safe: true,
            record: None,
        };
        let portfolio = Portfolio::open(&file, assumptions)?;
        portfolio.check_outputs(&[&self.output])?;
        self.style.format_for(&self.output).map_err(|problem| problem.in_file(&self.output))?;
        let (projector, origin) =
            (self.options.projector(assumptions, false)?, portfolio.plan.header.origin.clone());
        let has_ids = portfolio.plan.header.id.is_some();
        let (mut lines, mut outcome) = (Vec::new(), None);
        let report = portfolio.run(
            &|_| (),
            || (),
            |(), plan, _, block| {
                let is_wanted = |row: &Row| plan.header.id_of(row).trim() == self.id.trim();
                let explain = |row: Row| (row.line(), Explanation::of_row(plan, &projector, &row));
                block.rows().filter(is_wanted).take(MOST_NAMED).map(explain).collect::<Vec<_>>()
            },
            |found| {
                for (line, explained) in found.into_iter().take(MOST_NAMED - lines.len()) {
                    lines.push(line);
                    outcome = Some(explained);
                }
                Ok(())
            },
        )?;
        let mut explanation = match (&lines[..], outcome) {
            ([_], Some(RowOutcome::Valued(explanation))) => explanation,
            ([_], Some(RowOutcome::Refused(problem))) => return Err(problem),
            ([line], outcome) => {
                let has_expired = matches!(outcome, Some(RowOutcome::Expired));
                return Err(origin.locate(self.not_in_force(has_expired), *line, None));
            }
            (lines, _) => return Err(origin.name(self.not_one(lines, has_ids))),
        };
        explanation.notes.splice(..0, report.notes);
        // The row may have named more files since the first check.
        self.output.check_apart_from_inputs(assumptions, None).map(|()| explanation)
    }

    /// Writes the payments or, if there are none, the stages.
    pub fn write(&self, explanation: &Explanation) -> Result<(), Problem> {
        let period = self.options.every.name();
        if self.style.format_for(&self.output)? == Format::Xlsx {
            let workbook = workbook::of(explanation, period);
            return self
                .output
                .write_whole(&workbook.map_err(|problem| problem.in_file(&self.output))?);
        }
        if explanation.totals.is_empty() {
            let columns = [
                OutputColumn::text("stage"),
                OutputColumn::number("value"),
                OutputColumn::text("meaning"),
            ];
            let rows = explanation.stages.iter().map(|stage| {
                [Value::Text(&stage.name), stage.value.into(), Value::Text(&stage.meaning)]
            });
            return write_table(&self.output, &columns, &self.style, rows);
        }
        let column = |(name, places)| match name {
            "kind" => OutputColumn::text(name),
            _ => OutputColumn::number(name).shown_to(places),
        };
        let columns: Vec<_> = [(period, 0)].into_iter().chain(HEADINGS).map(column).collect();
        let rows = explanation.payments.iter().map(payments::cells);
        write_table(&self.output, &columns, &self.style, rows)
    }

    fn not_in_force(&self, has_expired: bool) -> Problem {
        let standing = if has_expired { "has expired" } else { "has not yet begun" };
        Problem::new(format!("on the valuation date, {:?} {standing} and has no reserve", self.id))
    }

    fn not_one(&self, lines: &[u64], has_ids: bool) -> Problem {
        let named: Vec<_> = lines.iter().map(u64::to_string).collect();
        let (id, more) = (&self.id, if lines.len() == MOST_NAMED { ", …" } else { "" });
        match lines {
            [] if has_ids => Problem::new(format!("no policy has the id {id:?}")),
            [] => Problem::new(format!("no policy has the id {id:?}")).with_help(
                "the file has no column id, so its rows are numbered from 1; --map id=COLUMN names one",
            ),
            _ => Problem::new(format!("the id {id:?} is repeated, on lines {}{more}", named.join(", "))),
        }
    }
}
