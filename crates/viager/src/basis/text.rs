//! A word's text, and where it was given.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::problem::{Outcome, Problem};
use crate::words::{Notation, canonical};

#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub(crate) text: String,
    pub(crate) notation: Notation,
    pub(crate) from: Provenance,
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Provenance {
    /// A flag, or a program's own call.
    #[default]
    Typed,
    /// A line of a basis file.
    Line(Arc<Path>, u64),
    /// A column, from 0, of a file in this folder. Whoever reads the row adds its place.
    Cell(Arc<Path>, usize),
}

impl Text {
    pub(crate) fn typed(text: &str) -> Self {
        Self { text: text.trim().to_owned(), ..Self::default() }
    }

    pub(crate) fn in_cell(
        text: &str,
        notation: Notation,
        folder: &Arc<Path>,
        column: usize,
    ) -> Self {
        Self { text: text.to_owned(), notation, from: Provenance::Cell(Arc::clone(folder), column) }
    }

    /// Other text from the same place.
    pub(super) fn beside(&self, text: &str) -> Self {
        Self { text: text.trim().to_owned(), ..self.clone() }
    }

    /// The text as a path. One in a file is relative to that file.
    pub(super) fn path(&self) -> PathBuf {
        match &self.from {
            Provenance::Typed => PathBuf::from(&self.text),
            Provenance::Line(file, _) => file.with_file_name("").join(&self.text),
            Provenance::Cell(folder, _) => folder.join(&self.text),
        }
    }

    /// Reads the text, and gives a failure its place.
    pub(crate) fn read<T>(&self, read: impl FnOnce(&str) -> Outcome<T>) -> Outcome<T> {
        read(&self.text).map_err(|problem| self.locate(problem))
    }

    /// A problem that lies in another file keeps that place; a cell's tells both.
    pub(crate) fn locate(&self, problem: Problem) -> Problem {
        match (&self.from, problem.place().file.is_some()) {
            (Provenance::Cell(_, column), true) => {
                problem.with_place_in_message().at_column(column + 1)
            }
            (Provenance::Cell(_, column), false) => problem.at_column(column + 1),
            (_, true) => problem,
            (Provenance::Line(file, line), false) => problem.in_file(file.display()).at_line(*line),
            (Provenance::Typed, false) => problem.of_usage(),
        }
    }
}

/// What is said of a word: one text, or a text for each value of a column.
#[derive(Clone, Debug)]
pub(crate) enum Setting {
    Fixed(Text),
    By(By),
}

#[derive(Clone, Debug)]
pub(crate) struct By {
    pub(crate) column: Text,
    pub(super) choices: Vec<(String, Text)>,
}

impl Setting {
    pub(super) fn by(&self) -> Option<&By> {
        if let Self::By(by) = self { Some(by) } else { None }
    }

    pub(super) fn texts(&self) -> Vec<&Text> {
        match self {
            Self::Fixed(text) => vec![text],
            Self::By(by) => by.choices.iter().map(|(_, text)| text).collect(),
        }
    }
}

impl By {
    /// The choice for any value that has none of its own.
    const OTHERWISE: &str = "otherwise";

    pub(crate) fn name(&self) -> String {
        canonical(&self.column.text)
    }

    /// The values of the column that have a choice.
    pub(crate) fn values(&self) -> impl Iterator<Item = &str> {
        self.choices.iter().map(|(value, _)| value.as_str())
    }

    /// The same choices, by the second life's column.
    pub(super) fn of_second_life(&self) -> Self {
        Self { column: self.column.beside(&format!("{}2", self.column.text)), ..self.clone() }
    }

    pub(super) fn choose(&self, value: &Text) -> Outcome<&Text> {
        let choice = |wanted: &str| {
            self.choices.iter().find(|(key, _)| key.to_lowercase() == wanted.to_lowercase())
        };
        let exact = self.choices.iter().find(|(key, _)| *key == value.text);
        let chosen = exact.or_else(|| choice(&value.text)).or_else(|| choice(Self::OTHERWISE));
        chosen.map(|(_, text)| text).ok_or_else(|| {
            let keys: Vec<_> = self.choices.iter().map(|(key, _)| key.as_str()).collect();
            value.locate(Problem::new(format!(
                "{}: {:?} is not one of {}, which the basis lists for this column",
                self.column.text,
                value.text,
                keys.join(", ")
            )))
        })
    }
}
