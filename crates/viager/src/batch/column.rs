//! A caller's own columns.

use std::cell::OnceCell;
use std::ops::Range;

use crate::io::stream::{Cell, Texts, TypedRows};
use crate::problem::{Outcome, Problem};

/// A heading, and a cell for each policy. It borrows its cells.
///
/// The heading is read as a policy file's: it may be a word, a column that the basis chooses by, or
/// one that the basis file's `[columns]` name.
pub struct Column<'a> {
    name: &'a str,
    rows: usize,
    cell: Box<dyn Fn(usize) -> Cell<'a> + Send + Sync + 'a>,
}

impl<'a> Column<'a> {
    /// A column of numbers, whole numbers, dates, switches or `&str`, or of options of those.
    pub fn new<T: Copy + Into<Cell<'a>> + Sync>(name: &'a str, cells: &'a [T]) -> Self {
        Self::from_fn(name, cells.len(), |row| cells[row])
    }

    /// A column whose cell in each row, from 0, is what a function gives.
    ///
    /// ```
    /// use viager::batch::Column;
    ///
    /// let policies = vec![(String::from("term"), 40.0), (String::from("annuity"), 65.0)];
    /// let products = Column::from_fn("product", policies.len(), |row| &policies[row].0);
    /// ```
    pub fn from_fn<T: Into<Cell<'a>>>(
        name: &'a str,
        rows: usize,
        cell: impl Fn(usize) -> T + Send + Sync + 'a,
    ) -> Self {
        Self { name, rows, cell: Box::new(move |row| cell(row).into()) }
    }
}

/// Named cells in rows of one length.
pub(super) trait NamedCells: Copy {
    fn cell(&self, row: usize, column: usize) -> Cell<'_>;

    fn names(&self) -> impl Iterator<Item = &str> + Clone;

    fn rows(&self) -> Outcome<usize>;
}

impl NamedCells for &[Column<'_>] {
    #[inline]
    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        (self[column].cell)(row)
    }

    fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(|column| column.name)
    }

    fn rows(&self) -> Outcome<usize> {
        let first = self.first().ok_or_else(|| Problem::new("there are no columns"))?;
        match self.iter().find(|column| column.rows != first.rows) {
            None => Ok(first.rows),
            Some(odd) => Err(Problem::new(format!(
                "the column {:?} has {} cells, and {:?} has {}",
                odd.name, odd.rows, first.name, first.rows
            ))),
        }
    }
}

impl NamedCells for &[(&str, Cell<'_>)] {
    #[inline]
    fn cell(&self, _: usize, column: usize) -> Cell<'_> {
        self[column].1
    }

    fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.iter().map(|&(name, _)| name)
    }

    fn rows(&self) -> Outcome<usize> {
        Ok(1)
    }
}

/// Some consecutive rows of a book.
pub(super) struct CellRows<B> {
    book: B,
    rows: Range<usize>,
    /// The rows of any earlier parts of the book.
    before: usize,
    texts: Vec<OnceCell<Texts>>,
}

impl<B: NamedCells> CellRows<B> {
    pub(super) fn new(book: B, rows: Range<usize>) -> Self {
        Self { texts: vec![OnceCell::new(); book.names().count()], book, rows, before: 0 }
    }

    pub(super) fn after(self, before: usize) -> Self {
        Self { before, ..self }
    }
}

impl<B: NamedCells> TypedRows for CellRows<B> {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn cell(&self, row: usize, column: usize) -> Cell<'_> {
        self.book.cell(self.rows.start + row, column)
    }

    fn line(&self, row: usize) -> u64 {
        (self.before + self.rows.start + row) as u64 + 1
    }

    fn texts(&self) -> &[OnceCell<Texts>] {
        &self.texts
    }
}
