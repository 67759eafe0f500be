//! What all the scenarios of a pass have in common: the streams, and the cuts in time.

use super::phases::Phases;
use super::scenario::Scenario;
use super::schedule::Kind;
use super::stream::{Moment, Stream};
use super::survivors::Survivors;
use super::timeline::{STREAMS, Timeline};
use crate::Status;
use crate::contract::Lapses;
use crate::model::{Bends, States};
use crate::numeric::{set_bits, time_tolerance};

/// What some streams need of the lives.
#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// The states from which they may still pay.
    pub(super) states: States,
    /// The lives that they still depend on.
    pub(super) lives: [bool; 2],
}

/// Streams that have the same lives and the same gate, from one moment on.
pub(crate) struct Plan<'a> {
    pub(super) moment: Moment,
    pub(super) streams: heapless::Vec<Stream<'a>, STREAMS>,
    pub(super) lapses: Option<Lapses<'a>>,
    /// The states that must hold at a time, if that is still to come.
    pub(super) gate: Option<(Status, f64)>,
    pub(super) timeline: Timeline,
    /// The last time at which the states matter to any stream.
    pub(super) horizon: f64,
    /// The most dates that any stream has in a year.
    pub(super) fastest: f64,
    pub(super) bends: [Option<Bends>; 2],
    pub(super) phases: Phases,
}

impl<'a> Plan<'a> {
    /// A plan with no streams yet, for lives that bend so.
    #[inline]
    pub(crate) const fn new(
        moment: Moment,
        lapses: Option<Lapses<'a>>,
        bends: [Option<Bends>; 2],
    ) -> Self {
        Self {
            moment,
            streams: heapless::Vec::new(),
            lapses,
            gate: None,
            timeline: Timeline::new(),
            horizon: moment.now,
            fastest: 1.0,
            bends,
            phases: Phases::new(),
        }
    }

    /// Whether a stream's value in a span needs quadrature over the lives themselves.
    #[inline]
    pub(super) fn integrates(&self, stream: &Stream) -> bool {
        stream.schedule.kind == Kind::Continuous && !self.is_linear()
    }

    /// Whether every life's survivors run in a straight line between its birthdays.
    #[inline(always)]
    pub(super) fn is_linear(&self) -> bool {
        self.bends.iter().flatten().all(|life| life.is_linear)
    }

    /// The first life or the second in each scenario, as one that is alive at a time.
    #[inline(always)]
    pub(super) fn survivors<'s, const N: usize>(
        &'s self,
        scenarios: &[Scenario<'s>; N],
        number: usize,
        time: f64,
    ) -> Option<Survivors<'s, N>> {
        let (bends, mut lives) =
            (self.bends.get(number)?.as_ref()?, [scenarios.first()?.life(number)?; N]);
        for (life, scenario) in lives.iter_mut().zip(scenarios) {
            *life = scenario.life(number)?;
        }
        Some(Survivors::new(lives, bends, time))
    }

    /// The streams whose bits are set, each with its number.
    #[inline(always)]
    pub(super) fn streams_in(&self, bits: u16) -> impl Iterator<Item = (usize, &Stream<'a>)> {
        set_bits(bits).filter_map(|bit| Some((bit.into(), self.streams.get(usize::from(bit))?)))
    }

    /// The first of each set of those that have the same dates and chances, with the bits of that set.
    #[inline(always)]
    pub(super) fn leaders(&self, bits: u16) -> impl Iterator<Item = (usize, &Stream<'a>, u16)> {
        let all = self.streams_in(bits).map(move |(number, it)| (number, it, bits & it.followers));
        all.filter(|&(number, _, followers)| followers.trailing_zeros() as usize == number)
    }

    /// What the streams whose bits are set need after a time.
    #[inline]
    pub(super) fn needs(&self, open: u16, time: f64) -> Needs {
        let later = time + time_tolerance(time);
        let (mut states, mut lives) = (States::NONE, [false; 2]);
        let mut follow = |[a, b]: [bool; 2]| lives = [lives[0] | a, lives[1] | b];
        for (_, stream) in self.streams_in(open) {
            states = states | stream.possible;
            if stream.horizon > later {
                follow(stream.payments.status.lives());
            }
        }
        if let Some((gate, _)) = self.gate.filter(|&(_, time)| time > later) {
            states = states & gate.possible().states();
            follow(gate.lives());
        }
        if let Some(lapses) = self.lapses.as_ref().filter(|it| it.last > later * it.per_year) {
            follow(lapses.lives);
        }
        Needs { states, lives }
    }
}
