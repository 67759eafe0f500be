//! When a stream pays, and what its payments add up to.

use super::course::Weighted;
use super::graph::{Situation, rule_of};
use super::walk::LEAST_CHANCE;
use crate::contract::{Due, Payments};
use crate::error::ensure;
use crate::numeric::{CLOSE, DIVERGENT, MeanPayment, earlier, next_on_grid, time_tolerance};
use crate::recursion::{Payouts, Reporting};
use crate::{Result, Timing, Trigger};

/// A sum with no end stops when what is left is at most this much of it.
const NEGLIGIBLE: f64 = 1e-18;

/// What is left of a stream.
#[derive(Clone, Copy)]
pub(super) struct Dates<'a> {
    pub(super) payments: &'a Payments<'a>,
    /// Its cover, for a stream on transitions or a continuous one.
    pub(super) from: f64,
    pub(super) to: f64,
    /// Payment n is at origin + n/per_year, for n from `next` to before `stop`.
    pub(super) origin: f64,
    pub(super) per_year: f64,
    pub(super) next: f64,
    pub(super) stop: f64,
    /// The payment of each date, for a size of 1, if they are all alike.
    pub(super) level: Option<f64>,
    /// Whether it is paid by state on those dates.
    pub(super) is_dated: bool,
    /// Whether the payment of a date comes after that date's moves.
    pub(super) is_in_advance: bool,
    /// Whether a move at the very end of its cover is paid for.
    pub(super) covers_end: bool,
}

impl<'a> Dates<'a> {
    #[inline(always)]
    pub(super) fn new(payments: &'a Payments<'a>, situation: &Situation) -> Self {
        let Situation { now, until, contract, .. } = *situation;
        let ends = rule_of(payments).end_age - contract.policy.first.age;
        let (from, to) = (payments.start().max(now), payments.end().min(ends));
        let (covers_end, to, until) = (until > to, to.min(until), until.min(ends));
        let (origin, per_year) = (payments.origin, payments.frequency.count());
        let cover = Self {
            payments,
            from,
            to,
            origin,
            per_year: per_year.unwrap_or(1.0),
            next: 0.0,
            stop: 0.0,
            level: payments.amounts.is_level().then_some(1.0),
            is_dated: false,
            is_in_advance: false,
            covers_end,
        };
        match (payments.trigger, per_year) {
            (Trigger::At, _) => {
                let (origin, stop) =
                    (payments.end().max(now), payments.matures_within(now, until).into());
                Self { origin, per_year: 1.0, stop, is_dated: true, ..cover }
            }
            (Trigger::While, Some(per_year)) => {
                let numbers = payments.instalments_within(per_year, now, until);
                let is_in_advance = payments.timing == Timing::Advance;
                let [next, stop] =
                    [numbers.start, numbers.end].map(|number| number + f64::from(!is_in_advance));
                let level = cover.level.map(|level| level / per_year);
                Self { next, stop, level, is_dated: true, is_in_advance, ..cover }
            }
            _ => cover,
        }
    }

    #[inline]
    pub(super) fn time_of(&self, date: f64) -> f64 {
        self.origin + date / self.per_year
    }

    /// The last time at which the states matter to it.
    pub(super) fn horizon(&self) -> f64 {
        match self.is_dated {
            true if self.next < self.stop => self.time_of(self.stop - 1.0),
            false if self.from <= self.to => self.to,
            _ => f64::NEG_INFINITY,
        }
    }

    /// Whether the next payment is due at an instant.
    pub(super) fn is_due(&self, time: f64) -> bool {
        let periods = (time + 2.0 * time_tolerance(time) - self.origin) * self.per_year;
        self.next < self.stop && self.next <= periods
    }

    /// The payment of a date, for a size of 1.
    #[inline]
    pub(super) fn amount(&self, date: f64) -> Result<f64> {
        let due = match self.payments.trigger {
            Trigger::At => self.payments.maturity(),
            _ => self.payments.instalment(self.per_year, date - f64::from(!self.is_in_advance)),
        };
        Ok(due?.amount.value())
    }

