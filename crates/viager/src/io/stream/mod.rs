//! The rows of a long file, in bounded memory, through all cores, in input order.
//!
//! Text and workbooks reach the caller as cells of text, and Parquet as typed cells.
//!
//! ```no_run
//! use std::ops::ControlFlow;
//! use viager::io::cells::Dialect;
//! use viager::io::stream::{Input, Source};
//!
//! let input = Input::from_path("policies.csv");
//! let source = Source::open(&input, &Dialect::default(), |name| name == "amount")?;
//! let amount = source.header().iter().position(|name| name == "amount").unwrap();
//! let numbers = source.numbers([amount]);
//! let mut total = 0.0;
//! source.run(
//!     2,
//!     || (),
//!     |(), block| {
//!         let amounts = block.rows().map(|row| row.check().and(numbers.read(row.cell(amount))));
//!         amounts.collect::<Result<Vec<f64>, _>>()
//!     },
//!     |amounts, _progress| {
//!         total = amounts?.iter().fold(total, |total, amount| total + amount);
//!         Ok(ControlFlow::Continue(()))
//!     },
//! )?;
//! # Ok::<(), viager::Problem>(())
//! ```

mod block;
mod digest;
mod digits;
mod feed;
mod filter;
mod header;
mod input;
mod numbers;
#[cfg(feature = "parquet")]
mod parquet;
mod parser;
mod run;
mod source;
mod transcript;
mod typed;
mod typed_rows;
mod workbook;

pub(crate) use block::is_null;
pub use block::{Block, Row};
pub use digest::Digest;
pub(crate) use filter::{Decision, LineFilter};
pub use input::Input;
pub use numbers::Numbers;
pub(crate) use numbers::in_whole_units;
pub(crate) use parser::{CellParser, Parsed};
pub use run::Progress;
pub use source::{Origin, Source};
pub use typed::Cell;
pub(crate) use typed::Texts;
pub(crate) use typed_rows::TypedRows;

#[cfg(test)]
pub(crate) mod tests;
