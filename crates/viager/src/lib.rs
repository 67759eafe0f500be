//! Life-contingency mathematics, with readers for mortality tables and basis files.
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

pub mod batch;
pub mod tables;

mod basis;
mod lock;
mod problem;
mod suggest;
mod wording;
mod words;

pub use basis::{Assumptions, Settings};
pub use problem::{Place, Problem};
pub use viager_core::*;

// The rest serves the project's own front ends, and any release may change it.
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
#[doc(hidden)]
pub mod internal;
#[doc(hidden)]
pub mod io;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
