//! A policy, as plain data in the words of the vocabulary.

use super::drift::Drift;
use super::{Alteration, Amounts, AsAt, Indexation, Leg, Premiums, Product, Timing};
use crate::{Alive, Frequency, Life, Status};

/// Who is insured, what is paid, and how long ago the policy was issued.
///
/// Start from a product, and change what differs through a `with_` method or a field. Nothing is
/// checked until the policy is valued.
///
/// ```
/// use viager_core::{Frequency, Life, Policy, Status};
///
/// let pension = Policy::annuity(65.0)
///     .with_amount(12_000.0)
///     .with_frequency(Frequency::MONTHLY)
///     .with_guarantee(10.0)
///     .with_second(Life::aged(62.0), Status::LastSurvivor);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Policy<'a> {
    /// The first life, or the only one.
    pub first: Life,
    /// An independent second life. It needs a `status` or a `reversion`.
    pub second: Option<Life>,
    /// Which of two lives the policy depends on.
    pub status: Option<Status>,
    /// In place of a status: the annuity is the first life's, and this share goes on to the second
    /// if the first dies after the deferral. It starts after any guarantee.
    pub reversion: Option<f64>,
    /// Years since issue. Within 1e-9 of a payment date, it is that date.
    pub duration: f64,
    /// Who is alive at `duration`. `None` is every life.
    pub alive: Option<Alive>,
    /// On a [model](crate::states): the state at `duration`, counted from 0. `None` is the first.
    pub state: Option<u8>,
    /// The years since a claim began, or since the life left the first state. NaN is unknown.
    pub time_in_state: f64,
    /// The kind of policy, unless it has `legs`.
    pub product: Option<Product>,
    /// In place of a product: its payments, one by one.
    pub legs: &'a [Leg<'a>],
    /// The sum assured, or an annuity's yearly amount.
    pub amount: f64,
    /// How the amount runs over the years of cover. A maturity benefit is the last year's.
    pub amounts: Amounts<'a>,
    /// The date at which the cover is `amount`. It is needed where a pattern or growth meets a
    /// positive duration, and to value a decreasing cover.
    pub amount_at: Option<AsAt>,
    /// How many like policies this stands for. It multiplies every sum of money in a valuation.
    pub count: f64,
    /// r, the years before cover or payment starts.
    pub deferral: f64,
    /// n, the years of cover or payment from then. Infinity is for life.
    pub term: f64,
    /// m. An annuity has so many instalments a year, and a death benefit is paid at the end of
    /// such a period.
    pub frequency: Frequency,
    /// When in its period an annuity's instalment is paid.
    pub timing: Timing,
    /// An annuity's first years, paid regardless if the status is alive when the deferral ends.
    pub guarantee: f64,
    /// Whether an annuity is settled to the day of death: the part earned of an instalment in
    /// arrears is paid, and the part unearned of one in advance is taken back.
    pub apportionable: bool,
    /// The cause of exit that a death benefit is paid on, counted from 0. `None` is any cause.
    pub cause: Option<u8>,
    /// What is paid for the policy.
    pub premiums: Premiums<'a>,
    /// The bonuses declared so far, as a sum that is paid with the amount.
    pub declared_bonus: f64,
    /// Rises of the amount from now on.
    pub indexation: Indexation<'a>,
    /// How it came by its present terms, if it was altered.
    pub alteration: Alteration,
    /// Whether the amount is the one that the charged premium, or an alteration, pays for.
    pub solves_amount: bool,
    /// For a policy that has not begun: the years from the valuation date to its issue.
    pub starts_in: f64,
    /// The time of the first instalment, where a date gave it.
    pub(crate) first_payment: Option<f64>,
    /// How far the day count has moved the times from those of the calendar, where dates gave them.
    pub(crate) drift: Drift,
    /// Whether `amount` is the unit of the pattern, as in the textbook's (DA) and (IA), unless
    /// `amount_at` says otherwise.
    pub(crate) amount_is_unit: bool,
}

impl<'a> Policy<'a> {
    pub(crate) const BLANK: Self = Self {
        first: Life::aged(f64::NAN),
        second: None,
        status: None,
        reversion: None,
        duration: 0.0,
        alive: None,
        state: None,
        time_in_state: f64::NAN,
        product: None,
        legs: &[],
        amount: 1.0,
        amounts: Amounts::LEVEL,
        amount_at: None,
        count: 1.0,
        deferral: 0.0,
        term: f64::INFINITY,
        frequency: Frequency::YEARLY,
        timing: Timing::Advance,
        guarantee: 0.0,
        apportionable: false,
        cause: None,
        premiums: Premiums::LEVEL,
        declared_bonus: 0.0,
        indexation: Indexation::NONE,
        alteration: Alteration::NONE,
        solves_amount: false,
        starts_in: 0.0,
        first_payment: None,
        drift: Drift::NONE,
        amount_is_unit: false,
    };

