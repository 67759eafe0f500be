//! The moments of a level insurance under an approximation.

use crate::context::ValuationContext;
use crate::contract::Payments;
use crate::distribution::Ledger;
use crate::mortality::DeMoivre;
use crate::numeric::{exp_m1, finite, sqrt};
use crate::{Basis, Frequency, InsuranceMethod, Policy, Product, Result, Statistic, Trigger, Word};

impl Basis<'_> {
    /// Under an approximation, a level insurance's moments are its means at a multiple of the
    /// force of interest (INS-5, INS-17).
    pub(super) fn by_the_rule_of_moments(
        &self,
        context: &ValuationContext,
        statistic: Statistic,
    ) -> Result<Option<f64>> {
        let policy = context.contract.policy;
        let is_insurance =
            matches!(policy.product, Some(Product::WholeLife | Product::Term | Product::Endowment));
        let is_approximated = self.conventions.insurance_method != InsuranceMethod::Exact
            && policy.frequency != Frequency::YEARLY;
        if !(is_insurance && is_approximated && policy.amounts.is_level()) {
            return Ok(None);
        }
        let rate = self.flat_rate(Word::InsuranceMethod)?;
        let moment = |order: u8| {
            let rate = rate.at_multiple_of_force(order.into())?;
            let unit = Basis { discount: Some(&rate), lookup: None, ..*self }
                .expected_value(&policy.with_amount(1.0))?;
            finite((0..order).fold(unit, |moment, _| moment * policy.amount))
        };
        // The mean refuses what the rule cannot value.
        let variance = || moment(1).and_then(|_| insurance_variance(context));
        match statistic {
            Statistic::Moment(order @ 1..=16) => moment(order).map(Some),
            Statistic::Variance => variance().map(Some),
            Statistic::Sd => variance().map(|variance| Some(sqrt(variance))),
            _ => Ok(None),
        }
    }
}

/// The variance of a level insurance by the rule of moments (INS-5, INS-17), in a form that does not
/// cancel (NUM-3): that of the accelerated year-end claim, and that of its time within the year.
fn insurance_variance(context: &ValuationContext) -> Result<f64> {
    let (rate, amount) = (context.basis.flat_rate(Word::InsuranceMethod)?, context.contract.amount);
    let frequency = context.contract.policy.frequency;
    let (gain, spread) = match context.basis.conventions.insurance_method {
        InsuranceMethod::Udd => {
            let (one_year, claim) = (DeMoivre::new(1.0, 1.0)?, Policy::whole_life(0.0));
            let claim = claim.with_frequency(frequency).with_amount(1.0 + rate.yearly());
            let spread = Basis::new(&one_year, &rate).present_value(&claim, Statistic::Variance)?;
            (rate.advance_deduction(frequency) * rate.nominal_discount(frequency), spread)
        }
        _ => (exp_m1(rate.force() * (1.0 - frequency.period()) / 2.0), 0.0),
    };
    let doubled = rate.at_multiple_of_force(2.0)?;
    let doubled = Basis { discount: Some(&doubled), lookup: None, ..*context.basis };
    let (mut ledger, mut square) = (Ledger::new(*context)?, 0.0);
    context.contract.benefits(&mut |payments| {
        let yearly = Payments { frequency: Frequency::YEARLY, ..*payments };
        if payments.trigger == Trigger::OnExit {
            square = amount
                * amount
                * ValuationContext { basis: &doubled, ..*context }.exact_mean(&yearly)?;
            ledger.add(&yearly, amount * gain)?;
        }
        ledger.add(&yearly, amount)
    })?;
    finite(ledger.statistic(Statistic::Variance)? + square * spread)
}
