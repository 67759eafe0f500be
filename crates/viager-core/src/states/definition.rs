//! A model of states, as a user defines it.

use core::marker::PhantomData;

use super::graph::{
    Graph, MOST_TRANSITIONS, Routes, SalaryScale, Situation, SolvedRow, transitions,
};
use super::solver::Solver;
use super::transition::{Intensity, Transition};
use super::{checks, solving, streams, variance};
use crate::contract::{MOST_STATES, Payments};
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::recursion::{Reporting, SurrenderValue};
use crate::{Conventions, Error, Fractional, Policy, Result, Word};

/// Shares that add up to within this of 1 were meant to add up to it.
const ROUNDING: f64 = 1e-12;

/// Up to eight states and the transitions between them, in any storage. Policies start in state 0.
#[derive(Clone, Debug)]
pub struct StateModel<M, T, S = [f64; 0]> {
    states: u8,
    is_yearly: bool,
    transitions: T,
    routes: Routes,
    /// The first age, the salaries and their growth.
    salaries: Option<(u16, S, f64)>,
    mortality: PhantomData<M>,
}

impl<M: Mortality, T: AsRef<[Transition<M>]>> StateModel<M, T> {
    /// A model in which transitions are made at any instant.
    pub fn of_forces(states: u8, transitions: T) -> Result<Self> {
        Self::new(states, false, transitions)
    }

    /// A model in which a life makes at most one transition in each policy year, at an instant that
    /// is uniform over that year.
    pub fn of_probabilities(states: u8, transitions: T) -> Result<Self> {
        Self::new(states, true, transitions)
    }

    #[inline(always)]
    fn new(states: u8, is_yearly: bool, transitions: T) -> Result<Self> {
        let rule = "a model has from 2 to 8 states, not {seen}";
        let refusal = Error::out_of_range(Word::Model, states.into(), rule);
        ensure((2..=MOST_STATES).contains(&states.into()), refusal)?;
        let count = transitions.as_ref().len();
        let rule = "a model has from 1 to 64 transitions, not {seen}";
        let refusal = Error::out_of_range(Word::Model, count as f64, rule);
        ensure((1..=MOST_TRANSITIONS).contains(&count), refusal)?;
        let routes = Routes::of(transitions.as_ref());
        // The storage may be large, so it is checked where it lies.
        let (salaries, mortality) = (None, PhantomData);
        let borrowed: StateModel<M, _> = StateModel {
            states,
            is_yearly,
            transitions: transitions.as_ref(),
            routes,
            salaries,
            mortality,
        };
        check_transitions(&borrowed)?;
        let routes = borrowed.routes;
        Ok(Self { states, is_yearly, transitions, routes, salaries, mortality })
    }

    /// The same, with salaries that follow a scale by whole age from `first_age`, and besides rise by
    /// `growth` on each birthday. An empty scale is level.
    pub fn with_salaries<S: AsRef<[f64]>>(
        self,
        first_age: u16,
        scale: S,
        growth: f64,
    ) -> Result<StateModel<M, T, S>> {
        let within =
            |holds, seen, rule| ensure(holds, Error::out_of_range(Word::Model, seen, rule));
        let rule = "the growth of salaries must be above -100%, not {seen}";
        within(growth > -1.0 && growth.is_finite(), growth, rule)?;
        for &level in scale.as_ref() {
            within(
                level > 0.0 && level.is_finite(),
                level,
                "a salary must be above 0, not {seen}",
            )?;
        }
        let Self { states, is_yearly, transitions, routes, mortality, .. } = self;
        let salaries = Some((first_age, scale, growth));
        Ok(StateModel { states, is_yearly, transitions, routes, salaries, mortality })
    }
}

impl<M: Mortality, T: AsRef<[Transition<M>]>, S: AsRef<[f64]>> StateModel<M, T, S> {
    /// Whether every force is the same for all standard lives of one age, so that they can share solutions.
    #[doc(hidden)]
    pub fn goes_by_age(&self) -> bool {
        solving::goes_by_age(self)
    }

    /// Hands over the solutions of such a model in one of the [`BANDS`](super::BANDS) of ages.
    #[doc(hidden)]
    pub fn solve_band(
        &self,
        number: usize,
        fractional: Fractional,
        each: &mut dyn FnMut(&SolvedRow),
    ) {
        solving::solve_band(self, number, fractional, each);
    }
}

fn check_transitions(graph: &dyn Graph) -> Result<()> {
    transitions(graph).try_for_each(|transition| transition.check(graph.states()))?;
    for one in transitions(graph) {
        let rivals = transitions(graph).filter(|other| other.from == one.from);
        let (total, rule): (f64, _) = match one.intensity {
            Intensity::AtAge(age) => {
                let rivals = rivals.filter(|other| other.exact_age() == Some(age));
                let rule =
                    "the shares who leave at one exact age add up to {seen}, which is more than 1";
                (rivals.map(|other| other.times).sum(), rule)
            }
            Intensity::Constant(_) if graph.is_yearly() => {
                let at_its_start = |other: Transition<_>| match other.intensity {
                    Intensity::Constant(chance)
                        if (other.start_age..other.end_age).contains(&one.start_age) =>
                    {
                        chance * other.times
                    }
                    _ => 0.0,
                };
                let rule = "the probabilities of leaving add up to {seen}, which is more than 1";
                (rivals.map(at_its_start).sum(), rule)
            }
            _ => continue,
        };
        let refusal = Error::out_of_range(Word::Model, total, rule).between(one.from, one.from);
        ensure(total <= 1.0 + ROUNDING, refusal)?;
    }
    Ok(())
}

impl<M: Mortality, T: AsRef<[Transition<M>]>, S: AsRef<[f64]>> Graph for StateModel<M, T, S> {
    fn states(&self) -> u8 {
        self.states
    }

    fn is_yearly(&self) -> bool {
        self.is_yearly
    }

    fn transition(&self, number: usize) -> Option<Transition<&dyn Mortality>> {
        Some(self.transitions.as_ref().get(number)?.map(|mortality| mortality as &dyn Mortality))
    }

    fn routes(&self) -> &Routes {
        &self.routes
    }

    fn salary_scale(&self) -> Option<SalaryScale<'_>> {
        let (first_age, levels, growth) = self.salaries.as_ref()?;
        Some(SalaryScale { first_age: *first_age, levels: levels.as_ref(), growth: *growth })
    }
}

impl<M, T, S> Solver for StateModel<M, T, S>
where
    M: Mortality,
    T: AsRef<[Transition<M>]> + Sync,
    S: AsRef<[f64]> + Sync,
{
    fn check(&self, policy: &Policy, conventions: &Conventions) -> Result<()> {
        checks::check(self, policy, conventions)
    }

    fn means(
        &self,
        situation: &Situation,
        group: &[&Payments],
        surrender: Option<SurrenderValue>,
        reporting: Option<&mut Reporting>,
        each: &mut dyn FnMut(&Payments, f64),
    ) -> Result<()> {
        streams::means(self, situation, group, surrender, reporting, each)
    }

    fn mean_square(&self, situation: &Situation, streams: &[Payments], centre: f64) -> Result<f64> {
        variance::mean_square(self, situation, streams, centre)
    }
}
