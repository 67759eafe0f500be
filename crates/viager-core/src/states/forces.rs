//! The force of each transition for one policy, as a formula and as a series.

use super::graph::{Graph, MOST_TRANSITIONS, Situation, transitions};
use super::polynomial::{Polynomial, RECIPROCALS};
use super::transition::{Intensity, Transition};
use crate::error::ensure;
use crate::model::{Force, Formula, is_past_the_end_of_life};
use crate::numeric::{exp_m1, next_on_grid, periods_passed, time_tolerance};
use crate::{Error, Life, Result, Word};

/// Probabilities that add up to within this of 1 empty a state.
const ROUNDING: f64 = 1e-12;

/// A transition on the clock of one policy, which starts at issue.
pub(super) struct Hazard<'a> {
    pub(super) transition: Transition<()>,
    /// An error counts only once the transition can be made.
    force: Result<Basic<'a>>,
    /// When it can first be made, and when no longer. For one at an exact age, both are that time.
    pub(super) starts: f64,
    ends: f64,
    /// When its stress ends.
    stress_ends: f64,
    /// The age of its life at issue.
    age: f64,
}

#[derive(Clone, Copy)]
enum Basic<'a> {
    Of(Force<'a>),
    Constant(f64),
}

pub(super) type Hazards<'a> = heapless::Vec<Hazard<'a>, MOST_TRANSITIONS>;

pub(super) fn find_hazards<'a>(
    graph: &'a dyn Graph,
    situation: &Situation,
    hazards: &mut Hazards<'a>,
) -> Result<()> {
    for transition in transitions(graph) {
        let rated = *situation.life(transition.is_of_second_life)?;
        let standard =
            Life { rating: 1.0, qx_factor: 1.0, added_force: 0.0, age_shift: 0.0, ..rated };
        let life = if transition.is_death { rated } else { standard };
        let force = match transition.intensity {
            Intensity::Of(mortality) => {
                Force::new(mortality, &life, situation.fractional).map(Basic::Of)
            }
            Intensity::Constant(number) => rated_constant(number, &life, graph.is_yearly()),
            Intensity::AtAge(_) => Ok(Basic::Constant(0.0)),
        };
        let ages = transition
            .exact_age()
            .map_or([transition.start_age, transition.end_age], |age| [age; 2]);
        let ([starts, ends], age) = (ages.map(|age| age - life.age), life.age);
        let stress_ends = transition
            .stress
            .map_or(f64::NEG_INFINITY, |stress| situation.contract.valuation_time() + stress.years);
        hazards
            .push(Hazard {
                transition: transition.map(|_| ()),
                force,
                starts,
                ends,
                stress_ends,
                age,
            })
            .ok();
    }
    Ok(())
}

/// A force is rated as a law is, and a probability as a table's rate is.
fn rated_constant(number: f64, life: &Life, is_probability: bool) -> Result<Basic<'static>> {
    let rating = life.ratings();
    let rule = "applies to a table's yearly rates; for a force, use `rating`";
    ensure(is_probability || life.qx_factor == 1.0, Error::meaningless(Word::QxFactor, rule))?;
    let number = rating.of_rate(number);
    Ok(Basic::Constant(match is_probability {
        true if !rating.changes_force() || number >= 1.0 => number,
        true => -exp_m1(-rating.apply(-crate::numeric::ln_1p(-number), 1.0)?),
        false => rating.apply(number, 1.0)?,
    }))
}

