//! What an altered policy carries over, and the amount that a premium buys.

use super::Appraisal;
use super::surrender::surrender_share;
use crate::PremiumKind::{Gross, Net};
use crate::contract::{Contract, Inheritance};
use crate::error::ensure;
use crate::numeric::{finite, rounded};
use crate::{Error, ErrorKind, PremiumKind, Result, Word};

/// An amount that was solved for and rounded may cost this much more than there is, as a share of it.
const ROUNDING: f64 = 1e-6;

impl Appraisal<'_> {
    /// The same, once what was carried and any amount left open have been found.
    #[inline(never)]
    pub(super) fn completed(mut self) -> Result<Self> {
        let is_altered = self.contract.policy.alteration.at.is_some();
        if is_altered {
            let inherited = self.inheritance()?;
            self = Self::of_contract(self.basis, Contract { inherited, ..self.contract })?;
        }
        if self.contract.policy.solves_amount {
            return Self::of_contract(
                self.basis,
                Contract { amount: self.amount_paid_for()?, ..self.contract },
            );
        }
        self.check_is_paid_for().map(|()| self)
    }

    /// The kind of reserve that pays for the policy: that of its premium or, with none, the whole.
    fn kind_paid_with(&self) -> PremiumKind {
        let is_charged =
            self.contract.policy.premiums.charged.is_some() && !self.contract.is_paid_up();
        let has_expenses = self.contract.has_expenses(&self.basis.pricing().conventions.expenses);
        if has_expenses && !is_charged { Gross } else { self.kind() }
    }

    fn inheritance(&self) -> Result<Inheritance> {
        let (alteration, bonus) =
            (self.contract.policy.alteration, self.contract.bonus_at_alteration()?);
        let mut inherited = match alteration.carried_reserve {
            Some(value) => Inheritance { values: [value; 2], bonus, ..Inheritance::default() },
            None => self.left_by_former_terms(bonus).map_err(of_former_terms)?,
        };
        let (added, value) =
            (alteration.paid_in - alteration.charge, self.kind_paid_with().of(inherited.values));
        let word = if alteration.paid_in < 0.0 { Word::PaidIn } else { Word::AlterationCharge };
        let refusal = Error::out_of_range(
            word,
            -added,
            "the alteration takes {seen} from a policy that is worth {limit}",
        );
        ensure(added >= 0.0 || value + added >= 0.0, refusal.with_limit(value))?;
        inherited.values = inherited.values.map(|value| value + added);
        Ok(inherited)
    }

    fn left_by_former_terms(&self, bonus: f64) -> Result<Inheritance> {
        let (policy, time) = (self.contract.former_policy()?, self.contract.inception());
        let inherited = Inheritance { bonus, ..Inheritance::default() };
        let contract =
            Contract { today: self.contract.today, inherited, ..Contract::new(&policy)? };
        let former = Appraisal::of_contract(self.basis.pricing(), contract)?;
        let context = former.pricing_context(time)?;
        let (net, gross) = (context.account(Net)?, context.account(Gross)?);
        let premium = |kind| match contract.has_refunds() || net.income() != 0.0 {
            true => former.premium(kind),
            false => Ok(0.0),
        };
        let premiums @ [net_premium, gross_premium] = [premium(Net)?, premium(Gross)?];
        let (net_income, has_premiums) =
            (net_premium * net.income(), net.premiums.per_premium != 0.0);
        Ok(Inheritance {
            values: [
                net.outgo(contract.amount) - net_income,
                gross.outgo(contract.amount) - gross_premium * gross.income(),
            ],
            premiums,
            bonus,
            premium_term: contract.premium_term()?,
            cost: if has_premiums { former.acquisition_cost()? } else { 0.0 },
            unrepaid_cost: former.zillmer_income(&net)? - net_income,
            running_cost_reserve: former.running_cost_reserve(&gross, time)?,
        })
    }

    /// The amount at issue that the premiums and any value carried pay for.
    fn amount_paid_for(&self) -> Result<f64> {
        let (kind, tariff) = (self.kind_paid_with(), self.basis.pricing());
        let rule = "cannot be found on a tariff whose lapses are paid a surrender value";
        let is_linear =
            tariff.lapses.is_empty() || surrender_share(tariff, &self.contract) == Ok(0.0);
        ensure(is_linear, Error::unsupported(Word::Amount, rule))?;
        let account = self.to_price(kind)?;
        let has_premiums = account.premiums.per_premium != 0.0;
        let is_known = match has_premiums {
            true => self.contract.policy.premiums.charged.is_some(),
            false => self.contract.policy.alteration.at.is_some(),
        };
        ensure(
            is_known,
            Error::missing(Word::ChargedPremium, "is needed, for the amount that it buys"),
        )?;
        let income = if has_premiums { self.premium(kind)? * account.income() } else { 0.0 };
        let amount = finite(
            (income - account.outgo(0.0))
                / (account.benefits.per_amount + account.expenses.per_amount),
        )?;
        let rule = "none can be bought: the premiums and the policy's value do not pay for its fixed costs";
        ensure(amount >= 0.0, Error::new(ErrorKind::NoSolution, rule).about(Word::Amount))?;
        let unit = self.contract.stated_per_unit;
        Ok(rounded(tariff.conventions.round_reserve, amount * unit)? / unit)
    }

    /// Refuses an altered policy that has no premiums left, and more cover than its value pays for.
    fn check_is_paid_for(&self) -> Result<()> {
        let kind = self.kind_paid_with();
        let (account, amount) = (self.to_price(kind)?, self.contract.amount);
        let (lack, value) = (account.outgo(amount), kind.of(self.contract.inherited.values));
        let rounds_away = rounded(self.basis.pricing().conventions.round_reserve, lack)? == 0.0;
        let is_paid_for =
            account.premiums.per_premium != 0.0 || lack <= ROUNDING * amount || rounds_away;
        let rule = "the new terms cost {seen}, and with no premium left there is only {limit} to pay for them";
        ensure(is_paid_for, Error::out_of_range(Word::Amount, lack + value, rule).with_limit(value))
    }
}

/// The same error, about the former word.
fn of_former_terms(error: Error) -> Error {
    match error.word() {
        Some(Word::Amount) => error.about(Word::FormerAmount),
        Some(Word::Term | Word::Duration) => error.about(Word::FormerTerm),
        Some(Word::PremiumTerm) => error.about(Word::FormerPremiumTerm),
        Some(Word::ChargedPremium) => error.about(Word::FormerPremium),
        _ => error,
    }
}
