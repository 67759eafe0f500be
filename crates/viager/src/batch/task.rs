//! A valuation or a projection of a book, block by block.

use super::evaluator::{RowEvaluator, RowOutcome};
use super::plain::PlainBlock;
use super::plan::Plan;
use super::results::{Results, Sums, Table};
use crate::jobs::{Groups, Ledger, Outlook, Period, PolicyPeriods, Sheet, Totals, View};
use crate::problem::{Outcome, Problem};
use crate::stream::{Block, Row};
use crate::wording::flags_as_settings;

/// What a batch is asked, besides its rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) figures: Vec<String>,
    pub(super) group_by: Vec<String>,
    pub(super) outlook: Outlook,
    pub(super) skips_refused: bool,
    pub(super) threads: usize,
}

enum Work {
    Value { sheet: Sheet, is_plain: bool },
    Project { view: View, period: &'static str },
}

/// What to do with the rows under one header. Threads share it.
pub(super) struct Task {
    work: Work,
    /// The heading of each figure of a row.
    pub(super) names: Vec<String>,
    /// The places of those that are added up.
    summed: Vec<usize>,
    /// The columns that make the groups, and their headings.
    pub(super) grouped: Vec<usize>,
    labels: Vec<String>,
    /// Whether the results name each row.
    has_ids: bool,
}

/// One thread's room to work in.
#[derive(Default)]
pub(super) struct Scratch {
    plain: PlainBlock,
    periods: PolicyPeriods,
    /// The figures of the last row.
    pub(super) line: Vec<Option<f64>>,
}

/// The results of some consecutive rows.
pub(super) struct Part<'a> {
    policies: Table,
    outcomes: Vec<RowOutcome>,
    groups: Groups<'a>,
    ledger: Ledger,
}

impl Task {
    pub(super) fn new(
        plan: &Plan,
        options: &Options,
        projects: bool,
        has_ids: bool,
    ) -> Outcome<Self> {
        let (work, headings) = if projects {
            if !options.figures.is_empty() {
                return Err(Problem::new("figures: has no meaning for a projection"));
            }
            let view = options.outlook.view(plan.assumptions, plan.has_expenses())?;
            let names = Period::FIGURES[1..].iter().copied().chain([view.figure.name()]);
            let headings = names.map(|name| (name.to_owned(), true)).collect();
            (Work::Project { view, period: options.outlook.every.name() }, headings)
        } else {
            if options.outlook.under.is_some() || options.outlook.reserve.is_some() {
                return Err(Problem::new("under, reserve: apply only to a projection").with_help(
                    "a valuation gives every shock, and `figures` adds other reserves",
                ));
            }
            let sheet = Sheet::new(&options.figures, &[], plan)?;
            let (headings, is_plain) = (sheet.headings(), sheet.is_usual() && plan.is_plain());
            (Work::Value { sheet, is_plain }, headings)
        };
        let grouped =
            options.group_by.iter().map(|name| plan.column(name)).collect::<Outcome<Vec<_>>>()?;
        Ok(Self {
            work,
            summed: (0..headings.len()).filter(|&place| headings[place].1).collect(),
            names: headings.into_iter().map(|(name, _)| name).collect(),
            labels: grouped.iter().map(|&index| plan.header.names[index].clone()).collect(),
            grouped,
            has_ids,
        })
    }

