//! The value of each stream so far, and the adding of a block's payments to it.

use super::folded::Folded;
use super::instants::value_of_instants;
use super::listing::Listing;
use super::lists::Numbers;
use super::pass::{Pass, Room, is_left};
use super::plan::{Needs, Plan};
use super::quadrature::{Integration, Piece};
use super::schedule::{Kind, ends_of};
use super::stream::{Latest, Stream};
use super::surrenders::Surrenders;
use super::timeline::STREAMS;
use crate::Result;
use crate::error::ensure;
use crate::numeric::{DIVERGENT, Lanes, Pair};

/// In `N` scenarios.
#[derive(Clone, Copy)]
pub(crate) struct Sums<const N: usize> {
    values: [Pair<Lanes<N>>; STREAMS],
    /// For each scenario, a bit for each stream that may still pay.
    open: [u16; N],
}

impl<const N: usize> Sums<N> {
    /// Before the first block of a plan.
    #[inline(always)]
    pub(crate) fn new(plan: &Plan) -> Self {
        let due =
            plan.streams.iter().rfold(0, |bits, stream| bits << 1 | u16::from(stream.is_due()));
        Self { values: [Pair::NOTHING; STREAMS], open: [due; N] }
    }

    /// A stream's expected present value for a size of 1. That of surrenders is in money.
    #[inline]
    pub(crate) fn means(&self, stream: usize) -> Lanes<N> {
        self.values.get(stream).map_or(Lanes::ZERO, |sum| sum.value() + Lanes::ZERO)
    }

    /// A bit for each stream that may still pay in any scenario.
    #[inline(always)]
    pub(super) fn open(&self) -> u16 {
        self.open.iter().fold(0, |any, open| any | open)
    }

    /// Whether a stream's value is all there.
    #[inline(always)]
    pub(super) fn is_closed(&self, stream: usize) -> bool {
        self.open() & bit_of(stream) == 0
    }

    /// What the streams that are open need of the lives after a time.
    #[inline(always)]
    pub(super) fn needs(&self, plan: &Plan, time: f64) -> Result<Needs> {
        let (any, needs) = (self.open(), plan.needs(self.open(), time));
        // To follow a life that a scenario does not need would change its rounding.
        let is_alike =
            |&own: &u16| own == any || own == 0 || plan.needs(own, time).lives == needs.lives;
        ensure(self.open.iter().all(is_alike), DIVERGENT).map(|()| needs)
    }

    /// Closes the streams with no value added, if each ends in this block whatever its value.
    #[inline]
    pub(super) fn close_all(&mut self, pass: &Pass<N>) -> bool {
        let mut streams = pass.plan.streams_in(self.open());
        let all_end = streams.all(|(_, stream)| pass.ends(stream));
        self.open = if all_end { [0; N] } else { self.open };
        all_end
    }

