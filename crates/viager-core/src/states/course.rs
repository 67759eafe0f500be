//! A walk that also carries what the lives in each state have earned.

use super::graph::{Graph, Situation, SolvedByAge, Target};
use super::piece::{ByPlace, Solution, state_of};
use super::polynomial::Polynomial;
use super::salary::{ASIDE, Earnings};
use super::walk::{Move, Walk};
use crate::contract::{StateRule, StateSet};
use crate::error::ensure;
use crate::numeric::{CLOSE, earlier};
use crate::{Error, Result, Word};

/// A chance, and the same weighted by the multiple of the amount that has been earned.
pub(super) type Weighted<T = f64> = [T; 2];

/// Takes each move, with its chance.
pub(super) type OnMove<'m> = &'m mut dyn FnMut(Move, Weighted) -> Result<()>;

/// In the first state the multiple follows from the time. Those who leave it take theirs along.
pub(super) struct Course<'a> {
    pub(super) walk: Walk<'a>,
    pub(super) earned: Option<Earned<'a>>,
}

pub(super) struct Earned<'a> {
    pub(super) earnings: Earnings<'a>,
    /// The chance of each place, times the mean multiple there.
    weights: ByPlace<f64>,
    solution: Solution,
}

impl<'a> Course<'a> {
    /// A course that has yet to [`start`](Self::start).
    #[inline(always)]
    pub(super) fn new(graph: &'a dyn Graph, situation: &'a Situation<'a>) -> Self {
        Self { walk: Walk::new(graph, situation), earned: None }
    }

    /// Goes to the situation's moment, for streams whose amounts are earned by this rule. It takes
    /// what it can from a model that is `solved` by age, unless anything is earned.
    pub(super) fn start(
        &mut self,
        rule: &'a StateRule,
        followed: StateSet,
        solved: Option<&'a dyn SolvedByAge>,
    ) -> Result<()> {
        let Walk { graph, situation, .. } = self.walk;
        self.walk.start(followed, solved.filter(|_| !rule.is_earned()))?;
        self.earned = None;
        let Situation { now, state, contract, .. } = *situation;
        if !rule.is_earned() || !(followed.contains(state) || rule.states.contains(state)) {
            return Ok(());
        }
        let leaves_now =
            self.walk.last_exit().is_some_and(|exit| (exit.starts - contract.today).abs() <= CLOSE);
        let earnings = Earnings::new(graph, situation, rule, leaves_now)?;
        let left = if state == 0 { now } else { situation.entry()? };
        let refusal = Error::out_of_range(
            Word::TimeInState,
            now - left,
            "{seen} years go back to before issue, when service began",
        );
        ensure(left > -CLOSE || !(rule.salary || rule.service.is_some()), refusal)?;
        let mut weights = ByPlace::all(0.0);
        weights[state] =
            earnings.earned(left - ASIDE, left.max(0.0))? * earnings.increased(left, now);
        self.earned = Some(Earned { earnings, weights, solution: Solution::new() });
        Ok(())
    }

    pub(super) fn time(&self) -> f64 {
        self.walk.time()
    }

    /// The chance of some states at this instant.
    pub(super) fn chance(&self, states: StateSet) -> Weighted {
        let chance = self.walk.chance(states);
        let weighted = |earned: &Earned| self.walk.piece.total(&earned.weights, states);
        [chance, self.earned.as_ref().map_or(chance, weighted)]
    }

    /// The chance of a target's states, or the flow by its transitions, through the latest piece. The
    /// second is the weighted one, where that differs.
    #[inline]
    pub(super) fn series(&self, target: &Target) -> (Polynomial, Option<Polynomial>) {
        let [mut series, mut weighted] = [Polynomial::ZERO; 2];
        self.walk.write_series(target, &mut series);
        let is_earned = self.earned.is_some();
        if is_earned {
            self.write_weighted_series(target, &mut weighted);
        }
        (series, is_earned.then_some(weighted))
    }

    /// Writes the weighted one of those two.
    #[inline(always)]
    pub(super) fn write_weighted_series(&self, target: &Target, series: &mut Polynomial) {
        match &self.earned {
            Some(earned) => earned.solution.write_series(&self.walk.piece, target, series),
            None => self.walk.write_series(target, series),
        }
    }

    /// Whether there can be increases or moves at an instant.
    #[inline]
    pub(super) fn may_change_at_once(&self) -> bool {
        self.earned.is_some() || self.walk.may_move()
    }

    /// Makes the increases and the moves of this instant.
    pub(super) fn settle(&mut self, each: OnMove) -> Result<()> {
        let (time, since) = (self.time(), self.walk.piece.from);
        let Some(Earned { earnings, weights, .. }) = &mut self.earned else {
            return self.walk.settle(&mut |one, chance| each(one, [chance; 2]));
        };
        let increase = earnings.increased(since, time);
        self.walk
            .piece
            .places()
            .filter(|&place| state_of(place) > 0)
            .for_each(|place| weights[place] *= increase);
        self.walk.settle(&mut |one, chance| each(one, [chance, one.apply(weights)]))?;
        for place in self.walk.piece.within(StateSet::FIRST) {
            let chance = self.walk.chances[place];
            weights[place] =
                if chance > 0.0 { chance * earnings.earned(time + ASIDE, time)? } else { 0.0 };
        }
        Ok(())
    }

    /// Goes on by one piece, towards a time.
    pub(super) fn advance(&mut self, to: f64, each: OnMove) -> Result<()> {
        let from = self.time();
        let Some(Earned { earnings, weights, solution }) = &mut self.earned else {
            return self.walk.advance(to, &mut |one, chance| each(one, [chance; 2]));
        };
        let to = earlier(to, earnings.next_break(from));
        self.walk.advance(to, &mut |one, chance| each(one, [chance, one.apply(weights)]))?;
        let Walk { piece, solution: chances, .. } = &self.walk;
        let mut in_service = heapless::Vec::<_, 2>::new();
        for place in piece.within(StateSet::FIRST) {
            let mut held = *chances.held(place);
            if held.terms().iter().any(|&term| term != 0.0) {
                let middle = (piece.from + piece.to) / 2.0;
                let ends = earnings
                    .at(middle, piece.from)?
                    .into_iter()
                    .zip(earnings.at(middle, piece.to)?);
                held = ends.fold(held, |held, (start, end)| {
                    held.times(&Polynomial::of(&[start, end - start]))
                });
            }
            in_service.push((place, held)).ok();
        }
        let follow_service = |power: usize, gains: &mut ByPlace<f64>| {
            for (place, held) in &in_service {
                gains[*place] = held.term(power + 1) * (power as f64 + 1.0);
            }
        };
        solution.solve(piece, weights, Some(&follow_service));
        solution.finish(piece, weights);
        for place in piece.places().filter(|&place| self.walk.chances[place] == 0.0) {
            weights[place] = 0.0;
        }
        Ok(())
    }
}
