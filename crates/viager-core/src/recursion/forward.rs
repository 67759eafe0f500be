//! The forward pass: the chance of each state as time passes, and the present value of each stream.

use super::block::{Block, SurrenderValue};
use super::flows::Reporting;
use super::plan::{Plan, Scenario, has_bit};
use super::quadrature::Integration;
use super::span::{Span, Spans};
use super::stream::{Latest, STREAMS, Stream};
use super::timeline::SPANS;
use super::weights::Weights;
use crate::error::ensure;
use crate::model::{Chances, chances_in};
use crate::numeric::{DIVERGENT, MOST_STEPS, Pair, finite, time_tolerance};
use crate::{Result, Status};

/// How far one scenario has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    chances: Chances,
    sums: [Pair; STREAMS],
    /// A bit for each stream that may still pay.
    open: u16,
}

impl Progress {
    /// Each stream's expected present value for a size of 1. That of surrenders is in money.
    #[inline]
    pub(crate) fn means(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|sum| sum.value() + 0.0)
    }
}

/// Values the streams of a plan in up to `N` scenarios, each to the bits that it has alone. Cash flows
/// are reported for the first.
///
/// With several scenarios, an error may be one that none of them meets alone.
pub(crate) fn forward<const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario],
    mut surrender: Option<SurrenderValue>,
    mut reporting: Option<&mut Reporting>,
) -> Result<[Progress; N]> {
    let (now, alive) = (plan.moment.now, plan.moment.alive);
    for Scenario { lives, .. } in scenarios {
        for (life, status) in lives.iter().zip([Status::First, Status::Second]) {
            life.iter().filter(|_| status.holds(alive)).try_for_each(|life| life.admit(now))?;
        }
    }
    let open = plan.streams.iter().rfold(0, |bits, stream| bits << 1 | u16::from(stream.is_due()));
    let mut all = [Progress { chances: chances_in(alive), sums: [Pair::ZERO; STREAMS], open }; N];
    let progress = all.get_mut(..scenarios.len()).ok_or(DIVERGENT)?;
    let (mut block, mut time, mut spans, mut taken) = (Block::new(), now, SPANS, 0);
    while progress.iter().any(|progress| progress.open != 0) {
        let periods = ((time - now) * plan.fastest) as u32;
        ensure(periods.max(taken) < MOST_STEPS, DIVERGENT)?;
        block.move_to(plan, time, spans, surrender.as_mut().map(|value| *value as SurrenderValue));
        let pass = Pass { plan, block: &block, scenarios };
        if pass.take::<N>(progress, reporting.as_deref_mut())? {
            (time, taken) = (block.end(), taken + block.spans() as u32);
            spans = SPANS.min(2 * spans);
        } else {
            spans = block.spans() / 2;
        }
    }
    Ok(all)
}

/// A pass at one of its blocks.
struct Pass<'p> {
    plan: &'p Plan<'p>,
    block: &'p Block,
    scenarios: &'p [Scenario<'p>],
}

