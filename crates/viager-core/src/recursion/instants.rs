//! Continuous payments on survivors that run in a straight line: quadrature over the amounts and the
//! discount alone.

use super::pass::{Pass, Room};
use super::span_course::{SpanCourse, SpanCourses};
use super::stream::{Latest, Stream};
use crate::contract::Due;
use crate::discount::Discount;
use crate::numeric::quadrature::nodes;
use crate::numeric::{Lanes, earlier, time_tolerance};
use crate::{Result, Trigger};

/// What a stream's payments in a span are worth, for each number of its [`SpanCourse`].
#[derive(Clone, Copy)]
pub(super) struct Weights {
    start: f64,
    end: f64,
    exits: f64,
    bend: f64,
    /// Its last payment, if it has any.
    pub(super) latest: Option<Latest>,
}

impl Weights {
    /// Discounted to `now`.
    #[inline(never)]
    pub(super) fn of(
        stream: &Stream,
        [start, end]: [f64; 2],
        (now, discount): (f64, &dyn Discount),
    ) -> Result<Self> {
        let (payments, cover, mut latest) = (stream.payments, &stream.schedule, None);
        let (mut from, last, length) = (start.max(cover.from), end.min(cover.to), end - start);
        // The integrals of the value, times 1, u and u².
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
                latest = Some(Latest { discount, amount });
            }
            from = to;
        }
        let (start, end, exits, bend) = match payments.trigger {
            Trigger::OnExit => (0.0, 0.0, plain / length, (plain - 2.0 * linear) / length),
            _ => (plain - linear, linear, 0.0, square - linear),
        };
        Ok(Self { start, end, exits, bend, latest })
    }

    #[inline]
    pub(super) fn times<const N: usize>(&self, course: &SpanCourse<N>) -> Lanes<N> {
        (course.start * self.start + course.end * self.end + course.exits * self.exits)
            + course.bend * self.bend
    }
}

/// A stream's value in a block, and its last payment there in each scenario.
#[inline(never)]
pub(super) fn value_of_instants<const N: usize>(
    stream: &Stream,
    pass: &Pass<N>,
    room: &mut Room<N>,
) -> Result<(Lanes<N>, [Option<Latest>; N])> {
    let (mut value, mut latest, cover) = (Lanes::ZERO, [None; N], &stream.schedule);
    let courses = SpanCourses::of(stream, pass, room.rows)?;
    let spans = pass.times.array_windows().take(courses.spans).enumerate();
    for (span, &times) in spans.filter(|(_, [start, end])| *end > cover.from && *start < cover.to) {
        let (course, mut usual) = (courses.in_span(courses.shape, span), None);
        for ((lane, scenario), latest) in pass.scenarios.iter().enumerate().zip(&mut latest) {
            let weights = match usual {
                Some((discount, weights)) if scenario.has_discount(discount) => weights,
                _ => Weights::of(stream, times, (pass.plan.moment.now, scenario.discount))?,
            };
            usual = usual.or(Some((scenario.discount, weights)));
            value.set(lane, value.get(lane) + weights.times(&course).get(lane));
            *latest = weights.latest.or(*latest);
        }
    }
    Ok((value, latest))
}
