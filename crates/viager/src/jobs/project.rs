//! `viager project`: expected cash flows, period by period.

mod exact_series;
mod ledger;
mod outlook;
mod periods;

use std::sync::Mutex;

pub(crate) use outlook::View;
pub use outlook::{Outlook, Step};
pub use periods::Period;
pub(crate) use periods::PolicyPeriods;

pub(crate) use self::ledger::Ledger;
use super::totals::Groups;
use super::{PolicyFile, Report, Watch};
use crate::Assumptions;
use crate::batch::RowOutcome;
use crate::policies::{Desk, Portfolio};
use crate::problem::{Outcome, Problem};
use crate::stream::lock;
use crate::stream::{Block, Row};
use crate::write::{Chunk, Column, Drafts, Encoder, Output, Style, Value, Writer};

/// A block of policies can have millions of periods, so a thread holds no more lines than this.
const MOST_HELD: usize = 20_000;

/// What to project, and what to write.
#[derive(Clone, Debug)]
pub struct ProjectJob {
    /// The policies.
    pub policies: PolicyFile,
    /// Which flows, and in what periods. They are the gross ones by default if there are expenses.
    pub outlook: Outlook,
    /// Where the periods go.
    pub output: Output,
    /// Where the totals over all periods go, if anywhere besides the report.
    pub totals: Option<Output>,
    /// Where a chart goes, if anywhere.
    pub plot: Option<Output>,
    /// How the periods and the totals are written.
    pub style: Style,
    /// Columns to add up by.
    pub group_by: Vec<String>,
    /// Whether each policy has lines of its own. One thread then does the work.
    pub by_policy: bool,
}

/// What all threads share.
struct Run<'a> {
    job: &'a ProjectJob,
    view: View,
    grouped: Vec<usize>,
    writer: Mutex<Writer>,
    /// The sums so far, unless they have grown too many.
    ledger: Mutex<Outcome<Ledger>>,
}

/// One thread's share of the block in hand.
struct Worker {
    encoder: Encoder,
    periods: PolicyPeriods,
    ledger: Ledger,
    held: usize,
    has_rejected: bool,
}

impl ProjectJob {
    /// Projects the file, and has `draw` make any chart from the whole portfolio's periods. Output
    /// files appear only if the report is complete.
    pub fn run(
        &self,
        assumptions: &Assumptions,
        watch: Watch,
        draw: &dyn Fn(&[Period]) -> Result<String, Problem>,
    ) -> Result<Report, Problem> {
        // Policies are written as they are projected, which keeps their order only on one thread.
        let threads = if self.by_policy { 1 } else { self.policies.threads };
        let file = PolicyFile { threads, ..self.policies.clone() };
        let mut portfolio = Portfolio::open(&file, assumptions)?;
        let outputs: Vec<_> =
            [&self.output].into_iter().chain(&self.totals).chain(&self.plot).collect();
        portfolio.check_outputs(&outputs)?;
        let grouped = self.group_by.iter().map(|name| portfolio.column(name));
        let grouped = grouped.collect::<Outcome<Vec<_>>>()?;
        let by: Vec<_> =
            grouped.iter().map(|&index| portfolio.plan.header.names[index].clone()).collect();
        let view = self.outlook.view(assumptions, portfolio.plan.has_expenses())?;
        let writer = Writer::create(&self.output, &self.columns(&by), &self.style)?.into();
        let run = Run { job: self, view, grouped, writer, ledger: Ok(Ledger::default()).into() };

        let mut report = run.through(portfolio, by, watch)?;
        if !report.is_complete {
            return Ok(report);
        }
        report.notes.extend(gap_note(&report));
        // Cells may have named more files since the first check.
        outputs.iter().try_for_each(|output| assumptions.check_output(output, None))?;
        let (periods, drafts) = run.finish()?;
        report.drafts.add(drafts);
        if let Some(output) = &self.totals {
            report.drafts.add(report.totals.draft(output, &self.style)?);
        }
        if let Some(output) = &self.plot {
            report.drafts.add(Drafts::of(output, draw(&periods)?.as_bytes())?);
        }
        file.commit(assumptions, &mut report, outputs.into_iter())?;
        Ok(report)
    }

    fn columns(&self, by: &[String]) -> Vec<Column> {
        let labels =
            self.by_policy.then_some("id").into_iter().chain(by.iter().map(|name| &**name));
        let figures = Period::FIGURES.iter().enumerate();
        labels
            .map(Column::text)
            .chain([Column::number(self.outlook.every.name())])
            .chain(
                figures
                    .map(|(at, &name)| Column::number(name).shown_to(if at == 0 { 4 } else { 2 })),
            )
            .collect()
    }
}