impl Pass<'_> {
    /// Takes the block, or says that it should be tried with fewer spans.
    ///
    /// A block may reach past the end of a table or a curve that no stream will need by then. So an
    /// error counts only if it is met in a block of one span.
    #[inline(never)]
    fn take<const N: usize>(
        &self,
        progress: &mut [Progress],
        reporting: Option<&mut Reporting>,
    ) -> Result<bool> {
        let mut spans = [const { Spans::new() }; N];
        let before = progress.first().copied().ok_or(DIVERGENT)?;
        if let Err(error) = self.add(progress, &mut spans) {
            ensure(self.scenarios.len() == 1 && self.block.spans() > 1, error)?;
            progress.fill(before);
            return Ok(false);
        }
        if let (Some(reporting), [scenario, ..], [spans, ..], [after, ..]) =
            (reporting, self.scenarios, spans.as_slice(), &*progress)
        {
            for ((number, stream), sum) in self.plan.streams.iter().enumerate().zip(after.means()) {
                if has_bit(before.open, number) {
                    reporting.report(self.plan, self.block, scenario, spans, stream, sum)?;
                }
            }
        }
        Ok(true)
    }

    fn add(&self, progress: &mut [Progress], spans: &mut [Spans]) -> Result<()> {
        let Self { plan, block, scenarios } = *self;
        for ((scenario, progress), spans) in scenarios.iter().zip(&mut *progress).zip(&mut *spans) {
            block.walk(plan, scenario, progress.open, &mut progress.chances, spans)?;
        }
        let mut left = (1_u16 << (scenarios.len() & 15)) - 1;
        while let Some(first) = scenarios.get(left.trailing_zeros() as usize) {
            let alike = scenarios
                .iter()
                .rfold(0, |bits, other| bits << 1 | u16::from(other.has_discount_of(first)));
            self.add_on_one_discount(first, alike & left, progress, spans)?;
            left &= !alike;
        }
        let end = block.end() - time_tolerance(block.end());
        for progress in progress {
            // Below the normal numbers a chance has lost its digits, and may never reach 0.
            progress.chances = progress
                .chances
                .map(|chance| if chance < f64::MIN_POSITIVE { 0.0 } else { chance });
            for (number, stream) in plan.streams_in(progress.open) {
                let is_over =
                    end > stream.horizon || stream.possible.chance(progress.chances) == 0.0;
                progress.open &= !(u16::from(is_over) << (number & 15));
            }
        }
        Ok(())
    }

    /// Adds the block's payments in the scenarios whose bits are `chosen`, which share their weights.
    #[inline]
    fn add_on_one_discount(
        &self,
        first: &Scenario,
        chosen: u16,
        progress: &mut [Progress],
        spans: &[Spans],
    ) -> Result<()> {
        let Self { plan, block, scenarios } = *self;
        let (mut open, mut longest) = (0, 0);
        for (_, (progress, spans)) in
            progress.iter().zip(spans).enumerate().filter(|&(at, _)| has_bit(chosen, at))
        {
            (open, longest) = (open | progress.open, longest.max(spans.len()));
        }
        let times = block.times.get(..=longest).unwrap_or_default();
        let mut weights = Weights::new();
        while let Some(leader) = plan.streams.get(open.trailing_zeros() as usize) {
            if !plan.integrates(leader) {
                weights.fold(leader, times, plan.moment.now, first.discount)?;
            }
            for (number, stream) in
                plan.streams_in(open).filter(|(_, stream)| stream.leader == leader.leader)
            {
                open &= !(1 << (number & 15));
                let latest = if plan.integrates(stream) {
                    None
                } else {
                    weights.scale_for(stream, times)?
                };
                for (at, ((scenario, progress), spans)) in
                    scenarios.iter().zip(&mut *progress).zip(spans).enumerate()
                {
                    if let Some(sum) = progress
                        .sums
                        .get_mut(number)
                        .filter(|_| has_bit(chosen, at) && has_bit(progress.open, number))
                    {
                        let chance = stream.possible.chance(progress.chances);
                        let matters = self.add_stream(
                            stream,
                            scenario,
                            spans,
                            (&weights, latest),
                            chance,
                            sum,
                        )?;
                        progress.open &= !(u16::from(!matters) << (number & 15));
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds what one stream pays in one scenario to its sum. Says whether its later payments can
    /// matter, given that it may still pay with this `chance`.
    #[inline(always)]
    fn add_stream(
        &self,
        stream: &Stream,
        scenario: &Scenario,
        spans: &[Span],
        (weights, mut latest): (&Weights, Option<Latest>),
        chance: f64,
        sum: &mut Pair,
    ) -> Result<bool> {
        let Self { plan, block, .. } = *self;
        let mut value = 0.0;
        if plan.integrates(stream) {
            let mut integration = Integration::new(stream, scenario, plan.moment.now, sum.value());
            let matters =
                integration.run(&block.times, spans, &mut |piece| value += piece.value())?;
            *sum = *sum + finite(value)?;
            return Ok(matters);
        }
        if let Some(lapses) = plan.lapses.filter(|_| stream.payments.on_lapse) {
            block.surrenders(weights, spans, |[_, chance, amount, discount]| {
                value += chance * amount * discount
            })?;
            // A surrender value may be 0 for years, and then rise.
            latest = latest.map(|latest| Latest { amount: lapses.amount(), ..latest });
        } else {
            weights.apply(stream, scenario, (&block.times, spans), |more| value += more)?;
        }
        *sum = *sum + finite(value)?;
        latest.map_or(Ok(true), |latest| stream.matters(block.end(), chance, latest, sum.value()))
    }
}
