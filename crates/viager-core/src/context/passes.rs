//! From streams to passes of the recursion.

use super::ValuationContext;
use crate::contract::{Lapses, Payments};
use crate::discount::Discount;
use crate::error::ensure;
use crate::numeric::DIVERGENT;
use crate::recursion::{Moment, Plan, Reporting, STREAMS, Scenario, SurrenderValue, forward};
use crate::states::Situation;
use crate::{Result, Status};

/// Takes streams that one pass can value.
type Run<'r, 'a> = &'r mut dyn FnMut(&[&Payments<'a>]) -> Result<()>;

/// Takes a stream, and its mean for a size of 1 in each context.
pub(crate) type Means<'m> = &'m mut dyn FnMut(&Payments, &[f64]);

/// Streams that wait for a pass.
pub(crate) struct Pending<'a>(heapless::Vec<Payments<'a>, STREAMS>);

impl<'a> Pending<'a> {
    pub(crate) const fn new() -> Self {
        Self(heapless::Vec::new())
    }

    /// Adds a stream. If there is no room, those that wait are run first.
    #[inline]
    pub(crate) fn add(
        &mut self,
        context: &ValuationContext,
        payments: &Payments<'a>,
        run: Run<'_, 'a>,
    ) -> Result<()> {
        if self.0.is_full() {
            self.finish(context, run)?;
        }
        self.0.push(*payments).map_err(|_| DIVERGENT)
    }

    /// Runs the streams that wait, in groups that have the same lives.
    #[inline]
    pub(crate) fn finish(&mut self, context: &ValuationContext, run: Run<'_, 'a>) -> Result<()> {
        let mut left = (1_u32 << (self.0.len() & 31)) - 1;
        while let Some(first) = self.0.get(left.trailing_zeros() as usize) {
            let mut group = heapless::Vec::<_, STREAMS>::new();
            for (payments, bit) in self.0.iter().zip(0..u32::BITS) {
                if left >> bit & 1 == 1 && context.share_lives(first, payments) {
                    left ^= 1 << bit;
                    group.push(payments).ok();
                }
            }
            // A time that is NaN equals nothing.
            ensure(!group.is_empty(), DIVERGENT)?;
            run(&group)?;
        }
        self.0.clear();
        Ok(())
    }
}

impl<'a> ValuationContext<'a> {
    #[inline]
    pub(crate) fn moment(&self) -> Moment {
        Moment { now: self.now, alive: self.alive, until: self.until }
    }

    /// The lapse dates that are left, if the basis has lapses.
    #[inline]
    pub(crate) fn lapses(&self) -> Result<Option<Lapses<'a>>> {
        match self.basis.lapses.is_empty() {
            true => Ok(None),
            false => {
                self.contract.lapses(self.basis.conventions.lapse_frequency, self.now, self.until)
            }
        }
    }

    /// The assumptions for a group of streams.
    #[inline]
    pub(crate) fn scenario<'s>(
        &self,
        group: &[&Payments<'s>],
        lapses: Option<&Lapses>,
    ) -> Result<Scenario<'s>>
    where
        'a: 's,
    {
        let needs = group
            .iter()
            .flat_map(|payments| [Some(payments.status), payments.gate_after(self.now)]);
        let needs = needs.flatten().map(Status::lives).chain(lapses.map(|lapses| lapses.lives));
        let needs = needs.fold([false; 2], |[a, b], [x, y]| [a || x, b || y]);
        let lives = self.lives_among(needs, group.first().ok_or(DIVERGENT)?)?;
        Ok(Scenario { lives, discount: self.discount()?, lapse_rates: self.basis.lapses })
    }

    /// The expected present value of one stream for a size of 1, by the recursion.
    pub(crate) fn summed(&self, payments: &Payments) -> Result<f64> {
        let mut value = 0.0;
        let contexts = core::slice::from_ref(self);
        pass::<1>(contexts, &[payments], self.lapses()?, None, None, &mut |_, means| {
            value = means.first().copied().unwrap_or(0.0)
        })?;
        Ok(value)
    }
}

/// Values a group of streams in up to `N` contexts, which differ only in their tables, discount and
/// lapse rates.
#[inline(never)]
pub(crate) fn pass<const N: usize>(
    contexts: &[ValuationContext],
    group: &[&Payments],
    lapses: Option<Lapses>,
    surrender: Option<SurrenderValue>,
    reporting: Option<&mut Reporting>,
    each: Means,
) -> Result<()> {
    // Only a context that is alone can be rolled, or be on a model.
    let rolled = contexts.first().map_or(Ok(None), ValuationContext::rolled)?;
    let rolled = rolled.as_ref().map(|rolled| rolled as &dyn Discount);
    if let [context] = contexts
        && let Some(model) = context.basis.model
    {
        let (situation, each) =
            (context.situation(lapses)?, &mut |payments: &Payments, mean| each(payments, &[mean]));
        let situation = Situation { discount: rolled.unwrap_or(situation.discount), ..situation };
        return model.means(&situation, group, surrender, reporting, each);
    }
    let mut scenarios = heapless::Vec::<Scenario, N>::new();
    for context in contexts {
        scenarios.push(context.scenario(group, lapses.as_ref())?).map_err(|_| DIVERGENT)?;
    }
    scenarios.iter_mut().zip(rolled).for_each(|(scenario, rolled)| scenario.discount = rolled);
    let ([context, ..], [first, others @ ..]) = (contexts, scenarios.as_slice()) else {
        return Ok(());
    };
    let (mut plan, bends) = (Plan::new(context.moment(), lapses), first.bends());
    ensure(others.iter().all(|other| other.bends() == bends), DIVERGENT)?;
    plan.lay_out(group, bends)?;
    if let Some(Reporting { cuts: Some(cuts), is_by_event: true, .. }) = reporting.as_deref() {
        plan.cut_on(*cuts);
    }
    let progress = forward::<N>(&plan, &scenarios, surrender, reporting)?;
    for (payments, means) in group.iter().zip(progress.means()) {
        each(payments, means.0.get(..contexts.len()).unwrap_or_default());
    }
    Ok(())
}
