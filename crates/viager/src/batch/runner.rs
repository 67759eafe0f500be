//! The calls of a batch.

use std::ops::{ControlFlow, Range};
use std::panic::resume_unwind;
use std::path::Path;
use std::thread;

use super::collector::Collector;
use super::column::{CellRows, Column, NamedCells};
use super::evaluator::RowOutcome;
use super::input::Header;
use super::options::{Job, Options};
use super::plan::Plan;
use super::results::{Figures, Results};
use super::task::{Task, Worker};
use crate::io::stream::{Block, Cell, Input};
use crate::problem::{Outcome, Problem};
use crate::words::{Key, canonical};
use crate::{Assumptions, Error};

/// A block's cells and results stay in a core's own cache.
const BLOCK_ROWS: usize = 1024;

/// So many sets of headings are kept ready.
const MOST_LAYOUTS: usize = 16;

/// Does a [`Job`] with policies on a whole basis, as the command line does.
///
/// It keeps what it has worked out about headings, products and tables, so later calls are faster.
/// That never changes a figure. Make one for each thread; they can share their [`Assumptions`].
pub struct Batch<'a> {
    assumptions: &'a Assumptions,
    options: Options,
    layouts: Vec<Layout<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Call {
    Book(Job),
    ValueOne,
}

/// What is kept for one kind of call under one set of headings.
struct Layout<'a> {
    call: Call,
    plan: Plan<'a>,
    task: Task,
    worker: Worker,
}

impl<'a> Batch<'a> {
    /// A batch that gives `premium`, `pv_benefits`, `reserve`, and the reserve under each shock.
    pub fn new(assumptions: &'a Assumptions) -> Self {
        Self { assumptions, options: Options::default(), layouts: Vec::new() }
    }

    /// Says what to give, in place of what an earlier call said.
    ///
    /// | Name | Text |
    /// |---|---|
    /// | `figures` | More figures of a valuation, such as `gross_premium,surrender_value` |
    /// | `group_by` | Columns to add up by, such as `product,sex` |
    /// | `every` | The period of a projection or a profit test: `year` (the default), `quarter` or `month` |
    /// | `reserve` | Whether its flows are `net` or `gross`. Default: gross if there are expenses. A profit test holds that reserve, or `none`. |
    /// | `with_reserves`, `split_premiums` | `true` adds a projection's reserves, or the risk and savings premiums |
    /// | `risk_discount` | The rate at which profits are discounted |
    /// | `detail` | `true` adds the best estimate and the three lapse stresses to a solvency run |
    /// | `id` | The one policy to illustrate |
    /// | `under` | The shock to project under |
    /// | `skip_refused` | `true` gives the totals and flows of the other rows when some are refused |
    /// | `threads` | How many threads read a file. Default: one for each core. |
    pub fn set(&mut self, name: &str, text: &str) -> Result<&mut Self, Problem> {
        self.options.set(name, text)?;
        self.layouts.clear();
        Ok(self)
    }

    /// Values a policy for each row of the columns, on the caller's thread.
    ///
    /// It fails where no row could be valued, as when a needed column is missing. A bad row has its
    /// refusal among the [outcomes](Results::outcomes).
    pub fn value(&mut self, columns: &[Column]) -> Result<Results, Problem> {
        self.run(Job::Value, columns)
    }

    /// Projects the same. Each policy's figures are its flows over all periods, and its reserve.
    pub fn project(&mut self, columns: &[Column]) -> Result<Results, Problem> {
        self.run(Job::Project, columns)
    }

    /// Does any job with the same.
    pub fn run(&mut self, job: Job, columns: &[Column]) -> Result<Results, Problem> {
        self.run_book(&columns, job).map_err(Problem::without_flags)
    }

