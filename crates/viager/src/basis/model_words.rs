//! A model of states, as a basis file writes it.

use super::Text;
use crate::problem::{Outcome, Problem};
use crate::states::MOST_STATES;
use crate::suggest::closest;
use crate::words::canonical;

pub(super) const MODEL_KEYS: [&str; 6] =
    ["states", "transitions", "probabilities", "deaths", "salary_scale", "salary_growth"];

/// A transition also takes the words of a table.
pub(super) const TRANSITION_KEYS: [&str; 10] = [
    "mortality",
    "file",
    "like",
    "at_age",
    "times",
    "cause",
    "life",
    "start_age",
    "end_age",
    "selected",
];

#[derive(Clone, Debug, Default)]
pub(super) struct ModelWords {
    /// Its name, and where that stands.
    pub(super) name: Text,
    pub(super) states: Vec<String>,
    pub(super) is_yearly: bool,
    pub(super) transitions: Vec<TransitionWords>,
    /// Its other keys.
    pub(super) words: Vec<(String, Text)>,
}

#[derive(Clone, Debug)]
pub(super) struct TransitionWords {
    /// `from.to`, and where that stands.
    pub(super) name: Text,
    pub(super) words: Vec<(String, Text)>,
}

pub(super) fn text_of<'a>(words: &'a [(String, Text)], key: &str) -> Option<&'a Text> {
    words.iter().find(|(name, _)| name == key).map(|(_, text)| text)
}

/// The number of a state, from 0.
pub(super) fn state_number(states: &[String], name: &str) -> Outcome<u8> {
    let number = states.iter().position(|state| canonical(state) == canonical(name));
    number.map(|number| number as u8).ok_or_else(|| {
        Problem::new(format!("{:?} is not one of the states {}", name.trim(), states.join(", ")))
            .suggesting(closest(name, states.iter().map(String::as_str)))
    })
}

impl ModelWords {
    pub(super) fn set_states(&mut self, list: &str) -> Outcome<()> {
        for name in list.split(';').map(str::trim) {
            if name.is_empty() || name.contains(['.', ',', '=', ':']) || canonical(name) == "force"
            {
                return Err(Problem::new(format!(
                    "states: {name:?} cannot be the name of a state"
                )));
            }
            if state_number(&self.states, name).is_ok() {
                return Err(Problem::new(format!("states: two are named {name:?}")));
            }
            self.states.push(name.to_owned());
            if self.states.len() > MOST_STATES {
                return Err(Problem::new(format!("states: a model has at most {MOST_STATES}")));
            }
        }
        Ok(())
    }

    /// The two states of a transition that is written `from.to`.
    pub(super) fn ends_of(&self, name: &str) -> Outcome<(u8, u8)> {
        let refusal = || Problem::new(format!("{name:?} is not written like healthy.sick"));
        let (from, to) = name.split_once('.').ok_or_else(refusal)?;
        Ok((state_number(&self.states, from)?, state_number(&self.states, to)?))
    }

    /// The transitions that have a name.
    pub(super) fn named(&self, name: &str) -> Outcome<Vec<&TransitionWords>> {
        let ends = self.ends_of(name)?;
        let has_ends = |one: &&TransitionWords| self.ends_of(&one.name.text) == Ok(ends);
        let found: Vec<_> = self.transitions.iter().filter(has_ends).collect();
        let refusal =
            || Problem::new(format!("the model {} has no transition {name}", self.name.text));
        if found.is_empty() { Err(refusal()) } else { Ok(found) }
    }
}
