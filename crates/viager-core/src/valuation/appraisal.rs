//! From accounts to premiums and reserves.

use core::cell::Cell;

use super::account::{Account, Parts};
use super::{Figure, Valuation};
use crate::PremiumKind::{Gross, Net};
use crate::context::ValuationContext;
use crate::contract::Contract;
use crate::discount::Discount;
use crate::error::ensure;
use crate::numeric::finite;
use crate::numeric::rounded;
use crate::{Alive, Basis, Error, ErrorKind, Policy, PremiumKind, Result, Word};

const NO_PREMIUM: Error = Error::new(
    ErrorKind::NoSolution,
    "no premium pays for this policy: all of it would go on expenses and refunds",
);

/// A policy on a basis, from which figures and cash flows are read.
///
/// It finds each present value when a figure first needs it, so a figure can fail where others
/// do not: a premium needs a basis that reaches back to issue, and a reserve may not.
pub struct Appraisal<'a> {
    pub(super) basis: &'a Basis<'a>,
    pub(super) contract: Contract<'a>,
    priced: Contract<'a>,
    /// The net figures, where prepared columns gave them at once.
    quoted: Option<Valuation>,
    /// The charged premium as a yearly total, and what it covers.
    charged: Option<(f64, PremiumKind)>,
    pub(super) now: Accounts,
    at_issue: Accounts,
}

/// The net and the gross account of one moment, once found.
#[derive(Clone, Default)]
pub(super) struct Accounts {
    net: Cell<Option<Account>>,
    gross: Cell<Option<Account>>,
}

impl Accounts {
    #[inline]
    pub(super) fn of(&self, kind: PremiumKind) -> &Cell<Option<Account>> {
        if kind == Net { &self.net } else { &self.gross }
    }

    #[inline]
    fn get(&self, kind: PremiumKind, context: &ValuationContext) -> Result<Account> {
        let known = self.of(kind);
        let account = known.get().map_or_else(|| context.account(kind), Ok)?;
        known.set(Some(account));
        Ok(account)
    }
}

/// A shocked basis, with what shared passes have found on it for one policy.
#[doc(hidden)]
pub struct Shocked<'a> {
    pub(super) basis: &'a Basis<'a>,
    pub(super) found: Accounts,
}

impl<'a> Shocked<'a> {
    #[inline]
    pub fn new(basis: &'a Basis<'a>) -> Self {
        Self { basis, found: Accounts::default() }
    }
}

impl<'a> Appraisal<'a> {
    #[inline(never)]
    pub(super) fn new(
        basis: &'a Basis<'a>,
        [policy, priced]: [&'a Policy<'a>; 2],
        quoted: Option<Valuation>,
    ) -> Result<Self> {
        let mut contract = Contract::new(policy)?;
        contract.priced = priced;
        let rule = "must be above 0; leave it empty for life";
        ensure(contract.term > 0.0, Error::out_of_range(Word::Term, contract.term, rule))?;
        contract.check_cover_is_said()?;
        match policy.solves_amount || policy.alteration.at.is_some() {
            true => Self::of_contract(basis, contract)?.completed(),
            false => Self::with_quote(basis, &contract, quoted),
        }
    }

    /// The same policy on the same basis, as it will be at a later time in a state of its lives or its model.
    #[inline]
    pub(super) fn at(&self, time: f64, alive: Alive, state: u8) -> Self {
        let contract = Contract { duration: time, alive, state, ..self.contract };
        let later = Self {
            contract,
            quoted: None,
            now: Accounts::default(),
            at_issue: Accounts::default(),
            ..*self
        };
        later.take_prices_from(self);
        later
    }

