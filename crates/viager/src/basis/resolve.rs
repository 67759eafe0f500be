//! Which of the cells, the flags and the basis file has the last say on each word.

use std::collections::BTreeMap;

use super::file::Layer;
use super::text::Setting;
use super::{Settings, Text};
use crate::Word;
use crate::problem::{Outcome, Problem};
use crate::words::Key;

/// What one row or call says: words, and the values of columns that choices go by.
#[derive(Default)]
pub struct Overrides {
    pub(crate) words: BTreeMap<Key, Text>,
    pub(crate) columns: BTreeMap<String, Text>,
    /// The words that a call names with no text.
    pub(crate) blanks: Vec<Word>,
}

/// The text of each word, from whichever place has the last say.
pub(crate) struct Resolved {
    pub(crate) words: BTreeMap<Key, Text>,
    pub(super) product: Option<String>,
    /// Why a policy with a second life cannot be valued on these words.
    pub(super) second_life: Option<Problem>,
}

impl Settings {
    /// A cell beats a flag, which beats the product's definition, which beats the rest of the file.
    pub(crate) fn resolve(&self, overrides: &Overrides) -> Outcome<Resolved> {
        let mut layer: Layer = self.file.words.clone();
        layer.extend(self.flags.clone());
        let product_key = Key::from(Word::Product);
        let product = overrides
            .words
            .get(&product_key)
            .map(Ok)
            .or_else(|| layer.get(&product_key).map(|setting| self.choose(setting, overrides)))
            .transpose()?;
        let product =
            product.map(|text| text.text.clone()).filter(|name| self.product(name).is_some());
        let mut cells = overrides.words.clone();
        if let Some(definition) = product.as_ref().and_then(|name| self.product(name)) {
            layer.remove(&product_key);
            cells.remove(&product_key);
            let is_beaten = |key: &Key| *key != product_key && self.flags.contains_key(key);
            layer.extend(definition.words.clone().into_iter().filter(|(key, _)| !is_beaten(key)));
        }
        layer.extend(cells.into_iter().map(|(key, text)| (key, Setting::Fixed(text))));

        let mut resolved = Resolved { words: BTreeMap::new(), product, second_life: None };
        for (&key, setting) in &layer {
            let twin = key.of_second_life().filter(|twin| !layer.contains_key(twin));
            let twin =
                twin.and_then(|twin| Some((twin, Setting::By(setting.by()?.of_second_life()))));
            for (key, setting) in [(key, setting)]
                .into_iter()
                .chain(twin.iter().map(|(key, setting)| (*key, setting)))
            {
                match self.choose(setting, overrides) {
                    Ok(text) if text.text.is_empty() => {}
                    Ok(text) => drop(resolved.words.insert(key, text.clone())),
                    Err(problem) if key.word.of_first_life().is_some() => {
                        resolved.second_life = Some(problem)
                    }
                    Err(problem) => return Err(problem),
                }
            }
        }
        Ok(resolved)
    }

    fn choose<'a>(&'a self, setting: &'a Setting, overrides: &Overrides) -> Outcome<&'a Text> {
        let by = match setting {
            Setting::Fixed(text) => return Ok(text),
            Setting::By(by) => by,
        };
        let name = by.name();
        // A word of the vocabulary, such as `premium_frequency`, can be chosen by too.
        let cell =
            overrides.columns.get(&name).or_else(|| overrides.words.get(&Key::named(&name)?));
        let given =
            self.given.get(&name).or_else(|| match self.flags.get(&Key::named(&name)?)? {
                Setting::Fixed(text) => Some(text),
                Setting::By(_) => None,
            });
        let value =
            cell.filter(|cell| !cell.text.is_empty()).or(given).or(cell).ok_or_else(|| {
                let name = &by.column.text;
                Problem::new(format!("{name}: is needed, because the basis chooses by it"))
                    .with_help(format!("give a column {name:?}, or --given {name}=VALUE"))
            })?;
        by.choose(value)
    }
}
