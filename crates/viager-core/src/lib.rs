//! Life-contingency mathematics with no heap, no panics and the same bits on every target.
//!
//! A valuation has two sides. A [`Policy`] says who is insured and what is paid, as plain data. A
//! [`Basis`] holds the [mortality] and the [discount], and answers questions about a policy.
//!
//! ```
//! use viager_core::mortality::SULT;
//! use viager_core::{Basis, Policy, Rate, Statistic};
//!
//! let interest = Rate::effective(0.05)?;
//! let basis = Basis::new(&SULT, &interest);
//!
//! let annuity = basis.expected_value(&Policy::annuity(65.0))?;
//! assert!((annuity - 13.5498).abs() < 5e-5);
//!
//! let policy = Policy::whole_life(45.0).with_amount(200_000.0);
//! assert!((basis.loss(&policy, Statistic::Sd)? - 25_441.69).abs() < 0.005);
//! let reserve = basis.value(&policy.with_duration(10.0))?.reserve;
//!
//! // A request with no answer is an error that names the cause, never a NaN.
//! let error = basis.value(&Policy::term(45.0, 10.0).with_duration(12.0)).unwrap_err();
//! assert_eq!(error.to_string(), "duration: 12 is past the end of cover, at 10");
//! # Ok::<(), viager_core::Error>(())
//! ```
//!
//! For many policies, [`Prepared`] gives a basis that answers in a few look-ups. To match a legacy
//! tariff, see [`Conventions`] and [`PrintedColumns`]. Comments cite formulas by ids such as INT-7,
//! from the catalogue in the manual.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(
    not(test),
    deny(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)
)]

#[cfg(test)]
extern crate std;

pub mod calendar;
pub mod decrements;
pub mod discount;
pub mod fit;
pub mod fund;
pub mod mortality;
pub mod principles;
pub mod profit;
pub mod solvency;
pub mod states;

mod basis;
mod cache;
mod calc;
mod columns;
mod context;
mod contract;
mod conventions;
mod distribution;
mod error;
mod interest;
mod model;
mod numeric;
mod recursion;
mod tariff;
mod valuation;
mod words;

pub use basis::Basis;
pub use calc::{Quantity, Request};
pub use columns::{Cells, Column, Plain, Prepared, Scope};
pub use contract::{
    Alteration, Amounts, AsAt, BonusKind, Bonuses, Dates, Expenses, Indexation, Leg, Pattern, Per,
    Policy, PremiumKind, PremiumPer, Premiums, Product, Role, Standing, Timing, Trigger, Window,
};
pub use conventions::{
    AnnuityMethod, Conventions, ForceMethod, InsuranceMethod, ReserveInterpolation,
};
pub use distribution::Statistic;
pub use error::{Error, ErrorKind, Result};
pub use interest::{Frequency, Rate};
pub use model::{Alive, Fractional, Life, Status};
pub use numeric::{Rounding, RoundingMode, Total};
pub use tariff::{Carry, Commutation, Disagreement, PrintedColumns, Printing, TableRow};
pub use valuation::{
    Appraisal, Figure, Flow, FlowKind, PolicyYear, PremiumRule, ReserveHeld, Valuation,
};
pub use words::{Name, Word};

// Hidden items serve the project's own front ends, and any release may change them.
#[doc(hidden)]
pub use cache::ListCache;
#[doc(hidden)]
pub use calc::{Principle, Summary};
#[doc(hidden)]
pub use model::DeathStress;
#[doc(hidden)]
pub use valuation::{PeriodAccount, PeriodAccounts, Periods, Shocked};
#[doc(hidden)]
pub use words::{Takes, Topic};

/// A caller's own function of an age or a time.
pub type Function<'a> = &'a (dyn Fn(f64) -> f64 + Sync);

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
