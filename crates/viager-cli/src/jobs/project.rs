//! `viager project` and `viager profit`: a book, period by period.

use std::sync::Mutex;

use viager::batch::RowOutcome;
use viager::internal::{
    FlowTotals, GroupSums, Period, PeriodLayout, Plan, PolicyPeriods, ProfitOptions,
    ProjectionOptions, Task, Worker, lock,
};
use viager::io::stream::{Block, Row};
use viager::{Assumptions, Problem};

use super::portfolio::{PolicyFile, Portfolio};
use super::report::{Report, Watch};
use super::tally::Tally;
use crate::Outcome;
use crate::write::{Chunk, Drafts, Encoder, Output, OutputColumn, Style, Value, Writer};

/// A block of policies can have millions of periods, so a thread holds no more lines than this.
const MOST_HELD: usize = 20_000;

/// Makes a chart of the periods.
type Draw<'d> = &'d dyn Fn(&PeriodLayout, &[Period]) -> Result<String, Problem>;

/// What to find for each period.
#[derive(Clone, Debug)]
pub enum Forecast {
    /// Cash flows. They are the gross ones by default if there are expenses.
    Flows(ProjectionOptions),
    /// Profits.
    Profits(ProfitOptions),
}

/// What to project, and what to write.
#[derive(Clone, Debug)]
pub struct ProjectJob {
    /// The policies.
    pub policies: PolicyFile,
    /// What to find, and in what periods.
    pub forecast: Forecast,
    /// Where the periods go, if anywhere.
    pub output: Option<Output>,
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
    task: Task,
    layout: PeriodLayout,
    writer: Mutex<Option<Writer>>,
    /// The sums so far, unless they have grown too many.
    flows: Mutex<Outcome<FlowTotals>>,
}

/// One thread's share of the block in hand.
struct Share {
    encoder: Option<Encoder>,
    flows: FlowTotals,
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
        draw: Draw,
    ) -> Result<Report, Problem> {
        // Policies are written as they are projected, which keeps their order only on one thread.
        let threads = if self.by_policy { 1 } else { self.policies.threads };
        let file = PolicyFile { threads, ..self.policies.clone() };
        let mut portfolio = Portfolio::open(&file, assumptions)?;
        let outputs: Vec<_> = self.output.iter().chain(&self.totals).chain(&self.plot).collect();
        portfolio.check_outputs(&outputs)?;
        let task = match &self.forecast {
            Forecast::Flows(options) => Task::projection(&portfolio.plan, options, &self.group_by),
            Forecast::Profits(options) => Task::profit(&portfolio.plan, *options, &self.group_by),
        }?;
        portfolio.uses(&task.grouped);
        let layout = task.layout.clone().unwrap_or_default();
        let create = |output| Writer::create(output, &self.columns(&task, &layout), &self.style);
        let writer = self.output.as_ref().map(create).transpose()?.into();
        let run = Run {
            job: self,
            task,
            layout: layout.clone(),
            writer,
            flows: Ok(FlowTotals::default()).into(),
        };

        let mut report = run.through(portfolio, watch)?;
        if !report.is_complete {
            return Ok(report);
        }
        report.notes.extend(
            matches!(self.forecast, Forecast::Flows(_)).then(|| gap_note(&report)).flatten(),
        );
        // Cells may have named more files since the first check.
        outputs.iter().try_for_each(|output| output.check_apart_from_inputs(assumptions, None))?;
        let periods = run.finish(&mut report)?;
        if let Some(output) = &self.totals {
            report.draft_sums(output, &self.style)?;
        }
        if let Some(output) = &self.plot {
            report.drafts.add(Drafts::of(output, draw(&layout, &periods)?.as_bytes())?);
        }
        file.commit(assumptions, &mut report, outputs.into_iter())?;
        Ok(report)
    }

    fn columns(&self, task: &Task, layout: &PeriodLayout) -> Vec<OutputColumn> {
        let labels = self
            .by_policy
            .then_some("id")
            .into_iter()
            .chain(task.labels.iter().map(|name| &**name));
        let figures = layout.columns.iter();
        labels
            .map(OutputColumn::text)
            .chain([OutputColumn::number(layout.step)])
            .chain(figures.map(|(name, _)| {
                OutputColumn::number(name).shown_to(if name.starts_with("in_") { 4 } else { 2 })
            }))
            .collect()
    }
}

