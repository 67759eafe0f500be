//! Every formula of the catalogue is named by a test.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// Background and traps, which need no test of their own.
const OTHER_FAMILIES: [&str; 3] = ["PRB", "ERR", "NUM"];

fn ids(text: &str) -> impl Iterator<Item = String> {
    let is_id = |word: &&str| {
        word.split_once('-').is_some_and(|(family, number)| {
            family.len() == 3
                && family.bytes().all(|letter| letter.is_ascii_uppercase())
                && number.parse::<u8>().is_ok()
        })
    };
    text.split([' ', ',', ':', '.']).filter(is_id).map(str::to_owned)
}

/// The ids in the comments that stand directly above a `#[test]`.
fn named_in(source: &str) -> Vec<String> {
    let mut before_tests: Vec<_> = source.split("#[test]").collect();
    before_tests.pop();
    let comments = before_tests.into_iter().flat_map(|before| {
        before.trim_end().lines().rev().take_while(|line| line.trim_start().starts_with("///"))
    });
    comments.flat_map(ids).collect()
}

#[test]
fn every_formula_is_named_by_a_test() {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let catalogue = fs::read_to_string(package.join("../../docs/formulas.md")).unwrap();
    let entries = catalogue
        .lines()
        .filter_map(|line| ids(line.strip_prefix("- ")?.split(' ').next()?).next());
    let listed: BTreeSet<_> = entries.collect();
    let sources = fs::read_dir(package.join("tests/all")).unwrap();
    let named: BTreeSet<_> = sources
        .flat_map(|file| named_in(&fs::read_to_string(file.unwrap().path()).unwrap()))
        .collect();

    let untested: Vec<_> =
        listed.difference(&named).filter(|id| !OTHER_FAMILIES.contains(&&id[..3])).collect();
    assert!(untested.is_empty(), "no test names {untested:?}");
    let unknown: Vec<_> = named.difference(&listed).collect();
    assert!(unknown.is_empty() && !named.is_empty(), "the catalogue lacks {unknown:?}");
}
