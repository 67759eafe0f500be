//! Legs: the payments of a product of the user's own design.

use super::{Amounts, StateRule};
use crate::mortality::Mortality;
use crate::words::named;
use crate::{Frequency, Status, Timing};

named! {
    /// What makes a leg pay.
    pub enum Trigger {
        /// Instalments, while the status holds.
        While = 1 "annuity",
        /// Once, when the status fails within the window.
        OnExit = 2 "death",
        /// Once, at the end of the window, if the status then holds.
        At = 3 "survival",
    }
}

named! {
    /// Which side of the account a leg is on.
    #[derive(Default)]
    pub enum Role {
        /// Paid to the insured.
        #[default]
        Benefit = 1 "benefit",
        /// Paid by the insured. Its size is a multiple of the premium.
        Premium = 2 "premium",
        /// Paid to others. It counts in the gross figures only.
        Expense = 3 "expense",
    }
}

named! {
    /// What a leg's size is a multiple of.
    #[derive(Default)]
    pub enum Per {
        /// The policy's amount.
        #[default]
        Amount = 1 "amount",
        /// Nothing: the size is a sum of money.
        Policy = 2 "policy",
        /// The yearly premium.
        Premium = 3 "premium",
        /// The level premiums paid so far, without interest.
        PremiumsPaid = 4 "premiums-paid",
    }
}

/// The years in which a leg runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Window {
    /// The policy's years of cover: its term, from the end of its deferral.
    #[default]
    Cover,
    /// The policy's deferral.
    Deferral,
    /// Years of the leg's own.
    Years {
        /// Years from issue.
        from: f64,
        /// The length. Infinity is to the end of the policy.
        term: f64,
    },
}

/// One stream of payments.
///
/// A policy made of legs has the usual premiums, unless one of its legs is a premium.
///
/// ```
/// use viager_core::{Leg, Per, Policy, Window};
///
/// // A deferred annuity whose premiums are refunded on death before it starts.
/// let legs = [Leg::annuity(), Leg::on_death().per(Per::PremiumsPaid).during(Window::Deferral)];
/// let policy = Policy::of_legs(40.0, &legs).with_deferral(20.0).with_amount(30_000.0);
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Leg<'a> {
    /// What makes it pay.
    pub trigger: Trigger,
    /// Which side of the account it is on.
    pub role: Role,
    /// How much it pays: in a year, if it pays instalments.
    pub size: f64,
    /// What the size is a multiple of.
    pub per: Per,
    /// How the size runs over the window.
    pub amounts: Amounts<'a>,
    /// The years in which it runs.
    pub window: Window,
    /// The status that it depends on. `None` is the policy's.
    pub status: Option<Status>,
    /// A status that must hold when the window opens, or the leg pays nothing.
    pub provided: Option<Status>,
    /// Instalments a year, or the periods at whose end an exit is paid. `None` is the policy's.
    pub frequency: Option<Frequency>,
    /// When in its period an instalment is paid. `None` is the policy's.
    pub timing: Option<Timing>,
    /// The cause of exit that it pays on, counted from 0. `None` is any cause.
    pub cause: Option<u8>,
    /// The two lives' mortalities for this leg, in place of the basis's.
    pub mortality: [Option<&'a dyn Mortality>; 2],
    /// On a [model](crate::states): where it pays.
    pub states: Option<&'a StateRule>,
}

impl<'a> Leg<'a> {
    /// A benefit of the policy's amount, on the policy's status, during its cover.
    pub const fn new(trigger: Trigger) -> Self {
        Self {
            trigger,
            role: Role::Benefit,
            size: 1.0,
            per: Per::Amount,
            amounts: Amounts::LEVEL,
            window: Window::Cover,
            status: None,
            provided: None,
            frequency: None,
            timing: None,
            cause: None,
            mortality: [None; 2],
            states: None,
        }
    }

    /// Instalments while the status holds.
    pub const fn annuity() -> Self {
        Self::new(Trigger::While)
    }

    /// A benefit when the status fails.
    pub const fn on_death() -> Self {
        Self::new(Trigger::OnExit)
    }

    /// A benefit on an exit by one cause of a decrement table, counted from 0.
    pub const fn on_exit_by(cause: u8) -> Self {
        Self { cause: Some(cause), ..Self::on_death() }
    }

    /// A benefit at the end of the window.
    pub const fn on_survival() -> Self {
        Self::new(Trigger::At)
    }

    /// The same, paid in some states of a [model](crate::states) or, on an exit, on entering them.
    pub const fn by_state(self, rule: &'a StateRule) -> Self {
        Self { states: Some(rule), ..self }
    }

    /// The same, of this size.
    pub const fn times(self, size: f64) -> Self {
        Self { size, ..self }
    }

    /// The same, with a size that is a multiple of this.
    pub const fn per(self, per: Per) -> Self {
        Self { per, ..self }
    }

    /// The same, in this window.
    pub const fn during(self, window: Window) -> Self {
        Self { window, ..self }
    }

    /// The same, on this side of the account.
    pub const fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The same, with a size that varies.
    pub const fn with_amounts(self, amounts: Amounts<'a>) -> Self {
        Self { amounts, ..self }
    }
}

impl core::fmt::Debug for Leg<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let Self { trigger, role, size, per, window, .. } = self;
        write!(f, "Leg({role:?} of {size} per {per:?}, {trigger:?}, in {window:?})")
    }
}
