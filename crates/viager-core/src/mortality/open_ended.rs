//! Tables whose own rates stop before life ends.

use super::model::{Entry, Form, Model, OpenEnd, Yearly};
use super::{Closure, Mortality, Outline};
use crate::numeric::{exp, floor, ln, ln_1p};
use crate::{Error, Result, Word};

/// A table that is taken as its file gives it only up to some age. For front ends that read files.
#[derive(Clone, Copy, Debug)]
pub struct OpenEnded<M> {
    base: M,
    end: OpenEnd,
    closure: Option<Closure>,
}

impl<M: Mortality> OpenEnded<M> {
    /// A table that is open after `last_age`, and that `base` closes at the next age.
    ///
    /// With no `closure` it stays closed like that, and a [`Basis`](crate::Basis) refuses a result
    /// that would differ by more than 0.5% if the last rate went on.
    pub fn after(base: M, last_age: u16, closure: Option<Closure>) -> Self {
        let is_next_listed = base.outline().last_age > Some(last_age);
        Self { base, end: OpenEnd::Unclosed { last_age, is_next_listed }, closure }
    }

    /// A table whose rates from `age` on are those of [`open_group_rates`].
    pub fn with_group(base: M, age: u16) -> Self {
        Self { base, end: OpenEnd::Group(age), closure: None }
    }
}

/// The last age of a table that was given no closure.
pub(crate) fn last_age_if_unclosed(mortality: &dyn Mortality) -> Option<u16> {
    match mortality.open_end()? {
        OpenEnd::Unclosed { last_age, .. } => Some(last_age),
        OpenEnd::Group(_) => None,
    }
}

/// The yearly rates of an open age group, such as 80+, which give it a complete `expectation` of
/// life if deaths are uniform within each year.
///
/// They start with the `printed` rate, unless that is 1 and stands for the whole group. One rate
/// then goes on until one life in a million is left, and the last is 1. There are none for an
/// expectation that no such group can have.
pub fn open_group_rates(printed: f64, expectation: f64) -> Option<impl Iterator<Item = f64>> {
    const FEWEST: f64 = 1e-6;
    const LONGEST_EXPECTATION: f64 = 50.0;
    let first = Some(printed).filter(|&rate| rate < 1.0);
    let later = first.map_or(expectation, |rate| (expectation - 1.0 + 0.5 * rate) / (1.0 - rate));
    if !(expectation > 0.0 && later <= LONGEST_EXPECTATION) {
        return None;
    }
    let (mut rate, mut years) = (1.0 / (later + 0.5), 0.0);
    if later > 0.5 {
        years = floor(ln(FEWEST) / ln_1p(-rate)) + 1.0;
        // The few who are left live half a year, and the others make up for that.
        for _ in 0..4 {
            let left = exp(years * ln_1p(-rate));
            rate = 1.0 / ((later - 0.5 * left) / (1.0 - left) + 0.5);
        }
    }
    Some(first.into_iter().chain(core::iter::repeat_n(rate, years as usize)).chain([1.0]))
}

impl<M: Model> OpenEnded<M> {
    fn table(&self) -> Result<&dyn Yearly> {
        match self.base.form() {
            Form::Yearly(table) => Ok(table),
            Form::Law(_) => Err(Error::meaningless(Word::Closure, "applies only to a table")),
        }
    }
}

impl<M: Model> Model for OpenEnded<M> {
    fn shape(&self) -> Outline {
        match self.end {
            OpenEnd::Unclosed { last_age, .. } => {
                Outline { last_age: Some(last_age), open: true, ..self.base.shape() }
            }
            OpenEnd::Group(_) => self.base.shape(),
        }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }

    fn open_end(&self) -> Option<OpenEnd> {
        self.closure.is_none().then_some(self.end)
    }
}

impl<M: Model> Yearly for OpenEnded<M> {
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        let (table, last_age) = match self.end {
            OpenEnd::Unclosed { last_age, .. } if age > last_age.into() => {
                (self.table()?, f64::from(last_age))
            }
            _ => return self.table()?.rate(entry, age),
        };
        // A select life may have rates of its own past the ultimate ones.
        let own = table.rate(entry, age);
        if own.is_ok_and(|rate| rate < 1.0) {
            return own;
        }
        let closure = match self.closure {
            Some(Closure::LastAge) => Closure::NextAge,
            Some(closure) => closure,
            None if entry.repeats_last_rate => Closure::Repeat,
            None if age <= last_age + 1.0 => return own,
            None => {
                let rule = "the table stops at {limit}, and says nothing of age {seen}: give a closure, such as `repeat`, or a longer table";
                return Err(Error::out_of_range(Word::Age, age, rule).with_limit(last_age));
            }
        };
        let ultimate = Entry { selection_age: f64::NEG_INFINITY, ..*entry };
        closure.rate(age, last_age, table.rate(&ultimate, last_age)?)
    }

    fn run(&self, entry: &Entry, age: f64) -> &[f64] {
        self.table().map_or(&[], |table| table.run(entry, age))
    }

    fn share(&self, age: f64, cause: u8) -> Result<f64> {
        self.table()?.share(age, cause)
    }

    fn has_several_causes(&self) -> bool {
        self.table().is_ok_and(Yearly::has_several_causes)
    }
}
