//! A policy's guaranteed values, year by year.

use super::Appraisal;
use super::later::{Later, Wanted};
use super::surrender::{surrender_share, tariff};
use crate::PremiumKind::{Gross, Net};
use crate::context::Calendar;
use crate::contract::Payments;
use crate::error::ensure;
use crate::model::is_past_the_end_of_life;
use crate::numeric::{CLOSE, ceil, finite, periods_begun, periods_passed};
use crate::{Error, ErrorKind, Figure, PremiumKind, Result, Role, Trigger, Word};

/// Cover for life is shown until the younger life is this old, or its table ends.
const OLDEST: f64 = 120.0;

/// A policy on an anniversary, and in the year that then starts. Sums are for all its count.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PolicyYear {
    /// The years since issue.
    pub duration: f64,
    /// The first life's age.
    pub age: f64,
    /// The premiums of the year.
    pub premium: f64,
    /// What a death at the start of the year pays. It is `None` where that depends on a cause or a transition.
    pub death_benefit: Option<f64>,
    /// The [reserve](Figure::Reserve).
    pub reserve: f64,
    /// The [surrender value](Figure::SurrenderValue). It is `None` if the tariff does not say what that is.
    pub surrender_value: Option<f64>,
    /// The [paid-up amount](Figure::PaidUpAmount), likewise.
    pub paid_up_amount: Option<f64>,
}

/// The years of an illustration. They end where nobody can be alive.
struct Rows<'r> {
    years: &'r mut [PolicyYear],
    first: f64,
    count: usize,
}

impl<'a> Appraisal<'a> {
    /// How many years [`illustrate`](Self::illustrate) needs room for.
    pub fn years_to_illustrate(&self) -> usize {
        let policy = self.contract.policy;
        let youngest =
            policy.second.map_or(policy.first.age, |second| second.age.min(policy.first.age));
        let first = periods_begun(self.contract.duration, 1.0);
        let last = match self.contract.end() {
            f64::INFINITY => ceil(OLDEST - youngest).max(first),
            end => periods_passed(end, 1.0),
        };
        (last - first + 1.0).max(0.0) as usize
    }

    /// Writes the policy's values on each anniversary from its duration on, if it stays in its present
    /// state. Each is what a valuation at that duration gives, with any curve rolled forward and any
    /// expected bonuses declared. Says how many years it wrote.
    ///
    /// ```
    /// use viager_core::mortality::SULT;
    /// use viager_core::{Basis, Policy, PolicyYear, Rate};
    ///
    /// let (interest, policy) = (Rate::effective(0.05)?, Policy::endowment(40.0, 20.0).with_amount(1000.0));
    /// let (basis, mut years) = (Basis::new(&SULT, &interest), [PolicyYear::default(); 21]);
    /// assert_eq!(basis.appraise(&policy)?.illustrate(&mut years)?, 21);
    /// assert!((years[5].reserve - 167.21).abs() < 0.005);
    /// # Ok::<(), viager_core::Error>(())
    /// ```
    pub fn illustrate(&self, years: &mut [PolicyYear]) -> Result<usize> {
        let count = self.years_to_illustrate();
        let lack = Error::new(
            ErrorKind::Storage,
            "an illustration needs room for {limit} years, and has {seen}",
        );
        let lack = lack.having_seen(years.len() as f64).with_limit(count as f64);
        let rule = "cannot be used in an illustration, which starts at issue";
        ensure(self.contract.policy.starts_in == 0.0, Error::meaningless(Word::StartsIn, rule))?;
        let first = periods_begun(self.contract.duration, 1.0);
        let mut rows = Rows { years: years.get_mut(..count).ok_or(lack)?, first, count };
        self.write_payments(&mut rows)?;
        self.fill(self.reserve_kind(), &mut rows, &|later, year| {
            later.figure(Figure::Reserve).map(|reserve| year.reserve = reserve)
        })?;
        let basis = tariff(self.basis);
        let tariff = Appraisal::of_contract(&basis, self.contract.as_priced())?;
        if surrender_share(&basis, &self.contract)
            .is_err_and(|error| error.kind() == ErrorKind::Missing)
        {
            return Ok(rows.count);
        }
        // Every year needs the premiums, if any are left.
        let _ = (tariff.premium(Net), tariff.premium(Gross));
        let kind = if basis.conventions.surrender_expenses { Gross } else { Net };
        tariff.fill(kind, &mut rows, &|later, year| {
            (year.surrender_value, year.paid_up_amount) =
                (Some(later.surrender_value()?), later.amount_that_stays()?);
            Ok(())
        })?;
        let buy = |stopped: &Appraisal, year: &mut PolicyYear| {
            let amount = year.paid_up_amount.map_or_else(
                || tariff.amount_bought(year.surrender_value.unwrap_or(0.0), stopped),
                Ok,
            )?;
            let count = self.contract.policy.count;
            (year.surrender_value, year.paid_up_amount) =
                (year.surrender_value.map(|value| value * count), Some(amount * count));
            Ok(())
        };
        match self.contract.has_refunds() {
            // What is refunded depends on when the premiums stop.
            true => rows.years.iter_mut().take(rows.count).try_for_each(|year| {
                let later = tariff.at(year.duration, self.contract.alive, self.contract.state);
                buy(&Appraisal::of_contract(&basis, later.contract.stopped())?, year)
            }),
            false => Appraisal::of_contract(&basis, tariff.contract.stopped())?
                .fill(Gross, &mut rows, &buy),
        }?;
        Ok(rows.count)
    }

