//! Where a leg pays, on a model of states.

use crate::words::named;

/// The most states of a model.
pub const MOST_STATES: usize = 8;

/// Some of a model's states, by their numbers from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StateSet(u16);

impl StateSet {
    /// No state.
    pub const NONE: Self = Self(0);
    pub(crate) const FIRST: Self = Self::of(0);

    /// One state.
    pub const fn of(state: u8) -> Self {
        Self::NONE.and(state)
    }

    /// These states and one more.
    pub const fn and(self, state: u8) -> Self {
        Self(self.0 | Self::bit(state))
    }

    /// Whether a state is among them.
    #[inline]
    pub const fn contains(self, state: u8) -> bool {
        self.0 & Self::bit(state) != 0
    }

    /// All those of a model with so many.
    pub(crate) const fn all(count: u8) -> Self {
        Self(Self::bit(count) - 1)
    }

    /// Bit n is set if it has state n.
    pub(crate) const fn bits(self) -> u16 {
        self.0
    }

    /// Numbers that no model has share the last bit.
    const fn bit(state: u8) -> u16 {
        1 << if state < 15 { state } else { 15 }
    }

    pub(crate) const fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    /// These states, or else some others if there are none.
    pub(crate) fn or(self, others: Self) -> Self {
        if self == Self::NONE { others } else { self }
    }

    /// Whether a model of so many states has them all.
    pub(crate) const fn lie_below(self, count: u8) -> bool {
        self.0 < Self::bit(count)
    }

    /// The lowest of these states that is not among some others.
    pub(crate) fn first_beside(self, others: Self) -> Option<u8> {
        Some(self.0 & !others.0).filter(|&left| left != 0).map(|left| left.trailing_zeros() as u8)
    }

    /// The state, if there is just one.
    pub(crate) fn only(self) -> Option<u8> {
        self.0.is_power_of_two().then_some(self.0.trailing_zeros() as u8)
    }
}

named! {
    /// The years of service that a benefit is a multiple of. Service starts at issue.
    pub enum Service {
        /// All the years until the life leaves the first state.
        Total = 1 "total",
        /// Only those up to the valuation date.
        Past = 2 "past",
    }
}

/// The states in which a [`Leg`](crate::Leg) pays, and what its amount then depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StateRule {
    /// The states in which it pays. For a leg on an exit, those whose entry it pays for. With none,
    /// it pays while the policy is in force, or on any transition out of `from`, or else on death.
    pub states: StateSet,
    /// The states that a transition must leave to be paid for, or to start an annuity. With none,
    /// any will do.
    pub from: StateSet,
    /// The years that each stay in the state must last before an annuity is paid.
    pub waiting: f64,
    /// The first life's age at which the leg ends.
    pub end_age: f64,
    /// Whether the amount is a salary, which follows the model's scale until the life leaves the
    /// first state.
    pub salary: bool,
    /// The last years over which that salary is averaged. 0 is the last salary.
    pub average: u8,
    /// The years of service that the amount is multiplied by.
    pub service: Option<Service>,
    /// The rise of the amount on each anniversary after the life has left the first state.
    pub increase: f64,
}

impl StateRule {
    /// While the policy is in force, or on death.
    pub const USUAL: Self = Self::within(StateSet::NONE);
    /// Where premiums are paid.
    pub(crate) const PREMIUMS: Self = Self::within(StateSet::FIRST);

    /// In these states or, for a leg on an exit, on entering them.
    pub const fn within(states: StateSet) -> Self {
        Self {
            states,
            from: StateSet::NONE,
            waiting: 0.0,
            end_age: f64::INFINITY,
            salary: false,
            average: 0,
            service: None,
            increase: 0.0,
        }
    }

    /// Whether a policy that is still in the first state is in one of its states.
    pub(crate) fn holds_at_issue(&self) -> bool {
        self.states.or(StateSet::FIRST).contains(0)
    }

    /// Whether it pays on all that another rule pays on.
    pub(crate) fn includes(&self, other: &Self) -> bool {
        let is_unsaid = |rule: &Self| rule.states.with(rule.from) == StateSet::NONE;
        let covers = |own: StateSet, of_other: StateSet| {
            own == StateSet::NONE || (of_other != StateSet::NONE && own.with(of_other) == own)
        };
        is_unsaid(self) == is_unsaid(other)
            && covers(self.states, other.states)
            && covers(self.from, other.from)
            && self.end_age >= other.end_age
    }

    /// Whether a value depends on when a state was entered, and not just on the state.
    pub(crate) fn depends_on_entry(&self, is_annuity: bool) -> bool {
        self.is_earned() || self.waiting > 0.0 || (is_annuity && self.from != StateSet::NONE)
    }

    /// Whether the amount depends on when the life left the first state.
    pub(crate) fn is_earned(&self) -> bool {
        self.salary || self.service.is_some() || self.increase != 0.0
    }
}
