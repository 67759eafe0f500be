//! For how long a claim goes on.

use super::forces::{Hazards, find_hazards};
use super::graph::{Graph, Situation};
use super::walk::is_all;
use crate::contract::Payments;
use crate::model::{Lifetime, is_past_the_end_of_life};
use crate::mortality::Mortality;
use crate::numeric::{earlier, exp, time_tolerance};
use crate::{Life, Result};

/// A claim ends by the mortality of its leg, or else when the life leaves the state.
pub(super) struct Continuance<'a> {
    own: Option<(&'a dyn Mortality, &'a Life, bool)>,
    situation: &'a Situation<'a>,
    exits: Hazards<'a>,
    is_in_advance: bool,
    /// Whether it depends on the time of entry.
    pub(super) is_select: bool,
}

/// The claims that began at one time.
pub(super) struct Cohort<'c> {
    continuance: &'c Continuance<'c>,
    lifetime: Option<Lifetime<'c>>,
}

impl<'a> Continuance<'a> {
    pub(super) fn new(
        graph: &'a dyn Graph,
        situation: &'a Situation<'a>,
        payments: &Payments<'a>,
        (state, is_in_advance): (u8, bool),
    ) -> Result<Self> {
        let [first, second] = payments.mortality;
        let life = situation.life(second.is_some())?;
        let own = first.or(second).map(|mortality| (mortality, life, second.is_some()));
        let is_select = own.is_some_and(|(mortality, ..)| mortality.outline().select_period > 0);
        let mut exits = Hazards::new();
        if own.is_none() {
            find_hazards(graph, situation, &mut exits)?;
            exits.retain(|hazard| hazard.transition.from == state);
        }
        Ok(Self { own, situation, exits, is_in_advance, is_select })
    }

    /// Lends the claims that began at a time.
    pub(super) fn with_cohort<T>(
        &self,
        entry: f64,
        then: impl FnOnce(&Cohort) -> Result<T>,
    ) -> Result<T> {
        let Some((mortality, life, is_second)) = self.own else {
            return then(&Cohort { continuance: self, lifetime: None });
        };
        let life = Life { since_selection: -entry, ..*life };
        let Situation { fractional, stress, contract, .. } = *self.situation;
        let mut lifetime = Lifetime::new(mortality, &life, fractional, is_second)?;
        stress.map_or(Ok(()), |stress| lifetime.put_under(stress, contract.valuation_time()))?;
        then(&Cohort { continuance: self, lifetime: Some(lifetime) })
    }

    /// The next time at which the age alone makes its force jump or bend.
    pub(super) fn next_break(&self, after: f64) -> Result<f64> {
        let of_exits =
            self.exits.iter().map(|exit| exit.next_break(after)).fold(f64::INFINITY, earlier);
        self.with_cohort(f64::NEG_INFINITY, |ultimate| {
            Ok(ultimate.lifetime.map_or(of_exits, |lifetime| lifetime.next_break(after)))
        })
    }

    /// The end of a stretch, at most `to`, in which few of the claims that began at its start end.
    pub(super) fn smooth_until(&self, from: f64, to: f64) -> Result<f64> {
        self.with_cohort(from, |cohort| {
            let mut length = to - from;
            for _ in 0..24 {
                if cohort.staying_by_force(from, from + length)? >= 0.75 {
                    return Ok(if length == to - from { to } else { from + length });
                }
                length /= 2.0;
            }
            // A table that has ended leaves nothing to be careful of.
            Ok(to)
        })
    }
}

impl Cohort<'_> {
    /// Refuses a claim in payment to a life that its mortality does not reach.
    pub(super) fn admit(&self, time: f64) -> Result<()> {
        self.lifetime.map_or(Ok(()), |lifetime| lifetime.admit(time))
    }

    /// The chance that a claim lasts from a date of payment to a later one. At its entry, the moves
    /// of that instant are past.
    pub(super) fn staying(&self, from: f64, to: f64, is_entry: bool) -> Result<f64> {
        let Continuance { exits, is_in_advance, .. } = self.continuance;
        let aside = time_tolerance(to + 100.0);
        let [start, end] = [
            from + if *is_in_advance || is_entry { aside } else { -aside },
            to + if *is_in_advance { aside } else { -aside },
        ];
        let jumps =
            || exits.iter().filter(|exit| exit.is_jump() && (start..end).contains(&exit.starts));
        let mut staying = 1.0;
        for (number, jump) in jumps().enumerate() {
            let together = || jumps().enumerate().filter(|(_, other)| other.starts == jump.starts);
            if together().next().is_some_and(|(first, _)| first == number) {
                let share: f64 = together().map(|(_, other)| other.transition.times).sum();
                staying *= if is_all(share) { 0.0 } else { 1.0 - share };
            }
        }
        if staying == 0.0 { Ok(0.0) } else { Ok(staying * self.staying_by_force(from, to)?) }
    }

    fn staying_by_force(&self, from: f64, to: f64) -> Result<f64> {
        let Some(lifetime) = &self.lifetime else {
            let mut exits = self.continuance.exits.iter().filter(|exit| !exit.is_jump());
            return exits.try_fold(0.0, |sum, exit| Ok(sum - exit.between(from, to)?)).map(exp);
        };
        match lifetime.step(from, (to - from).max(0.0)) {
            Err(error) if is_past_the_end_of_life(error) => Ok(0.0),
            step => Ok(step?.stay),
        }
    }
}
