//! The commands, flags, words and keys that `viager` takes, and the columns that it prints.

use std::process::Command;

use serde_json::{Map, Value};

use super::Listing;
use crate::tools::{Outcome, capture, cargo, output_folder, root};

const POLICIES: &str = "examples/policies.csv --mortality sult --interest 5%";
const CLOSING: &str = "examples/closing/extract.csv --basis examples/closing/closing.toml --valuation-date 2024-12-31";

/// Each kind of result, and the arguments that print one as CSV.
const RESULTS: &[(&str, &[&str])] = &[
    ("value", &["value", POLICIES]),
    ("value, with shocks", &["value", CLOSING]),
    ("value --totals", &["value", POLICIES, "--totals -"]),
    ("value --rejects", &["value", POLICIES, "--rejects - -o target/baselines/results.csv"]),
    ("project", &["project", POLICIES]),
    ("project, with dates", &["project", CLOSING]),
    ("project --by-policy", &["project", POLICIES, "--by-policy"]),
    ("explain", &["explain", POLICIES, "--id E-1003"]),
    ("calc --batch", &["calc --batch examples/questions.csv --mortality sult --interest 5%"]),
    ("table", &["table sult"]),
    ("table --interest", &["table sult --interest 5%"]),
    ("decrements", &["decrements examples/experience/service.csv"]),
    (
        "fit --residuals",
        &["fit examples/experience/deaths.csv --residuals - -o target/baselines/law.txt"],
    ),
];

pub fn list() -> Outcome<Listing> {
    // With the examples, this is the very build that `cargo test` makes.
    capture(cargo().args(["build", "--bins", "--examples", "--target-dir", "target"]))?;
    output_folder("baselines")?;
    let mut listing = Listing::default();
    let surface = viager(&["surface"])?;
    let mut facts: Vec<_> = surface.lines().filter_map(|line| line.split_once('\t')).collect();
    facts.sort_unstable();
    facts.into_iter().for_each(|(subject, fact)| listing.add(subject, [fact]));

    for (name, arguments) in RESULTS {
        let printed = viager(arguments)?;
        let header = printed.lines().next().ok_or_else(|| format!("{name} printed nothing"))?;
        // Scripts read columns by their place too, so new ones can only go at the end.
        for (place, column) in (1..).zip(header.split(',')) {
            listing.add(&format!("columns of {name}"), [format!("{place:02} {column}").as_str()]);
        }
    }
    let record = viager(&["value", CLOSING, "--record - -o target/baselines/results.csv"])?;
    let record: Map<String, Value> = serde_json::from_str(&record)?;
    listing.add("keys of --record", record.keys().map(String::as_str));
    Ok(listing)
}

fn viager(arguments: &[&str]) -> Outcome<String> {
    let arguments = arguments.iter().flat_map(|words| words.split(' '));
    capture(Command::new(root().join("target/debug/viager")).args(arguments).current_dir(root()))
}
