//! Each life's step through each span of a block, if it is alive at the span's start.

use super::plan::Plan;
use super::scenario::Scenario;
use super::span_course::{SpanCourse, bend_of_double_death};
use super::survivors::{StepByStep, Survivors};
use super::timeline::SPANS_BACK;
use crate::Alive;
use crate::model::{Lifetime, States, Step, YearOfAge, chances_in, leaving, stepped};
use crate::numeric::Lanes;

pub(super) type Steps = heapless::Vec<[Step; 2], SPANS_BACK>;

/// Writes the steps between these borders. A life that cannot be alive has NaN.
#[inline(never)]
pub(super) fn find_steps(plan: &Plan, scenarios: &[Scenario; 1], times: &[f64], steps: &mut Steps) {
    steps.resize(times.len().saturating_sub(1), [Step::STAY; 2]).ok();
    let ([scenario], Some(&start)) = (scenarios, times.first()) else { return };
    for number in 0..2 {
        let (Some(life), Some(mut survivors)) =
            (scenario.life(number), plan.survivors(scenarios, number, start))
        else {
            continue;
        };
        let own = steps.iter_mut().filter_map(|both| both.get_mut(number));
        let is_known = match survivors.is_linear() {
            true => from_survivors(&mut survivors, times, own).is_some(),
            false => one_after_another(life, times, own),
        };
        if !is_known {
            let (mut year, unknown) = (YearOfAge::NONE, Step { stay: f64::NAN, leave: f64::NAN });
            let own = steps.iter_mut().filter_map(|both| both.get_mut(number));
            for (step, &[from, to]) in own.zip(times.array_windows()) {
                *step = life.step_in(&mut year, from, to).unwrap_or(unknown);
            }
        }
    }
}

/// It fails unless anybody lives through all the spans.
#[inline(always)]
fn from_survivors<'s>(
    survivors: &mut Survivors<1>,
    times: &[f64],
    steps: impl Iterator<Item = &'s mut Step>,
) -> Option<()> {
    let ([mut alive, mut deaths], spans) =
        ([[Lanes::ZERO; SPANS_BACK]; 2], ..times.len().saturating_sub(1));
    let (alive, deaths) = (alive.get_mut(spans)?, deaths.get_mut(spans)?);
    let (fault, mut before) = (survivors.write(times, alive, deaths), 1.0);
    for ((step, &mut Lanes([alive])), &mut Lanes([deaths])) in steps.zip(alive).zip(deaths) {
        (*step, before) = (Step { stay: alive / before, leave: deaths / before }, alive);
    }
    (fault.is_none() && before >= f64::MIN_POSITIVE).then_some(())
}

/// The same on any mortality.
#[inline(always)]
fn one_after_another<'s>(
    life: &Lifetime,
    times: &[f64],
    steps: impl Iterator<Item = &'s mut Step>,
) -> bool {
    let mut all = StepByStep::new(life, times);
    steps.zip(times.array_windows()).all(|(step, &[from, to])| {
        *step = all.next(from, to).unwrap_or(Step { stay: 0.0, leave: 1.0 });
        step.stay != 0.0
    })
}

/// The course of some states through a span, from one state at its start. The step of a life that is
/// dead is left out, as it may be unknown.
#[inline(always)]
pub(super) fn course_from(
    alive: Alive,
    states: States,
    steps @ [a, b]: [Step; 2],
) -> SpanCourse<1> {
    let (start, [once_dead, ..]) = (f64::from(states.holds(alive)), states.indicators());
    let alone = |step: Step| {
        [start * step.stay + once_dead * step.leave, start * (1.0 - once_dead) * step.leave, 0.0]
    };
    let [end, exits, bend] = match alive {
        Alive::None => alone(Step::STAY),
        Alive::First => alone(a),
        Alive::Second => alone(b),
        Alive::Both => [
            states.chance(stepped(chances_in(alive), steps)),
            leaving(states, chances_in(alive), steps),
            a.leave * b.leave * bend_of_double_death(states),
        ],
    };
    SpanCourse {
        start: Lanes([start]),
        end: Lanes([end]),
        exits: Lanes([exits]),
        bend: Lanes([bend]),
    }
}