    /// One life of this age, and no product: enough for probabilities and lifetimes.
    pub const fn life(age: f64) -> Self {
        Self { first: Life::aged(age), ..Self::BLANK }
    }

    /// A product for an amount of 1, issued now to one life of this age, with no end.
    pub const fn new(product: Product, age: f64) -> Self {
        Self { product: Some(product), first: Life::aged(age), ..Self::BLANK }
    }

    /// A_x.
    pub const fn whole_life(age: f64) -> Self {
        Self::new(Product::WholeLife, age)
    }

    /// A¹_x:n.
    pub const fn term(age: f64, term: f64) -> Self {
        Self::new(Product::Term, age).with_term(term)
    }

    /// A_x:n.
    pub const fn endowment(age: f64, term: f64) -> Self {
        Self::new(Product::Endowment, age).with_term(term)
    }

    /// nE_x.
    pub const fn pure_endowment(age: f64, term: f64) -> Self {
        Self::new(Product::PureEndowment, age).with_term(term)
    }

    /// ä_x: yearly, in advance, for life.
    pub const fn annuity(age: f64) -> Self {
        Self::new(Product::Annuity, age)
    }

    /// ä_n: yearly, in advance, on no life. An infinite term makes it a perpetuity.
    pub const fn annuity_certain(term: f64) -> Self {
        Self { status: Some(Status::Certain), ..Self::annuity(0.0).with_term(term) }
    }

    /// A policy that pays these legs.
    pub const fn of_legs(age: f64, legs: &'a [Leg<'a>]) -> Self {
        Self { legs, first: Life::aged(age), ..Self::BLANK }
    }

    /// The same, on this first life.
    pub const fn with_life(self, first: Life) -> Self {
        Self { first, ..self }
    }

    /// The same, on a status of two lives.
    pub const fn with_second(self, second: Life, status: Status) -> Self {
        Self { second: Some(second), status: Some(status), ..self }
    }

    /// The same annuity, with a share that goes on to a second life.
    pub const fn with_reversion(self, second: Life, share: f64) -> Self {
        Self { second: Some(second), reversion: Some(share), ..self }
    }

    /// The same, this many years after issue.
    pub const fn with_duration(self, duration: f64) -> Self {
        Self { duration, ..self }
    }

    /// The same, in this state of a [model](crate::states) at its duration.
    pub const fn in_state(self, state: u8) -> Self {
        Self { state: Some(state), ..self }
    }

    /// Whether it says anything of the states of a model.
    #[inline]
    pub(crate) fn names_states(&self) -> bool {
        self.state.is_some() || self.legs.iter().any(|leg| leg.states.is_some())
    }

    /// Whether it has a word that only a full valuation honours.
    #[inline]
    pub(crate) fn has_rare_words(&self) -> bool {
        let Premiums { commission, clawback, surrender_charges, .. } = self.premiums;
        (commission.len() | clawback.len() | surrender_charges.len() | self.indexation.rates.len()
            != 0)
            | (self.declared_bonus != 0.0)
            | (self.starts_in != 0.0)
            | self.solves_amount
            | (self.alteration != Alteration::NONE)
    }

    /// The same, for this amount.
    pub const fn with_amount(self, amount: f64) -> Self {
        Self { amount, ..self }
    }

    /// The same, paying these multiples of its amount, as the textbook's (IA) and (DA) do.
    ///
    /// A decreasing cover then starts at `term` times the amount. To start it at the amount, and
    /// for the premium or reserve of any amount but 1, set [`amount_at`](Self::amount_at) too.
    pub const fn with_amounts(self, amounts: Amounts<'a>) -> Self {
        Self { amounts, amount_is_unit: true, ..self }
    }

    /// The same, deferred.
    pub const fn with_deferral(self, deferral: f64) -> Self {
        Self { deferral, ..self }
    }

    /// The same, for this many years.
    pub const fn with_term(self, term: f64) -> Self {
        Self { term, ..self }
    }

    /// The same, with benefits at this frequency.
    pub const fn with_frequency(self, frequency: Frequency) -> Self {
        Self { frequency, ..self }
    }

    /// The same annuity, paid at the end of each period.
    pub const fn in_arrears(self) -> Self {
        Self { timing: Timing::Arrears, ..self }
    }

    /// The same annuity, guaranteed for this many years.
    pub const fn with_guarantee(self, guarantee: f64) -> Self {
        Self { guarantee, ..self }
    }

    /// The same, with premiums for this many years. 0 is a single premium.
    pub const fn with_premium_term(mut self, term: f64) -> Self {
        self.premiums.term = Some(term);
        self
    }

    /// The same, with premiums at this frequency.
    pub const fn with_premium_frequency(mut self, frequency: Frequency) -> Self {
        self.premiums.frequency = frequency;
        self
    }
}
