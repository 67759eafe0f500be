//! Results as CSV, JSON Lines, xlsx, Parquet or a table for a terminal.
//!
//! Threads turn rows into [`Chunk`]s, each with its own [`Encoder`], and one [`Writer`] appends
//! the chunks in order. A file appears whole or not at all.
//!
//! ```no_run
//! use viager::write::{Column, Output, Style, Value, write_table};
//!
//! let columns = [Column::text("id"), Column::number("reserve")];
//! let rows = [[Value::Text("007"), Value::Number(1234.5)]];
//! write_table(&Output::from_path("results.xlsx"), &columns, &Style::default(), rows)?;
//! # Ok::<(), viager::Problem>(())
//! ```

mod column;
mod destination;
mod drafts;
mod encoder;
mod output;
#[cfg(feature = "parquet")]
mod parquet;
mod style;
mod terminal;
mod text;
mod writer;
mod xlsx;

pub use column::{Column, Value};
pub use drafts::Drafts;
pub use encoder::{Chunk, Encoder};
pub use output::Output;
pub use style::{Format, Style};
pub use text::visible;
pub(crate) use text::{push_quoted, shortest};
pub use writer::{Writer, draft_table, write_table};

#[cfg(not(feature = "parquet"))]
pub(crate) fn no_parquet() -> crate::Problem {
    crate::Problem::new("this build has no Parquet").with_help("build with the `parquet` feature")
}

#[cfg(test)]
mod tests;
