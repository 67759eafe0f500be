//! The vocabulary: one set of words for flags, columns, keys, C fields and worksheet arguments.

mod given;
mod kinds;
mod name;
mod named_values;
mod second_life;
mod set;
mod table;

pub(crate) use given::Words;
pub use kinds::{Takes, Topic};
pub use name::Name;
pub(crate) use name::named;
pub use table::Word;
