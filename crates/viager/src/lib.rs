//! Life-contingency mathematics, with readers for mortality tables, bases and policy files.
//!
//! This crate re-exports all of [`viager_core`], whose documentation starts from a [`Policy`] and
//! a [`Basis`]. It adds what needs the standard library: [`Settings`] take the words of the command
//! line as text, and load [`Assumptions`] from table files and basis files.
//!
//! ```
//! use viager::{Frequency, Policy, Settings};
//!
//! let assumptions = Settings::default().set("mortality", "be-mr")?.set("interest", "1.75%")?.load()?;
//! let pension = Policy::annuity(65.0).with_amount(12_000.0).with_frequency(Frequency::MONTHLY);
//! println!("{:.2}", assumptions.value(&pension.with_duration(3.5))?.reserve);
//! # Ok::<(), viager::Problem>(())
//! ```

mod basis;
pub mod cells;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
pub mod jobs;
mod policies;
mod problem;
pub mod stream;
mod suggest;
pub mod tables;
mod words;
pub mod write;

pub use basis::{Assumptions, CURVE_WORDS, Question, Settings, TABLE_WORDS};
pub use problem::{Place, Problem};
pub use viager_core::*;
pub use words::LAWS;
