//! From a contract's words to its streams of payments.

use super::checked::NO_SECOND_LIFE;
use super::{Contract, Each, Leg, Payments, Per, Product, Role, StateRule, Trigger};
use crate::error::ensure;
use crate::numeric::CLOSE;
use crate::numeric::check_years;
use crate::{Error, Frequency, Result, Status, Timing, Word};

impl<'a> Contract<'a> {
    pub(crate) fn benefits(&self, each: Each<'_, 'a>) -> Result<()> {
        let mut main = self.main_benefit();
        self.add_indexation(&mut main);
        match self.policy.product {
            None => self.legs(Role::Benefit, each),
            Some(Product::Annuity) => self.annuity(main, each),
            Some(Product::Endowment) => {
                each(&main)?;
                each(&Payments { trigger: Trigger::At, cause: None, ..main })
            }
            Some(_) => each(&main),
        }
    }

    /// The premiums of 1, at their own frequency or, for a modal loading, as if yearly.
    pub(crate) fn premiums(&self, as_yearly: bool, each: Each<'_, 'a>) -> Result<()> {
        if self.has_premium_legs() {
            return self.premium_legs(each);
        }
        let frequency = if as_yearly { Frequency::YEARLY } else { self.policy.premiums.frequency };
        each(&self.premium_payments(frequency)?)
    }

    fn annuity(&self, annuity: Payments<'a>, each: Each<'_, 'a>) -> Result<()> {
        if self.guarantee > 0.0 {
            let certain = Payments { status: Status::Certain, gate: Some(self.status), ..annuity };
            each(&certain.cut_at(self.guarantee))?;
        }
        let annuity = Payments { skip: self.guarantee, ..annuity };
        let share = self.policy.reversion.unwrap_or(0.0);
        let reversion =
            Payments { gate: Some(Status::First), size: share * annuity.size, ..annuity };
        each(&annuity)?;
        if share > 0.0 {
            each(&Payments { status: Status::Reversionary, ..reversion })?;
        }
        if !self.policy.apportionable || annuity.frequency == Frequency::Continuous {
            return Ok(());
        }
        let rule = "needs a status that ends at a death";
        ensure(self.status.is_mortal(), Error::meaningless(Word::Apportionable, rule))?;
        // What reverts is settled at the last death, and the rest at the first life's.
        let on_exit = |paid| Payments { trigger: Trigger::OnExit, apportions: true, ..paid };
        each(&on_exit(Payments { size: (1.0 - share) * annuity.size, ..annuity }))?;
        if share > 0.0 {
            each(&on_exit(Payments { status: Status::LastSurvivor, ..reversion }))?;
        }
        Ok(())
    }

    pub(super) fn legs(&self, role: Role, each: Each<'_, 'a>) -> Result<()> {
        let mut legs = self.policy.legs.iter().filter(|leg| leg.role == role);
        legs.try_for_each(|leg| {
            let mut payments = self.payments_of(leg);
            self.check_leg(leg, &payments)?;
            if payments.per == Per::PremiumsPaid {
                return self.refund(payments, each);
            }
            payments.check()?;
            self.add_indexation(&mut payments);
            each(&payments)
        })
    }

    /// A leg with the policy's words filled in.
    pub(crate) fn payments_of(&self, leg: &Leg<'a>) -> Payments<'a> {
        let (origin, term, frequency) = self.dates_of(leg);
        let Leg { role, size, amounts, cause, mortality, .. } = *leg;
        let (status, timing, per) = match role {
            Role::Premium => (self.premium_status(), Timing::Advance, Per::Premium),
            _ => (self.status, self.policy.timing, leg.per),
        };
        let is_with_premiums =
            role != Role::Benefit && per == Per::Premium && leg.trigger != Trigger::OnExit;
        let is_cover = role == Role::Benefit && per == Per::Amount;
        let size = if is_cover { size * self.scale_of(&amounts, term) } else { size };
        Payments {
            role,
            gate: leg.provided,
            frequency,
            timing: leg.timing.unwrap_or(timing),
            amounts,
            size,
            per,
            cause,
            mortality,
            states: leg.states.or(is_with_premiums.then_some(&StateRule::PREMIUMS)),
            ..Payments::new(leg.trigger, leg.status.unwrap_or(status), origin, term)
        }
    }

    fn check_leg(&self, leg: &Leg, payments: &Payments) -> Result<()> {
        check_years(Word::Deferral, payments.origin)?;
        if payments.term != f64::INFINITY {
            check_years(Word::Term, payments.term)?;
        }
        let rule = "a leg runs to {seen}, past the end of cover at {limit}";
        let too_long = Error::out_of_range(Word::Term, payments.end(), rule).with_limit(self.end());
        ensure(payments.end() <= self.end() + CLOSE, too_long)?;
        let rule = "a leg's size must be a finite number, not {seen}";
        ensure(leg.size.is_finite(), Error::out_of_range(Word::Amount, leg.size, rule))?;
        let [_, needs_second] = payments.lives();
        ensure(!needs_second || self.policy.second.is_some(), NO_SECOND_LIFE)
    }
}
