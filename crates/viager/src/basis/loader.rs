//! What has been read from files, kept so that each is read once.

use std::any::{Any, TypeId};
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::SystemTime;

use super::column_cache::ColumnCache;
use super::hints::with_shared_dialect;
use super::memo::{Budget, Lists};
use super::reference::Reference;
use crate::io::cells::Dialect;
use crate::lock::lock;
use crate::problem::{Outcome, Problem};
use crate::tables::{Choice, Reading};

/// A file whose every row names another law must not fill the memory.
const MOST_KEPT: usize = 4096;

type Kept = HashMap<(TypeId, String), Outcome<Arc<dyn Any + Send + Sync>>>;

/// Files that were given by their content, by name.
pub(super) type Supplied = BTreeMap<String, Arc<[u8]>>;

#[derive(Default)]
pub struct Loader {
    kept: Mutex<Kept>,
    notes: Mutex<BTreeSet<String>>,
    /// Each with how it stood when it was first read.
    files: Mutex<BTreeMap<PathBuf, Option<Stamp>>>,
    /// Whether a curve has been loaded, and whether a mortality that differs by generation has.
    pub(super) has_curves: AtomicBool,
    pub(super) has_generations: AtomicBool,
    /// What flags say of text files in general. A table's own words come first.
    pub(super) dialect: Dialect,
    pub(super) columns: ColumnCache,
    list_budget: ListBudget,
    pub(super) supplied: Supplied,
}

/// What the lists of discount factors and of generations' rates may take together.
struct ListBudget(Budget);

impl Default for ListBudget {
    fn default() -> Self {
        Self(Budget::of_mebibytes(32))
    }
}

/// A regular file's size, and when it was last written.
type Stamp = (u64, Option<SystemTime>);

fn stamp(path: &Path) -> Option<Stamp> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    Some((metadata.len(), metadata.modified().ok()))
}

impl Loader {
    pub(super) fn new(dialect: Dialect, supplied: Supplied) -> Self {
        Self { dialect, supplied, ..Self::default() }
    }

    /// An empty cache for a curve or a table.
    pub(super) fn lists(&self) -> Lists {
        Lists::new(&self.list_budget.0)
    }

    /// What `make` gives, or gave before for this identity.
    pub(super) fn keep<T: Any + Send + Sync>(
        &self,
        identity: String,
        make: impl FnOnce() -> Outcome<T>,
    ) -> Outcome<Arc<T>> {
        let key = (TypeId::of::<T>(), identity);
        let known = lock(&self.kept).get(&key).cloned();
        let kept = known.unwrap_or_else(|| {
            let made = make().map(|made| Arc::new(made) as _);
            let mut kept = lock(&self.kept);
            if kept.len() >= MOST_KEPT {
                kept.clear();
            }
            kept.entry(key).or_insert(made).clone()
        });
        kept?.downcast().map_err(|_| Problem::new("two kinds of assumption have one name"))
    }

    /// Reads the file of a reference, whose own words have been taken out, and keeps its doubts.
    pub(super) fn read<T>(
        &self,
        reference: &Reference,
        others: &[&str],
        read: impl Fn(&Path, &Choice) -> Outcome<Reading<T>>,
    ) -> Outcome<Reading<T>> {
        let (path, mut choice) = (reference.target.path(), reference.choice(others)?);
        choice.content = self.supplied.get(&reference.target.text).cloned();
        if choice.content.is_none() {
            self.record_file(&path);
        }
        choice.shared = self.dialect.clone();
        let reading = read(&path, &choice)
            .map_err(|problem| with_shared_dialect(reference.with_own_hints(problem), &choice))?;
        reading.notes.iter().for_each(|note| {
            self.note(format!("{}: {}", reference.target.text, reference.with_own_hint(note)))
        });
        Ok(reading)
    }

    pub(crate) fn has_generations(&self) -> bool {
        self.has_generations.load(Ordering::Relaxed)
    }

    pub(super) fn record_file(&self, path: &Path) {
        lock(&self.files).entry(path.to_owned()).or_insert_with(|| stamp(path));
    }

    /// A file that is no longer as it was when it was read, if there is one.
    pub fn changed_file(&self) -> Option<PathBuf> {
        let files = lock(&self.files);
        files.iter().find(|(path, then)| stamp(path) != **then).map(|(path, _)| path.clone())
    }

    pub fn note(&self, note: String) {
        let mut notes = lock(&self.notes);
        if notes.len() < MOST_KEPT {
            notes.insert(note);
        }
    }

    pub(super) fn notes(&self) -> Vec<String> {
        lock(&self.notes).iter().cloned().collect()
    }

    pub(super) fn files(&self) -> Vec<PathBuf> {
        lock(&self.files).keys().cloned().collect()
    }
}
