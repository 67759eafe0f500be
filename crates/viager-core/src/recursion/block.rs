//! A block of spans: its times, its lapse dates, and the way of the lives through it.

use super::plan::{Plan, Scenario};
use super::schedule::Position;
use super::span::{Span, Spans};
use super::timeline::{SPANS, Times};
use super::weights::Weights;
use crate::error::ensure;
use crate::model::{Chances, Lifetime, States, Step, YearOfAge, stepped};
use crate::numeric::{DIVERGENT, entry_at, exp_m1, floor, ln_1p, time_tolerance};
use crate::{Alive, Error, Result, Word};

/// Gives what a surrender pays on the lapse date of this number, in a state.
pub(crate) type SurrenderValue<'s> = &'s mut dyn FnMut(f64, Alive) -> Result<f64>;

/// What happens at the end of a span.
#[derive(Clone, Copy)]
pub(super) struct LapseDate {
    /// Counted from 0.
    policy_year: f64,
    /// The states in which policies lapse. There are none if it is no lapse date.
    states: States,
    /// What a surrender pays in each state. A NaN stands for the block's fault.
    pub(super) values: [f64; 4],
}

pub(super) struct Block {
    pub(super) times: Times,
    /// One for each span, for as long as there are lapses.
    pub(super) dates: heapless::Vec<LapseDate, SPANS>,
    /// Why a surrender value is unknown. It matters only if anybody is left to surrender.
    fault: Option<Error>,
}

impl Block {
    pub(super) const fn new() -> Self {
        Self { times: Times::new(), dates: heapless::Vec::new(), fault: None }
    }

    /// Becomes the block of at most so many spans from a time on.
    #[inline]
    pub(super) fn move_to(
        &mut self,
        plan: &Plan,
        time: f64,
        spans: usize,
        mut surrender: Option<SurrenderValue>,
    ) {
        plan.timeline.after(time, plan.horizon, spans, &mut self.times);
        self.dates.clear();
        self.fault = None;
        let Some(lapses) = &plan.lapses else { return };
        let valued = lapses.valued & States::reachable_from(plan.moment.alive);
        let mut passed = Position::of(time, 0.0, lapses.per_year).exact;
        let mut lapsing = (States::NONE, f64::NEG_INFINITY);
        for &time in self.times.iter().skip(1) {
            let position = Position::of(time, 0.0, lapses.per_year);
            let number = position.exact;
            if number > lapses.last {
                break;
            }
            // Two cuts may be so close that both count as one date.
            let is_date = position.is_on_date() && number > core::mem::replace(&mut passed, number);
            if is_date && time >= lapsing.1 {
                lapsing = lapses.states_from(time);
            }
            let states = if is_date { lapsing.0 } else { States::NONE };
            let mut values = [0.0; 4];
            for (value, alive) in values.iter_mut().zip(Alive::STATES) {
                if let Some(surrender) =
                    surrender.as_mut().filter(|_| (states & valued).holds(alive))
                {
                    *value = surrender(number, alive).unwrap_or_else(|error| {
                        self.fault.get_or_insert(error);
                        f64::NAN
                    });
                }
            }
            let policy_year = floor((number - 0.5) / lapses.per_year);
            self.dates.push(LapseDate { policy_year, states, values }).ok();
        }
    }

    #[inline]
    pub(super) fn spans(&self) -> usize {
        self.times.len().saturating_sub(1)
    }

    #[inline]
    pub(super) fn end(&self) -> f64 {
        self.times.last().copied().unwrap_or(f64::INFINITY)
    }

