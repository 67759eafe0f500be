//! Reserves and funds that are built up from the past, or year by year.

use super::Appraisal;
use super::account::Account;
use super::method::Extras;
use crate::context::ValuationContext;
use crate::contract::Payments;
use crate::error::ensure;
use crate::numeric::{LONGEST, exp, finite, floor, is_whole};
use crate::{Error, ReserveInterpolation, Result, Status, Trigger, Word};

impl Appraisal<'_> {
    /// The expected fund of the policy's `count` at its duration: past premiums less past outgo,
    /// with interest (FND-3). At the end of cover, the maturities have been paid.
    pub fn expected_fund(&self) -> Result<f64> {
        let now = self.contract.duration;
        let gained = self.gained(if now < self.contract.end() { now } else { f64::INFINITY })?;
        finite(gained * exp(-self.past()?.log_discount(now)?) * self.contract.policy.count)
    }

    /// The retrospective reserve: that fund, shared among the survivors (RES-4).
    pub fn retrospective_reserve(&self) -> Result<f64> {
        let now = self.contract.duration;
        let survival = self.past()?.exact_mean(&self.survival(now)?)?;
        finite(self.booked(self.gained(now)? / survival, 0.0)? * self.contract.policy.count)
    }

    /// The reserve by the yearly recursion, back from the end of cover (RES-3). Cover for life
    /// starts from the prospective reserve of a year that hardly anybody reaches.
    pub fn recursive_reserve(&self) -> Result<f64> {
        let context = self.context();
        let rule = "the recursion needs an interest that does not start anew each year";
        ensure(!context.discount()?.is_dated(), Error::unsupported(Word::Interest, rule))?;
        let mut last = context.now;
        while last < LONGEST {
            let next = floor(last) + 1.0;
            if next > self.contract.end() || context.exact_mean(&self.survival(next)?)? < 1e-15 {
                break;
            }
            last = next;
        }
        let mut reserve = self.balance(&ValuationContext { now: last, ..context })?;
        while last > context.now {
            let year = ValuationContext { now: (last - 1.0).max(context.now), ..context };
            reserve = self.balance(&ValuationContext { until: last, ..year })?
                + year.exact_mean(&self.survival(last)?)? * reserve;
            last = year.now;
        }
        finite(self.booked(reserve, 0.0)? * self.contract.policy.count)
    }

    /// The basis as seen from issue.
    fn past(&self) -> Result<ValuationContext<'_>> {
        let rule = "a curve starts at the valuation date, and says nothing of the past";
        ensure(!self.context().discount()?.is_dated(), Error::unsupported(Word::Interest, rule))?;
        let rule = "the past premiums of a paid-up policy are not known";
        ensure(!self.contract.policy.premiums.paid_up, Error::unsupported(Word::PaidUp, rule))?;
        self.check_is_as_issued()?;
        Ok(self.context().with_all_alive_at(0.0))
    }

    /// The value at issue of the premiums less the outgo before a time.
    fn gained(&self, until: f64) -> Result<f64> {
        Ok(-self.balance(&ValuationContext { until, ..self.past()? })?)
    }

    fn balance(&self, context: &ValuationContext) -> Result<f64> {
        let is_exact = self.basis.conventions.reserve_interpolation == ReserveInterpolation::Exact;
        let rule = "applies only to a prospective reserve";
        ensure(
            is_exact || is_whole(self.contract.duration),
            Error::unsupported(Word::ReserveInterpolation, rule),
        )?;
        let account = context.with_surrender_values(|surrender| {
            Account::exact(context, self.reserve_kind(), Extras { surrender, reporting: None })
        })?;
        Ok(account.outgo(self.contract.amount)
            - self.times_premium(account.income(), self.reserve_kind())?)
    }

    /// 1 at a time if the policy is then in force, for a policy that has only that one state.
    fn survival(&self, time: f64) -> Result<Payments<'static>> {
        let (contract, context) = (&self.contract, self.context());
        let status = contract.in_force();
        let refuse = |holds, word| {
            ensure(holds, Error::unsupported(word, "has no reserve but the prospective one"))
        };
        refuse(
            matches!(status, Status::First | Status::Joint) && status == contract.status,
            Word::Status,
        )?;
        refuse(contract.alive == contract.policy.everybody(), Word::Alive)?;
        refuse(self.basis.model.is_none(), Word::Model)?;
        refuse(contract.guarantee == 0.0, Word::Guarantee)?;
        refuse(self.basis.lapses.is_empty(), Word::Lapses)?;
        context.streams(self.reserve_kind(), &mut |payments| {
            refuse(payments.status == status && payments.gate.is_none(), Word::Status)?;
            refuse(!context.has_own_mortality(payments), Word::DeathMortality)
        })?;
        Ok(Payments::new(Trigger::At, status, 0.0, time))
    }
}
