//! Contracts: what is paid, and when.
//!
//! A [`Policy`] is what a user writes. Checking it gives a [`Contract`], which lowers to
//! [`Payments`], the only thing that the recursion and the columns know.

mod alteration;
mod alteration_terms;
mod amounts;
mod bonuses;
mod checked;
mod choices;
mod claims;
mod commission;
mod completion;
mod cover;
mod dates;
mod drift;
mod expenses;
mod in_force;
mod indexation;
mod lapses;
mod leg;
mod lower;
mod payments;
mod policy;
mod premium_payments;
mod premiums;
mod refunds;
mod state_rule;
mod times;

pub use alteration_terms::Alteration;
pub(crate) use alteration_terms::Inheritance;
pub(crate) use amounts::Shape;
pub use amounts::{Amounts, Indexation, Pattern};
pub use bonuses::{BonusKind, Bonuses};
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
