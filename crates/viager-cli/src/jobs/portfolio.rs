//! A policy file, run through all cores with its bad rows accounted for.

use std::ops::ControlFlow;

use viager::Assumptions;
use viager::internal::{Header, Plan};
use viager::io::stream::{Block, Digest, Input, Source};

use super::report::{Report, Watch};
use super::tally::{Counts, Faults, Tally};
use crate::Outcome;
use crate::write::{Output, Style, Writer};

/// Where to write a record of a run, as JSON.
///
/// It holds no time and no name of a machine, so the same run gives the same record.
#[derive(Clone, Debug)]
pub struct Record {
    /// Where it goes.
    pub output: Output,
    /// How the run was asked for, to be written as it is.
    pub arguments: Vec<String>,
}

/// A policy file, and how to go through it.
#[derive(Clone, Debug)]
pub struct PolicyFile {
    /// Where the policies are.
    pub input: Input,
    /// How many threads to use; 0 is one for each core.
    pub threads: usize,
    /// Where bad rows go. With none, one bad row stops all results.
    pub rejects: Option<Output>,
    /// As [`Style::spreadsheet_safe`], for the bad rows.
    pub spreadsheet_safe: bool,
    /// The record to write once the results are complete, if any.
    pub record: Option<Record>,
}

impl PolicyFile {
    fn outputs(&self) -> impl Iterator<Item = &Output> {
        self.rejects.iter().chain(self.record.iter().map(|record| &record.output))
    }
}

pub(super) struct Portfolio<'a> {
    file: &'a PolicyFile,
    source: Source,
    pub(super) plan: Plan<'a>,
    /// The columns that a job reads, besides the words.
    used: Vec<usize>,
    digest: Option<Digest>,
}

impl<'a> Portfolio<'a> {
    pub(super) fn open(file: &'a PolicyFile, assumptions: &'a Assumptions) -> Outcome<Self> {
        let digest = file.record.as_ref().map(|_| Digest::default());
        let (source, header) =
            Header::open(&file.input, digest.as_ref(), assumptions, Plan::takes)?;
        let plan = Plan::new(assumptions, header)?;
        Ok(Self { file, source, plan, used: Vec::new(), digest })
    }

    /// Says that the job reads these columns.
    pub(super) fn uses(&mut self, columns: &[usize]) {
        self.used.extend(columns);
    }

    /// Says that the job reads numbers from these columns, which then show the decimal mark too.
    pub(super) fn expect_numbers(&mut self, columns: &[usize]) {
        self.used.extend(columns);
        self.plan.header.settle_notation(&self.source, &self.plan.assumptions.settings, columns);
    }

    /// Refuses outputs that would replace the policies, a file read so far, one another, the
    /// rejects or the record.
    pub(super) fn check_outputs(&self, outputs: &[&Output]) -> Outcome<()> {
        let all: Vec<_> = outputs.iter().copied().chain(self.file.outputs()).collect();
        for (place, output) in all.iter().enumerate() {
            output.check_apart_from_inputs(self.plan.assumptions, Some(&self.file.input))?;
            all[..place].iter().try_for_each(|other| output.check_apart_from_output(other))?;
            output.check_has_folder()?;
        }
        Ok(())
    }

    /// Gives each block to `work` and, in order, each result to `sink`. Unless there is a file for
    /// rejects, results stop at the first bad row, and the report is not complete.
    pub(super) fn run<W, T: Send>(
        self,
        watch: Watch,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, &Plan, &mut Tally, Block) -> T + Sync,
        mut sink: impl FnMut(T) -> Outcome<()> + Send,
    ) -> Outcome<Report> {
        let Self { file, source, plan, used, digest } = self;
        let goes_on = file.rejects.is_some();
        plan.header.check_unused(&used, &plan.assumptions.settings)?;
        let check =
            |output: &Output| output.check_apart_from_inputs(plan.assumptions, Some(&file.input));
        let create = |rejects| {
            check(rejects).and_then(|()| {
                Writer::create(
                    rejects,
                    &Tally::reject_columns(&plan.header.names),
                    &Style { spreadsheet_safe: file.spreadsheet_safe, ..Style::default() },
                )
            })
        };
        let mut rejects = file.rejects.as_ref().map(create).transpose()?;
        let encoder = rejects.as_ref().map(Writer::encoder);
        let (mut counts, mut faults) = (Counts::default(), Faults::default());
        source.run(
            file.threads,
            || (new_worker(), Tally::new(encoder.clone(), plan.header.names.len())),
            |(worker, tally), block| (work(worker, &plan, tally, block), tally.take()),
            |(result, (block_counts, block_faults, rejected)), progress| {
                counts.add(block_counts);
                faults.extend(block_faults.0);
                rejects
                    .as_mut()
                    .zip(rejected)
                    .map_or(Ok(()), |(writer, chunk)| writer.append(chunk))?;
                if goes_on || counts.rejected == 0 {
                    sink(result)?;
                }
                watch(progress);
                Ok(ControlFlow::Continue(()))
            },
        )?;
        let is_complete = goes_on || counts.rejected == 0;
        // Cells may have named more files since the first check.
        file.outputs().try_for_each(check)?;
        let drafts = rejects.map(Writer::complete).transpose()?.unwrap_or_default();
        let notes = plan.header.notes(&used).chain(plan.assumptions.notes()).collect();
        Ok(Report {
            counts,
            faults: faults.0,
            notes,
            is_complete,
            digest,
            drafts,
            ..Report::default()
        })
    }
}
