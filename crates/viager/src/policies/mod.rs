//! Policy files: from the columns of an extract to policies and the terms that they are valued on.

mod aside;
mod desk;
mod header;
mod plain;
mod portfolio;
mod quick;
mod synonyms;
mod tally;

pub(crate) use desk::{Case, Desk, Fate};
pub(crate) use header::{Header, find_column};
pub(crate) use plain::PlainBlock;
pub use portfolio::PolicyFile;
pub(crate) use portfolio::Portfolio;
pub use tally::Counts;
pub(crate) use tally::Faults;
