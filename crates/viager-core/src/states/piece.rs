//! Kolmogorov's forward equations over one piece of time, by power series.

use core::ops::{Index, IndexMut};

use super::graph::{Graph, MOST_TRANSITIONS, Target};
use super::polynomial::{Polynomial, RECIPROCALS, TERMS};
use crate::contract::{MOST_STATES, StateSet};
use crate::numeric::set_bits;

/// A place is a state, or that state plus this for those who have made their one move of the year.
pub(super) const MOVED: u8 = MOST_STATES as u8;
const PLACES: usize = 2 * MOST_STATES;
/// A series ends when its terms are this small beside the earlier ones.
const NEGLIGIBLE: f64 = 1e-15;

pub(super) const fn state_of(place: u8) -> u8 {
    place % MOVED
}

/// Something for each place.
#[derive(Clone, Copy)]
pub(super) struct ByPlace<T>([T; PLACES]);

impl<T: Copy> ByPlace<T> {
    pub(super) const fn all(value: T) -> Self {
        Self([value; PLACES])
    }
}

impl<T> Index<u8> for ByPlace<T> {
    type Output = T;

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the remainder is below the length")]
    fn index(&self, place: u8) -> &T {
        &self.0[usize::from(place) % PLACES]
    }
}

impl<T> IndexMut<u8> for ByPlace<T> {
    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the remainder is below the length")]
    fn index_mut(&mut self, place: u8) -> &mut T {
        &mut self.0[usize::from(place) % PLACES]
    }
}

/// A transition that can be made in a piece.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) transition: u8,
    pub(super) from: u8,
    pub(super) to: u8,
    /// The force, times the length of the piece.
    pub(super) force: Polynomial,
    /// Where nobody can stay in the place that it leaves: the share of the arrivals who go on by it.
    pub(super) passes_on: f64,
}

/// A piece of time in which every force is smooth.
pub(super) struct Piece {
    pub(super) from: f64,
    pub(super) to: f64,
    /// A bit for each place that the model has.
    places: u16,
    pub(super) edges: heapless::Vec<Edge, MOST_TRANSITIONS>,
}

/// How an amount in each place runs through a piece, if it moves with the lives. For an amount of
/// 1 it is the chance of that place.
pub(super) struct Solution {
    /// They are not laid out until a piece is solved, as many walks solve none.
    held: Option<ByPlace<Polynomial>>,
    /// What goes along each edge, for a unit of s.
    pub(super) flows: heapless::Vec<Polynomial, MOST_TRANSITIONS>,
}

/// Changes the terms of one power in the rates at which the places gain.
pub(super) type Source<'s> = &'s dyn Fn(usize, &mut ByPlace<f64>);

impl Solution {
    pub(super) const fn new() -> Self {
        Self { held: None, flows: heapless::Vec::new() }
    }

    /// What a place holds.
    #[inline]
    pub(super) fn held(&self, place: u8) -> &Polynomial {
        self.held.as_ref().map_or(&Polynomial::ZERO, |held| &held[place])
    }

    /// Solves a piece from the amounts at its start. Says whether the series have settled. With a
    /// source they run to their last term.
    pub(super) fn solve(
        &mut self,
        piece: &Piece,
        start: &ByPlace<f64>,
        source: Option<Source>,
    ) -> bool {
        let held = self.held.get_or_insert_with(|| ByPlace::all(Polynomial::ZERO));
        for place in piece.places() {
            held[place].clear();
            held[place].push(start[place]);
        }
        self.flows.resize(piece.edges.len(), Polynomial::ZERO).ok();
        self.flows.iter_mut().for_each(Polynomial::clear);
        let passes_on = piece.edges.iter().any(|edge| edge.passes_on > 0.0);
        let (mut sizes, mut was_small) = ([0.0; MOST_TRANSITIONS], false);
        for (power, part) in RECIPROCALS.iter().enumerate().take(TERMS - 1) {
            let (mut gains, mut is_small) = (ByPlace::all(0.0), true);
            for ((edge, flows), size) in piece.edges.iter().zip(&mut self.flows).zip(&mut sizes) {
                let flow = edge.force.latest_of_product(&held[edge.from]);
                flows.push(flow);
                gains[edge.from] -= flow;
                gains[edge.to] += flow;
                is_small &= flow.abs() <= NEGLIGIBLE * *size;
                *size += flow.abs();
            }
            source.into_iter().for_each(|source| source(power, &mut gains));
            if passes_on && !Self::pass_on(piece, &mut self.flows, &mut gains) {
                return false;
            }
            for place in piece.places() {
                held[place].push(gains[place] * part);
            }
            if is_small && was_small && source.is_none() {
                return true;
            }
            was_small = is_small;
        }
        source.is_some()
    }

    /// Sends on those who arrive where nobody can stay. Says whether they all find a place.
    #[cold]
    fn pass_on(piece: &Piece, flows: &mut [Polynomial], gains: &mut ByPlace<f64>) -> bool {
        (0..MOVED).any(|_| {
            let (arrived, mut is_done) = (*gains, true);
            let onward = || piece.edges.iter().filter(|edge| edge.passes_on > 0.0);
            onward().for_each(|edge| gains[edge.from] = 0.0);
            for (edge, flows) in piece.edges.iter().zip(&mut *flows) {
                let flow = arrived[edge.from] * edge.passes_on;
                flows.add_to_last(flow);
                gains[edge.to] += flow;
                is_done &= flow == 0.0;
            }
            is_done
        })
    }

    /// The amounts at the end of the piece.
    pub(super) fn finish(&self, piece: &Piece, amounts: &mut ByPlace<f64>) {
        piece.places().for_each(|place| amounts[place] = self.held(place).at_end());
    }

    /// Writes what a target's states hold, or what its transitions carry.
    #[inline(never)]
    pub(super) fn write_series(&self, piece: &Piece, target: &Target, sum: &mut Polynomial) {
        sum.clear();
        piece.within(target.states).for_each(|place| sum.add(self.held(place)));
        let edges = piece.edges.iter().zip(&self.flows);
        edges.filter(|(edge, _)| target.has(edge.transition)).for_each(|(_, flow)| sum.add(flow));
    }
}

impl Piece {
    /// A piece with no length and no edges.
    #[inline(always)]
    pub(super) fn at(time: f64, graph: &dyn Graph) -> Self {
        let states = StateSet::all(graph.states()).bits();
        let places = if graph.is_yearly() { states | states << MOVED } else { states };
        Self { from: time, to: time, places, edges: heapless::Vec::new() }
    }

    #[inline]
    pub(super) fn places(&self) -> impl Iterator<Item = u8> + use<> {
        set_bits(self.places)
    }

    pub(super) fn length(&self) -> f64 {
        self.to - self.from
    }

    /// The places of some states.
    #[inline]
    pub(super) fn within(&self, states: StateSet) -> impl Iterator<Item = u8> {
        let states = states.bits() as u8;
        set_bits(self.places & u16::from_le_bytes([states; 2]))
    }

    /// What some states hold together.
    #[inline]
    pub(super) fn total(&self, amounts: &ByPlace<f64>, states: StateSet) -> f64 {
        self.within(states).map(|place| amounts[place]).sum()
    }
}
