//! The calls of a batch.

use std::path::Path;

use super::column::{Book, BookRows, Column};
use super::evaluator::{RowEvaluator, RowOutcome};
use super::plan::Plan;
use super::results::{Figures, Results};
use super::task::{Options, Scratch, Task};
use crate::jobs::{PolicyFile, Step, figure_named};
use crate::policies::{Header, Portfolio};
use crate::problem::{Outcome, Problem};
use crate::stream::{Block, Cell, Input, Row};
use crate::suggest::closest;
use crate::words::{Key, Notation, canonical};
use crate::{Assumptions, Error, PremiumKind, Word};

const SETTINGS: [&str; 7] =
    ["figures", "group_by", "every", "reserve", "under", "skip_refused", "threads"];

/// A block's cells and results stay in a core's own cache.
const BLOCK_ROWS: usize = 1024;

/// So many sets of headings are kept ready.
const MOST_LAYOUTS: usize = 16;

/// Values or projects policies on a whole basis, as `viager value` and `viager project` do.
///
/// It keeps what it has worked out about headings, products and tables, so later calls are faster.
/// That never changes a figure. Make one for each thread; they can share their [`Assumptions`].
pub struct Batch<'a> {
    assumptions: &'a Assumptions,
    options: Options,
    layouts: Vec<Layout<'a>>,
    scratch: Scratch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Call {
    Value,
    ValueOne,
    Project,
}

/// What is kept for one kind of call under one set of headings.
struct Layout<'a> {
    call: Call,
    plan: Plan<'a>,
    task: Task,
    evaluator: RowEvaluator,
}

impl<'a> Batch<'a> {
    /// A batch that gives `premium`, `pv_benefits`, `reserve`, and the reserve under each shock.
    pub fn new(assumptions: &'a Assumptions) -> Self {
        Self {
            assumptions,
            options: Options::default(),
            layouts: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    /// Says what to give, in place of what an earlier call said.
    ///
    /// | Name | Text |
    /// |---|---|
    /// | `figures` | More figures of a valuation, such as `gross_premium,surrender_value` |
    /// | `group_by` | Columns to add up by, such as `product,sex` |
    /// | `every` | A projection's period: `year` (the default), `quarter` or `month` |
    /// | `reserve` | Whether its flows are `net` or `gross`. Default: gross if there are expenses. |
    /// | `under` | The shock to project under |
    /// | `skip_refused` | `true` gives the totals and flows of the other rows when some are refused |
    /// | `threads` | How many threads read a file. Default: one for each core. |
    pub fn set(&mut self, name: &str, text: &str) -> Result<&mut Self, Problem> {
        let (name, text, options) = (canonical(name), text.trim(), &mut self.options);
        let list =
            || text.split(',').map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned);
        let wrong = |wanted: &str| Problem::new(format!("{name}: {text:?} is not {wanted}"));
        match name.as_str() {
            "figures" => {
                list().try_for_each(|name| figure_named(&name).map(drop))?;
                options.figures = list().collect();
            }
            "group_by" => options.group_by = list().collect(),
            "every" => {
                let step = Step::ALL.iter().find(|step| step.name() == canonical(text));
                options.outlook.every = *step.ok_or_else(|| wrong("year, quarter or month"))?;
            }
            "reserve" => {
                let kinds = [PremiumKind::Net, PremiumKind::Gross];
                let kind = kinds.into_iter().find(|kind| kind.name() == canonical(text));
                let kind = kind.map(Some).or(text.is_empty().then_some(None));
                options.outlook.reserve = kind.ok_or_else(|| wrong("net or gross"))?;
            }
            "under" => {
                options.outlook.under = Some(text.to_owned()).filter(|name| !name.is_empty())
            }
            "skip_refused" => {
                let switch = Notation::default().value(Word::PaidUp, text);
                options.skips_refused = switch.map_err(|_| wrong("true or false"))? == 1.0;
            }
            "threads" => options.threads = text.parse().map_err(|_| wrong("a whole number"))?,
            _ => {
                let problem =
                    Problem::new(format!("{name:?} is not one of {}", SETTINGS.join(", ")));
                return Err(match Key::named(&name).is_some() || name == "shock" {
                    true => problem.with_help("it is a setting of the basis"),
                    false => problem.suggesting(closest(&name, SETTINGS)),
                });
            }
        }
        self.layouts.clear();
        Ok(self)
    }

    /// Values a policy for each row of the columns, on the caller's thread.
    ///
    /// It fails where no row could be valued, as when a needed column is missing. A bad row has its
    /// refusal among the [outcomes](Results::outcomes).
    pub fn value(&mut self, columns: &[Column]) -> Result<Results, Problem> {
        self.run(&columns, Call::Value).map_err(Problem::without_flags)
    }

    /// Projects the same. Each policy's figures are its flows over all periods, and its reserve.
    pub fn project(&mut self, columns: &[Column]) -> Result<Results, Problem> {
        self.run(&columns, Call::Project).map_err(Problem::without_flags)
    }

    /// Values one policy, given as headings and their cells. A heading that is not used is refused,
    /// and so is a policy that is not in force.
    pub fn value_one(&mut self, cells: &[(&str, Cell)]) -> Result<Figures<'_>, Problem> {
        let place = self.layout(&cells, Call::ValueOne).map_err(Problem::without_flags)?;
        let Layout { plan, task, evaluator, .. } = &mut self.layouts[place];
        let typed = BookRows::new(cells, 0..1);
        let row = Block::of_typed(&typed, 0).rows().next();
        match row.map(|row| task.evaluate(plan, evaluator, &mut self.scratch, &row)) {
            Some(RowOutcome::Valued(())) => {
                Ok(Figures { names: &task.names, values: &self.scratch.line })
            }
            Some(RowOutcome::Refused(problem)) => Err(problem),
            _ => Err(Error::NOT_IN_FORCE.into()),
        }
    }

