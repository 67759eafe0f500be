//! Select and ultimate tables.

use super::model::{Entry, Form, Model, Yearly, no_data};
use super::table::check_rate;
use super::{Outline, Table};
use crate::error::ensure;
use crate::numeric::{entries_at, entry_at, floor, time_tolerance};
use crate::{Error, Result, Word};

/// Rates by age at selection for the first years, and an ultimate table after them (TAB-5).
///
/// The years of a life selected between two ages run from its selection, and each has a blend of the
/// two rows' rates.
#[derive(Clone, Copy, Debug)]
pub struct SelectTable<S> {
    first_age: u16,
    period: u16,
    rows: f64,
    select: S,
    ultimate: Table<S>,
}

impl<S: AsRef<[f64]>> SelectTable<S> {
    /// `select` holds a row of `period` rates for each age at selection from `first_age`. A NaN is
    /// a blank cell, which is an error only for a life that needs it.
    pub fn new(first_age: u16, period: u16, select: S, ultimate: Table<S>) -> Result<Self> {
        let cells = select.as_ref().len() as f64;
        let rows = cells / f64::from(period);
        let rule = "{seen} select rates do not fill rows of {limit}";
        let ragged =
            Error::out_of_range(Word::Mortality, cells, rule).with_limit(f64::from(period));
        ensure(period > 0 && rows >= 1.0 && rows == floor(rows), ragged)?;
        for (index, &rate) in select.as_ref().iter().enumerate().filter(|(_, rate)| !rate.is_nan())
        {
            check_rate(rate, f64::from(first_age) + floor(index as f64 / f64::from(period)))?;
        }
        Ok(Self { first_age, period, rows, select, ultimate })
    }
}

impl<S: AsRef<[f64]>> Model for SelectTable<S> {
    fn shape(&self) -> Outline {
        let ultimate = self.ultimate.shape();
        let first_age = self.first_age.min(ultimate.first_age);
        Outline { first_age, select_period: self.period, ..ultimate }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }
}

impl<S: AsRef<[f64]>> Yearly for SelectTable<S> {
    #[inline]
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        let selected = floor(entry.selection_age + time_tolerance(age));
        let (year, period) = (age - selected, f64::from(self.period));
        if year >= period {
            return self.ultimate.rate(entry, age);
        }
        let first_age = f64::from(self.first_age);
        let (row, last_age) = (selected - first_age, first_age + self.rows - 1.0);
        let rule = "the table selects lives from age {limit}, not at {seen}";
        ensure(row >= 0.0, no_data(Word::Age, selected, rule).with_limit(first_age))?;
        let rule = "the table selects lives up to age {limit}, not at {seen}";
        ensure(row < self.rows, no_data(Word::Age, selected, rule).with_limit(last_age))?;
        let rule = "the table has no rate at age {limit} for a life selected at {seen}";
        entry_at(self.select.as_ref(), row * period + year)
            .filter(|rate| year >= 0.0 && !rate.is_nan())
            .ok_or(no_data(Word::Age, selected, rule).with_limit(age))
    }

    fn run(&self, entry: &Entry, age: f64) -> &[f64] {
        let selected = floor(entry.selection_age + time_tolerance(age));
        let (year, period) = (age - selected, f64::from(self.period));
        let row = selected - f64::from(self.first_age);
        match year {
            _ if year >= period => self.ultimate.run(entry, age),
            _ if year < 0.0 || row < 0.0 => &[],
            _ => entries_at(self.select.as_ref(), row * period + year, period - year),
        }
    }
}
