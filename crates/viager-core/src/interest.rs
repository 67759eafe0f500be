//! Rates of interest, and the frequencies of payment that they convert between.

use core::num::NonZeroU16;

use crate::error::ensure;
use crate::numeric::{exp, exp_integral, exp_m1, ln_1p};
use crate::{Error, ErrorKind, Result, Word};

/// How often in a year something is paid or compounded: m.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frequency {
    /// So many times a year, at equal intervals.
    PerYear(NonZeroU16),
    /// At every instant: m = ∞.
    Continuous,
}

impl Frequency {
    /// Once a year.
    pub const YEARLY: Self = Self::PerYear(NonZeroU16::MIN);
    /// Twice a year.
    pub const HALF_YEARLY: Self = Self::PerYear(NonZeroU16::MIN.saturating_add(1));
    /// Four times a year.
    pub const QUARTERLY: Self = Self::PerYear(NonZeroU16::MIN.saturating_add(3));
    /// Twelve times a year.
    pub const MONTHLY: Self = Self::PerYear(NonZeroU16::MIN.saturating_add(11));

    /// `times` a year, at least once.
    pub const fn per_year(times: u16) -> Result<Self> {
        match NonZeroU16::new(times) {
            Some(times) => Ok(Self::PerYear(times)),
            None => Err(Error::out_of_range(Word::Frequency, 0.0, "must be 1 or more, not {seen}")),
        }
    }

    /// m, unless it is infinite.
    #[inline]
    pub(crate) fn count(self) -> Option<f64> {
        match self {
            Self::PerYear(times) => Some(f64::from(times.get())),
            Self::Continuous => None,
        }
    }

    /// 1/m years; 0 if continuous.
    #[inline]
    pub(crate) fn period(self) -> f64 {
        self.count().map_or(0.0, |times| 1.0 / times)
    }
}

impl Default for Frequency {
    fn default() -> Self {
        Self::YEARLY
    }
}

/// A constant rate of interest, above −100%.
///
/// ```
/// use viager_core::{Frequency, Rate};
///
/// let rate = Rate::from_nominal(0.06, Frequency::HALF_YEARLY)?;
/// assert!((rate.yearly() - 0.0609).abs() < 1e-15);
/// assert!(Rate::effective(-1.0).is_err());
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rate {
    yearly: f64,
    force: f64,
}

impl Rate {
    /// No interest.
    pub const ZERO: Self = Self { yearly: 0.0, force: 0.0 };

    /// From the effective yearly rate i > −1.
    pub fn effective(rate: f64) -> Result<Self> {
        let rule = "must be finite and above -100%, not {seen}";
        Self::checked(rate, ln_1p(rate), Error::out_of_range(Word::Interest, rate, rule))
    }

    /// From the force of interest δ = ln(1 + i).
    pub fn from_force(force: f64) -> Result<Self> {
        let rule = "a force of {seen} gives no finite yearly rate above -100%";
        Self::checked(exp_m1(force), force, Error::out_of_range(Word::Interest, force, rule))
    }

    /// From the yearly rate of discount d = i/(1 + i), below 1.
    pub fn from_discount(rate: f64) -> Result<Self> {
        let rule = "a rate of discount must be below 100% and give a rate above -100%, not {seen}";
        let refusal = Error::out_of_range(Word::Interest, rate, rule);
        Self::checked(rate / (1.0 - rate), -ln_1p(-rate), refusal)
    }

    /// From the nominal rate i⁽ᵐ⁾ > −m, compounded m times a year.
    pub fn from_nominal(rate: f64, frequency: Frequency) -> Result<Self> {
        match frequency.count() {
            None => Self::from_force(rate),
            Some(1.0) => Self::effective(rate),
            Some(times) => Self::compounded(rate, times * ln_1p(rate / times)),
        }
    }

    /// From the nominal rate of discount d⁽ᵐ⁾ < m, compounded m times a year.
    pub fn from_nominal_discount(rate: f64, frequency: Frequency) -> Result<Self> {
        match frequency.count() {
            None => Self::from_force(rate),
            Some(1.0) => Self::from_discount(rate),
            Some(times) => Self::compounded(rate, -times * ln_1p(-rate / times)),
        }
    }

    fn compounded(nominal: f64, force: f64) -> Result<Self> {
        let rule = "a nominal rate of {seen} gives no finite yearly rate above -100%";
        Self::checked(exp_m1(force), force, Error::out_of_range(Word::Interest, nominal, rule))
    }

    fn checked(yearly: f64, force: f64, refusal: Error) -> Result<Self> {
        ensure(yearly > -1.0 && yearly.is_finite() && force.is_finite(), refusal)?;
        // Adding zero turns −0 into 0, so that equal rates have equal bits.
        Ok(Self { yearly: yearly + 0.0, force: force + 0.0 })
    }

    /// The effective yearly rate i.
    #[inline]
    pub const fn yearly(self) -> f64 {
        self.yearly
    }

    /// The force of interest δ.
    #[inline]
    pub const fn force(self) -> f64 {
        self.force
    }

