//! One stream of payments with everything settled: what the recursion values.

use core::ops::Range;

use super::amounts::Amount;
use super::{Amounts, Per, Role, StateRule, Trigger};
use crate::error::ensure;
use crate::mortality::Mortality;
use crate::numeric::{
    CLOSE, earlier, floor, is_whole, is_within, nearest, next_on_grid, on_period, periods_begun,
    periods_passed, time_tolerance,
};
use crate::{Error, Frequency, Result, Status, Timing, Word};

/// Takes each stream of a contract in turn.
pub(crate) type Each<'e, 'a> = &'e mut dyn FnMut(&Payments<'a>) -> Result<()>;

/// Times count from issue.
#[derive(Clone, Copy)]
pub(crate) struct Payments<'a> {
    pub(crate) trigger: Trigger,
    pub(crate) role: Role,
    pub(crate) status: Status,
    /// A status that must hold at `gate_time`. From then on it is taken to have held.
    pub(crate) gate: Option<Status>,
    /// No later than the start, and usually the origin.
    pub(crate) gate_time: f64,
    /// Where periods and years of cover count from.
    pub(crate) origin: f64,
    /// The years after the origin in which nothing is paid yet.
    pub(crate) skip: f64,
    /// The years from the origin to the end.
    pub(crate) term: f64,
    /// The term that a decreasing amount runs down over, which outlasts a stream that is cut short.
    pub(crate) full_term: f64,
    pub(crate) frequency: Frequency,
    pub(crate) timing: Timing,
    /// On an exit: pays, at once, the part of an instalment that the exit cuts off.
    pub(crate) apportions: bool,
    /// Pays the surrender value to those who lapse on its dates, in place of an amount.
    pub(crate) on_lapse: bool,
    /// Pays the tariff's reserve on its dates, in place of an amount.
    pub(crate) of_reserve: bool,
    pub(crate) amounts: Amounts<'a>,
    pub(crate) size: f64,
    pub(crate) per: Per,
    pub(crate) cause: Option<u8>,
    pub(crate) mortality: [Option<&'a dyn Mortality>; 2],
    /// Where it pays on a model of states.
    pub(crate) states: Option<&'a StateRule>,
    /// Whether each claim counts once, whatever salary and service its rule goes by.
    pub(crate) counts_claims: bool,
}

/// An amount for a size of 1, and when it is paid.
#[derive(Clone, Copy)]
pub(crate) struct Due {
    pub(crate) amount: Amount,
    pub(crate) time: f64,
}

