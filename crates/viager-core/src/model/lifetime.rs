//! One life under a mortality, on a clock that starts at issue.

use super::makeham_steps::MakehamSteps;
use super::stage::{Rates, Stage};
use super::year::YearOfAge;
use super::{DeathStress, Fractional, Life, Step};
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::mortality::model::{Form, Law, NO_CAUSES, Rating, Yearly};
use crate::numeric::{floor, nearest, time_tolerance};
use crate::{Error, ErrorKind, ForceMethod, Result, Word};

/// The remaining lifetime T of one life, with its ratings and its fractional-age rule.
#[derive(Clone, Copy)]
pub(crate) struct Lifetime<'a> {
    life: &'a Life,
    fractional: Fractional,
    stage: Stage<'a>,
    /// The time at which the life passes to another mortality, and that mortality.
    change: Option<(f64, Stage<'a>)>,
    /// A change to its rates, and the time at which that ends.
    stress: Option<(&'a DeathStress, f64)>,
    is_second: bool,
    /// Whether a table's rates alone may give its steps. A lowered force needs a check of each.
    has_years: bool,
}

/// The times at which a life's survivors are not smooth, as far as dates of payment need to know.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bends {
    /// Whether survivors run in a straight line from each such time to the next.
    pub(crate) is_linear: bool,
    /// The time of one of its birthdays, if it is on a table.
    pub(crate) birthday: Option<f64>,
    /// The time at which it passes to another mortality, and the same for that one.
    pub(crate) change: Option<(f64, Option<f64>)>,
    /// The time at which a stress ends.
    pub(crate) stress_ends: f64,
}

/// A life's years of age, from one on.
pub(crate) struct LinearYears<'a> {
    rates: Rates<'a>,
}

impl LinearYears<'_> {
    /// Writes the rate of each next year, until life ends. Says whether every rate was known.
    #[inline(always)]
    pub(crate) fn write(mut self, mut rates: &mut [f64]) -> bool {
        loop {
            let listed = self.rates.write_listed(rates);
            rates = rates.get_mut(listed..).unwrap_or_default();
            if rates.is_empty() {
                return true;
            }
            if listed > 0 && self.rates.has_left_the_list() {
                continue;
            }
            // A table that lists no rates is not asked for a list again.
            for _ in 0..if listed == 0 { rates.len() } else { 1 } {
                let (Ok(rate), Some(slot)) = (self.rates.next(), rates.split_off_first_mut())
                else {
                    return false;
                };
                *slot = rate;
                if rate == 1.0 || rates.is_empty() {
                    return true;
                }
            }
        }
    }
}

impl Bends {
    /// The last birthday up to a time, as one birthday and the years since; and the next other bend.
    /// What is within `slack` of that time has passed.
    #[inline]
    pub(crate) fn after(&self, time: f64, slack: f64) -> ([f64; 2], f64) {
        let ahead = |bend: f64| if bend > time + slack { bend } else { f64::INFINITY };
        let (change, birthday) = match self.change {
            Some((change, later)) if change <= time + slack => (f64::INFINITY, later),
            change => (change.map_or(f64::INFINITY, |(change, _)| change), self.birthday),
        };
        let birthday = birthday.unwrap_or(0.0);
        ([birthday, floor(time - birthday + slack)], change.min(ahead(self.stress_ends)))
    }
}

impl<'a> Lifetime<'a> {
    #[inline(always)]
    pub(crate) fn new(
        mortality: &'a dyn Mortality,
        life: &'a Life,
        fractional: Fractional,
        is_second: bool,
    ) -> Result<Self> {
        let stage = Stage::new(mortality, life, -life.since_selection);
        let stage = stage.map_err(|error| error.of_life(is_second))?;
        let has_years = matches!(stage.form, Form::Yearly(_)) && stage.rating.added_force >= 0.0;
        Ok(Self { life, fractional, stage, change: None, stress: None, is_second, has_years })
    }

    /// Passes the life to another mortality at `time`. If that is after issue, it is selected then.
    pub(crate) fn change_to(&mut self, mortality: &'a dyn Mortality, time: f64) -> Result<()> {
        let selected = if time > 0.0 { time } else { -self.life.since_selection };
        let stage = self.named(Stage::new(mortality, self.life, selected))?;
        self.has_years &= stage.rating.added_force >= 0.0;
        self.change = Some((time, stage));
        Ok(())
    }

