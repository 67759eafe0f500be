//! The forward pass: the chance of each state as time passes, and the present value of each stream.

use super::block::{Block, SurrenderValue};
use super::flows::Reporting;
use super::plan::{Plan, Scenario, has_bit};
use super::quadrature::Integration;
use super::span::{Span, Spans};
use super::stream::{Latest, Stream};
use super::timeline::{Borders, SPANS, STREAMS};
use super::values::Weighted;
use super::weights::Weights;
use crate::discount::Discount;
use crate::error::ensure;
use crate::model::{Chances, chances_in};
use crate::numeric::{DIVERGENT, Lanes, MOST_STEPS, Number, Pair, time_tolerance};
use crate::{Result, Status};

/// How far the scenarios have come.
#[derive(Clone, Copy)]
pub(crate) struct Progress<const N: usize> {
    chances: Chances<Lanes<N>>,
    sums: [Pair<Lanes<N>>; STREAMS],
    /// For each scenario, a bit for each stream that may still pay.
    open: [u16; N],
    /// Whether each life has been seen to be in its tables.
    is_admitted: [bool; 2],
}

impl<const N: usize> Progress<N> {
    /// Each stream's expected present values for a size of 1. Those of surrenders are in money.
    #[inline]
    pub(crate) fn means(&self) -> impl Iterator<Item = Lanes<N>> {
        self.sums.iter().map(|sum| sum.value() + Lanes::ZERO)
    }

    #[inline(always)]
    fn open_in_any(&self) -> u16 {
        self.open.iter().fold(0, |any, open| any | open)
    }
}

/// Values the streams of a plan in up to `N` scenarios, each to the bits that it has alone. Cash flows
/// are reported for the first.
///
/// With several scenarios, an error may be one that none of them meets alone.
#[inline(always)]
pub(crate) fn forward<const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario],
    surrender: Option<SurrenderValue>,
    reporting: Option<&mut Reporting>,
) -> Result<Progress<N>> {
    let (now, alive) = (plan.moment.now, plan.moment.alive);
    let due = plan.streams.iter().rfold(0, |bits, stream| bits << 1 | u16::from(stream.is_due()));
    let mut progress = Progress {
        chances: chances_in(alive),
        sums: [Pair::ZERO; STREAMS],
        open: [0; N],
        is_admitted: [false; 2],
    };
    // A lane with no scenario has nobody in it.
    for lane in 0..N {
        match progress.open.get_mut(lane).filter(|_| lane < scenarios.len()) {
            Some(open) => *open = due,
            None => progress.chances.iter_mut().for_each(|chance| chance.set(lane, 0.0)),
        }
    }
    let outcome = run(plan, scenarios, surrender, reporting, &mut progress);
    for Scenario { lives, .. } in scenarios {
        for ((life, status), is_admitted) in
            lives.iter().zip([Status::First, Status::Second]).zip(progress.is_admitted)
        {
            if let Some(life) = life.as_ref().filter(|_| !is_admitted && status.holds(alive)) {
                life.admit(now)?;
            }
        }
    }
    outcome.map(|()| progress)
}

#[inline(never)]
fn run<const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario],
    mut surrender: Option<SurrenderValue>,
    mut reporting: Option<&mut Reporting>,
    progress: &mut Progress<N>,
) -> Result<()> {
    let (mut discounts, mut places) = (heapless::Vec::<&dyn Discount, N>::new(), [0; N]);
    for (Scenario { discount, .. }, place) in scenarios.iter().zip(&mut places) {
        let is_same = |known: &&dyn Discount| {
            core::ptr::addr_eq(*known, *discount)
                || known.flat().is_some_and(|rate| discount.flat() == Some(rate))
        };
        *place = discounts.iter().position(is_same).unwrap_or(discounts.len());
        if *place == discounts.len() {
            discounts.push(*discount).ok();
        }
    }
    let (mut block, mut time, mut spans, mut taken) = (Block::new(), plan.moment.now, SPANS, 0);
    while progress.open_in_any() != 0 {
        let periods = ((time - plan.moment.now) * plan.fastest) as u32;
        ensure(periods.max(taken) < MOST_STEPS, DIVERGENT)?;
        block.move_to(plan, time, spans, surrender.as_mut().map(|value| *value as SurrenderValue));
        let pass = Pass { plan, block: &block, scenarios, discounts: &discounts, places };
        if pass.take(progress, reporting.as_deref_mut())? {
            (time, taken) = (block.end(), taken + block.spans() as u32);
            spans = SPANS.min(2 * spans);
        } else {
            spans = block.spans() / 2;
        }
    }
    Ok(())
}

