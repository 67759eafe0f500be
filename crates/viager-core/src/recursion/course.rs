//! The course of the lives through a block: the chance of each state, and of each death.

use core::ops::Range;

use super::block::{Block, LapseDate};
use super::lists::Row;
use super::schedule::{Dates, Kind};
use crate::Alive;
use crate::model::{Chances, States};
use crate::numeric::Lanes;

/// From which state to which the deaths of a span can lead.
const DEATHS: [(Alive, Alive); 5] = [
    (Alive::First, Alive::None),
    (Alive::Second, Alive::None),
    (Alive::Both, Alive::First),
    (Alive::Both, Alive::Second),
    (Alive::Both, Alive::None),
];

pub(super) struct Course<'b, const N: usize> {
    pub(super) block: &'b Block,
    /// The chance of each state on each border, before that date's lapses.
    pub(super) chances: &'b mut [Row<N>; 4],
    /// The chance of each of the [`DEATHS`] in each span.
    pub(super) deaths: &'b mut [Row<N>; 5],
    /// The share that lapses on each lapse date.
    pub(super) lapsing: &'b mut Row<N>,
    /// The states that go on after the last border, which may be a gate.
    pub(super) passing: States,
}

impl<'b, const N: usize> Course<'b, N> {
    /// In rows that are empty.
    #[inline(always)]
    pub(super) fn new(
        block: &'b Block,
        chances: &'b mut [Row<N>; 4],
        [deaths @ .., lapsing]: &'b mut [Row<N>; 6],
    ) -> Self {
        Self { block, chances, deaths, lapsing, passing: States::ALL }
    }

    /// Whether any policy leaves on a border: by a lapse, or at a gate.
    #[inline(always)]
    pub(super) fn has_events(&self) -> bool {
        !self.lapsing.is_empty() || self.passing != States::ALL
    }

    /// Each lapse date, and the share that lapses on it.
    #[inline(always)]
    pub(super) fn lapses(&self) -> impl Iterator<Item = (&LapseDate, &Lanes<N>)> {
        self.block.lapse_dates.iter().zip(self.lapsing.iter())
    }

    /// The chance of each state on a border, as payments of a kind see it.
    #[inline(never)]
    fn on_border(&self, kind: Kind, place: usize) -> [Lanes<N>; 4] {
        let mut all = [Lanes::ZERO; 4];
        for (own, row) in all.iter_mut().zip(self.chances.iter()) {
            *own = row.get(place).copied().unwrap_or_default();
        }
        if kind != Kind::Advance {
            return all;
        }
        let dates = &self.block.lapse_dates;
        let number = dates.partition_point(|date| date.place() < place);
        if let Some((date, &share)) =
            dates.get(number).filter(|date| date.place() == place).zip(self.lapsing.get(number))
        {
            date.take_off(share, &mut all);
        }
        if place == self.block.spans() { self.passing.only(all) } else { all }
    }

    /// The same in one scenario.
    #[inline]
    pub(super) fn chances_at(&self, kind: Kind, place: usize, lane: usize) -> Chances {
        self.on_border(kind, place).map(|all| all.get(lane))
    }

    /// The chance that both lives die in each span. It is empty unless both are followed.
    #[inline(always)]
    pub(super) fn double_deaths(&self) -> &[Lanes<N>] {
        let [.., both] = &*self.deaths;
        both
    }

    /// The chance of being in some states on each border, as instalments of a kind see it.
    #[inline(never)]
    pub(super) fn holding<'r>(
        &'r self,
        kind: Kind,
        states: States,
        room: &'r mut Row<N>,
    ) -> &'r [Lanes<N>] {
        let rows = self.chances.iter().zip(Alive::STATES).filter(|&(_, alive)| states.holds(alive));
        let (mut rows, borders) =
            (rows.map(|(row, _)| row).filter(|row| !row.is_empty()), self.block.times.len());
        let (first, second) = (rows.next(), rows.next());
        let has_events = kind == Kind::Advance && self.has_events();
        if let (Some(only), None, false) = (first, second, has_events) {
            return only;
        }
        add_up(first, second.into_iter().chain(rows), borders, room);
        if has_events {
            let all = room.as_mut_slice();
            for (date, &share) in self.lapses() {
                let Some(chance) = all.get_mut(date.place()) else { break };
                *chance = match date.states & states == states {
                    true => *chance - *chance * share,
                    false => sum_in(states, self.on_border(kind, date.place())),
                };
            }
            if let (Some(last), false) = (room.last_mut(), self.passing == States::ALL) {
                *last = sum_in(states, self.on_border(kind, self.block.spans()));
            }
        }
        room
    }

    /// The same on the dates of some instalments.
    #[inline(always)]
    pub(super) fn holding_on<'r>(
        &'r self,
        (kind, states): (Kind, States),
        dates: &Dates,
        [room, picked]: [&'r mut Row<N>; 2],
    ) -> &'r [Lanes<N>] {
        let all = self.holding(kind, states, room);
        if let Some(borders) = dates.side_by_side() {
            return all.get(borders).unwrap_or_default();
        }
        picked.clear();
        for chance in dates.places.iter().filter_map(|&place| all.get(usize::from(place))) {
            picked.push(*chance).ok();
        }
        picked
    }

    /// The chance of leaving some states in each of these spans.
    #[inline(never)]
    pub(super) fn leaving<'r>(
        &'r self,
        states: States,
        spans: Range<usize>,
        room: &'r mut Row<N>,
    ) -> &'r [Lanes<N>] {
        let leaves = |&(from, to): &(Alive, Alive)| states.holds(from) && !states.holds(to);
        let rows =
            self.deaths.iter().zip(&DEATHS).filter(|(row, death)| !row.is_empty() && leaves(death));
        let mut rows = rows.map(|(row, _)| row);
        let all = match (rows.next(), rows.next()) {
            (Some(only), None) => only,
            (first, second) => {
                add_up(first, second.into_iter().chain(rows), self.block.spans(), room)
            }
        };
        all.get(spans).unwrap_or_default()
    }
}

/// The chance of being in some states, given that of each.
#[inline(always)]
pub(super) fn sum_in<const N: usize>(states: States, chances: [Lanes<N>; 4]) -> Lanes<N> {
    states.only(chances).into_iter().fold(Lanes::ZERO, |sum, one| sum + one)
}

/// Writes the sum of some rows, which have so many numbers.
#[inline(always)]
fn add_up<'r, 'o, const N: usize>(
    first: Option<&Row<N>>,
    others: impl Iterator<Item = &'o Row<N>>,
    count: usize,
    room: &'r mut Row<N>,
) -> &'r Row<N> {
    room.clear();
    room.extend_from_slice(first.map_or(&[], |row| row)).ok();
    room.resize(count, Lanes::ZERO).ok();
    for row in others {
        room.iter_mut().zip(row).for_each(|(sum, &more)| *sum = *sum + more);
    }
    room
}
