//! Ages and durations from dates.

use super::{Leg, Policy, Product, Window};
use crate::calendar::{AgeRule, Date, DayCount, age, months_between, years_between};
use crate::error::ensure;
use crate::numeric::{CLOSE, is_whole, periods_begun, periods_passed};
use crate::{Error, ErrorKind, Frequency, Life, Result, Timing, Word};

/// The dates of a policy, in place of its ages, duration and deferral.
///
/// ```
/// use viager_core::calendar::{AgeRule, Date};
/// use viager_core::{Dates, Policy, Standing};
///
/// let mut dates = Dates::default();
/// dates.birth = Some(Date::new(1980, 2, 29)?);
/// dates.issue = Some(Date::new(2015, 7, 1)?);
/// dates.valuation = Some(Date::new(2025, 7, 1)?);
/// dates.age_rule = AgeRule::Last;
///
/// let mut policy = Policy::term(0.0, 20.0);
/// assert_eq!(dates.apply(&mut policy)?, Standing::InForce);
/// assert_eq!((policy.first.age, policy.duration), (35.0, 10.0));
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Dates {
    /// The date of the valuation, which gives the duration.
    pub valuation: Option<Date>,
    /// The date of issue. Every other date needs it.
    pub issue: Option<Date>,
    /// The first life's date of birth, which gives its age and its birth year.
    pub birth: Option<Date>,
    /// The second life's.
    pub birth2: Option<Date>,
    /// The date of an annuity's first instalment, which is a whole one. The others fall on the
    /// same day of the month, or at month ends if it does.
    pub first_payment: Option<Date>,
    /// How the age at issue follows from the dates.
    pub age_rule: AgeRule,
    /// How days become years.
    pub day_count: DayCount,
    /// Any date on whose anniversaries an indexation falls.
    pub indexation: Option<Date>,
    /// The date of an alteration.
    pub alteration: Option<Date>,
    /// Whether a policy that is issued after the valuation date is valued.
    pub values_new_business: bool,
}

/// Where a policy stands on the valuation date.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// Issued, and not past its end of cover.
    InForce,
    /// To be issued later.
    NotBegun,
    /// Past its end of cover.
    Expired,
}

impl Dates {
    /// Sets what the dates give. Only a policy that is in force can then be valued.
    pub fn apply(&self, policy: &mut Policy) -> Result<Standing> {
        let Some(issue) = self.issue else {
            let refusal = Error::missing(Word::IssueDate, "is needed with the other dates");
            return ensure(!self.needs_issue(), refusal).map(|()| Standing::InForce);
        };
        if let Some(birth) = self.birth {
            self.set_age(&mut policy.first, birth, issue)?;
        }
        if let Some(birth) = self.birth2 {
            let second = policy.second.get_or_insert(Life::aged(0.0));
            self.set_age(second, birth, issue).map_err(|error| error.of_life(true))?;
        }
        if let Some(first) = self.first_payment {
            ensure(
                first >= issue,
                out_of_order(Word::FirstPaymentDate, "is before the date of issue"),
            )?;
            let rule = "needs instalments that are a whole number of months apart";
            ensure(
                is_monthly_multiple(policy.frequency),
                Error::meaningless(Word::FirstPaymentDate, rule),
            )?;
            let time = self.time_of_first_payment(policy, issue, first)?;
            policy.first_payment = Some(time);
            policy.drift.first_payment = time - in_years(months_between(issue, first, false)?);
        }
        if let Some(day) = self.indexation {
            policy.indexation.phase = self.time_of_a_rise(policy, issue, day)?;
        }
        if let Some(date) = self.alteration {
            ensure(
                date >= issue,
                out_of_order(Word::AlterationDate, "is before the date of issue"),
            )?;
            policy.alteration.at = Some(self.years_since(policy, issue, date)?.0);
        }
        match self.valuation {
            Some(valuation) if valuation < issue && self.values_new_business => {
                policy.starts_in = years_between(valuation, issue, self.day_count)?;
                let at_month_end = Date::from_day_number(valuation.day_number() + 1)?.day() == 1;
                let by_months = in_years(months_between(valuation, issue, at_month_end)?);
                policy.drift.duration = by_months - policy.starts_in;
                Ok(Standing::InForce)
            }
            Some(valuation) if valuation < issue => Ok(Standing::NotBegun),
            Some(valuation) => self.set_duration(policy, issue, valuation),
            None => Ok(Standing::InForce),
        }
    }

    /// Whether there is a date that means nothing without the date of issue.
    #[inline]
    pub(crate) fn needs_issue(&self) -> bool {
        let of_lives = self.valuation.or(self.birth).or(self.birth2);
        of_lives.or(self.first_payment).or(self.indexation).or(self.alteration).is_some()
    }

    /// The time of a rise on an anniversary of `day`. It is on the right side of every instalment,
    /// and of the valuation date.
    fn time_of_a_rise(&self, policy: &Policy, issue: Date, day: Date) -> Result<f64> {
        let (start, time) = self.first_payment.zip(policy.first_payment).unwrap_or((issue, 0.0));
        let latest = self.valuation.filter(|&valuation| valuation > start).unwrap_or(start);
        let on = |year| Date::new(year, day.month(), day.day()).or_else(|_| Date::new(year, 2, 28));
        let rise =
            if on(latest.year())? >= latest { on(latest.year())? } else { on(latest.year() + 1)? };
        Ok(time + in_years(months_between(start, rise, self.first_payment.is_some())?))
    }

    fn set_age(&self, life: &mut Life, birth: Date, issue: Date) -> Result<()> {
        ensure(birth <= issue, out_of_order(Word::BirthDate, "is after the date of issue"))?;
        life.age = age(birth, issue, self.age_rule, self.day_count)?;
        life.birth_year = life.birth_year.or(Some(birth.year()));
        Ok(())
    }

