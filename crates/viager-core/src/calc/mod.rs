//! Single quantities: the typed calls, and the [`Request`] through which front ends reach them.

mod answer;
mod binomial;
mod cohort;
mod columns;
mod fund;
mod life_table;
mod lifetime;
mod mode;
mod moments;
mod on_model;
mod present_value;
mod quantity;
mod request;

pub use quantity::{Principle, Quantity, Summary};
pub use request::Request;
