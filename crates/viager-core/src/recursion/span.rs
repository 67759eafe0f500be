//! What the lives do in one span, and what that is worth to a stream.

use super::timeline::SPANS;
use crate::Status;
use crate::model::{Chances, States, Step, leaving, stepped};

pub(super) type Spans = heapless::Vec<Span, SPANS>;

#[derive(Clone, Copy)]
pub(super) struct Span {
    /// The chance of each state at its start, after that date's lapses.
    pub(super) start: Chances,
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

/// What a stream's payments in a span are worth, for the numbers of a [`Course`].
#[derive(Clone, Copy, Default)]
pub(super) struct Weight {
    /// That of the chance at the start; or, for payments on an exit, of the exits.
    level: f64,
    end: f64,
    bend: f64,
}

impl Span {
    /// A span in which nobody is, and nothing happens.
    pub(super) const EMPTY: Self = Self { start: [0.0; 4], steps: [Step::STAY; 2], lapse: 0.0 };

    #[inline(always)]
    pub(super) fn course(&self, states: States) -> Course {
        let ([_, first, _, both], [a, b]) = (self.start, self.steps);
        if states == Status::First.states() {
            let start = first + both;
            return Course { start, end: start * a.stay, exits: start * a.leave, bend: 0.0 };
        }
        let [none, first, second, together] = states.indicators();
        Course {
            start: states.chance(self.start),
            end: states.chance(stepped(self.start, self.steps)),
            exits: leaving(states, self.start, self.steps),
            bend: both * a.leave * b.leave * ((none + together) - (first + second)),
        }
    }
}

impl Course {
    /// The chance at a part of the span.
    #[inline(always)]
    pub(super) fn chance_at(&self, part: f64) -> f64 {
        (1.0 - part) * (self.start - part * self.bend) + part * self.end
    }

    /// How fast the chance falls at a part of the span.
    #[inline(always)]
    pub(super) fn exit_rate_at(&self, part: f64) -> f64 {
        self.exits + (1.0 - 2.0 * part) * self.bend
    }
}

impl Weight {
    /// For payments while the status holds, from the sums of their values times 1, u and u².
    #[inline(always)]
    pub(super) fn while_holding([plain, linear, square]: [f64; 3]) -> Self {
        Self { level: plain - linear, end: linear, bend: square - linear }
    }

    /// For payments on an exit, from the integrals over u of their value, and of that times u.
    #[inline(always)]
    pub(super) fn on_exit(plain: f64, linear: f64) -> Self {
        Self { level: plain, end: 0.0, bend: plain - 2.0 * linear }
    }

    /// The value of what is paid at the span's end.
    #[inline(always)]
    pub(super) fn at_end(&self) -> f64 {
        self.end
    }

    /// The value of payments that are made while a status holds.
    #[inline(always)]
    pub(super) fn of_holding(&self, span: &Span, states: States) -> f64 {
        if states == Status::First.states() {
            let ([_, first, _, both], [step, _]) = (span.start, span.steps);
            return (first + both) * (self.level + self.end * step.stay);
        }
        let Course { start, end, bend, .. } = span.course(states);
        (self.level * start + self.end * end) + self.bend * bend
    }

    /// The value of payments that are made when it ends.
    #[inline(always)]
    pub(super) fn of_exits(&self, span: &Span, states: States) -> f64 {
        let Course { exits, bend, .. } = span.course(states);
        match states == Status::First.states() {
            true => self.level * exits,
            false => self.level * exits + self.bend * bend,
        }
    }
}
