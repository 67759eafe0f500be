//! Lives: who is insured, and who is alive when.

mod life;
mod lifetime;
mod status;
mod step;
mod walk;
mod year;

pub use life::Life;
pub(crate) use lifetime::{Lifetime, UniformYears};
pub use status::{Alive, Status};
pub use step::Fractional;
pub(crate) use step::Step;
pub(crate) use walk::{HORIZON, Lives, Walk};
