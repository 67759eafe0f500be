//! The loss as a random variable, and the premiums that are set from its distribution.

use super::Appraisal;
use crate::distribution::Ledger;
use crate::error::ensure;
use crate::numeric::bisection::least;
use crate::numeric::rounded;
use crate::numeric::{finite, normal, sqrt};
use crate::principles::Moments;
use crate::{Basis, Error, ErrorKind, Figure, Policy, PremiumKind, Result, Role, Statistic, Word};

/// How a premium is set from the loss at issue, L.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PremiumRule {
    /// E\[L\] = 0 (PRM-1).
    Equivalence,
    /// E\[L\] plus this many standard deviations is 0 (PRM-2).
    StandardDeviation(f64),
    /// The least premium with which P(L ≤ 0) reaches this probability (PRM-3, PRM-6).
    Quantile(f64),
    /// The same for the total loss of the policy's `count`, by the normal approximation (PRM-7).
    Portfolio(f64),
}

impl Basis<'_> {
    /// A statistic of one policy's loss at its duration, L: its benefits less its premiums, and
    /// its expenses too if the reserve counts them. The mean is the reserve.
    pub fn loss(&self, policy: &Policy, statistic: Statistic) -> Result<f64> {
        let appraisal = self.appraise(policy)?;
        appraisal.loss(appraisal.reserve_kind(), statistic)
    }

    /// One policy's yearly premium under a rule, expenses included.
    pub fn premium_by(&self, policy: &Policy, rule: PremiumRule) -> Result<f64> {
        let refusal = Error::meaningless(
            Word::Principle,
            "has no meaning where the premium is given, or has stopped",
        );
        ensure(policy.premiums.charged.is_none() && !policy.premiums.paid_up, refusal)?;
        self.appraise(policy)?.check_is_as_issued()?;
        let at_issue = Policy {
            duration: 0.0,
            alive: None,
            state: policy.state.map(|_| 0),
            count: 1.0,
            ..*policy
        };
        let appraisal = self.pricing().appraise(&at_issue)?;
        let premium = match rule {
            PremiumRule::Equivalence => return appraisal.figure(Figure::GrossPremium),
            PremiumRule::Quantile(probability) => appraisal.quantile_premium(probability),
            PremiumRule::StandardDeviation(loading) => {
                let rule = "must be 0 or more, not {seen}";
                ensure(loading >= 0.0, Error::out_of_range(Word::Loading, loading, rule))?;
                appraisal.deviation_premium(loading)
            }
            PremiumRule::Portfolio(probability) => {
                let rule = "must be 1 or more, not {seen}";
                ensure(policy.count >= 1.0, Error::out_of_range(Word::Count, policy.count, rule))?;
                appraisal.deviation_premium(normal::quantile(probability)? / sqrt(policy.count))
            }
        }?;
        let loading = appraisal.context().premium_loading()?.unwrap_or(0.0);
        rounded(self.pricing().conventions.round_premium, finite(premium * (1.0 + loading))?)
    }

    /// How many like policies are solvent together with this probability, at their charged
    /// premium, by the normal approximation (PRM-10).
    pub fn contracts_needed(&self, policy: &Policy, probability: f64) -> Result<f64> {
        let premium =
            policy.premiums.charged.ok_or(Error::missing(Word::ChargedPremium, "is needed"))?;
        let mean = self.loss(policy, Statistic::Mean)? + premium;
        let moments = Moments { mean, variance: self.loss(policy, Statistic::Variance)? };
        Ok(moments.contracts_needed(premium, probability)? as f64)
    }
}

impl Appraisal<'_> {
    /// A statistic of one policy's net or gross loss at its duration.
    pub fn loss(&self, kind: PremiumKind, statistic: Statistic) -> Result<f64> {
        if statistic != Statistic::Mean {
            return self.ledger(kind, &|| self.premium(kind))?.statistic(statistic);
        }
        let account = self.now(kind)?;
        self.difference(
            account.outgo(self.contract.amount),
            self.times_premium(account.income(), kind)?,
        )
    }

    fn ledger(&self, kind: PremiumKind, premium: &dyn Fn() -> Result<f64>) -> Result<Ledger<'_>> {
        let context = self.context();
        context.refuse_shortcuts()?;
        let mut ledger = Ledger::new(context)?;
        context.streams(kind, &mut |payments| {
            if payments.is_spent(context.now) {
                return Ok(());
            }
            context.refuse_approximation(payments)?;
            let sign = if payments.role == Role::Premium { -1.0 } else { 1.0 };
            ledger.add(payments, sign * self.size_of(payments, premium)?)
        })?;
        Ok(ledger)
    }

    fn quantile_premium(&self, probability: f64) -> Result<f64> {
        let is_solvent = |premium: f64| {
            self.ledger(PremiumKind::Gross, &|| Ok(premium))?.is_within(0.0, probability)
        };
        // Far above any real premium, and far below overflow.
        let most = 1e30 * self.now(PremiumKind::Gross)?.outgo(self.contract.amount).abs();
        ensure(is_solvent(most)?, NO_PREMIUM)?;
        if is_solvent(0.0)? { Ok(0.0) } else { least(0.0, most, &is_solvent) }
    }

    /// The variance is a quadratic in the premium, which three premiums settle.
    fn deviation_premium(&self, deviations: f64) -> Result<f64> {
        let account = self.now(PremiumKind::Gross)?;
        let outgo = account.outgo(self.contract.amount);
        ensure(account.income() > 0.0, NO_PREMIUM)?;
        let fair = outgo / account.income();
        let variance = |times: f64| {
            self.ledger(PremiumKind::Gross, &|| Ok(times * fair))?.statistic(Statistic::Variance)
        };
        let (free, at_fair, at_double) = (variance(0.0)?, variance(1.0)?, variance(2.0)?);
        if deviations == 0.0 || at_fair == 0.0 {
            return Ok(fair);
        }
        // At the premium fair·(1 + x), the loss has mean −outgo·x and variance at_fair + 2·slope·x + bend·x².
        let (slope, bend) = ((at_double - free) / 4.0, (at_double + free) / 2.0 - at_fair);
        let room = (outgo / deviations) * (outgo / deviations) - bend;
        ensure(room > 0.0, NO_PREMIUM)?;
        Ok(fair
            * (1.0 + (slope + sqrt(slope * slope + room * at_fair).copysign(deviations)) / room))
    }
}

const NO_PREMIUM: Error = Error::new(ErrorKind::NoSolution, "no premium is high enough to meet it")
    .about(Word::Principle);
