//! Sums that do not depend on the order of the rows or the number of threads.

use std::collections::BTreeMap;

use super::sum::Sum;
use crate::Total;
use crate::problem::{Outcome, Problem};
use crate::stream::Row;
use crate::write::{Column, Drafts, Output, Style, Value, draft_table};

/// Each group takes about 80 bytes for each figure.
const MOST_GROUPS: usize = 200_000;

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

/// The sums of some rows.
#[derive(Clone)]
struct Sums<T> {
    policies: u64,
    /// Each sum, and whether a policy lacked its figure.
    figures: Box<[(T, bool)]>,
}

impl<T: Clone + Default> Sums<T> {
    fn new(width: usize) -> Self {
        Self { policies: 0, figures: vec![(T::default(), false); width].into() }
    }

    #[inline(always)]
    fn add(&mut self, figures: &[Option<f64>], add: impl Fn(&mut T, f64)) {
        self.policies += 1;
        for ((sum, is_lacking), figure) in self.figures.iter_mut().zip(figures) {
            figure.map_or_else(|| *is_lacking = true, |figure| add(sum, figure));
        }
    }

    fn merge<U>(&mut self, other: &Sums<U>, merge: impl Fn(&mut T, &U)) {
        self.policies += other.policies;
        for ((sum, is_lacking), (more, lacks)) in self.figures.iter_mut().zip(&other.figures) {
            merge(sum, more);
            *is_lacking |= lacks;
        }
    }

    fn line(
        &self,
        labels: Vec<String>,
        kept: &[usize],
        get: impl Fn(&T) -> Outcome<f64>,
    ) -> Outcome<Line> {
        let sum = |&index: &usize| {
            let (sum, is_lacking) = &self.figures[index];
            (!is_lacking).then(|| get(sum)).transpose()
        };
        let sums = kept.iter().map(sum).collect::<Outcome<_>>()?;
        Ok(Line { labels, policies: self.policies, sums })
    }
}

/// Running sums, by the cells of some columns.
#[derive(Clone)]
pub(crate) struct Groups<'a> {
    by: &'a [usize],
    /// The sums, where there are no groups.
    all: Sums<Total>,
    groups: BTreeMap<String, Sums<Sum>>,
    label: String,
}

impl<'a> Groups<'a> {
    pub(crate) fn new(by: &'a [usize], width: usize) -> Self {
        Self { by, all: Sums::new(width), groups: BTreeMap::new(), label: String::new() }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, row: &Row, figures: &[Option<f64>]) {
        match self.by {
            [] => self.all.add(figures, Total::add),
            _ => self.add_to_group(row, figures),
        }
    }

    /// Adds many rows, where there are no groups.
    pub(crate) fn add_columns(&mut self, columns: [&[f64]; 3]) {
        self.all.policies += columns[0].len() as u64;
        for ((sum, _), column) in self.all.figures.iter_mut().zip(columns) {
            sum.extend(column.iter().copied());
        }
    }

    fn add_to_group(&mut self, row: &Row, figures: &[Option<f64>]) {
        write_label(&mut self.label, row, self.by);
        if let Some(sums) = self.groups.get_mut(&self.label) {
            return sums.add(figures, Sum::add);
        }
        let mut sums = Sums::new(self.all.figures.len());
        sums.add(figures, Sum::add);
        self.groups.insert(self.label.clone(), sums);
    }

    pub(crate) fn merge(&mut self, other: Self) -> Outcome<()> {
        self.all.merge(&other.all, Total::merge);
        for (label, sums) in other.groups {
            let merge = |known: &mut Sums<Sum>| known.merge(&sums, Sum::merge);
            self.groups.entry(label).and_modify(merge).or_insert(sums);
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
        for (label, sums) in self.groups {
            self.all.merge(&sums, |total, sum| total.extend(sum.parts()));
            lines.push(sums.line(
                labels_in(&label).map(str::to_owned).collect(),
                kept,
                Sum::get,
            )?);
        }
        lines.push(self.all.line(Vec::new(), kept, |total| Ok(total.get()?))?);
        Ok(Totals { by, figures, lines })
    }
}

/// Joins a row's cells in some columns into the label of its group.
pub(super) fn write_label(label: &mut String, row: &Row, by: &[usize]) {
    label.clear();
    for &index in by {
        let letters = row.trimmed(index).chars();
        label.extend(letters.map(|letter| if letter == PARTING { ' ' } else { letter }));
        label.push(PARTING);
    }
}

/// The cells that a label was joined from.
pub(super) fn labels_in(label: &str) -> impl Iterator<Item = &str> + Clone {
    label.split_terminator(PARTING)
}
