//! What was loaded and read for earlier calls. It is bounded, and never changes an answer.
//!
//! Threads share the loaded tables. Each keeps its own questions, so the usual call takes no lock.
//! Both go by the content of the arguments, and by the size and time of any file that was read.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use foldhash::HashMap;
use viager::internal::Question;
use viager::{Assumptions, Problem, Settings};

use crate::fault::{FULL_PATH, Outcome};
use crate::given::{self, Given};
use crate::{Argument, Function, Value, range, unused_words};

const MOST_LOADED: usize = 64;
const MOST_QUESTIONS: usize = 1024;
/// In all the keys of one map. A range's key holds all its cells.
const MOST_BYTES: usize = 4 << 20;

/// The words that a function says itself.
pub(crate) type Fixed = &'static [(&'static str, &'static str)];

/// A map that starts afresh when it is full.
struct Bounded<T> {
    entries: HashMap<Box<[u8]>, T>,
    most: usize,
    bytes: usize,
}

impl<T> Bounded<T> {
    fn new(most: usize) -> Self {
        Self { entries: HashMap::default(), most, bytes: 0 }
    }

    fn insert(&mut self, key: &[u8], entry: T) {
        if self.entries.len() >= self.most || self.bytes + key.len() > MOST_BYTES {
            *self = Self::new(self.most);
        }
        if key.len() <= MOST_BYTES {
            self.bytes += key.len();
            self.entries.insert(key.into(), entry);
        }
    }
}

type Stamp = Option<(u64, Option<SystemTime>)>;

fn stamp(file: &Path) -> Stamp {
    file.metadata().ok().map(|about| (about.len(), about.modified().ok()))
}

/// Tables and curves, and how their files stood when they were read.
#[derive(Clone)]
pub(crate) struct Loaded {
    pub(crate) assumptions: Arc<Assumptions>,
    files: Arc<[(PathBuf, Stamp)]>,
}

impl Loaded {
    pub(crate) fn new<'a>(all: impl Iterator<Item = &'a Given<'a>>) -> Outcome<Self> {
        let mut settings = Settings::default();
        for given in all {
            let text = given.text()?;
            if let Value::Array(cells) = &*given.value {
                settings.supply(&text, range::as_file(&given.name, cells)?.as_bytes());
            }
            settings.set(&given.name, &text)?;
        }
        let assumptions = Arc::new(settings.load()?);
        let files = assumptions.files();
        if let Some(file) = files.iter().find(|file| !file.has_root()) {
            return Err(Problem::new(format!("{}: is not a full path", file.display()))
                .with_help(FULL_PATH));
        }
        let files = files.into_iter().map(|file| (file.clone(), stamp(&file)));
        Ok(Self { files: files.collect(), assumptions })
    }

    fn is_current(&self) -> bool {
        self.files.iter().all(|(file, then)| stamp(file) == *then)
    }

    /// What was loaded for the same words before, if its files have not changed since.
    fn shared(all: &[Given]) -> Outcome<Self> {
        let (words, mut key) = (all.iter().filter(|given| given.is_loaded()), Vec::new());
        for given in words.clone() {
            write_text(&mut key, &given.name);
            write_value(&mut key, &given.value);
        }
        let known = shared().entries.get(&*key).cloned();
        known.filter(Self::is_current).map_or_else(
            || Self::new(words).inspect(|loaded| shared().insert(&key, loaded.clone())),
            Ok,
        )
    }

    pub(crate) fn question(&self, fixed: Fixed, all: &[Given]) -> Outcome<Question> {
        let is_fixed = |given: &&Given| fixed.iter().any(|&(name, _)| given.name == name);
        if let Some(Given { name, .. }) = all.iter().find(is_fixed) {
            return Err(Problem::new(format!("{name}: is settled by this function"))
                .with_help("VG.CALC takes any word"));
        }
        unused_words::refuse_shock(all)?;
        let texts = all.iter().filter(|given| given.word.is_some() && given.later.is_none());
        let texts =
            texts.map(|given| Ok((&*given.name, given.text()?))).collect::<Outcome<Vec<_>>>()?;
        let mut words = fixed.to_vec();
        words.extend(texts.iter().map(|(name, text)| (*name, text.as_str())));
        if matches!(fixed, [("quantity", "premium" | "reserve")]) {
            unused_words::refuse_in_net_figure(&self.assumptions, &words)?;
        }
        let later: Vec<_> = all.iter().filter_map(|given| given.later.and(given.word)).collect();
        Question::new(Arc::clone(&self.assumptions), &words, &later)
    }
}

