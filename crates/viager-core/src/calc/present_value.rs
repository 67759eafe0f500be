//! The present value of a policy's benefits.

use crate::context::ValuationContext;
use crate::contract::{Contract, Payments};
use crate::distribution::Ledger;
use crate::error::ensure;
use crate::numeric::rounded;
use crate::numeric::{DIVERGENT, exp, exp_m1, finite, ln_1p, periods_begun};
use crate::{Basis, Error, Pattern, Per, Policy, Rate, Result, Statistic, Status, Trigger, Word};

impl Basis<'_> {
    /// The expected present value of one policy's benefits at its duration: its net single premium.
    ///
    /// ```
    /// use viager_core::mortality::SULT;
    /// use viager_core::{Basis, Frequency, Policy, Rate};
    ///
    /// let interest = Rate::effective(0.05)?;
    /// let quarterly = Policy::annuity(80.0).with_frequency(Frequency::QUARTERLY);
    /// let value = Basis::new(&SULT, &interest).expected_value(&quarterly)?;
    /// assert!((value - 8.167).abs() < 5e-4);
    /// # Ok::<(), viager_core::Error>(())
    /// ```
    pub fn expected_value(&self, policy: &Policy) -> Result<f64> {
        self.check_closure_of(policy, None, &|basis, policy| basis.expected_value(policy))?;
        if policy.count == 1.0
            && let Some(valuation) = self.quote(policy)
        {
            return Ok(valuation.pv_benefits);
        }
        let contract = Contract::new(policy)?;
        let context = ValuationContext::new(self, &contract);
        let is_exact = self.conventions.reserve_interpolation == crate::ReserveInterpolation::Exact;
        if !self.lapses.is_empty()
            || !is_exact
            || policy.has_rare_words()
            || !self.conventions.bonuses.are_none()
            || policy.legs.iter().any(|leg| !matches!(leg.per, Per::Amount | Per::Policy))
        {
            return self.figure(&Policy { count: 1.0, ..*policy }, crate::Figure::PvBenefits);
        }
        let (mut factor, mut fixed) = (0.0, 0.0);
        contract.benefits(&mut |payments| {
            let value =
                perpetuity(&context, payments)?.map_or_else(|| context.mean(payments), Ok)?;
            *if payments.per == Per::Amount { &mut factor } else { &mut fixed } +=
                payments.size * value;
            Ok(())
        })?;
        finite(contract.amount * rounded(self.conventions.round_factor, finite(factor)?)? + fixed)
    }

    /// A statistic of that present value, Z.
    pub fn present_value(&self, policy: &Policy, statistic: Statistic) -> Result<f64> {
        if statistic == Statistic::Mean {
            return self.expected_value(policy);
        }
        let find = |basis: &Basis, policy: &Policy| basis.present_value(policy, statistic);
        self.check_closure_of(policy, None, &find)?;
        let is_plain = !policy.has_rare_words() && self.conventions.bonuses.are_none();
        let contract =
            if is_plain { Contract::new(policy)? } else { self.appraise(policy)?.contract() };
        let context = ValuationContext::new(self, &contract);
        context.refuse_shortcuts()?;
        if is_plain && let Some(value) = self.by_the_rule_of_moments(&context, statistic)? {
            return Ok(value);
        }
        let mut ledger = Ledger::new(context)?;
        context.benefits(crate::PremiumKind::Net, &mut |payments| {
            context.refuse_approximation(payments)?;
            let size = match payments.per {
                Per::Amount => contract.amount,
                Per::Policy => 1.0,
                _ => self.figure(&Policy { count: 1.0, ..*policy }, crate::Figure::Premium)?,
            };
            ledger.add(payments, size * payments.size)
        })?;
        ledger.statistic(statistic)
    }

    /// s̈: the expected value, carried to the end of the term with interest and shared among those
    /// then alive (ANN-7). For an annuity-certain, that is interest alone (INT-8).
    pub fn accumulated_value(&self, policy: &Policy) -> Result<f64> {
        let end = policy.origin() + policy.years_of_cover();
        self.check_closure_of(policy, Some(end), &|basis, policy| basis.accumulated_value(policy))?;
        let contract = Contract::new(policy)?;
        ensure(
            contract.term.is_finite(),
            Error::missing(Word::Term, "is needed by an accumulated value"),
        )?;
        let at_end = Payments::new(Trigger::At, contract.status, 0.0, contract.end());
        let survival = ValuationContext::new(self, &contract).exact_mean(&at_end)?;
        ensure(
            survival > 0.0,
            Error::out_of_range(Word::Term, contract.term, "nobody is alive after {seen} years"),
        )?;
        finite(self.expected_value(policy)? / survival)
    }
}

/// INT-9 in closed form, as a low rate would take too many years to sum. Year k is worth
/// r^k·(a + b·k), so two years settle all of them.
fn perpetuity(context: &ValuationContext, payments: &Payments) -> Result<Option<f64>> {
    let amounts = payments.amounts;
    let increases = amounts.has_pattern(Pattern::Increasing);
    let is_regular =
        (increases || amounts.has_pattern(Pattern::Level)) && amounts.cap.is_infinite();
    let is_perpetual = payments.status == Status::Certain
        && payments.term.is_infinite()
        && payments.gate.is_none();
    let rate = context.basis.discount.and_then(|discount| discount.flat());
    let Some(rate) = rate.filter(|_| is_regular && is_perpetual) else {
        return Ok(None);
    };
    let decay = ln_1p(amounts.growth) - Rate::force(rate);
    ensure(decay < 0.0, DIVERGENT)?;
    let (ratio, gap) = (exp(decay), -exp_m1(decay));
    let begun = periods_begun(context.now - payments.origin, 1.0).max(0.0);
    let year = |skip: f64| context.mean(&Payments { skip, ..payments.cut_at(skip + 1.0) });
    let first = year(begun)?;
    let rise = if increases { year(begun + 1.0)? - ratio * first } else { 0.0 };
    Ok(Some(context.mean(&payments.cut_at(begun))? + first / gap + rise / gap / gap))
}
