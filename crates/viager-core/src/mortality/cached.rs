//! A mortality that keeps the rates of each generation that it is asked for.

use super::Outline;
use super::model::{Entry, Form, Model, OpenEnd, Rating, Yearly};
use crate::{ListCache, Result};

/// The ages that a list of rates covers, from 0.
const AGES: usize = 131;

/// A mortality with a cache, for one whose yearly rates are worked out and not listed.
pub struct CachedRates<M, C> {
    base: M,
    outline: Outline,
    is_law: bool,
    rating: Rating,
    open_end: Option<OpenEnd>,
    cache: C,
}

impl<M: Model, C> CachedRates<M, C> {
    /// The mortality with a cache that is empty.
    pub fn new(base: M, cache: C) -> Self {
        let (outline, is_law) = (base.shape(), matches!(base.form(), Form::Law(_)));
        Self { outline, is_law, rating: base.rating(), open_end: base.open_end(), base, cache }
    }
}

impl<M: Model, C: ListCache> Model for CachedRates<M, C> {
    fn shape(&self) -> Outline {
        self.outline
    }

    fn form(&self) -> Form<'_> {
        if self.is_law || self.outline.causes > 0 { self.base.form() } else { Form::Yearly(self) }
    }

    fn age_shift(&self, birth_year: Option<i32>) -> Result<f64> {
        self.base.age_shift(birth_year)
    }

    fn rating(&self) -> Rating {
        self.rating
    }

    fn open_end(&self) -> Option<OpenEnd> {
        self.open_end
    }
}

impl<M: Model, C: ListCache> Yearly for CachedRates<M, C> {
    fn rate(&self, entry: &Entry, age: f64) -> Result<f64> {
        self.base.form().yearly_rate(entry, age)
    }

    fn run(&self, entry: &Entry, age: f64) -> &[f64] {
        let Entry { selection_age, birth_year, calendar_year, repeats_last_rate } = *entry;
        let Some(year) = calendar_year.or(birth_year).filter(|_| age >= 0.0) else { return &[] };
        let flags = u64::from(calendar_year.is_some()) << 32 | u64::from(repeats_last_rate) << 33;
        let selected = if self.outline.select_period > 0 { selection_age.to_bits() } else { 0 };
        let rates =
            self.cache.list([u64::from(year.cast_unsigned()) | flags, selected], AGES, &|rates| {
                for (rate, age) in rates.iter_mut().zip(0..AGES as u32) {
                    *rate = self.rate(entry, age.into()).unwrap_or(f64::NAN);
                }
                AGES
            });
        rates.get(age as u32 as usize..).unwrap_or_default()
    }
}
