//! Many policies on a whole basis: named, typed columns in; figures, totals and flows out.
//!
//! A [`Batch`] applies all that the settings and the basis file say: `[columns]`, products, choices
//! by a column and shocks. The command line reads its files into the same code, so both give the
//! same bits and the same refusals.
//!
//! ```
//! use viager::Settings;
//! use viager::batch::{Batch, Column, RowOutcome};
//!
//! let basis = Settings::default().set("mortality", "sult")?.set("interest", "5%")?.load()?;
//! let results = Batch::new(&basis).value(&[
//!     Column::new("product", &["endowment", "annuity", "term"]),
//!     Column::new("age", &[40, 65, 40]),
//!     Column::new("term", &[Some(20), None, None]),
//!     Column::new("amount", &[100_000.0, 12_000.0, 50_000.0]),
//! ])?;
//! let premiums = results.policies().numbers("premium")?;
//! assert!((premiums[0].unwrap() - 2934.27).abs() < 0.005);
//!
//! let RowOutcome::Refused(why) = &results.outcomes()[2] else { panic!() };
//! assert_eq!(why.message(), "term: is needed by this product");
//! assert!(results.total("reserve").is_err());
//! # Ok::<(), viager::Problem>(())
//! ```

mod capital;
mod collector;
mod column;
mod evaluator;
pub(crate) mod explanation;
pub(crate) mod figure_set;
mod illustration;
pub(crate) mod input;
pub(crate) mod inspect;
mod options;
mod parsed_rows;
mod plain;
pub(crate) mod plan;
pub(crate) mod projection;
mod results;
mod runner;
mod shocks;
pub(crate) mod task;
pub(crate) mod totals;

pub use column::Column;
pub use evaluator::RowOutcome;
pub use options::Job;
pub use results::{Figures, Results, Table};
pub use runner::Batch;

pub use crate::io::stream::Cell;
