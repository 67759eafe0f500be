//! `viager calc relative-loading --policies`: one safety loading for a file of unlike policies.

use viager::Assumptions;
use viager::batch::RowOutcome;
use viager::internal::{Task, Worker};
use viager::principles::Moments;

use super::portfolio::{PolicyFile, Portfolio};
use super::report::{Report, Watch};
use crate::Outcome;

/// The mean and the variance of the present value of all benefits, if the report is complete (PRM-9).
pub fn moments(
    file: &PolicyFile,
    assumptions: &Assumptions,
    watch: Watch,
) -> Outcome<(Report, Moments)> {
    let portfolio = Portfolio::open(file, assumptions)?;
    let task = Task::moments(&portfolio.plan)?;
    let mut sums = task.no_sums();
    let report = portfolio.run(
        watch,
        Worker::default,
        |worker, plan, tally, block| {
            let mut sums = task.no_sums();
            let outcome = task.begin(plan, worker, block).each_row(|row, outcome, worker| {
                tally.count(row, &outcome);
                if outcome == RowOutcome::Valued(()) {
                    sums.add(row, &worker.figures);
                }
                Ok(())
            });
            outcome.map(|()| sums)
        },
        |more| sums.merge(more?),
    )?;
    let totals = task.totals(sums)?;
    let sum = |place: usize| totals.lines.last().and_then(|line| line.sums[place]).unwrap_or(0.0);
    Ok((report, Moments { mean: sum(0), variance: sum(1) }))
}
