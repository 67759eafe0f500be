//! One status of two independent lives, followed to any time: for probabilities and distributions.

use super::year::YearOfAge;
use super::{Alive, Chances, Lifetime, Status, Step, chances_in, leaving, stepped};
use crate::Result;
use crate::error::ensure;
use crate::numeric::quadrature::{integrate, nodes};
use crate::numeric::{DIVERGENT, earlier, time_tolerance};

/// The first and the second life. One that nothing depends on may be left out.
pub(crate) type Lives<'a> = [Option<Lifetime<'a>>; 2];

/// A state this much less likely than the status no longer counts.
const FORGOTTEN: f64 = 1e-60;

/// Continuous payments that still matter after this many years are taken to diverge.
pub(crate) const HORIZON: f64 = 1e5;

/// Follows a status through time.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    lives: &'a Lives<'a>,
    status: Status,
    follows: [bool; 2],
    chances: Chances,
    time: f64,
    /// The year of age in which each life took its last step.
    years: [YearOfAge<'a>; 2],
}

impl<'a> Walk<'a> {
    /// Starts at a `time` at which it is known who is `alive`.
    pub(crate) fn new(lives: &'a Lives<'a>, status: Status, time: f64, alive: Alive) -> Self {
        Self::from(lives, status, time, chances_in(alive))
    }

    /// Starts at a `time` at which the states have these chances.
    pub(crate) fn from(lives: &'a Lives<'a>, status: Status, time: f64, chances: Chances) -> Self {
        Self { lives, status, follows: status.lives(), chances, time, years: [YearOfAge::NONE; 2] }
    }

    pub(crate) fn time(&self) -> f64 {
        self.time
    }

    /// The probability that the status holds.
    pub(crate) fn holding(&self) -> f64 {
        self.status.states().chance(self.chances)
    }

    /// The probability that the status holds, or may still come to hold.
    pub(crate) fn possible(&self) -> f64 {
        self.status.possible().states().chance(self.chances)
    }

    /// Whether the status can never hold again. Below the normal numbers a probability has lost
    /// its digits, and may never reach 0.
    pub(crate) fn is_over(&self) -> bool {
        self.possible() < f64::MIN_POSITIVE
    }

    /// The two lives, each if it matters and may be alive.
    fn followed(&self) -> [Option<&'a Lifetime<'a>>; 2] {
        let ([_, first, second, both], [a, b], [x, y]) = (self.chances, self.lives, self.follows);
        [
            a.as_ref().filter(|_| x && first + both > 0.0),
            b.as_ref().filter(|_| y && second + both > 0.0),
        ]
    }

    /// Refuses a life that is said to be alive at an age that nobody reaches.
    pub(crate) fn admit(&self) -> Result<()> {
        self.followed().into_iter().flatten().try_for_each(|life| life.admit(self.time))
    }

    /// Each life's next `span` years.
    pub(crate) fn steps(&self, span: f64) -> Result<[Step; 2]> {
        let step = |life: Option<&Lifetime>| {
            life.map_or(Ok(Step::STAY), |life| life.step(self.time, span))
        };
        let [first, second] = self.followed();
        Ok([step(first)?, step(second)?])
    }

    /// Moves on to a later time, and gives the probability that the status failed on the way.
    #[inline]
    pub(crate) fn advance(&mut self, to: f64) -> Result<f64> {
        if to <= self.time || self.is_over() {
            self.time = self.time.max(to);
            return Ok(0.0);
        }
        let mut steps = [Step::STAY; 2];
        let lives = self.followed().into_iter().zip(&mut self.years);
        for (step, (life, year)) in steps.iter_mut().zip(lives) {
            if let Some(life) = life {
                *step = life.step_in(year, self.time, to)?;
            }
        }
        let leaving = self.leaving(steps);
        (self.chances, self.time) = (stepped(self.chances, steps), to);
        if self.follows == [true, true] && self.status != Status::Joint {
            let least = FORGOTTEN * self.holding();
            self.chances = self.chances.map(|chance| if chance < least { 0.0 } else { chance });
        }
        Ok(leaving)
    }

    /// The walk as it stands at a later time.
    pub(crate) fn at(&self, time: f64) -> Result<Self> {
        let mut later = *self;
        later.advance(time).map(|_| later)
    }

