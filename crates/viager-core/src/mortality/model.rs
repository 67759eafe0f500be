//! The core's own view of a mortality. Nothing outside the crate can name these traits.

use core::ops::Deref;

use crate::error::ensure;
use crate::numeric::exp_m1;
use crate::{Error, ErrorKind, Result, Word};

/// The ages that a mortality covers, and what it needs to know of a life.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Outline {
    /// The youngest age.
    pub first_age: u16,
    /// The oldest age with a rate. A law has none.
    pub last_age: Option<u16>,
    /// Whether the last rate is below 1, so that older ages rest on the closure.
    pub open: bool,
    /// The years after selection in which mortality differs from the ultimate.
    pub select_period: u16,
    /// Whether it depends on the year of birth.
    pub generational: bool,
    /// How many causes of exit it tells apart; 0 if it tells none.
    pub causes: u8,
}

impl Outline {
    pub(crate) const LAW: Self = Self {
        first_age: 0,
        last_age: None,
        open: false,
        select_period: 0,
        generational: false,
        causes: 0,
    };
}

pub trait Model {
    fn shape(&self) -> Outline;

    fn form(&self) -> Form<'_>;

    /// Years to add to the age of everybody born in a year.
    fn age_shift(&self, _birth_year: Option<i32>) -> Result<f64> {
        Ok(0.0)
    }

    /// How everybody's mortality differs from what the form gives.
    fn rating(&self) -> Rating {
        Rating { multiple: 1.0, added_force: 0.0, qx_factor: 1.0 }
    }

    /// Where the rates stop being the publisher's, if that is before life ends.
    fn open_end(&self) -> Option<OpenEnd> {
        None
    }
}

/// How a table goes on past its own rates, where no closure was chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpenEnd {
    /// Everybody left after the last age dies within a year, as long as that hardly matters.
    /// `is_next_listed` if the file itself has a row for them, as it has for an open age group.
    Unclosed { last_age: u16, is_next_listed: bool },
    /// From this age on the rates are made to give an open group its expectation of life.
    Group(u16),
}

/// Yearly rates are multiplied by `qx_factor`, and then the force μ becomes multiple·μ + added.
#[derive(Clone, Copy, Debug)]
pub struct Rating {
    pub(crate) multiple: f64,
    pub(crate) added_force: f64,
    pub(crate) qx_factor: f64,
}

impl Rating {
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            multiple: self.multiple * next.multiple,
            added_force: self.added_force * next.multiple + next.added_force,
            qx_factor: self.qx_factor * next.qx_factor,
        }
    }

    #[inline]
    pub(crate) fn changes_force(self) -> bool {
        self.multiple != 1.0 || self.added_force != 0.0
    }

    pub(crate) fn check_for(self, form: Form) -> Result<()> {
        let rule = "applies to a table's yearly rates; for a law, use `rating`";
        let fits = self.qx_factor == 1.0 || matches!(form, Form::Yearly(_));
        ensure(fits, Error::meaningless(Word::QxFactor, rule))?;
        let word = if self.multiple == 1.0 { Word::QxFactor } else { Word::Rating };
        let scales_other_causes = (self.multiple != 1.0 || self.qx_factor != 1.0)
            && matches!(form, Form::Yearly(table) if table.has_several_causes());
        let rule = "would scale every cause of a decrement table; to scale death alone, give the table its own qx_factor in a basis file, or change its rates";
        ensure(!scales_other_causes, Error::meaningless(word, rule))
    }

    #[inline]
    pub(crate) fn of_rate(self, rate: f64) -> f64 {
        if self.qx_factor != 1.0 && rate < 1.0 { (rate * self.qx_factor).min(1.0) } else { rate }
    }

    /// SUR-7, for a force integrated over `span` years.
    pub(crate) fn apply(self, hazard: f64, span: f64) -> Result<f64> {
        let rated = self.multiple * hazard + self.added_force * span;
        let rule = "{seen} makes the force of mortality negative";
        ensure(rated >= 0.0, Error::out_of_range(Word::AddedForce, self.added_force, rule))?;
        Ok(rated)
    }
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    /// A force at every age.
    Law(&'a dyn Law),
    /// A rate for each year of age, which a fractional-age rule fills in.
    Yearly(&'a dyn Yearly),
}

pub trait Law {
    /// The force integrated from `age` over `span` years. It is infinite if nobody survives.
    fn hazard(&self, entry: &Entry, age: f64, span: f64) -> Result<f64>;

    fn force(&self, entry: &Entry, age: f64) -> Result<f64>;

    /// The first age above `after` at which the force jumps, bends or becomes infinite.
    fn next_break(&self, _entry: &Entry, _after: f64) -> f64 {
        f64::INFINITY
    }

    /// A, B and ln c, if the force is A + B·c^x for everybody.
    fn makeham(&self) -> Option<[f64; 3]> {
        None
    }

    /// Whether `force` is known to its last digits, and not estimated from survivors.
    fn has_exact_force(&self) -> bool {
        true
    }
}

pub trait Yearly {
    /// The probability of leaving between a whole `age` and the next.
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64>;

    /// The rates from a whole `age` on, as far as they lie side by side in memory. A NaN is a blank.
    fn run(&self, _entry: &Entry, _age: f64) -> &[f64] {
        &[]
    }

    /// The part of that year's exits that is by one cause, counted from 0.
    fn share(&self, _age: f64, _cause: u8) -> Result<f64> {
        Err(NO_CAUSES)
    }

    fn has_several_causes(&self) -> bool {
        false
    }
}

/// What a mortality may need to know of a life, besides its attained age.
#[derive(Clone, Copy)]
pub struct Entry {
    pub(crate) selection_age: f64,
    pub(crate) birth_year: Option<i32>,
    pub(crate) calendar_year: Option<i32>,
    /// Whether a table that was given no closure repeats its last rate, to see if that matters.
    pub(crate) repeats_last_rate: bool,
}

impl Entry {
    /// A life past any select period, of no generation.
    pub(crate) const ANYBODY: Self = Self {
        selection_age: f64::NEG_INFINITY,
        birth_year: None,
        calendar_year: None,
        repeats_last_rate: false,
    };

    /// The calendar time whose mortality applies at an age (PRO-1).
    pub(crate) fn year_at(&self, age: f64) -> Result<f64> {
        match (self.calendar_year, self.birth_year) {
            (Some(year), _) => Ok(f64::from(year)),
            (None, Some(year)) => Ok(f64::from(year) + age),
            (None, None) => Err(NO_BIRTH_YEAR),
        }
    }
}

impl Form<'_> {
    pub(crate) fn yearly_rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        match self {
            Self::Law(law) => Ok(-exp_m1(-law.hazard(entry, age, 1.0)?)),
            Self::Yearly(table) => table.rate(entry, age),
        }
    }
}

