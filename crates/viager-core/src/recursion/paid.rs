//! What the streams pay in each span of a block, given the state at its start.

use super::discounts::Discounting;
use super::instants::Weights;
use super::lists::Numbers;
use super::moments::{Folding, Moments};
use super::plan::Plan;
use super::quadrature::Integration;
use super::runs::{Portion, Run, Runs};
use super::scenario::Scenario;
use super::schedule::{Kind, Places, ends_of};
use super::span_course::{Shape, SpanCourse};
use super::steps::course_from;
use super::stream::{Stream, Variation};
use crate::model::{States, Step, chances_in};
use crate::numeric::Lanes;
use crate::{Alive, Result};

/// `K` values for each of [`Alive::STATES`]. NaN stands for one that cannot be found, as where nobody
/// reaches an age.
pub(crate) type Values<const K: usize> = [Lanes<K>; 4];

/// One stream's part in what is paid.
pub(super) struct Paying<'p, 'a, const K: usize> {
    pub(super) plan: &'p Plan<'p>,
    pub(super) scenario: &'p Scenario<'a>,
    pub(super) stream: &'p Stream<'p>,
    /// What its payments of 1 add to each of the values, and the states from which they may come.
    pub(super) size: Lanes<K>,
    pub(super) states: States,
    /// The block's borders; and for each span, the steps of the lives and what is paid so far.
    pub(super) times: &'p [f64],
    pub(super) steps: &'p [[Step; 2]],
    pub(super) paid: &'p mut [Values<K>],
}

impl<'a, const K: usize> Paying<'_, 'a, K> {
    #[inline(always)]
    pub(super) fn add_all(&mut self, discounting: &mut Discounting<'a, 1>) -> Result<()> {
        match self.stream.schedule.kind {
            _ if self.states == States::NONE => Ok(()),
            Kind::Continuous => self.add_instants(),
            _ if self.stream.is_folded => self.add_folded(discounting),
            _ => self.add_dates(discounting),
        }
    }

    #[inline(always)]
    fn add(&mut self, span: usize, alive: Alive, value: f64) {
        let paid =
            self.paid.get_mut(span).and_then(|paid| paid.get_mut(usize::from(alive.index())));
        paid.into_iter().for_each(|paid| *paid = *paid + self.size * value);
    }

    /// A span's start, and the course of the stream's states through it from one state.
    #[inline(always)]
    fn course(&self, span: usize, alive: Alive) -> Option<(f64, SpanCourse<1>)> {
        Some((
            *self.times.get(span)?,
            course_from(alive, self.stream.states, *self.steps.get(span)?),
        ))
    }

    #[inline(never)]
    fn add_dates(&mut self, discounting: &mut Discounting<'a, 1>) -> Result<()> {
        let (stream, times, mut places) = (self.stream, self.times, Places::new());
        let dates = stream.schedule.dates_of_spans(times, &mut places);
        if dates.places.is_empty() {
            return Ok(());
        }
        let mut amounts = Numbers::new();
        let mut room = [Numbers::new()];
        let (first, count) = (dates.first, dates.places.len());
        let [factors] = discounting.of(stream.schedule.grid())?.factors(first, count, &mut room)?;
        let is_by_date = stream.amounts_by_date(first, count, &mut amounts)?.is_some();
        if is_by_date {
            amounts.iter_mut().zip(factors).for_each(|(amount, factor)| *amount *= factor);
        }
        let (values, mut room) = (if is_by_date { &amounts } else { factors }, Numbers::new());
        let by_span =
            stream.amounts_by_span(times.get(dates.covered()).unwrap_or_default(), &mut room)?;
        for alive in self.states.each() {
            let places = dates.places.iter().map(|&place| usize::from(place)).zip(values);
            match stream.schedule.kind {
                Kind::Advance if !stream.states.holds(alive) => (),
                Kind::Advance => places.for_each(|(span, &value)| self.add(span, alive, value)),
                Kind::Arrears => {
                    for (span, value) in
                        places.map(|(place, value)| (place.saturating_sub(1), value))
                    {
                        let Some((_, course)) = self.course(span, alive) else { break };
                        self.add(span, alive, value * course.end.get(0));
                    }
                }
                _ => {
                    let mut shares = self.scenario.shares_of(stream);
                    for (period, value) in dates.periods().zip(values) {
                        for span in period {
                            let Some((time, course)) = self.course(span, alive) else { break };
                            let amount =
                                by_span.and_then(|all| all.get(span.wrapping_sub(dates.opens)));
                            let exits =
                                course.exits.get(0) * shares.at(time, || course.start.get(0))?;
                            self.add(span, alive, value * amount.unwrap_or(&1.0) * exits);
                        }
                    }
                }
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn add_folded(&mut self, discounting: &mut Discounting<'a, 1>) -> Result<()> {
        let (stream, shape) = (self.stream, Shape::of(self.stream, self.states.holds(Alive::Both)));
        let run = &mut Run::new();
        let mut runs = Runs::new(&stream.schedule, self.times, f64::NAN, false, run);
        let (dates, has_amounts) =
            (runs.dates_until(ends_of(self.times).1), stream.variation != Variation::None);
        let (sources, room, mut outcome) =
            (discounting.of(stream.schedule.grid())?, &mut [Numbers::new()], Ok(()));
        Folding { stream, shape, dates, needed: dates, has_amounts, sources, room }.run(
            &mut runs,
            |portion, pieces, moments| {
                outcome = outcome.and_then(|()| self.add_portion(shape, portion, pieces, moments));
            },
        )?;
        outcome
    }

    /// Adds a portion in each year of its run.
    #[inline(always)]
    fn add_portion(
        &mut self,
        shape: Shape,
        portion: &Portion,
        pieces: usize,
        moments: &[Moments<1>],
    ) -> Result<()> {
        for alive in self.states.each() {
            let mut shares = self.scenario.shares_of(self.stream);
            for (year, moments) in moments.iter().enumerate() {
                let span = portion.span + year * pieces;
                let Some((time, course)) = self.course(span, alive) else { break };
                let share = shares.at(time, || course.start.get(0))?;
                self.add(span, alive, share * moments.value(shape, portion, &course).get(0));
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn add_instants(&mut self) -> Result<()> {
        let Self { plan, scenario, stream, times, .. } = *self;
        let (now, mut shares) = (plan.moment.now, scenario.shares_of(stream));
        for (span, &times) in times.array_windows().enumerate() {
            if plan.integrates(stream) {
                for alive in self.states.each() {
                    let (mut value, mut integration) =
                        (0.0, Integration::new(stream, scenario, now, 0.0));
                    let outcome = integration
                        .run(times, chances_in(alive), &mut |piece| value += piece.value());
                    self.add(span, alive, outcome.map_or(f64::NAN, |_| value));
                }
                continue;
            }
            let weights = Weights::of(stream, times, (now, scenario.discount))?;
            for alive in self.states.each().filter(|_| weights.latest.is_some()) {
                let Some((time, course)) = self.course(span, alive) else { break };
                let share = shares.at(time, || course.start.get(0))?;
                self.add(span, alive, share * weights.times(&course).get(0));
            }
        }
        Ok(())
    }
}
