//! The payments of a stream whose dates are borders: the chance and the discount of each.

use super::lists::{Numbers, Row};
use super::pass::{Pass, Room};
use super::schedule::{Dates, Kind};
use super::stream::{Latest, Stream};
use crate::Result;
use crate::numeric::Lanes;

/// The payments on the dates of a block, but for their amounts.
pub(super) struct Listing<'r, const N: usize> {
    pub(super) dates: Dates<'r>,
    /// The chance of each payment. They stop where life has ended.
    pub(super) chances: &'r [Lanes<N>],
    pub(super) factors: [&'r [f64]; N],
    /// The amount of the last claim, if the chances have been multiplied by those of their spans.
    last_amount: f64,
}

impl<'r, const N: usize> Listing<'r, N> {
    /// The instalments or the claims of a stream.
    #[inline(always)]
    pub(super) fn of<'a: 'r>(
        stream: &Stream,
        pass: &Pass<'r, 'a, N>,
        Room { discounting, places, rows, factors }: &'r mut Room<'_, 'a, N>,
    ) -> Result<Self> {
        let (schedule, mut last_amount) = (&stream.schedule, 1.0);
        let dates = schedule.dates_after(pass.times, pass.plan.moment.now, places);
        let mut chances = match schedule.kind {
            _ if dates.places.is_empty() => &[],
            Kind::Claims => claims(stream, pass, &dates, &mut last_amount, rows.each_mut())?,
            kind => pass.course.holding_on((kind, stream.states), &dates, rows.each_mut()),
        };
        if !pass.may_go_on(stream) {
            let paid = chances.iter().rposition(|chance| !chance.is_zero());
            chances = paid.and_then(|last| chances.get(..=last)).unwrap_or_default();
        }
        let factors = match chances.len() {
            0 => [&[][..]; N],
            count => discounting.of(schedule.grid())?.factors(dates.first, count, factors)?,
        };
        Ok(Self { dates, chances, factors, last_amount })
    }

    /// Σ chance × amount × discount.
    #[inline(never)]
    pub(super) fn value(&self, amounts: Option<&[f64]>) -> Lanes<N> {
        // With lists of one length, the loop needs no test of their ends.
        let (count, mut factors, unknown) =
            (self.chances.len(), self.factors, Lanes::all(f64::NAN));
        for own in &mut factors {
            let Some(enough) = own.get(..count) else { return unknown };
            *own = enough;
        }
        let term = |date: usize| {
            self.chances.get(date).copied().unwrap_or_default() * Lanes::picked(&factors, date)
        };
        match amounts.map(|amounts| amounts.get(..count)) {
            None => sum_in_pairs(count, term),
            Some(Some(all)) => {
                sum_in_pairs(count, |date| term(date) * *all.get(date).unwrap_or(&0.0))
            }
            Some(None) => unknown,
        }
    }

    /// The last payment in a scenario, for a stream with this scale.
    #[inline]
    pub(super) fn latest(
        &self,
        amounts: Option<&[f64]>,
        scale: f64,
        lane: usize,
    ) -> Option<Latest> {
        let date = self.chances.len().checked_sub(1)?;
        let amount = amounts.and_then(|amounts| amounts.get(date)).unwrap_or(&self.last_amount);
        Some(Latest { discount: *self.factors.get(lane)?.get(date)?, amount: amount * scale })
    }
}

/// The even and the odd terms are added up side by side, so that neither waits for the other.
#[inline(always)]
fn sum_in_pairs<const N: usize>(count: usize, term: impl Fn(usize) -> Lanes<N>) -> Lanes<N> {
    let (mut even, mut odd, mut date) = (Lanes::ZERO, Lanes::ZERO, 1);
    while date < count {
        (even, odd, date) = (even + term(date - 1), odd + term(date), date + 2);
    }
    if date == count { (even + term(date - 1)) + odd } else { even + odd }
}

/// The exits of each period. Where amounts go by the span, each exit is multiplied by its own.
#[inline(never)]
fn claims<'r, const N: usize>(
    stream: &Stream,
    pass: &Pass<'r, 'r, N>,
    dates: &Dates,
    last_amount: &mut f64,
    [exits, sums]: [&'r mut Row<N>; 2],
) -> Result<&'r [Lanes<N>]> {
    let (spans, mut room) = (dates.covered(), Numbers::new());
    let exits = pass.exits(stream, spans.clone(), exits)?;
    let amounts = stream.amounts_by_span(pass.times.get(spans).unwrap_or_default(), &mut room)?;
    if amounts.is_none() && dates.side_by_side().is_some_and(|it| it.start == dates.opens + 1) {
        return Ok(exits);
    }
    sums.clear();
    for period in dates.periods() {
        let period = period.start.wrapping_sub(dates.opens)..period.end.wrapping_sub(dates.opens);
        let (exits, amounts) = (exits.get(period.clone()), amounts.and_then(|all| all.get(period)));
        sums.push(Lanes::weighted_sum(exits.unwrap_or_default(), amounts)).ok();
    }
    *last_amount = *amounts.and_then(<[f64]>::last).unwrap_or(&1.0);
    Ok(sums)
}
