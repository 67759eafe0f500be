//! The fit by Poisson maximum likelihood.
//!
//! At the optimum, expected deaths add up to the actual ones. For a given c that leaves one
//! unknown, the share of them due to A, in which the likelihood is concave. So the fit is two
//! nested searches in one variable: it needs no starting point, and meets A = 0 exactly.

use super::law::{Fit, Model, NOT_RISING, check_age, check_enough, check_exposure, representable};
use super::search::{Misfit, best_fit, least_where};
use crate::error::ensure;
use crate::numeric::{exp, ln, sqrt};
use crate::{Error, ErrorKind, Result};

/// The grid for ln c starts here, and grows by 22% a step to about 3.
const LEAST_LN_C: f64 = 1e-4;
const GRID_STEPS: u8 = 52;
const UNDETERMINED: Error = Error::new(
    ErrorKind::NoSolution,
    "the deaths do not determine the law: they are too few, or do not rise steadily with age",
);

/// A law fitted to deaths and exposures, and how far it can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PoissonFit {
    /// The most likely law with A ≥ 0.
    pub law: Fit,
    /// From the inverse of Fisher's (expected) information at that law.
    pub standard_errors: StandardErrors,
    /// The sum of the squared [`deviance_residual`]s.
    pub deviance: f64,
    /// The rows with exposure, less the parameters that have a standard error.
    pub degrees_of_freedom: usize,
}

/// The standard errors of a law's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StandardErrors {
    /// Of A. There is none where A = 0: the others are then those of Gompertz's law.
    pub a: Option<f64>,
    /// Of B.
    pub b: f64,
    /// Of c.
    pub c: f64,
}

/// Fits a law to the deaths and central exposures between each age x and x + 1.
///
/// Deaths are taken as Poisson with mean exposure × μ(x + ½). Ages may come in any order, and
/// repeat. A row with no exposure must have no deaths, and is passed over.
pub fn to_deaths(
    model: Model,
    ages: &[f64],
    deaths: &[f64],
    exposures: &[f64],
) -> Result<PoissonFit> {
    let sample = Sample::new(model, ages, deaths, exposures)?;
    let grid = |step| LEAST_LN_C * exp(0.2 * f64::from(step));
    let best = best_fit(GRID_STEPS, grid, |ln_c| sample.misfit(sample.best_force(model, ln_c)));
    let force = sample.best_force(model, best.ok_or(UNDETERMINED)?);
    ensure(force.ln_c > LEAST_LN_C, NOT_RISING)?;
    let ages = (sample.youngest, sample.oldest);
    let law = Fit::new(force.a, force.ageing, sample.oldest + 0.5, force.ln_c, ages)?;
    let standard_errors = sample.standard_errors(force, &law)?;
    let parameters = 2 + usize::from(standard_errors.a.is_some());
    Ok(PoissonFit {
        law,
        standard_errors,
        deviance: representable(sample.misfit(force).size)?,
        degrees_of_freedom: sample.rows().count().saturating_sub(parameters),
    })
}

/// The years lived at an age, from an initial exposure: those who die live half the year.
pub fn central_exposure(age: f64, deaths: f64, initial: f64) -> Result<f64> {
    check_exposure(age, initial)?;
    let rule = "the deaths at age {limit} must be from 0 to the initial exposure, not {seen}";
    let refusal = Error::new(ErrorKind::OutOfRange, rule).having_seen(deaths).with_limit(age);
    ensure((0.0..=initial).contains(&deaths), refusal)?;
    Ok(initial - 0.5 * deaths)
}

/// The signed root of 2·(D·ln(D/E) − (D − E)), for D actual and E expected deaths. Under a law
/// that fits, it is roughly standard normal.
pub fn deviance_residual(deaths: f64, expected: f64) -> Result<f64> {
    let refusal = |rule, seen| Error::new(ErrorKind::OutOfRange, rule).having_seen(seen);
    let rule = "the deaths must be finite and 0 or more, not {seen}";
    ensure(deaths >= 0.0 && deaths.is_finite(), refusal(rule, deaths))?;
    let rule = "the expected deaths must be finite, and above 0 if there are deaths, not {seen}";
    let is_possible = expected > 0.0 || (expected == 0.0 && deaths == 0.0);
    ensure(is_possible && expected.is_finite(), refusal(rule, expected))?;
    representable(sqrt(deviance(deaths, expected)).copysign(deaths - expected))
}

fn deviance(deaths: f64, expected: f64) -> f64 {
    if deaths == 0.0 {
        return 2.0 * expected;
    }
    let excess = deaths - expected;
    let gap = 0.5 * excess / deaths.midpoint(expected);
    if gap.abs() > 0.1 {
        return 2.0 * (deaths * ln(deaths / expected) - excess);
    }
    // ln(D/E) = 2·atanh(gap), whose first term would cancel against the excess.
    let tail =
        (1..9_u8).rev().fold(0.0, |tail, term| gap * gap * (tail + 1.0 / f64::from(2 * term + 1)));
    2.0 * gap * (excess + 2.0 * deaths * tail)
}

#[derive(Clone, Copy)]
struct Sample<'a> {
    ages: &'a [f64],
    deaths: &'a [f64],
    exposures: &'a [f64],
    youngest: f64,
    oldest: f64,
}

#[derive(Clone, Copy)]
struct Row {
    age: f64,
    deaths: f64,
    exposure: f64,
}

/// μ(x + ½) = `a` + `ageing`·c^(x − oldest), which cannot overflow within the sample.
#[derive(Clone, Copy)]
struct Force {
    a: f64,
    ageing: f64,
    ln_c: f64,
}

