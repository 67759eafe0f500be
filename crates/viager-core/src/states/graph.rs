//! The solver's view of a model, and of the policy that is valued on it.

use super::transition::Transition;
use crate::contract::{Contract, Lapses, Payments, StateRule, StateSet};
use crate::discount::Discount;
use crate::mortality::Mortality;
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

#[derive(Clone, Copy, Debug)]
struct Route {
    from: u8,
    to: u8,
    is_death: bool,
}

/// Where a model's transitions lead.
#[derive(Clone, Debug)]
pub(super) struct Routes(heapless::Vec<Route, MOST_TRANSITIONS>);

impl Routes {
    pub(super) fn of<M>(transitions: &[Transition<M>]) -> Self {
        let mut routes = heapless::Vec::new();
        for &Transition { from, to, is_death, .. } in transitions {
            routes.push(Route { from, to, is_death }).ok();
        }
        Self(routes)
    }

    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    fn sources(&self, counts: impl Fn(&Route) -> bool) -> StateSet {
        self.0
            .iter()
            .filter(|route| counts(route))
            .fold(StateSet::NONE, |set, route| set.and(route.from))
    }

    /// The states that have a way out.
    pub(super) fn in_force(&self) -> StateSet {
        self.sources(|_| true)
    }

    /// Whether the model has deaths, and each leads to a state with no way out.
    pub(super) fn has_only_last_deaths(&self) -> bool {
        let (in_force, mut deaths) =
            (self.in_force(), self.0.iter().filter(|route| route.is_death));
        deaths.clone().count() > 0 && deaths.all(|death| !in_force.contains(death.to))
    }

    /// Some states, and all that can lead to them.
    fn leading_to(&self, mut states: StateSet) -> StateSet {
        loop {
            let more = states.with(self.sources(|route| states.contains(route.to)));
            if core::mem::replace(&mut states, more) == more {
                return states;
            }
        }
    }

    /// A bit for each transition that a rule names.
    pub(super) fn named_by(&self, rule: &StateRule) -> u64 {
        let allows = |set: StateSet, state| set == StateSet::NONE || set.contains(state);
        let is_death = rule.states.with(rule.from) == StateSet::NONE;
        let counts = |route: &Route| {
            allows(rule.from, route.from)
                && allows(rule.states, route.to)
                && (route.is_death || !is_death)
        };
        self.0.iter().rfold(0, |bits, route| bits << 1 | u64::from(counts(route)))
    }

    /// Those transitions, as what a stream pays for.
    pub(super) fn entries(&self, rule: &StateRule) -> Target {
        let transitions = self.named_by(rule);
        let named =
            self.0.iter().zip(0..u64::BITS).filter(|(_, number)| transitions >> number & 1 == 1);
        let sources = named.fold(StateSet::NONE, |set, (route, _)| set.and(route.from));
        Target { states: StateSet::NONE, transitions, possible: self.leading_to(sources) }
    }

    pub(super) fn target(&self, payments: &Payments) -> Target {
        let rule = rule_of(payments);
        if payments.trigger == Trigger::OnExit {
            return self.entries(rule);
        }
        let states =
            if payments.on_lapse { StateSet::FIRST } else { rule.states.or(self.in_force()) };
        Target { states, transitions: 0, possible: self.leading_to(states) }
    }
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
