//! What the columns of a book stand for, and which lines of its file are no policies.

mod header;
mod open;
mod other_lines;
mod phrases;
mod synonyms;

pub use header::{Header, find_column};
pub(crate) use header::{WordColumn, word_of_heading};
