//! The chance of each state on regular dates.

use super::block::Block;
use super::course::Course;
use super::lists::empty;
use super::plan::{Needs, Plan};
use super::scenario::Scenario;
use super::schedule::{Kind, Places, Schedule};
use super::timeline::SPANS;
use super::walker::Walker;
use crate::Result;
use crate::model::{Chances, States};
use crate::numeric::time_tolerance;

/// Takes a date's number and the chances just after it, and says whether to go on.
pub(crate) type OnDate<'d> = &'d mut dyn FnMut(f64, Chances) -> Result<bool>;

/// Follows the lives to the plan's horizon, or until no policy is left. Date n is at the time
/// origin + n/per_year, and the plan is cut there. Policies that have lapsed, or have failed at the gate, are in no state.
#[inline(never)]
pub(crate) fn chances(
    plan: &mut Plan,
    scenario: &Scenario,
    (origin, per_year): (f64, f64),
    each: OnDate,
) -> Result<()> {
    let (origin, plan) = (plan.phases.align(origin), &*plan);
    let schedule = Schedule { kind: Kind::Arrears, origin, per_year, from: 1.0, to: f64::INFINITY };
    let scenarios = core::array::from_ref(scenario);
    let mut block = Block::new();
    let mut found = Found::new();
    let (mut walker, mut time, mut most) = (Walker::new(plan, scenarios), plan.moment.now, SPANS);
    while time < plan.horizon - time_tolerance(time) {
        block.move_on(plan, time, most);
        let mut later = walker;
        let first = match on_dates(plan, &block, &schedule, &mut later, &mut found) {
            // The block may reach past the end of a table that the caller will not need.
            Err(_) if block.spans() > 1 => {
                most = block.spans() / 2;
                continue;
            }
            first => first?,
        };
        for (&chances, later) in found.iter().zip(0_u32..) {
            if !each(first + f64::from(later), chances)? || chances == [0.0; 4] {
                return Ok(());
            }
        }
        (walker, time) = (later, block.end());
    }
    Ok(())
}

type Found = heapless::Vec<Chances, SPANS>;

/// Finds the chances on a block's dates, and gives the number of the first.
#[inline(never)]
fn on_dates(
    plan: &Plan,
    block: &Block,
    schedule: &Schedule,
    walker: &mut Walker<1>,
    found: &mut Found,
) -> Result<f64> {
    let chances = &mut empty();
    let others = &mut empty();
    let mut course = Course::new(block, chances, others);
    let mut room = Places::new();
    walker.walk(plan, Needs { states: States::ALL, lives: [true; 2] }, &mut course)?;
    let dates = schedule.dates_of_spans(&block.times, &mut room);
    found.clear();
    for &place in dates.places {
        found.push(course.chances_at(Kind::Advance, place.into(), 0)).ok();
    }
    Ok(dates.first)
}
