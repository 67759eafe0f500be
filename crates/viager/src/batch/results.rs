//! What a batch gives.

use super::evaluator::RowOutcome;
use crate::TableRow;
use crate::io::stream::{Cell, Texts};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;

/// Columns of results: first those of text, such as labels, and then those of numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    texts: Vec<(String, Texts)>,
    numbers: Vec<(String, Vec<Option<f64>>)>,
    rows: usize,
}

impl Table {
    pub(super) fn new(
        texts: impl IntoIterator<Item = String>,
        numbers: impl IntoIterator<Item = String>,
    ) -> Self {
        Self {
            texts: texts.into_iter().map(|name| (name, Texts::default())).collect(),
            numbers: numbers.into_iter().map(|name| (name, Vec::new())).collect(),
            rows: 0,
        }
    }

    pub(super) fn reserve(&mut self, rows: usize) {
        self.numbers.iter_mut().for_each(|(_, cells)| cells.reserve(rows));
    }

    /// Adds a row. The numbers that it lacks are empty.
    #[inline]
    pub(super) fn push<'a>(
        &mut self,
        texts: impl IntoIterator<Item = &'a str>,
        numbers: impl IntoIterator<Item = Option<f64>>,
    ) {
        let mut numbers = numbers.into_iter().fuse();
        self.texts
            .iter_mut()
            .zip(texts)
            .for_each(|((_, cells), text)| cells.push(Cell::Text(text)));
        self.numbers.iter_mut().for_each(|(_, cells)| cells.push(numbers.next().flatten()));
        self.rows += 1;
    }

    /// Adds many rows to a table that has no text.
    pub(super) fn extend(&mut self, columns: &[&[f64]]) {
        for ((_, cells), column) in self.numbers.iter_mut().zip(columns) {
            cells.extend(column.iter().copied().map(Some));
        }
        self.rows += columns.first().map_or(0, |column| column.len());
    }

    pub(super) fn append(&mut self, later: &Self) {
        for ((_, cells), (_, more)) in self.texts.iter_mut().zip(&later.texts) {
            (0..later.rows).for_each(|row| cells.push(Cell::Text(more.get(row))));
        }
        for ((_, cells), (_, more)) in self.numbers.iter_mut().zip(&later.numbers) {
            cells.extend_from_slice(more);
        }
        self.rows += later.rows;
    }

    /// A life table, with commutation columns if its rows have them.
    pub fn of_life(rows: &[TableRow]) -> Self {
        const HEADINGS: [&str; 11] =
            ["age", "qx", "lx", "dx", "ex", "Dx", "Nx", "Sx", "Cx", "Mx", "Rx"];
        let width = if rows.iter().any(|row| row.commutation.is_some()) { 11 } else { 5 };
        let mut table = Self::new(None, HEADINGS.into_iter().take(width).map(str::to_owned));
        for row in rows {
            let life = [row.age.into(), row.death_rate, row.survivors, row.deaths].map(Some);
            let sums = row.commutation.map(|at| [Some(at.d), at.n, at.s, Some(at.c), at.m, at.r]);
            table.push(
                None,
                life.into_iter().chain([row.expectation]).chain(sums.into_iter().flatten()),
            );
        }
        table
    }

    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Each column of text, with its heading.
    pub fn text_columns(&self) -> impl Iterator<Item = (&str, impl Iterator<Item = &str>)> {
        self.texts
            .iter()
            .map(|(name, cells)| (name.as_str(), (0..cells.len()).map(|row| cells.get(row))))
    }

    /// Each column of numbers, with its heading.
    pub fn number_columns(&self) -> impl Iterator<Item = (&str, &[Option<f64>])> {
        self.numbers.iter().map(|(name, cells)| (name.as_str(), &cells[..]))
    }

    /// The same, for a front end that lays them out in the memory that they have.
    #[doc(hidden)]
    pub fn into_number_columns(self) -> impl Iterator<Item = (String, Vec<Option<f64>>)> {
        self.numbers.into_iter()
    }

    /// The column of text with this heading.
    pub fn texts(&self, name: &str) -> Result<Vec<&str>, Problem> {
        let place = place_among(self.texts.iter().map(|(name, _)| name.as_str()), name)?;
        Ok(self.text_columns().skip(place).take(1).flat_map(|(_, cells)| cells).collect())
    }

    /// The column of numbers with this heading. A figure that is not known is `None`.
    pub fn numbers(&self, name: &str) -> Result<&[Option<f64>], Problem> {
        Ok(&self.numbers
            [place_among(self.number_columns().map(|(name, _)| name).collect::<Vec<_>>(), name)?]
        .1)
    }
}

