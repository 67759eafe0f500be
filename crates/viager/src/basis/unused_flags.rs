//! Notes on flags that change no result, and refusals of those that name nothing.

use std::sync::atomic::Ordering;

use super::text::Setting;
use super::unused_words::{Usage, is_neutral};
use super::{Loader, Settings};
use crate::Word;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::words::BasisKind;
use crate::words::Key;

impl Usage<'_> {
    /// Notes the flags that no policy can use.
    pub(crate) fn note_unused_flags(&self, loader: &Loader) {
        for word in self.settings.flag_words() {
            if let Some(rule) = self.lack_of(word) {
                loader.note(format!("{}: {rule}", word.name()));
            }
        }
    }

    /// Notes the flags that count in none of the figures, and only the first under each rule.
    pub(crate) fn note_uncounted_flags(&self, loader: &Loader) {
        let mut told = Vec::new();
        for word in self.settings.flag_words() {
            if let Some(rule) = self.why_uncounted(word).filter(|rule| !told.contains(rule)) {
                loader.note(format!("{}: {rule}", word.name()));
                told.push(rule);
            }
        }
    }
}

impl Settings {
    /// The words that flags give one text, for either basis, unless that text is the default.
    fn flag_words(&self) -> impl Iterator<Item = Word> {
        self.flags.iter().filter_map(|(key, setting)| match setting {
            Setting::Fixed(text) if !is_neutral(key.word, text) => Some(key.word),
            _ => None,
        })
    }

    pub(super) fn refuse_unused_given(&self) -> Outcome<()> {
        let columns: Vec<_> = self.choices().map(|(_, by)| by.name()).collect();
        let Some(name) = self.given.keys().find(|name| !columns.contains(name)) else {
            return Ok(());
        };
        let problem = Problem::new(format!("given: nothing is chosen by a column {name:?}"))
            .with_help("it stands in for a column that a basis file or --map chooses by");
        Err(problem.suggesting(closest(name, columns.iter().map(String::as_str))).of_usage())
    }

    /// Refuses, for one question, a flag that chooses within a file that is not named.
    pub(super) fn refuse_unused_choices(&self, loader: &Loader) -> Outcome<()> {
        let sheet = self.rows_words.iter().find(|(word, _)| word == "sheet");
        let sheet = sheet.map(|_| "sheet: chooses within a workbook, and none is named".to_owned());
        let fault = sheet.or_else(|| self.unused_curve_flags(loader).next());
        fault.map_or(Ok(()), |fault| Err(Problem::new(fault).of_usage()))
    }

    /// What holds of the flags for any job, once it has run.
    pub(super) fn notes_on_flags(&self, loader: &Loader) -> impl Iterator<Item = String> {
        let Self { flags, file, .. } = self;
        let of_pricing_only = flags.keys().filter(|key| key.basis == BasisKind::Pricing).filter_map(|key| {
            let own = Key::of_valuation(key.word)?;
            (file.words.contains_key(&own) && !flags.contains_key(&own)).then(|| {
                format!("{key}: sets only the pricing basis, as [valuation] has its own; --valuation {key}=… replaces that")
            })
        });
        of_pricing_only.chain(self.unused_curve_flags(loader))
    }

    fn unused_curve_flags(&self, loader: &Loader) -> impl Iterator<Item = String> + use<'_> {
        let [.., of_curve] = &self.sources;
        let is_unused = !loader.has_curves.load(Ordering::Relaxed);
        let unused = of_curve.iter().filter(move |_| is_unused);
        unused.map(|(word, _)| format!("{word}: applies only to a curve, and none is named"))
    }
}
