//! A policy's cash flows, added up by period in the pass that gives its reserve.

use core::cell::OnceCell;

use super::account::Account;
use super::flow::period_of;
use super::flows::kind_of;
use super::method::Extras;
use super::{Appraisal, FlowKind};
use crate::numeric::is_whole;
use crate::recursion::{Payouts, Reporting};
use crate::{Error, Frequency, PremiumKind, Result, Word};

/// A caller's sums for each period, from 0 at the valuation date.
pub trait Periods {
    /// The sums of a kind of flow, and those of the present value, for so many periods from `first` on.
    fn sums(&mut self, kind: FlowKind, first: usize, count: usize) -> [&mut [f64]; 2];
}

impl Appraisal<'_> {
    /// Adds up the [`flows`](Self::flows) by period. The present values are those that a reserve has, so
    /// a premium's is negative.
    #[doc(hidden)]
    #[inline]
    pub fn project(
        &self,
        kind: PremiumKind,
        periods: Frequency,
        sums: &mut impl Periods,
    ) -> Result<()> {
        let context = self.context();
        context.refuse_shortcuts()?;
        let refusal = Error::meaningless(Word::Frequency, "periods cannot be continuous");
        let (_, per_year) = self.borders(periods).ok_or(refusal)?;
        // The premium is looked for only if a stream is a multiple of it.
        let premium = OnceCell::new();
        let mut each = |payouts: &Payouts| {
            let premium = || *premium.get_or_init(|| self.premium(kind));
            let size = self.size_of(payouts.payments, &premium).unwrap_or(f64::NAN);
            let today = self.calendar_duration_for(payouts.payments);
            add(payouts, size * self.contract.policy.count, (today, per_year), sums);
        };
        let reporting = &mut Reporting {
            cuts: self.borders(periods),
            is_by_event: false,
            needs_values: true,
            each: &mut each,
        };
        let account = context.with_surrender_values(|surrender| {
            Account::exact(&context, kind, Extras { surrender, reporting: Some(reporting) })
        })?;
        premium.into_inner().transpose()?;
        if self.is_summed_on(self.basis) {
            self.now.of(kind).set(Some(account));
        }
        Ok(())
    }

    /// Hands over the numbers that [`in_force`](Self::in_force) does, many at a time: as chances, and
    /// the count that they are multiplied by.
    #[doc(hidden)]
    #[inline]
    pub fn project_in_force(
        &self,
        periods: Frequency,
        mut each: impl FnMut(&[f64], f64),
    ) -> Result<()> {
        let count = self.contract.policy.count;
        self.chances_in_force(periods, &mut |payouts| each(payouts.probabilities, count))
    }
}

/// Adds payments of this size to periods that start `today`, so many a year.
#[inline(always)]
fn add(payouts: &Payouts, size: f64, (today, per_year): (f64, f64), sums: &mut impl Periods) {
    let Payouts { payments, origin, first, probabilities, amounts, discounts, .. } = *payouts;
    let (kind, ends_period) = kind_of(payments);
    let sign = if kind == FlowKind::Premium { -1.0 } else { 1.0 };
    let period = |later: f64| {
        period_of(origin + (first + later) / payouts.per_year - today, ends_period, per_year)
    };
    let flows = probabilities.iter().zip(amounts).zip(discounts);
    let flows = flows
        .map(|((probability, amount), discount)| (probability * (amount * size), sign * discount));
    let (start, count) = (period(0.0), probabilities.len());
    let add = |(expected, value): (&mut f64, &mut f64), (flow, discount): (f64, f64)| {
        (*expected, *value) = (*expected + flow, *value + flow * discount);
    };
    // A first payment that is overdue by the calendar is in period 0, however far the next one is.
    let gap = per_year / payouts.per_year;
    let is_regular =
        count == 1 || (gap >= 1.0 && is_whole(gap) && (start > 0 || f64::from(period(1.0)) == gap));
    if !is_regular {
        for (flow, later) in flows.zip(0_u32..) {
            if let [[expected], [value]] = sums.sums(kind, period(later.into()) as usize, 1) {
                add((expected, value), flow);
            }
        }
        return;
    }
    let gap = (gap as u32 as usize).max(1);
    let [expected, values] = sums.sums(kind, start as usize, count.saturating_sub(1) * gap + 1);
    let periods = expected.iter_mut().zip(values);
    match gap {
        1 => periods.zip(flows).for_each(|(sums, flow)| add(sums, flow)),
        _ => periods.step_by(gap).zip(flows).for_each(|(sums, flow)| add(sums, flow)),
    }
}
