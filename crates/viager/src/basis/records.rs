//! Files that a job reads for itself, named and chosen from as a mortality's file is.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::reference::{Reference, is_choice};
use super::{Loader, Settings, Text};
use crate::Word;
use crate::problem::{Outcome, Problem};
use crate::tables::{self, Choice, Reading};

/// What was read, and from where.
pub struct Records<T> {
    /// What the file holds.
    pub data: T,
    /// The file.
    pub path: PathBuf,
    /// What the user should know of it.
    pub notes: Vec<String>,
}

impl Settings {
    /// Reads the file of a name, with the choices that follow the name and those of the flags.
    #[doc(hidden)]
    pub fn records<T>(
        &self,
        name: &str,
        read: impl Fn(&Path, &Choice) -> Outcome<Reading<T>>,
    ) -> Outcome<Records<T>> {
        let (reference, loader) = (self.reference(name)?, self.loader());
        let data = loader.read(&reference, &[], read)?.data;
        Ok(Records { data, path: reference.target.path(), notes: loader.notes() })
    }

    #[doc(hidden)]
    pub fn names_file(&self, name: &str) -> bool {
        self.reference(name).is_ok_and(|reference| reference.target.path().exists())
    }

    /// Whether a name is that of a file with deaths and exposures.
    #[doc(hidden)]
    pub fn names_experience(&self, name: &str) -> bool {
        self.reference(name).is_ok_and(|mut reference| {
            reference.words.retain(|(word, _)| is_choice(word));
            self.loader().read(&reference, &[], tables::find_experience).is_ok()
        })
    }

    /// The first word that the flags give besides the mortality.
    #[doc(hidden)]
    pub fn adjustment(&self) -> Option<&'static str> {
        self.flags.keys().map(|key| key.word).find(|&word| word != Word::Mortality).map(Word::name)
    }

    #[doc(hidden)]
    pub fn basis_path(&self) -> Option<PathBuf> {
        self.file.path.as_deref().map(Path::to_owned)
    }

    fn loader(&self) -> Loader {
        Loader::new(self.dialect.clone(), self.supplied.clone())
    }

    fn reference(&self, name: &str) -> Outcome<Reference> {
        let text = Text::typed(name);
        let reference = self.table(Word::Mortality, &BTreeMap::from([(Word::Mortality, &text)]))?;
        reference.ok_or_else(|| Problem::new("a file is needed").of_usage())
    }
}
