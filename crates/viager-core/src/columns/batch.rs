//! Many policies at once, laid out by column.

use super::Column;
use super::chunk::{CHUNK, FIGURES, PlainBatch, put_row};
use crate::error::ensure;
use crate::numeric::set_bits;
use crate::{Basis, Error, ErrorKind, Figure, Request, Result, Standing, Valuation, Word};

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
        let (mut plain, mut faults) = (PlainBatch::new(self, template, columns, figures), 0);
        for first in (0..rows).step_by(CHUNK) {
            let count = CHUNK.min(rows - first);
            let left = plain
                .as_mut()
                .map_or(u64::MAX >> (CHUNK - count), |plain| plain.value(first, count, figures));
            for row in set_bits(left).map(|bit| first + usize::from(bit)) {
                if let Err(error) = self.value_row(template, columns, row, figures) {
                    fault(row, error);
                    faults += 1;
                }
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
        if figures.iter().all(|(figure, _)| FIGURES.contains(figure))
            && let Some(Valuation { premium: Some(premium), pv_benefits, reserve }) =
                self.quote(&request.policy)
        {
            self.check_closure(&request.policy)?;
            put_row(figures, row, [premium, pv_benefits, reserve]);
            return Ok(());
        }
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
