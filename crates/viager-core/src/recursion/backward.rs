//! The backward pass: the value of what is still to come, in each state and at each date.

use super::block::LapseRates;
use super::plan::{Plan, Scenario};
use super::quadrature::Integration;
use super::schedule::Position;
use super::span::{Span, Spans};
use super::steps;
use super::timeline::{Borders, SPANS, Times};
use super::values::Weighted;
use super::weights::Weights;
use crate::model::{States, Step, YearOfAge, chances_in, stepped};
use crate::numeric::{Lanes, Number, time_tolerance};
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
    let discount = |time: f64| scenario.discount.factor(plan.moment.now, time).map(Lanes::all);
    // The recursion runs on values that are discounted to the plan's time.
    let at_end = discount(end)?;
    let (mut values, start) =
        (stretch.later.map(|value| value * at_end), origin + first / per_year);
    let (mut times, mut passed) = (Times::new(), Position::of(end, origin, per_year).exact);
    let (mut rates, mut lapsed) =
        (LapseRates::<1>::new(plan, core::slice::from_ref(scenario)), f64::INFINITY);
    while end > start + time_tolerance(start) {
        plan.timeline.before(end, start, &mut times);
        let (borders, mut spans) = (Borders::of(&times), Spans::new());
        find_steps(scenario, &times, &mut spans);
        let mut payments = [[Lanes::ZERO; 4]; SPANS];
        for alive in states.iter() {
            add_payments(plan, scenario, sizes, (borders, &spans), alive, &mut payments)?;
        }
        let paid = payments.iter().rev().skip(SPANS.saturating_sub(spans.len()));
        for ((&[from, to], span), &paid) in
            times.array_windows().rev().zip(spans.iter().rev()).zip(paid)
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
                    (Lanes::all(rates.in_year(year.unwrap_or(0))?.get(0)), discount(to)?);
                let lapsing = lapses.states_from(to).0 & states;
                for (value, alive) in
                    values.iter_mut().zip(Alive::STATES).filter(|&(_, alive)| lapsing.holds(alive))
                {
                    let paid = if lapses.valued.holds(alive) {
                        on_lapse(date.exact, alive)
                    } else {
                        Lanes::ZERO
                    };
                    *value = *value + share * (paid * factor - *value);
                }
            }
            let mut earlier = paid;
            for (value, alive) in
                earlier.iter_mut().zip(Alive::STATES).filter(|&(_, alive)| states.holds(alive))
            {
                *value = *value + expected(&values, &span_from(alive, span.steps).lane(0));
            }
            let position = Position::of(from, origin, per_year);
            if position.is_on_date() && position.exact < passed {
                let factor = discount(from)?;
                each(position.exact, &earlier.map(|value| value / factor))?;
                passed = position.exact;
            }
            (values, end) = (earlier, from);
        }
    }
    Ok(())
}

/// Finds each life's step in each span, if it is alive at the start. A life that cannot be has NaN.
#[inline]
fn find_steps(scenario: &Scenario, times: &[f64], spans: &mut Spans<Lanes<1>>) {
    spans.resize(times.len().saturating_sub(1), Span::EMPTY).ok();
    for (life, is_second) in scenario.lives.iter().zip([false, true]) {
        let Some(life) = life else { continue };
        let goes_on = |span: &mut Span<Lanes<1>>| !span.step_of(is_second).stay.is_zero();
        if steps::by_years([life].into_iter(), is_second, times, spans)
            && spans.iter_mut().all(goes_on)
        {
            continue;
        }
        let mut year = YearOfAge::NONE;
        for (span, &[from, to]) in spans.iter_mut().zip(times.array_windows()) {
            let Step { stay, leave } = life
                .step_in(&mut year, from, to)
                .unwrap_or(Step { stay: f64::NAN, leave: f64::NAN });
            *span.step_of(is_second) = Step { stay: Lanes([stay]), leave: Lanes([leave]) };
        }
    }
}

/// A span that starts in a known state.
#[inline(always)]
fn span_from(alive: Alive, [first, second]: [Step<Lanes<1>>; 2]) -> Span<Lanes<1>> {
    let step = |status: Status, step| if status.holds(alive) { step } else { Step::STAY };
    let steps = [step(Status::First, first), step(Status::Second, second)];
    Span { start: chances_in(alive), steps, ..Span::EMPTY }
}

/// The mean at a span's start of values at its end. A state that nobody reaches needs no value.
#[inline(always)]
fn expected<const K: usize>(values: &Values<K>, span: &Span) -> Lanes<K> {
    let terms = stepped(span.start, span.steps).into_iter().zip(values);
    terms.fold(
        Lanes::ZERO,
        |sum, (chance, &value)| if chance == 0.0 { sum } else { sum + Lanes::all(chance) * value },
    )
}

/// Adds what the streams pay in each span, given the state at its start.
#[inline(never)]
fn add_payments<const K: usize>(
    plan: &Plan,
    scenario: &Scenario,
    sizes: &[Lanes<K>],
    (borders, steps): (Borders, &[Span<Lanes<1>>]),
    alive: Alive,
    payments: &mut [Values<K>; SPANS],
) -> Result<()> {
    let streams = plan.streams.iter().zip(sizes);
    let mut streams =
        streams.filter(|(stream, _)| stream.is_due() && stream.possible.holds(alive)).peekable();
    if streams.peek().is_none() {
        return Ok(());
    }
    let (mut spans, mut weights, now) =
        (Spans::new(), Weights::<1>::new(plan.has_bends), plan.moment.now);
    let times = borders.times;
    for &Span { steps, .. } in steps {
        spans.push(span_from(alive, steps)).ok();
    }
    for (stream, &size) in streams {
        let paid = payments.iter_mut().filter_map(|paid| paid.get_mut(usize::from(alive.index())));
        if plan.integrates(stream) {
            for ((times, span), paid) in times.windows(2).zip(&spans).zip(paid) {
                let mut integration = Integration::new(stream, scenario, now, 0.0);
                if integration
                    .run(times, [span.lane(0)].into_iter(), &mut |piece| {
                        *paid = *paid + size * Lanes::all(piece.value())
                    })
                    .is_err()
                {
                    *paid = Lanes::all(f64::NAN);
                }
            }
            continue;
        }
        weights.fold(stream, borders, now, &[scenario.discount])?;
        let mut weighted = Weighted::new(stream, &weights, weights.rows.each_ref());
        weighted.scale(times)?;
        weighted.each_value(
            core::slice::from_ref(scenario),
            (times, &spans),
            |span, Lanes([value])| {
                if let Some(paid) =
                    payments.get_mut(span).and_then(|paid| paid.get_mut(usize::from(alive.index())))
                {
                    *paid = *paid + size * Lanes::all(value);
                }
            },
        )?;
    }
    Ok(())
}
