//! Life-contingency mathematics with no heap, no panics and the same bits on every target.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

#[cfg(test)]
extern crate std;

mod error;
mod word;

pub mod calendar;
pub mod decrements;
pub mod fit;
pub mod fund;
pub mod interest;
mod numeric;
pub mod principles;

pub use error::{Error, ErrorKind, Result};
pub use numeric::{Rounding, Total};
pub use word::Word;
