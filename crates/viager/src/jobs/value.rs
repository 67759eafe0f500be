//! `viager value`: a line of figures for each policy.

use super::compare::{Comparison, describe};
use super::sheet::Sheet;
use super::totals::Groups;
use super::{PolicyFile, Report, Watch};
use crate::Assumptions;
use crate::batch::{PlainBlock, RowOutcome};
use crate::policies::{Desk, Portfolio};
use crate::problem::{Outcome, Problem};
use crate::stream::{Block, Row};
use crate::write::{Chunk, Column, Encoder, Output, Style, Value, Writer};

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
}

/// What all threads share.
struct Layout {
    sheet: Sheet,
    width: usize,
    kept: Vec<usize>,
    grouped: Vec<usize>,
    is_plain: bool,
    tolerance: f64,
}

struct Worker {
    encoder: Option<Encoder>,
    plain: PlainBlock,
    line: Vec<Option<f64>>,
}

/// What a block adds to the results.
struct Share<'a> {
    chunk: Option<Chunk>,
    groups: Groups<'a>,
    comparisons: Vec<Comparison>,
}

impl ValueJob {
    /// Values the file. An output file appears only if the report is complete.
    pub fn run(&self, assumptions: &Assumptions, watch: Watch) -> Result<Report, Problem> {
        let mut portfolio = Portfolio::open(&self.policies, assumptions)?;
        let layout = self.layout(&mut portfolio)?;
        let outputs = || self.output.iter().chain(&self.totals);
        portfolio.check_outputs(&outputs().collect::<Vec<_>>())?;

        let names = portfolio.plan.header.names.clone();
        let named = |columns: &[usize]| {
            columns.iter().map(|&index| names[index].clone()).collect::<Vec<_>>()
        };
        let mut columns: Vec<_> =
            [Column::text("id")].into_iter().chain(layout.sheet.columns()).collect();
        for name in named(&layout.kept) {
            let is_same = |own: &str| own.to_lowercase() == name.to_lowercase();
            let is_taken =
                is_same("id") || layout.sheet.headings().iter().any(|(own, _)| is_same(own));
            columns.push(Column::text(if is_taken { format!("input_{name}") } else { name }));
        }
        let mut writer = self
            .output
            .as_ref()
            .map(|output| Writer::create(output, &columns, &self.style))
            .transpose()?;
        let encoder = writer.as_ref().map(Writer::encoder);

        let mut all = layout.empty_share();
        let mut report = portfolio.run(
            watch,
            || Worker { encoder: encoder.clone(), plain: PlainBlock::default(), line: Vec::new() },
            |worker, desk, block| layout.value_block(worker, desk, block),
            |share| {
                all.comparisons
                    .iter_mut()
                    .zip(share.comparisons)
                    .for_each(|(all, later)| all.merge(later));
                all.groups.merge(share.groups)?;
                writer
                    .as_mut()
                    .zip(share.chunk)
                    .map_or(Ok(()), |(writer, chunk)| writer.append(chunk))
            },
        )?;
        if !report.is_complete {
            return Ok(report);
        }

        let (places, figures): (Vec<_>, _) = layout
            .sheet
            .headings()
            .into_iter()
            .enumerate()
            .filter(|(_, (_, is_money))| *is_money)
            .map(|(place, (name, _))| (place, name))
            .unzip();
        report.totals = all.groups.finish(named(&layout.grouped), figures, &places)?;
        if report.totals.lines.last().is_some_and(|all| all.sums.contains(&None)) {
            report.notes.push("some premiums are left empty: none is still due, and the basis does not reach back to issue".to_owned());
        }
        for (mut comparison, &(place, column)) in
            all.comparisons.into_iter().zip(&layout.sheet.compared)
        {
            (comparison.figure, comparison.column) =
                (layout.sheet.name_at(place).to_owned(), names[column].clone());
            report.comparisons.push(comparison);
        }
        // Cells may have named more files since the first check.
        outputs().try_for_each(|output| assumptions.check_output(output, None))?;
        report.drafts.add(writer.map(Writer::complete).transpose()?.unwrap_or_default());
        if let Some(output) = &self.totals {
            report.drafts.add(report.totals.draft(output, &self.style)?);
        }
        self.policies.commit(assumptions, &mut report, outputs())?;
        Ok(report)
    }

