//! Problems, as Python's exceptions.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use viager::{Problem, Word};

pyo3::create_exception!(
    viager,
    Error,
    PyValueError,
    "An input was refused. `word` names the word at fault, and `row` its row from 0; each may be None."
);

/// The exception for a problem with one row, or with none.
pub(crate) fn of_row(py: Python, problem: Problem, row: Option<usize>) -> PyErr {
    let problem = problem.without_flags();
    let named = || Word::from_name(problem.message().split(':').next()?);
    let word = problem.error().and_then(|error| error.word()).or_else(named);
    let place = row.filter(|_| problem.place().line.is_none()).map(|row| format!("row {row}: "));
    let error = Error::new_err(place.unwrap_or_default() + &problem.to_string());
    let describe = || {
        error.value(py).setattr("row", row)?;
        error.value(py).setattr("word", word.map(Word::name))
    };
    describe().err().unwrap_or(error)
}

pub(crate) trait Raise<T> {
    fn or_raise(self, py: Python) -> PyResult<T>;
}

impl<T> Raise<T> for Result<T, Problem> {
    fn or_raise(self, py: Python) -> PyResult<T> {
        self.map_err(|problem| of_row(py, problem, None))
    }
}
