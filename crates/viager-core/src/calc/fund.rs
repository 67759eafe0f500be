//! The fund of a policy's `count`: expected, or after the deaths observed.

use super::request::Question;
use crate::contract::Contract;
use crate::error::ensure;
use crate::fund::{Earnings, Fund};
use crate::numeric::{CLOSE, is_whole};
use crate::{
    Appraisal, Basis, Error, Figure, Frequency, Policy, PremiumKind, Product, Rate, Result, Status,
    Word,
};

impl Basis<'_> {
    pub(super) fn of_fund(
        &self,
        appraisal: &Appraisal,
        policy: &Policy,
        question: &Question,
    ) -> Result<f64> {
        let Question { observed_deaths: deaths, death_times: times, earned_interest, .. } =
            *question;
        if deaths.is_empty() && times.is_empty() {
            let rule = "is needed with the interest earned";
            ensure(earned_interest.is_empty(), Error::missing(Word::ObservedDeaths, rule))?;
            return appraisal.expected_fund();
        }
        let rule = "follows from the deaths observed";
        ensure(policy.duration == 0.0, Error::meaningless(Word::Duration, rule))?;
        let rule = "cannot be given with `observed_deaths`";
        ensure(deaths.is_empty() || times.is_empty(), Error::meaningless(Word::DeathTimes, rule))?;
        let earnings = match earned_interest {
            [] => Earnings::Constant(self.flat_rate(Word::EarnedInterest)?),
            [rate] => Earnings::Constant(
                Rate::effective(*rate).map_err(|error| error.about(Word::EarnedInterest))?,
            ),
            rates => Earnings::Yearly(rates),
        };
        let word = if times.is_empty() { Word::ObservedDeaths } else { Word::DeathTimes };
        let contract = Contract::new(policy)?;
        let is_insurance = !matches!(policy.product, None | Some(Product::Annuity));
        let rule = "an observed fund needs a benefit on one life's death or survival";
        ensure(is_insurance && contract.status == Status::First, Error::unsupported(word, rule))?;
        let rule = "must be `single` for an observed fund";
        ensure(contract.premium_term()? == 0.0, Error::unsupported(Word::PremiumTerm, rule))?;
        let is_net =
            appraisal.reserve_kind() == PremiumKind::Net || self.conventions.expenses.are_none();
        let rule = "an observed fund pays neither expenses nor surrenders";
        ensure(is_net && self.lapses.is_empty(), Error::unsupported(word, rule))?;
        let premium = self.figure(&Policy { count: 1.0, ..*policy }, Figure::Premium)?;
        let fund = Fund::new(policy.count, premium, earnings)?;
        if times.is_empty() {
            by_year(fund, &contract, deaths)
        } else {
            by_death(fund, &contract, times)
        }
    }
}

/// FND-1, FND-2.
fn by_death(fund: Fund, contract: &Contract, times: &[f64]) -> Result<f64> {
    let rule = "is needed with the times of death";
    ensure(contract.term.is_finite(), Error::missing(Word::Term, rule))?;
    let benefit = |time| on_death(contract, time);
    let fund = fund.with_survival_benefit(on_survival(contract)?)?.with_cover(&benefit);
    fund.death_by_death(contract.end(), times, &[1.0], &mut [])
}

/// FND-4. The years may stop short of the end of cover.
fn by_year(fund: Fund, contract: &Contract, deaths: &[f64]) -> Result<f64> {
    let (years, amounts) = (deaths.len() as f64, contract.policy.amounts);
    let rule = "covers {seen} years, and the cover ends at {limit}";
    let refusal = Error::out_of_range(Word::ObservedDeaths, years, rule).with_limit(contract.end());
    ensure(years <= contract.end(), refusal)?;
    let is_yearly = amounts.is_level() || amounts.steps == Frequency::YEARLY;
    let rule = "needs a benefit that changes only on anniversaries; or else give `death_times`";
    ensure(is_yearly && is_whole(contract.origin), Error::unsupported(Word::ObservedDeaths, rule))?;
    let maturity = if years == contract.end() { on_survival(contract)? } else { 0.0 };
    let benefit = |time| on_death(contract, time);
    let fund = fund.with_survival_benefit(maturity)?.with_cover(&benefit);
    fund.observed_by_year(deaths, &[1.0], &mut [])
}

/// What a death at a time from issue is paid.
fn on_death(contract: &Contract, time: f64) -> Result<f64> {
    let is_deferred = contract.origin > 0.0 && time <= contract.origin + CLOSE;
    if is_deferred || contract.policy.product == Some(Product::PureEndowment) {
        return Ok(0.0);
    }
    amount_after(contract, time - contract.origin)
}

fn on_survival(contract: &Contract) -> Result<f64> {
    match contract.policy.product {
        Some(Product::Endowment | Product::PureEndowment) => amount_after(contract, contract.term),
        _ => Ok(0.0),
    }
}

/// The end of a step belongs to that step.
fn amount_after(contract: &Contract, years: f64) -> Result<f64> {
    let multiple = contract.policy.amounts.at((years - CLOSE).max(0.0), years, contract.term)?;
    Ok(contract.amount * contract.main_benefit().size * multiple.value())
}
