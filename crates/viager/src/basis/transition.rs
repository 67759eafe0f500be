//! From a transition's words to its force.

use std::sync::Arc;

use super::model_words::{ModelWords, TransitionWords, text_of};
use super::mortality::{LoadedMortality, cause_number};
use super::{Loader, Settings, Text};
use crate::problem::{Outcome, Problem};
use crate::states::{Intensity, Transition};

pub(super) type LoadedTransition = Transition<Arc<LoadedMortality>>;

/// The basis's own mortality for each life. There is none while a file is only being checked.
pub(super) type Usual<'a> = Option<[Option<&'a Arc<LoadedMortality>>; 2]>;

/// What stands for each life's mortality in the basis.
const USUAL: [&str; 2] = ["mortality", "mortality2"];
const SOURCES: [&str; 4] = ["mortality", "file", "like", "at_age"];
const OWN: [&str; 6] = ["times", "cause", "life", "start_age", "end_age", "selected"];

pub(super) struct TransitionReader<'a> {
    pub(super) model: &'a ModelWords,
    pub(super) usual: Usual<'a>,
    pub(super) settings: &'a Settings,
    pub(super) loader: &'a Loader,
}

impl TransitionWords {
    /// Whether it goes by the basis's own mortality.
    pub(super) fn is_usual(&self) -> bool {
        text_of(&self.words, "mortality").is_some_and(|text| USUAL.contains(&&*text.text))
    }
}

impl TransitionReader<'_> {
    pub(super) fn read(&self, written: &TransitionWords) -> Outcome<LoadedTransition> {
        written.name.read(|name| {
            let read = || {
                let transition = self.read_words(written, true)?;
                check_selection(&transition, written).map(|()| transition)
            };
            read().map_err(|problem| problem.about(name))
        })
    }

    fn read_words(&self, written: &TransitionWords, may_refer: bool) -> Outcome<LoadedTransition> {
        let (from, to) = self.model.ends_of(&written.name.text)?;
        let sources: Vec<_> =
            written.words.iter().filter(|(key, _)| SOURCES.contains(&&**key)).collect();
        let [(source, text)] = sources[..] else {
            return Err(Problem::new(format!("needs just one of {}", SOURCES.join(", "))));
        };
        let is_of_table =
            |(key, _): &&(String, Text)| !SOURCES.contains(&&**key) && !OWN.contains(&&**key);
        let mut of_table: Vec<_> = written.words.iter().filter(is_of_table).cloned().collect();
        let life = USUAL.iter().position(|&name| name == text.text);
        let new = |intensity| Transition::new(from, to, intensity);
        let mut transition = match (source.as_str(), life, text.notation.number(&text.text)) {
            ("like", ..) => match self.model.named(&text.text)?[..] {
                [other] if may_refer => {
                    let mut same = self.read_words(other, false)?;
                    (same.from, same.to) = (from, to);
                    same
                }
                _ => {
                    return Err(Problem::new(
                        "like: must name one transition that is not itself like another",
                    ));
                }
            },
            ("at_age", _, age) => new(Intensity::AtAge(age?)),
            (_, Some(life), _) => {
                let refusal = || {
                    Problem::new(format!(
                        "{}: is needed, because the model goes by it",
                        USUAL[life]
                    ))
                };
                let table = self
                    .usual
                    .map(|tables| tables[life].or(tables[0]).cloned().ok_or_else(refusal));
                let mut usual =
                    new(table.transpose()?.map_or(Intensity::Constant(0.0), Intensity::Of));
                usual.is_of_second_life = life == 1;
                usual
            }
            (_, _, Ok(number)) => new(Intensity::Constant(number)),
            _ => {
                let mut reference = self.settings.named_table(text)?;
                reference.words.append(&mut of_table);
                new(Intensity::Of(self.loader.transition(reference)?))
            }
        };
        if let Some((key, _)) = of_table.first() {
            return Err(Problem::new(format!("{key:?} is not one of {}", OWN.join(", "))));
        }
        for (key, text) in &written.words {
            self.set(&mut transition, key, text)?;
        }
        Ok(transition)
    }

    fn set(&self, transition: &mut LoadedTransition, key: &str, text: &Text) -> Outcome<()> {
        let number = || text.notation.number(&text.text).map_err(|problem| problem.about(key));
        match (key, text.text.as_str(), &transition.intensity) {
            ("times", ..) => transition.times *= number()?,
            ("start_age", ..) => transition.start_age = number()?,
            ("end_age", ..) => transition.end_age = number()?,
            ("life", life @ ("first" | "second"), _) => {
                transition.is_of_second_life = life == "second"
            }
            ("life", life, _) => {
                return Err(Problem::new(format!("life: {life:?} is neither first nor second")));
            }
            ("cause", _, Intensity::Of(table)) => {
                transition.cause = Some((cause_number(text, Some(table))? - 1.0) as u8)
            }
            ("cause", ..) if self.usual.is_some() => cause_number(text, None).map(drop)?,
            ("selected", when, _) if when != "issue" => {
                return Err(Problem::new(format!("selected: can only be issue, not {when:?}"))
                    .with_help(BY_ENTRY));
            }
            _ => {}
        }
        Ok(())
    }
}

const BY_ENTRY: &str =
    "for a table by the time since a claim began, make it the `mortality` of the annuity's leg";

/// A select table out of a later state may well be meant to count from the entry into that state.
fn check_selection(transition: &LoadedTransition, written: &TransitionWords) -> Outcome<()> {
    let is_select = matches!(&transition.intensity, Intensity::Of(table) if table.model.outline().select_period > 0);
    if !is_select || transition.from == 0 || text_of(&written.words, "selected").is_some() {
        return Ok(());
    }
    Err(Problem::new(
        "has a select table, whose years would count from issue and not from entering the state",
    )
    .with_help(format!("if that is meant, say selected = \"issue\"\n{BY_ENTRY}")))
}
