//! Books of named columns on a whole basis, through the facade's batch.

use core::ffi::c_char;
use std::boxed::Box;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};
use std::vec::Vec;

use viager::Assumptions;
use viager::batch::{Batch, Column, Job, Results, RowOutcome};

use super::arrow::{self, ArrowArray, ArrowSchema};
use super::basis::{opened, pairs, viager_text};
use super::frame::{Unreadable, viager_cell, viager_frame};
use super::results::{Store, viager_results};
use crate::caller::{Caller, Object};
use crate::fault::{Fault, Refusal, Result, UNSET, choose, ensure};
use crate::{VIAGER_ERROR_OBJECT, viager_basis, viager_code, viager_error};

/// A batch gives each policy's figures, as `viager value` does.
pub const VIAGER_TASK_VALUE: u32 = 1;
/// A batch gives expected cash flows by period, as `viager project` does.
pub const VIAGER_TASK_PROJECT: u32 = 2;
/// A batch gives expected profits by period and their measures, as `viager profit` does.
pub const VIAGER_TASK_PROFIT: u32 = 3;
/// A batch gives the capital for life underwriting risk, as `viager solvency` does.
pub const VIAGER_TASK_SOLVENCY: u32 = 4;
/// A batch gives each policy's values by year, as `viager illustrate` does.
pub const VIAGER_TASK_ILLUSTRATE: u32 = 5;

/// A handle that values or projects books on an opened basis, with all that its basis file says:
/// columns, products, choices and shocks. One thread uses it at a time; make one for each.
pub struct viager_batch {
    _opaque: [u64; 4],
}

impl Object for viager_batch {
    type View = Box<Mutex<State>>;
    const MARK: usize = 0x5647_5431;
}

/// cbindgen:ignore
pub(crate) struct State {
    /// It borrows the assumptions, so it comes first and is dropped first.
    batch: Batch<'static>,
    job: Job,
    store: Store,
    _assumptions: Arc<Assumptions>,
}

fn state(caller: Caller, batch: *mut viager_batch) -> Result<MutexGuard<'static, State>> {
    match caller.object("batch", batch)?.try_lock() {
        Ok(state) => Ok(state),
        // A bug that was stopped can have left only caches half filled.
        Err(TryLockError::Poisoned(state)) => Ok(state.into_inner()),
        Err(TryLockError::WouldBlock) => {
            Err(Refusal::new(VIAGER_ERROR_OBJECT, "batch", "is in use by another thread").into())
        }
    }
}

impl State {
    fn run(&mut self, columns: &[Column], unreadable: &Unreadable) -> Result<Results> {
        let results = self.batch.run(self.job, columns);
        unreadable.check()?;
        Ok(results?)
    }
}

/// Runs a batch, hands over its results, and reports the first row that was refused.
fn answer(
    caller: Caller,
    (batch, results, error): (*mut viager_batch, *mut *const viager_results, *mut viager_error),
    run: impl FnOnce(&mut State, &Unreadable) -> Result<Results>,
) -> viager_code {
    caller.answer_rows(error, |caller| {
        let (mut state, out) = (state(caller, batch)?, caller.out("results", results)?);
        let results = run(&mut state, &Unreadable::default())?;
        let refusal =
            results.outcomes().iter().enumerate().find_map(|(row, outcome)| match outcome {
                RowOutcome::Refused(problem) => Some((row, Fault::from(problem.clone()))),
                _ => None,
            });
        out.put(state.store.hold(results))?;
        Ok(refusal)
    })
}

