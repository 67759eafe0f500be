//! Cash flows: the payments of a block, date by date.

use super::block::Block;
use super::discounts::Discounts;
use super::plan::{Plan, Scenario};
use super::quadrature::{Integration, Piece};
use super::schedule::{DATES, Kind, Portion};
use super::span::{Course, Span};
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use super::weights::Weights;
use crate::Result;
use crate::contract::Payments;
use crate::model::stepped;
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

/// Where a pass reports its cash flows. Each stream's come in order of time. The claims of a period
/// come in several parts if it lies in several spans.
pub(crate) struct Reporting<'r> {
    /// The origin and the dates a year at which continuous payments are cut.
    pub(crate) cuts: Option<(f64, f64)>,
    pub(crate) each: &'r mut dyn FnMut(&Payouts),
}

impl Reporting<'_> {
    /// Reports one stream's payments in a block, for as long as they matter beside its `sum`.
    #[inline(never)]
    pub(super) fn report(
        &mut self,
        plan: &Plan,
        block: &Block,
        scenario: &Scenario,
        spans: &[Span],
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let (now, times) = (plan.moment.now, block.times.get(..=spans.len()).unwrap_or_default());
        let cuts = self.cuts;
        let mut single = |[time, probability, amount, discount]: [f64; 4]| {
            (self.each)(&Payouts {
                payments: stream.payments,
                origin: time,
                first: 0.0,
                per_year: 1.0,
                probabilities: &[probability],
                amounts: &[amount],
                discounts: &[discount],
            });
        };
        if stream.payments.on_lapse {
            let mut weights = Weights::new();
            weights.fold(stream, times, now, scenario.discount)?;
            return block.surrenders(&weights, spans, single);
        }
        if stream.schedule.kind == Kind::Continuous {
            let mut integration = Integration::new(stream, scenario, now, sum);
            integration.cuts = cuts;
            let mut each = |Piece { time, probability, amount, discount }| {
                single([time, probability, amount, discount])
            };
            return integration.run(times, spans, &mut each).map(drop);
        }
        self.report_dates(now, (times, spans), scenario, stream, sum)
    }

    #[inline(always)]
    fn report_dates(
        &mut self,
        now: f64,
        (times, spans): (&[f64], &[Span]),
        scenario: &Scenario,
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let schedule = &stream.schedule;
        let skipped = schedule.spans_before(times);
        let (times, spans) =
            (times.get(skipped..).unwrap_or_default(), spans.get(skipped..).unwrap_or_default());
        let mut by_span = [stream.scale; SPANS];
        if stream.variation == Variation::BySpan {
            let amounts = by_span.get_mut(..spans.len()).unwrap_or_default();
            stream.scale_spans(times, amounts, &mut [0.0; SPANS])?;
        }
        let mut discounts = Discounts::new(scenario.discount, now, schedule);
        let portions = schedule.portions(times, now).zip(spans).zip(by_span.iter().zip(times));
        for ((portion, span), (&amount, &time)) in
            portions.filter(|((portion, _), _)| portion.count > 0)
        {
            let chance = stream.possible.chance(span.start);
            if chance == 0.0 {
                break;
            }
            let mut probabilities = match schedule.kind {
                Kind::Claims => of_claims(&portion, span.course(stream.states)),
                _ => of_instalments(&portion, span.course(stream.states)),
            };
            if stream.payments.cause.is_some() {
                let share = scenario.share_of_exits(stream, span, time)?;
                probabilities = probabilities.map(|probability| probability * share);
            }
            // An instalment on the day on which life ends is no payment.
            let is_late = probabilities.get(portion.count - 1) == Some(&0.0)
                && schedule.kind == Kind::Arrears
                && stream.possible.chance(stepped(span.start, span.steps)) == 0.0;
            let (count, mut amounts) = (portion.count - usize::from(is_late), [amount; DATES]);
            let amounts = amounts.get_mut(..count).ok_or(DIVERGENT)?;
            if stream.variation == Variation::ByDate {
                stream.scale_dates(portion.first, amounts)?;
            }
            let discounts = discounts.factors(portion.first, count)?;
            let (Some(&discount), Some(&amount)) = (discounts.first(), amounts.first()) else {
                break;
            };
            if !stream.matters(time, chance, Latest { discount, amount }, sum)? && sum != 0.0 {
                break;
            }
            (self.each)(&Payouts {
                payments: stream.payments,
                origin: schedule.origin,
                first: portion.first,
                per_year: schedule.per_year,
                probabilities: probabilities.get(..count).unwrap_or_default(),
                amounts,
                discounts,
            });
        }
        Ok(())
    }
}

/// The chance that the status holds on each date. Those past the portion's count mean nothing.
#[inline(always)]
fn of_instalments(portion: &Portion, course: Course) -> [f64; DATES] {
    if portion.count == 1 {
        return [course.chance_at(portion.part_at(portion.first)); DATES];
    }
    let (first, step) = (portion.part_at(portion.first), 1.0 / portion.length);
    let mut chances = core::array::from_fn(|date| course.chance_at(first + step * date as f64));
    // The last date may be the span's end, where the chance must be exact.
    if let Some(last) = chances.get_mut(portion.count - 1) {
        *last = course.chance_at(portion.part_at(portion.first + (portion.count - 1) as f64));
    }
    chances
}

/// The chance of an exit in what the span covers of each period.
#[inline(always)]
fn of_claims(portion: &Portion, course: Course) -> [f64; DATES] {
    let Portion { first, count, before, after, .. } = *portion;
    let between =
        |from: f64, to: f64| course.exits_between(portion.part_at(from), portion.part_at(to));
    let closes = first - 1.0 + count as f64;
    if count == 1 {
        return [between(first - 1.0 + before, closes - after); DATES];
    }
    let (opens, step) = (first - 1.0 - portion.start, 1.0 / portion.length);
    let middle = |date: usize| (opens + 0.5 + date as f64) * step;
    let mut chances = core::array::from_fn(|date| step * course.exit_rate_at(middle(date)));
    if before > 0.0 {
        chances[0] = between(first - 1.0 + before, first);
    }
    if let Some(last) = chances.get_mut(count - 1).filter(|_| after > 0.0) {
        *last = between(closes - 1.0, closes - after);
    }
    chances
}
