//! Premiums and reserves.

mod account;
mod appraisal;
mod closure;
mod closure_bound;
mod figure;
mod flow;
mod flows;
mod loss;
mod method;
mod modified;
mod past;
mod projection;
mod shocks;
mod surrender;
mod tariff_reserves;
mod unclosed;
mod value;

pub use appraisal::Appraisal;
pub(crate) use closure::agrees;
pub use figure::{Figure, Valuation};
pub use flow::{Flow, FlowKind};
pub use loss::PremiumRule;
pub use projection::Periods;
pub(crate) use unclosed::Unclosed;
