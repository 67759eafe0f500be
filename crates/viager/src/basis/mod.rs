//! From words as text to a basis that owns its tables.
//!
//! [`Settings`] collect what flags and a basis file say. With the [`Overrides`] of a row they give a
//! [`PolicyGroup`]: a request, and a [`LoadedBasis`] each for pricing and for valuation, whose tables
//! and curves come from one shared [`Loader`].

mod assumptions;
mod basis_words;
mod calc;
mod column_cache;
mod conflicts;
mod describe;
mod discount;
mod file;
mod file_table;
mod hints;
mod keys;
mod leg_states;
mod legs;
mod life_table;
mod loaded_basis;
mod loader;
mod mapping;
mod memo;
mod model;
mod model_words;
mod mortality;
mod named;
mod policy_group;
mod profit;
mod projection;
mod question;
mod records;
mod reference;
mod resolve;
mod settings;
mod shock;
mod shocked;
mod solved_model;
mod solvency;
mod text;
mod transition;
mod unused_flags;
mod unused_words;

pub use assumptions::{Assumptions, ProductGroup};
pub(crate) use column_cache::PreparedFor;
#[cfg(any(test, fuzzing))]
pub(crate) use file::BasisFile;
pub use file_table::from_rates;
pub use life_table::LifeTableOptions;
pub(crate) use loaded_basis::LoadedBasis;
pub(crate) use loader::Loader;
pub(crate) use mapping::Mapping;
pub use mortality::LoadedMortality;
pub use policy_group::PolicyGroup;
pub(crate) use profit::{Accounts, ProfitTest};
pub use question::Question;
pub use records::Records;
pub use reference::{CURVE_WORDS, TABLE_WORDS};
pub(crate) use resolve::Overrides;
pub use settings::Settings;
pub(crate) use solvency::SHOCKS;
pub use solvency::SolvencyRules;
pub(crate) use text::{Provenance, Text};
pub use unused_words::words_filled_in_vain;
pub(crate) use unused_words::{EXPENSES, Usage};
