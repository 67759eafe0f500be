//! A policy's profits: what its experience brings, beside the reserves of its valuation.

use super::{Loader, PolicyGroup, PreparedFor};
use crate::profit::{Signature, premium_for_margin};
use crate::{
    Error, Figure, Frequency, PeriodAccount, PeriodAccounts, Policy, PremiumKind, PremiumPer, Rate,
    Request, ReserveHeld, Result, Standing,
};

/// One policy's accounts, from period 0 on.
#[derive(Default)]
pub(crate) struct Accounts(pub(crate) Vec<PeriodAccount>);

impl PeriodAccounts for Accounts {
    #[inline]
    fn at_least(&mut self, count: usize) -> &mut [PeriodAccount] {
        if self.0.len() < count {
            self.0.resize(count, PeriodAccount::default());
        }
        &mut self.0
    }
}

/// What a profit test is asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProfitTest {
    pub(crate) periods: Frequency,
    /// The reserve to hold, if not the one that `reserve` is.
    pub(crate) held: Option<ReserveHeld>,
    pub(crate) risk_discount: Option<Rate>,
}

impl PolicyGroup {
    /// Fills in a policy's accounts. With a risk discount rate, gives the values of its profits and of
    /// its premiums.
    pub(crate) fn test_profit(
        &self,
        loader: &Loader,
        policy: &Policy,
        test: ProfitTest,
        accounts: &mut Accounts,
    ) -> Result<Option<[f64; 2]>> {
        accounts.0.clear();
        let columns = self.pricing.columns(loader, (policy, PreparedFor::Own));
        let pricing = self.pricing.basis(columns.as_deref());
        self.with_basis(loader, Some((policy, PreparedFor::Own)), None, |valuation| {
            let experience = self
                .experience
                .as_ref()
                .map_or(*valuation, |own| own.basis(None).priced_on(&pricing));
            let (expected, valued) = (experience.appraise(policy)?, valuation.appraise(policy)?);
            let kind = match test.held {
                None => Some(valued.reserve_kind()),
                Some(ReserveHeld::Net) => Some(PremiumKind::Net),
                Some(ReserveHeld::Gross) => Some(PremiumKind::Gross),
                Some(_) => None,
            };
            expected.project_profit(kind.map(|kind| (&valued, kind)), test.periods, accounts)?;
            let values = |rate| {
                let profits: Vec<_> = accounts.0.iter().map(|period| period.profit).collect();
                Ok([
                    Signature::new(&profits, test.periods)?.value(rate),
                    expected.value_of_premiums(rate)?,
                ])
            };
            test.risk_discount.map(values).transpose()
        })
    }

    /// Answers a question, on columns that are prepared for a policy if one is given.
    pub(super) fn calc(
        &self,
        loader: &Loader,
        request: &Request,
        prepared_for: Option<&Policy>,
    ) -> Result<f64> {
        let Some((margin, rate, held)) = request.target()? else {
            return self.with_basis(
                loader,
                prepared_for.zip(Some(PreparedFor::Own)),
                None,
                |basis| basis.calc(request),
            );
        };
        let mut request = *request;
        if request.settle()? != Standing::InForce {
            return Err(Error::NOT_IN_FORCE);
        }
        let (mut policy, mut accounts) = (request.policy, Accounts::default());
        if policy.duration != 0.0 || policy.premiums.charged.is_some() || policy.premiums.paid_up {
            return Err(Error::MARGIN_NEEDS_ISSUE);
        }
        let count = std::mem::replace(&mut policy.count, 1.0);
        let guess = self
            .with_basis(loader, None, None, |basis| basis.figure(&policy, Figure::GrossPremium))?;
        let test = ProfitTest {
            periods: Frequency::YEARLY,
            held,
            risk_discount: Some(Rate::effective(rate)?),
        };
        (policy.premiums.charged_as, policy.premiums.charged_per) =
            (Some(PremiumKind::Gross), Some(PremiumPer::Year));
        let premium = premium_for_margin(margin, guess, &mut |premium| {
            policy.premiums.charged = Some(premium);
            self.test_profit(loader, &policy, test, &mut accounts).map(Option::unwrap_or_default)
        });
        Ok(premium? * count)
    }
}
