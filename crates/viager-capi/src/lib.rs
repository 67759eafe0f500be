//! The C interface of viager. `include/viager.h` is made from this crate by `cargo xtask header`.
//!
//! The comments on public items are those of the header, so they speak to a C programmer.
//!
//! # Safety
//!
//! Every export has the same contract, which the header states once: a pointer is null or leads to
//! as much memory as the call is told of, and what an object borrows outlives it unchanged. An
//! export accepts that contract by making a `Caller`, and only that module touches a pointer.

#![no_std]
#![allow(unsafe_code, reason = "this crate is the foreign boundary")]
#![allow(non_camel_case_types, reason = "the types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "the exports share the contract above")]
#![cfg_attr(
    not(test),
    deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

#[cfg(any(feature = "std", test))]
extern crate std;

/// cbindgen:ignore
#[cfg(all(not(feature = "std"), not(test), panic = "abort"))]
mod bare;
/// cbindgen:ignore
mod caller;
/// cbindgen:ignore
mod fault;
/// cbindgen:ignore
mod rows;
/// cbindgen:ignore
mod source;

// The header declares these in this order.
mod status;

mod setting;

mod mortality;

mod law;

mod discount;

mod prepared;

mod quote;

mod states;

mod basis;

mod leg;

mod request;

mod value;

mod batch;

mod life_table;

mod fit;

mod decrements;

mod fund;

mod numbers;

#[cfg(feature = "std")]
mod hosted;

#[cfg(feature = "std")]
pub use self::hosted::*;
pub use self::{
    basis::*, batch::*, decrements::*, discount::*, fit::*, fund::*, law::*, leg::*, life_table::*,
    mortality::*, numbers::*, prepared::*, quote::*, request::*, setting::*, states::*, status::*,
    value::*,
};
