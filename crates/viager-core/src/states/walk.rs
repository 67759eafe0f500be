//! The chance of each state as time goes on.

use super::forces::{Hazard, Hazards, find_hazards, yearly_formulas};
use super::graph::{Graph, MOST_TRANSITIONS, Situation, SolvedByAge, Target};
use super::piece::{ByPlace, Edge, MOVED, Piece, Solution, state_of};
use super::polynomial::Polynomial;
use super::solved::SolvedPieces;
use crate::contract::StateSet;
use crate::error::ensure;
use crate::model::Formula;
use crate::numeric::{
    CLOSE, DIVERGENT, earlier, entry_at, exp_m1, floor, is_whole, ln_1p, nearest, next_on_grid,
    time_tolerance,
};
use crate::{Error, ErrorKind, Result, Word};

/// A smaller chance is taken for 0.
pub(super) const LEAST_CHANCE: f64 = 1e-40;
pub(super) const LONGEST_PIECE: f64 = 8.0;
const MOST_PIECES: u32 = 1_000_000;
const LATEST: f64 = 20_000.0;

const TOO_FAST: Error = Error::new(
    ErrorKind::NoSolution,
    "the forces are too large or too rough to follow, {seen} years after issue",
)
.about(Word::Model);

/// A share of those in a place, who all leave it at one instant.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) from: u8,
    /// Those who lapse go nowhere.
    pub(super) to: Option<u8>,
    pub(super) transition: Option<u8>,
    pub(super) share: f64,
}

impl Move {
    /// Moves what the places hold, and gives what moved.
    pub(super) fn apply(self, amounts: &mut ByPlace<f64>) -> f64 {
        let moved = amounts[self.from] * self.share;
        amounts[self.from] -= moved;
        self.to.into_iter().for_each(|to| amounts[to] += moved);
        moved
    }
}

/// Takes each move, and its chance.
pub(super) type OnMove<'m> = &'m mut dyn FnMut(Move, f64) -> Result<()>;

type Formulas = heapless::Vec<(u8, Formula), MOST_TRANSITIONS>;

/// At one instant the moves at an exact age come first, and then the lapses.
pub(super) struct Walk<'a> {
    pub(super) graph: &'a dyn Graph,
    pub(super) situation: &'a Situation<'a>,
    is_yearly: bool,
    /// They are not found until a piece has to be solved.
    pub(super) hazards: Hazards<'a>,
    /// The states whose transitions matter.
    followed: StateSet,
    pub(super) chances: ByPlace<f64>,
    /// The latest piece. The walk stands at its end.
    pub(super) piece: Piece,
    /// Its solution, unless it was taken from those that are `solved` by age.
    pub(super) solution: Solution,
    solved: SolvedPieces<'a>,
    /// The length to try next, which is less after a piece had to be shortened.
    longest: f64,
    pieces: u32,
}

impl<'a> Walk<'a> {
    /// A walk that has yet to [`start`](Self::start).
    #[inline(always)]
    pub(super) fn new(graph: &'a dyn Graph, situation: &'a Situation<'a>) -> Self {
        Self {
            graph,
            situation,
            is_yearly: false,
            hazards: Hazards::new(),
            followed: StateSet::NONE,
            chances: ByPlace::all(0.0),
            piece: Piece::at(situation.now, graph),
            solution: Solution::new(),
            solved: SolvedPieces::NONE,
            longest: LONGEST_PIECE,
            pieces: 0,
        }
    }

    /// Goes to the situation's moment and state. It will take what pieces it can from a model that is
    /// `solved` by age, and those have no edges and no solution of their own.
    pub(super) fn start(
        &mut self,
        followed: StateSet,
        solved: Option<&'a dyn SolvedByAge>,
    ) -> Result<()> {
        let (graph, &Situation { now, state, contract, .. }) = (self.graph, self.situation);
        (self.is_yearly, self.followed, self.pieces) = (graph.is_yearly(), followed, 0);
        (self.piece.from, self.piece.to, self.chances) = (now, now, ByPlace::all(0.0));
        self.chances[state] = 1.0;
        self.hazards.clear();
        if self.solved.start(solved, graph, &contract.policy.first, followed) {
            return Ok(());
        }
        find_hazards(graph, self.situation, &mut self.hazards)?;
        let Some(hazard) = self.last_exit().filter(|hazard| hazard.starts < now - CLOSE) else {
            return Ok(());
        };
        let rule = "everybody has left this state at age {seen}, and the life is older";
        let refusal =
            Error::out_of_range(Word::State, hazard.transition.exact_age().unwrap_or(0.0), rule);
        Err(refusal.between(state, state))
    }