    fn layout(&self, portfolio: &mut Portfolio) -> Outcome<Layout> {
        let sheet = Sheet::new(&self.figures, &self.compare, &portfolio.plan)?;
        portfolio
            .expect_numbers(&sheet.compared.iter().map(|&(_, column)| column).collect::<Vec<_>>());
        let mut columns = |names: &[String]| {
            names.iter().map(|name| portfolio.column(name)).collect::<Outcome<Vec<_>>>()
        };
        let (kept, grouped) = (columns(&self.keep)?, columns(&self.group_by)?);
        let is_plain = sheet.is_usual() && sheet.compared.is_empty() && portfolio.plan.is_plain();
        Ok(Layout {
            width: sheet.headings().len(),
            sheet,
            kept,
            grouped,
            is_plain,
            tolerance: self.tolerance,
        })
    }
}

impl Layout {
    fn empty_share(&self) -> Share<'_> {
        Share {
            chunk: None,
            groups: Groups::new(&self.grouped, self.width),
            comparisons: vec![Comparison::default(); self.sheet.compared.len()],
        }
    }

    fn value_block(&self, worker: &mut Worker, desk: &mut Desk, block: Block) -> Share<'_> {
        let (Worker { encoder, plain, line }, header, mut share) =
            (worker, &desk.plan.header, self.empty_share());
        if self.is_plain {
            plain.value(desk.plan, &desk.evaluator, block);
            if self.kept.is_empty()
                && self.grouped.is_empty()
                && let Some(figures) = plain.all(block)
            {
                desk.count_valued(block.rows().len());
                share.groups.add_columns(figures);
                let write = |encoder| write_plain(encoder, block, header.id, figures);
                return Share { chunk: encoder.as_mut().map(write), ..share };
            }
        }
        for (place, row) in block.rows().enumerate() {
            let id = id_of(&row, header.id);
            if let Some(figures) = plain.row(&row, place) {
                desk.count_valued(1);
                share.groups.add(&row, &figures.map(Some));
                self.write(encoder, &row, id, &figures.map(Some));
                continue;
            }
            line.clear();
            match desk.take(&row, |case| {
                self.sheet.value(case, line).and_then(|()| self.sheet.compare(&row, header, line))
            }) {
                RowOutcome::Valued(()) => {
                    share.groups.add(&row, line);
                    self.compare(&mut share.comparisons, &row, id, line);
                }
                RowOutcome::Expired | RowOutcome::NotBegun => line.resize(self.width, None),
                RowOutcome::Refused(_) => continue,
            }
            self.write(encoder, &row, id, line);
        }
        Share { chunk: encoder.as_mut().map(Encoder::take), ..share }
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

    fn compare(&self, comparisons: &mut [Comparison], row: &Row, id: Value, line: &[Option<f64>]) {
        let pairs = line[self.width - 2 * comparisons.len()..].chunks(2);
        for ((comparison, &(place, _)), pair) in
            comparisons.iter_mut().zip(&self.sheet.compared).zip(pairs)
        {
            if let (Some(ours), &[Some(theirs), Some(difference)]) = (line[place], pair) {
                let id = || {
                    if let Value::Text(id) = id { id.to_owned() } else { row.number().to_string() }
                };
                comparison.add(difference, self.tolerance, || {
                    describe(id(), row.line(), ours, theirs, difference)
                });
            }
        }
    }
}

/// A row's id from this column, or else its number.
#[inline(always)]
fn id_of<'a>(row: &Row<'a>, column: Option<usize>) -> Value<'a> {
    match column.map(|index| row.cell(index)) {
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
        encoder.id_and_figures(id_of(&row, id), [a, b, c]);
    }
    encoder.take()
}
