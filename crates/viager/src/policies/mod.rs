//! Policy files: from the columns of an extract to policies and the terms that they are valued on.

mod desk;
mod header;
mod open;
mod other_lines;
mod phrases;
mod portfolio;
mod synonyms;
mod tally;

pub(crate) use desk::Desk;
pub(crate) use header::{Header, WordColumn, find_column, word_of_heading};
pub use portfolio::PolicyFile;
pub(crate) use portfolio::Portfolio;
pub use tally::Counts;
pub(crate) use tally::Faults;