    /// Adds the payments of a block.
    #[inline(never)]
    pub(super) fn add_block<'a>(
        &mut self,
        pass: &Pass<'_, 'a, N>,
        surrenders: Option<&Surrenders>,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        for (number, leader, followers) in pass.plan.leaders(self.open()) {
            match leader.schedule.kind {
                _ if leader.payments.on_lapse => {
                    self.add_surrenders((number, leader), pass, surrenders, room)
                }
                Kind::Continuous if pass.plan.integrates(leader) => {
                    self.add_integrals((number, leader), pass)
                }
                Kind::Continuous => {
                    let (value, latest) = value_of_instants(leader, pass, room)?;
                    self.add((number, leader), pass, value, &|lane| *latest.get(lane)?)
                }
                _ if leader.is_folded => self.add_folded(leader, followers, pass, room),
                _ => self.add_listed(leader, followers, pass, room),
            }?;
        }
        Ok(())
    }

    /// Adds the streams whose bits are set, which share a leader's chances and discounts.
    #[inline(never)]
    fn add_listed<'a>(
        &mut self,
        leader: &Stream,
        followers: u16,
        pass: &Pass<'_, 'a, N>,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        let listing = Listing::of(leader, pass, room)?;
        let (first, count, mut amounts, mut level) =
            (listing.dates.first, listing.dates.places.len(), Numbers::new(), None);
        for (number, stream) in pass.plan.streams_in(followers) {
            let amounts = match listing.chances.is_empty() {
                true => None,
                false => stream.amounts_by_date(first, count, &mut amounts)?,
            };
            let value = match amounts {
                None => *level.get_or_insert_with(|| listing.value(None)),
                amounts => listing.value(amounts),
            };
            let latest = |lane| listing.latest(amounts, stream.scale, lane);
            self.add((number, stream), pass, value * stream.scale, &latest)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn add_folded<'a>(
        &mut self,
        leader: &Stream,
        followers: u16,
        pass: &Pass<'_, 'a, N>,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        let mut folded = Folded::new();
        folded.find(leader, pass, room)?;
        let amounts = room.factors.first_mut().ok_or(DIVERGENT)?;
        for (number, stream) in pass.plan.streams_in(followers) {
            let (value, latest) = folded.value(stream, pass.times, amounts)?;
            self.add((number, stream), pass, value, &latest)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn add_surrenders<'a>(
        &mut self,
        (number, stream): (usize, &Stream),
        pass: &Pass<'_, 'a, N>,
        surrenders: Option<&Surrenders>,
        room: &mut Room<'_, 'a, N>,
    ) -> Result<()> {
        let (mut value, surrenders) = (Lanes::ZERO, surrenders.ok_or(DIVERGENT)?);
        let last = surrenders.each(stream, pass, room, |_, chance, amount, discount| {
            value = value + chance * amount * discount
        })?;
        // A surrender value may be 0 for years, and then rise.
        let amount = pass.plan.lapses.as_ref().map_or(1.0, |lapses| lapses.amount());
        self.add((number, stream), pass, value, &|lane| {
            Some(Latest { discount: last?.get(lane), amount })
        })
    }

    /// Adds continuous payments that need quadrature over the lives themselves.
    #[inline(never)]
    fn add_integrals(&mut self, (number, stream): (usize, &Stream), pass: &Pass<N>) -> Result<()> {
        let (mut values, sums, mut still_open) = (Lanes::ZERO, self.means(number), self.open);
        for (lane, (scenario, open)) in pass.scenarios.iter().zip(&mut still_open).enumerate() {
            let mut integration =
                Integration::new(stream, scenario, pass.plan.moment.now, sums.get(lane));
            let add = &mut |_, piece: Piece| values.set(lane, values.get(lane) + piece.value());
            if *open & bit_of(number) != 0 && !pass.integrate(&mut integration, lane, add)? {
                *open &= !bit_of(number);
            }
        }
        self.add((number, stream), pass, values, &|_| None)?;
        self.open.iter_mut().zip(still_open).for_each(|(open, still)| *open &= still);
        Ok(())
    }

    /// Adds a stream's value, and closes it in the scenarios in which it can pay nothing more that
    /// matters. `latest` gives its last payment in one.
    #[inline(never)]
    fn add(
        &mut self,
        (number, stream): (usize, &Stream),
        pass: &Pass<N>,
        mut value: Lanes<N>,
        latest: &dyn Fn(usize) -> Option<Latest>,
    ) -> Result<()> {
        let (bit, (_, end), Self { values, open }) = (bit_of(number), ends_of(pass.times), self);
        if open.iter().fold(bit, |all, open| all & open) == 0 {
            for (value, open) in value.0.iter_mut().zip(&*open) {
                *value = if open & bit == 0 { 0.0 } else { *value };
            }
        }
        ensure(value.is_finite(), DIVERGENT)?;
        let sum = values.get_mut(number).ok_or(DIVERGENT)?;
        *sum = *sum + value;
        if pass.ends(stream) {
            open.iter_mut().for_each(|open| *open &= !bit);
            return Ok(());
        }
        for (lane, (open, chance)) in
            open.iter_mut().zip(pass.chance_to_go_on(stream).0).enumerate()
        {
            let is_endless = stream.horizon == f64::INFINITY && *open & bit != 0;
            let goes_on = match is_endless.then(|| latest(lane)).flatten() {
                _ if !is_left(chance) => false,
                Some(latest) => stream.matters(end, chance, latest, sum.value().get(lane))?,
                None => true,
            };
            *open &= if goes_on { u16::MAX } else { !bit };
        }
        Ok(())
    }
}

#[inline(always)]
fn bit_of(stream: usize) -> u16 {
    1 << (stream & 15)
}
