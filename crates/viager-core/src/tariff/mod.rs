//! Legacy tariffs: tables and columns as they are printed, and the textbook's approximations.

pub(crate) mod approximation;
mod commutation;
mod life_table;
mod printed;

pub use commutation::Commutation;
pub(crate) use commutation::{ONLY_MEANS, PrintedRows};
pub use life_table::{Carry, Printing, TableRow};
pub use printed::{Disagreement, PrintedColumns};
