//! Ages and durations from dates.

use super::{Policy, Product};
use crate::calendar::{AgeRule, Date, DayCount, age, months_between, years_between};
use crate::error::ensure;
use crate::numeric::{CLOSE, is_whole, periods_begun, periods_passed};
use crate::{Error, ErrorKind, Frequency, Life, Result, Word};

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
            let is_needed =
                self.valuation.or(self.birth).or(self.birth2).or(self.first_payment).is_some();
            let refusal = Error::missing(Word::IssueDate, "is needed with the other dates");
            return ensure(!is_needed, refusal).map(|()| Standing::InForce);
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
            policy.first_payment = Some(years_between(issue, first, self.day_count)?);
        }
        match self.valuation {
            Some(valuation) if valuation < issue => return Ok(Standing::NotBegun),
            Some(valuation) => policy.duration = self.duration(policy, issue, valuation)?,
            None => return Ok(Standing::InForce),
        }
        let end = policy.origin() + policy.years_of_cover();
        let has_expired = policy.years_of_cover() > 0.0 && policy.duration > end + CLOSE;
        Ok(if has_expired { Standing::Expired } else { Standing::InForce })
    }

    fn set_age(&self, life: &mut Life, birth: Date, issue: Date) -> Result<()> {
        ensure(birth <= issue, out_of_order(Word::BirthDate, "is after the date of issue"))?;
        life.age = age(birth, issue, self.age_rule, self.day_count)?;
        life.birth_year = life.birth_year.or(Some(birth.year()));
        Ok(())
    }

    /// The years since issue, such that an instalment is past, due or to come just as the calendar
    /// says. Where days would put it on the wrong side, whole months are counted.
    fn duration(&self, policy: &Policy, issue: Date, valuation: Date) -> Result<f64> {
        let in_years = |(months, fraction): (u32, f64)| (f64::from(months) + fraction) / 12.0;
        if let (Some(first), Some(time)) = (self.first_payment, policy.first_payment)
            && valuation >= first
        {
            return Ok(time + in_years(months_between(first, valuation, true)?));
        }
        let by_days = years_between(issue, valuation, self.day_count)?;
        if self.day_count != DayCount::Anniversary {
            return Ok(by_days);
        }
        let by_months = in_years(months_between(issue, valuation, false)?);
        let pays_on_dates =
            policy.product != Some(Product::PureEndowment) && policy.first_payment.is_none();
        let frequencies = [policy.premiums.frequency]
            .into_iter()
            .chain(pays_on_dates.then_some(policy.frequency));
        let agree = frequencies
            .filter(|&frequency| is_monthly_multiple(frequency))
            .filter_map(Frequency::count)
            .all(|per_year| {
                let side = |time| (periods_passed(time, per_year), periods_begun(time, per_year));
                side(by_days) == side(by_months)
            });
        let duration = if agree { by_days } else { by_months };
        // The valuation date is before the first instalment, if only by a day.
        Ok(policy
            .first_payment
            .map_or(duration, |first| duration.min(first - 1.0 / 366.0).max(0.0)))
    }
}

fn is_monthly_multiple(frequency: Frequency) -> bool {
    frequency.count().is_some_and(|per_year| is_whole(12.0 / per_year))
}

fn out_of_order(word: Word, rule: &'static str) -> Error {
    Error::new(ErrorKind::OutOfRange, rule).about(word)
}
