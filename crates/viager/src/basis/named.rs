//! The tables, curves or products of a basis file, by name.

use std::collections::BTreeMap;
use std::ops::Deref;

/// Entries that are found by their name, in any case, without a scan.
#[derive(Clone, Debug)]
pub(super) struct Named<T> {
    entries: BTreeMap<String, T>,
    /// For each name in lower case, the first spelling of it.
    spellings: BTreeMap<String, String>,
}

impl<T> Named<T> {
    pub(super) fn insert(&mut self, name: String, entry: T) {
        self.spellings.entry(name.to_ascii_lowercase()).or_insert_with(|| name.clone());
        self.entries.insert(name, entry);
    }

    /// The entry with this name, or else with this name in another case.
    pub(super) fn find(&self, name: &str) -> Option<&T> {
        let respelt = || self.entries.get(self.spellings.get(&name.to_ascii_lowercase())?);
        self.entries.get(name).or_else(respelt)
    }
}

impl<T> Default for Named<T> {
    fn default() -> Self {
        Self { entries: BTreeMap::new(), spellings: BTreeMap::new() }
    }
}

impl<T> Deref for Named<T> {
    type Target = BTreeMap<String, T>;

    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}
