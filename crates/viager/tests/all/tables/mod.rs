//! The readers of tables, on small invented files.

mod assumptions;
mod choosing;
mod damage;
mod doubts;
mod impostors;
mod inspection;
mod kinds;
mod layouts;
mod mutations;
mod ways;
mod xtbml;

use std::path::PathBuf;

use viager::Problem;
use viager::tables::{Choice, MORTALITY, MortalityRates, Reader, Reading, read_mortality};

/// Words with their values.
type Words<'a> = &'a [(&'a str, &'a str)];

fn read<T>(
    reader: &Reader<T>,
    content: impl AsRef<[u8]>,
    words: Words,
) -> Result<Reading<T>, Problem> {
    saved(|path, choice| reader.read(&path, choice), content, words)
}

/// Gives a reader a file named `sample` with this content.
fn saved<T>(
    reader: impl Fn(PathBuf, &Choice) -> Result<T, Problem>,
    content: impl AsRef<[u8]>,
    words: Words,
) -> Result<T, Problem> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample");
    std::fs::write(&path, content).unwrap();
    let mut choice = Choice::default();
    for (word, text) in words {
        choice.set(word, text)?;
    }
    reader(path, &choice)
}

#[track_caller]
fn mortality(content: impl AsRef<[u8]>, words: Words) -> Reading<MortalityRates> {
    saved(read_mortality, content, words).unwrap()
}

/// Asserts that a file is read as these rates by age, with no note.
#[track_caller]
fn assert_rates(content: &str, words: Words, first_age: u16, rates: &[f64]) {
    let reading = read(&MORTALITY, content, words).map(|reading| (reading.data, reading.notes));
    let expected = MortalityRates::Ultimate { first_age, rates: rates.to_vec() };
    assert_eq!(reading, Ok((expected, Vec::new())), "{content}");
}

/// Asserts that a file is refused as mortality in words that include `text`.
#[track_caller]
fn assert_refused(content: &str, words: Words, text: &str) {
    assert_fails(read(&MORTALITY, content, words), text);
}

#[track_caller]
fn assert_fails<T: std::fmt::Debug>(outcome: Result<T, Problem>, text: &str) {
    let problem = outcome.expect_err(text).to_string();
    assert!(problem.contains(text), "{text:?} is not in: {problem}");
}

/// Compares rates that may be blank.
#[track_caller]
fn assert_same(read: &MortalityRates, expected: &MortalityRates) {
    assert_eq!(format!("{read:?}"), format!("{expected:?}"));
}

/// A header, and a line for each age.
fn by_age(header: &str, ages: std::ops::Range<u32>, values: impl Fn(f64) -> String) -> String {
    let rows = ages.map(|age| format!("{age},{}\n", values(age.into())));
    format!("{header}\n{}", rows.collect::<String>())
}