    /// A transition at an exact age at which all leave the situation's state.
    pub(super) fn last_exit(&self) -> Option<&Hazard<'a>> {
        let jumps = || {
            self.hazards
                .iter()
                .filter(|one| one.is_jump() && one.transition.from == self.situation.state)
        };
        let share = |time| {
            jumps().filter(|other| other.starts == time).map(|other| other.transition.times).sum()
        };
        jumps().find(|hazard| is_all(share(hazard.starts)))
    }

    pub(super) fn time(&self) -> f64 {
        self.piece.to
    }

    pub(super) fn chance(&self, states: StateSet) -> f64 {
        self.piece.total(&self.chances, states)
    }

    /// The time at which the s of the latest piece is 0, and how fast it runs.
    #[inline]
    pub(super) fn clock(&self) -> [f64; 2] {
        self.solved.clock().unwrap_or_else(|| [self.piece.from, 1.0 / self.piece.length()])
    }

    /// Writes what a target's states hold, or what its transitions carry, through the latest piece.
    #[inline(always)]
    pub(super) fn write_series(&self, target: &Target, series: &mut Polynomial) {
        match self.solved.clock() {
            Some(_) => self.solved.write_series(target, series),
            None => self.solution.write_series(&self.piece, target, series),
        }
    }

    /// Makes the moves of this instant.
    #[inline]
    pub(super) fn settle(&mut self, each: OnMove) -> Result<()> {
        if self.may_move() { self.make_moves(each) } else { Ok(()) }
    }

    /// Whether there can be moves at any instant.
    #[inline]
    pub(super) fn may_move(&self) -> bool {
        self.is_yearly
            || self.situation.lapses.is_some()
            || self.hazards.iter().any(Hazard::is_jump)
    }

    #[inline(never)]
    fn make_moves(&mut self, each: OnMove) -> Result<()> {
        let (time, is_start) = (self.time(), self.pieces == 0);
        let mut make = |one: Move| each(one, one.apply(&mut self.chances));
        let layers: &[u8] = if self.is_yearly { &[0, MOVED] } else { &[0] };
        if self.is_yearly && is_whole(time) {
            for from in self.piece.places().filter(|&place| place >= MOVED) {
                make(Move { from, to: Some(state_of(from)), transition: None, share: 1.0 })?;
            }
        }
        // A time that a user gives may be a little past the exact age that it stands for.
        let is_due = |hazard: &Hazard| {
            let (gap, tolerance) = (time - hazard.starts, time_tolerance(time + 100.0));
            hazard.is_jump() && gap >= -tolerance && gap <= if is_start { CLOSE } else { tolerance }
        };
        for state in (0..MOVED).filter(|_| self.hazards.iter().any(is_due)) {
            let mut gone = 0.0;
            for (hazard, number) in self.hazards.iter().zip(0..u8::MAX) {
                let (one, left) = (&hazard.transition, 1.0 - gone);
                if one.from == state && is_due(hazard) {
                    gone += one.times;
                    let share = if is_all(gone) { 1.0 } else { one.times / left };
                    for layer in layers {
                        let (from, to) = (state + layer, Some(one.to + layer));
                        make(Move { from, to, transition: Some(number), share })?;
                    }
                }
            }
        }
        let share = if is_start { 0.0 } else { lapse_rate(self.situation, time)? };
        let mut places = layers.iter().filter(|_| share > 0.0);
        places.try_for_each(|&from| make(Move { from, to: None, transition: None, share }))
    }

    /// The next time at which there may be moves.
    fn next_moves(&self, after: f64) -> f64 {
        let jumps = self
            .hazards
            .iter()
            .filter(|hazard| hazard.is_jump() && self.followed.contains(hazard.transition.from));
        let year = self.is_yearly.then(|| next_on_grid(0.0, 1.0, after));
        let lapse = self.situation.lapses.map(|lapses| next_on_grid(0.0, lapses.per_year, after));
        let times = jumps.map(|hazard| hazard.next_break(after)).chain(year).chain(lapse);
        times.fold(f64::INFINITY, earlier)
    }

    /// The next time at which, or a whole number of years from which, anything is not smooth.
    pub(super) fn next_yearly_break(&self, after: f64) -> f64 {
        let breaks = self.hazards.iter().map(|hazard| hazard.next_yearly_break(after));
        breaks.fold(self.next_moves(after), earlier)
    }

    /// Finds the forces out of every place that anybody is in, or can now reach. Gives the time until
    /// which they are smooth.
    fn find_formulas(&self, formulas: &mut Formulas) -> Result<f64> {
        let (time, mut end, mut done) = (self.time(), f64::INFINITY, StateSet::NONE);
        let occupied = (0..MOVED).filter(|&state| self.chances[state] > 0.0);
        let mut reached = occupied.fold(StateSet::NONE, StateSet::and);
        while let Some(state) = reached.first_beside(done) {
            done = done.and(state);
            if !self.followed.contains(state) {
                continue;
            }
            let is_given = self.pieces == 0 && state == self.situation.state;
            let mut keep = |number, formula| {
                if formula != Formula::ZERO {
                    formulas.push((number, formula)).ok();
                }
            };
            if self.is_yearly {
                yearly_formulas(&self.hazards, state, time, is_given, &mut keep)?;
                continue;
            }
            for (hazard, number) in self.hazards.iter().zip(0..u8::MAX) {
                if hazard.transition.from == state {
                    let formula = hazard.formula(time, is_given)?;
                    keep(number, formula);
                    end = earlier(end, hazard.next_break(time));
                    reached = if formula == Formula::ZERO {
                        reached
                    } else {
                        reached.and(hazard.transition.to)
                    };
                }
            }
        }
        Ok(end)
    }

    /// Lays out the edges of the next piece, and gives the longest that it may be.
    fn find_edges(&mut self, formulas: &mut Formulas) -> f64 {
        let from = |number: u8| {
            self.hazards.get(usize::from(number)).map_or(0, |hazard| hazard.transition.from)
        };
        let (mut infinite, mut total, mut longest) =
            (ByPlace::all(0.0), ByPlace::all(0.0), self.longest);
        for &(number, formula) in formulas.iter() {
            if let Formula::Infinite(strength) = formula {
                infinite[from(number)] += strength;
            }
        }
        formulas.retain(|&(number, formula)| {
            infinite[from(number)] == 0.0 || matches!(formula, Formula::Infinite(_))
        });
        let blank = Edge { transition: 0, from: 0, to: 0, force: Polynomial::ZERO, passes_on: 0.0 };
        self.piece.edges.resize(formulas.len(), blank).ok();
        for (edge, &(number, formula)) in self.piece.edges.iter_mut().zip(formulas.iter()) {
            let Some(Hazard { transition, .. }) = self.hazards.get(usize::from(number)) else {
                continue;
            };
            (edge.transition, edge.from, edge.passes_on) = (number, transition.from, 0.0);
            edge.to = transition.to + if self.is_yearly { MOVED } else { 0 };
            let (force, speed) = match formula {
                Formula::Rational { constant, level, rate } => {
                    (constant + level, rate.abs() / 0.25)
                }
                Formula::Exponential { constant, level, rate } => {
                    (constant + level, rate.abs() / 1.25)
                }
                Formula::Infinite(strength) => {
                    edge.passes_on = strength / infinite[edge.from];
                    continue;
                }
                Formula::Sampled(_) => continue,
            };
            total[edge.from] += force;
            let speed = speed.max(total[edge.from]);
            longest = if speed * longest > 1.0 { 1.0 / speed } else { longest };
        }
        longest
    }

    /// Moves on those who are where nobody can stay.
    fn empty_ended_states(&mut self, each: OnMove) -> Result<()> {
        let onward = || self.piece.edges.iter().filter(|edge| edge.passes_on > 0.0);
        for _ in 0..MOVED {
            let Some(from) = onward().map(|edge| edge.from).find(|&from| self.chances[from] > 0.0)
            else {
                break;
            };
            let mut gone = 0.0;
            for edge in onward().filter(|edge| edge.from == from) {
                let share =
                    if is_all(gone + edge.passes_on) { 1.0 } else { edge.passes_on / (1.0 - gone) };
                gone += edge.passes_on;
                let one =
                    Move { from, to: Some(edge.to), transition: Some(edge.transition), share };
                each(one, one.apply(&mut self.chances))?;
            }
        }
        Ok(())
    }

    /// Goes on by one piece, towards a time. Any moves that it hands over are made at the start.
    pub(super) fn advance(&mut self, to: f64, each: OnMove) -> Result<()> {
        let from = self.time();
        ensure(self.pieces < MOST_PIECES, TOO_FAST.having_seen(from))?;
        ensure(from < LATEST, DIVERGENT)?;
        let to = if self.may_move() { earlier(to, self.next_moves(from)) } else { to };
        match self.solved.advance([from, to], &mut self.chances) {
            Ok(end) => (self.piece.from, self.piece.to) = (from, end),
            Err(resumes) => self.solve_piece(earlier(to, resumes), each)?,
        }
        for place in self.piece.places() {
            if self.chances[place] < LEAST_CHANCE {
                self.chances[place] = 0.0;
            }
        }
        self.pieces += 1;
        Ok(())
    }

    #[inline(never)]
    fn solve_piece(&mut self, to: f64, each: OnMove) -> Result<()> {
        if self.hazards.is_empty() {
            find_hazards(self.graph, self.situation, &mut self.hazards)?;
        }
        let (from, mut formulas) = (self.time(), Formulas::new());
        let end = earlier(to, self.find_formulas(&mut formulas)?);
        let longest = self.find_edges(&mut formulas);
        self.empty_ended_states(each)?;
        // A piece ends either at a break or well before it.
        let mut length =
            if end - from <= longest { end - from } else { longest.min(0.75 * (end - from)) };
        self.longest = (2.0 * self.longest).min(LONGEST_PIECE);
        loop {
            (self.piece.from, self.piece.to) =
                (from, if length == end - from { end } else { from + length });
            length = self.piece.length();
            ensure(length > 0.0, TOO_FAST.having_seen(from))?;
            let (mut is_accurate, mut total) = (true, ByPlace::all(0.0));
            for (edge, &(number, formula)) in self.piece.edges.iter_mut().zip(&formulas) {
                let hazard = self.hazards.get(usize::from(number)).ok_or(DIVERGENT)?;
                is_accurate &= hazard.expand(formula, from, length, &mut edge.force)?;
                total[edge.from] += edge.force.term(0);
                is_accurate &= total[edge.from] <= 1.01;
            }
            if is_accurate && self.solution.solve(&self.piece, &self.chances, None) {
                break;
            }
            ensure(length > f64::EPSILON * (4.0 * from + 1e-20), TOO_FAST.having_seen(from))?;
            length /= 2.0;
            self.longest = length;
        }
        self.solution.finish(&self.piece, &mut self.chances);
        Ok(())
    }
}

/// Whether shares that add up to this leave nobody behind.
pub(super) fn is_all(share: f64) -> bool {
    share >= 1.0 - 1e-12
}

/// The share of the policies in the first state that lapse at a time.
fn lapse_rate(situation: &Situation, time: f64) -> Result<f64> {
    let Some(lapses) = situation.lapses else { return Ok(0.0) };
    let date = nearest(time * lapses.per_year);
    let is_due =
        (time - date / lapses.per_year).abs() <= 2.0 * time_tolerance(time) && date <= lapses.last;
    if !is_due || !lapses.states_from(time).0.holds(situation.contract.policy.everybody()) {
        return Ok(0.0);
    }
    let (rates, year) = (situation.lapse_rates, floor((date - 1.0) / lapses.per_year));
    let rate = entry_at(rates, year).or(rates.last().copied()).unwrap_or(0.0);
    let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
    let refusal = Error::out_of_range(Word::Lapses, rate, rule).with_limit(year + 1.0);
    ensure((0.0..=1.0).contains(&rate), refusal)?;
    Ok(if lapses.per_year == 1.0 { rate } else { -exp_m1(ln_1p(-rate) / lapses.per_year) })
}
