//! One life under a mortality, on a clock that starts at issue.

use super::year::YearOfAge;
use super::{Fractional, Life, Step};
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::mortality::model::{Entry, Form, NO_CAUSES, Rating, Yearly, before_the_start};
use crate::numeric::{floor, hair};
use crate::{Error, ErrorKind, ForceMethod, Result, Word};

/// The remaining lifetime T of one life, with its ratings and its fractional-age rule.
#[derive(Clone, Copy)]
pub(crate) struct Lifetime<'a> {
    life: &'a Life,
    fractional: Fractional,
    stage: Stage<'a>,
    /// The time at which the life passes to another mortality, and that mortality.
    change: Option<(f64, Stage<'a>)>,
    is_second: bool,
}

/// A mortality, and where the life stands in it.
#[derive(Clone, Copy)]
struct Stage<'a> {
    form: Form<'a>,
    entry: Entry,
    rating: Rating,
    /// The age that the mortality is read at, at issue.
    age: f64,
    first_age: f64,
}

impl<'a> Stage<'a> {
    /// `selected` is the time of selection.
    fn new(mortality: &'a dyn Mortality, life: &Life, selected: f64) -> Result<Self> {
        let (form, rating) = (mortality.form(), mortality.rating().then(life.ratings()));
        rating.check_for(form)?;
        let age = life.age + life.age_shift + mortality.age_shift(life.birth_year)?;
        let Life { birth_year, calendar_year, repeats_last_rate, .. } = *life;
        let entry =
            Entry { selection_age: age + selected, birth_year, calendar_year, repeats_last_rate };
        Ok(Self { form, entry, rating, age, first_age: f64::from(mortality.shape().first_age) })
    }

    fn age_at(&self, time: f64) -> Result<f64> {
        let age = self.age + time;
        ensure(age >= self.first_age - hair(age), before_the_start(age, self.first_age))?;
        Ok(age.max(self.first_age))
    }

    #[inline]
    fn rate(&self, table: &dyn Yearly, age: f64) -> Result<f64> {
        table.rate(&self.entry, age).map(|rate| self.rating.of_rate(rate))
    }

    /// The whole age at a time, and the years since that birthday.
    fn birthday(&self, time: f64) -> (f64, f64) {
        let (whole, hair) = (floor(self.age), hair(self.age + time));
        let since_whole = (self.age - whole) + time;
        let years = floor(since_whole + hair);
        let since = since_whole - years;
        (whole + years, if since > hair { since } else { 0.0 })
    }
}

impl<'a> Lifetime<'a> {
    pub(crate) fn new(
        mortality: &'a dyn Mortality,
        life: &'a Life,
        fractional: Fractional,
        is_second: bool,
    ) -> Result<Self> {
        let stage = Stage::new(mortality, life, -life.since_selection);
        let stage = stage.map_err(|error| error.of_life(is_second))?;
        Ok(Self { life, fractional, stage, change: None, is_second })
    }

