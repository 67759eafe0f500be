//! What the lives do in one span.

use super::timeline::SPANS;
use crate::model::{Chances, States, Step, leaving};

pub(super) type Spans = heapless::Vec<Span, SPANS>;

#[derive(Clone, Copy)]
pub(super) struct Span {
    /// For each state: its chance at the start, after that date's lapses; and at the end, before them.
    pub(super) chances: [[f64; 2]; 4],
    pub(super) steps: [Step; 2],
    /// The share that lapses at its end, in the states that can.
    pub(super) lapse: f64,
}

/// How the chance of a set of states runs through a span.
///
/// At the part u of the span it is (1 − u)·start + u·end − u·(1 − u)·bend, and it falls at the rate
/// exits + (1 − 2u)·bend. That holds throughout if survivors are linear, and at the two ends always.
#[derive(Clone, Copy)]
pub(super) struct Course {
    pub(super) start: f64,
    pub(super) end: f64,
    /// start − end, found with no subtraction.
    pub(super) exits: f64,
    /// It comes from two deaths in one span.
    pub(super) bend: f64,
}

impl Span {
    /// A span in which nobody is, and nothing happens.
    pub(super) const EMPTY: Self =
        Self { chances: [[0.0; 2]; 4], steps: [Step::STAY; 2], lapse: 0.0 };

    #[inline(always)]
    pub(super) fn start(&self) -> Chances {
        let [[none, _], [first, _], [second, _], [both, _]] = self.chances;
        [none, first, second, both]
    }

    #[inline(always)]
    pub(super) fn end(&self) -> Chances {
        let [[_, none], [_, first], [_, second], [_, both]] = self.chances;
        [none, first, second, both]
    }

    #[inline(always)]
    pub(super) fn set_chances(&mut self, [a, b, c, d]: Chances, [w, x, y, z]: Chances) {
        self.chances = [[a, w], [b, x], [c, y], [d, z]];
    }

    #[inline(always)]
    pub(super) fn step_of(&mut self, is_second: bool) -> &mut Step {
        let [first, second] = &mut self.steps;
        if is_second { second } else { first }
    }

    /// The course of the first life, where there is no second.
    #[inline(always)]
    pub(super) fn course_alone(&self) -> Course {
        let [_, [start, end], ..] = self.chances;
        Course { start, end, exits: start * self.steps[0].leave, bend: 0.0 }
    }

    #[inline(always)]
    pub(super) fn course(&self, states: States) -> Course {
        let (start, [a, b]) = (self.start(), self.steps);
        Course {
            start: states.chance(start),
            end: states.chance(self.end()),
            exits: leaving(states, start, self.steps),
            bend: start[3] * a.leave * b.leave * Self::bend_of_double_death(states),
        }
    }

    /// How much the course of some states bends, if both lives are sure to die in the span.
    #[inline(always)]
    pub(super) fn bend_of_double_death(states: States) -> f64 {
        let [none, first, second, both] = states.indicators();
        (none + both) - (first + second)
    }
}
