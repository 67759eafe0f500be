//! Commission on the premiums, and what a lapse brings back of it.

use super::{Contract, Each, Payments, Per, Role, Trigger};
use crate::error::ensure;
use crate::numeric::{entry_at, periods_begun};
use crate::{Alive, Error, Result, Word};

impl<'a> Contract<'a> {
    /// Hands over the commission of each policy year, as an expense per premium.
    pub(super) fn commission(&self, as_yearly: bool, each: Each<'_, 'a>) -> Result<()> {
        let shares = self.policy.premiums.commission;
        if shares.is_empty() || self.is_paid_up() {
            return Ok(());
        }
        self.premiums(as_yearly, &mut |&premiums| {
            for (year, &share) in shares.iter().enumerate().filter(|(_, share)| **share != 0.0) {
                let from = year as u32 as f64 - premiums.origin;
                let to = if year + 1 == shares.len() { f64::INFINITY } else { from + 1.0 };
                let paid = Payments {
                    role: Role::Expense,
                    per: Per::Premium,
                    size: share * premiums.size,
                    ..premiums
                };
                match paid.trigger {
                    Trigger::At if (from..to).contains(&paid.term) => each(&paid)?,
                    Trigger::At => {}
                    _ => each(&Payments { skip: paid.skip.max(from), ..paid.cut_at(to) })?,
                }
            }
            Ok(())
        })
    }

    /// What a lapse at a time brings back, for a premium of 1.
    pub(crate) fn clawback(&self, time: f64, alive: Alive) -> Result<f64> {
        let share =
            entry_at(self.policy.premiums.clawback, periods_begun(time, 1.0) - 1.0).unwrap_or(0.0);
        let mut paid = 0.0;
        if share != 0.0 && self.premium_status().holds(alive) {
            self.commission(false, &mut |commission| {
                commission.sum_before(time).map(|sum| paid += commission.size * sum)
            })?;
        }
        Ok(share * paid)
    }

    pub(super) fn check_lists_of_shares(&self) -> Result<()> {
        let premiums = &self.policy.premiums;
        let lists = [
            (Word::Commission, premiums.commission, 2.0),
            (Word::Clawback, premiums.clawback, 1.0),
            (Word::SurrenderCharge, premiums.surrender_charges, 1.0),
        ];
        for (word, shares, most) in lists {
            for &share in shares {
                let rule = "must be shares from 0 to {limit}, not {seen}; write 5% or 0.05";
                ensure(
                    (0.0..=most).contains(&share),
                    Error::out_of_range(word, share, rule).with_limit(most),
                )?;
            }
        }
        let is_known = premiums.clawback.is_empty() || !premiums.commission.is_empty();
        ensure(is_known, Error::missing(Word::Commission, "is needed with a clawback"))?;
        let rule = "cannot be used on an altered policy, whose former commission is not known";
        ensure(
            premiums.clawback.is_empty() || self.policy.alteration.at.is_none(),
            Error::unsupported(Word::Clawback, rule),
        )
    }
}
