//! A surface as text: a line for each subject, with the facts that hold of it.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

const BEFORE_FACTS: &str = " => ";
const BETWEEN_FACTS: &str = " | ";

/// Subjects in the order of their first mention. A subject, and each of its facts, is a promise.
#[derive(Default)]
pub struct Listing {
    subjects: Vec<String>,
    facts: HashMap<String, BTreeSet<String>>,
}

impl Listing {
    pub fn parse(text: &str) -> Self {
        let mut listing = Self::default();
        for line in text.lines().filter(|line| !line.is_empty()) {
            match line.split_once(BEFORE_FACTS) {
                Some((subject, facts)) => listing.add(subject, facts.split(BETWEEN_FACTS)),
                None => listing.add(line, []),
            }
        }
        listing
    }

    pub fn add<'a>(&mut self, subject: &str, facts: impl IntoIterator<Item = &'a str>) {
        if !self.facts.contains_key(subject) {
            self.subjects.push(subject.to_owned());
        }
        let known = self.facts.entry(subject.to_owned()).or_default();
        known.extend(facts.into_iter().map(str::to_owned));
    }

    /// Each subject, with its facts.
    pub fn promises(&self) -> impl Iterator<Item = (&str, Vec<&str>)> {
        let facts = |subject: &str| self.facts[subject].iter().map(String::as_str).collect();
        self.subjects.iter().map(move |subject| (subject.as_str(), facts(subject)))
    }

    /// What this promises and the other does not.
    pub fn without(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        for subject in &self.subjects {
            let ours = &self.facts[subject];
            match other.facts.get(subject) {
                None => rest.add(subject, ours.iter().map(String::as_str)),
                Some(theirs) if ours.is_subset(theirs) => {}
                Some(theirs) => rest.add(subject, ours.difference(theirs).map(String::as_str)),
            }
        }
        rest
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (subject, facts) in self.promises() {
            match facts[..] {
                [] => writeln!(f, "{subject}")?,
                _ => writeln!(f, "{subject}{BEFORE_FACTS}{}", facts.join(BETWEEN_FACTS))?,
            }
        }
        Ok(())
    }
}
