//! A model of states, with its tables loaded.

use std::sync::Arc;

use super::model_words::{ModelWords, TransitionWords, text_of};
use super::reference::Reference;
use super::transition::{LoadedTransition, TransitionReader, Usual};
use super::{Loader, Settings, Text};
use crate::Word;
use crate::mortality::Mortality;
use crate::problem::{Outcome, Problem};
use crate::states::{Intensity, StateModel, Transition};
use crate::suggest::closest;
use crate::tables;
use crate::words::canonical;

type Shared = Arc<dyn Mortality>;
type Model = StateModel<Shared, Vec<Transition<Shared>>, Vec<f64>>;

/// A state whose name has one of these words is entered by a death.
const DEAD: [&str; 4] = ["dead", "death", "died", "deceased"];

/// The first age, the scale and the growth.
type Salaries = (u16, Vec<f64>, f64);

pub(crate) struct LoadedModel {
    pub(super) words: ModelWords,
    pub(super) transitions: Vec<LoadedTransition>,
    salaries: Option<Salaries>,
    pub(super) model: Built,
    /// The place of each state among those of all the file's models.
    pub(crate) columns: Vec<usize>,
}

/// A model with salaries is of another type than one without.
#[derive(Clone)]
pub(super) enum Built {
    Plain(StateModel<Shared, Vec<Transition<Shared>>>),
    WithSalaries(Model),
}

impl Settings {
    pub(crate) fn has_models(&self) -> bool {
        !self.file.models.is_empty()
    }

    /// Whether a column may hold a word. With no model, one headed `state` holds something else.
    pub(crate) fn may_use(&self, word: Word) -> bool {
        self.has_models()
            || !matches!(word, Word::Model | Word::State | Word::TimeInState | Word::ToState)
    }

    /// The states of all models, each once.
    pub(crate) fn states(&self) -> Vec<String> {
        let mut all: Vec<String> = Vec::new();
        for state in self.file.models.values().flat_map(|model| &model.states) {
            if all.iter().all(|known| canonical(known) != canonical(state)) {
                all.push(state.clone());
            }
        }
        all
    }

    pub(super) fn model(&self, name: &str) -> Outcome<&ModelWords> {
        self.file.models.find(name).ok_or_else(|| {
            let names: Vec<_> = self.file.models.keys().map(String::as_str).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            Problem::new(format!(
                "model: {name:?} is not under [models] in a basis file; there is {known}"
            ))
            .suggesting(closest(name, names))
        })
    }
}

impl LoadedModel {
    pub(super) fn new(
        words: &ModelWords,
        usual: Usual,
        settings: &Settings,
        loader: &Loader,
    ) -> Outcome<Self> {
        let reader = TransitionReader { model: words, usual, settings, loader };
        let mut transitions =
            words.transitions.iter().map(|one| reader.read(one)).collect::<Outcome<Vec<_>>>()?;
        mark_deaths(words, &mut transitions)?;
        let (salaries, all) = (salaries(words, loader)?, settings.states());
        let column =
            |state: &String| all.iter().position(|known| canonical(known) == canonical(state));
        let (columns, model) = (
            words.states.iter().filter_map(column).collect(),
            build(words, &transitions, &salaries)?,
        );
        Ok(Self { words: words.clone(), transitions, salaries, model, columns })
    }

    /// The same model with other transitions.
    pub(super) fn with_transitions(&self, transitions: Vec<LoadedTransition>) -> Outcome<Self> {
        let (words, salaries, columns) =
            (self.words.clone(), self.salaries.clone(), self.columns.clone());
        let model = build(&words, &transitions, &salaries)?;
        Ok(Self { words, transitions, salaries, model, columns })
    }

    /// Whether a transition goes by the basis's own mortality.
    pub(super) fn uses_mortality(&self) -> bool {
        self.words.transitions.iter().any(TransitionWords::is_usual)
    }

    /// Puts the name of the transition or the state at fault before a problem.
    pub(crate) fn name_the_place(&self, problem: Problem) -> Problem {
        name_the_place(&self.words, problem)
    }
}

