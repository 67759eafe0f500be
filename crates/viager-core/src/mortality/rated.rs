//! A mortality that is heavier or lighter for everybody.

use super::model::{Form, Model, OpenEnd, Rating};
use super::{Mortality, Outline};
use crate::{Life, Result};

/// A mortality with ratings of its own, for a best estimate or a shock. A life's come on top.
#[derive(Clone, Copy, Debug)]
pub struct Rated<M> {
    base: M,
    rating: Rating,
    age_shift: f64,
    open_end: Option<OpenEnd>,
}

impl<M: Mortality> Rated<M> {
    /// `base` with the `rating`, `qx_factor`, `added_force` and `age_shift` of a life.
    pub fn like(base: M, life: &Life) -> Result<Self> {
        Life { age: 0.0, ..*life }.check()?;
        let rating = base.rating().then(life.ratings());
        rating.check_for(base.form())?;
        Ok(Self { rating, age_shift: life.age_shift, open_end: base.open_end(), base })
    }
}

impl<M: Model> Model for Rated<M> {
    fn shape(&self) -> Outline {
        self.base.shape()
    }

    fn form(&self) -> Form<'_> {
        self.base.form()
    }

    fn age_shift(&self, birth_year: Option<i32>) -> Result<f64> {
        Ok(self.age_shift + self.base.age_shift(birth_year)?)
    }

    fn rating(&self) -> Rating {
        self.rating
    }

    fn open_end(&self) -> Option<OpenEnd> {
        self.open_end
    }
}
