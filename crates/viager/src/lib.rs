//! Life-contingency mathematics, with readers for mortality tables, bases and policy files.

pub mod cells;
mod problem;
pub mod stream;
mod suggest;
pub mod tables;
pub mod write;

pub use problem::{Place, Problem};
pub use viager_core::*;