    /// What a transition at an instant is paid, if it is covered. It belongs to the period that ends
    /// then, unless it is made at issue or just `after` that instant.
    pub(super) fn on_move(&self, time: f64, is_after: bool) -> Result<Option<Due>> {
        let inside = match is_after || time <= 0.0 {
            true => time + 2.0 * time_tolerance(time),
            false => time - 2.0 * CLOSE,
        };
        let is_cut_off = !self.covers_end && time >= self.to - time_tolerance(time);
        let is_covered = (self.payments.start()..self.to).contains(&inside) && !is_cut_off;
        is_covered.then(|| self.payments.due(inside, time)).transpose()
    }

    /// The end of the stretch after a time in which its payments are smooth and lie in one period.
    pub(super) fn next_cut(
        &self,
        after: f64,
        situation: &Situation,
        cuts: Option<(f64, f64)>,
    ) -> f64 {
        let own = earlier(self.to, self.payments.next_cut(after));
        let own = cuts
            .map_or(own, |(origin, per_year)| earlier(own, next_on_grid(origin, per_year, after)));
        earlier(own, situation.discount.next_break(situation.now, after))
    }

    /// Whether the payments after a time can matter beside the `sum` so far, if the stream may yet
    /// pay with this chance.
    #[inline(always)]
    pub(super) fn matters(
        &self,
        situation: &Situation,
        time: f64,
        [chance, weighted]: Weighted,
        sum: f64,
    ) -> Result<bool> {
        match chance == 0.0 || self.to.is_finite() || time <= self.from {
            true => Ok(chance > 0.0),
            false => self.matters_for_life(situation, time, [chance, weighted], sum),
        }
    }

    fn matters_for_life(
        &self,
        situation: &Situation,
        time: f64,
        [chance, weighted]: Weighted,
        sum: f64,
    ) -> Result<bool> {
        let Payments { amounts, origin, full_term, .. } = self.payments;
        let amount = amounts.bound(amounts.at(time - origin, time - origin, *full_term)?.value());
        let years = 1.0 + time;
        let left = weighted.abs().max(chance)
            * amount
            * years
            * years
            * situation.discount.factor(situation.now, time)?;
        // Chances that are taken for 0 must not be what ends the sum.
        let is_cut_short =
            chance < 1e5 * LEAST_CHANCE && left > 1e4 * NEGLIGIBLE * (1.0 + sum.abs());
        ensure(left.is_finite() && !is_cut_short, DIVERGENT)?;
        Ok(left > NEGLIGIBLE * sum.abs())
    }
}

/// Reports one payment, if cash flows are wanted, and gives its present value.
pub(super) fn pay(
    reporting: &mut Option<&mut Reporting>,
    payments: &Payments,
    time: f64,
    [chance, weighted]: Weighted,
    amount: f64,
    discount: f64,
) -> f64 {
    if let Some(reporting) = reporting {
        (reporting.each)(&Payouts {
            payments,
            origin: time,
            first: 0.0,
            per_year: 1.0,
            probabilities: &[chance],
            amounts: &[amount * multiple([chance, weighted])],
            discounts: &[discount],
        });
    }
    weighted * amount * discount
}

/// The mean multiple of the amount, among those who are paid.
pub(super) fn multiple([chance, weighted]: Weighted) -> f64 {
    if chance == weighted || chance == 0.0 { 1.0 } else { weighted / chance }
}

/// Pays the payments of a short stretch as one, at their mean time or on a `date`. An annuity's chance is
/// its mean over the `span`.
pub(super) fn pay_mean(
    sums: &MeanPayment,
    reporting: &mut Option<&mut Reporting>,
    payments: &Payments,
    date: Option<f64>,
    span: f64,
) -> f64 {
    if let Some([time, amount, discount]) = sums.mean() {
        pay(
            reporting,
            payments,
            date.unwrap_or(time),
            [sums.chance / span; 2],
            span * amount,
            discount,
        );
    }
    sums.value
}
