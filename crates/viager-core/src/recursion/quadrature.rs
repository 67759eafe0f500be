//! Continuous payments piece by piece, by quadrature over the lives themselves.

use super::scenario::Scenario;
use super::stream::{Latest, Stream};
use crate::contract::Due;
use crate::model::{Chances, Walk};
use crate::numeric::quadrature::nodes;
use crate::numeric::{DIVERGENT, MOST_STEPS, MeanPayment, earlier, next_on_grid};
use crate::{Result, Trigger};

/// The payments in a piece of time, as one at their mean time.
#[derive(Clone, Copy, Default)]
pub(super) struct Piece {
    pub(super) time: f64,
    pub(super) probability: f64,
    pub(super) amount: f64,
    pub(super) discount: f64,
}

impl Piece {
    pub(super) fn value(&self) -> f64 {
        self.probability * self.discount * self.amount
    }
}

/// One stream on its way through some spans.
pub(super) struct Integration<'a> {
    stream: &'a Stream<'a>,
    scenario: &'a Scenario<'a>,
    now: f64,
    /// The stream's value so far.
    sum: f64,
    /// The origin and the dates a year of further cuts.
    pub(super) cuts: Option<(f64, f64)>,
}

impl<'a> Integration<'a> {
    pub(super) fn new(stream: &'a Stream, scenario: &'a Scenario, now: f64, sum: f64) -> Self {
        Self { stream, scenario, now, sum, cuts: None }
    }

    /// Hands over each piece of a span that starts with these chances. Says whether later ones can matter.
    #[inline(never)]
    pub(super) fn run(
        &mut self,
        [start, end]: [f64; 2],
        chances: Chances,
        each: &mut dyn FnMut(Piece),
    ) -> Result<bool> {
        let (from, to) = (start.max(self.stream.schedule.from), end.min(self.stream.schedule.to));
        if earlier(to, from) >= to {
            return Ok(true);
        }
        let mut walk = Walk::from(self.scenario.lives, self.stream.payments.status, start, chances);
        walk.advance(from)?;
        self.pieces(&mut walk, to, each)
    }

    fn pieces(&mut self, walk: &mut Walk, end: f64, each: &mut dyn FnMut(Piece)) -> Result<bool> {
        for _ in 0..MOST_STEPS {
            let from = walk.time();
            if from >= end || walk.is_over() {
                return Ok(true);
            }
            let to = earlier(end, self.stream.payments.next_cut(from));
            let to = self
                .cuts
                .map_or(to, |(origin, cuts)| earlier(to, next_on_grid(origin, cuts, from)));
            let to =
                walk.smooth_until(earlier(to, self.scenario.discount.next_break(self.now, from)))?;
            let piece = self.piece(walk, to)?;
            self.sum += piece.value();
            each(piece);
            let latest = Latest { discount: piece.discount, amount: piece.amount };
            if !self.stream.matters(piece.time, walk.possible(), latest, self.sum)? {
                return Ok(false);
            }
        }
        Err(DIVERGENT)
    }

    /// What the piece up to `to` pays. The walk moves on to its end.
    fn piece(&self, walk: &mut Walk, to: f64) -> Result<Piece> {
        let (payments, start) = (self.stream.payments, *walk);
        let (from, leaving) = (start.time(), walk.advance(to)?);
        let mut sums = MeanPayment::default();
        let mut add = |time: f64, probability: f64| {
            let Due { amount, time } = payments.due((from + to) / 2.0, time)?;
            let discount = self.scenario.discount.factor(self.now, time)?;
            sums.add([probability; 2], time, amount.value(), discount);
            Ok(())
        };
        if payments.trigger == Trigger::While {
            nodes(from, to)
                .try_for_each(|(time, weight)| add(time, weight * start.at(time)?.holding()))?;
            return Ok(piece_of(&sums, to, sums.chance / (to - from), to - from));
        }
        start.exit_times(to)?.into_iter().try_for_each(|(time, share)| add(time, share))?;
        Ok(piece_of(&sums, to, leaving * start.share(payments.cause)?, 1.0))
    }
}

/// One payment with this probability, for amounts that last `span` years. If it is worth nothing, its
/// time is `end`.
fn piece_of(sums: &MeanPayment, end: f64, probability: f64, span: f64) -> Piece {
    let [time, amount, discount] = sums.mean().unwrap_or([end, 1.0, f64::from(sums.chance == 0.0)]);
    Piece { time, probability, amount: span * amount, discount }
}
