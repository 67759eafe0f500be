//! What a file may hold. Each limit is far above real use, and past one a file is refused.

use crate::problem::{Outcome, Problem};

const MIB: usize = 1 << 20;

/// Bytes in a line of text, with any quoted line breaks.
pub const LINE_BYTES: usize = MIB;

/// Cells in a row.
pub const COLUMNS: usize = 16_384;

/// Bytes in a file that is read whole: a table or a curve.
pub const FILE_BYTES: usize = 64 * MIB;

/// Bytes in a basis file.
pub const BASIS_BYTES: usize = 4 * MIB;

/// Cells in a sheet that is read whole, counting the empty ones between the first and the last.
/// An xls workbook is always read whole, and may have this many in all.
pub const SHEET_CELLS: usize = 4_000_000;

/// A sheet that is read row by row may pass [`SHEET_CELLS`] if one cell in this many is filled.
pub const SPARSENESS: usize = 100;

/// Bytes in an xlsx or ods workbook once unpacked.
pub const UNPACKED_BYTES: usize = 2048 * MIB;

/// How many times its own size a workbook may unpack to, beyond [`UNPACKED_FREELY`].
pub const UNPACKED_RATIO: usize = 200;

/// Bytes that any workbook may unpack to, however small it is.
pub const UNPACKED_FREELY: usize = 32 * MIB;

/// Rows that are not blank, down to the header of a long file.
pub const HEADER_ROWS: usize = 100;

/// Levels of nesting in XML.
pub const XML_DEPTH: usize = 64;

/// Refuses a workbook of which `packed` bytes unpack to too many.
pub(crate) fn check_unpacked(packed: u64, unpacked: u64) -> Outcome<()> {
    if unpacked > UNPACKED_BYTES as u64 {
        Err(too_large("the unpacked workbook", UNPACKED_BYTES))
    } else if unpacked > packed.saturating_mul(UNPACKED_RATIO as u64).max(UNPACKED_FREELY as u64) {
        let limit = format!("the limit of {UNPACKED_RATIO} times its size");
        Err(Problem::new(format!("the workbook unpacks to more than {limit}")))
    } else {
        Ok(())
    }
}

/// The refusal of something larger than `limit` bytes.
pub(crate) fn too_large(what: &str, limit: usize) -> Problem {
    Problem::new(format!("{what} is larger than the limit of {} MiB", limit / MIB))
}

/// The refusal of a row with more than [`COLUMNS`] cells.
pub(crate) fn too_wide() -> Problem {
    Problem::new(format!("the row has more than the limit of {COLUMNS} columns"))
}

/// The refusal of a sheet with more than [`SHEET_CELLS`] cells.
pub(crate) fn too_many_cells() -> Problem {
    Problem::new(format!("the sheet spans more than the limit of {SHEET_CELLS} cells"))
        .with_help("look for a stray cell far below or to the right of the data")
}
