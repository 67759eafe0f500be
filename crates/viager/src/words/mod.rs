//! From text to the values of words, the same way for flags, cells, keys and worksheet arguments.

mod call;
mod date;
mod interest;
mod key;
mod law;
mod measure;
mod rounding;
mod value;
mod zone;

pub(crate) use date::{DateOrder, is_date, settle_order};
pub(crate) use interest::flat_rate;
pub use key::canonical;
pub(crate) use key::{BasisKind, Key};
pub use law::LAWS;
pub(crate) use law::{falling_law, law};
pub(crate) use measure::{Measure, largest};
pub use value::number_of;
pub(crate) use value::{LEAST_DOUBTFUL_RATE, Notation, name_among};
pub(crate) use zone::Zone;
