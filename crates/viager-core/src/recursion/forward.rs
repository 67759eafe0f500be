//! The forward pass: the chance of each state as time passes, and the present value of each stream.

use super::block::{Block, LapseRates, SurrenderValue};
use super::flows::Reporting;
use super::plan::{Plan, Scenario, has_bit};
use super::quadrature::Integration;
use super::span::{Span, Spans};
use super::stream::{Latest, Stream};
use super::timeline::{SPANS, STREAMS};
use super::values::StreamInBlock;
use super::weights::{Row, Weights};
use crate::discount::Discount;
use crate::error::ensure;
use crate::model::{Chances, chances_in};
use crate::numeric::{DIVERGENT, MOST_STEPS, Pair, time_tolerance};
use crate::{Result, Status};

/// How far one scenario has come.
#[derive(Clone, Copy)]
pub(crate) struct Progress<'a> {
    chances: Chances,
    lapses: LapseRates<'a>,
    sums: [Pair; STREAMS],
    /// A bit for each stream that may still pay.
    open: u16,
    /// Whether each life has been seen to be in its tables.
    is_admitted: [bool; 2],
    /// The number of the first scenario whose lives take the same way, and that of its discount.
    lives: u8,
    discount: u8,
}

impl Progress<'_> {
    pub(crate) const NONE: Self = Self {
        chances: [0.0; 4],
        lapses: LapseRates::NONE,
        sums: [Pair::ZERO; STREAMS],
        open: 0,
        is_admitted: [false; 2],
        lives: 0,
        discount: 0,
    };

    /// A stream's expected present value for a size of 1. That of surrenders is in money.
    #[inline]
    pub(crate) fn mean(&self, stream: usize) -> f64 {
        self.sums.get(stream).map_or(0.0, |sum| sum.value() + 0.0)
    }
}

/// Values the streams of a plan in up to `N` scenarios, each to the bits that it has alone. Cash flows
/// are reported where there is only one.
///
/// With several scenarios, an error may be one that none of them meets alone.
#[inline(never)]
pub(crate) fn forward<'a, const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario<'a>],
    surrender: Option<SurrenderValue>,
    reporting: Option<&mut Reporting>,
    all: &mut [Progress<'a>; N],
) -> Result<()> {
    let (now, alive) = (plan.moment.now, plan.moment.alive);
    let due = plan.streams.iter().rfold(0, |bits, stream| bits << 1 | u16::from(stream.is_due()));
    let mut discounts = heapless::Vec::<&dyn Discount, N>::new();
    for ((scenario, progress), number) in scenarios.iter().zip(all.iter_mut()).zip(0..N) {
        let lives = scenarios.iter().take(number).position(|other| scenario.has_lives_of(other));
        let discount = discounts.iter().position(|&known| scenario.has_discount(known));
        (progress.chances, progress.open) = (chances_in(alive), due);
        progress.lapses = LapseRates::new(plan, scenario);
        progress.lives = lives.unwrap_or(number) as u8;
        progress.discount = discount.unwrap_or(discounts.len()) as u8;
        if discount.is_none() {
            discounts.push(scenario.discount).ok();
        }
    }
    let outcome = run(plan, scenarios, &discounts, surrender, reporting, all);
    for (Scenario { lives, .. }, progress) in scenarios.iter().zip(all) {
        for ((life, status), is_admitted) in
            lives.iter().zip([Status::First, Status::Second]).zip(progress.is_admitted)
        {
            if let Some(life) = life.as_ref().filter(|_| !is_admitted && status.holds(alive)) {
                life.admit(now)?;
            }
        }
    }
    outcome
}

