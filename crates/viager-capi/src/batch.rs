//! Many policies at once, laid out by column.

use viager_core::{Cells, Column, Figure, Takes, Word};

use crate::caller::{Caller, Room};
use crate::fault::{Refusal, Result, decode, ensure, ensure_at_most, ensure_unused};
use crate::request::of_policy;
use crate::rows::Rows;
use crate::setting::{Met, misplaced};
use crate::{
    VIAGER_ERROR_MISSING, VIAGER_ERROR_POINTER, viager_basis, viager_code, viager_error,
    viager_request,
};

/// The most columns that a batch can have.
pub const VIAGER_MOST_COLUMNS: usize = 64;
/// The most outputs that a batch can have.
pub const VIAGER_MOST_OUTPUTS: usize = 32;

/// A word's value for each row, in one of two arrays. The other is null. Nothing is copied.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_column {
    /// A VIAGER_WORD_.
    pub word: u32,
    /// Zero.
    pub reserved: u32,
    /// The values, as doubles. A row with VIAGER_UNSET does not give the word.
    pub numbers: *const f64,
    /// The values, as integers: whole years, codes, dates as yyyymmdd, or VIAGER_UNSET_WHOLE.
    pub whole: *const i32,
}

/// Where a figure goes for each row.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct viager_output {
    /// A VIAGER_FIGURE_, or for a life table a VIAGER_TABLE_.
    pub figure: u32,
    /// Zero.
    pub reserved: u32,
    /// An array with a place for each row.
    pub values: *mut f64,
}

impl viager_column {
    fn read(&self, caller: Caller, rows: usize) -> Result<Column<'static>> {
        ensure_unused(self.reserved)?;
        let word = decode("word", self.word, Word::from_code)?;
        let is_list = matches!(word.takes(), Takes::Numbers | Takes::Rates);
        ensure(of_policy(word) && !is_list, misplaced(word))?;
        let both = Refusal::of_word(VIAGER_ERROR_POINTER, word, "has both `numbers` and `whole`");
        ensure(self.numbers.is_null() || self.whole.is_null(), both)?;
        Ok(match self.whole.is_null() {
            true => (word, Cells::Numbers(caller.array(word.name(), self.numbers, rows)?)),
            false => (word, Cells::Whole(caller.array(word.name(), self.whole, rows)?)),
        })
    }
}

/// Refuses a room that shares memory with any of the arrays of a batch.
fn apart<T: Copy>(
    room: Room<T>,
    columns: &[Column],
    figures: &[(Figure, &mut [f64])],
) -> Result<Room<T>> {
    let room = columns.iter().try_fold(room, |room, (_, cells)| match cells {
        Cells::Numbers(cells) => room.apart_from(cells),
        Cells::Whole(cells) => room.apart_from(cells),
        _ => Ok(room),
    })?;
    figures.iter().try_fold(room, |room, (_, values)| room.apart_from(values))
}

fn read_columns<'a>(
    caller: Caller,
    given: &[viager_column],
    rows: usize,
    columns: &'a mut [Column<'static>; VIAGER_MOST_COLUMNS],
) -> Result<&'a [Column<'static>]> {
    ensure_at_most("column_count", given.len(), VIAGER_MOST_COLUMNS)?;
    let mut met = Met::default();
    for (column, given) in columns.iter_mut().zip(given) {
        *column = given.read(caller, rows)?;
        met.once(column.0)?;
    }
    Ok(columns.get(..given.len()).unwrap_or(&[]))
}

type Figures = [(Figure, &'static mut [f64])];

fn read_outputs<'a>(
    caller: Caller,
    given: &[viager_output],
    rows: usize,
    columns: &[Column],
    figures: &'a mut Figures,
) -> Result<&'a mut Figures> {
    ensure_at_most("output_count", given.len(), figures.len())?;
    ensure(!given.is_empty(), Refusal::new(VIAGER_ERROR_MISSING, "outputs", "are needed"))?;
    for (index, output) in given.iter().enumerate() {
        ensure_unused(output.reserved)?;
        let figure = decode("figure", output.figure, Figure::from_code)?;
        let values = apart(caller.room("values", output.values, rows)?, columns, figures)?;
        if let Some(place) = figures.get_mut(index) {
            *place = (figure, values.into_slice());
        }
    }
    Ok(figures.get_mut(..given.len()).unwrap_or_default())
}

/// Values a batch. Each row is `defaults` with the words of `columns` set, and gets a figure in
/// each of `outputs` and a status in `codes`. A row that fails keeps its figures as they were; the
/// call then returns VIAGER_ERROR_ROWS, with the first such row in `error`. A row has the bits
/// of viager_value, however the rows are shared out among calls or threads. On an opened basis, a
/// column has the unit that the basis file gives to a column of its name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_value_rows(
    basis: *const viager_basis,
    defaults: *const viager_request,
    rows: usize,
    columns: *const viager_column,
    column_count: usize,
    outputs: *const viager_output,
    output_count: usize,
    codes: *mut viager_code,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer_rows(error, |caller| {
        let basis = caller.object("basis", basis)?;
        let mut inputs = [(Word::Age, Cells::Numbers(&[])); VIAGER_MOST_COLUMNS];
        let columns = read_columns(
            caller,
            caller.array("columns", columns, column_count)?,
            rows,
            &mut inputs,
        )?;
        let mut figures = [(); VIAGER_MOST_OUTPUTS].map(|()| (Figure::Premium, Default::default()));
        let outputs = caller.array("outputs", outputs, output_count)?;
        let figures = read_outputs(caller, outputs, rows, columns, &mut figures)?;
        let codes = apart(caller.room("codes", codes, rows)?, columns, figures)?;
        Rows { caller, source: basis, defaults, columns, figures }.value(codes.into_slice())
    })
}