impl Hazard<'_> {
    pub(super) fn is_jump(&self) -> bool {
        self.transition.exact_age().is_some()
    }

    fn is_open(&self, time: f64) -> bool {
        let time = time + time_tolerance(self.age + time);
        self.starts <= time && time < self.ends && self.transition.times > 0.0
    }

    /// The next time at which its force is not smooth, or it is made at an exact age.
    pub(super) fn next_break(&self, after: f64) -> f64 {
        let later = after + time_tolerance(self.age + after);
        let ends =
            if self.stress_ends > later { self.ends.min(self.stress_ends) } else { self.ends };
        match &self.force {
            _ if self.starts > later => self.starts,
            _ if self.ends <= later => f64::INFINITY,
            Ok(Basic::Of(force)) => force.next_break(after).min(ends),
            _ => ends,
        }
    }

    /// What its stress multiplies the force by just after a time, and then adds to it.
    fn stress_at(&self, time: f64) -> [f64; 2] {
        let stress = self
            .transition
            .stress
            .filter(|_| time + time_tolerance(self.age + time) < self.stress_ends);
        stress.map_or([1.0, 0.0], |stress| [stress.factor, stress.points])
    }

    /// The same, counting the anniversaries of the times at which it starts and ends.
    pub(super) fn next_yearly_break(&self, after: f64) -> f64 {
        let borders =
            [self.starts, self.ends, self.stress_ends].into_iter().filter(|time| time.is_finite());
        borders.map(|time| next_on_grid(time, 1.0, after)).fold(self.next_break(after), f64::min)
    }

    /// Its force from a time to the next break. If its table has ended, the force is infinite,
    /// unless the life `is_given` as being in the state.
    pub(super) fn formula(&self, time: f64, is_given: bool) -> Result<Formula> {
        let find = || {
            let formula = self.standard(time, is_given)?;
            let [factor, points] = self.stress_at(time);
            let rule = "points cannot be added to this law";
            ensure(
                points == 0.0 || !matches!(formula, Formula::Sampled(_)),
                Error::unsupported(Word::Model, rule),
            )?;
            Ok(formula.rated(self.multiple(time)? * factor, points))
        };
        match self.is_open(time) {
            true => find().map_err(|error| self.transition.locate(error)),
            false => Ok(Formula::ZERO),
        }
    }

    fn standard(&self, time: f64, is_given: bool) -> Result<Formula> {
        match self.force.as_ref().map_err(|error| *error)? {
            Basic::Constant(force) => Ok(Formula::constant(*force)),
            Basic::Of(force) => match force.formula(time) {
                Err(error) if is_past_the_end_of_life(error) && !is_given => {
                    Ok(Formula::Infinite(1.0))
                }
                formula => formula,
            },
        }
    }

    fn multiple(&self, time: f64) -> Result<f64> {
        match (&self.force, self.transition.cause) {
            (Ok(Basic::Of(force)), Some(cause)) => {
                Ok(self.transition.times * force.share(time, cause)?)
            }
            _ => Ok(self.transition.times),
        }
    }

    /// Its force, integrated between two times.
    pub(super) fn between(&self, from: f64, to: f64) -> Result<f64> {
        self.integrated(from, to, &|time| self.formula(time, false), &|time| self.next_break(time))
    }

    fn integrated(
        &self,
        mut from: f64,
        to: f64,
        formula: &dyn Fn(f64) -> Result<Formula>,
        next_break: &dyn Fn(f64) -> f64,
    ) -> Result<f64> {
        let mut hazard = 0.0;
        while from < to - time_tolerance(self.age + to) && hazard < f64::INFINITY {
            let end = next_break(from).min(to);
            hazard += match (formula(from)?, &self.force) {
                (formula, Ok(Basic::Of(force))) => force.hazard(formula, from, end - from)?,
                (Formula::Rational { constant, .. }, _) => constant * (end - from),
                _ => 0.0,
            };
            from = end;
        }
        Ok(hazard)
    }

    /// Its probability in the policy year that starts at a time.
    fn probability(&self, year: f64, is_given: bool) -> Result<f64> {
        let find = || match self.force.as_ref().map_err(|error| *error)? {
            Basic::Constant(probability) => Ok(probability * self.transition.times),
            Basic::Of(force) => {
                let standard = |time| self.standard(time, is_given && time == year);
                let hazard =
                    self.integrated(year, year + 1.0, &standard, &|time| force.next_break(time))?;
                Ok(-exp_m1(-hazard) * self.multiple(year)?)
            }
        };
        if self.is_open(year) {
            // The year in which a stress ends has a part of it.
            let part = (self.stress_ends - year).clamp(0.0, 1.0);
            let [factor, points] = self.stress_at(year);
            let stressed = |chance: f64| {
                if chance < 1.0 {
                    chance + part * (chance * (factor - 1.0) + points)
                } else {
                    chance
                }
            };
            find().map(stressed).map_err(|error| self.transition.locate(error))
        } else {
            Ok(0.0)
        }
    }

    /// Its force as a series over a piece, times the length. Says whether that is accurate.
    pub(super) fn expand(
        &self,
        formula: Formula,
        from: f64,
        length: f64,
        series: &mut Polynomial,
    ) -> Result<bool> {
        series.clear();
        let (constant, level, rate, is_rational) = match (formula, &self.force) {
            (Formula::Rational { constant, level, rate }, _) => (constant, level, rate, true),
            (Formula::Exponential { constant, level, rate }, _) => (constant, level, rate, false),
            (Formula::Sampled(factor), Ok(Basic::Of(force))) => {
                let sample = |s: f64| Ok(factor * length * force.sample(from + s * length)?);
                let (found, error) =
                    Polynomial::through(&sample).map_err(|error| self.transition.locate(error))?;
                *series = found;
                // The rounding of an age shows in a steep force.
                let rounding = 1e-15 * (self.age + from) / length * found.term(1).abs();
                return Ok(error <= force.noise() * found.term(0).abs() + rounding + 1e-18);
            }
            _ => return Ok(true),
        };
        let (mut term, ratio) = (level * length, rate * length);
        let least = 1e-17 * (term.abs() + (constant * length).abs());
        series.push(constant * length + term);
        for part in RECIPROCALS {
            term *= if is_rational { ratio } else { ratio * part };
            if term.abs() <= least {
                break;
            }
            series.push(term);
        }
        // A force that falls may be lowered by a constant to below 0.
        let rule = "the force becomes negative before age {seen}";
        let refusal = Error::out_of_range(Word::Model, self.age + from + length, rule);
        ensure(constant >= 0.0 || series.at_end() >= 0.0, self.transition.locate(refusal))
            .map(|()| true)
    }
}

