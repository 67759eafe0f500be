//! A block of spans: its times, its lapse dates, and the way of the lives through it.

use super::plan::{Plan, Scenario};
use super::schedule::Position;
use super::span::{Span, Spans};
use super::timeline::{Borders, SPANS, Times};
use super::weights::Weights;
use crate::error::ensure;
use crate::model::{Chances, Lifetime, States, YearOfAge, stepped};
use crate::numeric::{DIVERGENT, exp_m1, ln_1p, time_tolerance};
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

    /// Takes the lives through the block, for as long as they may be in any of these `states`. `needs`
    /// says which of them have to be followed.
    #[inline(never)]
    pub(super) fn walk<'a>(
        &self,
        plan: &Plan,
        scenario: &'a Scenario,
        (borders, states, needs): (Borders, States, [bool; 2]),
        (chances, years): (&mut Chances, &mut [YearOfAge<'a>; 2]),
        spans: &mut Spans,
    ) -> Result<()> {
        spans.resize(self.spans(), Span::EMPTY).map_err(|_| DIVERGENT)?;
        let [_, only_first, only_second, both] = *chances;
        let is_alive = [only_first + both > 0.0, only_second + both > 0.0];
        // Each life's first span that has no step, and why. It matters only if the life gets there.
        let mut faults = [(SPANS, DIVERGENT); 2];
        for (((life, year), fault), number) in scenario.lives.iter().zip(years).zip(&mut faults).zip(0..) {
            let is_followed = needs.get(number).zip(is_alive.get(number)) == Some((&true, &true));
            if let Some(life) = life.as_ref().filter(|_| is_followed) {
                *fault = find_steps(life, number == 1, year, borders, spans).unwrap_or(*fault);
            }
        }
        let is_simple = !is_alive[1] && plan.gate.is_none() && faults[0].0 == SPANS;
        let (rates, rules) = (LapseRates::new(plan, scenario), (plan, states, &faults));
        let count = match is_simple {
            true => self.follow::<true>(rules, rates, chances, spans)?,
            false => self.follow::<false>(rules, rates, chances, spans)?,
        };
        spans.truncate(count);
        Ok(())
    }

    /// Gives each span the chances at its start, and says how many matter. A `SIMPLE` block has one
    /// life, no gate and no fault, and the compiler drops what those would need.
    #[inline(always)]
    fn follow<const SIMPLE: bool>(
        &self,
        (plan, states, faults): (&Plan, States, &[(usize, Error); 2]),
        mut rates: LapseRates,
        chances: &mut Chances,
        spans: &mut [Span],
    ) -> Result<usize> {
        let (mut now, mut count) = (*chances, 0);
        for (span, &[from, to]) in spans.iter_mut().zip(self.times.array_windows()) {
            if SIMPLE {
                now = [now[0], now[1], 0.0, 0.0];
            }
            let gate = plan.gate.filter(|&(_, time)| !SIMPLE && from < time - time_tolerance(time));
            if let Some((gate, _)) = gate {
                now = gate.possible().states().only(now);
            }
            let [none, first, second, both] = now;
            let is_over = match SIMPLE {
                true => !(first > 0.0 && states.holds(Alive::First) || none > 0.0 && states.holds(Alive::None)),
                false => states.chance(now) == 0.0,
            };
            if is_over {
                break;
            }
            for (&(number, error), chance) in faults.iter().zip([first + both, second + both]) {
                ensure(SIMPLE || count < number || chance == 0.0, error)?;
            }
            span.start = now;
            now = stepped(now, span.steps);
            if let Some(date) = self.dates.get(count).filter(|date| date.states != States::NONE) {
                span.lapse = rates.on(date)?;
                for (chance, lapses) in now.iter_mut().zip(date.states.indicators()) {
                    *chance -= *chance * (lapses * span.lapse);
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

/// Gives spans the steps of a life that is alive at their start, until it cannot be. Says which span
/// has no step and why, if one has none. Nothing happens in the span that never ends.
#[inline(never)]
pub(super) fn find_steps<'a>(
    life: &'a Lifetime<'a>,
    is_second: bool,
    year: &mut YearOfAge<'a>,
    borders: Borders,
    spans: &mut [Span],
) -> Option<(usize, Error)> {
    let set = |span: &mut Span, step| span.steps[usize::from(is_second)] = step;
    let (mut number, mut own) = (0, *year);
    while let (Some([span, later @ ..]), Some(&[from, to, ..])) =
        (spans.get_mut(number..), borders.times.get(number..))
        && to < f64::INFINITY
    {
        let step = match life.step_in(&mut own, from, to) {
            Ok(step) => step,
            Err(error) => return Some((number, error)),
        };
        set(span, step);
        if step.stay == 0.0 {
            break;
        }
        if to - from > 0.99 {
            let alike = later.get_mut(..borders.repeats_of(number)).unwrap_or_default();
            number += own.give_next_years([from, to], alike, set);
        }
        number += 1;
    }
    *year = own;
    None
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
        let rate = self.yearly.get(year as usize).or(self.yearly.last()).copied().unwrap_or(0.0);
        if rate != self.latest.0 {
            let rule = "the rate of policy year {limit} is {seen}; it must lie from 0 to 1";
            let refusal = Error::out_of_range(Word::Lapses, rate, rule).with_limit(f64::from(year) + 1.0);
            ensure((0.0..=1.0).contains(&rate), refusal)?;
            let is_yearly = self.per_year == 1.0;
            self.latest =
                (rate, if is_yearly { rate } else { -exp_m1(ln_1p(-rate) / self.per_year) });
        }
        Ok(self.latest.1)
    }
}
