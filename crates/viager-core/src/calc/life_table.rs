//! A life table without the figures that rest on closing it unasked.

use crate::mortality::model::OpenEnd;
use crate::valuation::agrees;
use crate::{Basis, Conventions, Life, Printing, Result, TableRow};

/// The row that closes a table unasked is shown if no more than this share of the lives reach it.
const FEW: f64 = 1e-3;

impl Basis<'_> {
    /// Writes the life table of a life from its whole age on, and gives the rows written.
    ///
    /// It stops where life, the data or `rows` end. Sums and expectations still cover all ages.
    /// Rounded survivors need enough rows to reach 0.
    ///
    /// On an open table that was loaded with no closure, a sum or an expectation is `None` if
    /// repeating the last rate would move it by more than 0.5%.
    pub fn life_table<'r>(
        &self,
        life: &Life,
        printing: &Printing,
        rows: &'r mut [TableRow],
    ) -> Result<&'r mut [TableRow]> {
        let rows = self.closed_life_table(life, printing, rows)?;
        let mortality = self.mortality_of(false)?;
        let Some(OpenEnd::Unclosed { last_age, is_next_listed }) = mortality.open_end() else {
            return Ok(rows);
        };
        // The older the life, the more the closure matters.
        let mut has_repeat = true;
        for row in rows.iter_mut().rev() {
            let closed = self.exact_row(life, row, false);
            let repeated = has_repeat.then(|| self.exact_row(life, row, true)).flatten();
            has_repeat = repeated.is_some();
            if !leave_out_what_differs(row, closed.zip(repeated)) {
                break;
            }
        }
        let shift = life.age_shift + mortality.age_shift(life.birth_year)?;
        let radix = self.conventions.radix;
        let is_invented = |row: &TableRow| {
            !is_next_listed
                && f64::from(row.age) + shift > last_age.into()
                && row.survivors > FEW * radix
        };
        let count = rows.iter().position(is_invented).unwrap_or(rows.len());
        Ok(rows.get_mut(..count).unwrap_or_default())
    }

    /// A row again with no rounding, on the table as it was closed or with its last rate repeated.
    fn exact_row(&self, life: &Life, row: &TableRow, repeats_last_rate: bool) -> Option<TableRow> {
        let age = f64::from(row.age);
        let since_selection = life.since_selection + (age - life.age);
        let life = Life { age, since_selection, repeats_last_rate, ..*life };
        let conventions = Conventions { radix: 1.0, ..*self.conventions };
        let (basis, mut rows) = (self.with_conventions(&conventions), [TableRow::default()]);
        basis.closed_life_table(&life, &Printing::default(), &mut rows).ok()?.first().copied()
    }
}

/// Empties the figures on which a pair of rows disagree, or all if there is no pair. Says whether
/// any was emptied.
fn leave_out_what_differs(row: &mut TableRow, pair: Option<(TableRow, TableRow)>) -> bool {
    let figures = |row: TableRow| {
        let sums = row.commutation.unwrap_or_default();
        [row.expectation, sums.n, sums.s, sums.m, sums.r]
    };
    let (closed, repeated) = pair.map(|(a, b)| (figures(a), figures(b))).unwrap_or_default();
    let sums =
        row.commutation.iter_mut().flat_map(|at| [&mut at.n, &mut at.s, &mut at.m, &mut at.r]);
    let shown = [&mut row.expectation].into_iter().chain(sums);
    let mut has_emptied = false;
    for (figure, (closed, repeated)) in shown.zip(closed.into_iter().zip(repeated)) {
        if !closed.zip(repeated).is_some_and(|(closed, repeated)| agrees(closed, repeated)) {
            (*figure, has_emptied) = (None, true);
        }
    }
    has_emptied
}
