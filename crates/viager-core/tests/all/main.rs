//! The core, tested through its public interface.

mod annuities;
mod approximations;
mod calendar;
mod certain;
mod decrements;
mod fit;
mod fund;
mod general;
mod insurances;
mod interest;
mod laws;
mod lifetimes;
mod premiums;
mod prepared;
mod principles;
mod prospective;
mod reference;
mod samples;
mod support;
mod tables;
mod total;
mod two_lives;
