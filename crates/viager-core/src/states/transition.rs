//! One way from a state to another.

use crate::error::ensure;
use crate::mortality::Mortality;
use crate::numeric::LONGEST;
use crate::{DeathStress, Error, Result, Word};

/// How often a transition is made.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Intensity<M> {
    /// As a law or a table says. A table's rates are those of the transition if it acted alone, and
    /// the basis's `fractional` rule gives their force. In a model by yearly probabilities they are
    /// those probabilities.
    Of(M),
    /// The same force, or yearly probability, at every age.
    Constant(f64),
    /// All at once, at this exact age.
    AtAge(f64),
}

/// A transition between two states, which are numbered from 0.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Transition<M> {
    /// The state that it leaves.
    pub from: u8,
    /// The state that it enters.
    pub to: u8,
    /// How often it is made.
    pub intensity: Intensity<M>,
    /// Multiplies the force or the probability. At an exact age, it is the share who move.
    pub times: f64,
    /// The one cause of a decrement table that it stands for, counted from 0.
    pub cause: Option<u8>,
    /// Whether it goes by the second life's age.
    pub is_of_second_life: bool,
    /// Whether it is that life's death. Only deaths have the life's ratings.
    pub is_death: bool,
    /// The age from which it can be made.
    pub start_age: f64,
    /// The age from which it can no longer be made.
    pub end_age: f64,
    /// A change for some years from the valuation date. Its points are added to the force.
    #[doc(hidden)]
    pub stress: Option<DeathStress>,
}

impl<M> Transition<M> {
    /// A transition at any age of the first life, which is no death.
    pub const fn new(from: u8, to: u8, intensity: Intensity<M>) -> Self {
        Self {
            from,
            to,
            intensity,
            times: 1.0,
            cause: None,
            is_of_second_life: false,
            is_death: false,
            start_age: 0.0,
            end_age: f64::INFINITY,
            stress: None,
        }
    }

    /// The first life's death.
    pub fn death(from: u8, to: u8, mortality: M) -> Self {
        Self { is_death: true, ..Self::new(from, to, Intensity::Of(mortality)) }
    }

    /// The same, so many times as often.
    pub fn times(self, times: f64) -> Self {
        Self { times: self.times * times, ..self }
    }

    /// The same, by the second life's age.
    pub fn of_second_life(self) -> Self {
        Self { is_of_second_life: true, ..self }
    }

    /// The same, with something else that stands for its mortality.
    pub fn map<'s, N>(&'s self, change: impl FnOnce(&'s M) -> N) -> Transition<N> {
        let Self {
            from, to, times, cause, is_of_second_life, is_death, start_age, end_age, ..
        } = *self;
        let intensity = match &self.intensity {
            Intensity::Of(mortality) => Intensity::Of(change(mortality)),
            Intensity::Constant(number) => Intensity::Constant(*number),
            Intensity::AtAge(age) => Intensity::AtAge(*age),
        };
        Transition {
            from,
            to,
            intensity,
            times,
            cause,
            is_of_second_life,
            is_death,
            start_age,
            end_age,
            stress: self.stress,
        }
    }

    pub(super) fn exact_age(&self) -> Option<f64> {
        if let Intensity::AtAge(age) = self.intensity { Some(age) } else { None }
    }

    /// The same error, about this transition.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.of_life(self.is_of_second_life).between(self.from, self.to)
    }
}

impl Transition<&dyn Mortality> {
    /// Checks it as part of a model of so many states.
    pub(super) fn check(&self, states: u8) -> Result<()> {
        let within = |holds, seen, rule| {
            ensure(holds, self.locate(Error::out_of_range(Word::Model, seen, rule)))
        };
        let Self { from, to, times, start_age, end_age, .. } = *self;
        let (last, rule) = (from.max(to), "the model has no state with the number {seen}");
        ensure(last < states, Error::out_of_range(Word::Model, last.into(), rule))?;
        within(
            from != to,
            0.0,
            "staying in a state is no transition: it is what the others leave",
        )?;
        within(
            times >= 0.0 && times.is_finite(),
            times,
            "a multiple must be 0 or more, not {seen}",
        )?;
        let rule = "the start_age must be 0 or more, and below the end_age, not {seen}";
        within(start_age >= 0.0 && start_age < end_age, start_age, rule)?;
        let causes = match self.intensity {
            Intensity::Of(mortality) => mortality.outline().causes,
            Intensity::Constant(number) => {
                let rule = "a force or a probability must be 0 or more, not {seen}";
                within(number >= 0.0 && number.is_finite(), number, rule).map(|()| 0)?
            }
            Intensity::AtAge(age) => {
                within((0.0..=LONGEST).contains(&age), age, "{seen} is not an age")?;
                let rule = "a transition at an exact age has no start_age or end_age";
                within(start_age == 0.0 && end_age == f64::INFINITY, age, rule).map(|()| 0)?
            }
        };
        let cause = self.cause.map_or(0.0, |cause| f64::from(cause) + 1.0);
        within(cause <= causes.into(), cause, "the transition's table has no cause {seen}")
    }
}
