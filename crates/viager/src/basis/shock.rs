//! Named changes to the valuation basis.

use super::Text;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Notation, canonical};

pub(super) const WORDS: [&str; 6] =
    ["mortality", "longevity", "lapses", "expenses", "inflation", "interest"];

/// Each change is relative, except those of the two rates, which are added.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shock {
    pub(crate) name: String,
    pub(super) mortality: f64,
    pub(super) lapses: f64,
    pub(super) expenses: f64,
    pub(super) inflation: f64,
    pub(super) interest: f64,
    /// The transitions that it changes, each written `from.to` at the place of its change.
    pub(super) transitions: Vec<(Text, f64)>,
    /// A change that could be meant as a multiple. It is asked about when the shock is applied, so
    /// that a stored basis still opens.
    pub(super) doubt: Option<Problem>,
}

impl Shock {
    pub(super) fn new(
        name: &str,
        changes: impl IntoIterator<Item = (String, Text)>,
    ) -> Outcome<Self> {
        let mut shock = Self { name: name.trim().to_owned(), ..Self::default() };
        if shock.name.is_empty() {
            return Err(Problem::new("shock: needs a name, for the headings of its columns"));
        }
        for (word, text) in changes {
            text.read(|_| {
                shock
                    .set(&canonical(&word), &text)
                    .map_err(|problem| problem.about(&format!("shock {name}")))
            })?;
            let doubt = doubt_of_sign(&canonical(&word), &text.text);
            let placed = |doubt: Problem| text.locate(doubt.about(&format!("shock {name}")));
            shock.doubt = shock.doubt.or(doubt.map(placed));
        }
        Ok(shock)
    }

    /// `NAME:WORD=CHANGE,WORD=CHANGE`. With no name, the changes are the name.
    pub(super) fn parse(text: &str) -> Outcome<Self> {
        let (name, changes) = text.split_once(':').unwrap_or((text, text));
        let change = |pair: &str| {
            pair.split_once('=').map(|(word, change)| (word.to_owned(), Text::typed(change)))
        };
        let changes: Option<Vec<_>> = changes.split(',').map(change).collect();
        Self::new(
            name,
            changes.ok_or_else(|| {
                Problem::new(format!(
                    "shock: {text:?} is not written like deaths:mortality=+15%,interest=-1%"
                ))
            })?,
        )
    }

    fn set(&mut self, word: &str, place: &Text) -> Outcome<()> {
        let text = &place.text;
        if !text.ends_with('%') {
            return Err(Problem::new(format!(
                "{word} takes a change in percent, such as +15% or -1%, not {text:?}"
            )));
        }
        let change = Notation::default().number(text)?;
        let (slot, change) = match word {
            "mortality" => (&mut self.mortality, change),
            "longevity" if change >= 0.0 => (&mut self.mortality, -change),
            "longevity" => {
                return Err(Problem::new(format!(
                    "longevity is the fall in mortality, such as 20%, not {text}"
                )));
            }
            "lapses" | "lapse" => (&mut self.lapses, change),
            "expenses" | "expense" => (&mut self.expenses, change),
            "inflation" => (&mut self.inflation, change),
            "interest" => (&mut self.interest, change),
            _ if word.contains('.') => {
                let known = self.transitions.iter().position(|(name, _)| name.text == word);
                let at = known.unwrap_or(self.transitions.len());
                self.transitions.extend(known.is_none().then(|| (place.beside(word), 0.0)));
                (&mut self.transitions[at].1, change)
            }
            _ => {
                return Err(Problem::new(format!("{word:?} is not one of {}", WORDS.join(", ")))
                    .suggesting(closest(word, WORDS)));
            }
        };
        if std::mem::replace(slot, change) != 0.0 {
            return Err(Problem::new(format!("{word} changes what the shock has changed already"))
                .with_help("make each change a shock of its own"));
        }
        let is_possible =
            self.mortality > -1.0 && (change >= -1.0 || matches!(word, "inflation" | "interest"));
        if is_possible {
            Ok(())
        } else {
            Err(Problem::new(format!("{word} cannot change by {text}")))
        }
    }

    /// The words that it changes, and by how much. Longevity is a fall in mortality.
    pub(super) fn changes(&self) -> impl Iterator<Item = (&str, f64)> {
        let Self { mortality, lapses, expenses, inflation, interest, .. } = *self;
        let changes = [mortality, 0.0, lapses, expenses, inflation, interest];
        let of_transitions = self.transitions.iter().map(|(name, change)| (&*name.text, *change));
        WORDS.into_iter().zip(changes).chain(of_transitions).filter(|&(_, change)| change != 0.0)
    }

    pub(crate) fn changes_expenses(&self) -> bool {
        self.expenses != 0.0 || self.inflation != 0.0
    }
}

/// With no sign, 15% is a rise, but 85% or 115% is more often what the rates are multiplied by.
fn doubt_of_sign(word: &str, text: &str) -> Option<Problem> {
    let percent = 100.0 * Notation::default().number(text).ok()?;
    let is_doubtful = !["longevity", "inflation", "interest"].contains(&word)
        && percent > 50.0
        && !text.starts_with('+');
    let as_multiple = ((percent - 100.0) * 1e6).round() / 1e6;
    is_doubtful.then(|| {
        Problem::new(format!("{word} = {text} has no sign, and could be a change or a multiple"))
            .with_help(format!(
                "write +{text} to add that much, or {as_multiple:+}% for {text} of what it was"
            ))
    })
}
