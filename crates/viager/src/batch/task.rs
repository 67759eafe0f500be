//! What is done with a book: the one loop over its rows.

use super::capital::{self, Capital};
use super::evaluator::{RowEvaluator, RowOutcome};
use super::figure_set::FigureSet;
use super::plain::PlainBlock;
use super::plan::Plan;
use super::projection::{
    FlowTotals, Period, PeriodLayout, PolicyPeriods, ProfitOptions, ProjectionOptions, Projector,
    profit,
};
use super::results::Table;
use super::totals::{GroupSums, Totals};
use crate::io::stream::{Block, Row};
use crate::problem::Outcome;
use crate::{PolicyYear, Statistic};

/// So many rows are parsed at a time, and stay in a core's own cache until they are valued.
const ROWS_AHEAD: usize = 64;

enum Work {
    Value {
        figures: FigureSet,
        is_plain: bool,
    },
    Project(Projector),
    Profit(ProfitOptions),
    Solvency(Box<Capital>),
    /// Of every policy, or of those with this id.
    Illustrate(Option<String>),
    Moments,
}

/// What to do with the rows under one header. Threads share it.
pub struct Task {
    work: Work,
    /// The heading of each figure of a row, and whether it is money, which is added up.
    pub headings: Vec<(String, bool)>,
    /// What is shown of each period, if there are any.
    pub layout: Option<PeriodLayout>,
    /// The columns that make the groups.
    pub grouped: Vec<usize>,
    /// Their headings.
    pub labels: Vec<String>,
}

/// What one thread keeps from row to row of one plan.
#[derive(Default)]
pub struct Worker {
    evaluator: RowEvaluator,
    plain: PlainBlock,
    /// The figures of the last row that was valued.
    pub figures: Vec<Option<f64>>,
    /// Its periods, in a projection.
    pub periods: PolicyPeriods,
    /// Its years, in an illustration.
    pub(super) years: Vec<PolicyYear>,
}

impl Task {
    /// A valuation that gives these figures, added up by some columns.
    pub fn valuation(plan: &Plan, figures: FigureSet, group_by: &[String]) -> Outcome<Self> {
        let is_plain = figures.is_usual() && figures.compared.is_empty() && plan.is_plain();
        let headings = figures.headings();
        Self::new(plan, Work::Value { figures, is_plain }, headings, group_by)
    }

    /// A projection. A row's figures are its flows over all periods, and then its reserve.
    pub fn projection(
        plan: &Plan,
        options: &ProjectionOptions,
        group_by: &[String],
    ) -> Outcome<Self> {
        let projector = options.projector(plan.assumptions, plan.has_expenses())?;
        let names = Period::FIGURES[1..].iter().copied().chain([projector.figure.name()]);
        let headings = names.map(|name| (name.to_owned(), true)).collect();
        let layout = Some(options.layout(plan.assumptions));
        Ok(Self { layout, ..Self::new(plan, Work::Project(projector), headings, group_by)? })
    }

    /// A profit test. A row's figures are the values of its profits and of its premiums.
    pub fn profit(plan: &Plan, options: ProfitOptions, group_by: &[String]) -> Outcome<Self> {
        plan.assumptions.refuse_typed_shocks()?;
        let task = Self::new(plan, Work::Profit(options), sums_of(&profit::HEADINGS), group_by)?;
        Ok(Self { layout: Some(options.layout()), ..task })
    }

    /// Solvency II's life module, for a plan on assumptions that are [for solvency](crate::Assumptions::for_solvency).
    pub fn solvency(plan: &Plan, is_detailed: bool, group_by: &[String]) -> Outcome<Self> {
        let work = Work::Solvency(Box::new(Capital::new(plan, is_detailed)?));
        Self::new(plan, work, sums_of(&capital::HEADINGS), group_by)
    }

    pub(super) fn illustration(plan: &Plan, id: Option<String>) -> Outcome<Self> {
        plan.assumptions.refuse_typed_shocks()?;
        Self::new(plan, Work::Illustrate(id), Vec::new(), &[])
    }

    pub(super) fn illustrates(&self) -> bool {
        matches!(self.work, Work::Illustrate(_))
    }

    /// What the sums come to, for a profit test or a solvency run. `notes` hear how.
    pub fn summary(
        &self,
        totals: &Totals,
        flows: &FlowTotals,
        notes: &mut Vec<String>,
    ) -> Outcome<Option<Table>> {
        match &self.work {
            Work::Profit(options) => options.measures(totals, flows, notes).map(Some),
            Work::Solvency(capital) => capital.summary(totals, notes).map(Some),
            _ => Ok(None),
        }
    }

    /// The mean and the variance of the present value of each row's benefits, for all its count.
    pub fn moments(plan: &Plan) -> Outcome<Self> {
        Self::new(plan, Work::Moments, sums_of(&["mean", "variance"]), &[])
    }

