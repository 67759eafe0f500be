//! Expenses that are a share of the tariff's reserve.

use super::Appraisal;
use super::surrender::{Deductions, tariff};
use crate::context::{Calendar, ValuationContext};
use crate::contract::Payments;
use crate::error::ensure;
use crate::numeric::periods_passed;
use crate::recursion::{Payouts, Reporting};
use crate::{Alive, Error, Result, Word};

/// Policies that are less likely than this to be in force add nothing.
const NEGLIGIBLE: f64 = 1e-18;

impl ValuationContext<'_> {
    /// The value of the tariff's reserve, paid on each anniversary of a stream while the policy is in force.
    #[inline(never)]
    pub(super) fn value_of_reserves(
        &self,
        payments: &Payments,
        mut reporting: Option<&mut Reporting>,
    ) -> Result<f64> {
        let refuse = |holds, rule| ensure(holds, Error::unsupported(Word::RenewalPerReserve, rule));
        refuse(
            self.basis.pricing.is_some(),
            "belongs to the valuation basis, as it goes by the tariff's reserve",
        )?;
        refuse(self.basis.model.is_none(), "cannot be used with a model of states")?;
        let (last, basis, rolled) = (
            payments.term.min(periods_passed(self.until, 1.0)),
            tariff(self.basis),
            self.rolled()?,
        );
        if last <= periods_passed(self.now, 1.0) {
            return Ok(0.0);
        }
        let (discount, mut sum) = (rolled.as_ref().map_or(self.discount()?, |rolled| rolled), 0.0);
        let (gate, lasts_for_ever) = (self.only_gate()?, last.is_infinite());
        let tariff = Appraisal::of_contract(&basis, self.contract.as_priced())?;
        tariff.lend_values(Deductions::None, (1.0, last), self.now, |reserve| {
            self.chances_of_lives(Calendar::ANNIVERSARIES, last, gate, &mut |date, chances| {
                let (mut probability, mut expected) = (0.0, 0.0);
                for (alive, chance) in
                    Alive::STATES.into_iter().zip(chances).filter(|&(_, chance)| chance > 0.0)
                {
                    let may_hold = alive != Alive::STATES[0]
                        || date < self.contract.origin + self.contract.guarantee
                        || !lasts_for_ever;
                    if may_hold {
                        (probability, expected) =
                            (probability + chance, expected + chance * reserve(date, alive)?);
                    }
                }
                if expected != 0.0 {
                    let factor = discount.factor(self.now, date)?;
                    sum += expected * factor;
                    if let Some(reporting) = &mut reporting {
                        let (probabilities, amounts, discounts) =
                            (&[probability], &[expected / probability], &[factor]);
                        (reporting.each)(&Payouts {
                            payments,
                            origin: date,
                            first: 0.0,
                            per_year: 1.0,
                            probabilities,
                            amounts,
                            discounts,
                        });
                    }
                }
                Ok(probability > NEGLIGIBLE)
            })
        })?;
        Ok(sum)
    }
}
