//! A life's years of age on a table, one after another, so that a step need not look its rate up.

use super::stage::{Rates, Stage};
use super::{Fractional, Step};
use crate::Result;
use crate::mortality::model::Form;
use crate::numeric::{floor, ln_1p, time_tolerance};

/// The year of age in which a life took its last step. Times count from issue.
#[derive(Clone, Copy)]
pub(crate) struct YearOfAge<'a> {
    /// The birthday on which it starts.
    start: f64,
    /// The next birthday, unless the life leaves this table before.
    end: f64,
    leaves: f64,
    /// How far from a birthday a time may be, and still be taken for it.
    slack: f64,
    rate: f64,
    /// −ln(1 − rate), once it is needed.
    force: Option<f64>,
    later: Option<Rates<'a>>,
}

impl<'a> YearOfAge<'a> {
    /// It holds no time.
    pub(crate) const NONE: Self = Self {
        start: f64::NEG_INFINITY,
        end: f64::NEG_INFINITY,
        leaves: f64::NEG_INFINITY,
        slack: 0.0,
        rate: 0.0,
        force: None,
        later: None,
    };

    /// The year that holds a time, for a life that `leaves` a stage at another. On a law it is none.
    pub(super) fn at(stage: &'a Stage<'a>, time: f64, leaves: f64) -> Result<Self> {
        let Form::Yearly(table) = stage.form else { return Ok(Self::NONE) };
        stage.age_at(time)?;
        // A little more than the tolerance within which a pass takes two times for one.
        let slack = time_tolerance(stage.age.abs() + time + 4.0);
        let years = floor(time - stage.birthday_before_issue() + slack);
        let mut later = stage.rates_from(table, floor(stage.age) + years);
        let (start, rate) = (stage.birthday_before_issue() + years, later.next()?);
        let end = leaves.min(start + 1.0);
        Ok(Self { start, end, leaves, slack, rate, force: None, later: Some(later) })
    }

    /// Moves on to the year that holds a time, if that is this one or the next. Says whether it was.
    #[inline(always)]
    pub(super) fn reach(&mut self, time: f64) -> bool {
        if time < self.end - self.slack {
            return true;
        }
        let (start, end) = (self.start + 1.0, self.start + 2.0);
        let end = if self.leaves < end { self.leaves } else { end };
        let rate = self.later.as_mut().filter(|_| time < end - self.slack).map(Rates::next);
        let Some(Ok(rate)) = rate else {
            *self = Self::NONE;
            return false;
        };
        (self.start, self.end, self.rate, self.force) = (start, end, rate, None);
        self.slack += time_tolerance(1.0) - time_tolerance(0.0);
        true
    }

    /// The step between two times, of which this year holds the first. `None` if it ends too soon, or
    /// if a rating makes the force negative.
    #[inline(always)]
    pub(super) fn step(&mut self, fractional: Fractional, from: f64, to: f64) -> Option<Step> {
        let rating = self.later.as_ref().filter(|_| to <= self.end + self.slack)?.stage.rating;
        let (rate, before, after) = (self.rate, from - self.start, (self.start + 1.0) - to);
        // Life must be over by any time that could be taken for the birthday on which it ends.
        let slack = if rate == 1.0 { 2.0 * self.slack } else { self.slack };
        let [before, after] = [before, after].map(|gap| if gap > slack { gap } else { 0.0 });
        let span = if before + after == 0.0 { 1.0 } else { to - from };
        let hazard = match fractional {
            Fractional::ConstantForce if rate < 1.0 && span < 1.0 => {
                span * *self.force.get_or_insert_with(|| -ln_1p(-rate))
            }
            _ if rating.changes_force() => fractional.step(rate, before, span, after).hazard(),
            _ => return Some(fractional.step(rate, before, span, after)),
        };
        rating.apply(hazard, span).ok().map(Step::from_hazard)
    }
}
