//! Folding: all that a stream pays in a span, as one [`Weight`].

use super::discounts::{Discounts, Sums, sum_listed};
use super::plan::Scenario;
use super::runs::{RUN_DATES, Run, Runs};
use super::schedule::{Kind, Portion};
use super::span::{Span, Weight};
use super::stream::{Latest, Stream, Variation};
use super::timeline::{Borders, SPANS};
use crate::contract::Due;
use crate::discount::Discount;
use crate::model::States;
use crate::numeric::quadrature::nodes;
use crate::numeric::{DIVERGENT, earlier, time_tolerance};
use crate::{Result, Status, Trigger};

/// The weights of a stream's spans in one block, for one discount.
pub(super) struct Weights {
    /// The number in the block of the span that has the first weight.
    pub(super) first: usize,
    pub(super) weights: heapless::Vec<Weight, SPANS>,
    /// What each is multiplied by, for the stream in hand of those that share them.
    pub(super) amounts: [f64; SPANS],
    latest: Option<Latest>,
}

impl Weights {
    pub(super) const fn new() -> Self {
        Self { first: 0, weights: heapless::Vec::new(), amounts: [0.0; SPANS], latest: None }
    }

    /// Finds the weights of the spans between these borders, discounted to `now`.
    #[inline(never)]
    pub(super) fn fold(
        &mut self,
        stream: &Stream,
        borders: Borders,
        now: f64,
        discount: &dyn Discount,
    ) -> Result<()> {
        self.weights.clear();
        (self.first, self.latest) = (0, None);
        if stream.schedule.kind == Kind::Continuous {
            return self.fold_instants(stream, borders.times, now, discount);
        }
        let has_amounts = stream.variation == Variation::ByDate;
        let most = if has_amounts { RUN_DATES } else { usize::MAX };
        let mut runs = Runs::new(&stream.schedule, borders, now, most);
        let Some(mut run) = runs.next() else { return Ok(()) };
        let mut discounts = Discounts::new(discount, now, &stream.schedule);
        self.first = run.span;
        loop {
            let (place, portion) = (run.span.wrapping_sub(self.first), run.portion);
            self.weights.resize_default(place.wrapping_add(run.spans)).map_err(|_| DIVERGENT)?;
            let slots = self.weights.get_mut(place..).ok_or(DIVERGENT)?;
            let level = |discount| Latest { discount, amount: 1.0 };
            self.latest = Some(match stream.schedule.kind {
                _ if has_amounts => with_amounts(stream, &mut discounts, &run, slots)?,
                Kind::Claims => level(discounts.sum_run(&run, slots, |sums| of_claims(&portion, sums))?),
                _ => level(discounts.sum_run(&run, slots, |sums| of_instalments(&portion, sums))?),
            });
            let Some(next) = runs.next() else { return Ok(()) };
            run = next;
        }
    }

    /// Continuous payments on linear survivors: quadrature over the amounts and the discount alone.
    #[inline(never)]
    fn fold_instants(
        &mut self,
        stream: &Stream,
        times: &[f64],
        now: f64,
        discount: &dyn Discount,
    ) -> Result<()> {
        let (payments, cover) = (stream.payments, &stream.schedule);
        let early = cover.from - 4.0 * time_tolerance(cover.from);
        self.first = times.iter().skip(1).take_while(|&&time| time < early).count();
        for &[start, end] in times.array_windows().skip(self.first).take_while(|[start, _]| *start < cover.to) {
            let (mut from, last, length) = (start.max(cover.from), end.min(cover.to), end - start);
            let (mut plain, mut linear, mut square) = (0.0, 0.0, 0.0);
            while from < last - time_tolerance(last) {
                let to =
                    earlier(earlier(last, payments.next_cut(from)), discount.next_break(now, from));
                for (node, width) in nodes(from, to) {
                    let Due { amount, time } = payments.due((from + to) / 2.0, node)?;
                    let (amount, discount) = (amount.value(), discount.factor(now, time)?);
                    let (value, part) = (width * amount * discount, (node - start) / length);
                    plain += value;
                    linear += value * part;
                    square += value * part * part;
                    self.latest = Some(Latest { discount, amount });
                }
                from = to;
            }
            let weight = match payments.trigger {
                Trigger::OnExit => Weight::on_exit(plain / length, linear / length),
                _ => Weight::while_holding([plain, linear, square]),
            };
            self.weights.push(weight).map_err(|_| DIVERGENT)?;
        }
        Ok(())
    }

