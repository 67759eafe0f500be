//! Many policies at once, laid out by column.

use super::Plain;
use super::columns::Columns;
use super::plain::whole_years;
use crate::error::ensure;
use crate::{Basis, Error, ErrorKind, Figure, Product, Request, Result, Standing, Word};

/// Rows are checked and converted this many at a time, in loops that the compiler vectorises.
const CHUNK: usize = 32;

/// The cells of a [`Column`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Cells<'a> {
    /// Numbers.
    Numbers(&'a [f64]),
    /// Whole numbers, such as ages, dates as yyyymmdd, or the codes of names.
    Whole(&'a [i32]),
}

/// A word, and its value for each policy of a batch, as [`Request::set`] takes it.
pub type Column<'a> = (Word, Cells<'a>);

impl Cells<'_> {
    fn len(&self) -> usize {
        match self {
            Self::Numbers(cells) => cells.len(),
            Self::Whole(cells) => cells.len(),
        }
    }

    fn get(&self, row: usize) -> Option<f64> {
        match self {
            Self::Numbers(cells) => cells.get(row).copied(),
            Self::Whole(cells) => cells.get(row).map(|&cell| cell.into()),
        }
    }

    /// Converts the cells from a row on, as far as there is room.
    #[inline(always)]
    fn read<T>(
        &self,
        first: usize,
        into: &mut [T; CHUNK],
        number: impl Fn(f64) -> T,
        whole: impl Fn(i32) -> T,
    ) {
        match self {
            Self::Numbers(cells) => into
                .iter_mut()
                .zip(cells.get(first..).unwrap_or(&[]))
                .for_each(|(slot, &cell)| *slot = number(cell)),
            Self::Whole(cells) => into
                .iter_mut()
                .zip(cells.get(first..).unwrap_or(&[]))
                .for_each(|(slot, &cell)| *slot = whole(cell)),
        }
    }
}

impl Basis<'_> {
    /// Values a batch: each row is `template` with the words of `columns` set.
    ///
    /// Each of `figures` is written for each row. A row that fails is handed to `fault` with its
    /// number, and its figures are left as they were; the count of such rows is returned. All
    /// columns have the same length. The figures have the bits that [`figure`](Self::figure) gives.
    ///
    /// ```
    /// use viager_core::mortality::SULT;
    /// use viager_core::{Cells, Figure, Policy, Prepared, Rate, Request, Scope, Word};
    ///
    /// let prepared = Prepared::new(&SULT, Rate::effective(0.05)?, Scope::YEARLY, [0.0; Scope::YEARLY_STORAGE])?;
    /// let columns = [(Word::Age, Cells::Whole(&[40, 50])), (Word::Duration, Cells::Numbers(&[20.0, 21.0]))];
    /// let mut reserves = [0.0; 2];
    /// let template = Request::about(Policy::endowment(0.0, 20.0));
    /// let faults = prepared.basis().value_rows(&template, &columns, &mut [(Figure::Reserve, &mut reserves)], &mut |row, error| {
    ///     assert_eq!((row, error.word()), (1, Some(Word::Duration)));
    /// })?;
    /// assert_eq!((reserves[0], faults), (1.0, 1));
    /// # Ok::<(), viager_core::Error>(())
    /// ```
    pub fn value_rows(
        &self,
        template: &Request,
        columns: &[Column],
        figures: &mut [(Figure, &mut [f64])],
        fault: &mut dyn FnMut(usize, Error),
    ) -> Result<usize> {
        let rows = figures.first().map_or(0, |(_, cells)| cells.len());
        let lengths = columns
            .iter()
            .map(|(_, cells)| cells.len())
            .chain(figures.iter().map(|(_, cells)| cells.len()));
        for length in lengths {
            let ragged = Error::new(
                ErrorKind::Storage,
                "a column has {seen} rows, and the first figure has {limit}",
            );
            ensure(length == rows, ragged.having_seen(length as f64).with_limit(rows as f64))?;
        }
        let (mut chunk, mut faults) = (Chunk::new(self, template, columns, figures), 0);
        for first in (0..rows).step_by(CHUNK) {
            let count = CHUNK.min(rows - first);
            let mut left = chunk.as_mut().map_or(u32::MAX >> (CHUNK - count), |chunk| {
                chunk.value(columns, first, count, figures)
            });
            while left != 0 {
                let row = first + left.trailing_zeros() as usize;
                if let Err(error) = self.value_row(template, columns, row, figures) {
                    fault(row, error);
                    faults += 1;
                }
                left &= left - 1;
            }
        }
        Ok(faults)
    }

    fn value_row(
        &self,
        template: &Request,
        columns: &[Column],
        row: usize,
        figures: &mut [(Figure, &mut [f64])],
    ) -> Result<()> {
        let mut request = *template;
        for (word, cells) in columns {
            request.set(*word, cells.get(row).unwrap_or(f64::NAN))?;
        }
        let refusal = Error::new(ErrorKind::NotInForce, "the policy is not in force on that date");
        ensure(request.settle()? == Standing::InForce, refusal.about(Word::ValuationDate))?;
        let appraisal = self.appraise(&request.policy)?;
        // The appraisal keeps its present values, so finding the figures twice costs little.
        figures.iter().try_for_each(|&(figure, _)| appraisal.figure(figure).map(drop))?;
        for (figure, cells) in figures {
            if let Some(cell) = cells.get_mut(row) {
                *cell = appraisal.figure(*figure)?;
            }
        }
        Ok(())
    }
}

