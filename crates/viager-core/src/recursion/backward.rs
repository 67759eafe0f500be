//! The backward pass: the value of what is still to come, in each state and at each date.

use super::block::LapseRates;
use super::borders::Borders;
use super::plan::{Plan, Scenario};
use super::quadrature::Integration;
use super::schedule::Position;
use super::span::{Span, Spans};
use super::steps;
use super::stream::Stream;
use super::timeline::{Cuts, SPANS};
use super::values::StreamInBlock;
use super::weights::Weights;
use crate::model::{States, Step, YearOfAge, chances_in, stepped};
use crate::numeric::{Lanes, time_tolerance};
use crate::{Alive, Result, Status};

/// `K` values for each of [`Alive::STATES`]. NaN stands for one that cannot be found, as where nobody
/// reaches an age.
pub(crate) type Values<const K: usize> = [Lanes<K>; 4];

/// Gives what a lapse pays on the lapse date of this number, in a state.
pub(crate) type OnLapse<'l, const K: usize> = &'l mut dyn FnMut(f64, Alive) -> Lanes<K>;

/// The dates at which values are wanted. Date n is at the time origin + n/per_year.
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
    let Stretch { origin, per_year, first, mut end, states, .. } = *stretch;
    plan.cut_on((origin, per_year));
    let now = plan.moment.now;
    // The recursion runs on values that are discounted to the plan's time.
    let at_end = scenario.discount.factor(now, end)?;
    let (mut values, start) = (stretch.later, origin + first / per_year);
    values.iter_mut().for_each(|value| *value = *value * at_end);
    let (mut cuts, mut passed) = (Cuts::new(), Position::of(end, origin, per_year).exact);
    let (mut rates, mut lapsed) = (LapseRates::new(plan, scenario), f64::INFINITY);
    while end > start + time_tolerance(start) {
        plan.timeline.before(end, start, &mut cuts);
        let mut spans = Spans::new();
        let mut payments = [Values::<K>::default(); SPANS];
        find_steps(scenario, &cuts.times, &mut spans);
        for alive in Alive::STATES.into_iter().filter(|&alive| states.holds(alive)) {
            let may_pay = |stream: &Stream| stream.is_due() && stream.possible.holds(alive);
            if plan.streams.iter().any(may_pay) {
                add_payments(
                    plan,
                    scenario,
                    sizes,
                    (cuts.borders(), &mut spans),
                    alive,
                    &mut payments,
                )?;
            }
        }
        for ((&[from, to], span), paid) in
            cuts.times.array_windows().zip(&spans).zip(&payments).rev()
        {
            if let Some((gate, time)) = plan.gate
                && (to - time).abs() <= 2.0 * time_tolerance(time)
            {
                values = gate.states().only(values);
            }
            if let Some(lapses) = &plan.lapses
                && let date = Position::of(to, 0.0, lapses.per_year)
                && date.is_on_date()
                && date.exact <= lapses.last
                && date.exact < core::mem::replace(&mut lapsed, date.exact)
            {
                let year =
                    (date.exact as u32).saturating_sub(1).checked_div(lapses.per_year as u32);
                let (share, factor) =
                    (rates.in_year(year.unwrap_or(0))?, scenario.discount.factor(now, to)?);
                let lapsing = lapses.states_from(to).0 & states;
                for (value, alive) in
                    values.iter_mut().zip(Alive::STATES).filter(|&(_, alive)| lapsing.holds(alive))
                {
                    let paid = if lapses.valued.holds(alive) {
                        on_lapse(date.exact, alive)
                    } else {
                        Lanes::ZERO
                    };
                    *value = *value + (paid * factor - *value) * share;
                }
            }
            step_back(&mut values, paid, span.steps, states);
            let position = Position::of(from, origin, per_year);
            if position.is_on_date() && position.exact < passed {
                let (mut then, growth) = (values, 1.0 / scenario.discount.factor(now, from)?);
                then.iter_mut().for_each(|value| *value = *value * growth);
                each(position.exact, &then)?;
                passed = position.exact;
            }
            end = from;
        }
    }
    Ok(())
}

/// Finds each life's step in each span, if it is alive at the start. A life that cannot be has NaN.
#[inline]
fn find_steps(scenario: &Scenario, times: &[f64], spans: &mut Spans) {
    spans.resize(times.len().saturating_sub(1), Span::EMPTY).ok();
    for (life, is_second) in scenario.lives.iter().zip([false, true]) {
        let Some(life) = life else { continue };
        let goes_on = |span: &mut Span| span.step_of(is_second).stay != 0.0;
        let is_known = steps::by_years(life, is_second, times, spans)
            || steps::by_spans(life, is_second, times, spans).is_none();
        if is_known && spans.iter_mut().all(goes_on) {
            continue;
        }
        let (mut year, unknown) = (YearOfAge::NONE, Step { stay: f64::NAN, leave: f64::NAN });
        for (span, &[from, to]) in spans.iter_mut().zip(times.array_windows()) {
            *span.step_of(is_second) = life.step_in(&mut year, from, to).unwrap_or(unknown);
        }
    }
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

/// Adds what the streams pay in each span, given the state at its start.
#[inline(never)]
fn add_payments<const K: usize>(
    plan: &Plan,
    scenario: &Scenario,
    sizes: &[Lanes<K>],
    (borders, spans): (Borders, &mut [Span]),
    alive: Alive,
    payments: &mut [Values<K>; SPANS],
) -> Result<()> {
    // The step of a life that is dead is left out, as it may be unknown.
    let (mut all_steps, start) = (heapless::Vec::<_, SPANS>::new(), chances_in(alive));
    for span in spans.iter_mut() {
        all_steps.push(span.steps).ok();
        for (step, life) in span.steps.iter_mut().zip([Status::First, Status::Second]) {
            *step = if life.holds(alive) { *step } else { Step::STAY };
        }
        span.set_chances(start, stepped(start, span.steps));
    }
    let mut add = |span: usize, value: Lanes<K>| {
        let paid = payments.get_mut(span).and_then(|paid| paid.get_mut(usize::from(alive.index())));
        paid.into_iter().for_each(|paid| *paid = *paid + value);
    };
    let (mut weights, mut room) = (Weights::<1>::new(plan.has_bends), [0.0; SPANS]);
    let (now, times, streams) = (plan.moment.now, borders.times, plan.streams.iter().zip(sizes));
    for (stream, &size) in
        streams.filter(|(stream, _)| stream.is_due() && stream.possible.holds(alive))
    {
        if plan.integrates(stream) {
            for (number, (times, span)) in times.windows(2).zip(spans.iter()).enumerate() {
                let mut integration = Integration::new(stream, scenario, now, 0.0);
                let span = core::slice::from_ref(span);
                if integration
                    .run(times, span, &mut |piece| add(number, size * piece.value()))
                    .is_err()
                {
                    add(number, Lanes::all(f64::NAN));
                }
            }
            continue;
        }
        weights.fold(stream, borders, now, &[scenario.discount])?;
        let in_block = StreamInBlock::new(stream, &weights, times, &mut room)?;
        in_block.each_value(scenario, &weights.rows[0], (times, spans), |span, value| {
            add(span, size * value)
        })?;
    }
    spans.iter_mut().zip(all_steps).for_each(|(span, steps)| span.steps = steps);
    Ok(())
}
