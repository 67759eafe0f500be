//! When a policy can lapse, and in which states.

use super::{Contract, Payments, Per, Product, Role, Timing, Trigger};
use crate::model::States;
use crate::numeric::{CLOSE, periods_begun, periods_passed};
use crate::{Alive, Error, Frequency, Result, Status, Word};

/// The lapse dates that a contract has left. Date n is n/per_year years after issue.
///
/// On a date, the period's deaths and all that is paid in arrears or on survival come first. Then
/// policies lapse, in each state in which no annuity is paid. A premium in advance comes last.
#[derive(Clone, Copy)]
pub(crate) struct Lapses<'a> {
    contract: &'a Contract<'a>,
    frequency: Frequency,
    pub(crate) per_year: f64,
    /// The number of the last date, which may be infinite.
    pub(crate) last: f64,
    /// The states in which the policy may have a value to surrender.
    pub(crate) valued: States,
    /// Whether its state depends on the first life, and on the second.
    pub(crate) lives: [bool; 2],
}

impl<'a> Contract<'a> {
    /// The lapse dates after `now` and up to `until`, if there are any.
    #[inline]
    pub(crate) fn lapses(
        &'a self,
        frequency: Frequency,
        now: f64,
        until: f64,
    ) -> Result<Option<Lapses<'a>>> {
        let rule = "cannot be continuous: policies lapse on dates";
        let per_year = frequency.count().ok_or(Error::meaningless(Word::LapseFrequency, rule))?;
        let end = if self.pays_in_every_state() { self.origin } else { self.end() };
        let last = (periods_begun(end, per_year) - 1.0).min(periods_passed(until, per_year));
        if last <= periods_passed(now, per_year) {
            return Ok(None);
        }
        let (mut valued, mut lives) = (self.in_force().states(), self.in_force().lives());
        let mut depend_on = |[a, b]: [bool; 2]| lives = [lives[0] || a, lives[1] || b];
        depend_on(self.status.lives());
        for leg in self.policy.legs.iter().filter(|leg| leg.role != Role::Expense) {
            // A leg may outlast its policy's status.
            let leg = self.payments_of(leg);
            let gate = leg.gate.unwrap_or(Status::Certain);
            valued = valued | leg.status.possible().states() & gate.possible().states();
            depend_on(leg.lives());
        }
        Ok(Some(Lapses { contract: self, frequency, per_year, last, valued, lives }))
    }

    /// Whether an annuity is paid just after a time, if these lives are then alive.
    pub(crate) fn pays_annuity(&self, alive: Alive, time: f64) -> bool {
        match self.policy.product {
            Some(Product::Annuity) => {
                time + CLOSE >= self.origin
                    && (self.pays_in_every_state() || self.status.holds(alive))
            }
            Some(_) => false,
            None => self.legs_pay_annuity(alive, time),
        }
    }

    /// Whether it is an annuity that, once begun, is paid in every state that has a value.
    #[inline]
    fn pays_in_every_state(&self) -> bool {
        self.policy.product == Some(Product::Annuity) && self.status.holds(self.policy.everybody())
    }
}

impl<'a> Lapses<'a> {
    /// The states in which policies lapse on a date, and the time before which that stays so.
    #[inline]
    pub(crate) fn states_from(&self, time: f64) -> (States, f64) {
        let contract = self.contract;
        let is_annuity = contract.policy.product == Some(Product::Annuity);
        if !is_annuity && contract.annuity_legs().next().is_none() {
            return (States::ALL, f64::INFINITY);
        }
        let borders = contract.annuity_legs().flat_map(|leg| [leg.origin, leg.end()]);
        let later = borders.chain([contract.origin]).filter(|&border| border > time + CLOSE);
        let states = States::with(|alive| !contract.pays_annuity(alive, time));
        (states, later.fold(f64::INFINITY, f64::min) - CLOSE)
    }

    /// The size to expect of a surrender value.
    pub(crate) fn amount(&self) -> f64 {
        self.contract.amount.max(1.0)
    }

    /// The stream of surrender values, in money.
    pub(crate) fn surrenders(&self) -> Payments<'a> {
        Payments {
            on_lapse: true,
            frequency: self.frequency,
            timing: Timing::Arrears,
            per: Per::Policy,
            ..Payments::new(Trigger::While, Status::Certain, 0.0, self.last / self.per_year)
        }
    }
}
