//! A book of policies, through the batch.

#![allow(unsafe_code, reason = "Arrow's capsules hold pointers of its C interface")]

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use viager::batch::{Batch, Column, Job, RowOutcome};
use viager::{Assumptions, Problem};
use viager_capi::ArrowArray;

use crate::error::{self, Raise};
use crate::table::{self, Columns};

/// A policy file, or the capsules of each record batch of a frame.
#[derive(FromPyObject)]
pub(crate) enum Book<'py> {
    File(PathBuf),
    Frame(Vec<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)>),
}

impl Book<'_> {
    pub(crate) fn run(
        self,
        py: Python,
        assumptions: &Assumptions,
        job: &str,
        settings: &[(String, String)],
    ) -> PyResult<Results> {
        let job = match job {
            "value" => Job::Value,
            "project" => Job::Project,
            "profit" => Job::Profit,
            "solvency" => Job::Solvency,
            "illustrate" => Job::Illustrate,
            _ => return Err(Problem::new(format!("{job:?} is no job"))).or_raise(py),
        };
        let batch = || {
            let mut batch = Batch::new(assumptions);
            settings
                .iter()
                .try_for_each(|(name, text)| batch.set(name, text).map(drop))
                .map(|()| batch)
        };
        let found = match &self {
            Self::File(path) => py.detach(|| Ok((batch()?.run_file(job, path)?, None))),
            Self::Frame(capsules) => {
                let address = |capsule: &Bound<PyCapsule>, name| {
                    PyResult::Ok(capsule.pointer_checked(Some(name))?.as_ptr().expose_provenance())
                };
                let addresses = capsules.iter().map(|(schema, array)| {
                    Ok((address(schema, c"arrow_schema")?, address(array, c"arrow_array")?))
                });
                let addresses = addresses.collect::<PyResult<Vec<_>>>()?;
                py.detach(|| {
                    let batches =
                        addresses.iter().map(|&(schema, array)| (schema as _, array as _));
                    let run = |parts: &[Vec<Column>]| batch()?.run_parts(job, parts);
                    // SAFETY: capsules of these names hold a record batch, which never changes, and
                    // `self` keeps them until after the call.
                    unsafe { ArrowArray::with_columns(&batches.collect::<Vec<_>>(), run) }
                })
            }
        };
        found.map(|(all, id_column)| Results { all, id_column }).or_raise(py)
    }
}

/// What a job gave.
#[pyclass(frozen)]
pub(crate) struct Results {
    all: viager::batch::Results,
    /// The place of the frame's column that names the policies.
    #[pyo3(get)]
    id_column: Option<usize>,
}

#[pymethods]
impl Results {
    fn table<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Columns<'py>> {
        let table = match name {
            "policies" => Ok(self.all.policies()),
            "totals" => self.all.totals(),
            "flows" => self.all.flows(),
            _ => self.all.summary(),
        };
        table::columns(py, table.or_raise(py)?)
    }

    /// Raises the refusal of the first row that has one.
    fn check(&self, py: Python) -> PyResult<()> {
        let first = self.refusals().enumerate().find_map(|(row, problem)| Some((row, problem?)));
        first.map_or(Ok(()), |(row, problem)| Err(error::of_row(py, problem.clone(), Some(row))))
    }

    /// Why each row was refused, if it was.
    fn reasons(&self) -> Vec<Option<String>> {
        self.refusals().map(|problem| problem.map(Problem::to_string)).collect()
    }

    /// How many rows have expired, how many have not begun, and how many were refused.
    fn left_out(&self) -> [usize; 3] {
        let count = |kind| self.all.outcomes().iter().filter(|&outcome| *outcome == kind).count();
        [count(RowOutcome::Expired), count(RowOutcome::NotBegun), self.refusals().flatten().count()]
    }

    fn notes(&self) -> Vec<String> {
        self.all.notes().to_vec()
    }
}

impl Results {
    fn refusals(&self) -> impl Iterator<Item = Option<&Problem>> {
        self.all.outcomes().iter().map(|outcome| match outcome {
            RowOutcome::Refused(problem) => Some(problem),
            _ => None,
        })
    }
}
