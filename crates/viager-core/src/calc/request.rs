//! A question and a policy, filled in word by word.

use super::{Principle, Quantity, Summary};
use crate::error::ensure;
use crate::words::Words;
use crate::{Dates, Error, ErrorKind, Figure, Policy, ReserveHeld, Result, Standing, Word};

/// A policy and a question about it, as a front end collects them.
///
/// Rust programs can call [`Basis`](crate::Basis) with a [`Policy`] instead.
///
/// ```
/// use viager_core::mortality::SULT;
/// use viager_core::{Basis, Quantity, Request, Word};
///
/// let mut request = Request::default();
/// request.set(Word::Quantity, Quantity::Survival as u8 as f64)?;
/// request.set(Word::Age, 65.0)?;
/// request.set(Word::Term, 10.0)?;
/// assert!((Basis::of_mortality(&SULT).calc(&request)? - 0.90086).abs() < 1e-5);
///
/// request.set(Word::Guarantee, 5.0)?;
/// assert_eq!(Basis::of_mortality(&SULT).calc(&request).unwrap_err().word(), Some(Word::Guarantee));
/// # Ok::<(), viager_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The policy so far.
    pub policy: Policy<'a>,
    pub(crate) dates: Dates,
    pub(crate) question: Question<'a>,
    /// The words that were set to anything but their neutral value.
    pub(crate) given: Words,
    /// Whether the amount was said, and is not just the default of 1.
    pub(crate) has_amount: bool,
}

#[doc(hidden)]
impl Error {
    pub const NO_AMOUNT: Self = Self::missing(Word::Amount, "is needed");
    pub const BLANK_PREMIUM: Self =
        Self::missing(Word::ChargedPremium, "is blank; write 0 where no premium is charged");
    pub const MARGIN_NEEDS_ISSUE: Self = Self::meaningless(
        Word::Margin,
        "sets the premium of a new policy, which has no duration and no charged_premium",
    );
    pub const NOT_IN_FORCE: Self =
        Self::new(ErrorKind::NotInForce, "the policy is not in force on that date")
            .about(Word::ValuationDate);
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Question<'a> {
    pub(crate) quantity: Option<Quantity>,
    pub(crate) figure: Option<Figure>,
    pub(crate) summary: Summary,
    pub(crate) principle: Option<Principle>,
    pub(crate) probability: Option<f64>,
    pub(crate) order: Option<u8>,
    pub(crate) loading: Option<f64>,
    pub(crate) threshold: Option<f64>,
    pub(crate) margin: Option<f64>,
    pub(crate) risk_discount: Option<f64>,
    pub(crate) reserve_held: Option<ReserveHeld>,
    pub(crate) to_state: Option<u8>,
    pub(crate) other_deferral: f64,
    pub(crate) other_term: Option<f64>,
    pub(crate) observed_deaths: &'a [f64],
    pub(crate) death_times: &'a [f64],
    pub(crate) earned_interest: &'a [f64],
}

impl Default for Request<'_> {
    fn default() -> Self {
        let (dates, question) = (Dates::default(), Question::default());
        Self { policy: Policy::BLANK, dates, question, given: Words::NONE, has_amount: false }
    }
}

impl<'a> Request<'a> {
    /// A request that starts from this policy.
    pub fn about(policy: Policy<'a>) -> Self {
        Self { policy, has_amount: true, ..Self::default() }
    }

    /// Whether it has an amount besides the default of 1, or leaves it to be solved for.
    #[doc(hidden)]
    #[inline]
    pub fn has_amount(&self) -> bool {
        self.states_amount() || self.policy.solves_amount
    }

    #[inline]
    pub(super) fn states_amount(&self) -> bool {
        self.has_amount || self.policy.amount != 1.0
    }

    /// If it asks for the premium that makes a margin: that, the risk discount rate and the reserve.
    #[doc(hidden)]
    pub fn target(&self) -> Result<Option<(f64, f64, Option<ReserveHeld>)>> {
        let Question { margin, risk_discount, reserve_held, figure, principle, .. } = self.question;
        let Some(margin) = margin else {
            let rule = "applies only with a margin";
            ensure(risk_discount.is_none(), Error::meaningless(Word::RiskDiscount, rule))?;
            ensure(reserve_held.is_none(), Error::meaningless(Word::ReserveHeld, rule))?;
            return Ok(None);
        };
        let is_alone = figure == Some(Figure::Premium)
            && self.given.find(|word| matches!(word, Word::Probability | Word::Loading)).is_none()
            && principle.is_none();
        ensure(
            is_alone,
            Error::meaningless(Word::Margin, "applies only to `premium`, with no principle"),
        )?;
        let rate =
            risk_discount.ok_or(Error::missing(Word::RiskDiscount, "is needed with a margin"))?;
        Ok(Some((margin, rate, reserve_held)))
    }

