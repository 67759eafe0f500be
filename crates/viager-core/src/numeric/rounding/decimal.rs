//! Conversion between an `f64` and a decimal of 15 digits, in integers.

use core::num::NonZeroU128;

use crate::numeric::total::{LEAST_EXPONENT, split};

/// Every decimal with this many digits survives the trip through an `f64`.
pub(super) const SURE_DIGITS: u8 = 15;
/// The highest power of 5 below 2³¹, by which a mantissa is scaled in one step.
const FIVES_PER_STEP: u32 = 13;

/// `digits` × 10^`place`.
#[derive(Clone, Copy)]
pub(super) struct Decimal {
    pub(super) digits: u64,
    pub(super) place: i32,
}

impl Decimal {
    /// `size` to the place of the 15th digit of itself or of `magnitude`, whichever is larger.
    pub(super) fn meant_by(size: f64, magnitude: f64) -> Self {
        if size == 0.0 {
            return Self { digits: 0, place: 0 };
        }
        let largest = size.max(magnitude);
        // 78913/2¹⁸ is log₁₀ 2. The place is right, or too low by one.
        let place = ((libm::ilogb(largest) * 78913) >> 18) + 1 - i32::from(SURE_DIGITS);
        let trial = Self::nearest(largest, place);
        if trial.digits >= const { 10_u64.pow(SURE_DIGITS as u32) } {
            Self::nearest(size, place + 1)
        } else if size < largest {
            Self::nearest(size, place)
        } else {
            trial
        }
    }

    fn nearest(size: f64, place: i32) -> Self {
        let (mantissa, position) = split(size);
        let exponent = position as i32 + LEAST_EXPONENT;
        let scaled = Binary { mantissa: mantissa.into(), exponent }.times_power_of_ten(-place);
        Self { digits: scaled.in_units_of(0), place }
    }

    /// The nearest `f64`, which may be infinite.
    pub(super) fn to_binary(self) -> f64 {
        // Both operands are exact, so the result is rounded once.
        if let Some(power) = 10_u64.checked_pow(self.place.unsigned_abs()) {
            let (digits, power) = (self.digits as f64, power as f64);
            return if self.place < 0 { digits / power } else { digits * power };
        }
        let exact = Binary { mantissa: self.digits.into(), exponent: 0 };
        let exact = exact.times_power_of_ten(self.place);
        let last_bit = (exact.exponent + exact.width() - 53).max(LEAST_EXPONENT);
        libm::scalbn(exact.in_units_of(last_bit) as f64, last_bit)
    }
}

/// `mantissa` × 2^`exponent`. Where bits had to go, the lowest one is set, to break ties.
#[derive(Clone, Copy)]
struct Binary {
    mantissa: u128,
    exponent: i32,
}

impl Binary {
    fn width(self) -> i32 {
        128 - self.mantissa.leading_zeros() as i32
    }

    fn with_width(self, width: i32) -> Self {
        let excess = self.width() - width;
        let shift = excess.unsigned_abs();
        let mantissa = if excess > 0 {
            self.mantissa.unbounded_shr(shift) | u128::from(self.mantissa.trailing_zeros() < shift)
        } else {
            self.mantissa.unbounded_shl(shift)
        };
        Self { mantissa, exponent: self.exponent + excess }
    }

    /// Exact for powers from −13 to 26, and good to 90 bits for any that an `f64` needs.
    fn times_power_of_ten(mut self, power: i32) -> Self {
        let mut fives = power.unsigned_abs();
        while fives > 0 {
            let step = fives.min(FIVES_PER_STEP);
            let factor = NonZeroU128::new(5_u32.pow(step).into()).unwrap_or(NonZeroU128::MIN);
            if power > 0 {
                self = self.with_width(97);
                self.mantissa *= factor.get();
            } else {
                self = self.with_width(128);
                self.mantissa = (self.mantissa / factor) | u128::from(self.mantissa % factor != 0);
            }
            fives -= step;
        }
        Self { exponent: self.exponent + power, ..self }
    }

    /// The nearest multiple of 2^`unit`, which must fit 62 bits. A half goes to the even one.
    fn in_units_of(self, unit: i32) -> u64 {
        let width = self.width() + self.exponent - unit;
        if width < 0 {
            return 0;
        }
        let quarters = self.with_width(width + 2).mantissa as u64;
        (quarters + 1 + (quarters >> 2 & 1)) >> 2
    }
}
