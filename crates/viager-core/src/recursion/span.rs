//! What the lives do in one span.

use super::timeline::SPANS;
use crate::Status;
use crate::model::{Chances, States, Step, leaving, stepped};
use crate::numeric::{Lanes, Number};

/// The commonest status. Loops have a copy of their own for it, in which it is a constant.
pub(super) const FIRST: States = Status::First.states();

pub(super) type Spans<T = f64> = heapless::Vec<Span<T>, SPANS>;

#[derive(Clone, Copy)]
pub(super) struct Span<T = f64> {
    /// The chance of each state at its start, after that date's lapses.
    pub(super) start: Chances<T>,
    pub(super) steps: [Step<T>; 2],
    /// The share that lapses at its end, in the states that can.
    pub(super) lapse: T,
}

/// How the chance of a set of states runs through a span.
///
/// At the part u of the span it is (1 − u)·start + u·end − u·(1 − u)·bend, and it falls at the rate
/// exits + (1 − 2u)·bend. That holds throughout if survivors are linear, and at the two ends always.
#[derive(Clone, Copy)]
pub(super) struct Course<T = f64> {
    pub(super) start: T,
    pub(super) end: T,
    /// start − end, found with no subtraction.
    pub(super) exits: T,
    /// It comes from two deaths in one span.
    pub(super) bend: T,
}

impl<T: Number> Span<T> {
    /// A span in which nobody is, and nothing happens.
    pub(super) const EMPTY: Self =
        Self { start: [T::ZERO; 4], steps: [Step::STAY; 2], lapse: T::ZERO };

    #[inline(always)]
    pub(super) fn step_of(&mut self, is_second: bool) -> &mut Step<T> {
        let [first, second] = &mut self.steps;
        if is_second { second } else { first }
    }

    #[inline(always)]
    pub(super) fn course(&self, states: States) -> Course<T> {
        let ([_, first, _, both], [a, b]) = (self.start, self.steps);
        if states == FIRST {
            let start = first + both;
            return Course { start, end: start * a.stay, exits: start * a.leave, bend: T::ZERO };
        }
        let [none, first, second, together] = states.indicators::<T>();
        Course {
            start: states.chance(self.start),
            end: states.chance(stepped(self.start, self.steps)),
            exits: leaving(states, self.start, self.steps),
            bend: both * a.leave * b.leave * ((none + together) - (first + second)),
        }
    }
}

impl<const N: usize> Span<Lanes<N>> {
    /// The span of one scenario.
    #[inline(always)]
    pub(super) fn lane(&self, lane: usize) -> Span {
        let Self { start: [none, first, second, both], steps: [a, b], lapse } = self;
        let step =
            |step: &Step<Lanes<N>>| Step { stay: step.stay.get(lane), leave: step.leave.get(lane) };
        let start = [none.get(lane), first.get(lane), second.get(lane), both.get(lane)];
        Span { start, steps: [step(a), step(b)], lapse: lapse.get(lane) }
    }
}