#[inline(always)]
fn run<const N: usize>(
    plan: &Plan,
    scenarios: &[Scenario],
    discounts: &[&dyn Discount],
    mut surrender: Option<SurrenderValue>,
    mut reporting: Option<&mut Reporting>,
    all: &mut [Progress; N],
) -> Result<()> {
    let mut block = Block::new();
    let (mut time, mut spans, mut taken) = (plan.moment.now, SPANS, 0);
    while open_in_any(all) != 0 {
        let periods = ((time - plan.moment.now) * plan.fastest) as u32;
        ensure(periods.max(taken) < MOST_STEPS, DIVERGENT)?;
        block.move_to(plan, time, spans, surrender.as_mut().map(|value| *value as SurrenderValue));
        let pass = Pass { plan, block: &block, scenarios, discounts };
        if pass.take(all, reporting.as_deref_mut())? {
            (time, taken) = (block.end(), taken + block.spans() as u32);
            spans = SPANS.min(2 * spans);
        } else {
            spans = block.spans() / 2;
        }
    }
    Ok(())
}

#[inline(always)]
fn open_in_any(all: &[Progress]) -> u16 {
    all.iter().fold(0, |any, progress| any | progress.open)
}

/// A pass at one of its blocks.
struct Pass<'p> {
    plan: &'p Plan<'p>,
    block: &'p Block,
    scenarios: &'p [Scenario<'p>],
    /// The different discounts.
    discounts: &'p [&'p dyn Discount],
}

