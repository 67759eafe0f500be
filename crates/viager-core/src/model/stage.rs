//! A mortality, and where one life stands in it.

use super::Life;
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::mortality::model::{Entry, Form, Rating, Yearly, before_the_start};
use crate::numeric::{floor, is_whole, time_tolerance};
use crate::{Error, ErrorKind, Result, Word};

#[derive(Clone, Copy)]
pub(super) struct Stage<'a> {
    pub(super) form: Form<'a>,
    pub(super) entry: Entry,
    pub(super) rating: Rating,
    /// The age that the mortality is read at, at issue.
    pub(super) age: f64,
    first_age: f64,
    /// For a life selected between two ages of a select table: how far it is towards the older.
    ///
    /// Its years run from selection, and each has a blend of the two rows' rates. So `age` and `entry`
    /// are then those of the younger row.
    blend: f64,
}

impl<'a> Stage<'a> {
    /// `selected` is the time of selection.
    #[inline(always)]
    pub(super) fn new(mortality: &'a dyn Mortality, life: &Life, selected: f64) -> Result<Self> {
        let (form, rating) = (mortality.form(), mortality.rating().then(life.ratings()));
        rating.check_for(form)?;
        let age = life.age + life.age_shift + mortality.age_shift(life.birth_year)?;
        let (outline, exact) = (mortality.shape(), age + selected);
        let is_between_rows = outline.select_period > 0
            && matches!(form, Form::Yearly(_))
            && exact.is_finite()
            && !is_whole(exact);
        let (age, selection_age, blend) = match is_between_rows {
            true => (floor(exact) - selected, floor(exact), exact - floor(exact)),
            false => (age, exact, 0.0),
        };
        let Life { birth_year, calendar_year, repeats_last_rate, .. } = *life;
        let entry = Entry { selection_age, birth_year, calendar_year, repeats_last_rate };
        Ok(Self { form, entry, rating, age, first_age: f64::from(outline.first_age), blend })
    }

    #[inline]
    pub(super) fn age_at(&self, time: f64) -> Result<f64> {
        let age = self.age + time;
        ensure(age >= self.first_age - time_tolerance(age), before_the_start(age, self.first_age))?;
        Ok(age.max(self.first_age))
    }

    /// The time of the last birthday up to issue.
    #[inline]
    pub(super) fn birthday_before_issue(&self) -> f64 {
        floor(self.age) - self.age
    }

    /// The whole age at a time, and the years since that birthday.
    #[inline]
    pub(super) fn birthday(&self, time: f64) -> (f64, f64) {
        let (whole, tolerance) = (floor(self.age), time_tolerance(self.age + time));
        let since_whole = (self.age - whole) + time;
        let years = floor(since_whole + tolerance);
        let since = since_whole - years;
        (whole + years, if since > tolerance { since } else { 0.0 })
    }

    /// The rated yearly rates from a whole age on.
    #[inline]
    pub(super) const fn rates_from(&'a self, table: &'a dyn Yearly, age: f64) -> Rates<'a> {
        Rates { stage: self, table, age, own: &[], older: &[] }
    }
}

/// A life's rated yearly rates, from one whole age to the next.
#[derive(Clone, Copy)]
pub(super) struct Rates<'a> {
    pub(super) stage: &'a Stage<'a>,
    table: &'a dyn Yearly,
    age: f64,
    /// The table's rates from `age` on, as far as they have been found: in the life's own row, and in
    /// the older one that it may blend with.
    own: &'a [f64],
    older: &'a [f64],
}

impl<'a> Rates<'a> {
    #[inline(always)]
    pub(super) fn next(&mut self) -> Result<f64> {
        let Self { stage, table, age, .. } = *self;
        self.age += 1.0;
        let rate = stage.rating.of_rate(take(&mut self.own, table, &stage.entry, age)?);
        if stage.blend == 0.0 {
            return Ok(rate);
        }
        let entry = Entry { selection_age: stage.entry.selection_age + 1.0, ..stage.entry };
        let older = match take(&mut self.older, table, &entry, age + 1.0) {
            Ok(older) => stage.rating.of_rate(older),
            Err(error) => of_older_row(error, stage)?,
        };
        Ok(rate + stage.blend * (older - rate))
    }

    /// Whether the rates that the table listed side by side are used up.
    #[inline(always)]
    pub(super) fn has_left_the_list(&self) -> bool {
        self.own.is_empty() || self.older.is_empty()
    }

    /// Writes the next rates, for as long as the table lists those side by side and they are below 1.
    /// Says how many it wrote.
    #[inline(always)]
    pub(super) fn write_listed(&mut self, rates: &mut [f64]) -> usize {
        let Stage { rating: Rating { qx_factor, .. }, blend, ref entry, .. } = *self.stage;
        let own = self.table.run(entry, self.age);
        let older = match blend == 0.0 {
            true => own,
            false => self
                .table
                .run(&Entry { selection_age: entry.selection_age + 1.0, ..*entry }, self.age + 1.0),
        };
        let below = if qx_factor > 1.0 { 0.99 / qx_factor } else { 1.0 };
        let is_usual = |&rate: &f64| rate < below;
        let mut given = rates.len().min(own.len()).min(older.len());
        // One test of all the rates is quicker than a search, and usually passes.
        let mut are_usual = true;
        for ((rate, own), older) in rates.iter_mut().zip(own).zip(older) {
            are_usual &= is_usual(own) & is_usual(older);
            *rate = own * qx_factor + blend * (older * qx_factor - own * qx_factor);
        }
        if !are_usual {
            let all = given;
            given = own.iter().zip(older).take_while(|(a, b)| is_usual(a) && is_usual(b)).count();
            rates.get_mut(given..all).unwrap_or_default().fill(0.0);
        }
        self.age += given as u32 as f64;
        (self.own, self.older) =
            (own.get(given..).unwrap_or_default(), older.get(given..).unwrap_or_default());
        given
    }
}

/// The rate at an age, which is the first of `ahead` if that has it.
#[inline(always)]
fn take<'a>(ahead: &mut &'a [f64], table: &'a dyn Yearly, entry: &Entry, age: f64) -> Result<f64> {
    if ahead.is_empty() {
        *ahead = table.run(entry, age);
    }
    match ahead.split_off_first() {
        Some(&rate) if !rate.is_nan() => Ok(rate),
        _ => table.rate(entry, age),
    }
}

/// The older row has a rate of 1 once its lives have all died. Any other error is the life's own.
#[cold]
fn of_older_row(error: Error, stage: &Stage) -> Result<f64> {
    let Entry { selection_age, .. } = stage.entry;
    match (error.kind(), error.word()) {
        (ErrorKind::OutOfRange, Some(Word::Age)) => Ok(1.0),
        (ErrorKind::NoData, Some(Word::Age)) if error.seen() == Some(selection_age + 1.0) => {
            Err(error.having_seen(selection_age + stage.blend))
        }
        _ => Err(error),
    }
}
