//! A question that is read once, and asked for many ages and terms.

use std::sync::Arc;

use super::{Assumptions, PolicyGroup, Usage};
use crate::problem::Problem;
use crate::words::Key;
use crate::{Quantity, Word};

/// A question whose text has been read, and which lacks only some numbers.
///
/// It answers from prepared columns where it can, as [`Assumptions::value`] does. So the last
/// digits may differ from those of [`Assumptions::calc`].
///
/// ```
/// use viager::{Settings, Word};
/// use viager::internal::{Question};
///
/// let assumptions = Settings::default().set("mortality", "sult")?.set("interest", "5%")?.load()?;
/// let annuity = Question::new(assumptions.into(), &[("quantity", "annuity")], &[Word::Age])?;
/// assert!((annuity.answer(&[65.0])? - 13.5498).abs() < 5e-5);
/// assert!(annuity.answer(&[-1.0]).is_err());
/// # Ok::<(), viager::Problem>(())
/// ```
pub struct Question {
    assumptions: Arc<Assumptions>,
    group: PolicyGroup,
    later: Vec<Word>,
}

impl Question {
    /// The words that can be left for later. None of them changes which tables are loaded.
    pub const LATER: &[Word] = &[
        Word::Age,
        Word::Age2,
        Word::Term,
        Word::Deferral,
        Word::Guarantee,
        Word::Duration,
        Word::Amount,
        Word::PremiumTerm,
    ];

    /// Reads words as [`Assumptions::calc`] does. Each answer then gives those of `later`.
    pub fn new(
        assumptions: Arc<Assumptions>,
        words: &[(&str, &str)],
        later: &[Word],
    ) -> Result<Self, Problem> {
        if let Some(word) = later.iter().find(|word| !Self::LATER.contains(word)) {
            return Err(Problem::new(format!("{}: cannot be left for later", word.name())));
        }
        let group = assumptions.group_of_question(&assumptions.overrides(words)?, later)?;
        Ok(Self { assumptions, group, later: later.to_vec() })
    }

    /// The first of these words that counts in no figure of the question, and why.
    pub fn uncounted(
        assumptions: &Assumptions,
        words: &[(&str, &str)],
    ) -> Result<Option<String>, Problem> {
        let overrides = assumptions.overrides(words)?;
        let why =
            |usage: &Usage, key: &Key| Some(format!("{key}: {}", usage.why_uncounted(key.word)?));
        let first = |usage: &Usage, _: &_| overrides.words.keys().find_map(|key| why(usage, key));
        Ok(assumptions.with_usage(&overrides, &[], first)?.0)
    }

    /// The answer, given a number for each word that was left for later, in that order.
    #[inline]
    pub fn answer(&self, numbers: &[f64]) -> Result<f64, Problem> {
        if numbers.len() != self.later.len() {
            let (needed, seen) = (self.later.len(), numbers.len());
            return Err(Problem::new(format!("the question needs {needed} numbers, not {seen}")));
        }
        let loader = &self.assumptions.loader;
        self.group.with_request(|request| {
            for (&word, &number) in self.later.iter().zip(numbers) {
                request.set(word, number)?;
            }
            let reached = request.reach();
            let policy = reached.as_ref().filter(|_| request.quantity().is_some_and(has_columns));
            let value = self.group.calc(loader, request, policy)?;
            if let Some(policy) = &reached {
                self.group.note_closure(policy, loader);
            }
            Ok(value)
        })
    }
}

fn has_columns(quantity: Quantity) -> bool {
    use Quantity as Q;
    matches!(quantity, Q::Insurance | Q::PureEndowment | Q::Endowment | Q::Annuity | Q::Figure)
}