impl Run<'_> {
    fn through(&self, portfolio: Portfolio, by: Vec<String>, watch: Watch) -> Outcome<Report> {
        let (encoder, mut groups) = (lock(&self.writer).encoder(), self.no_groups());
        let new_worker = || Worker {
            encoder: encoder.clone(),
            periods: PolicyPeriods::default(),
            ledger: Ledger::default(),
            held: 0,
            has_rejected: false,
        };
        let mut report = portfolio.run(
            watch,
            new_worker,
            |worker, desk, block| self.project_block(worker, desk, block),
            |share| {
                let (chunk, more) = share?;
                lock(&self.writer).append(chunk)?;
                groups.merge(more)
            },
        )?;
        if report.is_complete {
            let figures = Period::FIGURES[1..].iter().copied().chain([self.view.figure.name()]);
            let places: Vec<_> = (0..Period::FIGURES.len()).collect();
            report.totals = groups.finish(by, figures.map(str::to_owned).collect(), &places)?;
        }
        Ok(report)
    }

    /// A total has every figure of a period but the number in force, and then the reserve.
    fn no_groups(&self) -> Groups<'_> {
        Groups::new(&self.grouped, Period::FIGURES.len())
    }

    fn project_block(
        &self,
        worker: &mut Worker,
        desk: &mut Desk,
        block: Block,
    ) -> Outcome<(Chunk, Groups<'_>)> {
        let mut groups = self.no_groups();
        for row in block.rows() {
            match desk.take(&row, |case| self.view.project(case, &mut worker.periods)) {
                RowOutcome::Valued(reserve) => {
                    groups.add(&row, &worker.periods.totals(reserve));
                    self.enter(worker, desk, &row)?;
                }
                RowOutcome::Expired | RowOutcome::NotBegun => {}
                RowOutcome::Refused(_) => worker.has_rejected = true,
            }
        }
        self.hand_in(worker)?;
        Ok((worker.encoder.take(), groups))
    }

    /// Adds a policy's periods to the sums, and writes them if policies are written.
    fn enter(&self, worker: &mut Worker, desk: &Desk, row: &Row) -> Outcome<()> {
        let labels = || self.grouped.iter().map(|&index| row.trimmed(index));
        if worker.has_rejected && self.job.policies.rejects.is_none() {
            return Ok(());
        }
        if !self.job.by_policy {
            worker.ledger.add(row, &self.grouped, &worker.periods);
            return if worker.ledger.lines() > MOST_HELD { self.hand_in(worker) } else { Ok(()) };
        }
        worker.ledger.add(row, &[], &worker.periods);
        let id = desk.plan.header.id_of(row);
        encode(&mut worker.encoder, [&*id].into_iter().chain(labels()), worker.periods.each());
        worker.held += worker.periods.count();
        if worker.held > MOST_HELD {
            worker.held = 0;
            lock(&self.writer).append(worker.encoder.take())?;
        }
        Ok(())
    }

    /// Moves a thread's sums to the shared ones. They are exact, so the order does not matter.
    fn hand_in(&self, worker: &mut Worker) -> Outcome<()> {
        let (mut shared, own) = (lock(&self.ledger), std::mem::take(&mut worker.ledger));
        worker.held = 0;
        let outcome = shared.as_mut().map_err(|problem| problem.clone())?.merge(own);
        outcome.inspect_err(|problem| *shared = Err(problem.clone()))
    }

    /// Writes the groups, and gives the periods of them all.
    fn finish(self) -> Outcome<(Vec<Period>, Drafts)> {
        let ledger = std::mem::replace(&mut *lock(&self.ledger), Ok(Ledger::default()))?;
        let mut writer = self.writer.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        let mut encoder = writer.encoder();
        for (labels, periods) in ledger.groups().filter(|_| !self.job.by_policy) {
            encode(&mut encoder, labels, periods?);
            writer.append(encoder.take())?;
        }
        let all = ledger.all()?;
        Ok((all, writer.complete()?))
    }
}

fn encode<'a>(
    encoder: &mut Encoder,
    labels: impl Iterator<Item = &'a str> + Clone,
    periods: impl IntoIterator<Item = Period>,
) {
    for (number, period) in (1..).map(|number: u32| f64::from(number)).zip(periods) {
        let figures = [number].into_iter().chain(period.0).map(Value::Number);
        encoder.row(labels.clone().map(Value::Text).chain(figures));
    }
}

/// Says why the last two totals differ, if that is by more than the noise of their sums.
fn gap_note(report: &Report) -> Option<String> {
    let sums = &report.totals.lines.last()?.sums;
    let [flows @ .., Some(present_value), Some(reserve)] = &sums[..] else { return None };
    let size: f64 = flows.iter().flatten().chain([reserve]).map(|sum| sum.abs()).sum();
    ((reserve - present_value).abs() > 1e-11 * size).then(|| {
        format!(
            "the reserves exceed the present value by {:.2}, as the basis floors or rounds them",
            reserve - present_value
        )
    })
}