/// Some rows of a batch of plain policies.
struct Chunk<'a> {
    columns: Columns<'a>,
    template: Plain,
    product: [u32; CHUNK],
    age: [u32; CHUNK],
    term: [u32; CHUNK],
    deferral: [u32; CHUNK],
    duration: [u32; CHUNK],
    premium_term: [u32; CHUNK],
    amount: [f64; CHUNK],
}

impl<'a> Chunk<'a> {
    /// `None` if the batch holds anything but plain policies' words and figures.
    fn new(
        basis: &Basis<'a>,
        template: &Request,
        columns: &[Column],
        figures: &[(Figure, &mut [f64])],
    ) -> Option<Self> {
        use Word::{Age, Amount, Deferral, Duration, PremiumTerm, Term};
        let policy = &template.policy;
        let is_plain = columns.iter().all(|(word, _)| {
            matches!(word, Word::Product | Age | Term | Deferral | Duration | PremiumTerm | Amount)
        }) && figures.iter().all(|(figure, _)| {
            matches!(figure, Figure::Premium | Figure::PvBenefits | Figure::Reserve)
        }) && template.dates == crate::Dates::default()
            && policy.count == 1.0;
        let plain = Plain::of(&crate::Policy { product: Some(Product::Term), ..*policy })
            .filter(|_| is_plain)?;
        Some(Self {
            columns: basis.plain_columns(policy)?,
            template: plain,
            product: [policy.product.map_or(0, |product| product as u32); CHUNK],
            age: [plain.age; CHUNK],
            term: [plain.term; CHUNK],
            deferral: [plain.deferral; CHUNK],
            duration: [plain.duration; CHUNK],
            premium_term: [plain.premium_term; CHUNK],
            amount: [plain.amount; CHUNK],
        })
    }

    fn read(&mut self, columns: &[Column], first: usize) {
        for (word, cells) in columns {
            let years = match word {
                Word::Product => &mut self.product,
                Word::Age => &mut self.age,
                Word::Term => &mut self.term,
                Word::Deferral => &mut self.deferral,
                Word::Duration => &mut self.duration,
                Word::PremiumTerm => &mut self.premium_term,
                _ => {
                    cells.read(first, &mut self.amount, |amount| amount, f64::from);
                    continue;
                }
            };
            cells.read(first, years, whole_years, |years| (years as u32).min(Plain::LIFE - 1));
        }
    }

    /// Writes the figures of `count` rows, and gives a bit for each row that it leaves undone.
    fn value(
        &mut self,
        columns: &[Column],
        first: usize,
        count: usize,
        figures: &mut [(Figure, &mut [f64])],
    ) -> u32 {
        self.read(columns, first);
        let has_one_path = !self.columns.layout.is_select;
        let shared = self.columns.strips_for(&self.template).filter(|_| has_one_path);
        let (mut values, mut undone) = ([[0.0; CHUNK]; 3], 0);
        for row in 0..count.min(CHUNK) {
            let figures = self.policy(row).and_then(|policy| {
                let (benefits, premiums) = shared.or_else(|| self.columns.strips_for(&policy))?;
                policy.value_on(&benefits, &premiums)
            });
            let Some(figures) = figures else {
                undone |= 1 << row;
                continue;
            };
            values.iter_mut().zip(figures).for_each(|(column, figure)| {
                column.get_mut(row).into_iter().for_each(|cell| *cell = figure)
            });
        }
        for (figure, cells) in figures {
            let (Some(values), Some(cells)) =
                (values.get(*figure as usize - 1), cells.get_mut(first..))
            else {
                continue;
            };
            match cells.first_chunk_mut() {
                Some(cells) if undone == 0 => *cells = *values,
                _ => cells
                    .iter_mut()
                    .zip(values)
                    .enumerate()
                    .filter(|(row, _)| undone >> row & 1 == 0)
                    .for_each(|(_, (cell, value))| *cell = *value),
            }
        }
        undone
    }

    #[inline(always)]
    fn policy(&self, row: usize) -> Option<Plain> {
        Some(Plain {
            product: Product::from_code(*self.product.get(row)?)?,
            age: *self.age.get(row)?,
            term: *self.term.get(row)?,
            deferral: *self.deferral.get(row)?,
            duration: *self.duration.get(row)?,
            premium_term: *self.premium_term.get(row)?,
            amount: *self.amount.get(row)?,
            ..self.template
        })
    }
}