    /// The yearly rate of discount d.
    pub fn discount_rate(self) -> f64 {
        -exp_m1(-self.force)
    }

    /// vᵗ: what 1 due in `years` is worth now. `years` may be negative.
    pub fn discount_factor(self, years: f64) -> Result<f64> {
        compound(-self.force, years)
    }

    /// (1 + i)ᵗ: what 1 grows to in `years`. `years` may be negative.
    pub fn accumulation_factor(self, years: f64) -> Result<f64> {
        compound(self.force, years)
    }

    /// The nominal rate i⁽ᵐ⁾; δ if continuous.
    pub fn nominal(self, frequency: Frequency) -> f64 {
        match frequency {
            Frequency::YEARLY => self.yearly,
            _ => self.force * mean_growth(self.force * frequency.period()),
        }
    }

    /// The nominal rate of discount d⁽ᵐ⁾; δ if continuous.
    pub fn nominal_discount(self, frequency: Frequency) -> f64 {
        match frequency {
            Frequency::YEARLY => self.discount_rate(),
            _ => self.force * mean_growth(-self.force * frequency.period()),
        }
    }

    /// The real rate (i − g)/(1 + g), at which level payments are worth as much as payments that
    /// grow by g > −1 a year are at this one.
    pub fn net_of_growth(self, growth: f64) -> Result<Self> {
        let rule = "must be above -100% and leave a finite real rate above -100%, not {seen}";
        let refusal = Error::out_of_range(Word::Growth, growth, rule);
        ensure(growth > -1.0, refusal)?;
        let real = (self.yearly - growth) / (1.0 + growth);
        // Near −100% a yearly rate has lost the digits that its force needs.
        if real > -0.5 && self.yearly > -0.5 && growth != 0.0 {
            Self::checked(real, ln_1p(real), refusal)
        } else {
            Self::checked(real, self.force - ln_1p(growth), refusal)
        }
    }

    /// The rate (1 + i)ʲ − 1 whose force is `multiple` times this one's, as for a j-th moment.
    pub fn at_multiple_of_force(self, multiple: f64) -> Result<Self> {
        let rule = "{seen} times the force gives no finite yearly rate above -100%";
        let force = multiple * self.force;
        Self::checked(exp_m1(force), force, Error::out_of_range(Word::Interest, multiple, rule))
    }

    /// i/i⁽ᵐ⁾: under uniform deaths, it turns a death benefit paid at the end of the year into one
    /// paid at the end of the 1/m year.
    pub fn insurance_factor(self, frequency: Frequency) -> f64 {
        gain_over_nominal(self.force, frequency)
    }

    /// α(m) = i·d/(i⁽ᵐ⁾·d⁽ᵐ⁾): under uniform deaths, ä⁽ᵐ⁾ = α·ä − β and a⁽ᵐ⁾ = α·a + γ.
    pub fn annuity_factor(self, frequency: Frequency) -> f64 {
        gain_over_nominal(self.force, frequency) * gain_over_nominal(-self.force, frequency)
    }

    /// β(m) = (i − i⁽ᵐ⁾)/(i⁽ᵐ⁾·d⁽ᵐ⁾); see [`annuity_factor`](Self::annuity_factor).
    pub fn advance_deduction(self, frequency: Frequency) -> f64 {
        instalment_shift(self.force, frequency.period())
    }

    /// γ(m) = (d⁽ᵐ⁾ − d)/(i⁽ᵐ⁾·d⁽ᵐ⁾); see [`annuity_factor`](Self::annuity_factor).
    pub fn arrears_addition(self, frequency: Frequency) -> f64 {
        instalment_shift(-self.force, frequency.period())
    }
}

fn compound(force: f64, years: f64) -> Result<f64> {
    let rule = "must be a finite number of years, not {seen}";
    ensure(years.is_finite(), Error::out_of_range(Word::Term, years, rule))?;
    let factor = exp(force * years);
    let overflow = Error::new(ErrorKind::Divergent, "the factor for {seen} years is too large");
    ensure(factor.is_finite(), overflow.about(Word::Interest).having_seen(years))?;
    Ok(factor)
}

/// (e^z − 1)/z.
fn mean_growth(z: f64) -> f64 {
    exp_integral(z, 1.0)
}

/// (e^z − 1 − z)/z², by its series where the subtraction would cancel (NUM-2).
fn excess_growth(z: f64) -> f64 {
    if z.abs() >= 1.0 {
        return (exp_m1(z) - z) / (z * z);
    }
    (3..21_u8).rev().fold(1.0, |tail, order| 1.0 + tail * z / f64::from(order)) / 2.0
}

/// i/i⁽ᵐ⁾ at this force, which is d/d⁽ᵐ⁾ at its opposite.
fn gain_over_nominal(force: f64, frequency: Frequency) -> f64 {
    mean_growth(force) / mean_growth(force * frequency.period())
}

/// β(m) at this force, which is γ(m) at its opposite. δ² is cancelled from both sides.
fn instalment_shift(force: f64, period: f64) -> f64 {
    let step = force * period;
    (excess_growth(force) - period * excess_growth(step)) / (mean_growth(step) * mean_growth(-step))
}
