//! Commutation columns as they are printed.

use crate::{Error, Result, Rounding, RoundingMode, Word};

pub(crate) const ONLY_MEANS: Error = Error::unsupported(
    Word::PrintedColumns,
    "gives only expected present values, not probabilities, cash flows or a distribution",
);

/// The commutation values of one age (COM-2, COM-3). A sum is `None` where it is not known.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Commutation {
    /// D_x = l_x·v^x.
    pub d: f64,
    /// N_x, the sum of D from x on.
    pub n: Option<f64>,
    /// S_x, the sum of N.
    pub s: Option<f64>,
    /// C_x = d_x·v^(x+1).
    pub c: f64,
    /// M_x, the sum of C.
    pub m: Option<f64>,
    /// R_x, the sum of M.
    pub r: Option<f64>,
}

/// The rows of [`PrintedColumns`](crate::PrintedColumns).
#[derive(Clone, Copy)]
pub(crate) struct PrintedRows<'a> {
    pub(super) first_age: u16,
    pub(super) rows: &'a [Commutation],
}

/// The difference of two printed decimals, without the noise of their binary forms.
pub(super) fn difference(larger: f64, smaller: f64) -> Result<f64> {
    Rounding::significant(15, RoundingMode::HalfEven)?.apply_near(larger - smaller, larger)
}
