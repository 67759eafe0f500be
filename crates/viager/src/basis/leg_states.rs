//! The keys of a leg that say where it pays on a model of states.

use super::Text;
use super::model_words::{state_number, text_of};
use crate::problem::{Outcome, Problem};
use crate::states::{Service, StateRule, StateSet};
use crate::words::name_among;
use crate::{Leg, Per, Role, Trigger, Word};

pub(super) const STATE_KEYS: [&str; 9] =
    ["in", "from", "to", "waiting", "end_age", "salary", "average", "service", "increase"];

/// What `on` says of a leg that pays on a transition.
pub(super) const ON_TRANSITION: &str = "transition";

/// The rule of a leg, if it has any such key. `states` are those of its model, if it has one.
pub(super) fn rule_of(
    words: &[(String, Text)],
    leg: &Leg,
    states: &[String],
) -> Outcome<Option<StateRule>> {
    let on_transition = text_of(words, "on").filter(|on| on.text == ON_TRANSITION);
    if let Some(on) =
        on_transition.filter(|_| text_of(words, "to").or(text_of(words, "from")).is_none())
    {
        return Err(on.locate(Problem::new("a leg on a transition needs `to`, `from` or both")));
    }
    let is_with_premiums =
        leg.role == Role::Premium || (leg.role == Role::Expense && leg.per == Per::Premium);
    let usual = if is_with_premiums && leg.trigger != Trigger::OnExit {
        StateRule::within(StateSet::of(0))
    } else {
        StateRule::USUAL
    };
    let mut rule = None;
    for (key, text) in words.iter().filter(|(key, _)| STATE_KEYS.contains(&&**key)) {
        let fault = match key.as_str() {
            _ if states.is_empty() => Some("applies only to a product that has a `model`"),
            "in" if leg.trigger == Trigger::OnExit => Some(
                "applies to an annuity or to survival; a leg on a transition has `from` and `to`",
            ),
            "to" if on_transition.is_none() => Some("applies only to a leg on a transition"),
            "from" if on_transition.is_none() && leg.trigger != Trigger::While => {
                Some("applies only to a leg on a transition, and to an annuity")
            }
            "waiting" if leg.trigger != Trigger::While => Some("applies only to an annuity"),
            _ => None,
        };
        let rule = rule.get_or_insert(usual);
        text.read(|_| {
            fault
                .map_or_else(|| set(rule, key, text, states), |fault| Err(Problem::new(fault)))
                .map_err(|problem| problem.about(key))
        })?;
    }
    Ok(rule)
}

fn set(rule: &mut StateRule, key: &str, text: &Text, states: &[String]) -> Outcome<()> {
    let (value, notation) = (text.text.as_str(), text.notation);
    let listed = || {
        value.split(';').try_fold(StateSet::NONE, |set, name| {
            state_number(states, name).map(|state| set.and(state))
        })
    };
    match key {
        "in" | "to" => rule.states = listed()?,
        "from" => rule.from = listed()?,
        "waiting" => rule.waiting = notation.number(value)?,
        "end_age" => rule.end_age = notation.number(value)?,
        "salary" => rule.salary = name_among(Word::PaidUp.names(), value)? == 1.0,
        "service" => rule.service = Service::from_code(name_among(Service::NAMES, value)? as u32),
        "increase" => rule.increase = notation.rate(value)?,
        _ => {
            let refusal = |_| Problem::new(format!("{value:?} is not a whole number of years"));
            rule.average = value.parse().map_err(refusal)?;
        }
    }
    Ok(())
}
