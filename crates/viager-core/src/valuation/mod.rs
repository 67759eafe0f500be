//! Premiums and reserves.

mod account;
mod alteration;
mod appraisal;
mod closure;
mod closure_bound;
mod figure;
mod flow;
mod flows;
mod illustration;
mod later;
mod loss;
mod method;
mod modified;
mod past;
mod periods;
mod projection;
mod reserve_costs;
mod shocks;
mod surrender;
mod tariff_reserves;
mod unclosed;
mod value;

pub use appraisal::{Appraisal, Shocked};
pub(crate) use closure::agrees;
pub use figure::ReserveHeld;
pub use figure::{Figure, Valuation};
pub use flow::{Flow, FlowKind};
pub use illustration::PolicyYear;
pub use loss::PremiumRule;
pub use periods::{PeriodAccount, PeriodAccounts};
pub use projection::Periods;
pub(crate) use unclosed::Unclosed;