impl Run<'_> {
    fn through(&self, portfolio: Portfolio, watch: Watch) -> Outcome<Report> {
        let (encoder, mut sums) =
            (lock(&self.writer).as_ref().map(Writer::encoder), self.task.no_sums());
        let new_share = || Share {
            encoder: encoder.clone(),
            flows: FlowTotals::default(),
            held: 0,
            has_rejected: false,
        };
        let mut report = portfolio.run(
            watch,
            || (Worker::default(), new_share()),
            |(worker, share), plan, tally, block| {
                self.project_block(plan, worker, share, tally, block)
            },
            |result| {
                let (chunk, more) = result?;
                self.append(chunk)?;
                sums.merge(more)
            },
        )?;
        if report.is_complete {
            report.totals = self.task.totals(sums)?;
        }
        Ok(report)
    }

    fn project_block(
        &self,
        plan: &Plan,
        worker: &mut Worker,
        share: &mut Share,
        tally: &mut Tally,
        block: Block,
    ) -> Outcome<(Option<Chunk>, GroupSums<'_>)> {
        let mut sums = self.task.no_sums();
        self.task.begin(plan, worker, block).each_row(|row, outcome, worker| {
            tally.count(row, &outcome);
            share.has_rejected |= matches!(outcome, RowOutcome::Refused(_));
            if outcome != RowOutcome::Valued(()) {
                return Ok(());
            }
            sums.add(row, &worker.figures);
            self.enter(share, plan, row, &worker.periods)
        })?;
        self.hand_in(share)?;
        Ok((share.encoder.as_mut().map(Encoder::take), sums))
    }

    /// Adds a policy's periods to the sums, and writes them if policies are written.
    fn enter(
        &self,
        share: &mut Share,
        plan: &Plan,
        row: &Row,
        periods: &PolicyPeriods,
    ) -> Outcome<()> {
        let grouped = &self.task.grouped;
        if share.has_rejected && self.job.policies.rejects.is_none() {
            return Ok(());
        }
        if !self.job.by_policy {
            share.flows.add(row, grouped, periods);
            return if share.flows.lines() > MOST_HELD { self.hand_in(share) } else { Ok(()) };
        }
        share.flows.add(
            row,
            if matches!(self.job.forecast, Forecast::Profits(_)) { grouped } else { &[] },
            periods,
        );
        let (id, labels) =
            (plan.header.id_of(row), grouped.iter().map(|&index| row.trimmed(index)));
        self.encode(&mut share.encoder, [&*id].into_iter().chain(labels), periods.each());
        share.held += periods.count();
        if share.held > MOST_HELD {
            share.held = 0;
            self.append(share.encoder.as_mut().map(Encoder::take))?;
        }
        Ok(())
    }

    /// Moves a thread's sums to the shared ones. They are exact, so the order does not matter.
    fn hand_in(&self, share: &mut Share) -> Outcome<()> {
        let (mut shared, own) = (lock(&self.flows), std::mem::take(&mut share.flows));
        share.held = 0;
        let outcome = shared.as_mut().map_err(|problem| problem.clone())?.merge(own);
        outcome.inspect_err(|problem| *shared = Err(problem.clone()))
    }

    /// Writes the groups, completes the report, and gives the periods of all groups together.
    fn finish(self, report: &mut Report) -> Outcome<Vec<Period>> {
        let flows = std::mem::replace(&mut *lock(&self.flows), Ok(FlowTotals::default()))?;
        let mut encoder = lock(&self.writer).as_ref().map(Writer::encoder);
        for (labels, periods) in flows.groups().filter(|_| !self.job.by_policy) {
            self.encode(&mut encoder, labels, periods?);
            self.append(encoder.as_mut().map(Encoder::take))?;
        }
        report.summary = self.task.summary(&report.totals, &flows, &mut report.notes)?;
        report
            .drafts
            .add(lock(&self.writer).take().map(Writer::complete).transpose()?.unwrap_or_default());
        flows.all()
    }

    fn append(&self, chunk: Option<Chunk>) -> Outcome<()> {
        lock(&self.writer)
            .as_mut()
            .zip(chunk)
            .map_or(Ok(()), |(writer, chunk)| writer.append(chunk))
    }

    fn encode<'a>(
        &self,
        encoder: &mut Option<Encoder>,
        labels: impl Iterator<Item = &'a str> + Clone,
        periods: impl IntoIterator<Item = Period>,
    ) {
        let Some(encoder) = encoder else { return };
        for line in self.layout.lines(periods) {
            encoder.row(labels.clone().map(Value::Text).chain(line.map(Value::Number)));
        }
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
