//! The model: who is insured, the states that they can be in, and the transitions between those.

mod force;
mod life;
mod lifetime;
mod makeham_steps;
mod stage;
mod status;
mod step;
mod stress;
mod transitions;
mod walk;
mod year;

pub(crate) use force::{Force, Formula, is_past_the_end_of_life};
pub use life::Life;
pub(crate) use lifetime::{Bends, Lifetime};
pub(crate) use makeham_steps::MakehamSteps;
pub(crate) use status::States;
pub use status::{Alive, Status};
pub use step::Fractional;
pub(crate) use step::Step;
pub use stress::DeathStress;
pub(crate) use transitions::{Chances, chances_in, leaving, stepped};
pub(crate) use walk::{HORIZON, Lives, Walk};
pub(crate) use year::YearOfAge;
