//! A pass at one of its blocks, once the lives have been taken through it.

use core::ops::Range;

use super::course::{Course, sum_in};
use super::discounts::Discounting;
use super::lists::{Numbers, Row};
use super::plan::Plan;
use super::quadrature::{Integration, Piece};
use super::scenario::Scenario;
use super::schedule::{Kind, Places};
use super::stream::Stream;
use crate::model::States;
use crate::numeric::{DIVERGENT, Lanes};
use crate::{Alive, Result};

pub(super) struct Pass<'p, 'a, const N: usize> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) scenarios: &'a [Scenario<'a>; N],
    pub(super) course: &'p Course<'p, N>,
    /// The borders of the block.
    pub(super) times: &'p [f64],
    /// The chance of each state after it, and the states that anybody is left in, in any scenario.
    chances: [Lanes<N>; 4],
    left: States,
}

/// What a stream's payments are worked out with.
pub(super) struct Room<'r, 'a, const N: usize> {
    pub(super) discounting: &'r mut Discounting<'a, N>,
    pub(super) places: Places,
    pub(super) rows: &'r mut [Row<N>; 2],
    pub(super) factors: &'r mut [Numbers; N],
}

impl<'p, 'a: 'p, const N: usize> Pass<'p, 'a, N> {
    /// `chances` are those after the block.
    #[inline(always)]
    pub(super) fn new(
        plan: &'a Plan<'a>,
        scenarios: &'a [Scenario<'a>; N],
        course: &'p Course<'p, N>,
        chances: [Lanes<N>; 4],
    ) -> Self {
        let left = States::with(|alive: Alive| {
            let all = chances.get(usize::from(alive.index()));
            all.is_some_and(|all| all.0.iter().fold(false, |any, &chance| any | is_left(chance)))
        });
        Self { plan, scenarios, course, times: &course.block.times, chances, left }
    }

    /// Whether a stream may still pay after the block, in any scenario.
    #[inline(always)]
    pub(super) fn may_go_on(&self, stream: &Stream) -> bool {
        stream.possible & self.left != States::NONE
    }

    /// Whether a stream is sure to pay nothing after the block.
    #[inline(always)]
    pub(super) fn ends(&self, stream: &Stream) -> bool {
        !self.may_go_on(stream) || stream.has_ended(self.course.block.end())
    }

    /// The chance in each scenario that it may still pay.
    #[inline(always)]
    pub(super) fn chance_to_go_on(&self, stream: &Stream) -> Lanes<N> {
        sum_in(stream.possible, self.chances)
    }

    /// The exits that a stream pays for, in each of these spans.
    #[inline(always)]
    pub(super) fn exits<'r>(
        &self,
        stream: &Stream,
        spans: Range<usize>,
        room: &'r mut Row<N>,
    ) -> Result<&'r [Lanes<N>]>
    where
        'p: 'r,
    {
        match stream.payments.cause {
            None => Ok(self.course.leaving(stream.states, spans, room)),
            Some(_) => self.exits_by_cause(stream, spans, room),
        }
    }

    #[inline(never)]
    fn exits_by_cause<'r>(
        &self,
        stream: &Stream,
        spans: Range<usize>,
        room: &'r mut Row<N>,
    ) -> Result<&'r [Lanes<N>]> {
        let mut all = Row::new();
        room.clear();
        room.extend_from_slice(self.course.leaving(stream.states, spans.clone(), &mut all)).ok();
        for (lane, scenario) in self.scenarios.iter().enumerate() {
            let mut shares = scenario.shares_of(stream);
            for (exits, span) in room.iter_mut().zip(spans.clone()) {
                let holding =
                    || stream.states.chance(self.course.chances_at(Kind::Advance, span, lane));
                let time = *self.times.get(span).ok_or(DIVERGENT)?;
                exits.set(lane, exits.get(lane) * shares.at(time, holding)?);
            }
        }
        Ok(room)
    }

    /// Integrates continuous payments over the lives of one scenario. Hands over each piece with the end
    /// of its span, and says whether later ones can matter.
    #[inline(never)]
    pub(super) fn integrate(
        &self,
        integration: &mut Integration,
        lane: usize,
        each: &mut dyn FnMut(f64, Piece),
    ) -> Result<bool> {
        for (span, &times @ [_, end]) in self.times.array_windows().enumerate() {
            let start = self.course.chances_at(Kind::Advance, span, lane);
            if !integration.run(times, start, &mut |piece| each(end, piece))? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Below the normal numbers a chance has lost its digits, and may never reach 0.
#[inline(always)]
pub(super) fn is_left(chance: f64) -> bool {
    chance >= f64::MIN_POSITIVE
}