impl<P: Deref<Target: Model>> Model for P {
    fn shape(&self) -> Outline {
        (**self).shape()
    }

    fn form(&self) -> Form<'_> {
        (**self).form()
    }

    fn age_shift(&self, birth_year: Option<i32>) -> Result<f64> {
        (**self).age_shift(birth_year)
    }

    fn rating(&self) -> Rating {
        (**self).rating()
    }

    fn open_end(&self) -> Option<OpenEnd> {
        (**self).open_end()
    }
}

/// Makes a law a [`Model`] that covers every age.
macro_rules! ageless_law {
    ($type:ty) => {
        impl $crate::mortality::model::Model for $type {
            fn shape(&self) -> $crate::mortality::Outline {
                $crate::mortality::Outline::LAW
            }

            fn form(&self) -> $crate::mortality::model::Form<'_> {
                $crate::mortality::model::Form::Law(self)
            }
        }
    };
}
pub(super) use ageless_law;

pub(crate) const NO_CAUSES: Error =
    Error::meaningless(Word::Cause, "needs a decrement table, and this mortality has no causes");

pub(super) const NO_BIRTH_YEAR: Error =
    Error::missing(Word::BirthYear, "is needed, because this mortality differs by generation");

pub(crate) const fn before_the_start(age: f64, first_age: f64) -> Error {
    no_data(Word::Age, age, "{seen} is below the mortality's first age, {limit}")
        .with_limit(first_age)
}

pub(crate) const fn nobody_alive(age: f64, end: f64) -> Error {
    Error::out_of_range(
        Word::Age,
        age,
        "nobody reaches {seen}: on this mortality life ends at {limit}",
    )
    .with_limit(end)
}

pub(super) const fn no_data(word: Word, seen: f64, rule: &'static str) -> Error {
    Error::new(ErrorKind::NoData, rule).about(word).having_seen(seen)
}

/// Checks one parameter of a law, which must be finite besides.
pub(super) const fn parameter(value: f64, holds: bool, rule: &'static str) -> Result<()> {
    ensure(holds && value.is_finite(), Error::out_of_range(Word::Mortality, value, rule))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mortality::{Closure, GenerationalTable, Grid, SelectTable, Table, YearAxis};

    #[test]
    fn a_run_holds_the_rates_that_are_given_one_by_one() -> Result<()> {
        let cells = [0.01, 0.02, f64::NAN, 0.04, 0.05, 0.06];
        let table = Table::new(2, [0.1, 0.2, 0.3, 0.4, 0.5, 0.6], Closure::LastAge)?;
        let select = SelectTable::new(1, 2, cells, table)?;
        let by =
            |axis| GenerationalTable::new(Grid::new(2, 3, 1950, cells)?, axis, Closure::LastAge);
        let (by_birth, by_calendar) = (by(YearAxis::Birth)?, by(YearAxis::Calendar)?);
        let mut compared = 0;
        for table in [&table as &dyn Yearly, &select, &by_birth, &by_calendar] {
            for case in 0..6 * 4 * 2 * 9 {
                let entry = Entry {
                    selection_age: f64::from(case % 6),
                    birth_year: Some(1949 + case / 6 % 4),
                    calendar_year: (case / 24 % 2 == 1).then_some(1954),
                    ..Entry::ANYBODY
                };
                for (&rate, age) in table.run(&entry, f64::from(case / 48)).iter().zip(case / 48..)
                {
                    let alone = table.rate(&entry, f64::from(age)).ok();
                    assert_eq!(Some(rate).filter(|rate| !rate.is_nan()), alone, "{case}, {age}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 500, "{compared}");
        Ok(())
    }
}
