//! Valuing the rows of a batch, once its arguments have been checked.

use viager_core::{Cells, Column, Figure, Plain, Request};

use crate::fault::{Fault, Result, UNSET_WHOLE, given};
use crate::source::{Purpose, Source};
use crate::{VIAGER_ERROR_ROWS, VIAGER_OK, viager_code};

/// Marks a row that has yet to be valued on its own.
const LEFT: viager_code = VIAGER_ERROR_ROWS;

pub(crate) struct Rows<'a, 'r> {
    pub(crate) basis: &'a Source,
    pub(crate) defaults: &'a Request<'r>,
    pub(crate) columns: &'a [Column<'static>],
    pub(crate) figures: &'a mut [(Figure, &'static mut [f64])],
}

impl Rows<'_, '_> {
    /// Writes the figures and a code for each row, and gives the first that failed.
    pub(crate) fn value(mut self, codes: &mut [viager_code]) -> Result<Option<(usize, Fault)>> {
        if !self.columns.iter().all(|(word, _)| Plain::WORDS.contains(word)) {
            codes.fill(LEFT);
        } else if self.value_by_column(codes)? == 0 {
            return Ok(None);
        }
        let mut first = None;
        for (row, code) in codes.iter_mut().enumerate().filter(|(_, code)| **code == LEFT) {
            *code = VIAGER_OK;
            if let Err(fault) = self.value_row(row) {
                *code = fault.code();
                first.get_or_insert((row, fault));
            }
        }
        Ok(first)
    }

    /// Gives the number of rows that it leaves, such as those with an unset cell.
    fn value_by_column(&mut self, codes: &mut [viager_code]) -> Result<usize> {
        let (mut typical, mut left) = (*self.defaults, 0);
        // It may lack its age, which is no fault here. It still gets the lives that its dates give.
        typical.settle().ok();
        self.basis.with_basis(Purpose::Batch, &typical.policy, &mut |basis| {
            codes.fill(VIAGER_OK);
            left = basis.value_rows(self.defaults, self.columns, self.figures, &mut |row, _| {
                if let Some(code) = codes.get_mut(row) {
                    *code = LEFT;
                }
            })?;
            Ok(())
        })?;
        Ok(left)
    }

    fn value_row(&mut self, row: usize) -> Result<()> {
        let mut request = *self.defaults;
        for (word, cells) in self.columns {
            if let Some(value) = cell(cells, row) {
                request.set(*word, value)?;
            }
        }
        self.basis.with_policy(&mut request, &mut |basis, policy| {
            let appraisal = basis.appraise(policy)?;
            // The appraisal keeps its present values, so finding the figures twice costs little.
            self.figures.iter().try_for_each(|&(figure, _)| appraisal.figure(figure).map(drop))?;
            for (figure, values) in self.figures.iter_mut() {
                if let Some(value) = values.get_mut(row) {
                    *value = appraisal.figure(*figure)?;
                }
            }
            Ok(())
        })
    }
}

/// A row's cell, unless it is unset.
fn cell(cells: &Cells, row: usize) -> Option<f64> {
    match cells {
        Cells::Numbers(cells) => given(*cells.get(row)?),
        Cells::Whole(cells) => {
            cells.get(row).filter(|&&cell| cell != UNSET_WHOLE).map(|&cell| cell.into())
        }
        _ => Some(f64::NAN),
    }
}
