//! Contracts: what is paid, and when.
//!
//! A [`Policy`] is what a user writes. Checking it gives a [`Contract`], which lowers to
//! [`Payments`], the only thing that the recursion and the columns know.

mod amounts;
mod checked;
mod choices;
mod claims;
mod completion;
mod cover;
mod dates;
mod drift;
mod expenses;
mod in_force;
mod lapses;
mod leg;
mod lower;
mod payments;
mod policy;
mod premium_payments;
mod premiums;
mod state_rule;

pub(crate) use amounts::Shape;
pub use amounts::{Amounts, Pattern};
pub(crate) use checked::Contract;
pub use choices::{AsAt, Product, Timing};
pub use dates::{Dates, Standing};
pub use expenses::Expenses;
pub(crate) use lapses::Lapses;
pub use leg::{Leg, Per, Role, Trigger, Window};
pub(crate) use payments::{Due, Each, Payments};
pub use policy::Policy;
pub use premiums::{PremiumKind, PremiumPer, Premiums};
pub use state_rule::{MOST_STATES, Service, StateRule, StateSet};
