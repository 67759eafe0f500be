//! One life's survivors and deaths, from border to border.

use super::lists::empty;
use super::schedule::ends_of;
use super::timeline::BORDERS;
use crate::model::{Bends, Lifetime, MakehamSteps, Step, YearOfAge};
use crate::numeric::{Lanes, time_tolerance};
use crate::{Error, Result};

/// The first span for which a life has no step, and why.
pub(super) type Fault = (usize, Error);

/// A life in `N` scenarios that have the same [`Bends`]. It is alive at the start.
#[derive(Clone, Copy)]
pub(super) struct Survivors<'a, const N: usize> {
    lives: [&'a Lifetime<'a>; N],
    bends: &'a Bends,
    /// The time that it has come to, and the chance of being alive then.
    time: f64,
    pub(super) alive: Lanes<N>,
    line: Line<N>,
    /// The time at which it started, and whether it has been seen to be in its tables then.
    began: f64,
    pub(super) is_admitted: bool,
}

/// A stretch in which survivors run in a straight line.
#[derive(Clone, Copy)]
struct Line<const N: usize> {
    end: f64,
    /// Those who are alive at its end, and the deaths that it would have in a year.
    left: Lanes<N>,
    deaths: Lanes<N>,
}

/// Whole years of age that lie ahead. Year n starts at origin + (passed + n).
struct Years<const N: usize> {
    origin: f64,
    passed: f64,
    next: usize,
    /// Each scenario's rates.
    rates: [heapless::Vec<f64, BORDERS>; N],
}

impl<const N: usize> Years<N> {
    /// The line of the next, for those who are alive at its start.
    #[inline(always)]
    fn next_line(&mut self, alive: Lanes<N>) -> Option<Line<N>> {
        let mut rates = Lanes::ZERO;
        for (rate, own) in rates.0.iter_mut().zip(&self.rates) {
            *rate = *own.get(self.next)?;
        }
        self.next += 1;
        let (end, deaths) = (self.origin + (self.passed + self.next as u32 as f64), alive * rates);
        // Rates are seldom high, and a test that is foreseen holds up no later year.
        let left = match rates.0.iter().fold(true, |all, &rate| all & (rate < 0.5)) {
            true => alive - deaths,
            false => few_survivors(alive, rates),
        };
        Some(Line { end, left, deaths })
    }
}

#[cold]
fn few_survivors<const N: usize>(alive: Lanes<N>, rates: Lanes<N>) -> Lanes<N> {
    alive.zip_with(rates, |all, rate| Step::of_year(rate).survivors(all))
}

impl<'a, const N: usize> Survivors<'a, N> {
    #[inline(always)]
    pub(super) fn new(lives: [&'a Lifetime<'a>; N], bends: &'a Bends, time: f64) -> Self {
        Self {
            lives,
            bends,
            time,
            alive: Lanes::ONE,
            line: Line { end: time, left: Lanes::ONE, deaths: Lanes::ZERO },
            began: time,
            is_admitted: false,
        }
    }

    #[inline(always)]
    pub(super) fn is_linear(&self) -> bool {
        self.bends.is_linear
    }

    /// Writes those alive at the end of each span, and the deaths in it, over zeros. From a fault on,
    /// nobody dies.
    #[inline]
    pub(super) fn write(
        &mut self,
        times: &[f64],
        alive: &mut [Lanes<N>],
        deaths: &mut [Lanes<N>],
    ) -> Option<Fault> {
        let fault = match self.is_linear() {
            true => self.write_lines(times, alive, deaths),
            false => self.write_steps(times, alive, deaths),
        };
        if let Some((span, _)) = fault {
            let before = alive.get(span.wrapping_sub(1)).copied().unwrap_or(self.alive);
            alive.get_mut(span..).unwrap_or_default().fill(before);
            deaths.get_mut(span..).unwrap_or_default().fill(Lanes::ZERO);
        }
        self.alive = alive.last().copied().unwrap_or(self.alive);
        fault
    }

    #[inline(never)]
    fn write_lines(
        &mut self,
        times: &[f64],
        alive: &mut [Lanes<N>],
        deaths: &mut [Lanes<N>],
    ) -> Option<Fault> {
        // A little more than the tolerance within which a pass takes two times for one.
        let (last, mut years) =
            (ends_of(times).1, Years { origin: 0.0, passed: 0.0, next: 0, rates: empty() });
        let slack = 2.0 * time_tolerance(last + 100.0);
        let (mut from, mut line) = (self.time, self.line);
        let mut spans = times
            .get(1..)
            .unwrap_or_default()
            .iter()
            .zip(alive)
            .zip(deaths)
            .map(|((&a, b), c)| (a, b, c));
        while let Some((mut to, mut alive, mut deaths)) = spans.next() {
            // The spans within a line, and those that are whole lines, have loops of their own.
            let Line { end, left, deaths: yearly } = line;
            while to < end - slack {
                (*alive, *deaths, from) = (left + yearly * (end - to), yearly * (to - from), to);
                let Some(next) = spans.next() else { return self.stop_at(from, line) };
                (to, alive, deaths) = next;
            }
            while from == line.end
                && (from + 1.0 - to).abs() <= slack
                && let Some(year) = years.next_line(line.left)
            {
                (line, from, *alive, *deaths) = (year, year.end, year.left, year.deaths);
                let Some(next) = spans.next() else { return self.stop_at(from, line) };
                (to, alive, deaths) = next;
            }
            (*alive, *deaths, from) = (line.left, line.deaths * (line.end - from), line.end);
            while to > from + slack {
                if line.left.is_zero() {
                    return None;
                }
                line = match years.next_line(line.left) {
                    Some(line) => line,
                    None => match self.find_line([from, last], line.left, slack, &mut years) {
                        Ok(line) => line,
                        Err(error) => {
                            return Some((times.len().wrapping_sub(spans.len() + 2), error));
                        }
                    },
                };
                let until = if line.end - to > slack { to } else { line.end };
                *alive = line.left + line.deaths * (line.end - until);
                (*deaths, from) = (*deaths + line.deaths * (until - from), until);
            }
        }
        self.stop_at(from, line)
    }