    fn new(
        plan: &Plan,
        work: Work,
        headings: Vec<(String, bool)>,
        group_by: &[String],
    ) -> Outcome<Self> {
        let grouped = group_by.iter().map(|name| plan.column(name)).collect::<Outcome<Vec<_>>>()?;
        let labels = grouped.iter().map(|&index| plan.header.names[index].clone()).collect();
        Ok(Self { work, headings, layout: None, grouped, labels })
    }

    /// Begins a block. Its plain policies are valued at once, by column.
    #[inline]
    pub fn begin<'a>(
        &'a self,
        plan: &'a Plan,
        worker: &'a mut Worker,
        block: Block<'a>,
    ) -> BlockInHand<'a> {
        let is_plain = matches!(self.work, Work::Value { is_plain: true, .. });
        if is_plain {
            worker.plain.value(plan, block);
        }
        BlockInHand { task: self, plan, worker, block, is_plain }
    }

    /// Values or projects one row, and leaves its figures with the worker.
    #[inline]
    pub(super) fn evaluate(&self, plan: &Plan, worker: &mut Worker, row: &Row) -> RowOutcome {
        let Worker { evaluator, figures: line, periods, years, .. } = worker;
        line.clear();
        if matches!(&self.work, Work::Illustrate(Some(id)) if plan.header.id_of(row).trim() != id) {
            years.clear();
            return RowOutcome::Valued(());
        }
        evaluator.evaluate(plan, row, |case| match &self.work {
            Work::Value { figures, .. } => {
                figures.value(case, line).and_then(|()| figures.compare(row, &plan.header, line))
            }
            Work::Profit(options) => {
                options.test(case, periods).map(|figures| line.extend(figures))
            }
            Work::Solvency(capital) => capital.assess(case, line),
            Work::Illustrate(_) => Ok(case.group.illustrate(case.loader, case.policy, years)?),
            Work::Moments => {
                [Statistic::Mean, Statistic::Variance].into_iter().try_for_each(|statistic| {
                    let one =
                        case.with_basis(None, |basis| basis.present_value(case.policy, statistic))?;
                    line.push(Some(one * case.policy.count));
                    Ok(())
                })
            }
            Work::Project(projector) => {
                let reserve = projector.project(case, periods)?;
                line.extend(periods.totals(reserve));
                Ok(())
            }
        })
    }

    /// The sums of no rows.
    pub fn no_sums(&self) -> GroupSums<'_> {
        GroupSums::new(&self.grouped, self.headings.len())
    }

    /// The totals of the figures that are money.
    pub fn totals(&self, sums: GroupSums) -> Outcome<Totals> {
        let summed = self.headings.iter().enumerate().filter(|(_, (_, is_money))| *is_money);
        let (places, names): (Vec<_>, _) =
            summed.map(|(place, (name, _))| (place, name.clone())).unzip();
        sums.finish(self.labels.clone(), names, &places)
    }
}

fn sums_of(names: &[&str]) -> Vec<(String, bool)> {
    names.iter().map(|&name| (name.to_owned(), true)).collect()
}

/// A block whose rows are to be gone through.
pub struct BlockInHand<'a> {
    task: &'a Task,
    plan: &'a Plan<'a>,
    worker: &'a mut Worker,
    block: Block<'a>,
    is_plain: bool,
}

impl BlockInHand<'_> {
    /// The premiums, values of benefits and reserves of all rows, if all are plain and valued and
    /// there are no groups.
    #[inline]
    pub fn plain_columns(&self) -> Option<[&[f64]; 3]> {
        let is_wanted = self.is_plain && self.task.grouped.is_empty();
        is_wanted.then(|| self.worker.plain.all(self.block))?
    }

    /// Hands over each row with what became of it. The worker has the figures of one that was valued.
    #[inline]
    pub fn each_row(
        self,
        mut take: impl FnMut(&Row, RowOutcome, &Worker) -> Outcome<()>,
    ) -> Outcome<()> {
        let Self { task, plan, worker, block, is_plain } = self;
        let parses_all = !is_plain && !matches!(task.work, Work::Illustrate(Some(_)));
        for (place, row) in block.rows().enumerate() {
            if parses_all && place % ROWS_AHEAD == 0 {
                let end = block.places().end.min(place + ROWS_AHEAD);
                worker.evaluator.parse_ahead(plan, block, place..end);
            }
            let outcome = match worker.plain.row(&row, place).filter(|_| is_plain) {
                Some(figures) => {
                    worker.figures.clear();
                    worker.figures.extend(figures.map(Some));
                    RowOutcome::Valued(())
                }
                None => task.evaluate(plan, worker, &row),
            };
            take(&row, outcome, worker)?;
        }
        Ok(())
    }
}