/// The forces out of a state in a model by yearly probabilities, for those who have not yet moved in
/// this policy year. Hands over each transition's number with its formula.
pub(super) fn yearly_formulas(
    hazards: &[Hazard],
    state: u8,
    time: f64,
    is_given: bool,
    each: &mut dyn FnMut(u8, Formula),
) -> Result<()> {
    let year = periods_passed(time, 1.0);
    let (mut chances, mut age) = (heapless::Vec::<_, MOST_TRANSITIONS>::new(), year);
    for (hazard, number) in
        hazards.iter().zip(0..u8::MAX).filter(|(hazard, _)| hazard.transition.from == state)
    {
        let is_end =
            matches!(hazard.transition.intensity, Intensity::Of(())) && hazard.transition.is_death;
        chances.push((number, hazard.probability(year, is_given)?, is_end)).ok();
        age = hazard.age + year;
    }
    // Where a table of deaths ends, nobody is left to make another transition.
    let deaths: f64 =
        chances.iter().filter(|(.., is_end)| *is_end).map(|(_, chance, _)| chance).sum();
    if (deaths - 1.0).abs() <= ROUNDING {
        chances.retain(|(.., is_end)| *is_end);
    }
    let total: f64 = chances.iter().map(|(_, chance, _)| chance).sum();
    let rule = "at age {limit} the probabilities of leaving add up to {seen}, which is more than 1";
    let refusal =
        Error::out_of_range(Word::Model, total, rule).with_limit(age).between(state, state);
    ensure(total <= 1.0 + ROUNDING, refusal)?;
    let total = if total >= 1.0 - ROUNDING { 1.0 } else { total };
    for &(number, chance, _) in &chances {
        each(number, Formula::uniform(chance, total, year + 1.0 - time));
    }
    Ok(())
}