    /// Puts the life under a stress that starts at a time.
    pub(crate) fn put_under(&mut self, stress: &'a DeathStress, start: f64) -> Result<()> {
        let rule = "points, or a change for a time, need deaths alone; write a table of several causes as a model";
        let has_causes =
            matches!(self.stage.form, Form::Yearly(table) if table.has_several_causes());
        self.stress = Some((stress, start + stress.years));
        ensure(!has_causes, Error::unsupported(Word::Mortality, rule))
    }

    /// The stress just after a time, and when it ends.
    #[inline(always)]
    fn stress_at(&self, time: f64) -> Option<(&'a DeathStress, f64)> {
        self.stress.filter(|&(_, ends)| time + time_tolerance(time) < ends)
    }

    /// The age that the mortality is read at, at a time.
    pub(crate) fn table_age(&self, time: f64) -> f64 {
        self.stage_at(time).age + time
    }

    /// Refuses a life that cannot be alive at `time`. After issue, a lack of data is left for the
    /// step that needs them: a policy may mature where its table stops.
    pub(crate) fn admit(&self, time: f64) -> Result<()> {
        match self.named(self.standard_force(time)) {
            Err(error) if time == 0.0 || error.kind() != ErrorKind::NoData => Err(error),
            _ => Ok(()),
        }
    }

