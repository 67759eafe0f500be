//! The core, tested through its public interface.

mod calendar;
mod decrements;
mod fit;
mod fund;
mod interest;
mod prepared;
mod principles;
mod samples;
mod support;
mod total;
