//! A contract on a basis at one moment: its streams, their lives, and the passes that value them.

mod chances;
mod on_model;
mod passes;
mod setting;
mod streams;

pub(crate) use chances::Calendar;
pub(crate) use passes::{Means, Pending, pass};
pub(crate) use setting::ValuationContext;