fn place_among<'a>(names: impl IntoIterator<Item = &'a str> + Clone, name: &str) -> Outcome<usize> {
    names.clone().into_iter().position(|known| known == name).ok_or_else(|| {
        let names: Vec<_> = names.into_iter().collect();
        Problem::new(format!("{name:?} is not among the results"))
            .with_help(format!("they are {}; the setting `figures` adds others", names.join(", ")))
            .suggesting(closest(name, names))
    })
}

/// The figures of one policy, under the headings that `viager value` gives them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures<'a> {
    pub(super) headings: &'a [(String, bool)],
    pub(super) values: &'a [Option<f64>],
}

impl<'a> Figures<'a> {
    /// Each heading and its figure. A premium is `None` where none is left to pay and the basis does
    /// not reach back to issue.
    pub fn all(&self) -> impl Iterator<Item = (&'a str, Option<f64>)> + use<'a> {
        self.names().zip(self.values.iter().copied())
    }

    /// The figure with this heading, such as `reserve`, or `reserve_deaths` for a shock `deaths`.
    pub fn get(&self, name: &str) -> Result<Option<f64>, Problem> {
        Ok(self.values[place_among(self.names(), name)?])
    }

    fn names(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.headings.iter().map(|(name, _)| name.as_str())
    }
}

/// The results of a book.
#[derive(Clone, Debug, PartialEq)]
pub struct Results {
    pub(super) policies: Table,
    pub(super) outcomes: Vec<RowOutcome>,
    /// The sums, or why they would be short.
    pub(super) sums: Outcome<Sums>,
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sums {
    pub(super) by_group: Table,
    pub(super) of_all: Table,
    pub(super) flows: Table,
    pub(super) summary: Table,
}

impl Results {
    /// A row of figures for each policy, in the order given. A file's rows start with their `id`.
    /// A row that was not valued has no figures.
    pub fn policies(&self) -> &Table {
        &self.policies
    }

    /// What became of each row.
    pub fn outcomes(&self) -> &[RowOutcome] {
        &self.outcomes
    }

    /// A row for each group, or one for the whole book: its labels, its `policies`, and the exact
    /// sum of each figure that is money.
    ///
    /// If a row was refused, this is its refusal, unless the batch has `skip_refused`.
    pub fn totals(&self) -> Result<&Table, Problem> {
        Ok(&self.sums()?.by_group)
    }

    /// The sum of one figure over the whole book. It fails as [`totals`](Self::totals) does.
    pub fn total(&self, name: &str) -> Result<f64, Problem> {
        let sum = self.sums()?.of_all.numbers(name)?.first().copied().flatten();
        sum.ok_or_else(|| Problem::new(format!("{name}: has no total, because a policy lacks it")))
    }

    /// The periods of a projection or a profit test by group, or the years of illustrations by `id`, as
    /// the command line prints them. Other jobs have none. It fails as [`totals`](Self::totals) does.
    pub fn flows(&self) -> Result<&Table, Problem> {
        Ok(&self.sums()?.flows)
    }

    /// For each group, the measures of a profit test, or the capital for each risk of a solvency run.
    /// Other jobs have none. It fails as [`totals`](Self::totals) does.
    pub fn summary(&self) -> Result<&Table, Problem> {
        Ok(&self.sums()?.summary)
    }

    /// What the user should know, such as the columns that were not used.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The policies, totals, flows and summary. The last three are empty where they would fail.
    #[doc(hidden)]
    pub fn into_tables(self) -> [Table; 4] {
        let Sums { by_group, flows, summary, .. } = self.sums.unwrap_or_default();
        [self.policies, by_group, flows, summary]
    }

    fn sums(&self) -> Outcome<&Sums> {
        self.sums.as_ref().map_err(Problem::clone)
    }
}
