//! The C interface against the core that it wraps. The checks that need a C compiler are in
//! `tests/c`, and `cargo xtask examples` runs them.

#![allow(unsafe_code, reason = "the calls under test take pointers")]

mod quotes;
