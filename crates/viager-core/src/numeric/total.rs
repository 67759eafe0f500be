//! Sums that do not depend on the order of their terms.

use crate::error::ensure;
use crate::{Error, ErrorKind, Result};

const DIGIT_BITS: u32 = 32;
const DIGIT_MASK: i128 = (1 << DIGIT_BITS) - 1;
/// Enough for every bit of every `f64`, and for 2⁴⁶ of the largest.
const DIGITS: usize = 67;
/// A term adds less than 2⁸⁴ to a digit, so this many fit an `i128` with ample room for a merge.
const TERMS_BETWEEN_CARRIES: u32 = 1 << 16;
/// The position that [`split`] gives an infinity or a NaN.
const NOT_FINITE: u32 = 2046;
/// The least positive `f64` is 2 to this power.
pub(super) const LEAST_EXPONENT: i32 = -1074;

/// The exact sum of any number of `f64`s, rounded once when it is read.
///
/// The result has the same bits whatever the order of the terms, and however they were shared out
/// among totals that were then merged.
///
/// ```
/// let total: viager_core::Total = [1e100, 0.25, -1e100].into_iter().collect();
/// assert_eq!(total.get(), Ok(0.25));
/// ```
#[derive(Clone, Debug)]
pub struct Total {
    /// One long integer in units of the least `f64`, lowest digit first, with its carries put off.
    digits: [i128; DIGITS],
    terms_since_carry: u32,
    all_finite: bool,
}

impl Total {
    /// The sum of nothing.
    pub const fn new() -> Self {
        Self { digits: [0; DIGITS], terms_since_carry: 0, all_finite: true }
    }

    /// Adds a term. After NaN or an infinity, [`get`](Self::get) gives an error.
    #[inline]
    pub fn add(&mut self, term: f64) {
        self.all_finite &= add_to(&mut self.digits, term);
        self.terms_since_carry += 1;
        if self.terms_since_carry >= TERMS_BETWEEN_CARRIES {
            self.carry();
        }
    }

    /// Adds every term of another total.
    pub fn merge(&mut self, other: &Self) {
        for (digit, more) in self.digits.iter_mut().zip(&other.digits) {
            *digit += more;
        }
        self.all_finite &= other.all_finite;
        self.carry();
    }

    /// The `f64` nearest to the sum. It is an error if a term or the sum is not finite.
    pub fn get(&self) -> Result<f64> {
        let mut size = self.clone();
        size.carry();
        let negative = size.digits.last().is_some_and(|&top| top < 0);
        if negative {
            size.digits.iter_mut().for_each(|digit| *digit = -*digit);
            size.carry();
        }
        let sum = size.nearest();
        let rule = "a total, or one of its terms, is not a finite number";
        ensure(size.all_finite && sum.is_finite(), Error::new(ErrorKind::Divergent, rule))?;
        Ok(if negative { -sum } else { sum })
    }

    /// Brings every digit into its range. The top one keeps the sign.
    #[cold]
    fn carry(&mut self) {
        let [lower @ .., top] = &mut self.digits;
        let mut carry = 0;
        for digit in lower {
            carry += *digit;
            *digit = carry & DIGIT_MASK;
            carry >>= DIGIT_BITS;
        }
        *top += carry;
        if !(-DIGIT_MASK..=DIGIT_MASK).contains(top) {
            (*top, self.all_finite) = (0, false);
        }
        self.terms_since_carry = 0;
    }

    /// Rounds a carried total that is not negative.
    fn nearest(&self) -> f64 {
        let (mut leading, mut exponent) = (0_u128, LEAST_EXPONENT);
        for &digit in self.digits.iter().rev() {
            if leading >> 64 == 0 {
                leading = leading << DIGIT_BITS | digit as u128;
            } else {
                // Digits this low can only break a tie.
                leading |= u128::from(digit != 0);
                exponent += DIGIT_BITS as i32;
            }
        }
        libm::scalbn(leading as f64, exponent)
    }
}

/// Adds a term with no carry, and says whether it is finite. If not, the digits mean nothing.
#[inline(always)]
fn add_to(digits: &mut [i128; DIGITS], term: f64) -> bool {
    let (mantissa, position) = split(term);
    let signed = if term.is_sign_negative() { -(mantissa as i64) } else { mantissa as i64 };
    if let Some(digit) = digits.get_mut((position / DIGIT_BITS) as usize) {
        // One widening multiplication is faster than a 128-bit shift.
        *digit += i128::from(signed) * i128::from(1_i64 << (position % DIGIT_BITS));
    }
    position < NOT_FINITE
}

/// The size of a finite `x` as mantissa × 2^(position + [`LEAST_EXPONENT`]).
#[inline]
pub(super) fn split(x: f64) -> (u64, u32) {
    let bits = x.abs().to_bits();
    let position = (bits >> 52).saturating_sub(1);
    (bits - (position << 52), position as u32)
}

impl Default for Total {
    fn default() -> Self {
        Self::new()
    }
}

impl Extend<f64> for Total {
    fn extend<I: IntoIterator<Item = f64>>(&mut self, terms: I) {
        // In locals, these two stay in registers.
        let (mut count, mut all_finite) = (self.terms_since_carry, true);
        for term in terms {
            all_finite &= add_to(&mut self.digits, term);
            count += 1;
            if count >= TERMS_BETWEEN_CARRIES {
                self.carry();
                count = 0;
            }
        }
        (self.terms_since_carry, self.all_finite) = (count, self.all_finite && all_finite);
    }
}

impl FromIterator<f64> for Total {
    fn from_iter<I: IntoIterator<Item = f64>>(terms: I) -> Self {
        let mut total = Self::new();
        total.extend(terms);
        total
    }
}
