//! Folding: all that a stream pays in a span, as one [`Weight`].

use super::discounts::{Discounts, Sums};
use super::plan::Scenario;
use super::schedule::{DATES, Kind, Portion};
use super::span::{Span, Weight};
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use crate::contract::Due;
use crate::discount::Discount;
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

    /// Finds the weights of the spans between these times, discounted to `now`.
    #[inline(never)]
    pub(super) fn fold(
        &mut self,
        stream: &Stream,
        times: &[f64],
        now: f64,
        discount: &dyn Discount,
    ) -> Result<()> {
        self.weights.clear();
        (self.first, self.latest) = (stream.schedule.spans_before(times), None);
        let times = times.get(self.first..).unwrap_or_default();
        match (times.len(), stream.schedule.kind) {
            (0 | 1, _) => Ok(()),
            (_, Kind::Continuous) => self.fold_instants(stream, times, now, discount),
            _ => self.fold_dates(stream, times, now, discount),
        }
    }

    #[inline(always)]
    fn fold_dates(
        &mut self,
        stream: &Stream,
        times: &[f64],
        now: f64,
        discount: &dyn Discount,
    ) -> Result<()> {
        let mut discounts = Discounts::new(discount, now, &stream.schedule);
        let mut latest = None;
        for portion in stream.schedule.portions(times, now) {
            let mut weight = Weight::default();
            if portion.count > 0 {
                let sums = match stream.variation {
                    Variation::ByDate => {
                        with_amounts(stream, &mut discounts, &portion, &mut latest)?
                    }
                    _ => {
                        let sums = discounts.sums(portion.first, portion.count)?;
                        latest = Some(Latest { discount: sums.last, amount: 1.0 });
                        sums
                    }
                };
                weight = match stream.schedule.kind {
                    Kind::Claims => of_claims(&portion, sums),
                    _ => of_instalments(&portion, sums),
                };
            }
            self.weights.push(weight).map_err(|_| DIVERGENT)?;
        }
        self.latest = latest;
        Ok(())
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
        for &[start, end] in times.array_windows().take_while(|[start, _]| *start < cover.to) {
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
        let values = |states| {
            terms
                .clone()
                .map(move |((weight, amount), span)| amount * weight.value(span.course(states)))
        };
        match stream.payments.cause {
            // The commonest status has a loop of its own, in which it is a constant.
            None if stream.states == Status::First.states() => {
                values(Status::First.states()).for_each(each);
            }
            None => values(stream.states).for_each(each),
            Some(_) => {
                for ((value, span), &time) in
                    values(stream.states).zip(spans).zip(times.iter().skip(self.first))
                {
                    each(value * scenario.share_of_exits(stream, span, time)?);
                }
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn with_amounts(
    stream: &Stream,
    discounts: &mut Discounts,
    portion: &Portion,
    latest: &mut Option<Latest>,
) -> Result<Sums> {
    let mut values = [1.0; DATES];
    let values = values.get_mut(..portion.count).ok_or(DIVERGENT)?;
    stream.scale_dates(portion.first, values)?;
    let factors = discounts.factors(portion.first, portion.count)?;
    *latest =
        factors.last().zip(values.last()).map(|(&discount, &amount)| Latest { discount, amount });
    values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    Ok(Sums::of(values))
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
