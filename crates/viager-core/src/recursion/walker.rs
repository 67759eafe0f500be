//! Takes the lives through one block after another.
//!
//! Each life's survivors are found as if nothing else could happen to it. The chance of a state is then
//! the product of the survivors of those who are alive in it, and of a *factor* that holds all else: who
//! has died, and what lapses and the gate have left. So a lapse may depend on the state, and nothing is divided.

use super::block::Block;
use super::course::Course;
use super::lapse_rates::LapseRates;
use super::lists::Row;
use super::plan::{Needs, Plan};
use super::scenario::Scenario;
use super::schedule::{Kind, slack};
use super::survivors::{Fault, Survivors};
use crate::error::ensure;
use crate::model::{States, chances_in};
use crate::numeric::{DIVERGENT, Lanes};
use crate::{Alive, Result, Status};

#[derive(Clone, Copy)]
pub(super) struct Walker<'a, const N: usize> {
    lives: [Option<Survivors<'a, N>>; 2],
    /// One for each of [`Alive::STATES`].
    factors: [Lanes<N>; 4],
    lapses: LapseRates<'a, N>,
}

impl<'a, const N: usize> Walker<'a, N> {
    #[inline(always)]
    pub(super) fn new(plan: &'a Plan, scenarios: &'a [Scenario<'a>; N]) -> Self {
        Self {
            lives: [
                plan.survivors(scenarios, 0, plan.moment.now),
                plan.survivors(scenarios, 1, plan.moment.now),
            ],
            factors: chances_in(plan.moment.alive).map(Lanes::all),
            lapses: LapseRates::new(plan, scenarios),
        }
    }

    /// Whether each life has been seen to be in its tables.
    #[inline]
    pub(super) fn is_admitted(&self) -> [bool; 2] {
        self.lives.each_ref().map(|life| life.as_ref().is_some_and(|life| life.is_admitted))
    }

    #[inline(always)]
    fn alive(&self) -> [Lanes<N>; 2] {
        let [first, second] = &self.lives;
        let alive =
            |life: &Option<Survivors<N>>| life.as_ref().map_or(Lanes::ONE, |life| life.alive);
        [alive(first), alive(second)]
    }

    /// The chance of each state, where it has come to.
    #[inline(always)]
    pub(super) fn chances(&self) -> [Lanes<N>; 4] {
        chances_of(self.factors, self.alive())
    }

    /// Writes the course through the next block, in a `course` that is new.
    #[inline(never)]
    pub(super) fn walk(&mut self, plan: &Plan, needs: Needs, course: &mut Course<N>) -> Result<()> {
        let block = course.block;
        if let Some((gate, time)) = plan.gate {
            let is_after = |border: f64| time > border + slack(border);
            if !is_after(block.start()) && block.start() == plan.moment.now {
                self.factors = gate.states().only(self.factors);
            } else if is_after(block.start()) && !is_after(block.end()) {
                course.passing = gate.states();
            }
        }
        course.lapsing.resize(block.lapse_dates.len(), Lanes::ZERO).ok();
        for (share, date) in course.lapsing.iter_mut().zip(&block.lapse_dates) {
            *share = self.lapses.in_year(date.policy_year)?;
        }
        let (start, alive) = (self.alive(), plan.moment.alive);
        let is_alone =
            matches!(alive, Alive::First | Alive::Second) && !needs.states.holds(Alive::None);
        let faults = self.write_lives(needs, is_alone.then_some(alive), course);
        let followed =
            if is_alone { self.follow_one(alive, course) } else { self.follow_two(start, course) };
        followed.ok_or(DIVERGENT)?;
        if course.passing != States::ALL {
            self.factors = course.passing.only(self.factors);
        }
        // A span that has no step matters only if the life gets there.
        for (fault, life) in faults.iter().zip([Status::First, Status::Second]) {
            let Some((span, error)) = *fault else { continue };
            let is_reached = |lane| {
                let chances = course.chances_at(Kind::Advance, span, lane);
                needs.states.chance(chances) != 0.0 && life.states().chance(chances) != 0.0
            };
            ensure(!(0..N).any(is_reached), error)?;
        }
        Ok(())
    }

    /// Writes each life's own survivors and deaths, in the rows of the state in which it is alone. If one is
    /// `alone` for good, the other's are left empty.
    #[inline(always)]
    fn write_lives(
        &mut self,
        needs: Needs,
        alone: Option<Alive>,
        course: &mut Course<N>,
    ) -> [Option<Fault>; 2] {
        let ([_, only_first, only_second, both], mut faults) = (self.chances(), [None; 2]);
        let Course { block, chances: [_, first, second, _], deaths: [firsts, seconds, ..], .. } =
            course;
        let ([x, y], [needs_first, needs_second]) = (&mut self.lives, needs.lives);
        if alone != Some(Alive::Second) {
            faults[0] =
                write_life(x, needs_first && !(only_first + both).is_zero(), block, first, firsts);
        }
        if alone != Some(Alive::First) {
            faults[1] = write_life(
                y,
                needs_second && !(only_second + both).is_zero(),
                block,
                second,
                seconds,
            );
        }
        faults
    }

    /// Where one life is alive, and nothing is paid once it has died. So only its own state is followed.
    #[inline(always)]
    fn follow_one(&mut self, alive: Alive, course: &mut Course<N>) -> Option<()> {
        let (state, dates) = (usize::from(alive.index()), &course.block.lapse_dates);
        let (factor, chances) = (self.factors.get_mut(state)?, course.chances.get_mut(state)?);
        if dates.is_empty() && factor.0 == [1.0; N] {
            return Some(());
        }
        let ((first, ends), deaths) =
            (chances.split_first_mut()?, course.deaths.get_mut(state.wrapping_sub(1))?);
        let (mut lapses, mut left) = (dates.iter().zip(course.lapsing.iter()), *factor);
        let mut next = lapses.next();
        *first = *first * left;
        for (span, (end, deaths)) in ends.iter_mut().zip(deaths).enumerate() {
            (*end, *deaths) = (*end * left, *deaths * left);
            if let Some((date, &share)) = next.filter(|(date, _)| date.place() <= span + 1) {
                left = if date.states.holds(alive) { left - left * share } else { left };
                next = lapses.next();
            }
        }
        *factor = left;
        Some(())
    }

    /// Turns the rows of the two lives into those of the four states.
    #[inline(never)]
    fn follow_two(&mut self, start: [Lanes<N>; 2], course: &mut Course<N>) -> Option<()> {
        let Course { block, chances, deaths, lapsing, .. } = course;
        let (spans, mut factors) = (block.spans(), self.factors);
        chances.iter_mut().try_for_each(|row| row.resize(spans + 1, Lanes::ZERO).ok())?;
        deaths.iter_mut().try_for_each(|row| row.resize(spans, Lanes::ZERO).ok())?;
        for (row, chance) in chances.iter_mut().zip(chances_of(factors, start)) {
            *row.first_mut()? = chance;
        }
        let ([none, first, second, both], [firsts, seconds, to_first, to_second, to_none]) =
            (chances, deaths);
        let mut lapses = block.lapse_dates.iter().zip(lapsing.iter());
        let mut next = lapses.next();
        for span in 0..spans {
            let (first, second) = (first.get_mut(span + 1)?, second.get_mut(span + 1)?);
            let (firsts, seconds) = (firsts.get_mut(span)?, seconds.get_mut(span)?);
            let ([dead, only_first, only_second, together], [x, y], [dx, dy]) =
                (factors, [*first, *second], [*firsts, *seconds]);
            let (widower, widow) = (together * dy, together * dx);
            (*firsts, *seconds, *to_none.get_mut(span)?) =
                (only_first * dx, only_second * dy, widow * dy);
            (*to_first.get_mut(span)?, *to_second.get_mut(span)?) = (widower * x, widow * y);
            let dead = dead + ((*firsts + *seconds) + widow * dy);
            factors = [dead, only_first + widower, only_second + widow, together];
            [*none.get_mut(span + 1)?, *first, *second, *both.get_mut(span + 1)?] =
                chances_of(factors, [x, y]);
            if let Some((date, &share)) = next.filter(|(date, _)| date.place() <= span + 1) {
                date.take_off(share, &mut factors);
                next = lapses.next();
            }
        }
        self.factors = factors;
        Some(())
    }
}

#[inline(always)]
fn chances_of<const N: usize>(
    [none, first, second, both]: [Lanes<N>; 4],
    [x, y]: [Lanes<N>; 2],
) -> [Lanes<N>; 4] {
    [none, first * x, second * y, both * x * y]
}

/// A life that is not followed stays as it is.
#[inline(always)]
fn write_life<const N: usize>(
    life: &mut Option<Survivors<N>>,
    is_followed: bool,
    block: &Block,
    alive: &mut Row<N>,
    deaths: &mut Row<N>,
) -> Option<Fault> {
    let start = life.as_ref().map_or(Lanes::ONE, |life| life.alive);
    deaths.resize(block.spans(), Lanes::ZERO).ok();
    let Some(life) = life.as_mut().filter(|_| is_followed) else {
        alive.resize(block.times.len(), start).ok();
        return None;
    };
    alive.resize(block.times.len(), Lanes::ZERO).ok();
    let (first, later) = alive.split_first_mut()?;
    *first = start;
    life.write(&block.times, later, deaths)
}
