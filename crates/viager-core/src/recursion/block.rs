//! A block of spans: its times, its lapse dates, and the way of the lives through it.

use super::plan::{Plan, Scenario};
use super::schedule::Position;
use super::span::{Span, Spans};
use super::steps;
use super::timeline::{Cuts, SPANS};
use super::weights::Weight;
use crate::error::ensure;
use crate::model::{Chances, States, stepped};
use crate::numeric::{DIVERGENT, exp_m1, ln_1p, time_tolerance};
use crate::{Alive, Error, Result, Status, Word};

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
    pub(super) cuts: Cuts,
    /// One for each span, for as long as there are lapses.
    pub(super) dates: heapless::Vec<LapseDate, SPANS>,
    /// Why a surrender value is unknown. It matters only if anybody is left to surrender.
    fault: Option<Error>,
}

impl Block {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { cuts: Cuts::new(), dates: heapless::Vec::new(), fault: None }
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
        plan.timeline.after(time, plan.horizon, spans, &mut self.cuts);
        self.dates.clear();
        self.fault = None;
        let Some(lapses) = &plan.lapses else { return };
        let valued = lapses.valued & States::reachable_from(plan.moment.alive);
        let mut passed = Position::of(time, 0.0, lapses.per_year).exact;
        let (mut lapsing, per_year) = ((States::NONE, f64::NEG_INFINITY), lapses.per_year as u32);
        for &time in self.cuts.times.iter().skip(1) {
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
            let mut values = [0.0; 4];
            if let Some(surrender) = &mut surrender {
                for (value, alive) in values.iter_mut().zip(Alive::STATES) {
                    if (states & valued).holds(alive) {
                        *value = surrender(number, alive).unwrap_or_else(|error| {
                            self.fault.get_or_insert(error);
                            f64::NAN
                        });
                    }
                }
            }
            self.dates.push(LapseDate { policy_year, states, values }).ok();
        }
    }

    #[inline]
    pub(super) fn spans(&self) -> usize {
        self.cuts.times.len().saturating_sub(1)
    }

    #[inline]
    pub(super) fn end(&self) -> f64 {
        self.cuts.times.last().copied().unwrap_or(f64::INFINITY)
    }

    /// Takes `chances` through the block, for as long as the lives may be in any of these `states`.
    /// `needs` says which lives have to be followed. Says which were seen to be in their tables.
    #[inline(never)]
    pub(super) fn walk(
        &self,
        plan: &Plan,
        scenario: &Scenario,
        (states, needs): (States, [bool; 2]),
        (chances, rates): (&mut Chances, &mut LapseRates),
        spans: &mut Spans,
    ) -> Result<[bool; 2]> {
        spans.clear();
        spans.resize(self.spans(), Span::EMPTY).map_err(|_| DIVERGENT)?;
        let ([_, only_first, only_second, both], times) = (*chances, &self.cuts.times);
        // A span that has no step matters only if the life gets there.
        let (mut has_rates, mut faults) = ([false; 2], [None; 2]);
        let is_alive = [only_first + both != 0.0, only_second + both != 0.0];
        for (number, is_second) in [(0, false), (1, true)] {
            if let (Some(Some(life)), Some(true), Some(true), Some(has_rates), Some(fault)) = (
                scenario.lives.get(number),
                needs.get(number),
                is_alive.get(number),
                has_rates.get_mut(number),
                faults.get_mut(number),
            ) {
                *has_rates = steps::by_years(life, is_second, times, spans);
                if !*has_rates {
                    *fault = steps::by_spans(life, is_second, times, spans);
                }
            }
        }
        let is_alone = !Status::Second.holds(plan.moment.alive) && !states.holds(Alive::None);
        let count = match is_alone && plan.gate.is_none() && faults[0].is_none() {
            true => self.follow_one(states, rates, chances, spans)?,
            false => self.follow((plan, states, &faults), rates, chances, spans)?,
        };
        spans.truncate(count);
        Ok(has_rates)
    }

    /// Gives each span its chances, and says how many spans matter.
    #[inline(never)]
    fn follow(
        &self,
        (plan, states, faults): (&Plan, States, &[Option<(usize, Error)>; 2]),
        rates: &mut LapseRates,
        chances: &mut Chances,
        spans: &mut [Span],
    ) -> Result<usize> {
        let (mut now, mut count) = (*chances, 0);
        let (gate, gate_time) =
            plan.gate.map_or((Status::Certain, f64::NEG_INFINITY), |(gate, time)| {
                (gate, time - time_tolerance(time))
            });
        let first_fault = faults.iter().flatten().map(|fault| fault.0).min().unwrap_or(SPANS);
        for (span, &[from, to]) in spans.iter_mut().zip(self.cuts.times.array_windows()) {
            if from < gate_time {
                now = gate.possible().states().only(now);
            }
            if states.chance(now) == 0.0 {
                break;
            }
            if count >= first_fault {
                let [_, first, second, both] = now;
                for (fault, chance) in faults.iter().zip([first + both, second + both]) {
                    fault.map_or(Ok(()), |(number, error)| {
                        ensure(count < number || chance == 0.0, error)
                    })?;
                }
            }
            let end = stepped(now, span.steps);
            span.set_chances(now, end);
            now = end;
            if let Some(date) = self.dates.get(count).filter(|date| date.states != States::NONE) {
                span.lapse = rates.in_year(date.policy_year)?;
                for (chance, lapses) in now.iter_mut().zip(date.states.indicators()) {
                    *chance -= *chance * (lapses * span.lapse);
                }
            }
            if from < gate_time && to >= gate_time {
                now = gate.states().only(now);
            }
            count += 1;
        }
        *chances = now;
        Ok(count)
    }

    /// The same for one life, where nothing is paid once it has died. So only its own chance is followed.
    #[inline(always)]
    fn follow_one(
        &self,
        states: States,
        rates: &mut LapseRates,
        [_, chance, ..]: &mut Chances,
        spans: &mut [Span],
    ) -> Result<usize> {
        let (mut alive, mut count) = (*chance, 0);
        for span in spans.iter_mut().take_while(|_| states.holds(Alive::First)) {
            if alive == 0.0 {
                break;
            }
            let end = span.steps[0].survivors(alive);
            (span.chances[1], alive) = ([alive, end], end);
            if let Some(date) = self.dates.get(count).filter(|date| date.states.holds(Alive::First))
            {
                span.lapse = rates.in_year(date.policy_year)?;
                alive -= alive * span.lapse;
            }
            count += 1;
        }
        *chance = alive;
        Ok(count)
    }

    /// Hands over each surrender's time, chance, amount and discount. `weights` are those of
    /// instalments of 1 on the lapse dates, from the span of the number `first` on.
    #[inline(always)]
    pub(super) fn surrenders(
        &self,
        (first, weights): (usize, &[Weight]),
        spans: &[Span],
        mut each: impl FnMut(f64, f64, f64, f64),
    ) -> Result<()> {
        let dates = self.dates.iter().zip(spans).zip(self.cuts.times.iter().skip(1)).skip(first);
        for (((date, span), &time), weight) in dates.zip(weights) {
            let mut pay = |chance: f64, amount: f64| {
                let chance = chance * span.lapse;
                if amount != 0.0 && chance != 0.0 {
                    each(time, chance, amount, weight.end);
                    return !amount.is_nan();
                }
                true
            };
            let is_known = match date.values {
                [0.0, amount, 0.0, 0.0] => pay(span.chances[1][1], amount),
                amounts => {
                    span.end().into_iter().zip(amounts).all(|(chance, amount)| pay(chance, amount))
                }
            };
            if !is_known {
                return Err(self.fault.unwrap_or(DIVERGENT));
            }
        }
        Ok(())
    }
}

