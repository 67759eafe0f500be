//! Decimal rounding of binary numbers, without printing or parsing them.

mod decimal;
#[cfg(test)]
mod tests;

use core::num::NonZeroU64;

use crate::error::ensure;
use crate::{Error, ErrorKind, Result};
use decimal::{Decimal, SURE_DIGITS};

/// Which way a figure goes when digits are dropped. Negative figures mirror positive ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RoundingMode {
    /// To the nearest; a half goes away from zero.
    #[default]
    HalfUp,
    /// To the nearest; a half goes to the even digit.
    HalfEven,
    /// Towards zero.
    Down,
    /// Away from zero.
    Up,
}

/// A rule for rounding as a decimal calculator would.
///
/// A figure is taken as the decimal that it stands for at 15 significant digits. So 2.675 rounds
/// half up to 2.68 though its `f64` lies just below, and 100 × 1.1 rounds up to 110 though its
/// `f64` lies just above (NUM-13).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rounding {
    precision: Precision,
    mode: RoundingMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Precision {
    Decimals(i8),
    Significant(u8),
}

impl Rounding {
    /// Up to the next hundredth, as a premium is quoted.
    pub(crate) const UP_TO_CENT: Self = Self::decimals(2, RoundingMode::Up);

    /// To so many decimals: 2 for cents, 0 for whole numbers, −3 for thousands.
    pub const fn decimals(decimals: i8, mode: RoundingMode) -> Self {
        Self { precision: Precision::Decimals(decimals), mode }
    }

    /// To so many significant digits, from 1 to 15.
    pub const fn significant(digits: u8, mode: RoundingMode) -> Result<Self> {
        if digits == 0 || digits > SURE_DIGITS {
            let rule = "significant digits must number from 1 to 15, not {seen}";
            return Err(Error::new(ErrorKind::OutOfRange, rule).having_seen(digits as f64));
        }
        Ok(Self { precision: Precision::Significant(digits), mode })
    }

    /// The `f64` nearest to the rounded decimal. It is never −0.
    pub fn apply(self, figure: f64) -> Result<f64> {
        self.apply_near(figure, figure)
    }

    /// Rounds a difference of numbers as large as `magnitude`. It carries their noise, so it is
    /// first taken to the place of their 15th digit, not of its own.
    #[doc(hidden)]
    pub fn apply_near(self, figure: f64, magnitude: f64) -> Result<f64> {
        let refusal = Error::new(ErrorKind::OutOfRange, "only finite numbers round, not {seen}");
        ensure(figure.is_finite(), refusal.having_seen(figure))?;
        ensure(magnitude.is_finite(), refusal.having_seen(magnitude))?;
        let meant = Decimal::meant_by(figure.abs(), magnitude.abs());
        let Some(leading) = meant.digits.checked_ilog10() else { return Ok(0.0) };
        let last_place = match self.precision {
            Precision::Decimals(decimals) => -i32::from(decimals),
            Precision::Significant(digits) => meant.place + leading as i32 + 1 - i32::from(digits),
        };
        let size = self.mode.shorten(meant, last_place).to_binary();
        let overflow = Error::new(ErrorKind::Divergent, "{seen} is too large once rounded");
        ensure(size.is_finite(), overflow.having_seen(figure))?;
        Ok(if figure < 0.0 && size > 0.0 { -size } else { size })
    }
}

impl RoundingMode {
    /// Drops the digits below 10^`place`.
    fn shorten(self, number: Decimal, place: i32) -> Decimal {
        if place <= number.place {
            return number;
        }
        // A unit too large to hold acts like any other that dwarfs the digits.
        let unit = 10_u64.checked_pow(place.abs_diff(number.place));
        let unit = unit.and_then(NonZeroU64::new).unwrap_or(NonZeroU64::MAX);
        let (kept, dropped) = (number.digits / unit, number.digits % unit);
        let half = unit.get() / 2;
        let goes_up = match self {
            Self::HalfUp => dropped >= half,
            Self::HalfEven => dropped > half || (dropped == half && kept % 2 == 1),
            Self::Down => false,
            Self::Up => dropped > 0,
        };
        Decimal { digits: kept + u64::from(goes_up), place }
    }
}

/// A figure, rounded if there is a rounding.
pub(crate) fn rounded(rounding: Option<Rounding>, figure: f64) -> Result<f64> {
    rounding.map_or(Ok(figure), |rounding| rounding.apply(figure))
}
