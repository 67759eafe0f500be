//! Holding a file's own totals and row counts against its rows.

use std::collections::VecDeque;
use std::ops::Range;

use super::recognise::{Claim, RowPattern};
use crate::io::cells::{Decimal, number};
use crate::io::stream::{Block, CellParser, Parsed, Row};
use crate::problem::{Outcome, Problem};

/// A total may cover the rows back to the start, or back or on to one of so many other totals.
const MOST_KEPT: usize = 1000;

/// A count of rows, and the sum of each column of [`RowPattern::summed`].
#[derive(Clone, Debug)]
pub(super) struct RowSums {
    rows: u64,
    /// Whether a row is bad. It is then reported, and totals are not expected to agree.
    is_damaged: bool,
    columns: Vec<f64>,
}

impl RowSums {
    /// The sums of the rows at these places of a block.
    pub(super) fn of(block: Block, places: Range<usize>, shape: &RowPattern) -> Self {
        let rows = block.rows().skip(places.start).take(places.len());
        let is_all = places.len() == block.rows().len();
        let mut is_damaged = if is_all {
            !block.has_whole_rows()
        } else {
            rows.clone().any(|row| row.check().is_err())
        };
        let decimal = shape.numbers.decimal().unwrap_or_default();
        let sum = |&(index, is_word): &(usize, bool)| {
            if is_all && let Some(sum) = block.whole_sum(index) {
                return sum as f64;
            }
            let mut read = |row: Row| match row.value(index) {
                "" => 0.0,
                cell if !is_word => number(cell, decimal).unwrap_or(0.0),
                cell => shape.numbers.read(cell).unwrap_or_else(|_| {
                    is_damaged = true;
                    0.0
                }),
            };
            let mut cells = vec![Parsed::Unread; places.len()];
            block.parse(index, places.clone(), &CellParser::Number, &mut cells, 1);
            let value =
                |(cell, row)| if let Parsed::Value(value) = cell { value } else { read(row) };
            cells.into_iter().zip(rows.clone()).map(value).sum()
        };
        let columns = shape.summed.iter().map(sum).collect();
        Self { rows: rows.len() as u64, is_damaged, columns }
    }
}

/// The sums so far, and the totals that no stretch of rows has matched yet.
pub(super) struct ControlTotals {
    /// Each summed column's index and name, and whether it holds a word.
    columns: Vec<(usize, String, bool)>,
    decimal: Option<Decimal>,
    start: RowSums,
    now: RowSums,
    /// The sums as they were at the latest totals.
    earlier: VecDeque<RowSums>,
    /// Each with its line, and the sums as they were there.
    open: Vec<(u64, Claim, RowSums)>,
}

impl ControlTotals {
    pub(super) fn new(shape: &RowPattern) -> Self {
        let column =
            |&(index, is_word): &(usize, bool)| (index, shape.names[index].clone(), is_word);
        let start = RowSums { rows: 0, is_damaged: false, columns: vec![0.0; shape.summed.len()] };
        Self {
            columns: shape.summed.iter().map(column).collect(),
            decimal: shape.numbers.decimal(),
            now: start.clone(),
            start,
            earlier: VecDeque::new(),
            open: Vec::new(),
        }
    }

    pub(super) fn add_rows(&mut self, sums: &RowSums) {
        self.now.rows += sums.rows;
        self.now.is_damaged |= sums.is_damaged;
        self.now.columns.iter_mut().zip(&sums.columns).for_each(|(all, more)| *all += more);
    }

    pub(super) fn add_bad_row(&mut self) {
        self.now.rows += 1;
        self.now.is_damaged = true;
    }

    pub(super) fn add_claim(&mut self, line: u64, claim: Claim) -> Outcome<()> {
        self.close_those_above_their_rows();
        let covers = |from: &RowSums| from.rows < self.now.rows && self.check(&claim, from).is_ok();
        if !self.earlier.iter().rev().chain([&self.start]).any(covers) {
            self.open.push((line, claim, self.now.clone()));
        }
        if self.earlier.len() == MOST_KEPT {
            self.earlier.pop_front();
        }
        self.earlier.push_back(self.now.clone());
        if self.open.len() > MOST_KEPT { self.finish() } else { Ok(()) }
    }

    fn close_those_above_their_rows(&mut self) {
        let mut open = std::mem::take(&mut self.open);
        open.retain(|(_, claim, from)| {
            from.rows == self.now.rows || self.check(claim, from).is_err()
        });
        self.open = open;
    }

    /// Refuses the first total that matches neither a stretch of rows nor the whole file.
    pub(super) fn finish(&mut self) -> Outcome<()> {
        self.close_those_above_their_rows();
        let open = std::mem::take(&mut self.open);
        let mut open = open.iter().filter(|_| !self.now.is_damaged);
        open.try_for_each(|(line, claim, _)| {
            self.check(claim, &self.start).map_err(|message| {
                Problem::new(message).at_line(*line).with_help(
                    "rows may be missing or changed; if the line is no total of these rows, remove it",
                )
            })
        })
    }

    /// Holds a claim against the rows since `from`. An error says how they differ.
    fn check(&self, claim: &Claim, from: &RowSums) -> Result<(), String> {
        let (label, rows) = (&claim.label, self.now.rows - from.rows);
        if let Some(claimed) = claim.rows.filter(|&claimed| claimed != rows) {
            return Err(format!("{label:?} counts {claimed}, but the file's rows number {rows}"));
        }
        // Every sum of money must agree. Other figures may be averages, so one that agrees will do.
        let (mut is_borne_out, mut doubt) = (claim.rows.is_some(), None);
        for (index, text) in &claim.figures {
            let Some(place) = self.columns.iter().position(|(at, ..)| at == index) else {
                is_borne_out |= self.is_rounded(text, rows as f64, 0.0);
                doubt.get_or_insert_with(|| {
                    format!("{label:?} gives {text}, but the file's rows number {rows}")
                });
                continue;
            };
            let ((_, name, is_word), all) = (&self.columns[place], self.now.columns[place]);
            let sum = all - from.columns[place];
            let disagreement = || {
                let sum = (sum * 1e6).round() / 1e6;
                format!("{label:?} gives {text} for {name}, but the rows add up to {sum}")
            };
            match self.is_rounded(text, sum, 1e-13 * all.abs()) {
                true => is_borne_out = true,
                false if *is_word => return Err(disagreement()),
                false => doubt = Some(disagreement()),
            }
        }
        doubt.filter(|_| !is_borne_out).map_or(Ok(()), Err)
    }

    /// Whether the text is the sum, to the decimals that it shows. Sums of `f64` carry some noise.
    fn is_rounded(&self, text: &str, sum: f64, noise: f64) -> bool {
        let marks = [Decimal::Point, Decimal::Comma];
        let is_read = |mark: Decimal| {
            self.decimal.is_none_or(|known| known == mark || number(text, known).is_none())
        };
        marks.into_iter().filter(|&mark| is_read(mark)).any(|mark| {
            let fraction =
                text.split_once(char::from(mark.mark())).map_or("", |(_, fraction)| fraction);
            let places = fraction.bytes().take_while(u8::is_ascii_digit).count();
            let half_unit = (0..places).fold(0.5, |half, _| half / 10.0);
            number(text, mark).is_some_and(|claimed| (claimed - sum).abs() <= half_unit + noise)
        })
    }
}
