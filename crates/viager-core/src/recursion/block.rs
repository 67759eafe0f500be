//! A block of spans: its times, its lapse dates, and the way of the lives through it.

use core::ops::RangeInclusive;

use super::plan::{Plan, Scenario};
use super::schedule::Position;
use super::span::{Span, Spans};
use super::steps;
use super::timeline::{SPANS, Times};
use super::values::Weighted;
use crate::error::ensure;
use crate::model::{Chances, States, stepped, stepped_alone};
use crate::numeric::{DIVERGENT, Lanes, Number, exp_m1, ln_1p, time_tolerance};
use crate::{Alive, Error, Result, Word};

/// Gives what a surrender pays on the lapse date of this number, in a state.
pub(crate) type SurrenderValue<'s> = &'s mut dyn FnMut(f64, Alive) -> Result<f64>;

/// What happens at the end of a span.
#[derive(Clone, Copy)]
pub(super) struct LapseDate {
    /// Counted from 0.
    policy_year: u32,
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
        let (mut lapsing, per_year) = ((States::NONE, f64::NEG_INFINITY), lapses.per_year as u32);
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
            let policy_year = (number as u32).saturating_sub(1).checked_div(per_year).unwrap_or(0);
            self.dates.push(LapseDate { policy_year, states, values: [0.0; 4] }).ok();
            if let (Some(surrender), Some(date)) = (&mut surrender, self.dates.last_mut()) {
                for (value, alive) in date.values.iter_mut().zip(Alive::STATES) {
                    if (states & valued).holds(alive) {
                        *value = surrender(number, alive).unwrap_or_else(|error| {
                            self.fault.get_or_insert(error);
                            f64::NAN
                        });
                    }
                }
            }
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

    /// Takes `chances` through the block, for as long as the lives may be in any of these `states`.
    /// `needs` says which lives have to be followed. Says which were seen to be in their tables.
    #[inline(never)]
    pub(super) fn walk<const N: usize>(
        &self,
        plan: &Plan,
        scenarios: &[Scenario],
        (states, needs): (States, [bool; 2]),
        chances: &mut Chances<Lanes<N>>,
        spans: &mut Spans<Lanes<N>>,
    ) -> Result<[bool; 2]> {
        spans.resize(self.spans(), Span::EMPTY).map_err(|_| DIVERGENT)?;
        let [_, only_first, only_second, both] = *chances;
        let is_alive = [!(only_first + both).is_zero(), !(only_second + both).is_zero()];
        // Whether a life's table has all its years; or its first span that has no step, and why. That
        // matters only if the life gets there.
        let mut find_steps = |is_needed: bool, is_second: bool| {
            let life =
                scenarios.iter().filter_map(move |Scenario { lives: [first, second], .. }| {
                    if is_second { second.as_ref() } else { first.as_ref() }
                });
            match is_needed && !steps::by_years(life.clone(), is_second, &self.times, spans) {
                true => (false, steps::by_spans(life, is_second, &self.times, spans)),
                false => (is_needed, None),
            }
        };
        let first = find_steps(needs[0] && is_alive[0], false);
        let second = find_steps(needs[1] && is_alive[1], true);
        let (has_rates, faults) = ([first.0, second.0], [first.1, second.1]);
        let rates = LapseRates::new(plan, scenarios);
        let count = match !is_alive[1] && plan.gate.is_none() && faults[0].is_none() {
            true => self.follow::<N, true>((plan, states, &faults), rates, chances, spans)?,
            false => self.follow::<N, false>((plan, states, &faults), rates, chances, spans)?,
        };
        spans.truncate(count);
        Ok(has_rates)
    }