    /// Values one policy, given as headings and their cells. A heading that is not used is refused,
    /// and so is a policy that is not in force.
    pub fn value_one(&mut self, cells: &[(&str, Cell)]) -> Result<Figures<'_>, Problem> {
        let place = self.layout(&cells, Call::ValueOne).map_err(Problem::without_flags)?;
        let Layout { plan, task, worker, .. } = &mut self.layouts[place];
        let typed = CellRows::new(cells, 0..1);
        let row = Block::of_typed(&typed, 0).rows().next();
        match row.map(|row| task.evaluate(plan, worker, &row).without_flags()) {
            Some(RowOutcome::Valued(())) => {
                Ok(Figures { headings: &task.headings, values: &worker.figures })
            }
            Some(RowOutcome::Refused(problem)) => Err(problem),
            _ => Err(Error::NOT_IN_FORCE.into()),
        }
    }

    /// Values a policy file of any kind that `viager value` reads, on all cores. The results are
    /// held in memory.
    pub fn value_file(&self, path: impl AsRef<Path>) -> Result<Results, Problem> {
        self.run_file(Job::Value, path)
    }

    /// Projects the same.
    pub fn project_file(&self, path: impl AsRef<Path>) -> Result<Results, Problem> {
        self.run_file(Job::Project, path)
    }

    /// Does any job with the same.
    pub fn run_file(&self, job: Job, path: impl AsRef<Path>) -> Result<Results, Problem> {
        self.run_input(job, &Input::File(path.as_ref().to_owned())).map_err(Problem::without_flags)
    }

    fn assumptions_for(&self, job: Job) -> Outcome<&'a Assumptions> {
        if job == Job::Solvency { self.assumptions.for_solvency() } else { Ok(self.assumptions) }
    }

    fn run_book(&mut self, book: &impl NamedCells, job: Job) -> Outcome<Results> {
        let (rows, place) = (book.rows()?, self.layout(book, Call::Book(job))?);
        let Layout { plan, task, worker, .. } = &mut self.layouts[place];
        let mut all = Collector::new(task, false, rows);
        for first in (0..rows).step_by(BLOCK_ROWS) {
            let typed = CellRows::new(*book, first..rows.min(first + BLOCK_ROWS));
            let block = Block::of_typed(&typed, first as u64);
            all.add_block(plan, worker, block)?;
        }
        all.finish(plan, self.options.skips_refused)
    }

    /// The place of the layout for a book's headings, which is made if it is new.
    fn layout(&mut self, book: &impl NamedCells, call: Call) -> Outcome<usize> {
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
        let job = if let Call::Book(job) = call { job } else { Job::Value };
        let (plan, task) = prepare(self.assumptions_for(job)?, header, &options, job)?;
        if self.layouts.len() == MOST_LAYOUTS {
            self.layouts.remove(0);
        }
        self.layouts.push(Layout { call, worker: Worker::default(), plan, task });
        Ok(self.layouts.len() - 1)
    }

    /// Does a job on all cores with a book in parts, which have the same headings. It also gives the
    /// place of the column that names the policies.
    #[doc(hidden)]
    pub fn run_parts(&self, job: Job, parts: &[Vec<Column>]) -> Outcome<(Results, Option<usize>)> {
        let (assumptions, options) = (self.assumptions_for(job)?, &self.options);
        let names = parts.first().map_or(&[][..], Vec::as_slice);
        let names = names.names().map(|name| name.trim().to_owned()).collect();
        let header = Header::of_columns(names, false, &assumptions.settings, Plan::takes)?;
        let (plan, task) = prepare(assumptions, header, options, job)?;
        let (mut blocks, mut before) = (Vec::new(), 0);
        for part in parts.iter().map(Vec::as_slice) {
            let rows = part.rows()?;
            let starts = (0..rows).step_by(BLOCK_ROWS);
            blocks.extend(starts.map(|first| (part, first..rows.min(first + BLOCK_ROWS), before)));
            before += rows;
        }
        let work_through = |blocks: &[(&[Column], Range<usize>, usize)]| {
            let (mut worker, mut all) =
                (Worker::default(), Collector::new(&task, false, blocks.len() * BLOCK_ROWS));
            for (part, rows, before) in blocks {
                let typed = CellRows::new(*part, rows.clone()).after(*before);
                all.add_block(
                    &plan,
                    &mut worker,
                    Block::of_typed(&typed, (before + rows.start) as u64),
                )?;
            }
            Outcome::Ok(all)
        };
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = if options.threads == 0 { cores() } else { options.threads };
        let mut shares = blocks.chunks(blocks.len().div_ceil(threads).max(1));
        let all = thread::scope(|scope| -> Outcome<_> {
            let own = shares.next().unwrap_or_default();
            let others: Vec<_> = shares.map(|share| scope.spawn(|| work_through(share))).collect();
            let mut all: Collector = work_through(own)?;
            for other in others {
                all.append(other.join().unwrap_or_else(|panic| resume_unwind(panic))?)?;
            }
            Ok(all)
        })?;
        Ok((all.finish(&plan, options.skips_refused)?, plan.header.id))
    }

    /// Does a job with any input, with messages that name the flags of the command line.
    #[doc(hidden)]
    pub fn run_input(&self, job: Job, input: &Input) -> Outcome<Results> {
        let (assumptions, options) = (self.assumptions_for(job)?, &self.options);
        let (source, header) = Header::open(input, None, assumptions, Plan::takes)?;
        let (plan, task) = prepare(assumptions, header, options, job)?;
        let collector = |rows| Collector::new(&task, true, rows);
        let mut all = collector(0);
        source.run(
            options.threads,
            Worker::default,
            |worker, block| {
                let mut part = collector(block.rows().len());
                part.add_block(&plan, worker, block).map(|()| part)
            },
            |part, _| all.append(part?).map(ControlFlow::Continue),
        )?;
        all.finish(&plan, options.skips_refused)
    }
}

/// The plan and the task for the rows under a header. A column that neither uses may be refused.
fn prepare<'a>(
    assumptions: &'a Assumptions,
    header: Header,
    options: &Options,
    job: Job,
) -> Outcome<(Plan<'a>, Task)> {
    let plan = Plan::new(assumptions, header)?;
    let task = options.task(&plan, job)?;
    plan.header.check_unused(&task.grouped, &assumptions.settings)?;
    Ok((plan, task))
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
