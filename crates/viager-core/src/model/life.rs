//! One insured life.

use crate::error::ensure;
use crate::mortality::model::Rating;
use crate::numeric::{LONGEST, check_years};
use crate::{Error, Result, Word};

/// A greater multiple is taken for a percentage without its sign.
const GREATEST_MULTIPLE: f64 = 20.0;

/// A life: its age at issue, its generation, and how its mortality differs from the table's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Life {
    /// x, the age at issue in years.
    pub age: f64,
    /// Years from selection to issue. Infinity gives ultimate mortality.
    pub since_selection: f64,
    /// Picks the cohort of a generational mortality.
    pub birth_year: Option<i32>,
    /// Reads a generational mortality as the period table of this year instead.
    pub calendar_year: Option<i32>,
    /// Multiplies the force of mortality (SUR-7).
    pub rating: f64,
    /// Multiplies a table's yearly rates, up to 1. A rate of 1 stays 1.
    pub qx_factor: f64,
    /// Adds to the force of mortality, which must stay at 0 or more.
    pub added_force: f64,
    /// Reads the mortality this many years older.
    pub age_shift: f64,
    /// Whether a table that was given no closure repeats its last rate, to see if that matters.
    pub(crate) repeats_last_rate: bool,
}

impl Life {
    /// A standard life of this age, selected at issue.
    pub const fn aged(age: f64) -> Self {
        Self {
            age,
            since_selection: 0.0,
            birth_year: None,
            calendar_year: None,
            rating: 1.0,
            qx_factor: 1.0,
            added_force: 0.0,
            age_shift: 0.0,
            repeats_last_rate: false,
        }
    }

    /// The same life, born in this year.
    pub const fn born_in(self, year: i32) -> Self {
        Self { birth_year: Some(year), ..self }
    }

    #[inline]
    pub(crate) fn ratings(&self) -> Rating {
        Rating { multiple: self.rating, added_force: self.added_force, qx_factor: self.qx_factor }
    }

    pub(crate) fn check(&self) -> Result<()> {
        let within =
            |word, value: f64, holds, rule| ensure(holds, Error::out_of_range(word, value, rule));
        let multiple = |word, value| {
            let rule = "must be above 0 and at most 20, not {seen}; write 150% or 1.5";
            within(word, value, value > 0.0 && value <= GREATEST_MULTIPLE, rule)
        };
        let Self { age, since_selection: since, added_force: added, age_shift: shift, .. } = *self;
        check_years(Word::Age, age)?;
        within(Word::SinceSelection, since, since >= 0.0, "must be 0 or more, not {seen}")?;
        multiple(Word::Rating, self.rating)?;
        multiple(Word::QxFactor, self.qx_factor)?;
        within(Word::AddedForce, added, added.is_finite(), "must be a finite number, not {seen}")?;
        within(
            Word::AgeShift,
            shift,
            shift.abs() <= LONGEST,
            "must lie from -1000 to 1000, not {seen}",
        )
    }
}