impl Pass<'_> {
    /// Takes the block, or says that it should be tried with fewer spans.
    ///
    /// A block may reach past the end of a table or a curve that no stream will need by then. So an
    /// error counts only if it is met in a block of one span.
    #[inline(never)]
    fn take<const N: usize>(
        &self,
        all: &mut [Progress; N],
        reporting: Option<&mut Reporting>,
    ) -> Result<bool> {
        let mut spans: [Spans; N] = core::array::from_fn(|_| Spans::new());
        let before = all.first().filter(|_| N == 1).copied();
        if let Err(error) = self.walk(all, &mut spans).and_then(|()| self.add_streams(all, &spans))
        {
            all.fill(before.filter(|_| self.block.spans() > 1).ok_or(error)?);
            return Ok(false);
        }
        if let (Some(reporting), Some(before), [scenario], [spans], [progress]) =
            (reporting, before, self.scenarios, spans.as_slice(), all.as_slice())
        {
            for (number, stream) in self.plan.streams_in(before.open) {
                reporting.report(
                    self.plan,
                    self.block,
                    scenario,
                    spans,
                    stream,
                    progress.mean(number),
                )?;
            }
        }
        Ok(true)
    }

    /// Takes the lives through the block, once for all the scenarios that share them.
    #[inline(always)]
    fn walk<const N: usize>(&self, all: &mut [Progress; N], spans: &mut [Spans; N]) -> Result<()> {
        let Self { plan, block, scenarios, .. } = *self;
        let (start, open) = (block.cuts.times.first().copied().unwrap_or(0.0), open_in_any(all));
        let needs = plan.needs(open, start);
        for ((scenario, spans), number) in scenarios.iter().zip(spans).zip(0..N) {
            let Some((earlier, [progress, ..])) = all.split_at_mut_checked(number) else { break };
            // To follow a life that a scenario does not need would change its rounding.
            let own = progress.open;
            ensure(own == open || own == 0 || plan.needs(own, start).1 == needs.1, DIVERGENT)?;
            if let Some(other) = earlier.get(usize::from(progress.lives)) {
                (progress.chances, progress.is_admitted) = (other.chances, other.is_admitted);
                continue;
            }
            let has_rates = block.walk(
                plan,
                scenario,
                needs,
                (&mut progress.chances, &mut progress.lapses),
                spans,
            )?;
            if start == plan.moment.now {
                progress.is_admitted = has_rates;
            }
            // Below the normal numbers a chance has lost its digits, and may never reach 0.
            for chance in &mut progress.chances {
                *chance = if *chance < f64::MIN_POSITIVE { 0.0 } else { *chance };
            }
        }
        Ok(())
    }

    /// Adds the block's payments to the sums. Streams with one leader share its weights.
    #[inline(never)]
    fn add_streams<const N: usize>(
        &self,
        all: &mut [Progress; N],
        spans: &[Spans; N],
    ) -> Result<()> {
        let Self { plan, block, .. } = *self;
        let borders =
            block.cuts.borders().of_first(spans.iter().fold(0, |most, own| own.len().max(most)));
        let (mut weights, mut room) = (Weights::<N>::new(plan.has_bends), [0.0; SPANS]);
        let (mut left, end) = (open_in_any(all), block.end() - time_tolerance(block.end()));
        while let Some(leader) = plan.streams.get(left.trailing_zeros() as usize) {
            let (mut followers, integrates) = (left & leader.followers, plan.integrates(leader));
            left &= !leader.followers;
            if !integrates {
                weights.fold(leader, borders, plan.moment.now, self.discounts)?;
            }
            while let Some(stream) = plan.streams.get(followers.trailing_zeros() as usize) {
                let number = followers.trailing_zeros() as usize;
                let in_block = StreamInBlock::new(stream, &weights, borders.times, &mut room)?;
                let is_usual =
                    !integrates && !stream.payments.on_lapse && stream.payments.cause.is_none();
                for (scenario, progress) in self.scenarios.iter().zip(all.iter_mut()) {
                    let (Some(spans), Some(row), true) = (
                        spans.get(usize::from(progress.lives)),
                        weights.rows.get(usize::from(progress.discount)),
                        has_bit(progress.open, number),
                    ) else {
                        continue;
                    };
                    let sum = progress.sums.get_mut(number).ok_or(DIVERGENT)?;
                    let (value, may_matter) = match is_usual {
                        true => (in_block.value(row, spans), true),
                        false => {
                            self.unusual_value(&in_block, scenario, row, spans, sum.value())?
                        }
                    };
                    *sum = *sum + value;
                    ensure(value.is_finite(), DIVERGENT)?;
                    let latest = || in_block.latest(row).filter(|_| !integrates);
                    if !(end <= stream.horizon
                        && may_matter
                        && self.goes_on(stream, latest(), progress.chances, *sum)?)
                    {
                        progress.open &= !(1 << (number & 15));
                    }
                }
                followers &= followers - 1;
            }
        }
        Ok(())
    }

    /// Whether a stream that lasts beyond the block may still pay anything that matters.
    #[inline]
    fn goes_on(
        &self,
        stream: &Stream,
        latest: Option<Latest>,
        chances: Chances,
        sum: Pair,
    ) -> Result<bool> {
        let chance = stream.possible.chance(chances);
        let Some(latest) = latest.filter(|_| chance != 0.0) else { return Ok(chance != 0.0) };
        // A surrender value may be 0 for years, and then rise.
        let lapses = self.plan.lapses.as_ref().filter(|_| stream.payments.on_lapse);
        let amount = lapses.map_or(latest.amount, |lapses| lapses.amount());
        stream.matters(self.block.end(), chance, Latest { amount, ..latest }, sum.value())
    }

    /// The value of surrenders, of exits by one cause, or of a stream that needs quadrature over the lives
    /// themselves. Says too whether its later payments can matter beside its `sum`.
    #[inline(never)]
    fn unusual_value(
        &self,
        in_block: &StreamInBlock,
        scenario: &Scenario,
        row: &Row,
        spans: &[Span],
        sum: f64,
    ) -> Result<(f64, bool)> {
        let (stream, times, mut value) = (in_block.stream, &self.block.cuts.times, 0.0);
        if self.plan.integrates(stream) {
            let mut integration = Integration::new(stream, scenario, self.plan.moment.now, sum);
            let matters = integration.run(times, spans, &mut |piece| value += piece.value())?;
            return Ok((value, matters));
        }
        match stream.payments.on_lapse {
            true => self.block.surrenders(
                in_block.weights(row),
                spans,
                |_, chance, amount, discount| value += chance * amount * discount,
            ),
            false => in_block.each_value(scenario, row, (times, spans), |_, more| value += more),
        }
        .map(|()| (value, true))
    }
}
