//! Telling the kind of a file from its first bytes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::problem::{Outcome, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    /// xlsx or ods.
    Zip,
    Xls,
    Parquet,
}

impl Kind {
    /// How many bytes [`of`](Self::of) needs.
    pub(crate) const SIGNATURE: usize = 8;

    pub(crate) fn of(start: &[u8]) -> Outcome<Self> {
        let refuse = |what, help| Err(Problem::new(format!("the file is {what}")).with_help(help));
        match start {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Ok(Self::Zip),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Ok(Self::Xls),
            // Thrift starts with a field header, which tells it from a column named `PAR1`.
            [b'P', b'A', b'R', b'1', next, ..] if *next < b' ' && !b"\t\r\n".contains(next) => {
                Ok(Self::Parquet)
            }
            [0x1F, 0x8B, ..] | [0x28, 0xB5, 0x2F, 0xFD, ..] | [0xFD, b'7', b'z', b'X', ..] => {
                refuse("compressed", "unpack it first")
            }
            [b'%', b'P', b'D', b'F', b'-', ..] => refuse("a PDF", "use CSV, xlsx, xls or ods"),
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => refuse("UTF-32", "save it as UTF-8"),
            _ => Ok(Self::Text),
        }
    }
}

/// Runs another crate's reader, which may panic on a damaged file.
pub(crate) fn guarded<T>(read: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Problem::new("the file is damaged and cannot be read")))
}
