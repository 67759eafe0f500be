//! The results of a batch, laid out for C.

use core::ffi::c_char;
use core::ptr::null;
use std::boxed::Box;
use std::ffi::CString;
use std::string::{String, ToString};
use std::vec::Vec;

use viager::batch::{Results, RowOutcome, Table};

use super::frame::{viager_cells, viager_frame};
use crate::fault::{Fault, UNSET};
use crate::{VIAGER_ERROR_NOT_IN_FORCE, VIAGER_OK, viager_code};

/// What a batch gives. A column has `texts` or `numbers`, and a figure that is not known is
/// VIAGER_UNSET. The batch owns all this until its next run. Later versions add fields at the end.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_results {
    /// A row for each policy, in the order given, under the headings of `viager value`. A file's
    /// rows start with their id. A projection gives each policy's flows over all periods.
    pub policies: viager_frame,
    /// A status for each of those rows. One that has expired or not begun is
    /// VIAGER_ERROR_NOT_IN_FORCE, and does not fail the call.
    pub codes: *const viager_code,
    /// For each row, why it has no figures, or null.
    pub messages: *const *const c_char,
    /// A row for each group, or one for the whole book: its labels, "policies", and exact sums. It
    /// has no columns if a row was refused, unless the batch has "skip_refused".
    pub totals: viager_frame,
    /// The periods of a projection or a profit test, or the years of illustrations. Likewise.
    pub flows: viager_frame,
    /// What the user should know, a line for each note.
    pub notes: *const c_char,
    /// The measures of a profit test, or the capital for each risk. It is empty when `totals` is.
    pub summary: viager_frame,
}

/// The memory that a `viager_results` points to. None of it moves while it is kept.
#[derive(Default)]
pub(super) struct Store {
    texts: Vec<CString>,
    pointers: Vec<Vec<*const c_char>>,
    numbers: Vec<Vec<f64>>,
    columns: Vec<Vec<viager_cells>>,
    codes: Vec<viager_code>,
    results: Option<Box<viager_results>>,
}

impl Store {
    /// Lays out results in place of any earlier ones.
    pub(super) fn hold(&mut self, results: Results) -> *const viager_results {
        *self = Self::default();
        let mut messages = Vec::with_capacity(results.outcomes().len());
        for outcome in results.outcomes() {
            let (code, message) = match outcome {
                RowOutcome::Valued(()) => (VIAGER_OK, null()),
                RowOutcome::Refused(problem) => {
                    (Fault::from(problem.clone()).code(), self.text(&problem.to_string()))
                }
                RowOutcome::NotBegun => {
                    (VIAGER_ERROR_NOT_IN_FORCE, c"the policy has not yet begun".as_ptr())
                }
                _ => (VIAGER_ERROR_NOT_IN_FORCE, c"the policy has expired".as_ptr()),
            };
            self.codes.push(code);
            messages.push(message);
        }
        let notes: String = results.notes().iter().flat_map(|note| [note, "\n"]).collect();
        let [policies, totals, flows, summary] =
            results.into_tables().map(|table| self.frame(table));
        let laid_out = viager_results {
            policies,
            codes: self.codes.as_ptr(),
            messages: keep(&mut self.pointers, messages),
            totals,
            flows,
            summary,
            notes: self.text(&notes),
        };
        &raw const **self.results.insert(Box::new(laid_out))
    }

    fn frame(&mut self, table: Table) -> viager_frame {
        let (rows, mut columns) = (table.rows(), Vec::new());
        for (name, cells) in table.text_columns() {
            let texts = cells.map(|text| self.text(text)).collect();
            let texts = keep(&mut self.pointers, texts);
            columns.push(viager_cells {
                name: self.text(name),
                numbers: null(),
                whole: null(),
                texts,
            });
        }
        for (name, cells) in table.into_number_columns() {
            let mut numbers: Vec<_> = cells.into_iter().map(|cell| cell.unwrap_or(UNSET)).collect();
            numbers.shrink_to_fit();
            columns.push(viager_cells {
                name: self.text(&name),
                numbers: keep(&mut self.numbers, numbers),
                whole: null(),
                texts: null(),
            });
        }
        viager_frame {
            rows,
            column_count: columns.len(),
            columns: keep(&mut self.columns, columns),
        }
    }

    /// A NUL within a text would end it early, so it is shown as a symbol.
    fn text(&mut self, text: &str) -> *const c_char {
        self.texts.push(CString::new(text.replace('\0', "\u{2400}")).unwrap_or_default());
        self.texts.last().map_or(null(), |text| text.as_ptr())
    }
}

fn keep<T>(kept: &mut Vec<Vec<T>>, items: Vec<T>) -> *const T {
    let start = items.as_ptr();
    kept.push(items);
    start
}