    /// Moves on to a later time, and keeps only the outcomes in which `gate` then holds.
    pub(crate) fn pass_gate(&mut self, gate: Status, time: f64) -> Result<()> {
        let (status, [a, b], [x, y]) = (self.status, self.status.lives(), gate.lives());
        (self.status, self.follows) = (gate, [a || x, b || y]);
        self.admit()?;
        self.advance(time)?;
        (self.status, self.follows) = (status, [a, b]);
        self.chances = gate.states().only(self.chances);
        Ok(())
    }

    /// The probability that the status holds now and not after these steps.
    #[inline]
    pub(crate) fn leaving(&self, steps: [Step; 2]) -> f64 {
        leaving(self.status.states(), self.chances, steps)
    }

    /// How fast the probability of the status is falling, given a way to find each life's force.
    pub(crate) fn decline(&self, force: &dyn Fn(&Lifetime) -> Result<f64>) -> Result<f64> {
        if self.is_over() {
            return Ok(0.0);
        }
        let [_, first, second, both] = self.chances;
        let loss = |from, to| f64::from(self.status.holds(from)) - f64::from(self.status.holds(to));
        let exposed = [
            first * loss(Alive::First, Alive::None) + both * loss(Alive::Both, Alive::Second),
            second * loss(Alive::Second, Alive::None) + both * loss(Alive::Both, Alive::First),
        ];
        self.followed().into_iter().zip(exposed).try_fold(0.0, |sum, life| match life {
            (Some(life), exposed) if exposed != 0.0 => Ok(sum + exposed * force(life)?),
            _ => Ok(sum),
        })
    }

    /// f, the density of the status's lifetime.
    pub(crate) fn density(&self) -> Result<f64> {
        self.decline(&|life| life.force(self.time))
    }

    /// The part of the coming exits that is by one cause. The status is one life's.
    pub(crate) fn share(&self, cause: Option<u8>) -> Result<f64> {
        match (cause, self.followed()) {
            (Some(cause), [Some(life), _] | [_, Some(life)]) => life.share(self.time, cause),
            _ => Ok(1.0),
        }
    }

    /// The next time at which a force is not smooth.
    pub(crate) fn next_break(&self) -> f64 {
        let breaks = self.followed().into_iter().flatten().map(|life| life.next_break(self.time));
        breaks.fold(f64::INFINITY, f64::min)
    }

    /// The end of a piece, no later than `to`, that one quadrature rule integrates to full accuracy.
    ///
    /// A piece is halved until the rule reproduces each life's probability of dying in it. That
    /// closes in on a spike or an infinite force, down to a sliver too short for time to matter.
    pub(crate) fn smooth_until(&self, to: f64) -> Result<f64> {
        ensure(self.time < HORIZON, DIVERGENT)?;
        let mut to = earlier(earlier(to, self.next_break()), self.time + 1.0);
        for life in self.followed().into_iter().flatten().filter(|life| !life.is_linear(self.time))
        {
            while to - self.time > 16.0 * time_tolerance(life.table_age(to))
                && !is_smooth(life, self.time, to)?
            {
                to = self.time + (to - self.time) / 2.0;
            }
        }
        Ok(to)
    }

    /// Times in a smooth piece that stand for all the exits in it, each with its share of them.
    pub(crate) fn exit_times(&self, to: f64) -> Result<[(f64, f64); 8]> {
        let mut exits = [(0.0, 0.0); 8];
        for (exit, (time, weight)) in exits.iter_mut().zip(nodes(self.time, to)) {
            *exit = (time, weight * self.at(time)?.density()?);
        }
        let total: f64 = exits.iter().map(|(_, weight)| weight).sum();
        let seen = total > 0.0 && total.is_finite();
        Ok(exits
            .map(|(time, weight)| if seen { (time, weight / total) } else { (self.time, 0.125) }))
    }
}

fn is_smooth(life: &Lifetime, from: f64, to: f64) -> Result<bool> {
    let width = to - from;
    let step = life.step(from, width)?;
    if step.stay < 0.4 {
        return Ok(false);
    }
    let survival = |time| Ok(life.step(from, time - from)?.stay);
    if !life.has_exact_force(from) {
        let middle = from + width / 2.0;
        let halves = integrate(from, middle, &survival)? + integrate(middle, to, &survival)?;
        return Ok((integrate(from, to, &survival)? - halves).abs() <= 1e-14);
    }
    let deaths = integrate(from, to, &|time| Ok(survival(time)? * life.force(time)?))?;
    Ok((deaths - step.leave).abs() * width <= 1e-13 * step.leave + f64::MIN_POSITIVE)
}
