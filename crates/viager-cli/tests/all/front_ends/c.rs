//! The C library, through its exports.

#![allow(unsafe_code, reason = "the calls under test take pointers")]

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};
use std::slice::from_raw_parts;

use viager_capi::*;

use super::{Line, Lines, Pairs, Run, number_in};

pub(super) const UNSET: f64 = f64::MIN;

/// Makes a call, and gives its message if it fails as a whole.
pub(super) fn call(function: impl FnOnce(*mut viager_error) -> viager_code) -> Result<(), String> {
    let mut error = MaybeUninit::<viager_error>::uninit();
    match function(error.as_mut_ptr()) {
        VIAGER_OK | VIAGER_ERROR_ROWS => Ok(()),
        // SAFETY: a call that fails fills the error.
        _ => Err(unsafe { read(error.assume_init_ref().text.as_ptr()) }),
    }
}

unsafe fn read(text: *const c_char) -> String {
    // SAFETY: the library's texts end in a NUL.
    unsafe { CStr::from_ptr(text) }.to_str().unwrap().to_owned()
}

/// A text that lasts until the tests end.
fn text(text: &str) -> *const c_char {
    CString::new(text).unwrap().into_raw()
}

fn texts(pairs: &Pairs) -> Vec<viager_text> {
    pairs.iter().map(|(word, value)| viager_text { word: text(word), text: text(value) }).collect()
}

pub(super) struct Opened(pub(super) *mut viager_basis);

impl Opened {
    pub(super) fn new(settings: &Pairs) -> Result<Self, String> {
        let (texts, mut basis) = (texts(settings), null_mut());
        // SAFETY: the pointers are to locals.
        call(|error| unsafe {
            viager_basis_new(texts.as_ptr(), texts.len(), null(), 0, &mut basis, error)
        })?;
        Ok(Self(basis))
    }

    pub(super) fn calc(&self, words: &Pairs) -> Result<f64, String> {
        let (words, mut value) = (texts(words), 0.0);
        // SAFETY: the basis is open, and the other pointers are to locals.
        call(|error| unsafe {
            viager_calc_text(self.0, words.as_ptr(), words.len(), &mut value, error)
        })?;
        Ok(value)
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        // SAFETY: it came from `viager_basis_new`.
        assert_eq!(unsafe { viager_basis_free(self.0, null_mut()) }, VIAGER_OK);
    }
}

pub(super) fn question(run: &Run) -> Option<Lines> {
    let ask = || Opened::new(&run.basis)?.calc(&run.words());
    let line = || ask().map_or_else(Line::refused, |value| Line::Figures(vec![Some(value)]));
    (run.verb == "calc").then(|| vec![line()])
}

/// A column in the narrowest kind of array that holds all its cells.
fn column((name, cells): &(String, Vec<String>)) -> viager_cells {
    let mut column =
        viager_cells { name: text(name), numbers: null(), whole: null(), texts: null() };
    let number = |cell: &String| if cell.is_empty() { Some(UNSET) } else { number_in(cell) };
    let whole = |&number: &f64| {
        Some(number as i32).filter(|&whole| number == UNSET || number == f64::from(whole))
    };
    match cells.iter().map(number).collect::<Option<Vec<_>>>() {
        Some(numbers) => match numbers.iter().map(whole).collect::<Option<Vec<_>>>() {
            Some(whole) => column.whole = whole.leak().as_ptr(),
            None => column.numbers = numbers.leak().as_ptr(),
        },
        None => column.texts = Vec::from_iter(cells.iter().map(|cell| text(cell))).leak().as_ptr(),
    }
    column
}

unsafe fn table(frame: &viager_frame) -> Lines {
    // SAFETY: a frame of results has so many columns, each with so many cells.
    unsafe {
        let all = from_raw_parts(frame.columns, frame.column_count);
        let columns = || all.iter().filter(|column| !column.numbers.is_null());
        let figure = |column: &viager_cells, row| {
            Some(*column.numbers.add(row)).filter(|&figure| figure != UNSET)
        };
        let rows = (0..frame.rows)
            .map(|row| Line::Figures(columns().map(|column| figure(column, row)).collect()));
        [Line::Headings(columns().map(|column| read(column.name)).collect())]
            .into_iter()
            .chain(rows)
            .collect()
    }
}

pub(super) fn arrays(run: &Run) -> Option<Lines> {
    let value = || -> Result<Lines, String> {
        let (basis, settings, book) =
            (Opened::new(&run.basis)?, texts(&run.batch_settings()), run.columns());
        let columns: Vec<_> = book.iter().map(column).collect();
        let frame = viager_frame {
            rows: book[0].1.len(),
            columns: columns.as_ptr(),
            column_count: columns.len(),
        };
        let task = if run.verb == "value" { VIAGER_TASK_VALUE } else { VIAGER_TASK_PROJECT };
        let (mut batch, mut found) = (null_mut(), null());
        // SAFETY: each pointer is to a local or from the call before, and the results are read
        // before the batch is freed.
        unsafe {
            call(|error| {
                viager_batch_new(
                    basis.0,
                    task,
                    settings.as_ptr(),
                    settings.len(),
                    &mut batch,
                    error,
                )
            })?;
            call(|error| viager_batch_run(batch, &frame, &mut found, error))?;
            let found = &*found;
            let mut lines =
                table(if task == VIAGER_TASK_VALUE { &found.policies } else { &found.flows });
            for row in (0..found.policies.rows).filter(|_| task == VIAGER_TASK_VALUE) {
                if !matches!(*found.codes.add(row), VIAGER_OK | VIAGER_ERROR_NOT_IN_FORCE) {
                    lines[row + 1] = Line::refused(read(*found.messages.add(row)));
                }
            }
            lines.extend(table(&found.totals));
            call(|error| viager_batch_free(batch, error)).map(|()| lines)
        }
    };
    (run.verb != "calc").then(|| value().unwrap_or_else(|message| vec![Line::refused(message)]))
}
