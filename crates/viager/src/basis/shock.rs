//! Named changes to the valuation basis.

use super::Text;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::{Notation, canonical};

pub(super) const WORDS: [&str; 12] = [
    "mortality",
    "longevity",
    "lapses",
    "expenses",
    "inflation",
    "interest",
    "mortality_points",
    "lapse_points",
    "lapse_cap",
    "mass_lapse",
    "years",
    "curve",
];

/// A relative change to a transition, which is written `from.to`.
#[derive(Clone, Debug)]
pub(super) struct TransitionChange {
    pub(super) name: Text,
    /// The change during the shock's years, and after them.
    pub(super) changes: [f64; 2],
}

/// Each change is relative, except those of the two rates and the points, which are added.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shock {
    pub(crate) name: String,
    pub(super) mortality: f64,
    pub(super) lapses: f64,
    pub(super) expenses: f64,
    pub(super) inflation: f64,
    pub(super) interest: f64,
    pub(super) mortality_points: f64,
    pub(super) lapse_points: f64,
    /// The most that a lapse rate changes by, or 0 for no limit.
    pub(super) lapse_cap: f64,
    /// The share of the policies that are surrendered at once.
    pub(crate) mass_lapse: f64,
    /// For how long deaths and transitions change, or 0 for ever.
    pub(super) years: f64,
    /// The rate or curve that takes the place of the valuation's.
    pub(super) curve: Option<Text>,
    pub(super) transitions: Vec<TransitionChange>,
    /// Whether it is one of a fixed set, so that nothing is amiss if it changes nothing.
    pub(super) is_standard: bool,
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
        let changes_lapses = shock.lapses != 0.0 || shock.lapse_points != 0.0;
        let lasts = changes_lapses
            || shock.changes_expenses()
            || shock.interest != 0.0
            || shock.curve.is_some();
        let has_later = shock.transitions.iter().any(|one| one.changes[1] != 0.0);
        let fault = match shock.years > 0.0 {
            _ if shock.lapse_cap > 0.0 && !changes_lapses => {
                "lapse_cap needs a change to the lapses"
            }
            true if lasts => "years limits only changes to mortality and to transitions",
            true if !shock.changes_deaths() && shock.transitions.is_empty() => {
                "years needs a change to limit"
            }
            false if has_later => "a transition with two changes needs the years of the first",
            _ => return Ok(shock),
        };
        Err(Problem::new(format!("shock {name}: {fault}")))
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
        if word == "curve" {
            self.curve = Some(place.clone());
            return Ok(());
        }
        if word.contains('.') {
            let (first, later) = text.split_once(';').unwrap_or((text, "0%"));
            let changes = [percent(word, first)?, percent(word, later)?];
            let is_new = self.transitions.iter().all(|known| known.name.text != word);
            self.transitions.push(TransitionChange { name: place.beside(word), changes });
            return match is_new && changes[0] >= -1.0 && changes[1] > -1.0 {
                true => Ok(()),
                false => Err(Problem::new(format!("{word} cannot change by {text}"))),
            };
        }
        let change =
            if word == "years" { Notation::default().number(text) } else { percent(word, text) }?;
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
            "mortality_points" => (&mut self.mortality_points, change),
            "lapse_points" => (&mut self.lapse_points, change),
            "lapse_cap" => (&mut self.lapse_cap, change),
            "mass_lapse" => (&mut self.mass_lapse, change),
            "years" => (&mut self.years, change),
            _ => {
                return Err(Problem::new(format!("{word:?} is not one of {}", WORDS.join(", ")))
                    .suggesting(closest(word, WORDS)));
            }
        };
        if std::mem::replace(slot, change) != 0.0 {
            return Err(Problem::new(format!("{word} changes what the shock has changed already"))
                .with_help("make each change a shock of its own"));
        }
        let is_possible = match word {
            "inflation" | "interest" => true,
            "years" => change > 0.0,
            "lapse_cap" => change > 0.0 && change <= 1.0,
            "mass_lapse" => (0.0..=1.0).contains(&change),
            "mortality_points" | "lapse_points" => change.abs() <= 1.0,
            _ => self.mortality > -1.0 && change >= -1.0,
        };
        if is_possible {
            Ok(())
        } else {
            Err(Problem::new(format!("{word} cannot change by {text}")))
        }
    }

    /// The words that it changes, and by how much. Longevity is a fall in mortality.
    pub(super) fn changes(&self) -> impl Iterator<Item = (&str, f64)> {
        let Self {
            mortality,
            lapses,
            expenses,
            inflation,
            interest,
            mortality_points,
            lapse_points,
            lapse_cap,
            mass_lapse,
            years,
            ..
        } = *self;
        let changes = [
            mortality,
            0.0,
            lapses,
            expenses,
            inflation,
            interest,
            mortality_points,
            lapse_points,
            lapse_cap,
            mass_lapse,
            years,
        ];
        let of_transitions = self.transitions.iter().map(|one| (&*one.name.text, one.changes[0]));
        WORDS.into_iter().zip(changes).chain(of_transitions).filter(|&(_, change)| change != 0.0)
    }

    pub(super) fn changes_deaths(&self) -> bool {
        self.mortality != 0.0 || self.mortality_points != 0.0
    }

    pub(crate) fn changes_expenses(&self) -> bool {
        self.expenses != 0.0 || self.inflation != 0.0
    }
}

fn percent(word: &str, text: &str) -> Outcome<f64> {
    match text.trim().ends_with('%') {
        true => Notation::default().number(text.trim()),
        false => Err(Problem::new(format!(
            "{word} takes a change in percent, such as +15% or -1%, not {text:?}"
        ))),
    }
}

/// With no sign, 15% is a rise, but 85% or 115% is more often what the rates are multiplied by.
fn doubt_of_sign(word: &str, text: &str) -> Option<Problem> {
    let percent = 100.0 * Notation::default().number(text).ok()?;
    let is_doubtful = (["mortality", "lapses", "lapse", "expenses", "expense"].contains(&word)
        || word.contains('.'))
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
