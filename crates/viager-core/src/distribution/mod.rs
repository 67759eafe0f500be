//! Variances and quantiles, from a list of every outcome with its probability.

mod ledger;
mod outcomes;
mod statistics;

pub(crate) use ledger::Ledger;
pub use statistics::Statistic;
