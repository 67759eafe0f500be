//! A caller's named columns, in plain arrays.

use core::ffi::c_char;
use std::format;
use std::string::String;
use std::sync::OnceLock;
use std::vec::Vec;

use viager::Problem;
use viager::batch::{Cell, Column};

use crate::VIAGER_ERROR_POINTER;
use crate::caller::Caller;
use crate::fault::{Refusal, Result, UNSET_WHOLE, given};

/// A heading, and a cell for each row in one of three arrays. The other two are null.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_cells {
    /// The heading, as in a policy file: a word, a column that the basis chooses by, or one that
    /// the basis file's `[columns]` name.
    pub name: *const c_char,
    /// Numbers. VIAGER_UNSET is an empty cell.
    pub numbers: *const f64,
    /// Whole numbers, or dates as yyyymmdd. VIAGER_UNSET_WHOLE is an empty cell. These are your own
    /// codes, as in a file, and never the library's constants.
    pub whole: *const i32,
    /// Texts in UTF-8, each read as a cell of a file is. Null is an empty cell.
    pub texts: *const *const c_char,
}

/// Columns of one length.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_frame {
    /// How many cells each column has.
    pub rows: usize,
    /// The columns.
    pub columns: *const viager_cells,
    /// How many columns there are.
    pub column_count: usize,
}

/// A heading and one cell: `{"sex", "F", 0}` or `{"amount", NULL, 100000}`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_cell {
    /// The heading, as in a viager_cells.
    pub name: *const c_char,
    /// The cell as text in UTF-8, or null for a number. Empty text is an empty cell.
    pub text: *const c_char,
    /// The cell as a number, where `text` is null. VIAGER_UNSET is an empty cell.
    pub number: f64,
}

/// The first cell that could not be read at all. Cells are read only as the batch asks for them,
/// so a column that it does not use can hold anything.
#[derive(Default)]
pub(super) struct Unreadable(OnceLock<String>);

impl Unreadable {
    pub(super) fn or_empty<'a>(&self, (name, row): (&str, usize), cell: Reading<'a>) -> Cell<'a> {
        cell.unwrap_or_else(|why| {
            self.0.get_or_init(|| format!("{name}: row {row} {why}"));
            Cell::Empty
        })
    }

    pub(super) fn check(&self) -> core::result::Result<(), Problem> {
        self.0.get().map_or(Ok(()), |message| Err(Problem::new(message)))
    }
}

/// A cell, or what is wrong with it.
pub(super) type Reading<'a> = core::result::Result<Cell<'a>, &'static str>;

#[inline]
pub(super) fn text_cell(bytes: &[u8]) -> Reading<'_> {
    // For a short cell, this is much the quicker check.
    if bytes.is_ascii() {
        // SAFETY: ASCII is UTF-8.
        return Ok(Cell::Text(unsafe { str::from_utf8_unchecked(bytes) }));
    }
    str::from_utf8(bytes).map(Cell::Text).map_err(|_| "is not UTF-8")
}

/// A caller's text, or null.
#[repr(transparent)]
struct TextPointer(*const c_char);

// SAFETY: the text is only read, and by the caller's promise nothing changes it during the call.
unsafe impl Sync for TextPointer {}

impl viager_frame {
    pub(super) fn read<'a>(
        &self,
        caller: Caller,
        unreadable: &'a Unreadable,
    ) -> Result<Vec<Column<'a>>> {
        let columns = caller.array("columns", self.columns, self.column_count)?;
        columns.iter().map(|column| column.read(caller, self.rows, unreadable)).collect()
    }
}

impl viager_cells {
    fn read<'a>(
        &self,
        caller: Caller,
        rows: usize,
        unreadable: &'a Unreadable,
    ) -> Result<Column<'a>> {
        let name = caller.utf8("name", self.name)?;
        Ok(match (self.numbers.is_null(), self.whole.is_null(), self.texts.is_null()) {
            (_, true, true) => {
                let cells = caller.array("numbers", self.numbers, rows)?;
                Column::from_fn(name, rows, |row| cells.get(row).copied().and_then(given))
            }
            (true, false, true) => {
                let cells = caller.array("whole", self.whole, rows)?;
                Column::from_fn(name, rows, |row| {
                    cells.get(row).copied().filter(|&cell| cell != UNSET_WHOLE)
                })
            }
            (true, true, false) => {
                let cells = caller.array("texts", self.texts.cast::<TextPointer>(), rows)?;
                Column::from_fn(name, rows, move |row| {
                    let start = cells.get(row).map(|text| text.0).filter(|start| !start.is_null());
                    let text = start.and_then(|start| caller.text("texts", start).ok());
                    unreadable.or_empty(
                        (name, row),
                        text.map_or(Ok(Cell::Empty), |text| text_cell(text.to_bytes())),
                    )
                })
            }
            _ => {
                let rule = "has more than one of `numbers`, `whole` and `texts`";
                return Err(Refusal::new(VIAGER_ERROR_POINTER, name, rule).into());
            }
        })
    }
}

impl viager_cell {
    pub(super) fn read(&self, caller: Caller) -> Result<(&'static str, Cell<'static>)> {
        let cell = match self.text.is_null() {
            true => given(self.number).into(),
            false => Cell::Text(caller.utf8("text", self.text)?),
        };
        Ok((caller.utf8("name", self.name)?, cell))
    }
}
