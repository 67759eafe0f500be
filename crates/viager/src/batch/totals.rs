//! Sums that do not depend on the order of the rows or the number of threads.

mod sum;

use std::collections::BTreeMap;

use self::sum::Sum;
use crate::Total;
use crate::io::stream::Row;
use crate::problem::{Outcome, Problem};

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
    pub lines: Vec<GroupTotal>,
}

/// One group's sums.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupTotal {
    /// Its cell in each column that makes the groups.
    pub labels: Vec<String>,
    /// How many rows were valued.
    pub policies: u64,
    /// The sum of each figure, unless a policy lacks it.
    pub sums: Vec<Option<f64>>,
}

/// The sums of some rows.
#[derive(Clone)]
struct RunningSums<T> {
    policies: u64,
    /// Each sum, and whether a policy lacked its figure.
    figures: Box<[(T, bool)]>,
}

impl<T: Clone + Default> RunningSums<T> {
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

    fn merge<U>(&mut self, other: &RunningSums<U>, merge: impl Fn(&mut T, &U)) {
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
    ) -> Outcome<GroupTotal> {
        let sum = |&index: &usize| {
            let (sum, is_lacking) = &self.figures[index];
            (!is_lacking).then(|| get(sum)).transpose()
        };
        let sums = kept.iter().map(sum).collect::<Outcome<_>>()?;
        Ok(GroupTotal { labels, policies: self.policies, sums })
    }
}

/// Running sums, by the cells of some columns.
#[derive(Clone)]
pub struct GroupSums<'a> {
    by: &'a [usize],
    /// The sums, where there are no groups.
    all: RunningSums<Total>,
    groups: BTreeMap<String, RunningSums<Sum>>,
    label: String,
}

impl<'a> GroupSums<'a> {
    pub(crate) fn new(by: &'a [usize], width: usize) -> Self {
        Self { by, all: RunningSums::new(width), groups: BTreeMap::new(), label: String::new() }
    }

    /// Adds the figures of a row to its group.
    #[inline(always)]
    pub fn add(&mut self, row: &Row, figures: &[Option<f64>]) {
        match self.by {
            [] => self.all.add(figures, Total::add),
            _ => self.add_to_group(row, figures),
        }
    }

    /// Adds many rows, where there are no groups.
    pub fn add_columns(&mut self, columns: [&[f64]; 3]) {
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
        let mut sums = RunningSums::new(self.all.figures.len());
        sums.add(figures, Sum::add);
        self.groups.insert(self.label.clone(), sums);
    }

    /// Adds other sums. It fails if there are then too many groups.
    pub fn merge(&mut self, other: Self) -> Outcome<()> {
        self.all.merge(&other.all, Total::merge);
        for (label, sums) in other.groups {
            let merge = |known: &mut RunningSums<Sum>| known.merge(&sums, Sum::merge);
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