/// Hosted. Makes a batch for a VIAGER_TASK_ on an opened basis. Free it with viager_batch_free.
/// Its settings are the flags of that command that choose results, such as "figures", "group_by",
/// "every" and "risk_discount"; and "skip_refused".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_new(
    basis: *const viager_basis,
    task: u32,
    settings: *const viager_text,
    count: usize,
    batch: *mut *mut viager_batch,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (assumptions, out) = (Arc::clone(opened(caller, basis)?), caller.out("batch", batch)?);
        let jobs = [
            (VIAGER_TASK_VALUE, Job::Value),
            (VIAGER_TASK_PROJECT, Job::Project),
            (VIAGER_TASK_PROFIT, Job::Profit),
            (VIAGER_TASK_SOLVENCY, Job::Solvency),
            (VIAGER_TASK_ILLUSTRATE, Job::Illustrate),
        ];
        let job = choose("task", task, &jobs)?;
        // SAFETY: the assumptions do not move, and are kept beside the batch until after it is dropped.
        let mut batch = Batch::new(unsafe { &*Arc::as_ptr(&assumptions) });
        for (name, text) in pairs(caller, settings, count)? {
            batch.set(name, text)?;
        }
        let state = State { batch, job, store: Store::default(), _assumptions: assumptions };
        let handle = Box::into_raw(Box::new(viager_batch { _opaque: [0; _] }));
        caller.make(handle, (), |()| Box::new(Mutex::new(state)))?;
        out.put(handle)
    })
}

/// Hosted. Frees a batch and its results.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_free(
    batch: *mut viager_batch,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        drop(state(caller, batch)?);
        caller.unmake("batch", batch)?;
        // SAFETY: only viager_batch_new makes a batch, and it does so in a box.
        drop(unsafe { Box::from_raw(batch) });
        Ok(())
    })
}

/// Hosted. Runs a batch on a policy for each row of `book`, on the caller's thread. If some rows are
/// refused it still gives `results`, and returns VIAGER_ERROR_ROWS with the first of them in `error`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_run(
    batch: *mut viager_batch,
    book: *const viager_frame,
    results: *mut *const viager_results,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    let caller = unsafe { Caller::trusted() };
    answer(caller, (batch, results, error), |state, unreadable| {
        state.run(&caller.one("book", book)?.read(caller, unreadable)?, unreadable)
    })
}

/// Hosted. The same on a record batch of the Arrow C Data Interface, which is read in place and is
/// not released. Columns may be numbers, decimals, booleans, dates, times with no zone or text, also
/// in a dictionary. A null or a NaN is an empty cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_run_arrow(
    batch: *mut viager_batch,
    schema: *const ArrowSchema,
    array: *const ArrowArray,
    results: *mut *const viager_results,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    let caller = unsafe { Caller::trusted() };
    answer(caller, (batch, results, error), |state, unreadable| {
        state.run(&arrow::columns(caller, (schema, array), unreadable)?, unreadable)
    })
}

/// Hosted. The same on a policy file in text or a workbook, on all cores. The path is in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_run_file(
    batch: *mut viager_batch,
    path: *const c_char,
    results: *mut *const viager_results,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    let caller = unsafe { Caller::trusted() };
    answer(caller, (batch, results, error), |State { batch, job, .. }, _| {
        let path = caller.utf8("path", path)?;
        Ok(batch.run_file(*job, path)?)
    })
}

/// Hosted. Values one policy, given by named cells, and gives one of `values` for each heading in
/// `figures`, such as "reserve", or "reserve_deaths" for a shock "deaths". A cell that is not used
/// is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_batch_value_one(
    batch: *mut viager_batch,
    cells: *const viager_cell,
    count: usize,
    figures: *const *const c_char,
    figure_count: usize,
    values: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let mut state = state(caller, batch)?;
        ensure(
            state.job == Job::Value,
            Refusal::meaningless("batch", "is not for VIAGER_TASK_VALUE"),
        )?;
        let names = caller.array("figures", figures, figure_count)?;
        let values = caller.room("values", values, figure_count)?;
        let cells = caller.array("cells", cells, count)?.iter().map(|cell| cell.read(caller));
        let found = state.batch.value_one(&cells.collect::<Result<Vec<_>>>()?)?;
        let figure = |&name| Ok(found.get(caller.utf8("figures", name)?)?.unwrap_or(UNSET));
        values.put_all(names.iter().map(figure).collect::<Result<Vec<_>>>()?);
        Ok(())
    })
}
