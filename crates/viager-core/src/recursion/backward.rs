//! The backward pass: the value of what is still to come, in each state and at each date.

use super::block::Block;
use super::discounts::Discounting;
use super::lapse_rates::LapseRates;
use super::lists::Numbers;
use super::paid::{Paying, Values};
use super::plan::Plan;
use super::scenario::Scenario;
use super::schedule::{Kind, Places, Schedule, slack};
use super::steps::{Steps, find_steps};
use super::timeline::SPANS_BACK;
use crate::model::{States, Step};
use crate::numeric::{Lanes, time_tolerance};
use crate::{Alive, Result};

/// Gives what a lapse pays on the lapse date of this number, in a state.
pub(crate) type OnLapse<'l, const K: usize> = &'l mut dyn FnMut(f64, Alive) -> Lanes<K>;

/// The dates at which values are wanted, and on which the plan is cut. Date n is at the time origin + n/per_year.
pub(crate) struct Stretch<const K: usize> {
    pub(crate) origin: f64,
    pub(crate) per_year: f64,
    /// The first date. It is after the plan's own time.
    pub(crate) first: f64,
    /// The time at which the pass starts. It is after the last date.
    pub(crate) end: f64,
    /// The values at `end` of all that the plan leaves out.
    pub(crate) later: Values<K>,
    /// The states that matter. They include all that can follow them.
    pub(crate) states: States,
}

/// Hands over, from the last date back, each date's number and `K` sums there. Each sum takes the
/// plan's streams at sizes of its own.
///
/// What is paid in advance on a date is still to come, and all else of that date has been paid. Its
/// lapses are past. A gate that has passed is taken to have held.
pub(crate) fn backward<const K: usize>(
    plan: &mut Plan,
    scenario: &Scenario,
    sizes: &[Lanes<K>],
    stretch: &Stretch<K>,
    on_lapse: OnLapse<K>,
    each: &mut dyn FnMut(f64, &Values<K>) -> Result<()>,
) -> Result<()> {
    let Stretch { origin, per_year, first, end, states, .. } = *stretch;
    let (origin, mut end) = (plan.phases.align(origin), plan.phases.align(end));
    let (now, scenarios) = (plan.moment.now, core::array::from_ref(scenario));
    let wanted = Schedule { kind: Kind::Advance, origin, per_year, from: first, to: f64::INFINITY };
    // The recursion runs on values that are discounted to the plan's time.
    let at_end = scenario.discount.factor(now, end)?;
    let (mut values, start) = (stretch.later, wanted.time_of(first));
    values.iter_mut().for_each(|value| *value = *value * at_end);
    let mut block = Block::new();
    let mut rates = LapseRates::new(plan, scenarios);
    let mut discounting = Discounting::new(scenarios, now);
    while end > start + time_tolerance(start) {
        block.move_back(plan, end, start);
        if let Some((gate, _)) = plan.gate.filter(|&(_, time)| (end - time).abs() <= slack(time)) {
            values = gate.states().only(values);
        }
        let mut steps = Steps::new();
        let mut paid = heapless::Vec::<Values<K>, SPANS_BACK>::new();
        find_steps(plan, scenarios, &block.times, &mut steps);
        paid.resize(steps.len(), Values::default()).ok();
        for (stream, &size) in plan.streams.iter().zip(sizes).filter(|(stream, _)| stream.is_due())
        {
            let (size, states, times) =
                (size * stream.scale, states & stream.possible, &block.times);
            Paying { plan, scenario, stream, size, states, times, steps: &steps, paid: &mut paid }
                .add_all(&mut discounting)?;
        }
        let mut places = Places::new();
        let mut factors = [Numbers::new()];
        let dates = wanted.dates_of_spans(&block.times, &mut places);
        let [factors] = match dates.places.len() {
            0 => [&[][..]],
            count => discounting.of(wanted.grid())?.factors(dates.first, count, &mut factors)?,
        };
        let (mut dates_left, mut lapses_left) = (dates.places, block.lapse_dates.as_slice());
        for (span, (&steps, paid)) in steps.iter().zip(paid.iter()).enumerate().rev() {
            while let ([earlier @ .., date], Some(lapses)) = (lapses_left, &plan.lapses)
                && date.place() > span
            {
                let number = block.first_lapse + earlier.len() as u32 as f64;
                let share = rates.in_year(date.policy_year)?.get(0);
                let factor = scenario.discount.factor(now, number / lapses.per_year)?;
                for (value, alive) in values.iter_mut().zip(Alive::STATES) {
                    if (date.states & states).holds(alive) {
                        let is_valued = lapses.valued.holds(alive);
                        let paid = if is_valued { on_lapse(number, alive) } else { Lanes::ZERO };
                        *value = *value + (paid * factor - *value) * share;
                    }
                }
                lapses_left = earlier;
            }
            step_back(&mut values, paid, steps, states);
            while let [earlier @ .., place] = dates_left
                && usize::from(*place) >= span
            {
                let growth = 1.0 / factors.get(earlier.len()).unwrap_or(&f64::NAN);
                each(
                    dates.first + earlier.len() as u32 as f64,
                    &values.map(|value| value * growth),
                )?;
                dates_left = earlier;
            }
        }
        end = block.start();
    }
    Ok(())
}

/// From the values at the end of a span to those at its start, given what is `paid` in it.
#[inline(always)]
fn step_back<const K: usize>(
    values: &mut Values<K>,
    paid: &Values<K>,
    [a, b]: [Step; 2],
    states: States,
) {
    // A state that nobody reaches needs no value.
    let part =
        |chance: f64, value: Lanes<K>| if chance == 0.0 { Lanes::ZERO } else { value * chance };
    let mean = |step: Step, alive, dead| part(step.stay, alive) + part(step.leave, dead);
    let [none, first, second, both] = *values;
    values[0] = paid[0] + none;
    if states.holds(Alive::First) {
        values[1] = paid[1] + mean(a, first, none);
    }
    if states.holds(Alive::Second) {
        values[2] = paid[2] + mean(b, second, none);
    }
    if states.holds(Alive::Both) {
        values[3] = paid[3] + mean(a, mean(b, both, first), mean(b, second, none));
    }
}
