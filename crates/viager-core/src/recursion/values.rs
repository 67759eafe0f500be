//! A stream's value in each span: its amount, times its weights, times the course of its status.

use super::plan::Scenario;
use super::span::{Course, FIRST, Span};
use super::stream::{Latest, Stream, Variation};
use super::timeline::SPANS;
use super::weights::{Row, Rows, Weights};
use crate::numeric::{Lanes, Number};
use crate::{Result, Trigger};

/// One stream in one block, in each scenario.
pub(super) struct Weighted<'w, const N: usize> {
    stream: &'w Stream<'w>,
    /// The spans in which it pays.
    pub(super) first: usize,
    pub(super) end: usize,
    rows: [&'w Rows; N],
    amounts: Row,
}

impl<'w, const N: usize> Weighted<'w, N> {
    /// `rows` are each scenario's among the `weights`.
    #[inline(always)]
    pub(super) fn new(stream: &'w Stream, weights: &Weights<N>, rows: [&'w Rows; N]) -> Self {
        Self {
            stream,
            first: weights.first,
            end: weights.end.min(SPANS),
            rows,
            amounts: [stream.scale; SPANS],
        }
    }

    /// Finds the amounts, where they step from span to span.
    #[inline(always)]
    pub(super) fn scale(&mut self, times: &[f64]) -> Result<()> {
        if self.stream.variation != Variation::BySpan {
            return Ok(());
        }
        let amounts = self.amounts.get_mut(self.first..self.end).unwrap_or_default();
        self.stream.scale_spans(times.get(self.first..).unwrap_or_default(), amounts)
    }

    /// The latest payment in a scenario, if the block has any.
    #[inline]
    pub(super) fn latest(&self, lane: usize) -> Option<Latest> {
        let (last, Rows { latest, .. }) =
            (self.amounts.get(self.first..self.end)?.last()?, self.rows.get(lane)?);
        Some(Latest { amount: latest.amount * last, ..*latest })
    }

    /// One weight of a span, in each scenario.
    #[inline(always)]
    pub(super) fn weight(&self, row: impl Fn(&Rows) -> &Row, span: usize) -> Lanes<N> {
        let mut weights = Lanes::ZERO;
        for (weight, rows) in weights.0.iter_mut().zip(&self.rows) {
            *weight = row(rows).get(span).copied().unwrap_or(0.0);
        }
        weights
    }

    /// Hands over the number of each span in which it pays, and its value there.
    #[inline(always)]
    pub(super) fn each_value(
        &self,
        scenarios: &[Scenario],
        (times, spans): (&[f64], &[Span<Lanes<N>>]),
        mut each: impl FnMut(usize, Lanes<N>),
    ) -> Result<()> {
        let (stream, numbers) = (self.stream, self.first..self.end.min(spans.len()).min(SPANS));
        let terms =
            numbers.filter_map(|at| Some((at, Lanes::all(*self.amounts.get(at)?), spans.get(at)?)));
        match (stream.payments.trigger, stream.payments.cause, stream.states) {
            (Trigger::OnExit, None, FIRST) => {
                for (at, amount, span) in terms {
                    each(
                        at,
                        amount * (self.weight(|rows| &rows.level, at) * span.course(FIRST).exits),
                    );
                }
            }
            (Trigger::OnExit, cause, states) => {
                for (at, amount, span) in terms {
                    let (Course { exits, bend, .. }, mut shares) =
                        (span.course(states), Lanes::ONE);
                    for (scenario, lane) in scenarios.iter().zip(0..N).filter(|_| cause.is_some()) {
                        let time = times.get(at).copied().unwrap_or(f64::INFINITY);
                        shares.set(lane, scenario.share_of_exits(stream, &span.lane(lane), time)?);
                    }
                    let value = self.weight(|rows| &rows.level, at) * exits
                        + self.weight(|rows| &rows.bend, at) * bend;
                    each(at, amount * value * shares);
                }
            }
            (_, _, FIRST) => {
                for (at, amount, span) in terms {
                    let weight = self.weight(|rows| &rows.level, at)
                        + self.weight(|rows| &rows.end, at) * span.steps[0].stay;
                    each(at, amount * (span.course(FIRST).start * weight));
                }
            }
            (_, _, states) => {
                for (at, amount, span) in terms {
                    let Course { start, end, bend, .. } = span.course(states);
                    let straight = self.weight(|rows| &rows.level, at) * start
                        + self.weight(|rows| &rows.end, at) * end;
                    each(at, amount * (straight + self.weight(|rows| &rows.bend, at) * bend));
                }
            }
        }
        Ok(())
    }
}
