//! Cash flows: the payments of a block, date by date.

use super::block::Block;
use super::discounts::Discounts;
use super::plan::{Plan, Scenario};
use super::quadrature::{Integration, Piece};
use super::runs::{RUN_DATES, Run, Runs};
use super::schedule::{DATES, Kind, Portion};
use super::shares::Shares;
use super::span::Span;
use super::stream::{Latest, Stream, Variation};
use super::timeline::{Borders, SPANS};
use super::values::Weighted;
use super::weights::Weights;
use crate::contract::Payments;
use crate::model::stepped;
use crate::numeric::{DIVERGENT, Lanes, Number};
use crate::{Frequency, Result, Trigger};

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
    /// Whether claims are cut there too, and are reported when they arise, not when they are paid.
    pub(crate) is_by_event: bool,
    pub(crate) each: &'r mut dyn FnMut(&Payouts),
}

impl Reporting<'_> {
    /// Whether a stream's payments are reported at the end of the stretch in which they arise.
    #[inline]
    pub(crate) fn goes_by_event(&self, payments: &Payments) -> bool {
        self.is_by_event && payments.trigger == Trigger::OnExit
    }

    /// Reports one stream's payments in a block, for as long as they matter beside its `sum`.
    #[inline(never)]
    pub(super) fn report<const N: usize>(
        &mut self,
        plan: &Plan,
        block: &Block,
        scenario: &Scenario,
        spans: &[Span<Lanes<N>>],
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let (now, borders) =
            (plan.moment.now, Borders::of(block.times.get(..=spans.len()).unwrap_or_default()));
        let (cuts, is_by_event) = (self.cuts, self.goes_by_event(stream.payments));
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
            let mut weights = Weights::<N>::new(false);
            weights.fold(stream, borders, now, &[scenario.discount])?;
            let weights = Weighted::new(stream, &weights, weights.rows.each_ref());
            return block.surrenders(&weights, spans, |time, chance, amount, discount| {
                if chance.get(0) > 0.0 {
                    single([time, chance.get(0), amount, discount.get(0)]);
                }
            });
        }
        if stream.schedule.kind == Kind::Continuous {
            let mut integration = Integration::new(stream, scenario, now, sum);
            integration.cuts = cuts;
            if is_by_event {
                return borders.times.array_windows().zip(spans).try_for_each(
                    |(times @ [_, end], span)| {
                        let mut each = |piece: Piece| {
                            single([*end, piece.probability, piece.amount, piece.discount])
                        };
                        integration.run(times, [span.lane(0)].into_iter(), &mut each).map(drop)
                    },
                );
            }
            let mut each = |Piece { time, probability, amount, discount }| {
                single([time, probability, amount, discount])
            };
            return integration
                .run(borders.times, spans.iter().map(|span| span.lane(0)), &mut each)
                .map(drop);
        }
        self.report_dates(now, (borders, spans), scenario, stream, sum)
    }

    #[inline(never)]
    fn report_dates<const N: usize>(
        &mut self,
        now: f64,
        (borders, spans): (Borders, &[Span<Lanes<N>>]),
        scenario: &Scenario,
        stream: &Stream,
        sum: f64,
    ) -> Result<()> {
        let schedule = &stream.schedule;
        // The claims of one period can have two amounts, if those step within the year.
        let is_split = stream.variation == Variation::BySpan
            && stream.payments.amounts.steps != Frequency::YEARLY;
        let is_by_event = self.goes_by_event(stream.payments);
        let mut runs = Runs::new(
            schedule,
            borders,
            now,
            if is_split || is_by_event { DATES } else { RUN_DATES },
        );
        let mut discounts = Discounts::new(scenario.discount, now, schedule);
        let [mut probabilities, mut amounts, mut factors] = [[0.0; RUN_DATES]; 3];
        while let Some(run) = runs.next() {
            let times = borders.times.get(run.span..).unwrap_or_default();
            let spans = spans.get(run.span..run.span + run.spans).unwrap_or_default();
            let (run, count) = paid_part(stream, &run, spans);
            if count == 0 {
                break;
            }
            let all = ..run.dates();
            let (Some(probabilities), Some(amounts), Some(factors)) =
                (probabilities.get_mut(all), amounts.get_mut(all), factors.get_mut(..count))
            else {
                return Err(DIVERGENT);
            };
            write_chances(stream, scenario, &run, (times, spans), probabilities)?;
            write_amounts(stream, &run, times, amounts)?;
            discounts.write(run.portion.first, factors)?;
            let matters = |number: usize| {
                let at = |numbers: &[f64]| numbers.get(number * run.stride).copied().unwrap_or(0.0);
                let chance =
                    spans.get(number).map_or(0.0, |span| stream.possible.chance(span.start).get(0));
                let latest = Latest { discount: at(factors), amount: at(amounts) };
                let time = times.get(number).copied().unwrap_or(0.0);
                sum == 0.0 || stream.matters(time, chance, latest, sum) != Ok(false)
            };
            let last = (0..run.spans).rfind(|&number| matters(number));
            let Some(last) = last else { break };
            let count = count.min(Run { spans: last + 1, ..run }.dates());
            let (origin, per_year) = match times {
                [_, end, ..] if is_by_event => (*end, f64::INFINITY),
                _ => (schedule.origin, schedule.per_year),
            };
            (self.each)(&Payouts {
                payments: stream.payments,
                origin,
                first: run.portion.first,
                per_year,
                probabilities: probabilities.get(..count).unwrap_or_default(),
                amounts: amounts.get(..count).unwrap_or_default(),
                discounts: factors.get(..count).unwrap_or_default(),
            });
        }
        Ok(())
    }
}

