//! Tables of results, as buffers that Arrow can take.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use viager::batch::Table;

/// Each heading with its cells: numbers, with NaN where there is none; or UTF-8 and where each text starts.
pub(crate) type Columns<'py> = Vec<(String, Bound<'py, PyBytes>, Option<Bound<'py, PyBytes>>)>;

pub(crate) fn columns<'py>(py: Python<'py>, table: &Table) -> PyResult<Columns<'py>> {
    let mut columns = Vec::new();
    for (name, cells) in table.text_columns() {
        let (mut texts, mut starts) = (String::new(), 0_i64.to_ne_bytes().to_vec());
        for cell in cells {
            texts += cell;
            starts.extend((texts.len() as i64).to_ne_bytes());
        }
        columns.push((
            name.into(),
            PyBytes::new(py, texts.as_bytes()),
            Some(PyBytes::new(py, &starts)),
        ));
    }
    for (name, cells) in table.number_columns() {
        let numbers = PyBytes::new_with(py, 8 * cells.len(), |bytes| {
            for (bytes, cell) in bytes.as_chunks_mut().0.iter_mut().zip(cells) {
                *bytes = cell.unwrap_or(f64::NAN).to_ne_bytes();
            }
            Ok(())
        })?;
        columns.push((name.into(), numbers, None));
    }
    Ok(columns)
}
