//! From words as text to a basis that owns its tables.
//!
//! [`Settings`] collect what flags and a basis file say. With the cells of a row they give
//! [`Terms`]: a request, and a [`Side`] each for pricing and for valuation, whose tables and curves
//! come from one shared [`Library`].

mod assumptions;
mod calc;
mod column_cache;
mod conflicts;
mod describe;
mod discount;
mod file;
mod file_table;
mod hints;
mod keys;
mod legs;
mod library;
mod mapping;
mod memo;
mod mortality;
mod named;
mod projection;
mod question;
mod records;
mod reference;
mod resolve;
mod settings;
mod shock;
mod side;
mod terms;
mod text;
mod unused_flags;
mod unused_words;

pub use assumptions::{Assumptions, ProductGroup};
pub(crate) use column_cache::Reach;
#[cfg(any(test, fuzzing))]
pub(crate) use file::BasisFile;
pub(crate) use file_table::from_rates;
pub(crate) use library::Library;
pub(crate) use mapping::{Mapping, in_whole_units};
pub(crate) use mortality::Loaded;
pub use question::Question;
pub(crate) use records::Records;
pub use reference::{CURVE_WORDS, TABLE_WORDS};
pub(crate) use resolve::Said;
pub use settings::Settings;
pub(crate) use side::Side;
pub(crate) use terms::{PerShock, Terms};
pub(crate) use text::{Provenance, Text};
pub use unused_words::words_filled_in_vain;
pub(crate) use unused_words::{EXPENSES, Usage};
