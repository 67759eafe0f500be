//! `viager value` and `viager solvency`: a line of figures for each policy.

use viager::Assumptions;
use viager::batch::RowOutcome;
use viager::internal::{FigureSet, FlowTotals, GroupSums, Plan, Task, Worker};
use viager::io::stream::{Block, Row};

use super::compare::{Comparison, Difference};
use super::portfolio::{PolicyFile, Portfolio};
use super::report::{Report, Watch};
use super::tally::Tally;
use crate::Outcome;
use crate::write::{Chunk, Encoder, Output, OutputColumn, Style, Value, Writer};

/// What to value, and what to write.
#[derive(Clone, Debug)]
pub struct ValueJob {
    /// The policies.
    pub policies: PolicyFile,
    /// Where each policy's line goes, if anywhere.
    pub output: Option<Output>,
    /// Where the totals go, if anywhere besides the report.
    pub totals: Option<Output>,
    /// How both are written.
    pub style: Style,
    /// Figures besides the usual three.
    pub figures: Vec<String>,
    /// Columns to carry through to the results.
    pub keep: Vec<String>,
    /// Columns to total by.
    pub group_by: Vec<String>,
    /// Figures to hold against columns of the file, each as `FIGURE=COLUMN`.
    pub compare: Vec<String>,
    /// The greatest difference that is a match.
    pub tolerance: f64,
    /// For a solvency run, whose totals are its capital: whether that is given in detail.
    pub solvency: Option<bool>,
}

/// What all threads share.
struct Valuation {
    task: Task,
    /// The place of each figure that is compared, and the column that it is compared with.
    compared: Vec<(usize, usize)>,
    kept: Vec<usize>,
    tolerance: f64,
}

/// What a block adds to the results.
struct Share<'a> {
    chunk: Option<Chunk>,
    sums: GroupSums<'a>,
    comparisons: Vec<Comparison>,
}

impl ValueJob {
    /// Values the file. An output file appears only if the report is complete.
    pub fn run(&self, assumptions: &Assumptions, watch: Watch) -> Outcome<Report> {
        let mut portfolio = Portfolio::open(&self.policies, assumptions)?;
        let valuation = self.valuation(&mut portfolio)?;
        let outputs = || self.output.iter().chain(&self.totals);
        portfolio.check_outputs(&outputs().collect::<Vec<_>>())?;

        let names = portfolio.plan.header.names.clone();
        let create = |output| Writer::create(output, &valuation.columns(&names), &self.style);
        let mut writer = self.output.as_ref().map(create).transpose()?;
        let encoder = writer.as_ref().map(Writer::encoder);

        let mut all = valuation.empty_share();
        let mut report = portfolio.run(
            watch,
            || (Worker::default(), encoder.clone()),
            |(worker, encoder), plan, tally, block| {
                valuation.value_block(plan, worker, encoder, tally, block)
            },
            |share| {
                let Share { chunk, sums, comparisons } = share?;
                all.comparisons
                    .iter_mut()
                    .zip(comparisons)
                    .for_each(|(all, later)| all.merge(later));
                all.sums.merge(sums)?;
                writer.as_mut().zip(chunk).map_or(Ok(()), |(writer, chunk)| writer.append(chunk))
            },
        )?;
        if !report.is_complete {
            return Ok(report);
        }

        report.totals = valuation.task.totals(all.sums)?;
        report.summary =
            valuation.task.summary(&report.totals, &FlowTotals::default(), &mut report.notes)?;
        if report.totals.lines.last().is_some_and(|all| all.sums.contains(&None)) {
            report.notes.push("some premiums are left empty: none is still due, and the basis does not reach back to issue".to_owned());
        }
        for (mut comparison, &(place, column)) in
            all.comparisons.into_iter().zip(&valuation.compared)
        {
            (comparison.figure, comparison.column) =
                (valuation.task.headings[place].0.clone(), names[column].clone());
            report.comparisons.push(comparison);
        }
        // Cells may have named more files since the first check.
        outputs().try_for_each(|output| output.check_apart_from_inputs(assumptions, None))?;
        report.drafts.add(writer.map(Writer::complete).transpose()?.unwrap_or_default());
        if let Some(output) = &self.totals {
            report.draft_sums(output, &self.style)?;
        }
        self.policies.commit(assumptions, &mut report, outputs())?;
        Ok(report)
    }

    fn valuation(&self, portfolio: &mut Portfolio) -> Outcome<Valuation> {
        let (plan, by) = (&portfolio.plan, &self.group_by);
        let (compared, task) = match self.solvency {
            Some(is_detailed) => (Vec::new(), Task::solvency(plan, is_detailed, by)?),
            None => {
                let figures = FigureSet::new(&self.figures, &self.compare, plan)?;
                (figures.compared.clone(), Task::valuation(plan, figures, by)?)
            }
        };
        portfolio.expect_numbers(&compared.iter().map(|&(_, column)| column).collect::<Vec<_>>());
        let kept = self.keep.iter().map(|name| portfolio.plan.column(name));
        let kept = kept.collect::<Outcome<Vec<_>>>()?;
        portfolio.uses(&kept);
        portfolio.uses(&task.grouped);
        Ok(Valuation { task, compared, kept, tolerance: self.tolerance })
    }
}

