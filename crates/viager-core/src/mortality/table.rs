//! Tables of yearly death rates by age.

use super::Outline;
use super::model::{Entry, Form, Model, Yearly, before_the_start, no_data, nobody_alive};
use crate::error::ensure;
use crate::numeric::{LONGEST, entries_at, entry_at};
use crate::words::named;
use crate::{Error, ErrorKind, Result, Word};

named! {
    /// How a table whose last rate is below 1 ends (NUM-9).
    #[derive(Default)]
    pub enum Closure {
        /// Everybody left dies in the next year of age.
        #[default]
        NextAge = 1 "next-age",
        /// The last rate is replaced by 1.
        LastAge = 2 "last-age",
        /// The last rate goes on for ever.
        Repeat = 3 "repeat",
        /// A result that needs an older age is an error.
        Refuse = 4 "refuse",
    }
}

impl Closure {
    /// The rate at `age` in a table that ends with `last_rate` at `last_age`, which is no older.
    pub(super) fn rate(self, age: f64, last_age: f64, last_rate: f64) -> Result<f64> {
        let closed = last_rate == 1.0 || self == Self::LastAge;
        let end = last_age + if closed { 1.0 } else { 2.0 };
        match self {
            _ if age == last_age => Ok(if closed { 1.0 } else { last_rate }),
            Self::Repeat if !closed => Ok(last_rate),
            Self::Refuse if !closed => {
                let rule = "the result needs age {seen}, and the table stops at {limit}";
                Err(no_data(Word::Closure, age, rule).with_limit(last_age))
            }
            _ if age < end => Ok(1.0),
            _ => Err(nobody_alive(age, end)),
        }
    }
}

/// Yearly death rates q by age, in any storage: a slice in flash, an array, a [`Buffer`], a `Vec`.
///
/// ```
/// use viager_core::mortality::{Closure, Table};
///
/// assert!(Table::new(40, [0.25, 1.0], Closure::Refuse).is_ok());
/// assert!(Table::new(40, [0.25, 1.5], Closure::Refuse).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Table<S> {
    first_age: u16,
    last_age: u16,
    rates: S,
    closure: Closure,
}

impl<S: AsRef<[f64]>> Table<S> {
    /// A table whose rates, each from 0 to 1, start at `first_age`. Life ends at the first 1.
    pub fn new(first_age: u16, rates: S, closure: Closure) -> Result<Self> {
        let last_age = last_age(first_age, rates.as_ref())?;
        Ok(Self { first_age, last_age, rates, closure })
    }
}

impl<S: AsRef<[f64]> + AsMut<[f64]>> Table<S> {
    /// A table from survivors l, which the rates overwrite. As the last age's deaths are unknown,
    /// the table stops one age earlier, or where the survivors reach 0.
    pub fn from_survivors(first_age: u16, mut survivors: S, closure: Closure) -> Result<Self> {
        let mut later = None;
        for cell in survivors.as_mut().iter_mut().rev() {
            let (alive, next) = (*cell, later.unwrap_or(0.0));
            let rule =
                "survivors must never rise or be negative, but {seen} is followed by {limit}";
            let refusal = Error::out_of_range(Word::Mortality, alive, rule).with_limit(next);
            ensure(alive >= next && alive.is_finite(), refusal)?;
            *cell = if alive > 0.0 { (alive - next) / alive } else { 1.0 };
            later = Some(alive);
        }
        ensure(later.is_some_and(|first| first > 0.0), EMPTY)?;
        let known = survivors.as_ref().split_last().map_or(&[][..], |(_, known)| known);
        let last_age = last_age(first_age, known)?;
        Ok(Self { first_age, last_age, rates: survivors, closure })
    }
}

const EMPTY: Error = Error::missing(Word::Mortality, "the table has no rates");

/// Checks rates, and finds the age of the last one that counts.
fn last_age(first_age: u16, rates: &[f64]) -> Result<u16> {
    let (mut last, mut has_ended) = (Err(EMPTY), false);
    for (&rate, offset) in rates.iter().zip(0_u32..) {
        let age = f64::from(first_age) + f64::from(offset);
        // Padding may follow the end of life. A rate above 1 there shows rates per thousand.
        if !has_ended || rate > 1.0 {
            check_rate(rate, age)?;
            (last, has_ended) = (Ok(age as u16), rate == 1.0);
        }
    }
    last
}

pub(super) fn check_rate(rate: f64, age: f64) -> Result<()> {
    let rule = "the table's ages must stay below {limit}";
    ensure(age < LONGEST, Error::out_of_range(Word::Mortality, age, rule).with_limit(LONGEST))?;
    let rule = "the rate at age {limit} is {seen}; it must lie from 0 to 1";
    let refusal = Error::out_of_range(Word::Mortality, rate, rule).with_limit(age);
    ensure((0.0..=1.0).contains(&rate), refusal)
}

impl<S: AsRef<[f64]>> Table<S> {
    fn listed(&self, age: f64) -> Result<f64> {
        let first_age = f64::from(self.first_age);
        entry_at(self.rates.as_ref(), age - first_age).ok_or(before_the_start(age, first_age))
    }
}

impl<S: AsRef<[f64]>> Model for Table<S> {
    fn shape(&self) -> Outline {
        let open = self.listed(f64::from(self.last_age)).is_ok_and(|rate| rate < 1.0);
        Outline { first_age: self.first_age, last_age: Some(self.last_age), open, ..Outline::LAW }
    }

    fn form(&self) -> Form<'_> {
        Form::Yearly(self)
    }
}

impl<S: AsRef<[f64]>> Yearly for Table<S> {
    #[inline]
    fn rate(&self, _: &Entry, age: f64) -> Result<f64> {
        let last_age = f64::from(self.last_age);
        let rate = self.listed(age.min(last_age))?;
        if age < last_age { Ok(rate) } else { self.closure.rate(age, last_age, rate) }
    }

    #[inline]
    fn run(&self, _: &Entry, age: f64) -> &[f64] {
        let (from, count) = (age - f64::from(self.first_age), f64::from(self.last_age) - age);
        entries_at(self.rates.as_ref(), from, count)
    }
}

/// Room for up to `N` numbers, to own a table's rates where there is no heap.
///
/// ```
/// use viager_core::mortality::{Buffer, Closure, Table};
///
/// let mut rates = Buffer::<121>::new();
/// rates.push(0.25)?;
/// rates.push(1.0)?;
/// let table = Table::new(40, rates, Closure::Refuse)?;
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Buffer<const N: usize>(heapless::Vec<f64, N>);

impl<const N: usize> Buffer<N> {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self(heapless::Vec::new())
    }

    /// Appends a number, unless the buffer is full.
    pub fn push(&mut self, number: f64) -> Result<()> {
        let full = Error::new(ErrorKind::Storage, "the buffer holds only {limit} numbers");
        self.0.push(number).map_err(|_| full.with_limit(N as f64))
    }
}

impl<const N: usize> AsRef<[f64]> for Buffer<N> {
    fn as_ref(&self) -> &[f64] {
        &self.0
    }
}

impl<const N: usize> AsMut<[f64]> for Buffer<N> {
    fn as_mut(&mut self) -> &mut [f64] {
        &mut self.0
    }
}
