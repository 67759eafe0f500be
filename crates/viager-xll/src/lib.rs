//! viager's worksheet functions, for Excel, VBA and LibreOffice Calc.
//!
//! Every host turns its cells into [`Value`]s and calls a [`Function`] of the [`catalogue`]. Excel
//! does so through the exports of an XLL. VBA and Calc write the call in the [`wire_format`].
//!
//! ```
//! use viager_xll::{Function, Value};
//!
//! let annuity = Function::named("VG.ANNUITY").unwrap();
//! let Value::Number(value) = annuity.call(&[65.0.into(), "sult".into(), 0.05.into()]) else { panic!() };
//! assert!((value - 13.5498).abs() < 5e-5);
//! ```

mod book;
mod cache;
mod call;
mod catalogue;
mod fault;
#[allow(unsafe_code, reason = "the foreign boundary")]
mod foreign;
mod given;
mod range;
#[cfg(windows)]
mod registration;
mod unused_words;
mod value;
pub mod wire_format;

pub use catalogue::{Argument, CATEGORY, Function, PREFIX, catalogue};
pub use value::{Array, ErrorCode, Value};
