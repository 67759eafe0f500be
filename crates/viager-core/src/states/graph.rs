//! The solver's view of a model, and of the policy that is valued on it.

use super::transition::Transition;
use crate::contract::{Contract, Lapses, MOST_STATES, Payments, StateRule, StateSet};
use crate::discount::Discount;
use crate::mortality::Mortality;
use crate::numeric::set_bits;
use crate::{DeathStress, Error, Fractional, Life, Result, Trigger, Word};

/// Every state of the largest model may lead to every other.
pub(super) const MOST_TRANSITIONS: usize = 64;

/// The terms of one series of a model that is solved by age.
#[doc(hidden)]
pub type SolvedRow = [f64; 16];

/// Keeps a model's solutions for a front end that has a heap. Each band of ages is solved when a
/// policy first needs it.
#[doc(hidden)]
pub trait SolvedByAge: Sync {
    /// What [`StateModel::solve_band`](super::StateModel::solve_band) gives for this number.
    fn band(&self, number: usize) -> &[SolvedRow];
}

/// Salaries by whole age, in any unit.
#[derive(Clone, Copy)]
pub(super) struct SalaryScale<'a> {
    pub(super) first_age: u16,
    /// With none, the scale is level.
    pub(super) levels: &'a [f64],
    /// A further rise on each birthday.
    pub(super) growth: f64,
}

/// A model, whatever it is stored in.
pub(super) trait Graph {
    fn states(&self) -> u8;
    /// Whether the transitions are yearly probabilities, and not forces.
    fn is_yearly(&self) -> bool;
    fn transition(&self, number: usize) -> Option<Transition<&dyn Mortality>>;
    fn routes(&self) -> &Routes;
    fn salary_scale(&self) -> Option<SalaryScale<'_>>;
}

/// A contract at one moment, and all of a basis but its model.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub(crate) contract: &'a Contract<'a>,
    pub(crate) now: f64,
    pub(crate) state: u8,
    /// Only what falls due, or happens, before this time counts.
    pub(crate) until: f64,
    pub(crate) discount: &'a dyn Discount,
    pub(crate) fractional: Fractional,
    pub(crate) stress: Option<&'a DeathStress>,
    pub(crate) lapses: Option<Lapses<'a>>,
    pub(crate) lapse_rates: &'a [f64],
    pub(crate) solved: Option<&'a dyn SolvedByAge>,
}

impl Situation<'_> {
    pub(super) fn life(&self, is_second: bool) -> Result<&Life> {
        let rule = "is needed, because the model goes by a second life's age";
        match is_second {
            true => self.contract.policy.second.as_ref().ok_or(Error::missing(Word::Age2, rule)),
            false => Ok(&self.contract.policy.first),
        }
    }

    /// When the life entered a state that is not the first.
    pub(super) fn entry(&self) -> Result<f64> {
        let rule = "is needed, because a benefit depends on when the life entered its state";
        let years = self.contract.policy.time_in_state;
        let years = Some(years).filter(|years| !years.is_nan());
        Ok(self.contract.today - years.ok_or(Error::missing(Word::TimeInState, rule))?)
    }
}

/// What a stream pays for.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) states: StateSet,
    /// A bit for each transition.
    pub(super) transitions: u64,
    /// The states from which it may still come to pay.
    pub(super) possible: StateSet,
}

impl Target {
    pub(super) fn has(&self, transition: u8) -> bool {
        self.transitions >> (transition & 63) & 1 == 1
    }
}

pub(super) fn rule_of<'a>(payments: &Payments<'a>) -> &'a StateRule {
    payments.states.unwrap_or(&StateRule::USUAL)
}

/// The rule by which a stream's amount is earned, which may be to earn nothing.
pub(super) fn earning_rule<'a>(payments: &Payments<'a>) -> &'a StateRule {
    if payments.counts_claims { &StateRule::USUAL } else { rule_of(payments) }
}