/// Turns a scenario's yearly lapse rates into the share that lapses on a date.
#[derive(Clone, Copy)]
pub(super) struct LapseRates<'a> {
    rates: &'a [f64],
    per_year: f64,
    /// The yearly rate that was last asked for, and its share.
    latest: (f64, f64),
}

impl<'a> LapseRates<'a> {
    pub(super) const NONE: Self = Self { rates: &[], per_year: 1.0, latest: (0.0, 0.0) };

    #[inline(always)]
    pub(super) fn new(plan: &Plan, scenario: &Scenario<'a>) -> Self {
        let per_year = plan.lapses.as_ref().map_or(1.0, |lapses| lapses.per_year);
        Self { rates: scenario.lapse_rates, per_year, latest: (0.0, 0.0) }
    }

    /// In a policy year, counted from 0.
    #[inline(always)]
    pub(super) fn in_year(&mut self, year: u32) -> Result<f64> {
        let rate = self.rates.get(year as usize).or(self.rates.last()).copied().unwrap_or(0.0);
        if rate != self.latest.0 {
            let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
            let refusal = Error::out_of_range(Word::Lapses, rate, rule);
            ensure((0.0..=1.0).contains(&rate), refusal.with_limit(f64::from(year) + 1.0))?;
            let is_yearly = self.per_year == 1.0;
            self.latest =
                (rate, if is_yearly { rate } else { -exp_m1(ln_1p(-rate) / self.per_year) });
        }
        Ok(self.latest.1)
    }
}