    /// Gives each span the chances at its start, and says how many matter. A `SIMPLE` block has one
    /// life, no gate and no fault, and the compiler drops what those would need.
    #[inline(always)]
    fn follow<const N: usize, const SIMPLE: bool>(
        &self,
        (plan, states, faults): (&Plan, States, &[Option<(usize, Error)>; 2]),
        mut rates: LapseRates<N>,
        chances: &mut Chances<Lanes<N>>,
        spans: &mut [Span<Lanes<N>>],
    ) -> Result<usize> {
        let (mut now, mut count) = (*chances, 0);
        for (span, &[from, to]) in spans.iter_mut().zip(self.times.array_windows()) {
            let gate = plan.gate.filter(|&(_, time)| !SIMPLE && from < time - time_tolerance(time));
            if let Some((gate, _)) = gate {
                now = gate.possible().states().only(now);
            }
            // The first scenario alone is enough to see that the block goes on.
            let [none, first, second, both] = now;
            let goes_on = first.get(0) > 0.0 && states.holds(Alive::First);
            if !goes_on && states.chance(now).is_zero() {
                break;
            }
            if SIMPLE {
                (span.start[0], span.start[1]) = (none, first);
                now = stepped_alone(now, span.steps[0]);
            } else {
                for (fault, chance) in faults.iter().zip([first + both, second + both]) {
                    if let Some((number, error)) = *fault {
                        ensure(count < number || chance.is_zero(), error)?;
                    }
                }
                span.start = now;
                now = stepped(now, span.steps);
            }
            if let Some(date) = self.dates.get(count).filter(|date| date.states != States::NONE) {
                span.lapse = rates.in_year(date.policy_year)?;
                for (chance, alive) in
                    now.iter_mut().zip(Alive::STATES).take(if SIMPLE { 2 } else { 4 })
                {
                    if date.states.holds(alive) {
                        *chance = *chance - *chance * span.lapse;
                    }
                }
            }
            if let Some((gate, _)) = gate.filter(|&(_, time)| to >= time - time_tolerance(time)) {
                now = gate.states().only(now);
            }
            count += 1;
        }
        *chances = now;
        Ok(count)
    }

    /// Hands over each surrender's time, chance, amount and discount. `weights` are those of
    /// instalments of 1 on the lapse dates.
    #[inline(always)]
    pub(super) fn surrenders<const N: usize>(
        &self,
        weights: &Weighted<N>,
        spans: &[Span<Lanes<N>>],
        mut each: impl FnMut(f64, Lanes<N>, f64, Lanes<N>),
    ) -> Result<()> {
        let dates = self.dates.iter().zip(spans).zip(self.times.iter().skip(1)).enumerate();
        for (number, ((date, span), &time)) in dates.take(weights.end).skip(weights.first) {
            let discount = weights.weight(|rows| &rows.end, number);
            let mut add = |chance: Lanes<N>, amount: f64| match amount.is_nan() {
                true => chance.is_zero(),
                false => {
                    each(time, chance, amount, discount);
                    true
                }
            };
            let is_known = match date.values {
                [0.0, 0.0, 0.0, 0.0] => true,
                [0.0, amount, 0.0, 0.0] if span.start[3].is_zero() => {
                    add(span.steps[0].survivors(span.start[1]) * span.lapse, amount)
                }
                amounts => {
                    let states = stepped(span.start, span.steps).into_iter().zip(amounts);
                    states
                        .filter(|&(_, amount)| amount != 0.0)
                        .all(|(chance, amount)| add(chance * span.lapse, amount))
                }
            };
            if !is_known {
                return Err(self.fault.unwrap_or(DIVERGENT));
            }
        }
        Ok(())
    }
}

/// Turns each scenario's yearly lapse rates into the share that lapses on a date.
pub(super) struct LapseRates<'a, const N: usize> {
    scenarios: &'a [Scenario<'a>],
    per_year: f64,
    /// The policy years, from 0, for which `shares` hold.
    years: RangeInclusive<u32>,
    shares: Lanes<N>,
}

impl<'a, const N: usize> LapseRates<'a, N> {
    #[inline(always)]
    pub(super) fn new(plan: &Plan, scenarios: &'a [Scenario<'a>]) -> Self {
        let per_year = plan.lapses.map_or(1.0, |lapses| lapses.per_year);
        Self { scenarios, per_year, years: u32::MAX..=u32::MAX, shares: Lanes::ZERO }
    }

    #[inline(always)]
    pub(super) fn in_year(&mut self, year: u32) -> Result<Lanes<N>> {
        if year < *self.years.start() || year > *self.years.end() {
            self.move_to(year)?;
        }
        Ok(self.shares)
    }

    #[inline(never)]
    fn move_to(&mut self, year: u32) -> Result<()> {
        let (mut latest, mut is_last) = ((0.0, 0.0), true);
        for (Scenario { lapse_rates, .. }, share) in self.scenarios.iter().zip(&mut self.shares.0) {
            let rate =
                lapse_rates.get(year as usize).or(lapse_rates.last()).copied().unwrap_or(0.0);
            if rate != latest.0 {
                let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
                let refusal = Error::out_of_range(Word::Lapses, rate, rule);
                ensure((0.0..=1.0).contains(&rate), refusal.with_limit(f64::from(year) + 1.0))?;
                let is_yearly = self.per_year == 1.0;
                latest =
                    (rate, if is_yearly { rate } else { -exp_m1(ln_1p(-rate) / self.per_year) });
            }
            (*share, is_last) = (latest.1, is_last && year as usize + 1 >= lapse_rates.len());
        }
        self.years = year..=if is_last { u32::MAX } else { year };
        Ok(())
    }
}