/// Where a model's transitions lead. A set of transitions has a bit for each.
#[derive(Clone, Debug, Default)]
pub(super) struct Routes {
    count: usize,
    deaths: u64,
    /// For each state: the transitions out of it, those into it, and the states that can lead to it.
    out_of: [u64; MOST_STATES],
    into: [u64; MOST_STATES],
    earlier: [StateSet; MOST_STATES],
}

impl Routes {
    pub(super) fn of<M>(transitions: &[Transition<M>]) -> Self {
        let mut routes = Self { count: transitions.len(), ..Self::default() };
        for (one, bit) in transitions.iter().zip((0..u64::BITS).map(|number| 1 << number)) {
            let from = routes.out_of.get_mut(usize::from(one.from));
            let ends = from.into_iter().chain(routes.into.get_mut(usize::from(one.to)));
            ends.for_each(|set| *set |= bit);
            routes.deaths |= if one.is_death { bit } else { 0 };
        }
        let step_back = |set: StateSet, _| set.with(routes.sources(union(&routes.into, set)));
        let earlier = |state| (1..MOST_STATES).fold(StateSet::of(state as u8), step_back);
        Self { earlier: core::array::from_fn(earlier), ..routes }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The states that some transitions leave.
    #[inline]
    fn sources(&self, transitions: u64) -> StateSet {
        let leaving = self.out_of.iter().zip(0..MOST_STATES as u8);
        leaving
            .filter(|&(out, _)| out & transitions != 0)
            .fold(StateSet::NONE, |set, (_, state)| set.and(state))
    }

    /// The states that have a way out.
    pub(super) fn in_force(&self) -> StateSet {
        self.sources(u64::MAX)
    }

    /// Whether the model has deaths, and each leads to a state with no way out.
    pub(super) fn has_only_last_deaths(&self) -> bool {
        self.deaths != 0 && self.deaths & union(&self.into, self.in_force()) == 0
    }

    /// Some states, and all that can lead to them.
    #[inline]
    fn leading_to(&self, states: StateSet) -> StateSet {
        let earlier = set_bits(states.bits()).filter_map(|it| self.earlier.get(usize::from(it)));
        earlier.fold(states, |set, &more| set.with(more))
    }

    /// The transitions that a rule names. One that names no states means deaths.
    #[inline]
    pub(super) fn named_by(&self, rule: &StateRule) -> u64 {
        match (rule.from, rule.states) {
            (StateSet::NONE, StateSet::NONE) => self.deaths,
            (StateSet::NONE, to) => union(&self.into, to),
            (from, StateSet::NONE) => union(&self.out_of, from),
            (from, to) => union(&self.out_of, from) & union(&self.into, to),
        }
    }

    /// Those transitions, as what a stream pays for.
    pub(super) fn entries(&self, rule: &StateRule) -> Target {
        let transitions = self.named_by(rule);
        let possible = self.leading_to(self.sources(transitions));
        Target { states: StateSet::NONE, transitions, possible }
    }

    pub(super) fn target(&self, payments: &Payments) -> Target {
        let rule = rule_of(payments);
        if payments.trigger == Trigger::OnExit {
            return self.entries(rule);
        }
        let states = match rule.states {
            _ if payments.on_lapse => StateSet::FIRST,
            StateSet::NONE => self.in_force(),
            states => states,
        };
        Target { states, transitions: 0, possible: self.leading_to(states) }
    }
}

/// The transitions that some states have between them.
#[inline]
fn union(by_state: &[u64; MOST_STATES], states: StateSet) -> u64 {
    let sets = set_bits(states.bits()).filter_map(|state| by_state.get(usize::from(state)));
    sets.fold(0, |all, set| all | set)
}

pub(super) fn transitions(graph: &dyn Graph) -> impl Iterator<Item = Transition<&dyn Mortality>> {
    (0..MOST_TRANSITIONS).map_while(|number| graph.transition(number))
}

/// Whether a stream is an annuity that follows each stay in its state from the day of entry.
pub(super) fn follows_claims(payments: &Payments) -> bool {
    let rule = rule_of(payments);
    payments.trigger == Trigger::While
        && (rule.waiting > 0.0
            || rule.from != StateSet::NONE
            || payments.mortality.iter().any(Option::is_some))
}