/// No thread leaves the map half changed, so a panic elsewhere does not spoil it.
fn shared() -> MutexGuard<'static, Bounded<Loaded>> {
    static SHARED: LazyLock<Mutex<Bounded<Loaded>>> =
        LazyLock::new(|| Mutex::new(Bounded::new(MOST_LOADED)));
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's questions, and room for the key and the numbers of the call at hand.
struct ThreadCache {
    questions: Bounded<(Loaded, Question)>,
    key: Vec<u8>,
    numbers: Vec<f64>,
}

thread_local! {
    static THREAD_CACHE: RefCell<ThreadCache> = RefCell::new(ThreadCache {
        questions: Bounded::new(MOST_QUESTIONS),
        key: Vec::new(),
        numbers: Vec::new(),
    });
}

/// The figure that a function's arguments ask for.
pub(crate) fn answer<'a>(
    function: &Function,
    fixed: Fixed,
    arguments: impl Iterator<Item = (&'a Argument, &'a Value)> + Clone,
) -> Outcome<f64> {
    THREAD_CACHE.with_borrow_mut(|ThreadCache { questions, key, numbers }| {
        key.clear();
        key.shrink_to(MOST_BYTES);
        numbers.clear();
        write_text(key, function.name);
        for (argument, value) in arguments.clone() {
            match argument.later(value) {
                Some(number) => {
                    key.push(Tag::Later as u8);
                    numbers.push(number);
                }
                None => write_value(key, value),
            }
        }
        if let Some((loaded, question)) = questions.entries.get(&**key)
            && loaded.is_current()
        {
            return question.answer(numbers);
        }
        let all = given::read(arguments)?;
        let loaded = Loaded::shared(&all)?;
        let question = loaded.question(fixed, &all)?;
        let answer = question.answer(numbers);
        questions.insert(key, (loaded, question));
        answer
    })
}

/// Each part of a key starts with its kind, and tells its length, so no two calls share a key.
enum Tag {
    Later,
    Missing,
    Blank,
    Number,
    Text,
    True,
    False,
    Error,
    Array,
    ZeroOrBlank,
}

fn write_value(key: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Number(number) => {
            key.push(Tag::Number as u8);
            key.extend_from_slice(&number.to_le_bytes());
        }
        Value::Text(text) => write_text(key, text),
        Value::Boolean(truth) => key.push(if *truth { Tag::True } else { Tag::False } as u8),
        Value::Array(array) => {
            let (rows, columns) = array.shape();
            key.push(Tag::Array as u8);
            key.extend([rows, columns].iter().flat_map(|count| count.to_le_bytes()));
            array.cells().iter().for_each(|cell| write_value(key, cell));
        }
        Value::Missing => key.push(Tag::Missing as u8),
        Value::Blank => key.push(Tag::Blank as u8),
        Value::Error(_) => key.push(Tag::Error as u8),
        Value::ZeroOrBlank => key.push(Tag::ZeroOrBlank as u8),
    }
}

fn write_text(key: &mut Vec<u8>, text: &str) {
    key.push(Tag::Text as u8);
    key.extend_from_slice(&text.len().to_le_bytes());
    key.extend_from_slice(text.as_bytes());
}

/// Frees what is shared and what this thread keeps, before the add-in is unloaded.
#[cfg(windows)]
pub(crate) fn clear() {
    *shared() = Bounded::new(MOST_LOADED);
    THREAD_CACHE.with_borrow_mut(|cache| cache.questions = Bounded::new(MOST_QUESTIONS));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_keeps_within_its_count_and_its_bytes() {
        let mut map = Bounded::new(3);
        for key in 0..10 {
            map.insert(&[key], ());
            assert!(map.entries.len() <= 3 && map.entries.contains_key(&[key][..]));
        }
        map.insert(&vec![0; MOST_BYTES], ());
        assert_eq!((map.entries.len(), map.bytes), (1, MOST_BYTES));
        map.insert(&vec![0; MOST_BYTES + 1], ());
        assert!(map.entries.is_empty());
    }
}
