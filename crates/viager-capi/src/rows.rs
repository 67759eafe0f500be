//! Valuing rows whose words go by their codes, with no heap.

use viager_core::{Cells, Column, Error, Figure, Plain, Request, Word};

use crate::caller::Caller;
use crate::fault::{Fault, Result, UNSET_WHOLE, given};
use crate::request::{of_policy, product_of, with_request};
use crate::setting::Value;
use crate::source::{Group, Purpose, Source};
use crate::{VIAGER_ERROR_ROWS, VIAGER_OK, viager_code, viager_request};

/// Marks a row that has yet to be valued on its own.
const LEFT: viager_code = VIAGER_ERROR_ROWS;

/// The first row that failed, and why.
type FirstFault = Option<(usize, Fault)>;

pub(crate) struct Rows<'a> {
    pub(crate) caller: Caller,
    pub(crate) source: &'a Source,
    pub(crate) defaults: *const viager_request,
    pub(crate) columns: &'a [Column<'static>],
    pub(crate) figures: &'a mut [(Figure, &'static mut [f64])],
}

impl Rows<'_> {
    /// Writes the figures and a code for each row.
    pub(crate) fn value(mut self, codes: &mut [viager_code]) -> Result<FirstFault> {
        let Self { caller, source, defaults, columns, .. } = self;
        let products = columns.iter().find(|(word, _)| *word == Word::Product);
        if let Some((_, products)) = products.filter(|_| source.goes_by_product()) {
            caller.sized(defaults)?;
            codes.fill(LEFT);
            return Ok(each_left(codes, &mut |row| {
                let product = cell(products, row).map(product_of).transpose()?;
                with_request(
                    caller,
                    (source, defaults),
                    of_policy,
                    product,
                    &mut |group, request| self.value_row(group, request, row),
                )
            }));
        }
        let mut first = None;
        with_request(caller, (source, defaults), of_policy, None, &mut |group, defaults| {
            let is_plain = |&(word, _): &Column| {
                Plain::WORDS.contains(&word) && source.converted(word, 1.0).is_none()
            };
            if !columns.iter().all(is_plain) {
                codes.fill(LEFT);
            } else if self.value_by_column(group, defaults, codes)? == 0 {
                return Ok(());
            }
            first = each_left(codes, &mut |row| self.value_row(group, &mut { *defaults }, row));
            Ok(())
        })?;
        Ok(first)
    }

    /// Gives the number of rows that it leaves, such as those with an unset cell.
    fn value_by_column(
        &mut self,
        group: Group,
        defaults: &Request,
        codes: &mut [viager_code],
    ) -> Result<usize> {
        let (mut typical, mut left) = (*defaults, 0);
        // It may lack its age, which is no fault here. It still gets the lives that its dates give.
        typical.settle().ok();
        group.with_basis(Purpose::Batch, &typical.policy, &mut |basis| {
            codes.fill(VIAGER_OK);
            left = basis.value_rows(defaults, self.columns, self.figures, &mut |row, _| {
                if let Some(code) = codes.get_mut(row) {
                    *code = LEFT;
                }
            })?;
            Ok(())
        })?;
        Ok(left)
    }

    fn value_row(&mut self, group: Group, request: &mut Request, row: usize) -> Result<()> {
        let source = self.source;
        for (word, cells) in self.columns {
            match (*word, cell(cells, row)) {
                (Word::Product, _) if source.goes_by_product() => {}
                (word, Some(number)) => {
                    let number = source.converted(word, number).unwrap_or(number);
                    Value::Number(number).checked(word, source.allows_large_rates())?;
                    request.set(word, number)?;
                }
                (Word::Amount, None) if !request.has_amount() => {
                    return Err(Error::NO_AMOUNT.into());
                }
                (Word::ChargedPremium, None) => return Err(Error::BLANK_PREMIUM.into()),
                _ => {}
            }
        }
        group.with_policy(request, &mut |basis, policy| {
            // An appraisal is large, and so is used where it lies.
            let found = basis.appraise(policy);
            let appraisal = found.as_ref().map_err(|error| *error)?;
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

/// Values each row that is left, and gives it its code.
fn each_left(codes: &mut [viager_code], value: &mut dyn FnMut(usize) -> Result<()>) -> FirstFault {
    let mut first = None;
    for (row, code) in codes.iter_mut().enumerate().filter(|(_, code)| **code == LEFT) {
        *code = VIAGER_OK;
        if let Err(fault) = value(row) {
            *code = fault.code();
            first.get_or_insert((row, fault));
        }
    }
    first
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
