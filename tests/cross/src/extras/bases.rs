//! Yield curves, and the kinds of mortality that no reference file names.

use viager_core::discount::{Curve, CurveInterpolation, Extrapolation, Quotes};
use viager_core::mortality::{
    AgeShifts, BE_MK, BE_MR, Closure, DoubleMakeham, ForceFunction, GenerationalTable, Grid,
    HeligmanPollard, Improved, Improvement, ImprovingMakeham, Mortality, SULT, YearAxis,
};
use viager_core::{Basis, Policy, Rate, Result, Word};

use super::Note;
use crate::case::set;

/// An annuity of twelve years from this age, paid so many times a year.
fn annuity(age: f64, frequency: f64) -> Result<Policy<'static>> {
    let words = [
        super::named(Word::Product, "annuity"),
        (Word::Age, age),
        (Word::BirthYear, 1961.0),
        (Word::Term, 12.0),
        (Word::Frequency, frequency),
    ];
    Ok(set(words.into_iter())?.0.policy)
}

pub fn curves(note: Note) -> Result<()> {
    for quotes in [Quotes::Spot, Quotes::Forward] {
        let curve = Curve::new([0.5, 2.0, 5.0, 10.0], [-0.004, 0.011, 0.0235, 0.028], quotes)?;
        for between in [CurveInterpolation::LogLinear, CurveInterpolation::LinearSpot] {
            for beyond in [Extrapolation::FlatForward, Extrapolation::FlatSpot] {
                let curve =
                    curve.shifted(0.001)?.with_interpolation(between).with_extrapolation(beyond);
                for (paid, frequency) in [("monthly", 12.0), ("continuous", f64::INFINITY)] {
                    let value =
                        Basis::new(&SULT, &curve).expected_value(&annuity(63.5, frequency)?);
                    let (quotes, between, beyond) = (quotes.name(), between.name(), beyond.name());
                    note(format_args!("{quotes}/{between}/{beyond}/{paid}"), value);
                }
            }
        }
    }
    Ok(())
}

pub fn mortalities(note: Note) -> Result<()> {
    let scale = Grid::new(60, 20, 2000, [0.015; 20])?;
    let cohorts = Grid::new(63, 2, 1960, [0.011, 0.012, 0.0105, 0.0117])?;
    let hump = HeligmanPollard::new([5e-4, 0.01, 0.1], [1e-3, 10.0, 20.0], [5e-5, 1.1])?;
    let force = |age: f64| 1e-9 * age * age * age * age;
    let kinds: [(&str, &dyn Mortality); 8] = [
        ("heligman-pollard", &hump),
        ("double-makeham", &DoubleMakeham::new(BE_MR, 70.5, BE_MK)?),
        ("prospective", &ImprovingMakeham::new(BE_MR, 1992.0, 0.01)?),
        ("improved", &Improved::new(&hump, 2000, scale, Improvement::Yearly)?),
        ("improved-exponentially", &Improved::new(&hump, 2000, scale, Improvement::Exponential)?),
        ("generational", &GenerationalTable::new(cohorts, YearAxis::Birth, Closure::Repeat)?),
        ("age-shifts", &AgeShifts::new(BE_MR, 1960, [-1.0, -2.0])?),
        ("function", &ForceFunction::new(&force, &[])),
    ];
    let (rate, policy) = (Rate::from_force(0.02)?, annuity(63.5, 4.0)?);
    for (name, mortality) in kinds {
        note(format_args!("{name}"), Basis::new(mortality, &rate).expected_value(&policy));
    }
    Ok(())
}
