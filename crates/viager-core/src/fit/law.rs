//! A fitted law, and the checks that every fit shares.

use crate::error::ensure;
use crate::numeric::{exp, exp_integral, exp_m1};
use crate::{Error, ErrorKind, Result, Word};

const RADIX: f64 = 1e6;
pub(super) const NOT_RISING: Error =
    Error::new(ErrorKind::NoSolution, "mortality does not rise with age, so no c above 1 fits");

/// The law to fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// μ = A + B·cˣ.
    Makeham,
    /// μ = B·cˣ.
    Gompertz,
}

impl Model {
    pub(super) const fn parameters(self) -> usize {
        match self {
            Self::Makeham => 3,
            Self::Gompertz => 2,
        }
    }
}

/// A fitted law, in both its forms: μ(x) = A + B·cˣ and l(x) = κ·sˣ·g^(cˣ).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// A, the force that does not depend on age. It is 0 for Gompertz, and never below −B.
    pub a: f64,
    /// B, the rest of the force at age 0.
    pub b: f64,
    /// c, the factor by which that rest grows in a year. It is above 1.
    pub c: f64,
    /// s = e^(−A).
    pub s: f64,
    /// g = e^(−B/ln c).
    pub g: f64,
    /// ln s, which keeps digits that s has lost.
    pub ln_s: f64,
    /// ln g, which keeps digits that g has lost.
    pub ln_g: f64,
    /// κ for 1,000,000 lives at age 0. See also [`kappa_for`](Self::kappa_for).
    pub kappa: f64,
    /// The first age whose data were used.
    pub first_age: f64,
    /// The last age whose data were used.
    pub last_age: f64,
    /// The correlation reached, by [`Estimator::Correlation`](super::Estimator::Correlation).
    pub correlation: Option<f64>,
    pub(super) ln_c: f64,
    /// ln of the fitted over the observed lives at the first age.
    pub(super) level: f64,
}

impl Fit {
    /// The law with force `a` + `ageing`·c^(x − `at_age`), fitted from the first age to the last.
    pub(super) fn new(
        a: f64,
        ageing: f64,
        at_age: f64,
        ln_c: f64,
        ages: (f64, f64),
    ) -> Result<Self> {
        ensure(ln_c > 0.0 && ageing > 0.0, NOT_RISING)?;
        // Rates that follow Gompertz exactly leave rounding noise in A.
        let a = if a.abs() < 1e-12 * ageing * exp(ln_c * (ages.0 - at_age)) { 0.0 } else { a };
        let (b, c) = (ageing * exp(-ln_c * at_age), exp(ln_c));
        let (ln_s, ln_g) = (0.0 - a, -b / ln_c);
        let (s, g, kappa) = (exp(ln_s), exp(ln_g), RADIX * exp(-ln_g));
        ensure(c > 1.0 && kappa.is_finite(), NOT_RISING)?;
        let rule = "mortality rises too steeply for the law: ln c would be {seen}";
        let steep = Error::new(ErrorKind::NoSolution, rule).having_seen(ln_c);
        ensure(b.is_normal() && c.is_finite() && a.is_finite(), steep)?;
        let rule = "A would be {seen}, making the force negative at young ages: \
                    fit Gompertz's law, or other ages";
        ensure(a >= -b, Error::new(ErrorKind::NoSolution, rule).having_seen(a))?;
        let ((first_age, last_age), correlation, level) = (ages, None, 0.0);
        Ok(Self { a, b, c, s, g, ln_s, ln_g, kappa, first_age, last_age, correlation, ln_c, level })
    }

    /// κ for a table that has `lives` at the first age: that of FIT-5 for King-Hardy's sums of
    /// ln lₓ, and otherwise the one that matches those lives.
    pub fn kappa_for(&self, lives: f64) -> Result<f64> {
        let rule = "the lives must be finite and above 0, not {seen}";
        ensure(lives > 0.0 && lives.is_finite(), Error::out_of_range(Word::Count, lives, rule))?;
        representable(lives * exp(self.level + self.force_over(0.0, self.first_age) - self.ln_g))
    }

    /// The fitted qₓ.
    pub fn death_rate(&self, age: f64) -> Result<f64> {
        check_age(age)?;
        representable(-exp_m1(-self.force_over(age, 1.0)))
    }

    /// The deaths expected from a central exposure between `age` and `age` + 1: the exposure times
    /// μ(x + ½).
    pub fn expected_deaths(&self, age: f64, exposure: f64) -> Result<f64> {
        check_age(age)?;
        check_exposure(age, exposure)?;
        representable(exposure * (self.a + self.b * exp(self.ln_c * (age + 0.5))))
    }

    pub(super) fn force_over(&self, age: f64, years: f64) -> f64 {
        self.a * years + self.b * exp(self.ln_c * age) * exp_integral(self.ln_c, years)
    }
}

pub(super) fn check_enough(model: Model, ages: usize) -> Result<()> {
    let few = Error::new(ErrorKind::NoData, "the law needs data at {limit} ages, not {seen}");
    let needed = model.parameters();
    ensure(ages >= needed, few.having_seen(ages as f64).with_limit(needed as f64))
}

pub(super) fn check_age(age: f64) -> Result<()> {
    let rule = "must be finite and 0 or more, not {seen}";
    ensure(age >= 0.0 && age.is_finite(), Error::out_of_range(Word::Age, age, rule))
}

pub(super) fn check_exposure(age: f64, exposure: f64) -> Result<()> {
    let rule = "the exposure at age {limit} must be finite and 0 or more, not {seen}";
    let refusal = Error::new(ErrorKind::OutOfRange, rule).having_seen(exposure).with_limit(age);
    ensure(exposure >= 0.0 && exposure.is_finite(), refusal)
}

pub(super) fn representable(figure: f64) -> Result<f64> {
    ensure(figure.is_finite(), Error::new(ErrorKind::Divergent, "the fitted figure is too large"))?;
    Ok(figure)
}
