//! The forward pass: the chance of each state as time passes, and the present value of each stream.

use super::block::{Block, SurrenderValue};
use super::flows::Reporting;
use super::plan::{Plan, Scenario, has_bit};
use super::quadrature::Integration;
use super::span::{Span, Spans};
use super::stream::{Latest, STREAMS, Stream};
use super::timeline::{Borders, SPANS};
use super::weights::Weights;
use crate::error::ensure;
use crate::model::{Chances, YearOfAge, chances_in};
use crate::numeric::{DIVERGENT, MOST_STEPS, Pair, finite, time_tolerance};
use crate::{Result, Status};

/// How far one scenario has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress<'a> {
    chances: Chances,
    /// The year of age that each life is in.
    years: [YearOfAge<'a>; 2],
    sums: [Pair; STREAMS],
    /// A bit for each stream that may still pay.
    open: u16,
}

impl Progress<'_> {
    /// Each stream's expected present value for a size of 1. That of surrenders is in money.
    #[inline]
    pub(crate) fn means(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|sum| sum.value() + 0.0)
    }
}

/// Values the streams of a plan in up to `N` scenarios, each to the bits that it has alone. Cash flows
/// are reported for the first. Hands over each scenario's number and its sums.
///
/// With several scenarios, an error may be one that none of them meets alone.
pub(crate) fn forward<const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario],
    mut surrender: Option<SurrenderValue>,
    mut reporting: Option<&mut Reporting>,
    each: &mut dyn FnMut(usize, &Progress),
) -> Result<()> {
    let (now, alive) = (plan.moment.now, plan.moment.alive);
    let open = plan.streams.iter().rfold(0, |bits, stream| bits << 1 | u16::from(stream.is_due()));
    let (years, sums) = ([YearOfAge::NONE; 2], [Pair::ZERO; STREAMS]);
    let mut all = [Progress { chances: chances_in(alive), years, sums, open }; N];
    let progress = all.get_mut(..scenarios.len()).ok_or(DIVERGENT)?;
    for (Scenario { lives, .. }, Progress { years, .. }) in scenarios.iter().zip(&mut *progress) {
        for ((life, year), status) in lives.iter().zip(years).zip([Status::First, Status::Second]) {
            if let Some(life) = life.as_ref().filter(|_| status.holds(alive)) {
                life.admit_in(year, now)?;
            }
        }
    }
    let (mut block, mut time, mut spans, mut taken) = (Block::new(), now, SPANS, 0);
    while progress.iter().any(|progress| progress.open != 0) {
        let periods = ((time - now) * plan.fastest) as u32;
        ensure(periods.max(taken) < MOST_STEPS, DIVERGENT)?;
        block.move_to(plan, time, spans, surrender.as_mut().map(|value| *value as SurrenderValue));
        let pass = Pass { plan, block: &block, borders: Borders::of(&block.times), scenarios };
        if pass.take::<N>(progress, reporting.as_deref_mut())? {
            (time, taken) = (block.end(), taken + block.spans() as u32);
            spans = SPANS.min(2 * spans);
        } else {
            spans = block.spans() / 2;
        }
    }
    progress.iter().enumerate().for_each(|(number, progress)| each(number, progress));
    Ok(())
}

/// A pass at one of its blocks.
struct Pass<'p, 'a> {
    plan: &'p Plan<'p>,
    block: &'p Block,
    borders: Borders<'p>,
    scenarios: &'a [Scenario<'a>],
}

impl<'a> Pass<'_, 'a> {
    /// Takes the block, or says that it should be tried with fewer spans.
    ///
    /// A block may reach past the end of a table or a curve that no stream will need by then. So an
    /// error counts only if it is met in a block of one span.
    #[inline(never)]
    fn take<const N: usize>(
        &self,
        progress: &mut [Progress<'a>],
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
                    let spans = (self.borders.first(spans.len()), spans.as_slice());
 reporting.report(self.plan, self.block, scenario, spans, stream, sum)?;
                }
            }
        }
        Ok(true)
    }

    fn add(&self, progress: &mut [Progress<'a>], spans: &mut [Spans]) -> Result<()> {
        let Self { plan, block, borders, scenarios } = *self;
        let (start, mut needs) = (block.times.first().copied().unwrap_or(0.0), None);
        for ((scenario, progress), spans) in scenarios.iter().zip(&mut *progress).zip(&mut *spans) {
            let known = needs.filter(|&(open, _)| open == progress.open);
            let (_, (states, lives)) =
                *needs.insert(known.unwrap_or_else(|| (progress.open, plan.needs(progress.open, start))));
            let Progress { chances, years, .. } = progress;
            block.walk(plan, scenario, (borders, states, lives), (chances, years), spans)?;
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
        let Self { plan, borders, scenarios, .. } = *self;
        let (mut open, mut longest) = (0, 0);
        for (_, (progress, spans)) in
            progress.iter().zip(spans).enumerate().filter(|&(at, _)| has_bit(chosen, at))
        {
            (open, longest) = (open | progress.open, longest.max(spans.len()));
        }
        let (borders, mut weights) = (borders.first(longest), Weights::new());
        while let Some(leader) = plan.streams.get(open.trailing_zeros() as usize) {
            if !plan.integrates(leader) {
                weights.fold(leader, borders, plan.moment.now, first.discount)?;
            }
            for (number, stream) in
                plan.streams_in(open).filter(|(_, stream)| stream.leader == leader.leader)
            {
                open &= !(1 << (number & 15));
                let latest = if plan.integrates(stream) {
                    None
                } else {
                    weights.scale_for(stream, borders.times)?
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
