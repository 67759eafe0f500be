//! Mortality: how likely an exit is over a stretch of age, and by which cause.

mod blended;
mod builtin;
mod cached;
mod decrement_table;
mod function;
mod generational;
mod improvement;
mod laws;
mod makeham;
pub(crate) mod model;
mod open_ended;
mod prospective;
mod rated;
mod scaled_deaths;
mod select;
mod table;

pub use blended::Blended;
pub use builtin::*;
#[doc(hidden)]
pub use cached::CachedRates;
pub use decrement_table::DecrementTable;
pub use function::{ForceFunction, SurvivalFunction};
pub use generational::{AgeShifts, GenerationalTable, Grid, YearAxis};
pub use improvement::{Improved, Improvement};
pub use laws::{DeMoivre, HeligmanPollard, Weibull};
pub use makeham::{DoubleMakeham, Makeham, SelectMakeham};
pub use model::Outline;
pub(crate) use open_ended::last_age_if_unclosed;
#[doc(hidden)]
pub use open_ended::{OpenEnded, open_group_rates};
pub use prospective::ImprovingMakeham;
#[doc(hidden)]
pub use rated::Rated;
#[doc(hidden)]
pub use scaled_deaths::ScaledDeaths;
pub use select::SelectTable;
pub use table::{Buffer, Closure, Table};

/// A law, a table or a function that says how lives die.
///
/// The kinds in [this module](self) implement it, and so does any reference or smart pointer to
/// one. For a mortality of your own, use [`ForceFunction`] or [`SurvivalFunction`].
pub trait Mortality: model::Model + Send + Sync {
    /// The ages that it covers, and what it needs to know of a life.
    fn outline(&self) -> Outline {
        self.shape()
    }
}

impl<M: model::Model + Send + Sync + ?Sized> Mortality for M {}
