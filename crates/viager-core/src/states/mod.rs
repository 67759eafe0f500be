//! Models of states: disability, pension schemes and dependent lives.
//!
//! A [`StateModel`] takes the place of the mortality in a [`Basis`](crate::Basis). A policy's legs
//! say by a [`StateRule`] where they pay, and all else is as for any policy. Premiums are paid, and
//! policies lapse, in state 0.
//!
//! ```
//! use viager_core::mortality::SULT;
//! use viager_core::states::{Intensity, StateModel, StateRule, StateSet, Transition};
//! use viager_core::{Basis, Leg, Policy, Rate};
//!
//! let [healthy, sick, dead] = [0, 1, 2];
//! let transitions = [
//!     Transition::new(healthy, sick, Intensity::Constant(0.02)),
//!     Transition::new(sick, healthy, Intensity::Constant(0.5)),
//!     Transition::death(healthy, dead, &SULT),
//!     Transition::death(sick, dead, &SULT).times(3.0),
//! ];
//! let model = StateModel::of_forces(3, transitions)?;
//! let interest = Rate::effective(0.05)?;
//! let basis = Basis::of_interest(&interest).with_model(&model);
//!
//! let while_sick = StateRule::within(StateSet::of(sick));
//! let legs = [Leg::annuity().by_state(&while_sick)];
//! let policy = Policy::of_legs(40.0, &legs).with_term(20.0).with_duration(5.0);
//! assert!(basis.value(&policy.in_state(sick))?.reserve > basis.value(&policy)?.reserve);
//! # Ok::<(), viager_core::Error>(())
//! ```
//!
//! The chances of the states follow Kolmogorov's forward equations. These are solved by power
//! series, over pieces of time in which every force is smooth, to the last digits of an `f64`.

mod checks;
mod claims;
mod continuance;
mod course;
mod dates;
mod definition;
mod folding;
mod forces;
mod graph;
mod listing;
mod piece;
mod polynomial;
mod salary;
mod solved;
mod solver;
mod solving;
mod streams;
mod transition;
mod variance;
mod walk;

pub use crate::contract::{MOST_STATES, Service, StateRule, StateSet};
pub use definition::StateModel;
pub(crate) use graph::Situation;
#[doc(hidden)]
pub use graph::{SolvedByAge, SolvedRow};
#[doc(hidden)]
pub use solved::BANDS;
pub(crate) use solver::Solver;
pub use transition::{Intensity, Transition};