    /// The policy, with this request's words wherever it has the default.
    #[doc(hidden)]
    pub fn complete(&self, policy: &Policy<'a>) -> Result<Policy<'a>> {
        let dates = [
            Word::IssueDate,
            Word::BirthDate,
            Word::BirthDate2,
            Word::FirstPaymentDate,
            Word::IndexationDate,
            Word::AlterationDate,
        ];
        match dates.into_iter().find(|&date| self.given.contains(date)) {
            Some(date) => Err(Error::meaningless(date, "cannot apply to a policy given in years")),
            None => Ok(policy.or(&self.policy)),
        }
    }

    /// What it asks, if that has been set.
    pub fn quantity(&self) -> Option<Quantity> {
        self.question.quantity
    }

    /// A policy that reaches as far into the mortality as the question does, if that needs any.
    /// It is for [`Basis::closed_age`](crate::Basis::closed_age).
    #[doc(hidden)]
    pub fn reach(&self) -> Option<Policy<'a>> {
        let mut request = *self;
        request.settle().ok()?;
        let Self { policy, question, .. } = request;
        let instant = if policy.term.is_finite() { policy.term } else { policy.duration };
        Some(match question.quantity? {
            quantity if !quantity.uses(Word::Mortality) => return None,
            Quantity::Force | Quantity::Density => {
                policy.with_term(instant + crate::numeric::CLOSE)
            }
            Quantity::EqualAge => policy.with_term(instant.max(1.0)),
            Quantity::Lx | Quantity::CommutationD => policy.with_term(instant),
            Quantity::CommutationC => policy.with_term(instant + 1.0),
            Quantity::DeathsCovariance => policy.with_term(f64::INFINITY),
            Quantity::Annuity => Policy { product: Some(crate::Product::Annuity), ..policy },
            _ => policy,
        })
    }

    /// Completes the policy: applies the dates, and drops a second life that was given no age.
    #[inline]
    pub fn settle(&mut self) -> Result<Standing> {
        let mut standing = Standing::InForce;
        self.policy.solves_amount &= !self.states_amount();
        if self.dates.issue.is_some() || self.dates.needs_issue() {
            self.refuse_words_that_dates_replace()?;
            standing = self.dates.apply(&mut self.policy)?;
        }
        if self.policy.second.as_ref().is_some_and(|second| second.age.is_nan()) {
            self.policy.second = None;
        }
        ensure(!self.policy.first.age.is_nan(), Error::missing(Word::Age, "is needed"))?;
        // A premium in money beside an amount of 1 would give a plausible, wrong reserve. One of
        // at most 1 is the textbook's premium for that amount.
        let is_money = self.policy.premiums.charged.is_some_and(|premium| premium > 1.0);
        ensure(!is_money || self.has_amount(), Error::NO_AMOUNT)?;
        Ok(standing)
    }

    fn refuse_words_that_dates_replace(&self) -> Result<()> {
        let Dates { valuation, issue, birth, birth2, first_payment, .. } = self.dates;
        let pairs = [
            (birth, Word::Age),
            (birth2, Word::Age2),
            (valuation.and(issue), Word::Duration),
            (first_payment, Word::Deferral),
            (valuation.and(issue), Word::StartsIn),
            (self.dates.alteration, Word::AlteredAt),
        ];
        for (date, word) in pairs {
            let refusal =
                Error::meaningless(word, "cannot be given with the dates that it follows from");
            ensure(date.is_none() || !self.given.contains(word), refusal)?;
        }
        let is_placed = issue.is_none()
            || valuation.is_some()
            || self.given.contains(Word::Duration)
            || self.question.quantity.is_some();
        ensure(is_placed, Error::missing(Word::ValuationDate, "is needed with a date of issue"))
    }
}
