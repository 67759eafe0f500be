//! Basis files of format 1, with the figures that their first release gave. They are never edited:
//! a new key gets a new file, with its policies and figures beside it.
//!
//! Where that release was wrong, `NAME.corrections.csv` has the right figure, from plain sums that
//! share no code with the library. A mortality shock scales death alone in a decrement table, and
//! an inflation shock reaches expense legs.

use std::collections::BTreeSet;
use std::fs;

use toml::de::{DeTable, DeValue};
use viager::{Settings, Topic, Word};

use crate::support::{Folder, Row, repository, rows};

const FOLDER: &str = "crates/viager-cli/tests/data/format-1";

/// Keys of a file of deaths and exposures, which `viager fit` reads and no basis can.
const NOT_OF_A_BASIS: [&str; 2] = ["deaths_column", "exposure_column"];

/// Each basis file, without its extension.
fn names() -> Vec<String> {
    let files = fs::read_dir(repository().join(FOLDER)).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = files
        .filter_map(|file| Some(format!("{FOLDER}/{}", file.strip_suffix(".toml")?)))
        .collect();
    assert!(!names.is_empty());
    names
}

/// The first release's figures, with their corrections.
fn right_figures(folder: &Folder, name: &str) -> Vec<Row> {
    let mut figures = rows(&folder.read(&format!("{name}.figures.csv")));
    let corrections = fs::read_to_string(folder.path(&format!("{name}.corrections.csv")));
    for correction in corrections.iter().flat_map(|text| rows(text)) {
        let row = figures.iter_mut().find(|row| row["id"] == correction["id"]).unwrap();
        row.get_mut(&correction["column"]).unwrap().clone_from(&correction["figure"]);
    }
    figures
}

#[test]
fn each_file_opens_and_gives_its_figures() {
    let folder = Folder::with_copy_of(FOLDER);
    for name in names() {
        let figures = "--figures gross_reserve,zillmer_reserve";
        let ran = folder.ok(&format!("value {name}.policies.csv --basis {name}.toml {figures}"));
        let (today, frozen) = (rows(&ran.out), right_figures(&folder, &name));
        assert_eq!(today.len(), frozen.len());
        for (today, frozen) in today.iter().zip(&frozen) {
            let number = |text: &str| text.parse::<f64>().unwrap();
            let allowed = 1e-12 * (10_000.0 + number(&frozen["pv_benefits"]));
            for (column, was) in frozen {
                let is = &today[column];
                let is_kept = is == was || (number(is) - number(was)).abs() <= allowed;
                assert!(is_kept, "{name}, {}: {column} was {was}, and is {is}", frozen["id"]);
            }
        }
    }
}

/// Adds each key with its place: the section that it is in, `legs` or `transitions`.
fn gather(place: &str, value: &DeValue, keys: &mut BTreeSet<(String, String)>) {
    for item in value.as_array().into_iter().flatten() {
        gather(place, item.get_ref(), keys);
    }
    for (key, value) in value.as_table().into_iter().flatten() {
        let key: &str = key.get_ref();
        keys.insert((place.to_owned(), key.to_owned()));
        let inner = match key {
            "transitions" | "probabilities" => "transitions",
            _ if place == "top" || key == "legs" => key,
            _ => place,
        };
        gather(inner, value.get_ref(), keys);
    }
}

#[test]
fn together_they_use_every_key() {
    let mut used = BTreeSet::new();
    for name in names() {
        let text = fs::read_to_string(repository().join(format!("{name}.toml"))).unwrap();
        gather("top", &DeValue::Table(DeTable::parse(&text).unwrap().into_inner()), &mut used);
    }
    let mut unused = Vec::new();
    let mut need = |key: &'static str, places: &[&str]| {
        if !places.iter().any(|&place| used.contains(&(place.to_owned(), key.to_owned()))) {
            unused.push(format!("{key} in {}", places[0]));
        }
    };
    for word in Word::ALL.iter().filter(|word| word.topic() != Topic::Question) {
        need(word.name(), &["pricing", "valuation", "products", "columns"]);
    }
    for (place, keys) in Settings::file_keys() {
        // Tables and curves choose within their files by the same keys.
        let files = ["tables", "curves"];
        let places = if files.contains(&place) { &files[..] } else { &[place] };
        keys.iter().filter(|key| !NOT_OF_A_BASIS.contains(key)).for_each(|key| need(key, places));
    }
    assert!(unused.is_empty(), "add a file to {FOLDER} that uses {unused:?}");
}