/// A pass at one of its blocks.
struct Pass<'p, const N: usize> {
    plan: &'p Plan<'p>,
    block: &'p Block,
    scenarios: &'p [Scenario<'p>],
    /// The different discounts, and the place among them of each scenario's.
    discounts: &'p [&'p dyn Discount],
    places: [usize; N],
}

impl<const N: usize> Pass<'_, N> {
    /// Takes the block, or says that it should be tried with fewer spans.
    ///
    /// A block may reach past the end of a table or a curve that no stream will need by then. So an
    /// error counts only if it is met in a block of one span.
    #[inline(never)]
    fn take(&self, progress: &mut Progress<N>, reporting: Option<&mut Reporting>) -> Result<bool> {
        let (mut spans, before) = (Spans::new(), Some(&*progress).filter(|_| N == 1).copied());
        if let Err(error) = self.add(progress, &mut spans) {
            *progress = before.filter(|_| self.block.spans() > 1).ok_or(error)?;
            return Ok(false);
        }
        if let (Some(reporting), Some(before), [scenario, ..]) = (reporting, before, self.scenarios)
        {
            let streams = self.plan.streams.iter().zip(progress.means()).enumerate();
            for (_, (stream, sum)) in
                streams.filter(|&(number, _)| has_bit(before.open_in_any(), number))
            {
                reporting.report(self.plan, self.block, scenario, &spans, stream, sum.get(0))?;
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn add(&self, progress: &mut Progress<N>, spans: &mut Spans<Lanes<N>>) -> Result<()> {
        let Self { plan, block, scenarios, .. } = *self;
        let (start, open) = (block.times.first().copied().unwrap_or(0.0), progress.open_in_any());
        let needs = plan.needs(open, start);
        // To follow a life that a scenario does not need would change its rounding.
        let agrees = |&own: &u16| own == open || own == 0 || plan.needs(own, start).1 == needs.1;
        ensure(progress.open.iter().all(agrees), DIVERGENT)?;
        let [first, second] = block.walk(plan, scenarios, needs, &mut progress.chances, spans)?;
        if start == plan.moment.now {
            progress.is_admitted = [first, second];
        }
        // Below the normal numbers a chance has lost its digits, and may never reach 0.
        for chance in progress.chances.iter_mut().flat_map(|chances| &mut chances.0) {
            *chance = if *chance < f64::MIN_POSITIVE { 0.0 } else { *chance };
        }
        self.add_streams(progress, spans)
    }

    /// Adds the block's payments to the sums. Streams with one leader share its weights.
    #[inline(never)]
    fn add_streams(&self, progress: &mut Progress<N>, spans: &[Span<Lanes<N>>]) -> Result<()> {
        let Self { plan, block, .. } = *self;
        let borders = Borders::of(block.times.get(..=spans.len()).unwrap_or_default());
        let (mut weights, mut left) = (Weights::<N>::new(plan.has_bends), progress.open_in_any());
        while let Some(leader) = plan.streams.get(left.trailing_zeros() as usize) {
            let mut followers = left & leader.followers;
            left &= !leader.followers;
            if plan.integrates(leader) {
                self.integrate(leader, followers.trailing_zeros() as usize, progress, spans)?;
                continue;
            }
            weights.fold(leader, borders, plan.moment.now, self.discounts)?;
            let Some(mut rows) = weights.rows.first().map(|first| [first; N]) else { break };
            for (rows, &place) in rows.iter_mut().zip(&self.places) {
                *rows = weights.rows.get(place).unwrap_or(rows);
            }
            while let Some(stream) = plan.streams.get(followers.trailing_zeros() as usize) {
                let mut weights = Weighted::new(stream, &weights, rows);
                weights.scale(borders.times)?;
                let value = self.value_of(stream, &weights, spans)?;
                self.enter(
                    stream,
                    followers.trailing_zeros() as usize,
                    value,
                    progress,
                    |lane, chance, sum| {
                        // A surrender value may be 0 for years, and then rise.
                        let lapses = plan.lapses.as_ref().filter(|_| stream.payments.on_lapse);
                        weights.latest(lane).map_or(Ok(true), |latest| {
                            let amount = lapses.map_or(latest.amount, |lapses| lapses.amount());
                            stream.matters(block.end(), chance, Latest { amount, ..latest }, sum)
                        })
                    },
                )?;
                followers &= followers - 1;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn value_of(
        &self,
        stream: &Stream,
        weights: &Weighted<N>,
        spans: &[Span<Lanes<N>>],
    ) -> Result<Lanes<N>> {
        let mut value = Lanes::ZERO;
        match stream.payments.on_lapse {
            true => self.block.surrenders(weights, spans, |_, chance, amount, discount| {
                value = value + chance * Lanes::all(amount) * discount;
            })?,
            false => {
                weights.each_value(self.scenarios, (&self.block.times, spans), |_, more| {
                    value = value + more
                })?
            }
        }
        Ok(value)
    }

    /// Adds a stream that needs quadrature over the lives themselves.
    #[inline(never)]
    fn integrate(
        &self,
        stream: &Stream,
        number: usize,
        progress: &mut Progress<N>,
        spans: &[Span<Lanes<N>>],
    ) -> Result<()> {
        let (mut values, mut matters) = (Lanes::ZERO, [false; N]);
        let sums = progress.means().nth(number).ok_or(DIVERGENT)?;
        let lanes = self
            .scenarios
            .iter()
            .zip(&mut values.0)
            .zip(&mut matters)
            .zip(progress.open)
            .enumerate();
        for (lane, (((scenario, value), matters), _)) in
            lanes.filter(|&(_, (_, open))| has_bit(open, number))
        {
            let mut integration =
                Integration::new(stream, scenario, self.plan.moment.now, sums.get(lane));
            let spans = spans.iter().map(|span| span.lane(lane));
            *matters =
                integration.run(&self.block.times, spans, &mut |piece| *value += piece.value())?;
        }
        self.enter(stream, number, values, progress, |lane, _, _| {
            Ok(matters.get(lane) == Some(&true))
        })?;
        progress
            .open
            .iter_mut()
            .zip(matters)
            .for_each(|(open, matters)| *open &= !(u16::from(!matters) << (number & 15)));
        Ok(())
    }

    /// Adds a block's value to a stream's sum, and closes the stream in the scenarios where it is over.
    /// If it has no end, `matters` is asked, with the chance that it may still pay and its sum.
    #[inline(always)]
    fn enter(
        &self,
        stream: &Stream,
        number: usize,
        mut values: Lanes<N>,
        progress: &mut Progress<N>,
        matters: impl Fn(usize, f64, f64) -> Result<bool>,
    ) -> Result<()> {
        let (sum, bit) = (progress.sums.get_mut(number).ok_or(DIVERGENT)?, 1 << (number & 15));
        for (value, open) in values.0.iter_mut().zip(progress.open) {
            *value = if open & bit == 0 { 0.0 } else { *value };
        }
        // Only an infinity or NaN gives anything but 0.
        ensure((values * Lanes::ZERO).is_zero(), DIVERGENT)?;
        *sum = sum.plus(values);
        if self.block.end() - time_tolerance(self.block.end()) > stream.horizon {
            progress.open.iter_mut().for_each(|open| *open &= !bit);
            return Ok(());
        }
        let (chances, sums) = (stream.possible.chance(progress.chances), sum.value());
        for (lane, open) in
            progress.open.iter_mut().enumerate().filter(|(_, open)| **open & bit != 0)
        {
            let chance = chances.get(lane);
            if chance == 0.0
                || (stream.horizon.is_infinite() && !matters(lane, chance, sums.get(lane))?)
            {
                *open &= !bit;
            }
        }
        Ok(())
    }
}
