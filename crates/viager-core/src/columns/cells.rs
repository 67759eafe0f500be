//! The words of many policies, laid out by column.

use crate::Word;

/// The cells of a [`Column`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cells<'a> {
    /// Numbers.
    Numbers(&'a [f64]),
    /// Whole numbers, such as ages, dates as yyyymmdd, or the codes of names.
    Whole(&'a [i32]),
}

/// A word, and its value for each policy of a batch, as [`Request::set`](crate::Request::set) takes it.
pub type Column<'a> = (Word, Cells<'a>);

impl Cells<'_> {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(cells) => cells.len(),
            Self::Whole(cells) => cells.len(),
        }
    }

    pub(super) fn get(&self, row: usize) -> Option<f64> {
        match self {
            Self::Numbers(cells) => cells.get(row).copied(),
            Self::Whole(cells) => cells.get(row).map(|&cell| cell.into()),
        }
    }
}