    /// The years to the first instalment. Where days would fit a premium more or less into the
    /// deferral than the calendar does, whole months are counted.
    fn time_of_first_payment(&self, policy: &Policy, issue: Date, first: Date) -> Result<f64> {
        let by_days = years_between(issue, first, self.day_count)?;
        let by_months = in_years(months_between(issue, first, false)?);
        let period = policy.frequency.period();
        let premiums_before = |first: f64| {
            let deferral = first - f64::from(policy.timing == Timing::Arrears) * period;
            let per_year = policy.premiums.frequency.count().filter(|_| deferral > period);
            per_year.map(|per_year| periods_begun(deferral, per_year))
        };
        let agree = premiums_before(by_days) == premiums_before(by_months);
        Ok(if agree { by_days } else { by_months })
    }

    /// Whether cover has ended goes by the calendar, whatever the day count.
    fn set_duration(&self, policy: &mut Policy, issue: Date, valuation: Date) -> Result<Standing> {
        let first_drift = policy.drift.first_payment;
        let (duration, by_months) = match (self.first_payment, policy.first_payment) {
            (Some(first), Some(time)) if valuation >= first => {
                let duration = time + in_years(months_between(first, valuation, true)?);
                (duration, duration - first_drift)
            }
            // The valuation date is before the first instalment, if only by a day.
            (Some(_), Some(time)) => {
                let (duration, by_months) = self.years_since(policy, issue, valuation)?;
                let before = |years: f64, first: f64| years.min(first - 1.0 / 366.0).max(0.0);
                (before(duration, time), before(by_months, time - first_drift))
            }
            _ => self.years_since(policy, issue, valuation)?,
        };
        // A term of 0 or less is left for the policy's checks to refuse.
        let has_cover = policy.years_of_cover() > 0.0;
        let end = if has_cover { policy.origin() + policy.years_of_cover() } else { f64::INFINITY };
        let has_expired = by_months + first_drift > end + CLOSE;
        policy.duration = if has_expired { by_months + first_drift } else { duration.min(end) };
        policy.drift.duration = policy.duration - by_months;
        Ok(if has_expired { Standing::Expired } else { Standing::InForce })
    }

    /// The duration, and the same in whole months. By default a payment is past, due or to come just
    /// as the calendar says: where days would put it on the wrong side, whole months are counted.
    fn years_since(&self, policy: &Policy, issue: Date, valuation: Date) -> Result<(f64, f64)> {
        let by_months = in_years(months_between(issue, valuation, false)?);
        if self.day_count == DayCount::Monthly {
            return Ok((by_months, by_months));
        }
        let by_days = years_between(issue, valuation, self.day_count)?;
        let month = |years: f64| (periods_passed(years, 12.0), periods_begun(years, 12.0));
        let keeps_days = self.day_count != DayCount::Anniversary
            || month(by_days) == month(by_months)
            || grids(policy).all(|grid| fall_alike(by_days, by_months, grid));
        Ok((if keeps_days { by_days } else { by_months }, by_months))
    }
}

impl Policy<'_> {
    /// The duration in months of the calendar, as [`DayCount::Monthly`] counts it. It is `duration`
    /// unless dates gave that.
    #[doc(hidden)]
    #[inline]
    pub fn calendar_duration(&self) -> f64 {
        self.duration - self.starts_in - self.drift.duration
    }

    /// The same for an annuity's instalments, whose times are moved with that of the first: an
    /// instalment's time less this is the years of the calendar until its nominal day.
    #[doc(hidden)]
    #[inline]
    pub fn calendar_duration_of_instalments(&self) -> f64 {
        self.calendar_duration() + self.drift.first_payment
    }
}

/// Dates at a frequency, from a time on.
type Grid = (f64, Frequency);

/// The dates, counted from issue, on which a payment falls due or an amount steps.
fn grids(policy: &Policy) -> impl Iterator<Item = Grid> {
    let of_leg = |leg: &Leg| {
        let origin = match leg.window {
            Window::Cover => policy.deferral,
            Window::Deferral => 0.0,
            Window::Years { from, .. } => from,
        };
        [(origin, policy.frequency_of(leg)), (origin, leg.amounts.steps)]
    };
    let frequency = match policy.product {
        Some(Product::PureEndowment) => Frequency::YEARLY,
        _ => policy.frequency,
    };
    let of_benefit = [(policy.deferral, frequency), (policy.deferral, policy.amounts.steps)];
    [(0.0, policy.premiums.frequency)]
        .into_iter()
        .chain(of_benefit.into_iter().filter(|_| policy.first_payment.is_none()))
        .chain(policy.legs.iter().flat_map(of_leg))
}

/// Whether two times lie on one date of a grid, or between the same two. Only dates that are whole
/// months from issue are days of the calendar.
fn fall_alike(time: f64, other: f64, (origin, frequency): Grid) -> bool {
    let is_on_calendar = is_monthly_multiple(frequency) && is_whole(12.0 * origin);
    frequency.count().filter(|_| is_on_calendar).is_none_or(|per_year| {
        let side = |time: f64| (periods_passed(time, per_year), periods_begun(time, per_year));
        side(time - origin) == side(other - origin)
    })
}

fn in_years((months, fraction): (u32, f64)) -> f64 {
    (f64::from(months) + fraction) / 12.0
}

fn is_monthly_multiple(frequency: Frequency) -> bool {
    frequency.count().is_some_and(|per_year| is_whole(12.0 / per_year))
}

fn out_of_order(word: Word, rule: &'static str) -> Error {
    Error::new(ErrorKind::OutOfRange, rule).about(word)
}
