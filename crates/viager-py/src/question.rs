//! One question, for each row of some arrays.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use pyo3::prelude::*;
use viager::internal::Question;
use viager::{Assumptions, Problem, Word};

/// A word, and its value in each row.
#[derive(FromPyObject)]
pub(crate) enum Varying {
    Numbers(String, Vec<f64>),
    Texts(String, Vec<String>),
}

/// An answer for each row, or one if nothing varies. A refusal comes with its row.
pub(crate) fn answers(
    assumptions: &Arc<Assumptions>,
    fixed: &[(String, String)],
    varying: &[Varying],
) -> Result<Vec<f64>, (Option<usize>, Problem)> {
    // The rows that differ only in the numbers that can be given later share one reading of the words.
    let (mut later, mut numbers, mut texts) = (Vec::new(), Vec::new(), Vec::new());
    for column in varying {
        match column {
            Varying::Texts(name, cells) => texts.push((name, cells.clone())),
            Varying::Numbers(name, cells) => match Word::from_name(name) {
                Some(word) if Question::LATER.contains(&word) => {
                    later.push(word);
                    numbers.push(cells);
                }
                _ => texts.push((name, cells.iter().map(f64::to_string).collect())),
            },
        }
    }
    let lengths =
        numbers.iter().map(|cells| cells.len()).chain(texts.iter().map(|(_, cells)| cells.len()));
    let mut questions = HashMap::new();
    let mut answer = |row: usize| {
        let own: Vec<_> =
            texts.iter().map(|(name, cells)| (name.as_str(), cells[row].as_str())).collect();
        let question = match questions.entry(own) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let fixed = fixed.iter().map(|(name, text)| (name.as_str(), text.as_str()));
                let words: Vec<_> = fixed.chain(new.key().iter().copied()).collect();
                new.insert(Question::new(Arc::clone(assumptions), &words, &later)?)
            }
        };
        question.answer(&numbers.iter().map(|cells| cells[row]).collect::<Vec<_>>())
    };
    let place = |row| (!varying.is_empty()).then_some(row);
    (0..lengths.min().unwrap_or(1))
        .map(|row| answer(row).map_err(|problem| (place(row), problem)))
        .collect()
}
