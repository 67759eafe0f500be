//! One thread's share of a policy file: it values rows, and counts what becomes of them.

use super::header::Header;
use super::tally::Tally;
use crate::batch::{Case, Plan, RowEvaluator, RowOutcome};
use crate::problem::Outcome;
use crate::stream::Row;

pub(crate) struct Desk<'a> {
    pub(crate) plan: &'a Plan<'a>,
    pub(crate) evaluator: RowEvaluator,
    pub(super) tally: Tally,
}

impl<'a> Desk<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, tally: Tally) -> Self {
        Self { plan, evaluator: RowEvaluator::new(plan), tally }
    }

    /// Reads a row, does some work on its policy, and counts it.
    #[inline]
    pub(crate) fn take<T>(
        &mut self,
        row: &Row,
        work: impl FnOnce(&Case) -> Outcome<T>,
    ) -> RowOutcome<T> {
        let outcome = self.evaluator.evaluate(self.plan, row, work);
        self.parts().2.count(row, &outcome);
        outcome
    }

    /// Counts rows that were valued all at once.
    pub(crate) fn count_valued(&mut self, rows: usize) {
        self.tally.counts.read += rows as u64;
        self.tally.counts.valued += rows as u64;
    }

    /// What values the rows, and what counts them.
    #[inline]
    pub(crate) fn parts(&mut self) -> (&'a Plan<'a>, &mut RowEvaluator, Counter<'_>) {
        (
            self.plan,
            &mut self.evaluator,
            Counter { header: &self.plan.header, tally: &mut self.tally },
        )
    }
}

pub(crate) struct Counter<'a> {
    header: &'a Header,
    tally: &'a mut Tally,
}

impl Counter<'_> {
    /// Counts a row, and records it if it was refused.
    #[inline]
    pub(crate) fn count<T>(&mut self, row: &Row, outcome: &RowOutcome<T>) {
        let (header, counts) = (self.header, &mut self.tally.counts);
        match outcome {
            RowOutcome::Valued(_) => counts.valued += 1,
            RowOutcome::NotBegun => counts.not_begun += 1,
            RowOutcome::Expired => counts.expired += 1,
            RowOutcome::Refused(problem) => {
                self.tally.reject(row, problem.clone(), header.names.len())
            }
        }
        self.tally.counts.read += 1;
    }
}
