//! The calls that need a heap or an operating system.

/// cbindgen:ignore
mod arrow;

// The header declares these in this order.
mod basis;

mod frame;

mod results;

mod batch;

mod names;

pub use self::{arrow::*, basis::*, batch::*, frame::*, names::*, results::*};