impl Payments<'_> {
    /// A level yearly benefit of the policy's amount.
    pub(crate) const fn new(trigger: Trigger, status: Status, origin: f64, term: f64) -> Self {
        Self {
            trigger,
            role: Role::Benefit,
            status,
            gate: None,
            gate_time: origin,
            origin,
            skip: 0.0,
            term,
            full_term: term,
            frequency: Frequency::YEARLY,
            timing: Timing::Advance,
            apportions: false,
            on_lapse: false,
            of_reserve: false,
            amounts: Amounts::LEVEL,
            size: 1.0,
            per: Per::Amount,
            cause: None,
            mortality: [None; 2],
            states: None,
            counts_claims: false,
        }
    }

    /// The same stream, ending after at most this many years.
    pub(crate) fn cut_at(self, years: f64) -> Self {
        Self { term: self.term.min(years), ..self }
    }

    /// 1 at a time, if this stream's status then holds.
    pub(crate) fn survival_to(&self, time: f64) -> Self {
        let term = time - self.origin;
        Self {
            trigger: Trigger::At,
            term,
            skip: 0.0,
            amounts: Amounts::LEVEL,
            cause: None,
            ..*self
        }
    }

    #[inline]
    pub(crate) fn start(&self) -> f64 {
        self.origin + self.skip
    }

    #[inline]
    pub(crate) fn end(&self) -> f64 {
        self.origin + self.term
    }

    /// Whether the stream depends on the first life, and on the second.
    pub(crate) fn lives(&self) -> [bool; 2] {
        let ([a, b], [x, y]) = (self.status.lives(), self.gate.map_or([false; 2], Status::lives));
        [a || x, b || y]
    }

    /// The gate, if it is still to be passed at a time.
    #[inline]
    pub(crate) fn gate_after(&self, time: f64) -> Option<Status> {
        self.gate.filter(|_| self.gate_time > time + time_tolerance(time))
    }

    /// Whether a single payment at the end falls from `from` to before `until`.
    #[inline]
    pub(crate) fn matures_within(&self, from: f64, until: f64) -> bool {
        is_within(self.end(), from, until)
    }

    /// Whether nothing is left to pay from a time on.
    #[inline]
    pub(crate) fn is_spent(&self, time: f64) -> bool {
        match self.trigger {
            Trigger::At => !self.matures_within(time, f64::INFINITY),
            // A transition at an exact age may still be made at the very end.
            Trigger::OnExit if self.states.is_some() => self.start().max(time) > self.end(),
            _ => self.start().max(time) >= self.end(),
        }
    }

    /// Whether the value depends on the instant of an exit, and not just on its period.
    pub(crate) fn is_continuous(&self) -> bool {
        let exits =
            self.trigger == Trigger::OnExit && (self.apportions || self.amounts.is_continuous());
        self.trigger != Trigger::At && (self.frequency == Frequency::Continuous || exits)
    }

    /// The numbers of the instalments that are to come at `from` and paid by `until`. At a date,
    /// the instalment in advance is to come and the one in arrears has been paid.
    #[inline]
    pub(crate) fn instalments_within(&self, per_year: f64, from: f64, until: f64) -> Range<f64> {
        let paid_by = |time: f64| match self.timing {
            Timing::Advance => periods_begun(time - self.origin, per_year),
            Timing::Arrears => periods_passed(time - self.origin, per_year),
        };
        let first = nearest(self.skip * per_year).max(paid_by(from));
        let end = if self.term < f64::INFINITY { nearest(self.term * per_year) } else { self.term };
        first..if until < f64::INFINITY { end.min(paid_by(until)) } else { end }
    }

    #[inline]
    pub(crate) fn instalment(&self, per_year: f64, number: f64) -> Result<Due> {
        let elapsed = (number + f64::from(self.timing == Timing::Arrears)) / per_year;
        let Amount { level, growth } =
            self.amounts.at((number + 0.5) / per_year, elapsed, self.full_term)?;
        Ok(Due { amount: Amount { level: level / per_year, growth }, time: self.origin + elapsed })
    }

    /// The sum of what it pays before a time, which is finite, if its status holds throughout.
    pub(crate) fn sum_before(&self, time: f64) -> Result<f64> {
        match (self.trigger, self.frequency.count()) {
            (Trigger::At, _) if self.matures_within(0.0, time) => {
                Ok(self.maturity()?.amount.value())
            }
            (Trigger::While, _) if self.amounts.is_level() => Ok(match self.frequency.count() {
                Some(per_year) => {
                    let Range { start, end } = self.instalments_within(per_year, 0.0, time);
                    (end - start).max(0.0) / per_year
                }
                None => (self.end().min(time) - self.start()).max(0.0),
            }),
            (Trigger::While, Some(per_year)) => {
                let Range { start, end } = self.instalments_within(per_year, 0.0, time);
                let mut paid = (start as u32..end as u32)
                    .map(|number| self.instalment(per_year, number.into()));
                paid.try_fold(0.0, |sum, due| Ok(sum + due?.amount.value()))
            }
            (Trigger::While, None) => {
                let rule = "cannot be continuous where premiums that vary are added up";
                Err(Error::unsupported(Word::PremiumFrequency, rule))
            }
            _ => Ok(0.0),
        }
    }

    /// The single payment at the end: the last step's amount.
    pub(crate) fn maturity(&self) -> Result<Due> {
        let last_step = (self.term - CLOSE).max(0.0);
        Ok(Due { amount: self.amounts.at(last_step, self.term, self.full_term)?, time: self.end() })
    }

    /// The yearly rate of a continuous annuity at `time`, or what an exit at `time` pays. `inside`
    /// is a time well inside the same piece.
    pub(crate) fn due(&self, inside: f64, time: f64) -> Result<Due> {
        let mut amount =
            self.amounts.at(inside - self.origin, time - self.origin, self.full_term)?;
        let Some(per_year) = self.frequency.count() else {
            return Ok(Due { amount, time });
        };
        let date =
            |periods| self.origin + (floor((inside - self.origin) * per_year) + periods) / per_year;
        if !self.apportions {
            return Ok(Due { amount, time: date(1.0) });
        }
        amount.level *= time - date(f64::from(self.timing == Timing::Advance));
        Ok(Due { amount, time })
    }

    /// The first time after `time` at which a period, a step or the stream starts or ends.
    pub(crate) fn next_cut(&self, time: f64) -> f64 {
        let ahead = |date: f64| date > time + time_tolerance(time);
        match self.trigger {
            _ if self.gate_after(time).is_some() => self.gate_time,
            _ if !ahead(self.end()) => f64::INFINITY,
            Trigger::At => self.end(),
            _ if ahead(self.start()) => self.start(),
            _ => {
                let period = next_on_grid(self.origin, self.frequency.count().unwrap_or(1.0), time);
                earlier(earlier(self.end(), period), self.amounts.next_step(self.origin, time))
            }
        }
    }

    /// Refuses a stream that has no meaning, and moves its term onto a whole number of periods.
    pub(super) fn check(&mut self) -> Result<()> {
        let rule = "this one pays only annuities, as it does not end at one death";
        let fits = self.trigger != Trigger::OnExit || self.status.is_mortal();
        ensure(fits, Error::meaningless(Word::Status, rule))?;
        let rule = "applies to a benefit on the exit of one life";
        let on_one_exit = self.trigger == Trigger::OnExit
            && matches!(self.status, Status::First | Status::Second);
        ensure(self.cause.is_none() || on_one_exit, Error::meaningless(Word::Cause, rule))?;
        if self.trigger == Trigger::At {
            ensure(
                self.term.is_finite(),
                Error::missing(Word::Term, "is needed by a benefit on survival"),
            )?;
        } else {
            self.term = in_periods(Word::Term, self.term, self.frequency)?;
            self.full_term = self.term;
        }
        if let (Trigger::While, Some(per_year)) = (self.trigger, self.frequency.count()) {
            let instalments_a_step = per_year * self.amounts.steps.period();
            let rule = "must divide the frequency, so that each instalment has one amount";
            let divides = instalments_a_step > 0.5 && is_whole(instalments_a_step);
            ensure(divides, Error::meaningless(Word::Steps, rule))?;
        }
        self.amounts.check(self.term)
    }
}

/// The whole number of periods that `years` stands for.
pub(super) fn in_periods(word: Word, years: f64, frequency: Frequency) -> Result<f64> {
    let Some(per_year) = frequency.count().filter(|_| years.is_finite()) else {
        return Ok(years);
    };
    let rule = "{seen} years are not a whole number of periods, at {limit} a year";
    on_period(years, per_year).ok_or(Error::out_of_range(word, years, rule).with_limit(per_year))
}
