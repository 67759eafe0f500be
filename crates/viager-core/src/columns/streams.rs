//! One level stream on one life from the columns, at any age and duration.

use super::layout::{Between, Columns, FEWEST, NEVER, PHASES, Strip, StripLayout};
use crate::context::ValuationContext;
use crate::contract::Payments;
use crate::model::Lifetime;
use crate::numeric::{exp, exp_integral, floor, is_whole, nearest, periods_begun, time_tolerance};
use crate::{Frequency, Policy, Status, Timing, Trigger};

/// Interpolation between phases is trusted if its highest term is at most this much of the value.
const CONVERGED: f64 = 1e-13;

/// A sum over periods, counted from the row of an age.
#[derive(Clone, Copy)]
struct Sum {
    trigger: Trigger,
    from: usize,
    to: usize,
}

impl Sum {
    /// The sum from a row, and the survivors there.
    #[inline]
    fn at(self, strip: &Strip, row: usize) -> (f64, f64) {
        let (from, to) = (row + self.from, row + self.to);
        let sum = match self.trigger {
            Trigger::While => strip.instalments(from, to),
            Trigger::OnExit => strip.claims(from, to),
            Trigger::At => strip.survivors(to),
        };
        (sum, strip.survivors(row))
    }
}

impl Columns<'_> {
    /// Whether the columns hold the mortality that this context's first life meets.
    #[inline]
    pub(super) fn serve(&self, basis: &crate::Basis, life: &crate::Life) -> bool {
        let scope = &self.layout.scope;
        basis.lapses.is_empty()
            && matches!(basis.in_payout, [None, _])
            && (self.layout.is_law || basis.conventions.fractional == scope.fractional)
            && scope.rates_like(life)
    }

    /// The mean for a size of 1, if the columns give it to full accuracy.
    pub(crate) fn mean(&self, context: &ValuationContext, payments: &Payments) -> Option<f64> {
        let is_level =
            payments.amounts.is_level() && payments.cause.is_none() && !payments.apportions;
        let Policy { first: life, frequency, premiums, .. } = context.contract.policy;
        // A leg's own frequency is in no policy's scope, so no wider scope may serve it either.
        let is_in_scope =
            [Frequency::YEARLY, *frequency, premiums.frequency].contains(&payments.frequency);
        if !(is_level && is_in_scope)
            || context.until.is_finite()
            || !self.serve(context.basis, life)
            || context.has_own_mortality(payments)
        {
            return None;
        }
        let value = match (payments.status, payments.gate_after(context.now)) {
            (Status::First, None) if Status::First.holds(context.alive) => {
                self.on_one_life(context, payments)
            }
            (Status::Certain, None) => self.certain(context, payments),
            (Status::Certain, Some(status)) => {
                let gate =
                    Payments { status, gate: None, ..payments.survival_to(payments.gate_time) };
                Some(
                    self.mean(context, &gate).or_else(|| context.summed(&gate).ok())?
                        * self.certain(
                            &ValuationContext { now: payments.gate_time, ..*context },
                            payments,
                        )?,
                )
            }
            _ => None,
        };
        value.filter(|value| value.is_finite())
    }

    /// INT-7.
    fn certain(&self, context: &ValuationContext, payments: &Payments) -> Option<f64> {
        let per_year = payments
            .frequency
            .count()
            .filter(|_| payments.trigger == Trigger::While && payments.term.is_finite())?;
        let numbers = payments.instalments_within(per_year, context.now, f64::INFINITY);
        let (decay, first) =
            (-self.layout.rate.force(), payments.instalment(per_year, numbers.start).ok()?.time);
        let years = (numbers.end - numbers.start).max(0.0) / per_year;
        Some(
            exp(decay * (first - context.now)) * exp_integral(decay, years)
                / exp_integral(decay, 1.0 / per_year)
                / per_year,
        )
    }

    /// Values the whole periods from the stream's next date, and steps back from there to now.
    fn on_one_life(&self, context: &ValuationContext, payments: &Payments) -> Option<f64> {
        let layout = self.layout.strip(payments.frequency)?;
        let (per_year, now) = (layout.per_year as f64, context.now);
        let anchor = if payments.trigger == Trigger::At { payments.end() } else { payments.origin };
        let next = anchor + periods_begun(now - anchor, per_year) / per_year;
        let has_stub = next > now + time_tolerance(now);
        let periods = |time: f64| match (time - next) * per_year {
            f64::INFINITY => Some(NEVER as f64),
            periods => ((periods - nearest(periods)).abs() < 1e-10).then(|| nearest(periods)),
        };
        let start = if payments.trigger == Trigger::At { 0.0 } else { periods(payments.start())? };
        let in_arrears = payments.trigger == Trigger::While
            && payments.timing == Timing::Arrears
            && payments.frequency != Frequency::Continuous;
        let late = f64::from(in_arrears);
        let from = (start + late).max(if has_stub { 0.0 } else { late });
        let sum = Sum {
            trigger: payments.trigger,
            from: from as usize,
            to: (periods(payments.end())? + late).max(from) as usize,
        };
        let scale = if payments.trigger == Trigger::While { per_year } else { 1.0 };
        let later = self.at_age(context, layout, sum, next)? / scale;
        if !has_stub {
            return Some(later);
        }
        let step = self.lifetime(context)?.step(now, next - now).ok()?;
        let discount = exp(-self.layout.rate.force() * (next - now));
        let stub = match payments.trigger {
            _ if start >= 0.0 => 0.0,
            _ if payments.frequency == Frequency::Continuous => {
                ValuationContext { until: next, ..*context }.summed(payments).ok()?
            }
            Trigger::OnExit => discount * step.leave,
            _ => 0.0,
        };
        Some(stub + discount * step.stay * later)
    }

    fn lifetime<'s>(&self, context: &ValuationContext<'s>) -> Option<Lifetime<'s>> {
        let (mortality, life) =
            (context.basis.mortality_of(false).ok()?, &context.contract.policy.first);
        Lifetime::new(mortality, life, self.layout.scope.fractional, false).ok()
    }

    /// A sum for a life that is alive at a time.
    fn at_age(
        &self,
        context: &ValuationContext,
        layout: &StripLayout,
        sum: Sum,
        time: f64,
    ) -> Option<f64> {
        let life = &context.contract.policy.first;
        let path = self.layout.path((life.age + 1e-12) as u32, life.birth_year)?;
        let (position, slack) = (
            (life.age + time) * layout.per_year as f64,
            time_tolerance(life.age + time) * layout.per_year as f64,
        );
        let row = floor(position + slack);
        let (phase, row) = (position - row, row as usize);
        // A select law's period runs from the very age of selection, and a table's rates change on
        // its own birthdays, so an odd age or an odd shift is off the path.
        let is_aligned = || match self.layout.is_law {
            true => Some(!self.layout.is_select || is_whole(life.age)),
            false => Some(is_whole(self.lifetime(context)?.table_age(0.0) - life.age)),
        };
        if (phase > slack || !is_whole(life.age)) && !is_aligned()? {
            return None;
        }
        let strip = self.strip(path, layout, 0)?;
        let (value, survivors) = match layout.between {
            _ if phase <= slack => sum.at(&strip, row),
            Between::Linear(growth) => {
                let (young, old) = (sum.at(&strip, row), sum.at(&strip, row + 1));
                let blend = |young: f64, old: f64| (1.0 - phase) * young + phase * growth * old;
                (blend(young.0, old.0), blend(young.1, old.1))
            }
            // A law may be singular at birth.
            Between::Phases { stride } if row > 0 => {
                self.interpolate(path, layout, stride, sum, row, phase)?
            }
            _ => return None,
        };
        (survivors >= FEWEST).then(|| value / survivors)
    }

    /// The barycentric formula. Its common denominator cancels between a sum and the survivors.
    fn interpolate(
        &self,
        path: usize,
        layout: &StripLayout,
        stride: usize,
        sum: Sum,
        row: usize,
        phase: f64,
    ) -> Option<(f64, f64)> {
        let last = if stride == 1 { 12 } else { 6 };
        let (mut value, mut survivors, mut highest, mut size, mut sign) =
            (0.0, 0.0, (0.0, 0.0), (0.0, 0.0), 1.0);
        for index in 0..=last {
            let (strip, row) = if index == last { (0, row + 1) } else { (index, row) };
            let sample = sum.at(&self.strip(path, layout, strip)?, row);
            let gap = phase - PHASES.get(index * stride)?;
            if gap == 0.0 {
                return Some(sample);
            }
            let weight = if index == 0 || index == last { sign / 2.0 } else { sign };
            (value, survivors) =
                (value + weight / gap * sample.0, survivors + weight / gap * sample.1);
            highest = (highest.0 + weight * sample.0, highest.1 + weight * sample.1);
            (size, sign) = ((size.0 + sample.0, size.1 + sample.1), -sign);
        }
        let has_converged =
            highest.0.abs() <= CONVERGED * size.0 && highest.1.abs() <= CONVERGED * size.1;
        (has_converged && size.1 >= FEWEST).then(|| (value / survivors, 1.0))
    }
}
