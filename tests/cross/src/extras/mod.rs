//! What the reference files do not reach. These have no reference values here: the core's own tests
//! hold them to theirs. Each must give a figure, and the same one everywhere.

mod bases;
mod policies;
mod questions;
mod short_paths;
mod statistics;

use core::fmt;

use viager_core::{Result, Word};

use crate::{Line, Report};

/// Takes the figures of one set.
type Note<'a> = &'a mut dyn FnMut(fmt::Arguments, Result<f64>);

type Set = fn(Note) -> Result<()>;

const SETS: [(&str, Set); 15] = [
    ("quantities", questions::quantities),
    ("expenses", questions::figures),
    ("conventions", questions::conventions),
    ("dates", questions::dates),
    ("curves", bases::curves),
    ("mortalities", bases::mortalities),
    ("batches", short_paths::batches),
    ("uniform-deaths", short_paths::uniform_deaths),
    ("rounding", statistics::rounding),
    ("fits", statistics::fits),
    ("decrements", statistics::decrements),
    ("states", policies::states),
    ("states-by-age", policies::states_by_age),
    ("illustrations", policies::illustrations),
    ("capital", policies::capital),
];

pub fn run(report: Report) {
    for (set, figures) in SETS {
        let mut note =
            |name: fmt::Arguments, value| report(Line { set, name, value, expected: None });
        if let Err(error) = figures(&mut note) {
            note(format_args!("set-up"), Err(error));
        }
    }
}

/// A word, with the number for one of its names.
fn named(word: Word, text: &str) -> (Word, f64) {
    (word, word.names().iter().find(|name| name.text == text).map_or(f64::NAN, |name| name.value))
}