    /// Calls `write` with the policy on each anniversary, and that year's row.
    fn fill(
        &self,
        kind: PremiumKind,
        rows: &mut Rows,
        write: &dyn Fn(&Appraisal<'a>, &mut PolicyYear) -> Result<()>,
    ) -> Result<()> {
        let (first, last) = (rows.first, rows.first + rows.count as f64 - 1.0);
        let mut write = |date: f64, later: &Appraisal<'a>| {
            let place = (date - first) as usize;
            match rows.years.get_mut(place).map_or(Ok(()), |year| write(later, year)) {
                Err(error) if is_past_the_end_of_life(error) && place > 0 => {
                    rows.count = rows.count.min(place);
                    Ok(())
                }
                outcome => outcome,
            }
        };
        let is_today = first <= self.contract.duration + CLOSE;
        if is_today {
            write(first, self)?;
        }
        let dates = [first + f64::from(is_today), last];
        self.each_later(
            kind,
            Calendar::ANNIVERSARIES,
            dates,
            Wanted::Present,
            &mut |&Later { date, appraisal, .. }| write(date, appraisal),
        )
    }

    /// Starts each row with its premiums and its death benefit.
    fn write_payments(&self, rows: &mut Rows) -> Result<()> {
        let (context, kind, policy) = (self.context(), self.kind(), self.contract.policy);
        for (year, later) in rows.years.iter_mut().zip(0_u32..) {
            let duration = rows.first + f64::from(later);
            *year = PolicyYear {
                duration,
                age: policy.first.age + duration,
                death_benefit: Some(0.0),
                ..PolicyYear::default()
            };
        }
        context.streams_with(kind, false, &mut |payments: &Payments| {
            let is_premium = payments.role == Role::Premium && context.state == 0;
            let is_claim = payments.role == Role::Benefit
                && payments.trigger == Trigger::OnExit
                && !payments.apportions;
            if !(is_premium || is_claim)
                || payments.is_spent(context.now)
                || !payments.status.holds(context.alive)
            {
                return Ok(());
            }
            let premium = || if is_premium { self.premium_due(kind) } else { self.premium(kind) };
            let size = self.size_of(payments, &premium)? * policy.count;
            let mut before = if is_premium { payments.sum_before(rows.first)? } else { 0.0 };
            for year in rows.years.iter_mut() {
                let inside = year.duration + 2.0 * CLOSE;
                if is_premium {
                    let paid = payments.sum_before(year.duration + 1.0)?;
                    year.premium += finite(size * (paid - core::mem::replace(&mut before, paid)))?;
                } else if payments.cause.is_some()
                    || payments.states.is_some()
                    || payments.status != self.contract.status
                {
                    year.death_benefit = None;
                } else if (payments.start()..payments.end()).contains(&inside) {
                    let paid = size * payments.due(inside, year.duration)?.amount.value();
                    year.death_benefit = year.death_benefit.map(|sum| sum + paid);
                }
            }
            Ok(())
        })
    }
}
