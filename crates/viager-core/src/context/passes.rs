//! From streams to passes of the recursion.

use super::ValuationContext;
use crate::contract::{Lapses, Payments};
use crate::discount::Discount;
use crate::error::ensure;
use crate::model::Lives;
use crate::numeric::DIVERGENT;
use crate::recursion::{Moment, Plan, Reporting, STREAMS, Scenario, Sums, SurrenderValue, forward};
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
            // Continuous payments would be integrated afresh between each two dates of any others.
            let is_continuous = context.basis.model.is_none().then(|| first.is_continuous());
            for (payments, bit) in self.0.iter().zip(0..u32::BITS) {
                if left >> bit & 1 == 1
                    && is_continuous.is_none_or(|it| it == payments.is_continuous())
                    && context.share_lives(first, payments)
                {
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

    /// Finds the lives that a group of streams depends on, and leaves them in `lives`.
    #[inline]
    pub(crate) fn find_lives<'s>(
        &self,
        group: &[&Payments<'s>],
        lapses: Option<&Lapses>,
        lives: &mut Lives<'s>,
    ) -> Result<()>
    where
        'a: 's,
    {
        self.set_lives(self.needs(group, lapses), group.first().ok_or(DIVERGENT)?, lives)
    }

    /// Whether a group of streams depends on the first life, and on the second.
    #[inline]
    fn needs(&self, group: &[&Payments], lapses: Option<&Lapses>) -> [bool; 2] {
        let mut needs = lapses.map_or([false; 2], |lapses| lapses.lives);
        for payments in group {
            let gate = payments.gate_after(self.now).unwrap_or(Status::Certain);
            let ([a, b], [x, y]) = (payments.status.lives(), gate.lives());
            needs = [needs[0] | a | x, needs[1] | b | y];
        }
        needs
    }

    /// The assumptions for a pass over these lives.
    #[inline]
    pub(crate) fn scenario<'s>(&self, lives: &'s Lives<'s>) -> Result<Scenario<'s>>
    where
        'a: 's,
    {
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
        && context.basis.model.is_some()
    {
        return pass_on_model(context, group, (lapses, rolled), surrender, reporting, each);
    }
    let ([context, ..], [payments, ..]) = (contexts, group) else { return Ok(()) };
    let (mut lives, needs) = ([const { [None, None] }; N], context.needs(group, lapses.as_ref()));
    // A scenario with the tables of the first takes its lives too.
    let mut has_own = [true; N];
    for (number, ((own, lives), has_own)) in
        contexts.iter().zip(&mut lives).zip(&mut has_own).enumerate()
    {
        *has_own = number == 0 || !own.basis.has_tables_of(context.basis);
        if *has_own {
            own.set_lives(needs, payments, lives)?;
        }
    }
    let Some(usual) = lives.first() else { return Ok(()) };
    let first = context.scenario(usual)?;
    let (mut scenarios, bends) =
        ([Scenario { discount: rolled.unwrap_or(first.discount), ..first }; N], first.bends());
    for (((own, scenario), lives), has_own) in
        contexts.iter().zip(&mut scenarios).zip(&lives).zip(has_own).skip(1)
    {
        *scenario = own.scenario(if has_own { lives } else { usual })?;
        ensure(!has_own || scenario.bends() == bends, DIVERGENT)?;
    }
    let mut plan = Plan::new(context.moment(), lapses, bends);
    plan.lay_out(group, reporting.as_deref().filter(|it| it.is_by_event).and_then(|it| it.cuts))?;
    let mut sums = Sums::new(&plan);
    forward(&plan, &scenarios, surrender, reporting, &mut sums)?;
    for (number, payments) in group.iter().enumerate() {
        each(payments, sums.means(number).0.get(..contexts.len()).ok_or(DIVERGENT)?);
    }
    Ok(())
}

/// The same on a model of states, with any `rolled` discount in place of the basis's.
#[inline(never)]
fn pass_on_model(
    context: &ValuationContext,
    group: &[&Payments],
    (lapses, rolled): (Option<Lapses>, Option<&dyn Discount>),
    surrender: Option<SurrenderValue>,
    reporting: Option<&mut Reporting>,
    each: Means,
) -> Result<()> {
    let (model, situation) = (context.basis.model.ok_or(DIVERGENT)?, context.situation(lapses)?);
    let situation = Situation { discount: rolled.unwrap_or(situation.discount), ..situation };
    model.means(&situation, group, surrender, reporting, &mut |payments, mean| {
        each(payments, &[mean])
    })
}
