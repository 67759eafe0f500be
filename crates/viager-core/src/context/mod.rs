//! A contract on a basis at one moment: its streams, their lives, and the passes that value them.

mod on_model;
mod passes;
mod setting;

pub(crate) use passes::{Means, Pending, pass};
pub(crate) use setting::ValuationContext;
