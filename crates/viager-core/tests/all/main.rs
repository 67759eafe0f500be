//! The core, tested through its public interface.

mod calendar;
mod decrements;
mod fit;
mod fund;
mod interest;
mod principles;
mod support;
mod total;