    /// Takes `chances` through the block, for as long as any of the `open` streams may pay.
    #[inline(never)]
    pub(super) fn walk(
        &self,
        plan: &Plan,
        scenario: &Scenario,
        open: u16,
        chances: &mut Chances,
        spans: &mut Spans,
    ) -> Result<()> {
        let (states, [needs_first, needs_second]) =
            plan.needs(open, self.times.first().copied().unwrap_or(0.0));
        let [first, second] = &scenario.lives;
        let mut first = Follower::new(first.as_ref().filter(|_| needs_first));
        let mut second = Follower::new(second.as_ref().filter(|_| needs_second));
        let (mut now, mut rates) = (*chances, LapseRates::new(plan, scenario));
        for (number, &[from, to]) in self.times.array_windows().enumerate() {
            let gate = plan.gate.filter(|&(_, time)| from < time - time_tolerance(time));
            if let Some((gate, _)) = gate {
                now = gate.possible().states().only(now);
            }
            if states.chance(now) == 0.0 {
                break;
            }
            let [_, only_first, only_second, both] = now;
            let steps = [
                first.step(only_first + both, from, to)?,
                second.step(only_second + both, from, to)?,
            ];
            let mut span = Span { start: now, steps, lapse: 0.0 };
            now = stepped(now, steps);
            if let Some(date) = self.dates.get(number).filter(|date| date.states != States::NONE) {
                span.lapse = rates.on(date)?;
                for (chance, lapses) in now.iter_mut().zip(date.states.indicators()) {
                    *chance -= *chance * (lapses * span.lapse);
                }
            }
            if let Some((gate, _)) = gate.filter(|&(_, time)| to >= time - time_tolerance(time)) {
                now = gate.states().only(now);
            }
            spans.push(span).map_err(|_| DIVERGENT)?;
        }
        *chances = now;
        Ok(())
    }

    /// Hands over each surrender's time, chance, amount and discount. `weights` are those of
    /// instalments of 1 on the lapse dates.
    #[inline(always)]
    pub(super) fn surrenders(
        &self,
        weights: &Weights,
        spans: &[Span],
        mut each: impl FnMut([f64; 4]),
    ) -> Result<()> {
        let dates = self.dates.iter().zip(spans).zip(self.times.iter().skip(1)).skip(weights.first);
        for (((date, span), &time), weight) in dates.zip(&weights.weights) {
            if span.lapse == 0.0 {
                continue;
            }
            let lapsing = date.states.only(stepped(span.start, span.steps));
            for (chance, amount) in lapsing.into_iter().zip(date.values) {
                if amount != 0.0 && chance > 0.0 {
                    if amount.is_nan() {
                        return Err(self.fault.unwrap_or(DIVERGENT));
                    }
                    each([time, chance * span.lapse, amount, weight.at_end()]);
                }
            }
        }
        Ok(())
    }
}

/// One life, from each span to the next.
pub(super) struct Follower<'a> {
    life: Option<&'a Lifetime<'a>>,
    year: YearOfAge<'a>,
}

impl<'a> Follower<'a> {
    #[inline(always)]
    pub(super) const fn new(life: Option<&'a Lifetime<'a>>) -> Self {
        Self { life, year: YearOfAge::NONE }
    }

    /// The step of a life that is alive with this chance. Nothing happens in the span that never ends.
    #[inline(always)]
    pub(super) fn step(&mut self, chance: f64, from: f64, to: f64) -> Result<Step> {
        match self.life {
            Some(life) if chance > 0.0 && to < f64::INFINITY => {
                life.step_in(&mut self.year, from, to)
            }
            _ => Ok(Step::STAY),
        }
    }
}

/// Turns yearly lapse rates into the share that lapses on each date.
struct LapseRates<'a> {
    yearly: &'a [f64],
    per_year: f64,
    /// The last yearly rate, and the share that it gave.
    latest: (f64, f64),
}

impl<'a> LapseRates<'a> {
    #[inline(always)]
    fn new(plan: &Plan, scenario: &Scenario<'a>) -> Self {
        let per_year = plan.lapses.map_or(1.0, |lapses| lapses.per_year);
        Self { yearly: scenario.lapse_rates, per_year, latest: (0.0, 0.0) }
    }

    #[inline(always)]
    fn on(&mut self, date: &LapseDate) -> Result<f64> {
        let year = date.policy_year;
        let rate = entry_at(self.yearly, year).or(self.yearly.last().copied()).unwrap_or(0.0);
        if rate != self.latest.0 {
            let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
            let refusal = Error::out_of_range(Word::Lapses, rate, rule).with_limit(year + 1.0);
            ensure((0.0..=1.0).contains(&rate), refusal)?;
            let is_yearly = self.per_year == 1.0;
            self.latest =
                (rate, if is_yearly { rate } else { -exp_m1(ln_1p(-rate) / self.per_year) });
        }
        Ok(self.latest.1)
    }
}