    /// The years of age from one that starts on a birthday, if the life's survivors run in a straight line
    /// through each at a `time` in the first. They hold until it passes to another mortality. `None` leaves
    /// any error to a step.
    #[inline]
    pub(crate) fn linear_years(&'a self, birthday: f64, time: f64) -> Option<LinearYears<'a>> {
        let just_after = time + 2.0 * time_tolerance(time + 100.0);
        let stage = self.stage_at(just_after);
        let (Form::Yearly(table), Fractional::Udd) = (stage.form, self.fractional) else {
            return None;
        };
        let age = nearest(stage.age + birthday);
        let is_linear = !stage.rating.changes_force() && self.stress_at(just_after).is_none();
        stage.age_at(time).ok().filter(|_| is_linear)?;
        Some(LinearYears { rates: stage.rates_from(table, age) })
    }

    /// The steps from a time on, if the life stays on one Makeham law.
    #[inline]
    pub(crate) fn makeham_steps(&self, time: f64) -> Option<MakehamSteps> {
        let Self { stage: stage @ Stage { form: Form::Law(law), .. }, change: None, .. } = self
        else {
            return None;
        };
        let age = stage.age_at(time).ok().filter(|_| self.stress_at(time).is_none())?;
        MakehamSteps::new(law.makeham()?, stage.rating, age)
    }

    /// The `span` years from the time `from`, for a life that is then alive.
    pub(crate) fn step(&self, from: f64, span: f64) -> Result<Step> {
        let Some((_, ends)) =
            self.stress_at(from).filter(|&(_, ends)| ends + time_tolerance(ends) < from + span)
        else {
            return self.step_through_stages(from, span);
        };
        let early = self.step_through_stages(from, ends - from)?;
        Ok(if early.stay > 0.0 {
            early.then(self.step_through_stages(ends, from + span - ends)?)
        } else {
            early
        })
    }

    fn step_through_stages(&self, from: f64, span: f64) -> Result<Step> {
        let early = match self.change {
            Some((time, _)) if time < from + span - time_tolerance(time) => (time - from).max(0.0),
            _ => span,
        };
        let mut step = Step::STAY;
        for (from, span) in [(from, early), (from + early, span - early)] {
            if span > 0.0 && step.stay > 0.0 {
                step = step.then(self.named(self.rated_step(from, span))?);
            }
        }
        Ok(step)
    }

    /// The step between two times, which is sooner found if they lie in the `year` of age of the last
    /// one, or in the next.
    #[inline(always)]
    pub(crate) fn step_in(&'a self, year: &mut YearOfAge<'a>, from: f64, to: f64) -> Result<Step> {
        if !year.reach(from) && self.has_years && self.stress_at(from).is_none() {
            self.find_year(year, from);
        }
        match year.step(self.fractional, from, to) {
            Some(step) => Ok(step),
            None => self.step(from, to - from),
        }
    }

    /// An error is left for the step to meet.
    #[inline(never)]
    fn find_year(&'a self, year: &mut YearOfAge<'a>, time: f64) {
        let change = self.change.as_ref().map(|&(change, _)| change);
        let leaves = change.filter(|&change| time < change - time_tolerance(time));
        let found = YearOfAge::at(self.stage_at(time), time, leaves.unwrap_or(f64::INFINITY));
        *year = found.unwrap_or(YearOfAge::NONE);
    }

    #[inline]
    pub(crate) fn bends(&self) -> Bends {
        let birthday = |stage: &Stage| {
            matches!(stage.form, Form::Yearly(_)).then(|| stage.birthday_before_issue())
        };
        Bends {
            is_linear: self.is_linear(0.0)
                && self.change.as_ref().is_none_or(|&(time, _)| self.is_linear(time)),
            birthday: birthday(&self.stage),
            stress_ends: self.stress.map_or(f64::INFINITY, |(_, ends)| ends),
            change: self.change.as_ref().map(|(time, stage)| (*time, birthday(stage))),
        }
    }

    /// μ, just after a time.
    pub(crate) fn force(&self, time: f64) -> Result<f64> {
        let stage = self.stage_at(time);
        let force =
            self.named(self.standard_force(time).and_then(|force| stage.rating.apply(force, 1.0)))?;
        match (self.stress_at(time), stage.form) {
            (Some((stress, _)), Form::Law(law)) => Ok((stress.factor * force
                + self.named(added_by(stress, stage, law, time))?)
            .max(0.0)),
            _ => Ok(force),
        }
    }

    /// μ by a named method, of which two look a year each way (TAB-3, TAB-4).
    pub(crate) fn force_by(&self, method: ForceMethod, time: f64) -> Result<f64> {
        if method == ForceMethod::Exact {
            return self.force(time);
        }
        let rule = "the force at {seen} is estimated from the year before, which has no rate";
        let no_past =
            Error::new(ErrorKind::NoData, rule).about(Word::Age).having_seen(self.table_age(time));
        let next = self.step(time, 1.0)?;
        let past = self.named(self.step(time - 1.0, 1.0).or(Err(no_past)))?;
        let force = match method {
            ForceMethod::Survivors => (past.leave / past.stay + next.leave) / 2.0,
            _ => (past.hazard() + next.hazard()) / 2.0,
        };
        let rule = "the force at {seen} is estimated as infinite, because the table ends there";
        let refusal = Error::out_of_range(Word::Age, self.table_age(time), rule);
        self.named(ensure(force.is_finite(), refusal)).map(|()| force)
    }

    /// Whether the mortality has a force of its own, rather than yearly rates.
    pub(crate) fn is_law(&self, time: f64) -> bool {
        matches!(self.stage_at(time).form, Form::Law(_))
    }

    /// Whether survivors run in a straight line from a time to the next birthday.
    pub(crate) fn is_linear(&self, time: f64) -> bool {
        self.fractional == Fractional::Udd
            && !self.is_law(time)
            && !self.stage_at(time).rating.changes_force()
    }

    /// Whether the force is known to its last digits.
    pub(crate) fn has_exact_force(&self, time: f64) -> bool {
        match self.stage_at(time).form {
            Form::Law(law) => law.has_exact_force(),
            Form::Yearly(_) => true,
        }
    }

    /// The part of the exits just after a time that is by one cause.
    pub(crate) fn share(&self, time: f64, cause: u8) -> Result<f64> {
        let rule = "an added force belongs to no cause";
        let stage = self.stage_at(time);
        ensure(stage.rating.added_force == 0.0, Error::meaningless(Word::Cause, rule))?;
        match stage.form {
            Form::Yearly(table) => table.share(stage.birthday(time).0, cause),
            Form::Law(_) => Err(NO_CAUSES),
        }
    }

    /// The next time at which the force is not smooth.
    pub(crate) fn next_break(&self, after: f64) -> f64 {
        let stage = self.stage_at(after);
        let age = stage.age + after + time_tolerance(stage.age + after);
        let stress = self.stress_at(after);
        let next = match stage.form {
            Form::Law(law) if stress.is_some() => {
                law.next_break(&stage.entry, age).min(stage.birthday(after).0 + 1.0)
            }
            Form::Law(law) => law.next_break(&stage.entry, age),
            Form::Yearly(_) => stage.birthday(after).0 + 1.0,
        } - stage.age;
        let next = stress.map_or(next, |(_, ends)| next.min(ends));
        match self.change {
            Some((time, _)) if time > after + time_tolerance(after) => next.min(time),
            _ => next,
        }
    }

    fn stage_at(&self, time: f64) -> &Stage<'a> {
        match &self.change {
            Some((change, stage)) if time >= change - time_tolerance(time) => stage,
            _ => &self.stage,
        }
    }

