//! Life tables and commutation columns as they are printed, and valuations that use them as given.

mod life_table;
mod printed;

pub use life_table::{Carry, Commutation, Printing, TableRow};
pub use printed::{Disagreement, PrintedColumns};

use crate::{Error, Word};

pub(crate) const ONLY_MEANS: Error = Error::unsupported(
    Word::PrintedColumns,
    "gives only expected present values, not probabilities, cash flows or a distribution",
);
