//! The periods of many policies, added up by group.

use std::collections::BTreeMap;

use super::Period;
use super::sum::Sum;
use crate::problem::{Outcome, Problem};

/// A period of a group takes about half a kilobyte.
const MOST_LINES: usize = 500_000;

type Line = [Sum; Period::FIGURES.len()];

#[derive(Default)]
pub(crate) struct Ledger {
    groups: BTreeMap<Vec<String>, Vec<Line>>,
    lines: usize,
}

impl Ledger {
    /// How many periods the groups have between them.
    pub(crate) fn lines(&self) -> usize {
        self.lines
    }

    pub(crate) fn add(&mut self, labels: Vec<String>, periods: &[Period]) {
        let sums = self.group(labels, periods.len()).iter_mut().flatten();
        sums.zip(periods.iter().flat_map(|period| period.0)).for_each(|(sum, term)| sum.add(term));
    }

    pub(crate) fn merge(&mut self, other: Self) -> Outcome<()> {
        other.groups.into_iter().for_each(|(labels, lines)| self.merge_group(labels, &lines));
        if self.lines <= MOST_LINES {
            return Ok(());
        }
        Err(Problem::new(format!("the groups have more than {MOST_LINES} periods between them"))
            .with_help("use fewer groups or longer periods; or --by-policy, which has no limit"))
    }

    /// Each group's labels and periods, in the order of the labels.
    pub(crate) fn groups(&self) -> impl Iterator<Item = (&[String], Outcome<Vec<Period>>)> {
        self.groups.iter().map(|(labels, lines)| (&labels[..], lines.iter().map(period).collect()))
    }

    /// The periods of all groups together.
    pub(crate) fn all(&self) -> Outcome<Vec<Period>> {
        let mut all = Self::default();
        self.groups.values().for_each(|lines| all.merge_group(Vec::new(), lines));
        all.groups.values().flatten().map(period).collect()
    }

    fn merge_group(&mut self, labels: Vec<String>, lines: &[Line]) {
        let sums = self.group(labels, lines.len()).iter_mut().flatten();
        sums.zip(lines.iter().flatten()).for_each(|(sum, more)| sum.merge(more));
    }

    /// A group's lines, of which there are then at least `length`.
    fn group(&mut self, labels: Vec<String>, length: usize) -> &mut [Line] {
        let lines = self.groups.entry(labels).or_default();
        self.lines += length.saturating_sub(lines.len());
        lines.resize_with(length.max(lines.len()), Line::default);
        lines
    }
}

fn period(line: &Line) -> Outcome<Period> {
    let mut period = Period::default();
    for (figure, sum) in period.0.iter_mut().zip(line) {
        *figure = sum.get()?;
    }
    Ok(period)
}
