//! The mathematics that needs no policy: rounding, totals, fits and decrements.

use viager_core::decrements::{self, Form, WithinYear};
use viager_core::fit::{self, Estimator, Model};
use viager_core::{Result, Rounding, RoundingMode, Total};

use super::Note;

pub fn rounding(note: Note) -> Result<()> {
    use RoundingMode::{Down, HalfEven, HalfUp, Up};
    let figures = [2.675, -1_234.565, 0.1 + 0.2, 7.000_000_000_05e15, 4.5e-9];
    for mode in [HalfUp, HalfEven, Down, Up] {
        for (index, figure) in figures.into_iter().enumerate() {
            let (cents, digits) = (Rounding::decimals(2, mode), Rounding::significant(3, mode)?);
            note(format_args!("{mode:?}/cents/{index}"), cents.apply(figure));
            note(format_args!("{mode:?}/digits/{index}"), digits.apply(figure));
        }
    }
    let total: Total = figures.into_iter().chain([1e300, 5e-324, -1e300, -7e15]).collect();
    note(format_args!("total"), total.get());
    Ok(())
}

pub fn fits(note: Note) -> Result<()> {
    let rates = [0.0100, 0.0108, 0.0117, 0.0127, 0.0138, 0.0150, 0.0163];
    let ages = [40.0, 50.0, 60.0, 70.0, 80.0, 90.0];
    let deaths = [21.0, 38.0, 93.0, 181.0, 290.0, 160.0];
    let exposures = [11_000.0, 10_400.0, 9_800.0, 7_700.0, 4_600.0, 950.0];
    for model in [Model::Makeham, Model::Gompertz] {
        for estimator in
            [Estimator::Correlation, Estimator::KingHardy, Estimator::KingHardyThreeBlocks]
        {
            let law = fit::to_rates(model, estimator, 60.0, &rates)?;
            for (name, value) in [("A", law.a), ("B", law.b), ("c", law.c), ("kappa", law.kappa)] {
                note(format_args!("{model:?}/{estimator:?}/{name}"), Ok(value));
            }
        }
        let fit = fit::to_deaths(model, &ages, &deaths, &exposures)?;
        let figures =
            [("B", fit.law.b), ("error", fit.standard_errors.c), ("deviance", fit.deviance)];
        for (name, value) in figures {
            note(format_args!("{model:?}/Poisson/{name}"), Ok(value));
        }
    }
    Ok(())
}

pub fn decrements(note: Note) -> Result<()> {
    let (one, other) = (Form::Experimental, Form::Independent);
    for rule in [WithinYear::ProportionalForces, WithinYear::UniformSingly] {
        for (from, to) in [(one, other), (other, one)] {
            let mut converted = [0.0; 3];
            decrements::convert(&[0.012, 0.08, 0.3], from, to, rule, &mut converted)?;
            for (cause, rate) in converted.into_iter().enumerate() {
                note(format_args!("{rule:?}/{to:?}/{cause}"), Ok(rate));
            }
        }
    }
    Ok(())
}