/// The spans of a run in which the stream may still pay, and how many of their dates count.
#[inline(always)]
fn paid_part<const N: usize>(stream: &Stream, run: &Run, spans: &[Span<Lanes<N>>]) -> (Run, usize) {
    let may_pay = |span: &Span<_>| !stream.possible.chance::<Lanes<N>>(span.start).is_zero();
    let Some((place, last)) = spans.iter().enumerate().rfind(|(_, span)| may_pay(span)) else {
        return (*run, 0);
    };
    let (run, Portion { first, count, .. }) = (Run { spans: place + 1, ..*run }, run.portion);
    // An instalment on the day on which life ends is no payment.
    let is_late = stream.schedule.kind == Kind::Arrears
        && stream.possible.chance(stepped(last.start, last.steps)).is_zero()
        && run.portion.part_at(first + (count as f64 - 1.0)) == 1.0;
    (run, run.dates() - usize::from(is_late))
}

/// Writes the chance of a payment on each date of a run.
#[inline(always)]
fn write_chances<const N: usize>(
    stream: &Stream,
    scenario: &Scenario,
    run: &Run,
    (times, spans): (&[f64], &[Span<Lanes<N>>]),
    chances: &mut [f64],
) -> Result<()> {
    let (kind, mut shares) = (stream.schedule.kind, Shares::NONE);
    shares.set(kind, &run.portion);
    // A period that lies in two spans has claims from both.
    chances.fill(0.0);
    for ((span, &time), number) in spans.iter().zip(times).zip(0..run.spans) {
        let own = chances
            .get_mut(number * run.stride..)
            .and_then(|later| later.get_mut(..run.portion.count));
        let (own, span) = (own.ok_or(DIVERGENT)?, span.lane(0));
        let mut course = span.course(stream.states);
        course.exits *= scenario.share_of_exits(stream, &span, time)?;
        shares.add_chances(kind, course, own);
    }
    Ok(())
}

/// Writes the amount on each date of a run, whose spans start at these times.
#[inline(always)]
fn write_amounts(stream: &Stream, run: &Run, times: &[f64], amounts: &mut [f64]) -> Result<()> {
    amounts.fill(stream.scale);
    match stream.variation {
        Variation::None => Ok(()),
        Variation::ByDate => stream.scale_dates(run.portion.first, amounts),
        Variation::BySpan => {
            let mut by_span = [stream.scale; SPANS];
            let by_span = by_span.get_mut(..run.spans).unwrap_or_default();
            stream.scale_spans(times, by_span)?;
            for (&amount, span) in by_span.iter().zip(0..run.spans) {
                let own = amounts.iter_mut().skip(span * run.stride).take(run.portion.count);
                own.for_each(|own| *own = amount);
            }
            Ok(())
        }
    }
}
