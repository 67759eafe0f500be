//! A stream's payments on dates that follow each other, gathered from runs of spans.

use core::ops::Range;

use super::discounts::Discounts;
use super::plan::Scenario;
use super::runs::{RUN_DATES, Run};
use super::schedule::Kind;
use super::shares::Shares;
use super::span::Span;
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use crate::Result;
use crate::contract::Payments;
use crate::numeric::DIVERGENT;

/// Payments of one stream on dates that follow each other, for a size of 1. Surrenders are in money.
pub(crate) struct Payouts<'p> {
    pub(crate) payments: &'p Payments<'p>,
    /// Payment j is at the time origin + (first + j)/per_year.
    pub(crate) origin: f64,
    pub(crate) first: f64,
    pub(crate) per_year: f64,
    pub(crate) probabilities: &'p [f64],
    pub(crate) amounts: &'p [f64],
    pub(crate) discounts: &'p [f64],
}

pub(super) struct DateList<'a> {
    stream: &'a Stream<'a>,
    scenario: &'a Scenario<'a>,
    /// The spans in which the stream may pay, and their borders.
    spans: &'a [Span],
    times: &'a [f64],
    /// The stream's value so far.
    sum: f64,
    discounts: Discounts<'a>,
    shares: Shares,
    /// The date that is listed first, how many are, and the spans that they come from.
    first: f64,
    count: usize,
    listed: Range<usize>,
    probabilities: [f64; RUN_DATES],
    amounts: [f64; RUN_DATES],
    factors: [f64; RUN_DATES],
}

impl<'a> DateList<'a> {
    #[inline(always)]
    pub(super) fn new(
        stream: &'a Stream,
        scenario: &'a Scenario,
        (times, spans): (&'a [f64], &'a [Span]),
        now: f64,
        sum: f64,
    ) -> Self {
        Self {
            stream,
            scenario,
            spans,
            times,
            sum,
            discounts: Discounts::new(scenario.discount, now, stream.schedule.dates()),
            shares: Shares::NONE,
            first: 0.0,
            count: 0,
            listed: 0..0,
            probabilities: [0.0; RUN_DATES],
            amounts: [0.0; RUN_DATES],
            factors: [0.0; RUN_DATES],
        }
    }

    #[inline(always)]
    pub(super) fn has_room_for(&self, run: &Run) -> bool {
        run.reach - self.first <= RUN_DATES as f64
    }

    /// Adds the chances of a run's dates. A period that lies in two spans has claims from both.
    #[inline(always)]
    pub(super) fn add(&mut self, run: &Run) -> Result<()> {
        let (stream, kind) = (self.stream, self.stream.schedule.kind);
        if self.count == 0 {
            (self.first, self.listed) = (run.portion.first, run.span..run.end());
        }
        let start = (run.portion.first - self.first) as u32 as usize;
        self.count = self.count.max(start + run.dates());
        self.listed.end = self.listed.end.max(run.end());
        self.shares.set(kind, &run.portion);
        for (number, date) in run.places() {
            let dates = start + date..start + date + run.portion.count;
            let (Some(span), Some(chances)) =
                (self.spans.get(number), self.probabilities.get_mut(dates))
            else {
                return Err(DIVERGENT);
            };
            if stream.is_alone && stream.payments.cause.is_none() {
                self.shares.add_chances::<false>(kind, span.course_alone(), chances);
                continue;
            }
            let (mut course, time) =
                (span.course(stream.states), self.times.get(number).ok_or(DIVERGENT)?);
            course.exits *= self.scenario.share_of_exits(stream, span, *time)?;
            self.shares.add_chances::<true>(kind, course, chances);
        }
        Ok(())
    }

    /// Hands over the payments that matter, and empties the list. Says whether there were any. Date n
    /// is reported at the time origin + n/per_year.
    #[inline(never)]
    pub(super) fn hand_over(
        &mut self,
        (origin, per_year): (f64, f64),
        each: &mut dyn FnMut(&Payouts),
    ) -> Result<bool> {
        let (all, first) = (core::mem::take(&mut self.count), self.first);
        let paid = all - usize::from(all > 0 && self.is_at_end_of_life(first + (all as f64 - 1.0)));
        self.write_amounts(paid)?;
        let factors = self.discounts.find(first, self.factors.get_mut(..paid).ok_or(DIVERGENT)?)?;
        let mut count = paid;
        let (stream, schedule) = (self.stream, &self.stream.schedule);
        for number in self
            .listed
            .clone()
            .rev()
            .take_while(|_| stream.horizon.is_infinite() && self.sum != 0.0)
        {
            let (Some(span), Some(&time)) = (self.spans.get(number), self.times.get(number)) else {
                break;
            };
            let date = (schedule.next_date(schedule.position(time)) - first) as u32 as usize;
            if let (Some(&discount), Some(&amount)) = (factors.get(date), self.amounts.get(date)) {
                let chance = stream.possible.chance(span.start());
                if stream.matters(time, chance, Latest { discount, amount }, self.sum) != Ok(false)
                {
                    break;
                }
                count = date;
            }
        }
        if let (Some(probabilities @ [_, ..]), Some(amounts), Some(discounts)) =
            (self.probabilities.get(..count), self.amounts.get(..count), factors.get(..count))
        {
            let payments = stream.payments;
            each(&Payouts { payments, origin, first, per_year, probabilities, amounts, discounts });
        }
        self.probabilities.get_mut(..all).unwrap_or_default().fill(0.0);
        Ok(count > 0)
    }

    /// Whether a date is that of an instalment on the day on which life ends, which is no payment.
    #[inline]
    fn is_at_end_of_life(&self, date: f64) -> bool {
        let (Some(span), Some(&end)) = (self.spans.last(), self.times.last()) else { return false };
        let schedule = &self.stream.schedule;
        schedule.kind == Kind::Arrears
            && self.stream.possible.chance(span.end()) == 0.0
            && schedule.position(end).exact == date
    }

    /// Writes the amounts of the first dates.
    #[inline]
    fn write_amounts(&mut self, count: usize) -> Result<()> {
        let (stream, amounts) = (self.stream, self.amounts.get_mut(..count).ok_or(DIVERGENT)?);
        amounts.fill(stream.scale);
        match stream.variation {
            Variation::None => Ok(()),
            Variation::ByDate => stream.scale_dates(self.first, amounts),
            Variation::BySpan => self.write_amounts_by_span(count),
        }
    }

    #[inline(never)]
    fn write_amounts_by_span(&mut self, count: usize) -> Result<()> {
        let (stream, schedule) = (self.stream, &self.stream.schedule);
        let amounts = self.amounts.get_mut(..count).ok_or(DIVERGENT)?;
        let mut by_span = [stream.scale; SPANS];
        let by_span = by_span.get_mut(..self.listed.len()).unwrap_or_default();
        let times = self.times.get(self.listed.start..).unwrap_or_default();
        stream.scale_spans(times, by_span)?;
        // Each span's amount holds for the dates from its first to that of the next.
        let mut end = count;
        for (number, (&amount, &time)) in by_span.iter().zip(times).enumerate().rev() {
            let date = schedule.next_date(schedule.position(time)) - self.first;
            let start = if number == 0 { 0 } else { end.min(date as u32 as usize) };
            amounts.get_mut(start..end).unwrap_or_default().fill(amount);
            end = start;
        }
        Ok(())
    }
}
