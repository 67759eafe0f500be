//! The chance of each state on regular dates.

use super::block::{Block, LapseRates};
use super::plan::{Plan, Scenario};
use super::schedule::Position;
use super::span::{Span, Spans};
use super::timeline::SPANS;
use crate::Result;
use crate::model::{States, chances_in};

/// Takes a date's number and the chances just after it, and says whether to go on.
pub(crate) type OnDate<'d> = &'d mut dyn FnMut(f64, [f64; 4]) -> Result<bool>;

/// Follows the lives to the plan's horizon, or until no policy is left. Date n is at the time
/// origin + n/per_year. Policies that have lapsed, or can no longer pass the gate, are in no state.
#[inline(never)]
pub(crate) fn chances(
    plan: &mut Plan,
    scenario: &Scenario,
    dates: (f64, f64),
    each: OnDate,
) -> Result<()> {
    plan.cut_on(dates);
    let needs = (States::ALL, scenario.lives.each_ref().map(Option::is_some));
    let (mut now, mut rates) = (chances_in(plan.moment.alive), LapseRates::new(plan, scenario));
    let (mut block, mut time, mut most, mut passed) = (Block::new(), plan.moment.now, SPANS, 0.0);
    while time < f64::INFINITY {
        block.move_to(plan, time, most, None);
        let (mut spans, mut later) = (Spans::new(), now);
        match block.walk(plan, scenario, needs, (&mut later, &mut rates), &mut spans) {
            // The block may reach past the end of a table that the caller will not need.
            Err(_) if block.spans() > 1 => most = block.spans() / 2,
            outcome => {
                outcome?;
                let after = spans.iter().skip(1).map(Span::start).chain([later]);
                for (&time, chances) in block.cuts.times.iter().skip(1).zip(after).take(spans.len())
                {
                    let position = Position::of(time, dates.0, dates.1);
                    let is_date =
                        time < f64::INFINITY && position.is_on_date() && position.exact > passed;
                    passed = if is_date { position.exact } else { passed };
                    if is_date && !each(passed, chances)? {
                        return Ok(());
                    }
                }
                (now, time) =
                    (later, if spans.len() < block.spans() { f64::INFINITY } else { block.end() });
            }
        }
    }
    Ok(())
}
