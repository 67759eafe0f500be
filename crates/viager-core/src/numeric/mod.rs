//! Numerical tools that know nothing of insurance.

mod elementary;
pub(crate) mod normal;
mod rounding;
mod total;

pub(crate) use elementary::*;
pub use rounding::Rounding;
pub use total::Total;