impl<'a> Sample<'a> {
    fn new(model: Model, ages: &'a [f64], deaths: &'a [f64], exposures: &'a [f64]) -> Result<Self> {
        let refusal = |rule, seen, limit| {
            Error::new(ErrorKind::OutOfRange, rule).having_seen(seen).with_limit(limit)
        };
        for length in [deaths.len(), exposures.len()] {
            let rule =
                "each of the {limit} ages needs deaths and an exposure, but there are {seen}";
            ensure(length == ages.len(), refusal(rule, length as f64, ages.len() as f64))?;
        }
        for ((&age, &deaths), &exposure) in ages.iter().zip(deaths).zip(exposures) {
            check_age(age)?;
            check_exposure(age, exposure)?;
            let rule = "the deaths at age {limit} must be finite and 0 or more, not {seen}";
            ensure(deaths >= 0.0 && deaths.is_finite(), refusal(rule, deaths, age))?;
            let rule = "age {limit} has {seen} deaths but no exposure";
            ensure(exposure > 0.0 || deaths == 0.0, refusal(rule, deaths, age))?;
        }
        let sample = Self { ages, deaths, exposures, youngest: 0.0, oldest: 0.0 };
        let youngest = sample.rows().map(|row| row.age).fold(f64::INFINITY, f64::min);
        let oldest = sample.rows().map(|row| row.age).fold(f64::NEG_INFINITY, f64::max);
        let has_middle = sample.rows().any(|row| youngest < row.age && row.age < oldest);
        let distinct = [youngest <= oldest, youngest < oldest, has_middle];
        check_enough(model, distinct.into_iter().map(usize::from).sum())?;
        let no_deaths = Error::new(ErrorKind::NoData, "there are no deaths to fit");
        ensure(sample.rows().any(|row| row.deaths > 0.0), no_deaths)?;
        Ok(Self { youngest, oldest, ..sample })
    }

    fn rows(self) -> impl Iterator<Item = Row> {
        let rows = self.ages.iter().zip(self.deaths).zip(self.exposures);
        rows.map(|((&age, &deaths), &exposure)| Row { age, deaths, exposure })
            .filter(|row| row.exposure > 0.0)
    }

    fn sum(self, term: impl Fn(Row) -> f64) -> f64 {
        self.rows().map(term).sum()
    }

    fn growth(self, ln_c: f64, row: Row) -> f64 {
        exp(ln_c * (row.age - self.oldest))
    }

    /// The most likely force with this c.
    fn best_force(self, model: Model, ln_c: f64) -> Force {
        let deaths = self.sum(|row| row.deaths);
        // The A, and the ageing term, that would account for all the deaths alone.
        let a = deaths / self.sum(|row| row.exposure);
        let ageing = deaths / self.sum(|row| row.exposure * self.growth(ln_c, row));
        let score = |share: f64| {
            let terms = self.rows().filter(|row| row.deaths > 0.0).map(|row| {
                let aged = ageing * self.growth(ln_c, row);
                row.deaths * (a - aged) / (share * a + (1.0 - share) * aged)
            });
            terms.sum::<f64>()
        };
        let share = match model {
            Model::Gompertz => 0.0,
            Model::Makeham => least_where(0.0, 1.0, |share| score(share) <= 0.0),
        };
        Force { a: share * a, ageing: (1.0 - share) * ageing, ln_c }
    }

    /// The deviance, and its slope in ln c.
    fn misfit(self, force: Force) -> Misfit {
        let mut misfit = Misfit { size: 0.0, slope: 0.0 };
        for row in self.rows() {
            let aged = force.ageing * self.growth(force.ln_c, row);
            let share = if force.a > 0.0 { aged / (force.a + aged) } else { 1.0 };
            let expected = row.exposure * (force.a + aged);
            misfit.size += deviance(row.deaths, expected);
            misfit.slope += (expected - row.deaths) * share * (row.age - self.oldest);
        }
        misfit
    }

    /// The information is Σ exposure/μ · ∂μ·∂μᵀ. It is inverted for A, ln c and the logarithm of
    /// the ageing term at the age where that is uncorrelated with ln c.
    fn standard_errors(self, force: Force, law: &Fit) -> Result<StandardErrors> {
        let information = |term: &dyn Fn(f64, f64) -> f64| {
            self.sum(|row| {
                let aged = force.ageing * self.growth(force.ln_c, row);
                row.exposure * term(aged, row.age + 0.5) / (force.a + aged)
            })
        };
        let of_level = information(&|aged, _| aged * aged);
        let centre = information(&|aged, age| aged * aged * age) / of_level;
        let of_slope = information(&|aged, age| aged * aged * (age - centre) * (age - centre));
        // An error in A moves the level and the slope by these multiples of it.
        let level_shift = information(&|aged, _| aged) / of_level;
        let slope_shift = information(&|aged, age| aged * (age - centre)) / of_slope;
        let of_a = information(&|aged, age| {
            let unexplained = 1.0 - aged * (level_shift + slope_shift * (age - centre));
            unexplained * unexplained
        });
        let a_variance = if law.a > 0.0 { 1.0 / of_a } else { 0.0 };
        let b_shift = level_shift - centre * slope_shift;
        let b_variance =
            1.0 / of_level + centre * centre / of_slope + b_shift * b_shift * a_variance;
        let c_variance = 1.0 / of_slope + slope_shift * slope_shift * a_variance;
        let (a, b, c) = (sqrt(a_variance), law.b * sqrt(b_variance), law.c * sqrt(c_variance));
        ensure((a + b + c).is_finite(), UNDETERMINED)?;
        Ok(StandardErrors { a: (law.a > 0.0).then_some(a), b, c })
    }
}