    /// Values a policy file of any kind that `viager value` reads, on all cores. The results are
    /// held in memory.
    pub fn value_file(&self, path: impl AsRef<Path>) -> Result<Results, Problem> {
        self.run_file(path.as_ref(), false).map_err(Problem::without_flags)
    }

    /// Projects the same.
    pub fn project_file(&self, path: impl AsRef<Path>) -> Result<Results, Problem> {
        self.run_file(path.as_ref(), true).map_err(Problem::without_flags)
    }

    fn run(&mut self, book: &impl Book, call: Call) -> Outcome<Results> {
        let (rows, place) = (book.rows()?, self.layout(book, call)?);
        let Layout { plan, task, evaluator, .. } = &mut self.layouts[place];
        let mut all = task.start(rows);
        for first in (0..rows).step_by(BLOCK_ROWS) {
            let typed = BookRows::new(*book, first..rows.min(first + BLOCK_ROWS));
            let block = Block::of_typed(&typed, first as u64);
            task.add_block((plan, evaluator), &mut self.scratch, block, &mut all, |_, _| ())?;
        }
        let notes: Vec<_> =
            plan.header.notes(&task.grouped).chain(self.assumptions.notes()).collect();
        task.finish(all, self.options.skips_refused, &notes)
    }

    /// The place of the layout for a book's headings, which is made if it is new.
    fn layout(&mut self, book: &impl Book, call: Call) -> Outcome<usize> {
        let fits = |layout: &Layout| {
            layout.call == call
                && layout
                    .plan
                    .header
                    .names
                    .iter()
                    .map(String::as_str)
                    .eq(book.names().map(str::trim))
        };
        if let Some(place) = self.layouts.iter().position(fits) {
            return Ok(place);
        }
        let (is_one, names) =
            (call == Call::ValueOne, book.names().map(|name| name.trim().to_owned()));
        let header =
            Header::of_columns(names.collect(), is_one, &self.assumptions.settings, Plan::takes)?;
        let mut options = self.options.clone();
        if is_one {
            options.group_by.clear();
            refuse_unused(&header)?;
        }
        let plan = Plan::new(self.assumptions, header)?;
        let task = Task::new(&plan, &options, call == Call::Project, false)?;
        plan.header.check_unused(&task.grouped, &self.assumptions.settings)?;
        if self.layouts.len() == MOST_LAYOUTS {
            self.layouts.remove(0);
        }
        self.layouts.push(Layout { call, evaluator: RowEvaluator::new(&plan), plan, task });
        Ok(self.layouts.len() - 1)
    }

    fn run_file(&self, path: &Path, projects: bool) -> Outcome<Results> {
        let (input, threads) = (Input::File(path.to_owned()), self.options.threads);
        let file =
            PolicyFile { input, threads, rejects: None, spreadsheet_safe: true, record: None };
        let mut portfolio = Portfolio::open(&file, self.assumptions)?;
        self.options.group_by.iter().try_for_each(|name| portfolio.column(name).map(drop))?;
        portfolio.goes_on = true;
        let task = Task::new(&portfolio.plan, &self.options, projects, true)?;
        let mut all = task.start(0);
        let report = portfolio.run(
            &|_| (),
            Scratch::default,
            |scratch, desk, block| {
                let (mut part, (plan, evaluator, mut counter)) =
                    (task.start(block.rows().len()), desk.parts());
                let count = |row: &Row, outcome: &RowOutcome| counter.count(row, outcome);
                task.add_block((plan, evaluator), scratch, block, &mut part, count).map(|()| part)
            },
            |part| all.append(part?),
        )?;
        task.finish(all, self.options.skips_refused, &report.notes)
    }
}

/// One policy has no notes to tell of a heading that was not used.
fn refuse_unused(header: &Header) -> Outcome<()> {
    let is_read = |&index: &usize| {
        header.id == Some(index)
            || header.words.iter().any(|column| column.index == index)
            || header.choosers.iter().any(|(chooser, _)| *chooser == index)
    };
    let Some(name) =
        (0..header.names.len()).find(|index| !is_read(index)).map(|index| &header.names[index])
    else {
        return Ok(());
    };
    Err(match Key::named(&canonical(name)) {
        Some(key) => Problem::new(format!(
            "{key}: has no meaning here, or the basis takes it from another column"
        )),
        None => Key::unknown(name, &["id"]),
    })
}