    /// Ratings apply to the integrated force, or year by year, where the standard survival may be
    /// too small for a number although the rated one is not.
    fn rated_step(&self, from: f64, span: f64) -> Result<Step> {
        let stage = self.stage_at(from);
        let age = stage.age_at(from)?;
        if stage.rating.added_force < 0.0 {
            self.check_lowered_force(stage.rating, from, from + span)?;
        }
        match stage.form {
            Form::Yearly(table) => self.across_birthdays(stage, table, from, span),
            Form::Law(law) => {
                let hazard = law.hazard(&stage.entry, age, span)?;
                let rule = "the law has no meaning at age {seen}";
                ensure(hazard > -f64::EPSILON, Error::out_of_range(Word::Mortality, age, rule))?;
                let mut hazard = stage.rating.apply(hazard.max(0.0), span)?;
                if let Some((stress, _)) = self.stress_at(from) {
                    let mut time = from;
                    hazard *= stress.factor;
                    while time + time_tolerance(age + span) < from + span {
                        let end = (stage.birthday(time).0 + 1.0 - stage.age).min(from + span);
                        hazard += added_by(stress, stage, law, time)? * (end - time);
                        time = end;
                    }
                }
                Ok(Step::from_hazard(hazard.max(0.0)))
            }
        }
    }

    /// Looks at each year, since a force that is negative for a while may be positive on the whole.
    fn check_lowered_force(&self, rating: Rating, mut time: f64, to: f64) -> Result<()> {
        while time < to - time_tolerance(to)
            && let Ok(force) = self.standard_force(time)
        {
            rating.apply(force, 1.0)?;
            time = self.next_break(time).min(time + 1.0);
        }
        Ok(())
    }

    /// FRA-4: a stretch is cut at each birthday.
    fn across_birthdays(
        &self,
        stage: &Stage,
        table: &dyn Yearly,
        from: f64,
        span: f64,
    ) -> Result<Step> {
        let (age, mut before) = stage.birthday(from);
        let mut rates = stage.rates_from(table, age);
        let (mut step, mut left, tolerance) = (Step::STAY, span, time_tolerance(age + span));
        loop {
            let (room, rate) = (1.0 - before, self.stressed(rates.next()?, from));
            // Life must be over by any time that could be taken for the birthday on which it ends.
            let slack = if rate == 1.0 { 2.0 * tolerance } else { tolerance };
            let part = if left < room - slack { left } else { room };
            let standard = self.fractional.step(rate, before, part, room - part);
            step = step.then(match stage.rating.changes_force() {
                true => Step::from_hazard(stage.rating.apply(standard.hazard(), part)?),
                false => standard,
            });
            left -= room;
            if left <= tolerance || step.stay == 0.0 {
                return Ok(step);
            }
            before = 0.0;
        }
    }

    fn standard_force(&self, time: f64) -> Result<f64> {
        let stage = self.stage_at(time);
        let age = stage.age_at(time)?;
        match stage.form {
            Form::Law(law) => law.force(&stage.entry, age),
            Form::Yearly(table) => {
                let (age, before) = stage.birthday(time);
                Ok(self
                    .fractional
                    .force(self.stressed(stage.rates_from(table, age).next()?, time), before))
            }
        }
    }

    #[inline]
    fn stressed(&self, rate: f64, time: f64) -> f64 {
        self.stress_at(time).map_or(rate, |(stress, _)| stress.of_rate(rate))
    }

    fn named<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.of_life(self.is_second))
    }
}

/// The force that a stress's points add to a law, in the year of age that holds a time.
fn added_by(stress: &DeathStress, stage: &Stage, law: &dyn Law, time: f64) -> Result<f64> {
    let hazard = law.hazard(&stage.entry, stage.birthday(time).0, 1.0)?;
    Ok(stress.added_force(stage.rating.apply(hazard.max(0.0), 1.0)?))
}