    #[inline(always)]
    fn stop_at(&mut self, from: f64, line: Line<N>) -> Option<Fault> {
        (self.time, self.line) = (from, line);
        None
    }

    /// The line from a time to the next bend. It lists the whole `years` that follow too, up to the `last` time.
    #[inline(never)]
    fn find_line(
        &mut self,
        [from, last]: [f64; 2],
        alive: Lanes<N>,
        slack: f64,
        years: &mut Years<N>,
    ) -> Result<Line<N>> {
        let ([origin, passed], change) = self.bends.after(from, slack);
        let (start, birthday) = (origin + passed, origin + (passed + 1.0));
        let end = if change < birthday - slack { change } else { birthday };
        let length = if from - start <= slack && end == birthday { 1.0 } else { end - from };
        let whole =
            ((last - start - slack) as u32).saturating_add(1).min((change - start + slack) as u32);
        let count = (whole as usize).clamp(1, BORDERS);
        let (mut line, mut are_known) = (Line { end, left: alive, deaths: Lanes::ZERO }, true);
        let (Some((usual, others)), Some(first)) =
            (years.rates.split_first_mut(), self.lives.first())
        else {
            return Ok(line);
        };
        let list = |life: &'a Lifetime<'a>, alive: f64, rates: &mut heapless::Vec<f64, BORDERS>| {
            rates.clear();
            rates.resize(count, 0.0).ok();
            if alive != 0.0
                && !life.linear_years(start, from).is_some_and(|years| years.write(rates))
            {
                rates.clear();
            }
        };
        list(first, alive.get(0), usual);
        for ((life, &left), rates) in self.lives.iter().zip(&alive.0).skip(1).zip(others) {
            match core::ptr::eq(*life, *first) {
                true => {
                    rates.clear();
                    rates.extend_from_slice(usual).ok();
                }
                false => list(life, left, rates),
            }
        }
        let lanes = line.left.0.iter_mut().zip(&mut line.deaths.0);
        for ((life, rates), (left, deaths)) in self.lives.iter().zip(&years.rates).zip(lanes) {
            let step = match rates.first() {
                Some(&rate) if length == 1.0 => Step::of_year(rate),
                Some(&rate) => Step::uniform(rate, length, birthday - end),
                None => {
                    are_known = false;
                    life.step(from, length)?
                }
            };
            (*left, *deaths) = (step.survivors(*left), *left * step.leave / length);
        }
        self.is_admitted |= are_known && from == self.began;
        (years.origin, years.passed, years.next) = (origin, passed, 1);
        Ok(line)
    }

    /// On any mortality. A scenario that has the life of the first takes its numbers.
    #[inline(never)]
    fn write_steps(
        &self,
        times: &[f64],
        alive: &mut [Lanes<N>],
        deaths: &mut [Lanes<N>],
    ) -> Option<Fault> {
        let mut first_fault = None::<Fault>;
        for (lane, (&life, mut left)) in self.lives.iter().zip(self.alive.0).enumerate() {
            if lane > 0 && self.lives.first().is_some_and(|&first| core::ptr::eq(first, life)) {
                alive.iter_mut().chain(&mut *deaths).for_each(|all| all.set(lane, all.get(0)));
                continue;
            }
            let (mut spans, mut steps) =
                (alive.iter_mut().zip(&mut *deaths), StepByStep::new(life, times));
            for (span, &[from, to]) in times.array_windows().enumerate() {
                // Below the normal numbers a chance has lost its digits, and may never reach 0.
                let (Some((alive, deaths)), true) = (spans.next(), left >= f64::MIN_POSITIVE)
                else {
                    break;
                };
                match steps.next(from, to) {
                    Ok(step) => {
                        deaths.set(lane, left * step.leave);
                        left = step.survivors(left);
                        alive.set(lane, left);
                    }
                    Err(error) => {
                        first_fault =
                            first_fault.filter(|first| first.0 <= span).or(Some((span, error)));
                        break;
                    }
                }
            }
        }
        first_fault
    }
}

/// A life's steps through spans that follow each other.
pub(super) struct StepByStep<'a> {
    life: &'a Lifetime<'a>,
    year: YearOfAge<'a>,
    law: Option<MakehamSteps>,
}

impl<'a> StepByStep<'a> {
    /// For the spans between these borders.
    #[inline(always)]
    pub(super) fn new(life: &'a Lifetime<'a>, times: &[f64]) -> Self {
        Self { life, year: YearOfAge::NONE, law: life.makeham_steps(ends_of(times).0) }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, from: f64, to: f64) -> Result<Step> {
        match &mut self.law {
            Some(law) => Ok(law.next(to - from)),
            None => self.life.step_in(&mut self.year, from, to),
        }
    }
}