    /// The results of no rows, with room for so many.
    pub(super) fn start(&self, rows: usize) -> Part<'_> {
        let mut policies =
            Table::new(self.has_ids.then(|| "id".to_owned()), self.names.iter().cloned());
        policies.reserve(rows);
        let groups = Groups::new(&self.grouped, self.names.len());
        Part { policies, outcomes: Vec::with_capacity(rows), groups, ledger: Ledger::default() }
    }

    /// Adds a block's rows to a part, and tells `count` what became of each.
    pub(super) fn add_block<'a>(
        &'a self,
        (plan, evaluator): (&Plan, &mut RowEvaluator),
        scratch: &mut Scratch,
        block: Block,
        part: &mut Part<'a>,
        mut count: impl FnMut(&Row, &RowOutcome),
    ) -> Outcome<()> {
        let is_plain = matches!(self.work, Work::Value { is_plain: true, .. });
        if is_plain {
            scratch.plain.value(plan, evaluator, block);
        }
        for (place, row) in block.rows().enumerate() {
            let outcome = match scratch.plain.row(&row, place).filter(|_| is_plain) {
                Some(figures) => {
                    scratch.line.clear();
                    scratch.line.extend(figures.map(Some));
                    RowOutcome::Valued(())
                }
                None => self.evaluate(plan, evaluator, scratch, &row),
            };
            count(&row, &outcome);
            self.add_row(plan, scratch, &row, outcome, part);
        }
        // Merging nothing holds the sums against their limits.
        part.groups.merge(Groups::new(&self.grouped, self.names.len()))?;
        part.ledger.merge(Ledger::default())
    }

    /// Values or projects one row, and leaves its figures in the scratch line.
    #[inline]
    pub(super) fn evaluate(
        &self,
        plan: &Plan,
        evaluator: &mut RowEvaluator,
        Scratch { line, periods, .. }: &mut Scratch,
        row: &Row,
    ) -> RowOutcome {
        line.clear();
        let outcome = evaluator.evaluate(plan, row, |case| match &self.work {
            Work::Value { sheet, .. } => sheet.value(case, line),
            Work::Project { view, .. } => {
                let reserve = view.project(case, periods)?;
                line.extend(periods.totals(reserve));
                Ok(())
            }
        });
        match outcome {
            RowOutcome::Refused(problem) => RowOutcome::Refused(problem.without_flags()),
            other => other,
        }
    }

    #[inline]
    fn add_row(
        &self,
        plan: &Plan,
        scratch: &Scratch,
        row: &Row,
        outcome: RowOutcome,
        part: &mut Part,
    ) {
        let is_valued = matches!(outcome, RowOutcome::Valued(()));
        let line = if is_valued { &scratch.line[..] } else { &[] };
        if is_valued {
            part.groups.add(row, line);
        }
        if is_valued && matches!(self.work, Work::Project { .. }) {
            part.ledger.add(row, &self.grouped, &scratch.periods);
        }
        let id = self.has_ids.then(|| plan.header.id_of(row));
        part.policies.push(id.as_deref(), line.iter().copied());
        part.outcomes.push(outcome);
    }

    pub(super) fn finish(
        &self,
        all: Part,
        skips_refused: bool,
        notes: &[String],
    ) -> Outcome<Results> {
        let Part { policies, outcomes, groups, ledger } = all;
        let refusal = outcomes.iter().enumerate().find_map(|(row, outcome)| match outcome {
            RowOutcome::Refused(problem) if self.has_ids => Some(problem.clone()),
            RowOutcome::Refused(problem) => Some(problem.clone().about(&format!("row {row}"))),
            _ => None,
        });
        let sums = match refusal.filter(|_| !skips_refused) {
            Some(refusal) => Err(refusal),
            None => Ok(self.sums(groups, &ledger)?),
        };
        let notes = notes.iter().map(|note| flags_as_settings(note)).collect();
        Ok(Results { policies, outcomes, sums, notes })
    }

    fn sums(&self, groups: Groups, ledger: &Ledger) -> Outcome<Sums> {
        let summed = self.summed.iter().map(|&place| self.names[place].clone()).collect();
        let Totals { by, figures, lines } =
            groups.finish(self.labels.clone(), summed, &self.summed)?;
        let table = |by: &[String]| {
            let names = ["policies".to_owned()].into_iter().chain(figures.iter().cloned());
            let mut table = Table::new(by.iter().cloned(), names);
            for line in lines.iter().filter(|line| line.labels.len() == by.len()) {
                let sums =
                    [Some(line.policies as f64)].into_iter().chain(line.sums.iter().copied());
                table.push(line.labels.iter().map(String::as_str), sums);
            }
            table
        };
        let mut flows = Table::default();
        if let Work::Project { period, .. } = self.work {
            let names = [period].into_iter().chain(Period::FIGURES.iter().copied());
            flows = Table::new(by.iter().cloned(), names.map(str::to_owned));
            for (labels, periods) in ledger.groups() {
                for (number, period) in (1_u32..).zip(periods?) {
                    let figures = [f64::from(number)].into_iter().chain(period.0).map(Some);
                    flows.push(labels.clone(), figures);
                }
            }
        }
        Ok(Sums { by_group: table(&by), of_all: table(&[]), flows })
    }
}

impl Part<'_> {
    pub(super) fn append(&mut self, later: Self) -> Outcome<()> {
        self.policies.append(&later.policies);
        self.outcomes.extend(later.outcomes);
        self.groups.merge(later.groups)?;
        self.ledger.merge(later.ledger)
    }
}
