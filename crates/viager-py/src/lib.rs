//! The native part of the Python package. `python/viager` turns keywords into words, and tables into frames.

mod book;
mod error;
mod question;
mod table;

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use viager::batch::Table;
use viager::internal::{LifeTableOptions, flags_as_settings};
use viager::{Assumptions, Settings};

use crate::book::{Book, Results};
use crate::error::Raise;
use crate::question::Varying;
use crate::table::Columns;

/// Words and their texts.
type Pairs = Vec<(String, String)>;

/// Loaded assumptions. Each call lets other Python threads run.
#[pyclass(frozen)]
struct Basis(Arc<Assumptions>);

#[pymethods]
impl Basis {
    #[new]
    fn new(py: Python, words: Pairs, files: Vec<(String, PyBackedBytes)>) -> PyResult<Self> {
        let load = || {
            let mut settings = Settings::default();
            for (name, content) in &files {
                settings.supply(name, content);
            }
            for (word, text) in &words {
                settings.set(word, text)?;
            }
            settings.load()
        };
        Ok(Self(py.detach(load).or_raise(py)?.into()))
    }

    fn run(&self, py: Python, job: &str, settings: Pairs, book: Book) -> PyResult<Results> {
        book.run(py, &self.0, job, &settings)
    }

    fn calc(&self, py: Python, words: Pairs, varying: Vec<Varying>) -> PyResult<Vec<f64>> {
        let answers = py.detach(|| question::answers(&self.0, &words, &varying));
        answers.map_err(|(row, problem)| error::of_row(py, problem, row))
    }

    fn illustrate<'py>(&self, py: Python<'py>) -> PyResult<Columns<'py>> {
        let years = py.detach(|| self.0.illustrate_flags()).or_raise(py)?;
        table::columns(py, &Table::of_years(&years))
    }

    fn life_table<'py>(&self, py: Python<'py>, issue_age: Option<u16>) -> PyResult<Columns<'py>> {
        let options = LifeTableOptions { issue_age, ages: None };
        table::columns(py, &Table::of_life(&py.detach(|| options.rows(&self.0)).or_raise(py)?))
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().iter().map(|note| flags_as_settings(note)).collect()
    }
}

#[pymodule]
mod _native {
    use viager::internal::LifeTableOptions;
    use viager::{Takes, Word};

    #[pymodule_export]
    use super::{Basis, Results, error::Error};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// What a word takes: a `list`, a `source` to load, or a `value`. Any other name is no word.
    #[pyo3::pyfunction]
    fn takes(name: &str) -> Option<&'static str> {
        let own = ["valuation_", "experience_"].iter().find_map(|basis| name.strip_prefix(basis));
        let word = Word::from_name(name).or_else(|| Word::from_name(own?))?;
        Some(match word.takes() {
            _ if word == Word::Lapses => "list",
            Takes::Numbers | Takes::Rates => "list",
            Takes::Source => "source",
            _ => "value",
        })
    }

    /// Whether a word has a meaning for a life table.
    #[pyo3::pyfunction]
    fn shapes_table(name: &str) -> bool {
        Word::from_name(name).is_some_and(|word| LifeTableOptions::WORDS.contains(&word))
    }
}