fn name_the_place(words: &ModelWords, problem: Problem) -> Problem {
    let Some((from, to)) = problem.error().and_then(|error| error.transition()) else {
        return problem;
    };
    let name = |state: u8| words.states.get(usize::from(state)).map_or("", String::as_str);
    let place =
        if from == to { name(from).to_owned() } else { format!("{}.{}", name(from), name(to)) };
    problem.about(&format!("{place} in the model {}", words.name.text))
}

fn build(
    words: &ModelWords,
    transitions: &[LoadedTransition],
    salaries: &Option<Salaries>,
) -> Outcome<Built> {
    let shared = transitions.iter().map(|one| one.map(|table| Arc::clone(&table.model))).collect();
    let new = if words.is_yearly { StateModel::of_probabilities } else { StateModel::of_forces };
    let built = new(words.states.len() as u8, shared).and_then(|model| match salaries.clone() {
        Some((first_age, scale, growth)) => {
            model.with_salaries(first_age, scale, growth).map(Built::WithSalaries)
        }
        None => Ok(Built::Plain(model)),
    });
    built.map_err(|error| {
        let is_at_fault = |(_, one): &(_, &LoadedTransition)| {
            error
                .transition()
                .is_some_and(|(from, to)| one.from == from && (one.to == to || from == to))
        };
        let written = words.transitions.iter().zip(transitions).find(is_at_fault);
        let place: &Text = written.map_or(&words.name, |(written, _)| &written.name);
        place.locate(name_the_place(words, error.into()))
    })
}

/// Marks those that `deaths` lists, or else those that enter a state such as `dead`. Where others
/// may be deaths too, it marks none, so that whatever needs the deaths is refused.
fn mark_deaths(words: &ModelWords, transitions: &mut [LoadedTransition]) -> Outcome<()> {
    if let Some(list) = text_of(&words.words, "deaths") {
        for name in list.text.split(';').filter(|name| !name.is_empty()) {
            let ends = list.read(|_| {
                words
                    .named(name)
                    .and(words.ends_of(name))
                    .map_err(|problem| problem.about("deaths"))
            })?;
            transitions
                .iter_mut()
                .filter(|one| (one.from, one.to) == ends)
                .for_each(|one| one.is_death = true);
        }
        return Ok(());
    }
    let state = |one: &LoadedTransition| canonical(&words.states[usize::from(one.to)]);
    let is_dead = |one: &&LoadedTransition| state(one).split('_').any(|part| DEAD.contains(&part));
    let source = |one: &LoadedTransition| match &one.intensity {
        Intensity::Of(table) => Some((table.identity.clone(), one.cause)),
        _ => None,
    };
    let of_deaths: Vec<_> = transitions.iter().filter(is_dead).filter_map(source).collect();
    let may_be_death = |(one, written): (&LoadedTransition, &TransitionWords)| {
        let is_on_deaths =
            written.is_usual() || source(one).is_some_and(|source| of_deaths.contains(&source));
        one.is_of_second_life || (!is_dead(&one) && (is_on_deaths || state(one).contains("widow")))
    };
    if !transitions.iter().zip(&words.transitions).any(may_be_death) {
        transitions.iter_mut().for_each(|one| one.is_death = is_dead(&&*one));
    }
    Ok(())
}

fn salaries(words: &ModelWords, loader: &Loader) -> Outcome<Option<Salaries>> {
    let (scale, growth) =
        (text_of(&words.words, "salary_scale"), text_of(&words.words, "salary_growth"));
    let read = |text: &Text| {
        let reference = Reference::new(text);
        let read = || {
            Ok(loader
                .read(&reference, &[], |path, choice| tables::SALARIES.read(path, choice))?
                .data)
        };
        text.read(|_| loader.keep(reference.identity(), read))
    };
    let rate = |text: &Text| {
        text.read(|rate| text.notation.rate(rate).map_err(|problem| problem.about("salary_growth")))
    };
    let (scale, growth) = (scale.map(read).transpose()?, growth.map(rate).transpose()?);
    let is_given = scale.is_some() || growth.is_some();
    let (first_age, scale): (u16, Vec<f64>) = scale.as_deref().cloned().unwrap_or_default();
    Ok(is_given.then_some((first_age, scale, growth.unwrap_or(0.0))))
}
