//! Gathers the results of a batch in memory.

use super::evaluator::RowOutcome;
use super::plan::Plan;
use super::projection::{FlowTotals, PeriodLayout};
use super::results::{Results, Sums, Table};
use super::task::{Task, Worker};
use super::totals::{GroupSums, Totals};
use crate::io::stream::Block;
use crate::problem::Outcome;
use crate::wording::flags_as_settings;

/// The results of some consecutive rows.
pub(super) struct Collector<'a> {
    task: &'a Task,
    /// Whether the results name each row.
    has_ids: bool,
    policies: Table,
    outcomes: Vec<RowOutcome>,
    sums: GroupSums<'a>,
    flows: FlowTotals,
    years: Table,
}

impl<'a> Collector<'a> {
    /// The results of no rows, with room for so many.
    pub(super) fn new(task: &'a Task, has_ids: bool, rows: usize) -> Self {
        let names = task.headings.iter().map(|(name, _)| name.clone());
        let mut policies = Table::new(has_ids.then(|| "id".to_owned()), names);
        policies.reserve(rows);
        let (outcomes, sums) = (Vec::with_capacity(rows), task.no_sums());
        Self {
            task,
            has_ids,
            policies,
            outcomes,
            sums,
            flows: FlowTotals::default(),
            years: Table::for_years(true),
        }
    }

    pub(super) fn add_block(
        &mut self,
        plan: &Plan,
        worker: &mut Worker,
        block: Block,
    ) -> Outcome<()> {
        let rows = self.task.begin(plan, worker, block);
        if let Some(columns) = rows.plain_columns().filter(|_| !self.has_ids) {
            self.sums.add_columns(columns);
            self.policies.extend(&columns);
            self.outcomes.resize(self.policies.rows(), RowOutcome::Valued(()));
            return Ok(());
        }
        rows.each_row(|row, outcome, worker| {
            let is_valued = matches!(outcome, RowOutcome::Valued(()));
            let figures = if is_valued { &worker.figures[..] } else { &[] };
            if is_valued {
                self.sums.add(row, figures);
            }
            if is_valued && self.task.illustrates() {
                self.years.push_years(Some(&plan.header.id_of(row)), &worker.years);
            }
            if is_valued && self.task.layout.is_some() {
                self.flows.add(row, &self.task.grouped, &worker.periods);
            }
            let id = self.has_ids.then(|| plan.header.id_of(row));
            self.policies.push(id.as_deref(), figures.iter().copied());
            self.outcomes.push(outcome.without_flags());
            Ok(())
        })?;
        // Merging nothing holds the sums against their limits.
        self.sums.merge(self.task.no_sums())?;
        self.flows.merge(FlowTotals::default())
    }

    pub(super) fn append(&mut self, later: Self) -> Outcome<()> {
        self.policies.append(&later.policies);
        self.outcomes.extend(later.outcomes);
        self.years.append(&later.years);
        self.sums.merge(later.sums)?;
        self.flows.merge(later.flows)
    }

    pub(super) fn finish(self, plan: &Plan, skips_refused: bool) -> Outcome<Results> {
        let Self { task, has_ids, policies, outcomes, sums, flows, years } = self;
        let mut notes: Vec<_> =
            plan.header.notes(&task.grouped).chain(plan.assumptions.notes()).collect();
        let refusal = outcomes.iter().enumerate().find_map(|(row, outcome)| match outcome {
            RowOutcome::Refused(problem) if has_ids => Some(problem.clone()),
            RowOutcome::Refused(problem) => Some(problem.clone().about(&format!("row {row}"))),
            _ => None,
        });
        let sums = match refusal.filter(|_| !skips_refused) {
            Some(refusal) => Err(refusal),
            None => {
                let totals = task.totals(sums)?;
                let summary = task.summary(&totals, &flows, &mut notes)?.unwrap_or_default();
                let flows = task
                    .layout
                    .as_ref()
                    .map(|layout| table_of_flows(&flows, task, layout))
                    .transpose()?;
                Ok(Sums {
                    by_group: table_of_totals(&totals, &totals.by),
                    of_all: table_of_totals(&totals, &[]),
                    flows: flows.or(task.illustrates().then_some(years)).unwrap_or_default(),
                    summary,
                })
            }
        };
        let notes = notes.iter().map(|note| flags_as_settings(note)).collect();
        Ok(Results { policies, outcomes, sums, notes })
    }
}

/// The totals that have a label for each of these columns.
fn table_of_totals(totals: &Totals, by: &[String]) -> Table {
    let names = ["policies".to_owned()].into_iter().chain(totals.figures.iter().cloned());
    let mut table = Table::new(by.iter().cloned(), names);
    for line in totals.lines.iter().filter(|line| line.labels.len() == by.len()) {
        let sums = [Some(line.policies as f64)].into_iter().chain(line.sums.iter().copied());
        table.push(line.labels.iter().map(String::as_str), sums);
    }
    table
}

fn table_of_flows(flows: &FlowTotals, task: &Task, layout: &PeriodLayout) -> Outcome<Table> {
    let names = [layout.step.to_owned()]
        .into_iter()
        .chain(layout.columns.iter().map(|(name, _)| name.clone()));
    let mut table = Table::new(task.labels.iter().cloned(), names);
    for (labels, periods) in flows.groups() {
        layout.lines(periods?).for_each(|line| table.push(labels.clone(), line.map(Some)));
    }
    Ok(table)
}
