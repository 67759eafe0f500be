//! Results as CSV, JSON Lines, xlsx, Parquet or a table for a terminal.
//!
//! Threads turn rows into [`Chunk`]s, each with its own [`Encoder`], and one [`Writer`] appends
//! the chunks in order. A file appears whole or not at all.

mod assembler;
mod column;
mod destination;
mod drafts;
mod encoder;
mod links;
mod output;
#[cfg(feature = "parquet")]
mod parquet;
mod style;
mod terminal;
mod text;
mod writer;
mod xlsx;

pub use column::{OutputColumn, Value};
pub use drafts::Drafts;
pub use encoder::{Chunk, Encoder};
pub use output::Output;
pub use style::{Format, Style};
pub use text::visible;
pub use writer::{Writer, draft_table, write_table};

#[cfg(test)]
mod tests;
