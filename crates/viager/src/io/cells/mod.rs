//! The one layer between bytes and meaning: encodings, separators, workbooks and numbers.
//!
//! ```
//! use viager::io::cells::{Book, Decimal, Dialect};
//!
//! let mut book = Book::from_bytes(b"age;qx\n65;0,012\n", &Dialect::default())?;
//! assert_eq!(book.description(), "text, UTF-8, semicolons");
//! assert_eq!(book.sheet_at(0)?.rows[1].cell(1).number(Decimal::Comma), Some(0.012));
//! # Ok::<(), viager::Problem>(())
//! ```

mod book;
mod dialect;
mod encoding;
mod evidence;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzzing;
mod kind;
pub mod limits;
mod number;
mod printing;
mod sheet;
pub(crate) mod text;
pub(crate) mod workbook;

pub use book::{Book, read_file};
pub use dialect::{Dialect, Separator};
pub use encoding::{Encoding, decode};
pub use evidence::DecimalEvidence;
pub use evidence::Reading;
pub(crate) use evidence::ambiguous;
pub(crate) use kind::{Kind, guarded};
pub use number::{Decimal, number};
pub(crate) use number::{short_number, trim};
pub use printing::{push_quoted, shortest};
pub use sheet::{Cell, Sheet, SheetRow};

#[cfg(test)]
pub(crate) mod tests;
