//! A stream's value in a block: its amounts, times its weights, times the course of its status.

use core::ops::Range;

use super::plan::Scenario;
use super::span::Span;
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use super::weights::{Row, Weight, Weights};
use crate::{Alive, Result, Trigger};

/// One stream in one block.
pub(super) struct StreamInBlock<'w> {
    pub(super) stream: &'w Stream<'w>,
    /// The spans in which it pays.
    spans: Range<usize>,
    /// Its amount in each of those, where that steps from span to span.
    amounts: Option<&'w [f64]>,
}

impl<'w> StreamInBlock<'w> {
    /// `times` are the borders of the spans, and `room` is for the amounts.
    #[inline(always)]
    pub(super) fn new<const N: usize>(
        stream: &'w Stream,
        weights: &Weights<N>,
        times: &[f64],
        room: &'w mut [f64; SPANS],
    ) -> Result<Self> {
        let spans = weights.first..weights.end;
        if stream.variation != Variation::BySpan {
            return Ok(Self { stream, spans, amounts: None });
        }
        *room = [1.0; SPANS];
        let amounts = room.get_mut(..spans.len()).unwrap_or_default();
        stream.scale_spans(times.get(spans.start..).unwrap_or_default(), amounts)?;
        Ok(Self { stream, spans, amounts: Some(amounts) })
    }

    /// The latest payment on one discount, if the block has any.
    #[inline]
    pub(super) fn latest(&self, row: &Row) -> Option<Latest> {
        let last = self.amounts.and_then(<[f64]>::last).unwrap_or(&1.0);
        row.latest
            .map(|latest| Latest { amount: latest.amount * (last * self.stream.scale), ..latest })
    }

    /// The first span in which it pays, and its weights from there on.
    #[inline(always)]
    pub(super) fn weights<'r>(&self, row: &'r Row) -> (usize, &'r [Weight]) {
        (self.spans.start, row.weights.get(self.spans.clone()).unwrap_or_default())
    }

    /// Its value where the lives take these spans, if it pays on exits by any cause.
    #[inline(always)]
    pub(super) fn value(&self, row: &Row, spans: &[Span]) -> f64 {
        let (first, weights) = self.weights(row);
        let terms = weights.iter().zip(spans.get(first..).unwrap_or_default());
        self.stream.scale
            * match self.amounts {
                None => sum(self.stream, terms.map(|term| (term, &1.0))),
                Some(amounts) => sum(self.stream, terms.zip(amounts)),
            }
    }

    /// Hands over the number of each span in which it pays, and its value there.
    #[inline(always)]
    pub(super) fn each_value(
        &self,
        scenario: &Scenario,
        row: &Row,
        (times, spans): (&[f64], &[Span]),
        mut each: impl FnMut(usize, f64),
    ) -> Result<()> {
        let Self { stream, amounts, .. } = *self;
        let is_on_exits = stream.payments.trigger == Trigger::OnExit;
        for (number, later) in self.spans.clone().zip(0..SPANS) {
            let (Some(weight), Some(span), Some(&time)) =
                (row.weights.get(number), spans.get(number), times.get(number))
            else {
                break;
            };
            let amount =
                amounts.and_then(|amounts| amounts.get(later)).unwrap_or(&1.0) * stream.scale;
            let course =
                if stream.is_alone { span.course_alone() } else { span.course(stream.states) };
            let share = scenario.share_of_exits(stream, span, time)?;
            each(number, amount * weight.times(course, is_on_exits) * share);
        }
        Ok(())
    }
}

/// Σ amount × weight × course, with a loop of its own for each shape that the course can have.
#[inline(always)]
fn sum<'t>(
    stream: &Stream,
    terms: impl Iterator<Item = ((&'t Weight, &'t Span), &'t f64)> + Clone,
) -> f64 {
    let in_state = |state: Alive| {
        let [start, end] =
            terms.clone().fold([0.0; 2], |[start, end], ((weight, span), amount)| {
                let chances = span.chances.get(usize::from(state.index())).unwrap_or(&[0.0; 2]);
                [start + weight.level * amount * chances[0], end + weight.end * amount * chances[1]]
            });
        start + end
    };
    match (stream.payments.trigger, stream.is_alone) {
        (Trigger::OnExit, true) => terms.fold(0.0, |sum, ((weight, span), amount)| {
            sum + weight.level * amount * span.course_alone().exits
        }),
        (Trigger::OnExit, false) => terms.fold(0.0, |sum, ((weight, span), amount)| {
            sum + amount * weight.times(span.course(stream.states), true)
        }),
        (_, true) => in_state(Alive::First),
        (_, false) => {
            let states = Alive::STATES.into_iter().filter(|&state| stream.states.holds(state));
            let straight = states.fold(0.0, |sum, state| sum + in_state(state));
            match Span::bend_of_double_death(stream.states) {
                0.0 => straight,
                _ => {
                    terms.fold(0.0, |sum, ((weight, span), amount)| {
                        sum + weight.bend * amount * span.course(stream.states).bend
                    }) + straight
                }
            }
        }
    }
}
