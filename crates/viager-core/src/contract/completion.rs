//! Completing a policy with what a basis says of all policies.

use super::{Amounts, Pattern, Policy, Premiums};
use crate::Life;

/// `own`, with each listed field that has its `blank` value taken from `usual`.
macro_rules! completed {
    ($type:ident($own:expr, $blank:expr, $usual:expr) { $($field:ident),*; $($rest:tt)* }) => {
        $type {
            $($field: if $own.$field == $blank.$field { $usual.$field } else { $own.$field },)*
            $($rest)*
        }
    };
}

impl<'a> Policy<'a> {
    /// This policy, with the words of `usual` wherever it has the default. A product or legs in
    /// `usual` replace its own, as they are what the basis means by that product.
    pub(crate) fn or(&self, usual: &Self) -> Self {
        let defined = if usual.product.is_some() || !usual.legs.is_empty() { usual } else { self };
        let second = match (self.second, usual.second) {
            (Some(own), Some(usual)) => Some(life(own, usual)),
            (own, usual) => own.or(usual.filter(|life| !life.age.is_nan())),
        };
        completed!(Self(self, Self::BLANK, usual) {
            status, reversion, duration, alive, state, amount, amount_at, count, deferral, term, frequency,
            timing, guarantee, apportionable, cause, declared_bonus, alteration, solves_amount, starts_in;
            indexation: if self.indexation.rates.is_empty() { usual.indexation } else { self.indexation },
            first: life(self.first, usual.first),
            second,
            time_in_state: if self.time_in_state.is_nan() { usual.time_in_state } else { self.time_in_state },
            product: defined.product,
            legs: defined.legs,
            amounts: amounts(self.amounts, usual.amounts),
            premiums: premiums(self.premiums, usual.premiums),
            ..*self
        })
    }
}

fn life(mut own: Life, usual: Life) -> Life {
    let blank = Life::aged(own.age);
    for (field, blank, usual) in [
        (&mut own.since_selection, blank.since_selection, usual.since_selection),
        (&mut own.rating, blank.rating, usual.rating),
        (&mut own.qx_factor, blank.qx_factor, usual.qx_factor),
        (&mut own.added_force, blank.added_force, usual.added_force),
        (&mut own.age_shift, blank.age_shift, usual.age_shift),
    ] {
        if *field == blank {
            *field = usual;
        }
    }
    own.birth_year = own.birth_year.or(usual.birth_year);
    own.calendar_year = own.calendar_year.or(usual.calendar_year);
    own
}

fn amounts<'a>(own: Amounts<'a>, usual: Amounts<'a>) -> Amounts<'a> {
    let shape = if own.has_pattern(Pattern::Level) { usual.shape } else { own.shape };
    completed!(Amounts(own, Amounts::LEVEL, usual) { steps, growth, cap; shape })
}

fn premiums<'a>(own: Premiums<'a>, usual: Premiums<'a>) -> Premiums<'a> {
    completed!(Premiums(own, Premiums::LEVEL, usual) {
        term, frequency, charged, charged_as, charged_per, paid_up, commission, clawback, surrender_charges;
        weights: amounts(own.weights, usual.weights)
    })
}
