//! The fastest way through a block: plain policies on one basis, by column.
//!
//! It only ever gives the bits that a row would get on its own. A row that it cannot read or value
//! is left for the evaluator, which says why.

use super::input::{Header, WordColumn};
use super::plan::Plan;
use crate::basis::PreparedFor;
use crate::io::stream::{Block, CellParser, Parsed, Row};
use crate::{Cells, Column, Figure, Plain, Word};

/// The cells of a block by column, and their premiums, values of benefits and reserves.
#[derive(Default)]
pub(crate) struct PlainBlock {
    cells: Vec<ColumnCells>,
    figures: [Vec<f64>; 3],
}

/// A column's cells as whole numbers, or else as any numbers.
#[derive(Default)]
struct ColumnCells {
    whole: Vec<i32>,
    numbers: Vec<f64>,
    are_whole: bool,
}

impl ColumnCells {
    /// An empty cell is read as `blank`, and a refused one as NaN.
    fn read(
        &mut self,
        block: Block,
        (column, header): (&WordColumn, &Header),
        parser: &CellParser,
        blank: f64,
    ) {
        let index = column.index;
        self.whole.resize(block.rows().len(), 0);
        // Each arm gets a loop of its own, in which the kind of cell is a constant.
        self.are_whole = match parser {
            CellParser::Number => block.read_whole(index, &CellParser::Number, &mut self.whole),
            other => block.read_whole(index, other, &mut self.whole),
        };
        if !self.are_whole {
            self.numbers.clear();
            let read = |row: Row| match row.parse(index, parser) {
                Parsed::Unread => header.parse(column, &row),
                usual => usual,
            };
            self.numbers.extend(block.rows().map(read).map(|cell| match cell {
                Parsed::Value(value) => value,
                Parsed::Empty => blank,
                _ => f64::NAN,
            }));
        }
    }

    fn cells(&self) -> Cells<'_> {
        if self.are_whole { Cells::Whole(&self.whole) } else { Cells::Numbers(&self.numbers) }
    }

    fn get(&self, row: usize) -> f64 {
        if self.are_whole { self.whole[row].into() } else { self.numbers[row] }
    }
}

impl Plan<'_> {
    /// Whether the rows can differ only in their product, years and amount.
    pub(crate) fn is_plain(&self) -> bool {
        let has_one_basis = self.shaping.is_empty() && self.header.choosers.is_empty();
        let has_amounts =
            self.assumptions.usual().is_ok_and(|group| group.has_amount || self.has_amount_column);
        has_one_basis
            && has_amounts
            && self.simple.iter().all(|column| Plain::WORDS.contains(&column.key.word))
    }
}

impl PlainBlock {
    /// Values what it can of a block of a plain file.
    pub(crate) fn value(&mut self, plan: &Plan, block: Block) {
        let Plan { header, simple, assumptions, .. } = plan;
        let rows = block.rows().len();
        for figures in &mut self.figures {
            figures.clear();
            figures.resize(rows, f64::NAN);
        }
        let Ok(group) = assumptions.usual() else { return };
        // A failure leaves NaNs, and those rows go to the evaluator.
        let _ = group.with_request(|template| {
            self.cells.resize_with(simple.len(), ColumnCells::default);
            for ((cells, column), parser) in self.cells.iter_mut().zip(simple).zip(&plan.parsers) {
                let blank = match column.key.word {
                    Word::Term => template.policy.term,
                    Word::Deferral => template.policy.deferral,
                    Word::Duration => template.policy.duration,
                    _ => f64::NAN,
                };
                cells.read(block, (column, header), parser, blank);
            }
            let columns: Vec<Column> = simple
                .iter()
                .zip(&self.cells)
                .map(|(column, cells)| (column.key.word, cells.cells()))
                .collect();
            let [premiums, benefits, reserves] = &mut self.figures;
            let mut figures = [
                (Figure::Premium, &mut premiums[..]),
                (Figure::PvBenefits, benefits),
                (Figure::Reserve, reserves),
            ];
            group.check_second_life(template.policy.second.is_some())?;
            group.with_basis(
                &assumptions.loader,
                Some((&template.policy, PreparedFor::AllAges)),
                None,
                |basis| basis.value_rows(template, &columns, &mut figures, &mut |_, _| ()),
            )?;
            if group.owes_closure_note()
                && let Some(row) = self.furthest(simple.iter().map(|column| column.key.word))
            {
                self.figures[2][row] = f64::NAN;
            }
            Ok(())
        });
    }

    /// The valued row that runs to the oldest age. Through the evaluator, it gets any note on closure.
    fn furthest(&self, words: impl Iterator<Item = Word> + Clone) -> Option<usize> {
        let spans = || {
            words
                .clone()
                .zip(&self.cells)
                .filter(|(word, _)| matches!(word, Word::Age | Word::Deferral | Word::Term))
        };
        let end = |row: usize| spans().map(|(_, cells)| cells.get(row)).sum::<f64>();
        (0..self.figures[2].len())
            .filter(|&row| !self.figures[2][row].is_nan())
            .map(|row| (end(row), row))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, row)| row)
    }

    /// The three columns of figures, if no row lacks them.
    pub(crate) fn all(&self, block: Block) -> Option<[&[f64]; 3]> {
        let [premiums, benefits, reserves] = &self.figures;
        let has_gaps = reserves.iter().fold(false, |has_gaps, reserve| has_gaps | reserve.is_nan());
        let is_whole = !has_gaps && block.has_whole_rows();
        is_whole.then_some([premiums, benefits, reserves])
    }

    /// The figures of the row at a place in the block, if it was valued.
    #[inline(always)]
    pub(crate) fn row(&self, row: &Row, place: usize) -> Option<[f64; 3]> {
        let [premiums, benefits, reserves] = &self.figures;
        let figures = [*premiums.get(place)?, *benefits.get(place)?, *reserves.get(place)?];
        (!figures[2].is_nan() && row.check().is_ok()).then_some(figures)
    }
}