impl Valuation {
    /// The columns of the results. A kept one that has the name of another gets `input_` before it.
    fn columns(&self, names: &[String]) -> Vec<OutputColumn> {
        let headings = &self.task.headings;
        let figures = headings.iter().map(|(name, is_money)| {
            OutputColumn::number(name).shown_to(if *is_money { 2 } else { 8 })
        });
        let kept = self.kept.iter().map(|&index| {
            let name = &names[index];
            let is_same = |own: &str| own.to_lowercase() == name.to_lowercase();
            let is_taken = is_same("id") || headings.iter().any(|(own, _)| is_same(own));
            OutputColumn::text(if is_taken { format!("input_{name}") } else { name.clone() })
        });
        [OutputColumn::text("id")].into_iter().chain(figures).chain(kept).collect()
    }

    fn empty_share(&self) -> Share<'_> {
        let comparisons = vec![Comparison::default(); self.compared.len()];
        Share { chunk: None, sums: self.task.no_sums(), comparisons }
    }

    fn value_block(
        &self,
        plan: &Plan,
        worker: &mut Worker,
        encoder: &mut Option<Encoder>,
        tally: &mut Tally,
        block: Block,
    ) -> Outcome<Share<'_>> {
        let (rows, mut share) = (self.task.begin(plan, worker, block), self.empty_share());
        if let Some(figures) = self.kept.is_empty().then(|| rows.plain_columns()).flatten() {
            tally.count_valued(block.rows().len());
            share.sums.add_columns(figures);
            let write = |encoder| write_plain(encoder, block, plan.header.id, figures);
            return Ok(Share { chunk: encoder.as_mut().map(write), ..share });
        }
        let no_figures = vec![None; self.task.headings.len()];
        rows.each_row(|row, outcome, Worker { figures, .. }| {
            tally.count(row, &outcome);
            let mut room = itoa::Buffer::new();
            let id = id_of(row, plan.header.id, &mut room);
            match outcome {
                RowOutcome::Valued(()) => {
                    share.sums.add(row, figures);
                    self.compare(&mut share.comparisons, plan, row, figures);
                    self.write(encoder, row, id, figures);
                }
                RowOutcome::Refused(_) => {}
                _ => self.write(encoder, row, id, &no_figures),
            }
            Ok(())
        })?;
        Ok(Share { chunk: encoder.as_mut().map(Encoder::take), ..share })
    }

    #[inline(always)]
    fn write(&self, encoder: &mut Option<Encoder>, row: &Row, id: Value, line: &[Option<f64>]) {
        match (encoder, line, &self.kept[..]) {
            (Some(encoder), &[Some(a), Some(b), Some(c)], []) => {
                encoder.id_and_figures(id, [a, b, c])
            }
            (Some(encoder), ..) => {
                let kept = self.kept.iter().map(|&index| Value::Text(row.cell(index)));
                let figures = line.iter().map(|&figure| figure.into());
                encoder.row([id].into_iter().chain(figures).chain(kept));
            }
            (None, ..) => (),
        }
    }

    #[inline]
    fn compare(
        &self,
        comparisons: &mut [Comparison],
        plan: &Plan,
        row: &Row,
        line: &[Option<f64>],
    ) {
        let pairs = line[line.len() - 2 * comparisons.len()..].chunks(2);
        for ((comparison, &(place, _)), pair) in
            comparisons.iter_mut().zip(&self.compared).zip(pairs)
        {
            if let (Some(ours), &[Some(theirs), Some(difference)]) = (line[place], pair) {
                comparison.add(difference, self.tolerance, || {
                    let id = plan.header.id_of(row).into_owned();
                    Difference { id, line: row.line(), ours, theirs, difference }
                });
            }
        }
    }
}

/// A row's id from this column, or else its number.
#[inline(always)]
fn id_of<'a>(row: &Row<'a>, column: Option<usize>, room: &'a mut itoa::Buffer) -> Value<'a> {
    match column.map(|index| row.cell_in(index, room)) {
        None | Some("") => Value::Number(row.number() as f64),
        Some(id) => Value::Text(id),
    }
}

/// The usual results of a whole block. In a function of its own, the loop stays in registers.
#[inline(never)]
fn write_plain(
    encoder: &mut Encoder,
    block: Block,
    id: Option<usize>,
    [premiums, benefits, reserves]: [&[f64]; 3],
) -> Chunk {
    for (row, ((&a, &b), &c)) in block.rows().zip(premiums.iter().zip(benefits).zip(reserves)) {
        encoder.id_and_figures(id_of(&row, id, &mut itoa::Buffer::new()), [a, b, c]);
    }
    encoder.take()
}
