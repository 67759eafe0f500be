//! How much storage the parts of the columns take.

use crate::Product;

/// The columns cover ages up to this. Their tail sums include what lies beyond.
pub(super) const YEARS: usize = 130;

/// After the row for the last age come two more: one for older ages, and one for "never". Each is
/// zero if that is exact, and NaN if not.
pub(super) const fn strip_rows(per_year: usize) -> usize {
    YEARS * per_year + 3
}

/// The list of factors has a place for each product and each two ages of so many bits.
pub(super) const AGE_BITS: u32 = 7;
pub(super) const PLACES: usize = (Product::Annuity as usize) << (2 * AGE_BITS);

/// The rows that the list takes.
pub(super) const FACTOR_ROWS: usize = 3 * PLACES / 4;
