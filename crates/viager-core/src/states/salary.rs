//! What a life has earned by the time it leaves the first state: salary times service.

use super::graph::{Graph, SalaryScale, Situation};
use crate::contract::{Service, StateRule};
use crate::error::ensure;
use crate::numeric::{CLOSE, earlier, entry_at, exp, floor, ln_1p, next_on_grid, periods_passed};
use crate::{AsAt, Error, ErrorKind, Result, Word};

/// Far enough to one side of a birthday to be in that year of age.
pub(super) const ASIDE: f64 = 2.0 * CLOSE;

/// Multiples of the policy's amount, by the time of leaving.
#[derive(Clone, Copy)]
pub(super) struct Earnings<'a> {
    rule: &'a StateRule,
    scale: Option<SalaryScale<'a>>,
    age: f64,
    duration: f64,
    /// The level of the scale that the amount stands for.
    unit: f64,
}

impl<'a> Earnings<'a> {
    /// `leaves_now` if everybody in the first state leaves it on the valuation date.
    pub(super) fn new(
        graph: &'a dyn Graph,
        situation: &Situation,
        rule: &'a StateRule,
        leaves_now: bool,
    ) -> Result<Self> {
        let (policy, duration) = (situation.contract.policy, situation.contract.today);
        let scale = graph.salary_scale().filter(|_| rule.salary);
        let earnings = Self { rule, scale, age: policy.first.age, duration, unit: 1.0 };
        let time = match policy.amount_at {
            _ if !rule.salary => return Ok(earnings),
            Some(AsAt::Issue) => ASIDE,
            _ if policy.state.is_some_and(|state| state > 0) && policy.amount_at.is_some() => {
                situation.entry()? - ASIDE
            }
            Some(_) if leaves_now => duration - ASIDE,
            Some(_) => duration + ASIDE,
            None => {
                let rule = "must say whether the amount is the salary at `issue` or at `valuation`";
                ensure(duration == 0.0, Error::missing(Word::AmountAt, rule)).map(|()| ASIDE)?
            }
        };
        Ok(Self { unit: earnings.level(floor(earnings.age + time.max(ASIDE)))?, ..earnings })
    }

    /// The salary of a year of age.
    fn level(&self, age: f64) -> Result<f64> {
        let Some(SalaryScale { first_age, levels, growth }) = self.scale else { return Ok(1.0) };
        let rule = "the salary scale has no salary for age {seen}";
        let refusal = Error::new(ErrorKind::NoData, rule).about(Word::Model).having_seen(age);
        let level =
            entry_at(levels, age - f64::from(first_age)).or(levels.is_empty().then_some(1.0));
        Ok(level.ok_or(refusal)? * exp(ln_1p(growth) * (age - floor(self.age))) / self.unit)
    }

    /// The salary and the service at a time. Both are linear between breaks, and `inside` is a time
    /// between the same two. An average counts the years before issue at the first salary.
    pub(super) fn at(&self, inside: f64, time: f64) -> Result<[f64; 2]> {
        let (first, years) = (floor(self.age + ASIDE), self.rule.average);
        let age = floor(self.age + inside).max(first);
        let mut salary = self.level(age)?;
        if years > 0 {
            let (part, before) =
                (self.age + time - age, |years| self.level((age - f64::from(years)).max(first)));
            let whole =
                (1..years).try_fold(0.0, |sum, years| before(years).map(|level| sum + level))?;
            salary = (part * salary + whole + (1.0 - part) * before(years)?) / f64::from(years);
        }
        let service = match self.rule.service {
            Some(Service::Total) => time,
            Some(Service::Past) => time.min(self.duration),
            None => 1.0,
        };
        Ok([salary, service])
    }

    pub(super) fn earned(&self, inside: f64, time: f64) -> Result<f64> {
        self.at(inside, time).map(|[salary, service]| salary * service)
    }

    /// What the increases on the anniversaries after one time, and up to another, make of 1.
    pub(super) fn increased(&self, from: f64, to: f64) -> f64 {
        let years = periods_passed(to, 1.0) - periods_passed(from, 1.0);
        if years > 0.0 && self.rule.increase != 0.0 {
            exp(ln_1p(self.rule.increase) * years)
        } else {
            1.0
        }
    }

    pub(super) fn next_break(&self, after: f64) -> f64 {
        let next = earlier(next_on_grid(0.0, 1.0, after), next_on_grid(-self.age, 1.0, after));
        if self.duration > after + CLOSE { earlier(next, self.duration) } else { next }
    }
}
