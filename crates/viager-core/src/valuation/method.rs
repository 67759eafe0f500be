//! The one place that chooses how a stream is valued.
//!
//! An approximation applies where the basis names one. Printed columns then answer alone. Otherwise
//! prepared columns answer what they can give to full accuracy, and the recursion takes the rest.

use crate::basis::Lookup;
use crate::context::{Means, Pending, ValuationContext, pass};
use crate::contract::{Each, Payments};
use crate::error::ensure;
use crate::numeric::{DIVERGENT, is_whole};
use crate::recursion::{Reporting, SurrenderValue};
use crate::tariff::{ONLY_MEANS, approximation};
use crate::{AnnuityMethod, Error, InsuranceMethod, ReserveInterpolation, Result, Role, Word};

const NEEDS_SUMS: Error = Error::unsupported(
    Word::Interest,
    "cannot be used with an indexation, for a policy that has not begun, or on a curve at a later date",
);

/// Hands over a contract's streams.
pub(crate) type Lower<'l, 'a> = &'l dyn Fn(Each<'_, 'a>) -> Result<()>;

impl ValuationContext<'_> {
    /// The expected present value of a stream, for a size of 1, by the basis's methods.
    pub(crate) fn mean(&self, payments: &Payments) -> Result<f64> {
        self.without_recursion(payments)?.map_or_else(|| self.summed(payments), Ok)
    }

    /// The same with no approximation.
    pub(crate) fn exact_mean(&self, payments: &Payments) -> Result<f64> {
        self.looked_up(payments)?.map_or_else(|| self.summed(payments), Ok)
    }

    #[inline]
    fn without_recursion(&self, payments: &Payments) -> Result<Option<f64>> {
        match approximation::applies(self, payments) && !payments.is_spent(self.now) {
            true => {
                let is_usual =
                    !self.is_rolled() && self.contract.policy.indexation.rates.is_empty();
                ensure(is_usual, NEEDS_SUMS.about(approximation::word(payments)))?;
                approximation::mean(self, payments, |context, yearly| context.exact_mean(yearly))
                    .map(Some)
            }
            false => self.looked_up(payments),
        }
    }

    #[inline]
    fn looked_up(&self, payments: &Payments) -> Result<Option<f64>> {
        match &self.basis.lookup {
            _ if payments.is_spent(self.now) => Ok(Some(0.0)),
            Some(Lookup::Printed(_)) if self.is_rolled() => {
                Err(NEEDS_SUMS.about(Word::PrintedColumns))
            }
            Some(_) if self.is_rolled() => Ok(None),
            Some(Lookup::Printed(rows)) => rows.mean(self, payments).map(Some),
            Some(Lookup::Prepared(columns)) => Ok(columns.mean(self, payments)),
            None => Ok(None),
        }
    }

    /// Whether the basis names no approximation.
    #[inline]
    pub(super) fn is_exact(&self) -> bool {
        let conventions = self.basis.conventions;
        conventions.annuity_method == AnnuityMethod::Exact
            && conventions.insurance_method == InsuranceMethod::Exact
    }

    /// Refuses a basis whose figures are not sums of payments.
    pub(crate) fn refuse_shortcuts(&self) -> Result<()> {
        let conventions = self.basis.conventions;
        ensure(!self.basis.is_printed(), ONLY_MEANS)?;
        ensure(conventions.round_factor.is_none(), ONLY_MEANS.about(Word::RoundFactor))?;
        let is_exact =
            conventions.reserve_interpolation == ReserveInterpolation::Exact || is_whole(self.now);
        ensure(is_exact, ONLY_MEANS.about(Word::ReserveInterpolation))
    }

    pub(crate) fn refuse_approximation(&self, payments: &Payments) -> Result<()> {
        let refusal = ONLY_MEANS.about(approximation::word(payments));
        ensure(!approximation::applies(self, payments), refusal)
    }
}

/// What a valuation needs besides its streams, and what else it gives.
pub(crate) struct Extras<'s, 'e, 'r> {
    /// What lapses are paid, if anything.
    pub(crate) surrender: Option<SurrenderValue<'s>>,
    /// Where the cash flows go. Every stream must then be one that has them.
    pub(crate) reporting: Option<&'e mut Reporting<'r>>,
}

/// Values streams, and any surrenders, in up to `N` contexts, in as few passes as can be.
///
/// Several contexts must all be exact, have no columns, and differ in nothing that shapes a stream.
pub(crate) fn means<'a, const N: usize>(
    contexts: &[ValuationContext<'a>],
    lower: Lower<'_, 'a>,
    mut extras: Extras,
    each: Means,
) -> Result<()> {
    let context = contexts.first().ok_or(DIVERGENT)?;
    let (lapses, mut pending) = (context.lapses()?, Pending::new());
    let (has_flows, surrenders) =
        (extras.reporting.is_some(), lapses.filter(|_| extras.surrender.is_some()));
    let mut run = |group: &[&Payments], each: Means| {
        if let [payments] = group
            && payments.role == Role::Expense
            && (payments.on_lapse || payments.of_reserve)
        {
            return expense_on_values::<N>(
                contexts,
                payments,
                extras.reporting.as_deref_mut(),
                each,
            );
        }
        let has_surrenders = group.iter().any(|payments| payments.on_lapse);
        let surrender = extras
            .surrender
            .as_mut()
            .filter(|_| has_surrenders)
            .map(|value| *value as SurrenderValue);
        pass::<N>(contexts, group, lapses, surrender, extras.reporting.as_deref_mut(), each)
    };
    lower(&mut |payments| {
        if payments.on_lapse || payments.of_reserve {
            return run(&[payments], each);
        }
        let known = match has_flows && !payments.is_spent(context.now) {
            true => context.refuse_approximation(payments).map(|()| None)?,
            false => context.without_recursion(payments)?,
        };
        match known {
            Some(mean) => each(payments, &[mean]),
            None => pending.add(context, payments, &mut |group| run(group, each))?,
        }
        Ok(())
    })?;
    let mut run = |group: &[&Payments]| run(group, each);
    if let Some(lapses) = surrenders {
        pending.add(context, &lapses.surrenders(), &mut run)?;
    }
    pending.finish(context, &mut run)
}

/// Values an expense that goes by a value on each of its dates: a clawback, or a share of the reserve.
#[inline(never)]
fn expense_on_values<const N: usize>(
    contexts: &[ValuationContext],
    payments: &Payments,
    mut reporting: Option<&mut Reporting>,
    each: Means,
) -> Result<()> {
    let context = contexts.first().ok_or(DIVERGENT)?;
    if payments.on_lapse {
        let Some(lapses) = context.lapses()? else { return Ok(()) };
        let mut clawback =
            |date: f64, alive| context.contract.clawback(date / lapses.per_year, alive);
        return pass::<N>(
            contexts,
            &[payments],
            Some(lapses),
            Some(&mut clawback),
            reporting,
            each,
        );
    }
    let mut means = [0.0; N];
    for (mean, context) in means.iter_mut().zip(contexts) {
        *mean = context.value_of_reserves(payments, reporting.take())?;
    }
    each(payments, means.get(..contexts.len()).unwrap_or_default());
    Ok(())
}
