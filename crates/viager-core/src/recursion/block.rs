//! A block of spans: its times and its lapse dates.

use super::plan::Plan;
use super::schedule::{Kind, Places, Schedule, ends_of, slack};
use super::timeline::{SPANS, SPANS_BACK, Times};
use crate::contract::Lapses;
use crate::model::States;
use crate::numeric::Lanes;

#[derive(Clone, Copy)]
pub(super) struct LapseDate {
    /// Counted from 0.
    pub(super) policy_year: u32,
    /// The number of its border.
    place: u8,
    /// The states in which policies lapse.
    pub(super) states: States,
}

impl LapseDate {
    #[inline(always)]
    pub(super) fn place(&self) -> usize {
        self.place.into()
    }

    /// Takes a share off the number of each state in which policies lapse.
    #[inline(always)]
    pub(super) fn take_off<const N: usize>(&self, share: Lanes<N>, numbers: &mut [Lanes<N>; 4]) {
        for (number, lapses) in numbers.iter_mut().zip(self.states.indicators()) {
            *number = *number - *number * (share * lapses);
        }
    }
}

pub(super) struct Block {
    pub(super) times: Times,
    /// The lapse dates after its start, and the number of the first.
    pub(super) lapse_dates: heapless::Vec<LapseDate, SPANS>,
    pub(super) first_lapse: f64,
}

impl Block {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self { times: Times::new(), lapse_dates: heapless::Vec::new(), first_lapse: 0.0 }
    }

    /// Becomes the block of at most so many spans from a time on. It ends at any gate.
    #[inline]
    pub(super) fn move_on(&mut self, plan: &Plan, time: f64, spans: usize) {
        let gate = plan.gate.map(|(_, gate)| gate).filter(|&gate| gate > time + slack(time));
        let end = gate.map_or(plan.horizon, |gate| gate.min(plan.horizon));
        plan.timeline.after(time, end, spans, &mut self.times);
        self.find_lapse_dates(plan);
    }

    /// Becomes the block that ends at a time. It goes back no further than `start`, or than any gate.
    #[inline]
    pub(super) fn move_back(&mut self, plan: &mut Plan, time: f64, start: f64) {
        let gate = plan.gate.map(|(_, gate)| gate).filter(|&gate| gate < time - slack(time));
        let start = gate.map_or(start, |gate| gate.max(start));
        plan.timeline.before(time, start, SPANS_BACK, &mut self.times);
        self.find_lapse_dates(plan);
    }

    #[inline(always)]
    fn find_lapse_dates(&mut self, plan: &Plan) {
        self.lapse_dates.clear();
        if let Some(lapses) = &plan.lapses {
            self.list_lapse_dates(lapses);
        }
    }

    #[inline(never)]
    fn list_lapse_dates(&mut self, lapses: &Lapses) {
        let (Lapses { per_year, last, .. }, mut room) = (*lapses, Places::new());
        let all =
            Schedule { kind: Kind::Arrears, origin: 0.0, per_year, from: 1.0, to: last + 1.0 };
        let dates = all.dates_of_spans(&self.times, &mut room);
        let (passed, per_year) = ((dates.first as u32).saturating_sub(1), (per_year as u32).max(1));
        let (mut policy_year, mut in_year) = (passed / per_year, passed % per_year);
        let (mut states, mut until) = (States::NONE, f64::NEG_INFINITY);
        self.lapse_dates
            .resize(dates.places.len(), LapseDate { policy_year, place: 0, states })
            .ok();
        for (date, &place) in self.lapse_dates.iter_mut().zip(dates.places) {
            let time = self.times.get(usize::from(place)).copied().unwrap_or(f64::NAN);
            if time >= until {
                (states, until) = lapses.states_from(time);
            }
            *date = LapseDate { policy_year, place: place.max(1), states };
            in_year += 1;
            if in_year == per_year {
                (policy_year, in_year) = (policy_year.saturating_add(1), 0);
            }
        }
        self.first_lapse = dates.first;
    }

    #[inline(always)]
    pub(super) fn spans(&self) -> usize {
        self.times.len().saturating_sub(1)
    }

    #[inline(always)]
    pub(super) fn start(&self) -> f64 {
        ends_of(&self.times).0
    }

    #[inline(always)]
    pub(super) fn end(&self) -> f64 {
        ends_of(&self.times).1
    }
}
