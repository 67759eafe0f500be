//! The core, tested through its public interface.

mod interest;
mod support;
mod total;