    /// Passes the life to another mortality at `time`. If that is after issue, it is selected then.
    pub(crate) fn change_to(&mut self, mortality: &'a dyn Mortality, time: f64) -> Result<()> {
        let selected = if time > 0.0 { time } else { -self.life.since_selection };
        self.change = Some((time, self.named(Stage::new(mortality, self.life, selected))?));
        Ok(())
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

    /// The `span` years from the time `from`, for a life that is then alive.
    pub(crate) fn step(&self, from: f64, span: f64) -> Result<Step> {
        let early = match self.change {
            Some((time, _)) if time < from + span - hair(time) => (time - from).max(0.0),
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

    /// Like [`step`](Self::step), and sooner if the stretch lies in the `year` of age that
    /// the last one did.
    #[inline(always)]
    pub(super) fn step_in(&self, year: &mut YearOfAge, from: f64, span: f64) -> Result<Step> {
        if span < 0.75 && !year.holds(from) {
            *year = self.year_at(from).unwrap_or(YearOfAge::NONE);
        }
        match year.step(self.fractional, from, span) {
            Some(step) => Ok(step),
            None => self.step(from, span),
        }
    }

    /// `None` unless a table's rate alone gives the steps, and life goes on after that year.
    fn year_at(&self, time: f64) -> Option<YearOfAge> {
        let stage = self.last_stage_at(time).filter(|stage| !stage.rating.changes_force())?;
        let Form::Yearly(table) = stage.form else { return None };
        let (age, _) = stage.birthday(time);
        let rate =
            stage.rate(table, age).ok().filter(|&rate| rate < 1.0 && age >= stage.first_age)?;
        Some(YearOfAge::new(stage.age, age, rate, self.fractional))
    }

    /// μ, just after a time.
    pub(crate) fn force(&self, time: f64) -> Result<f64> {
        let rating = self.stage_at(time).rating;
        self.named(self.standard_force(time).and_then(|force| rating.apply(force, 1.0)))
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
        let age = stage.age + after + hair(stage.age + after);
        let next = match stage.form {
            Form::Law(law) => law.next_break(&stage.entry, age),
            Form::Yearly(_) => stage.birthday(after).0 + 1.0,
        } - stage.age;
        match self.change {
            Some((time, _)) if time > after + hair(after) => next.min(time),
            _ => next,
        }
    }

    fn stage_at(&self, time: f64) -> &Stage<'a> {
        match &self.change {
            Some((change, stage)) if time >= change - hair(time) => stage,
            _ => &self.stage,
        }
    }

    /// The stage at a time, if no other follows it.
    fn last_stage_at(&self, time: f64) -> Option<&Stage<'a>> {
        Some(self.stage_at(time)).filter(|&stage| core::ptr::eq(stage, self.stage_at(f64::MAX)))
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
                stage.rating.apply(hazard.max(0.0), span).map(Step::from_hazard)
            }
        }
    }

    /// Looks at each year, since a force that is negative for a while may be positive on the whole.
    fn check_lowered_force(&self, rating: Rating, mut time: f64, to: f64) -> Result<()> {
        while time < to - hair(to)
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
        let mut rates = Rates { stage, table, age, ahead: &[] };
        let (mut step, mut left, hair) = (Step::STAY, span, hair(age + span));
        loop {
            let (room, rate) = (1.0 - before, rates.next()?);
            // Life must be over by any time that could be taken for the birthday on which it ends.
            let slack = if rate == 1.0 { 2.0 * hair } else { hair };
            let part = if left < room - slack { left } else { room };
            let standard = self.fractional.step(rate, before, part, room - part);
            step = step.then(match stage.rating.changes_force() {
                true => Step::from_hazard(stage.rating.apply(standard.hazard(), part)?),
                false => standard,
            });
            left -= room;
            if left <= hair || step.stay == 0.0 {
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
                Ok(self.fractional.force(stage.rate(table, age)?, before))
            }
        }
    }

    fn named<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| error.of_life(self.is_second))
    }
}

/// A life's rated yearly rates, from one whole age to the next.
struct Rates<'a> {
    stage: &'a Stage<'a>,
    table: &'a dyn Yearly,
    age: f64,
    /// The table's own rates from `age` on, as far as they have been found.
    ahead: &'a [f64],
}

impl Rates<'_> {
    #[inline(always)]
    fn next(&mut self) -> Result<f64> {
        let Self { stage, table, age, .. } = *self;
        if self.ahead.is_empty() {
            self.ahead = table.run(&stage.entry, age);
        }
        self.age += 1.0;
        match self.ahead.split_off_first() {
            Some(&rate) if !rate.is_nan() => Ok(stage.rating.of_rate(rate)),
            _ => stage.rate(table, age),
        }
    }
}

/// The yearly rates of a life whose deaths are uniform, for as long as its table has them.
pub(crate) struct UniformYears<'a> {
    rates: Rates<'a>,
    /// How much of the first year of age had passed.
    pub(crate) since_birthday: f64,
}

impl<'a> UniformYears<'a> {
    /// From the year of age that holds a time, if the life stays on one table from then on.
    pub(crate) fn of(life: &'a Lifetime<'a>, time: f64) -> Option<Self> {
        let stage = life.last_stage_at(time).filter(|_| life.is_linear(time))?;
        let Form::Yearly(table) = stage.form else { return None };
        let (age, since_birthday) = stage.birthday(time);
        Some(Self { rates: Rates { stage, table, age, ahead: &[] }, since_birthday })
    }
}

impl Iterator for UniformYears<'_> {
    type Item = f64;

    #[inline]
    fn next(&mut self) -> Option<f64> {
        self.rates.next().ok()
    }
}
