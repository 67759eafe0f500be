//! Numerical tools that know nothing of insurance.

pub(crate) mod bisection;
mod bits;
mod divergence;
mod elementary;
mod lanes;
mod mean_payment;
pub(crate) mod normal;
mod pair;
pub(crate) mod quadrature;
mod rounding;
mod time;
mod total;

pub(crate) use bits::set_bits;
pub(crate) use divergence::*;
pub(crate) use elementary::*;
pub(crate) use lanes::{Lanes, counting};
pub(crate) use mean_payment::MeanPayment;
pub(crate) use pair::Pair;
pub(crate) use rounding::rounded;
pub use rounding::{Rounding, RoundingMode};
pub(crate) use time::*;
pub use total::Total;
