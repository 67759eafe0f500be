//! The keys of the basis file, gathered for the baseline of the command line.

use super::reference::{CURVE_WORDS, OWN_WORDS, TABLE_WORDS};
use super::{Settings, file, leg_states, legs, model_words, shock, solvency};
use crate::tables::Choice;

impl Settings {
    /// Each place in a basis file, with the keys that it takes besides the words of the vocabulary.
    #[doc(hidden)]
    pub fn file_keys() -> Vec<(&'static str, Vec<&'static str>)> {
        let of_file = |words: &[(&'static str, &'static str)]| {
            let names = Choice::WORDS.iter().chain(words).map(|&(name, _)| name);
            ["file"].into_iter().chain(names).collect::<Vec<_>>()
        };
        vec![
            ("top", file::SECTIONS.to_vec()),
            ("tables", [&of_file(TABLE_WORDS)[..], &["mortality"], &OWN_WORDS].concat()),
            ("curves", of_file(CURVE_WORDS)),
            ("legs", [&legs::KEYS[..], &leg_states::STATE_KEYS].concat()),
            ("models", model_words::MODEL_KEYS.to_vec()),
            ("transitions", model_words::TRANSITION_KEYS.to_vec()),
            ("columns", file::COLUMN_KEYS.to_vec()),
            ("solvency", solvency::keys()),
            ("shocks", shock::WORDS.to_vec()),
        ]
    }
}