    /// Finds the amounts of a stream that has these weights, and gives its latest payment.
    #[inline]
    pub(super) fn scale_for(&mut self, stream: &Stream, times: &[f64]) -> Result<Option<Latest>> {
        let amounts = self.amounts.get_mut(..self.weights.len()).unwrap_or_default();
        amounts.fill(stream.scale);
        if stream.variation == Variation::BySpan {
            let starts = times.get(self.first..).unwrap_or_default();
            stream.scale_spans(starts, amounts, &mut [0.0; SPANS])?;
        }
        let last = amounts.last().copied().unwrap_or(0.0);
        Ok(self.latest.map(|latest| Latest { amount: latest.amount * last, ..latest }))
    }

    /// Hands over the stream's value in each span of a block, from the [`first`](Self::first) on.
    #[inline(always)]
    pub(super) fn apply(
        &self,
        stream: &Stream,
        scenario: &Scenario,
        (times, spans): (&[f64], &[Span]),
        mut each: impl FnMut(f64),
    ) -> Result<()> {
        let spans = spans.get(self.first..).unwrap_or_default();
        let terms = self.weights.iter().zip(&self.amounts).zip(spans);
        // The commonest status has loops of its own, in which it is a constant.
        const FIRST: States = Status::First.states();
        match (stream.payments.trigger, stream.payments.cause, stream.states) {
            (Trigger::OnExit, None, FIRST) => {
                for ((weight, amount), span) in terms {
                    each(amount * weight.of_exits(span, FIRST));
                }
            }
            (Trigger::OnExit, _, states) => {
                for (((weight, amount), span), &time) in terms.zip(times.iter().skip(self.first)) {
                    let share = scenario.share_of_exits(stream, span, time)?;
                    each(amount * weight.of_exits(span, states) * share);
                }
            }
            (_, _, FIRST) => {
                for ((weight, amount), span) in terms {
                    each(amount * weight.of_holding(span, FIRST));
                }
            }
            (_, _, states) => {
                for ((weight, amount), span) in terms {
                    each(amount * weight.of_holding(span, states));
                }
            }
        }
        Ok(())
    }
}

/// Folds a run in which each date has an amount of its own.
#[inline(never)]
fn with_amounts(
    stream: &Stream,
    discounts: &mut Discounts,
    run: &Run,
    slots: &mut [Weight],
) -> Result<Latest> {
    let (mut values, portion) = ([0.0; RUN_DATES], &run.portion);
    let values = values.get_mut(..run.dates()).ok_or(DIVERGENT)?;
    discounts.write(portion.first, values)?;
    let discount = values.last().copied().unwrap_or(0.0);
    stream.scale_dates(portion.first, values)?;
    match stream.schedule.kind {
        Kind::Claims => sum_listed(run, values, slots, |sums| of_claims(portion, sums)),
        _ => sum_listed(run, values, slots, |sums| of_instalments(portion, sums)),
    }
    let amount = values.last().filter(|_| discount > 0.0).map_or(0.0, |value| value / discount);
    Ok(Latest { discount, amount })
}

/// Date j of the portion lies at the part u = first + j·step of the span.
#[inline(always)]
fn of_instalments(portion: &Portion, Sums { plain, linear, square, .. }: Sums) -> Weight {
    let first = portion.part_at(portion.first);
    if portion.count == 1 {
        return Weight::while_holding([plain, first * plain, first * first * plain]);
    }
    let step = 1.0 / portion.length;
    let (early, later) = (first * plain, step * linear);
    Weight::while_holding([
        plain,
        early + later,
        first * (early + 2.0 * later) + step * step * square,
    ])
}

/// A period's claims count as if all fell in the middle of what the span covers of it.
#[inline(always)]
fn of_claims(portion: &Portion, Sums { plain, linear, first, last, .. }: Sums) -> Weight {
    let Portion { start, length, count, before, after, .. } = *portion;
    // Places count from the start of the span.
    let (opens, step) = (portion.first - 1.0 - start, 1.0 / length);
    if count == 1 {
        let covered = 1.0 - before - after;
        let value = plain * if covered < length { covered * step } else { 1.0 };
        return Weight::on_exit(value, value * (opens + before + covered / 2.0) * step);
    }
    let (early, late, closes) = (first * before, last * after, opens + count as u32 as f64);
    let placed = (opens + 0.5) * plain + linear;
    let placed = placed - early * (opens + before / 2.0) - late * (closes - after / 2.0);
    Weight::on_exit((plain - early - late) * step, placed * step * step)
}
