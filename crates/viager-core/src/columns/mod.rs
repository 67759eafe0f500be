//! Commutation columns that are built once, and then a few look-ups for each policy.
//!
//! What the columns cannot give to full accuracy goes to the recursion. Which of them answers
//! depends only on the policy and the scope, and all scopes that cover a policy give it the same bits.

mod batch;
mod between_rows;
mod build;
mod cells;
mod checksum;
mod chunk;
mod factors;
mod layout;
mod plain;
mod prepared;
mod quote;
mod scope;
mod sizes;
mod streams;
mod uniform;

pub use cells::{Cells, Column};
pub(crate) use layout::Columns;
pub use plain::Plain;
pub use prepared::Prepared;
pub use scope::Scope;