    pub(crate) fn discount(&self) -> Result<&'a dyn Discount> {
        self.basis.discount()
    }

    pub(crate) fn contract(&self) -> Contract<'a> {
        self.contract
    }

    /// The amount, as the policy would state it.
    pub(super) fn amount(&self) -> f64 {
        match self.contract.policy.solves_amount {
            true => self.contract.amount * self.contract.stated_per_unit,
            false => self.contract.policy.amount,
        }
    }

    /// Refuses a policy whose past does not follow from its present terms.
    pub(super) fn check_is_as_issued(&self) -> Result<()> {
        let policy = self.contract.policy;
        let has_bonuses = !self.basis.conventions.bonuses.are_none() && self.contract.today > 0.0;
        [
            (Word::AlteredAt, policy.alteration.at.is_some()),
            (Word::DeclaredBonus, policy.declared_bonus != 0.0),
            (Word::BonusRate, has_bonuses),
            (Word::Indexation, self.has_unknown_rises()),
            (Word::StartsIn, policy.starts_in != 0.0),
        ]
        .into_iter()
        .try_for_each(|(word, is_given)| {
            ensure(
                !is_given,
                Error::unsupported(word, "cannot be used with a figure that goes back to issue"),
            )
        })
    }

    fn has_unknown_rises(&self) -> bool {
        !self.contract.policy.indexation.rates.is_empty() && self.contract.today > 0.0
    }

    pub(super) fn of_contract(basis: &'a Basis<'a>, contract: Contract<'a>) -> Result<Self> {
        Self::with_quote(basis, &contract, None)
    }

    #[inline(always)]
    fn with_quote(
        basis: &'a Basis<'a>,
        contract: &Contract<'a>,
        quoted: Option<Valuation>,
    ) -> Result<Self> {
        let charged = contract.charged()?;
        let (now, at_issue) = (Accounts::default(), Accounts::default());
        Ok(Self {
            basis,
            contract: *contract,
            priced: contract.as_priced(),
            quoted,
            charged,
            now,
            at_issue,
        })
    }

    /// Calls `then` with the same policy on a shocked basis. That is as [`Basis::appraise`] would give
    /// it, but repeats none of the work that is done.
    #[doc(hidden)]
    #[inline]
    pub fn under<T>(
        &self,
        &Shocked { basis, ref found }: &Shocked<'a>,
        then: impl FnOnce(&Self) -> T,
    ) -> Result<T> {
        basis.check_closure(self.contract.policy)?;
        let (quoted, now) = (basis.quote(self.contract.policy), found.clone());
        let shocked = Self { basis, quoted, now, at_issue: Accounts::default(), ..*self };
        shocked.take_prices_from(self);
        Ok(then(&shocked))
    }

    /// Takes what an appraisal of the same policy has found at issue, if both have one tariff.
    #[inline]
    fn take_prices_from(&self, other: &Self) {
        let has_same_tariff = core::ptr::eq(self.basis.pricing(), other.basis.pricing())
            && core::ptr::eq(self.contract.priced, other.contract.priced);
        let known = if other.is_at_issue() { &other.now } else { &other.at_issue };
        for kind in [Net, Gross].into_iter().filter(|_| has_same_tariff) {
            self.at_issue.of(kind).set(known.of(kind).get());
        }
    }

    /// The same, priced as a policy that differs only in the tables of its legs.
    #[doc(hidden)]
    pub fn priced_as(self, priced: &'a Policy<'a>) -> Result<Self> {
        Self::new(self.basis, [self.contract.policy, priced], None)
    }

    /// The three usual figures.
    pub fn valuation(&self) -> Result<Valuation> {
        let (pv_benefits, reserve) =
            (self.figure(Figure::PvBenefits)?, self.figure(Figure::Reserve)?);
        let premium = match self.figure(Figure::Premium) {
            Err(error) if error.kind() == ErrorKind::NoData && self.contract.duration > 0.0 => None,
            premium => Some(premium?),
        };
        Ok(Valuation { premium, pv_benefits, reserve })
    }

    /// One figure. A sum of money is that of all the policy's `count`.
    pub fn figure(&self, figure: Figure) -> Result<f64> {
        let kind = self.kind();
        let one = match (figure, self.quoted) {
            (
                Figure::Premium | Figure::NetPremium,
                Some(Valuation { premium: Some(premium), .. }),
            ) => return Ok(premium),
            (Figure::PvBenefits, Some(quoted)) => return Ok(quoted.pv_benefits),
            (Figure::Reserve | Figure::NetReserve, Some(quoted)) => return Ok(quoted.reserve),
            (Figure::Premium, _) => self.premium_due(kind),
            (Figure::NetPremium, _) => self.premium_due(Net),
            (Figure::GrossPremium, _) => self.premium_due(Gross),
            (Figure::Amount, _) => Ok(self.amount()),
            (Figure::Instalment, _) => self.instalment(),
            (Figure::PvBenefits, _) => self.present_value(self.now(kind)?.benefits, kind),
            (Figure::PvPremiums, _) => self.present_value(self.now(kind)?.premiums, kind),
            (Figure::PvExpenses, _) => self.present_value(self.now(Gross)?.expenses, Gross),
            (Figure::Reserve, _) => self.reserve(self.reserve_kind()),
            (Figure::NetReserve, _) => self.reserve(Net),
            (Figure::GrossReserve, _) => self.reserve(Gross),
            (Figure::ExpenseReserve, _) => {
                self.difference(self.reserve(Gross)?, self.reserve(Net)?)
            }
            (Figure::ZillmerReserve, _) => self.zillmer_reserve(),
            (Figure::FptReserve, _) => self.preliminary_term_reserve(),
            (Figure::SurrenderValue, _) => self.surrender(false),
            (Figure::PaidUpAmount, _) => self.surrender(true),
            (Figure::BenefitFactor, _) => Ok(self.now(kind)?.benefits.per_amount),
            (Figure::PremiumFactor, _) => Ok(self.now(kind)?.premiums.per_premium),
            (Figure::IssueBenefitFactor, _) => Ok(self.at_issue(Net)?.benefits.per_amount),
            (Figure::IssuePremiumFactor, _) => Ok(self.at_issue(Net)?.premiums.per_premium),
        }?;
        finite(if figure.is_money() { one * self.contract.policy.count } else { one })
    }

    /// What the policy's own premium covers: the benefits, unless a gross premium is charged.
    pub fn kind(&self) -> PremiumKind {
        let Policy { alteration, premiums, .. } = self.contract.policy;
        let former = || alteration.former_premium.and(premiums.charged_as).unwrap_or(Net);
        self.charged.map_or_else(former, |(_, kind)| kind)
    }

    /// Whether the reserve is the net or the gross one. It is gross where the premium is, and where
    /// the valuation basis has expenses of its own.
    pub fn reserve_kind(&self) -> PremiumKind {
        self.reserve_kind_on(self.basis)
    }

    #[inline]
    pub(super) fn reserve_kind_on(&self, basis: &Basis) -> PremiumKind {
        if self.kind() == Gross || basis.expenses().is_of_valuation { Gross } else { Net }
    }

    pub(super) fn context(&self) -> ValuationContext<'_> {
        ValuationContext::new(self.basis, &self.contract)
    }

    /// The pricing basis at a time when all are alive.
    pub(super) fn tariff_context(&self, time: f64) -> Result<ValuationContext<'_>> {
        self.check_reaches(time)?;
        Ok(ValuationContext::new(self.basis.pricing(), &self.priced).with_all_alive_at(time))
    }

    /// The same, for setting a premium at that time.
    pub(super) fn pricing_context(&self, time: f64) -> Result<ValuationContext<'_>> {
        let rule =
            "starts from today's amount, so it cannot price at issue: give the premium charged";
        ensure(
            !self.has_unknown_rises(),
            Error::new(ErrorKind::NoData, rule).about(Word::Indexation),
        )?;
        Ok(ValuationContext { is_pricing: true, ..self.tariff_context(time)? })
    }

    /// Refuses a tariff on a curve, for any time but today.
    pub(super) fn check_reaches(&self, time: f64) -> Result<()> {
        let rule = match self.charged.is_some() || self.contract.policy.premiums.paid_up {
            true => {
                "a curve starts at the valuation date, so it cannot set the tariff's premiums or surrender values: give a pricing rate, and the curve as valuation_interest"
            }
            false => {
                "a curve starts at the valuation date, so it cannot price at issue: give a pricing rate, or the premium charged"
            }
        };
        let is_dated = self.basis.pricing().discount.is_some_and(|discount| discount.is_dated());
        ensure(
            !is_dated || time == self.contract.today,
            Error::new(ErrorKind::NoData, rule).about(Word::Interest),
        )
    }

    pub(super) fn now(&self, kind: PremiumKind) -> Result<Account> {
        self.now.get(kind, &self.context())
    }

    pub(super) fn at_issue(&self, kind: PremiumKind) -> Result<Account> {
        let context = self.pricing_context(self.contract.inception())?;
        if self.is_at_issue() { self.now(kind) } else { self.at_issue.get(kind, &context) }
    }

    /// The account from which the premium follows: that at issue, or else at the alteration, less what
    /// was carried into it.
    pub(super) fn to_price(&self, kind: PremiumKind) -> Result<Account> {
        let (mut account, [net, gross]) = (self.at_issue(kind)?, self.contract.inherited.values);
        account.benefits.fixed -= net;
        account.expenses.fixed -= if kind == Gross { gross - net } else { 0.0 };
        Ok(account)
    }

    /// Whether it is valued as it was priced.
    fn is_at_issue(&self) -> bool {
        self.basis.pricing.is_none()
            && self.contract.duration == 0.0
            && self.contract.alive == self.contract.policy.everybody()
            && self.contract.state == 0
            && !self.contract.policy.has_rare_words()
    }

    /// The premium that the accounts are multiplied by. It has no modal loading.
    pub(super) fn premium(&self, kind: PremiumKind) -> Result<f64> {
        if let Some((charged, _)) = self.charged.filter(|&(_, covers)| covers == kind) {
            return Ok(charged / (1.0 + self.context().premium_loading()?.unwrap_or(0.0)));
        }
        if kind == Gross && self.charged.is_some() {
            return self.charged_net_with_loadings();
        }
        let (account, is_altered) =
            (self.to_price(kind)?, self.contract.policy.alteration.at.is_some());
        if is_altered && account.premiums.per_premium == 0.0 {
            return Ok(0.0);
        }
        ensure(account.income() > 0.0, NO_PREMIUM)?;
        let premium = finite(account.outgo(self.contract.amount) / account.income())?;
        let rule = "the value carried is more than the new terms cost; raise the cover, stop the premiums or take a sum out";
        ensure(
            !is_altered || premium >= 0.0,
            Error::new(ErrorKind::NoSolution, rule).about(Word::AlteredAt),
        )?;
        rounded(self.basis.pricing().conventions.round_premium, premium)
    }

    /// The gross premium that leaves the charged net one, once the tariff's expenses are paid.
    fn charged_net_with_loadings(&self) -> Result<f64> {
        let (net, tariff) = (self.premium(Net)?, self.basis.pricing().conventions);
        if !self.contract.has_expenses(&tariff.expenses) {
            return Ok(net);
        }
        let account = self.to_price(Gross)?;
        ensure(account.income() > 0.0, NO_PREMIUM)?;
        let expenses = account.expenses.besides_premium(self.contract.amount)
            + account.expenses.per_premium * net;
        rounded(tariff.round_premium, finite(net + expenses / account.income())?)
    }

    /// The yearly total that the policyholder pays.
    pub(super) fn premium_due(&self, kind: PremiumKind) -> Result<f64> {
        let pricing = ValuationContext { basis: self.basis.pricing(), ..self.context() };
        match (self.charged, pricing.premium_loading()?) {
            _ if self.contract.policy.premiums.paid_up => Ok(0.0),
            (Some((charged, covers)), _) if covers == kind => Ok(charged),
            (_, Some(loading)) => rounded(
                pricing.basis.conventions.round_premium,
                self.premium(kind)? * (1.0 + loading),
            ),
            (_, None) => self.premium(kind),
        }
    }

    fn instalment(&self) -> Result<f64> {
        let instalments = self.contract.instalments(Word::PremiumFrequency)?;
        let instalment = self.premium_due(self.kind())? / instalments;
        rounded(self.basis.pricing().conventions.round_premium, instalment)
    }

    /// A factor times the premium, which is not looked for if the factor is 0.
    pub(super) fn times_premium(&self, factor: f64, kind: PremiumKind) -> Result<f64> {
        if factor == 0.0 { Ok(0.0) } else { Ok(factor * self.premium(kind)?) }
    }

    fn present_value(&self, parts: Parts, kind: PremiumKind) -> Result<f64> {
        let value = parts.besides_premium(self.contract.amount)
            + self.times_premium(parts.per_premium, kind)?;
        rounded(self.basis.conventions.round_reserve, finite(value)?)
    }

    pub(super) fn reserve(&self, kind: PremiumKind) -> Result<f64> {
        let account = self.now(kind)?;
        self.booked(
            account.outgo(self.contract.amount),
            self.times_premium(account.income(), kind)?,
        )
    }

    /// A reserve as the basis books it: rounded and floored.
    pub(super) fn booked(&self, outgo: f64, income: f64) -> Result<f64> {
        let reserve = self.difference(outgo, income)?;
        Ok(if self.basis.conventions.reserve_floor { reserve.max(0.0) } else { reserve })
    }

    /// A difference that is no more than the rounding of its terms is 0.
    pub(super) fn difference(&self, outgo: f64, income: f64) -> Result<f64> {
        let (difference, size) = (finite(outgo - income)?, outgo.abs().max(income.abs()));
        match self.basis.conventions.round_reserve {
            Some(rounding) => rounding.apply_near(difference, size),
            None => {
                Ok(if difference.abs() <= 2.0 * f64::EPSILON * size { 0.0 } else { difference })
            }
        }
    }
}
