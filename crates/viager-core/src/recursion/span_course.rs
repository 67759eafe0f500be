//! How the chance of a stream's states runs through a span in which no life has a birthday.

use super::lists::Row;
use super::pass::Pass;
use super::schedule::Kind;
use super::stream::Stream;
use crate::model::States;
use crate::numeric::Lanes;
use crate::{Result, Trigger};

/// At the part u of the span the chance is (1 − u)·start + u·end − u·(1 − u)·bend, and it falls at the
/// rate exits + (1 − 2u)·bend. That holds where each life's survivors run in a straight line.
#[derive(Clone, Copy, Default)]
pub(super) struct SpanCourse<const N: usize> {
    pub(super) start: Lanes<N>,
    pub(super) end: Lanes<N>,
    /// start − end, found with no subtraction.
    pub(super) exits: Lanes<N>,
    /// It comes from two deaths in one span.
    pub(super) bend: Lanes<N>,
}

/// Which of those numbers a stream goes by.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) is_claims: bool,
    pub(super) has_bend: bool,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of(stream: &Stream, has_two_lives: bool) -> Self {
        let has_bend = has_two_lives && bend_of_double_death(stream.states) != 0.0;
        Self { is_claims: stream.payments.trigger == Trigger::OnExit, has_bend }
    }
}

/// How much the course of some states bends, if both lives are sure to die in the span.
#[inline(always)]
pub(super) fn bend_of_double_death(states: States) -> f64 {
    let [none, first, second, both] = states.indicators();
    (none + both) - (first + second)
}

impl<const N: usize> SpanCourse<N> {
    /// The chance of an instalment at a part of the span. Or that of a claim in a stretch with this
    /// middle, which is a `share` of the span.
    #[inline(always)]
    pub(super) fn chance(&self, shape: Shape, part: f64, share: f64) -> Lanes<N> {
        let straight = self.start * (1.0 - part) + self.end * part;
        match (shape.is_claims, shape.has_bend) {
            (true, false) => self.exits * share,
            (true, true) => (self.exits + self.bend * (1.0 - 2.0 * part)) * share,
            (false, false) => straight,
            (false, true) => straight + self.bend * (part * (part - 1.0)),
        }
    }
}

/// A stream's [`SpanCourse`] in each span of a block.
pub(super) struct SpanCourses<'r, const N: usize> {
    pub(super) shape: Shape,
    /// How many spans there are before life has ended.
    pub(super) spans: usize,
    /// The chances at their starts and ends; or the exits, and nothing.
    rows: [&'r [Lanes<N>]; 2],
    double_deaths: &'r [Lanes<N>],
    bend: f64,
}

impl<'r, const N: usize> SpanCourses<'r, N> {
    #[inline(always)]
    pub(super) fn of(
        stream: &Stream,
        pass: &Pass<'r, 'r, N>,
        [one, other]: &'r mut [Row<N>; 2],
    ) -> Result<Self> {
        let (course, mut spans, states) = (pass.course, pass.course.block.spans(), stream.states);
        let (double_deaths, bend) = (course.double_deaths(), bend_of_double_death(states));
        let shape = Shape::of(stream, !double_deaths.is_empty());
        let rows @ [first, second] = match shape.is_claims {
            true => [pass.exits(stream, 0..spans, one)?, &[]],
            false => {
                let before = course.holding(Kind::Arrears, states, other);
                let after = if course.has_events() {
                    course.holding(Kind::Advance, states, one)
                } else {
                    before
                };
                [after, before.get(1..).unwrap_or_default()]
            }
        };
        let is_zero = |row: &[Lanes<N>], span: usize| row.get(span).is_none_or(|it| it.is_zero());
        while !pass.may_go_on(stream)
            && let Some(last) = spans.checked_sub(1)
            && [first, second, double_deaths].iter().all(|row| is_zero(row, last))
        {
            spans = last;
        }
        Ok(Self { shape, spans, rows, double_deaths, bend })
    }

    /// `shape` is its own. A caller that has it as a constant saves the tests.
    #[inline(always)]
    pub(super) fn in_span(&self, shape: Shape, span: usize) -> SpanCourse<N> {
        let at = |row: &[Lanes<N>]| *row.get(span).unwrap_or(const { &Lanes::ZERO });
        let ([first, second], none) = (self.rows, SpanCourse::default());
        let bend = if shape.has_bend { at(self.double_deaths) * self.bend } else { Lanes::ZERO };
        match shape.is_claims {
            true => SpanCourse { exits: at(first), bend, ..none },
            false => SpanCourse { start: at(first), end: at(second), bend, ..none },
        }
    }
}
