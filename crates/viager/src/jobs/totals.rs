//! Sums that do not depend on the order of the rows or the number of threads.

use std::collections::BTreeMap;

use crate::Total;
use crate::problem::{Outcome, Problem};
use crate::stream::Row;
use crate::write::{Column, Drafts, Output, Style, Value, draft_table};

/// Each group takes about a kilobyte for each figure.
const MOST_GROUPS: usize = 100_000;

/// Parts a group's labels. It sorts before every printable character.
const PARTING: char = '\u{1f}';

/// The sums of a portfolio's figures, by group and for all.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// The columns that make the groups.
    pub by: Vec<String>,
    /// The figures that were added up.
    pub figures: Vec<String>,
    /// A line for each group, in the order of their labels, and last one for all, with no labels.
    pub lines: Vec<Line>,
}

/// One group's sums.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its cell in each column that makes the groups.
    pub labels: Vec<String>,
    /// How many rows were valued.
    pub policies: u64,
    /// The sum of each figure, unless a policy lacks it.
    pub sums: Vec<Option<f64>>,
}

impl Totals {
    /// Writes a line for each group or, with no groups, the one line for all.
    pub fn draft(&self, output: &Output, style: &Style) -> Outcome<Drafts> {
        let labels = self.by.iter().map(Column::text).chain([Column::number("policies")]);
        let columns: Vec<_> = labels
            .chain(self.figures.iter().map(|name| Column::number(name).shown_to(2)))
            .collect();
        let lines =
            self.lines.iter().filter(|line| line.labels.len() == self.by.len()).map(|line| {
                let labels = line.labels.iter().map(|label| Value::Text(label));
                labels
                    .chain([Value::Number(line.policies as f64)])
                    .chain(line.sums.iter().map(|&sum| sum.into()))
            });
        draft_table(output, &columns, style, lines)
    }
}

#[derive(Clone)]
struct Sums {
    policies: u64,
    /// Each sum, and whether a policy lacked its figure.
    figures: Vec<(Total, bool)>,
}

impl Sums {
    fn new(width: usize) -> Self {
        Self { policies: 0, figures: vec![(Total::new(), false); width] }
    }

    fn merge(&mut self, other: &Self) {
        self.policies += other.policies;
        for ((sum, is_lacking), (more, lacks)) in self.figures.iter_mut().zip(&other.figures) {
            sum.merge(more);
            *is_lacking |= lacks;
        }
    }

    fn line(&self, labels: Vec<String>, kept: &[usize]) -> Outcome<Line> {
        let sum = |&index: &usize| {
            Some(&self.figures[index])
                .filter(|(_, is_lacking)| !is_lacking)
                .map(|(sum, _)| sum.get())
                .transpose()
        };
        Ok(Line {
            labels,
            policies: self.policies,
            sums: kept.iter().map(sum).collect::<Result<_, _>>()?,
        })
    }
}

/// Running sums, by the cells of some columns.
#[derive(Clone)]
pub(crate) struct Groups<'a> {
    by: &'a [usize],
    /// The sums, where there are no groups.
    all: Sums,
    groups: BTreeMap<String, Sums>,
    label: String,
}

impl<'a> Groups<'a> {
    pub(crate) fn new(by: &'a [usize], width: usize) -> Self {
        Self { by, all: Sums::new(width), groups: BTreeMap::new(), label: String::new() }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row, figures: &[Option<f64>]) {
        let sums = if self.by.is_empty() { &mut self.all } else { self.group_of(row) };
        sums.policies += 1;
        for ((sum, is_lacking), figure) in sums.figures.iter_mut().zip(figures) {
            figure.map_or_else(|| *is_lacking = true, |figure| sum.add(figure));
        }
    }

    /// Adds many rows, where there are no groups.
    pub(crate) fn add_columns(&mut self, columns: [&[f64]; 3]) {
        self.all.policies += columns[0].len() as u64;
        for ((sum, _), column) in self.all.figures.iter_mut().zip(columns) {
            sum.extend(column.iter().copied());
        }
    }

    fn group_of(&mut self, row: &Row) -> &mut Sums {
        self.label.clear();
        for &index in self.by {
            self.label.extend(
                row.trimmed(index)
                    .chars()
                    .map(|letter| if letter == PARTING { ' ' } else { letter })
                    .chain([PARTING]),
            );
        }
        if !self.groups.contains_key(&self.label) {
            self.groups.insert(self.label.clone(), Sums::new(self.all.figures.len()));
        }
        self.groups.get_mut(&self.label).unwrap_or(&mut self.all)
    }

    pub(crate) fn merge(&mut self, other: Self) -> Outcome<()> {
        self.all.merge(&other.all);
        for (label, sums) in other.groups {
            self.groups.entry(label).and_modify(|known| known.merge(&sums)).or_insert(sums);
        }
        let refusal = || {
            Problem::new(format!("there are more than {MOST_GROUPS} groups"))
                .with_help("group by a column with fewer values")
        };
        if self.groups.len() <= MOST_GROUPS { Ok(()) } else { Err(refusal()) }
    }

    /// The totals of the figures at the places `kept`, which have these names.
    pub(crate) fn finish(
        mut self,
        by: Vec<String>,
        figures: Vec<String>,
        kept: &[usize],
    ) -> Outcome<Totals> {
        let mut lines = Vec::new();
        for (label, sums) in &self.groups {
            self.all.merge(sums);
            lines.push(
                sums.line(label.split_terminator(PARTING).map(str::to_owned).collect(), kept)?,
            );
        }
        lines.push(self.all.line(Vec::new(), kept)?);
        Ok(Totals { by, figures, lines })
    }
}
