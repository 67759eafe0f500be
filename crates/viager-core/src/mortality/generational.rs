//! Tables that differ by generation: by age and year, or through an age shift.

use super::model::{
    Entry, Form, Model, NO_BIRTH_YEAR, OpenEnd, Rating, Yearly, before_the_start, no_data,
};
use super::table::check_rate;
use super::{Closure, Outline};
use crate::error::ensure;
use crate::numeric::{LONGEST, entries_at, entry_at, floor};
use crate::{Error, Result, Word};

/// Numbers by age and year: a row for each year, a cell for each age. A NaN is a blank cell.
#[derive(Clone, Copy, Debug)]
pub struct Grid<S> {
    pub(super) first_age: f64,
    pub(super) last_age: f64,
    pub(super) first_year: f64,
    pub(super) last_year: f64,
    pub(super) cells: S,
}

impl<S: AsRef<[f64]>> Grid<S> {
    /// A grid whose rows have `ages` cells from `first_age`, and start with that of `first_year`.
    pub fn new(first_age: u16, ages: u16, first_year: i32, cells: S) -> Result<Self> {
        let (count, ages) = (cells.as_ref().len() as f64, f64::from(ages));
        let (first_age, first_year, years) =
            (f64::from(first_age), f64::from(first_year), count / ages);
        let rule = "{seen} cells do not fill rows of {limit} ages";
        let ragged = Error::out_of_range(Word::Mortality, count, rule).with_limit(ages);
        ensure(ages > 0.0 && years >= 1.0 && years == floor(years), ragged)?;
        check_rate(0.0, first_age + ages - 1.0)?;
        let (last_age, last_year) = (first_age + ages - 1.0, first_year + years - 1.0);
        Ok(Self { first_age, last_age, first_year, last_year, cells })
    }

    /// The cell, if it is inside the grid and not blank.
    pub(super) fn get(&self, age: f64, year: f64) -> Option<f64> {
        let ages = self.last_age - self.first_age + 1.0;
        let position = (year - self.first_year) * ages + (age - self.first_age);
        let inside = age >= self.first_age && age <= self.last_age;
        entry_at(self.cells.as_ref(), position).filter(|cell| inside && !cell.is_nan())
    }
}

/// What the years of a [`GenerationalTable`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum YearAxis {
    /// Years of birth: a life stays in one row.
    Birth,
    /// Calendar years: a life follows a diagonal.
    Calendar,
}

/// Yearly death rates by age and year, such as the French TGH05.
#[derive(Clone, Copy, Debug)]
pub struct GenerationalTable<S> {
    rates: Grid<S>,
    axis: YearAxis,
    closure: Closure,
    open: bool,
}

impl<S: AsRef<[f64]>> GenerationalTable<S> {
    /// A table of rates from 0 to 1. A blank cell is an error only for a life that needs it.
    pub fn new(rates: Grid<S>, axis: YearAxis, closure: Closure) -> Result<Self> {
        let ages = rates.last_age - rates.first_age + 1.0;
        let mut open = false;
        for (index, &rate) in rates.cells.as_ref().iter().enumerate().filter(|(_, q)| !q.is_nan()) {
            let age = rates.first_age + index as f64 - floor(index as f64 / ages) * ages;
            check_rate(rate, age)?;
            open |= age == rates.last_age && rate < 1.0;
        }
        Ok(Self { rates, axis, closure, open })
    }

    #[inline]
    fn listed(&self, entry: &Entry, age: f64) -> Result<f64> {
        let Grid { first_age, first_year, last_year, .. } = self.rates;
        ensure(age >= first_age, before_the_start(age, first_age))?;
        let (year, early, late, blank) = match self.axis {
            YearAxis::Birth => (
                entry.year_at(age)? - age,
                "the table starts with those born in {limit}, not {seen}",
                "the table ends with those born in {limit}, not {seen}",
                "the table has no rate at age {limit} for those born in {seen}",
            ),
            YearAxis::Calendar => (
                entry.year_at(age)?,
                "the result needs the year {seen}, and the table starts in {limit}",
                "the result needs the year {seen}, and the table stops in {limit}",
                "the table has no rate at age {limit} in {seen}",
            ),
        };
        ensure(year >= first_year, no_data(Word::BirthYear, year, early).with_limit(first_year))?;
        ensure(year <= last_year, no_data(Word::BirthYear, year, late).with_limit(last_year))?;
        self.rates.get(age, year).ok_or(no_data(Word::Age, year, blank).with_limit(age))
    }
}

impl<S: AsRef<[f64]>> Model for GenerationalTable<S> {
    fn shape(&self) -> Outline {
        Outline {
            first_age: self.rates.first_age as u16,
            last_age: Some(self.rates.last_age as u16),
            open: self.open,
            generational: true,
            ..Outline::LAW
        }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }
}

impl<S: AsRef<[f64]>> Yearly for GenerationalTable<S> {
    #[inline]
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        let last_age = self.rates.last_age;
        let rate = self.listed(entry, age.min(last_age))?;
        if age < last_age { Ok(rate) } else { self.closure.rate(age, last_age, rate) }
    }

    fn run(&self, entry: &Entry, age: f64) -> &[f64] {
        let Grid { first_age, last_age, first_year, .. } = self.rates;
        match (self.axis, entry.birth_year, entry.calendar_year) {
            (YearAxis::Birth, Some(year), None) if age >= first_age => {
                let row = (f64::from(year) - first_year) * (last_age - first_age + 1.0);
                let from = if row >= 0.0 { row + (age - first_age) } else { -1.0 };
                entries_at(self.rates.cells.as_ref(), from, last_age - age)
            }
            _ => &[],
        }
    }
}

/// One mortality for all generations, read at an age that is shifted by year of birth.
#[derive(Clone, Copy, Debug)]
pub struct AgeShifts<M, S> {
    base: M,
    first_year: i32,
    shifts: S,
}

impl<M: super::Mortality, S: AsRef<[f64]>> AgeShifts<M, S> {
    /// `shifts` holds the years to add to the age for each year of birth from `first_year`. A NaN
    /// is a blank.
    pub fn new(base: M, first_year: i32, shifts: S) -> Result<Self> {
        for &shift in shifts.as_ref() {
            let refusal = Error::out_of_range(Word::AgeShift, shift, "{seen} years is too far");
            ensure(shift.is_nan() || shift.abs() <= LONGEST, refusal)?;
        }
        Ok(Self { base, first_year, shifts })
    }
}

impl<M: Model, S: AsRef<[f64]>> Model for AgeShifts<M, S> {
    fn shape(&self) -> Outline {
        Outline { generational: true, ..self.base.shape() }
    }

    fn form(&self) -> Form<'_> {
        self.base.form()
    }

    fn age_shift(&self, birth_year: Option<i32>) -> Result<f64> {
        let year = f64::from(birth_year.ok_or(NO_BIRTH_YEAR)?);
        let shift = entry_at(self.shifts.as_ref(), year - f64::from(self.first_year))
            .filter(|shift| !shift.is_nan())
            .ok_or(no_data(
                Word::BirthYear,
                year,
                "there is no age shift for those born in {seen}",
            ))?;
        Ok(shift + self.base.age_shift(birth_year)?)
    }

    fn rating(&self) -> Rating {
        self.base.rating()
    }

    fn open_end(&self) -> Option<OpenEnd> {
        self.base.open_end()
    }
}
