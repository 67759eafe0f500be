//! The forward pass: the chance of each state as time passes, and the present value of each stream.

use super::block::Block;
use super::course::Course;
use super::discounts::Discounting;
use super::flows::report;
use super::lists::empty;
use super::pass::{Pass, Room};
use super::payouts::Reporting;
use super::plan::Plan;
use super::scenario::Scenario;
use super::schedule::Places;
use super::sums::Sums;
use super::surrenders::{SurrenderValue, Surrenders};
use super::timeline::SPANS;
use super::walker::Walker;
use crate::error::ensure;
use crate::model::States;
use crate::numeric::{DIVERGENT, MOST_STEPS};
use crate::{Result, Status};

/// Values the streams of a plan in `N` scenarios, each to the bits that it has alone. Cash flows are
/// reported where there is only one.
///
/// With several scenarios, an error may be one that none of them meets alone.
#[inline(never)]
pub(crate) fn forward<'a, const N: usize>(
    plan: &'a Plan,
    scenarios: &'a [Scenario<'a>; N],
    surrender: Option<SurrenderValue>,
    reporting: Option<&mut Reporting>,
    sums: &mut Sums<N>,
) -> Result<()> {
    let mut forward = Forward {
        plan,
        scenarios,
        walker: Walker::new(plan, scenarios),
        discounting: Discounting::new(scenarios, plan.moment.now),
        sums,
    };
    let outcome = match surrender {
        Some(surrender) => forward.run_with(surrender, reporting),
        None => forward.run(None, reporting),
    };
    let lives = [Status::First, Status::Second].into_iter().zip(forward.walker.is_admitted());
    for (number, (life, is_admitted)) in lives.enumerate() {
        if !is_admitted && life.holds(plan.moment.alive) {
            let mut all = scenarios.iter().filter_map(|scenario| scenario.life(number));
            all.try_for_each(|life| life.admit(plan.moment.now))?;
        }
    }
    outcome
}

struct Forward<'a, 's, const N: usize> {
    plan: &'a Plan<'a>,
    scenarios: &'a [Scenario<'a>; N],
    walker: Walker<'a, N>,
    discounting: Discounting<'a, N>,
    sums: &'s mut Sums<N>,
}

impl<const N: usize> Forward<'_, '_, N> {
    /// Surrender values take a pass of their own. So they are found before a block's rows are on the stack,
    /// and only a pass that has them makes room for them.
    #[inline(never)]
    fn run_with(
        &mut self,
        surrender: SurrenderValue,
        reporting: Option<&mut Reporting>,
    ) -> Result<()> {
        let Plan { lapses, moment, .. } = self.plan;
        let valued =
            lapses.map_or(States::NONE, |it| it.valued & States::reachable_from(moment.alive));
        self.run(Some((&mut Surrenders::new(valued), surrender)), reporting)
    }

    #[inline(never)]
    fn run(
        &mut self,
        mut surrenders: Option<(&mut Surrenders, SurrenderValue)>,
        mut reporting: Option<&mut Reporting>,
    ) -> Result<()> {
        let mut block = Block::new();
        let (plan, mut time, mut spans, mut taken) = (self.plan, self.plan.moment.now, SPANS, 0);
        while self.sums.open() != 0 {
            let periods = ((time - plan.moment.now) * plan.fastest) as u32;
            ensure(periods.max(taken) < MOST_STEPS, DIVERGENT)?;
            block.move_on(plan, time, spans);
            let surrenders = surrenders.as_mut().map(|(all, value)| all.find(&block, *value));
            if self.take(&block, surrenders, reporting.as_deref_mut())? {
                (time, taken) = (block.end(), taken + block.spans().max(1) as u32);
                spans = SPANS.min(2 * spans);
            } else {
                spans = block.spans() / 2;
            }
        }
        Ok(())
    }

    /// Takes the block, or says that it should be tried with fewer spans.
    ///
    /// A block may reach past the end of a table or a curve that no stream will need by then. So an
    /// error counts only if it is met in a block of one span.
    #[inline(never)]
    fn take(
        &mut self,
        block: &Block,
        surrenders: Option<&Surrenders>,
        reporting: Option<&mut Reporting>,
    ) -> Result<bool> {
        let (open, needs) = (self.sums.open(), self.sums.needs(self.plan, block.start())?);
        let (walker, sums) = (self.walker, *self.sums);
        let chances = &mut empty();
        let others = &mut empty();
        let mut course = Course::new(block, chances, others);
        let walked = self.walker.walk(self.plan, needs, &mut course);
        let pass = Pass::new(self.plan, self.scenarios, &course, self.walker.chances());
        let rows = &mut empty();
        let factors = &mut empty();
        let room =
            &mut Room { discounting: &mut self.discounting, places: Places::new(), rows, factors };
        let needs_values = reporting.as_ref().is_none_or(|reporting| reporting.needs_values);
        let added = walked.and_then(|()| match needs_values || !self.sums.close_all(&pass) {
            true => self.sums.add_block(&pass, surrenders, room),
            false => Ok(()),
        });
        if let Err(error) = added {
            ensure(N == 1 && block.spans() > 1, error)?;
            (self.walker, *self.sums) = (walker, sums);
            return Ok(false);
        }
        if let Some(reporting) = reporting.filter(|_| N == 1) {
            report(reporting, &pass, (open, self.sums), surrenders, room)?;
        }
        Ok(true)
    }
}
