//! Fitting a law to data.

use viager_core::fit::{self, Estimator, Fit, Model};

use crate::caller::Caller;
use crate::fault::{Result, UNSET, choose, given};
use crate::{viager_code, viager_error};

/// The law to fit is a force of a + b c^x.
pub const VIAGER_MODEL_MAKEHAM: u32 = 1;
/// The law to fit is a force of b c^x.
pub const VIAGER_MODEL_GOMPERTZ: u32 = 2;
/// Fits by the a that makes ln(-ln px - a) most nearly a straight line.
pub const VIAGER_ESTIMATOR_CORRELATION: u32 = 1;
/// Fits by King and Hardy's sums of ln lx, over four blocks of ages.
pub const VIAGER_ESTIMATOR_KING_HARDY: u32 = 2;
/// Fits by sums of ln px, over three blocks of ages.
pub const VIAGER_ESTIMATOR_KING_HARDY_THREE_BLOCKS: u32 = 3;

/// A fitted law, as a force a + b c^x and as survivors kappa s^x g^(c^x). A figure that the
/// estimator does not give is VIAGER_UNSET.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct viager_fit {
    /// The force that does not depend on age.
    pub a: f64,
    /// The rest of the force at age 0.
    pub b: f64,
    /// The factor by which that rest grows in a year.
    pub c: f64,
    /// exp(-a).
    pub s: f64,
    /// exp(-b / ln c).
    pub g: f64,
    /// For the `lives` given, or else for 1,000,000 at age 0.
    pub kappa: f64,
    /// The first age whose data were used.
    pub first_age: f64,
    /// The last age whose data were used.
    pub last_age: f64,
    /// The correlation reached.
    pub correlation: f64,
    /// The standard error of a.
    pub a_error: f64,
    /// The standard error of b.
    pub b_error: f64,
    /// The standard error of c.
    pub c_error: f64,
    /// The sum of the squared deviance residuals.
    pub deviance: f64,
    /// The rows with exposure, less the parameters that have a standard error.
    pub degrees_of_freedom: f64,
}

impl From<Fit> for viager_fit {
    fn from(Fit { a, b, c, s, g, kappa, first_age, last_age, correlation, .. }: Fit) -> Self {
        Self {
            a,
            b,
            c,
            s,
            g,
            kappa,
            first_age,
            last_age,
            correlation: correlation.unwrap_or(UNSET),
            a_error: UNSET,
            b_error: UNSET,
            c_error: UNSET,
            deviance: UNSET,
            degrees_of_freedom: UNSET,
        }
    }
}

fn model_of(code: u32) -> Result<Model> {
    choose(
        "model",
        code,
        &[(VIAGER_MODEL_MAKEHAM, Model::Makeham), (VIAGER_MODEL_GOMPERTZ, Model::Gompertz)],
    )
}

/// Fits a VIAGER_MODEL_, by a VIAGER_ESTIMATOR_, to the yearly death rates of consecutive ages.
/// `lives` is the table's survivors at its first age, or VIAGER_UNSET.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_fit_rates(
    model: u32,
    estimator: u32,
    first_age: f64,
    rates: *const f64,
    count: usize,
    lives: f64,
    fit: *mut viager_fit,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let estimators = [
            (VIAGER_ESTIMATOR_CORRELATION, Estimator::Correlation),
            (VIAGER_ESTIMATOR_KING_HARDY, Estimator::KingHardy),
            (VIAGER_ESTIMATOR_KING_HARDY_THREE_BLOCKS, Estimator::KingHardyThreeBlocks),
        ];
        let (rates, out) = (caller.array("rates", rates, count)?, caller.out("fit", fit)?);
        let law = fit::to_rates(
            model_of(model)?,
            choose("estimator", estimator, &estimators)?,
            first_age,
            rates,
        )?;
        let kappa = given(lives).map_or(Ok(law.kappa), |lives| law.kappa_for(lives))?;
        out.put(viager_fit { kappa, ..law.into() })
    })
}

/// Fits a VIAGER_MODEL_ to the deaths and central exposures in the year from each age, by Poisson
/// likelihood.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_fit_deaths(
    model: u32,
    ages: *const f64,
    deaths: *const f64,
    exposures: *const f64,
    count: usize,
    fit: *mut viager_fit,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        let (ages, deaths) =
            (caller.array("ages", ages, count)?, caller.array("deaths", deaths, count)?);
        let (exposures, out) =
            (caller.array("exposures", exposures, count)?, caller.out("fit", fit)?);
        let found = fit::to_deaths(model_of(model)?, ages, deaths, exposures)?;
        out.put(viager_fit {
            a_error: found.standard_errors.a.unwrap_or(UNSET),
            b_error: found.standard_errors.b,
            c_error: found.standard_errors.c,
            deviance: found.deviance,
            degrees_of_freedom: found.degrees_of_freedom as f64,
            ..found.law.into()
        })
    })
}

/// The deviance residual of actual against expected deaths. Under a law that fits, it is roughly
/// standard normal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn viager_fit_residual(
    deaths: f64,
    expected: f64,
    residual: *mut f64,
    error: *mut viager_error,
) -> viager_code {
    // SAFETY: the contract of every export.
    unsafe { Caller::trusted() }.answer(error, |caller| {
        caller.out("residual", residual)?.put(fit::deviance_residual(deaths, expected)?)
    })
}
