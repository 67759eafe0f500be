//! A policy that has been checked, with its defaults filled in.

use super::payments::in_periods;
use super::{Alteration, Inheritance, Leg, Payments, Policy, Product, Role, Trigger};
use crate::error::ensure;
use crate::numeric::{CLOSE, check_years, on_period};
use crate::{Alive, Error, Frequency, Result, Status, Timing, Word};

#[derive(Clone, Copy)]
pub(crate) struct Contract<'a> {
    pub(crate) policy: &'a Policy<'a>,
    /// The same policy, unless a shock has changed the tables of its legs.
    pub(crate) priced: &'a Policy<'a>,
    pub(crate) status: Status,
    /// The end of the deferral. A first instalment in arrears that comes early makes it negative.
    pub(crate) origin: f64,
    pub(crate) term: f64,
    pub(crate) guarantee: f64,
    /// The years of premiums, or NaN where [`premium_term`](Self::premium_term) has to say what is wrong.
    pub(crate) premium_years: f64,
    pub(crate) duration: f64,
    pub(crate) alive: Alive,
    /// The state, on a model.
    pub(crate) state: u8,
    /// The duration on the valuation date. A contract that is looked at later keeps it.
    pub(crate) today: f64,
    /// When the premiums are stopped, for a paid-up value.
    pub(crate) premiums_stop: f64,
    pub(crate) inherited: Inheritance,
    /// What the policy calls an `amount` of 1.
    pub(crate) stated_per_unit: f64,
    /// The amount at issue: what the sizes of the streams are multiples of.
    pub(crate) amount: f64,
}

impl Policy<'_> {
    /// The end of the deferral.
    pub(crate) fn origin(&self) -> f64 {
        let in_arrears = f64::from(self.timing == Timing::Arrears) * self.frequency.period();
        self.first_payment.map_or(self.deferral, |first| first - in_arrears)
    }

    /// The term, which a list of amounts gives if nothing else does.
    pub(crate) fn years_of_cover(&self) -> f64 {
        self.amounts.listed_years().filter(|_| self.term == f64::INFINITY).unwrap_or(self.term)
    }

    /// A leg's own frequency, or else that of the premiums or of the benefits.
    #[inline]
    pub(super) fn frequency_of(&self, leg: &Leg) -> Frequency {
        let usual =
            if leg.role == Role::Premium { self.premiums.frequency } else { self.frequency };
        leg.frequency.unwrap_or(usual)
    }

    /// Who is alive at issue.
    pub(crate) fn everybody(&self) -> Alive {
        if self.second.is_some() { Alive::Both } else { Alive::First }
    }
}

impl<'a> Contract<'a> {
    #[inline]
    pub(crate) fn new(policy: &'a Policy<'a>) -> Result<Self> {
        let mut contract = Self::of_lives(policy)?;
        contract.check_terms()?;
        Ok(contract)
    }

    /// Checks all but the lives, and fills in what follows from it.
    #[inline(never)]
    fn check_terms(&mut self) -> Result<()> {
        let policy = self.policy;
        check_product(policy, self.status)?;
        self.settle_cover();
        if policy.product.is_some() {
            let mut main = self.main_benefit();
            main.check()?;
            self.term = main.term;
        }
        self.guarantee = self.checked_guarantee()?;
        self.duration = self.checked_duration()?;
        self.today = self.duration;
        self.stated_per_unit = self.stated_per_unit()?;
        self.amount /= self.stated_per_unit;
        self.premium_years = self.premium_term().unwrap_or(f64::NAN);
        if policy.has_rare_words() {
            self.check_rare_words()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn check_rare_words(&self) -> Result<()> {
        let Policy { declared_bonus: bonus, starts_in, indexation, alteration, .. } = self.policy;
        let refusal =
            Error::out_of_range(Word::DeclaredBonus, *bonus, "must be 0 or more, not {seen}");
        ensure(*bonus >= 0.0 && bonus.is_finite(), refusal)?;
        check_years(Word::StartsIn, *starts_in)?;
        let is_new =
            self.duration == 0.0 && self.alive == self.policy.everybody() && self.state == 0;
        let rule = "applies only to a policy at its issue";
        ensure(*starts_in == 0.0 || is_new, Error::meaningless(Word::StartsIn, rule))?;
        self.check_lists_of_shares()?;
        if !indexation.rates.is_empty() {
            self.check_indexation()?;
        }
        if *alteration == Alteration::NONE { Ok(()) } else { self.check_alteration() }
    }

    /// Whether no more premiums are due, because they were stopped.
    #[inline]
    pub(crate) fn is_paid_up(&self) -> bool {
        self.policy.premiums.paid_up || self.premiums_stop < f64::INFINITY
    }

    /// Checks only what a probability needs: the lives and the times.
    #[inline]
    pub(crate) fn of_lives(policy: &'a Policy<'a>) -> Result<Self> {
        let (status, alive) = checked_lives(policy)?;
        let Policy { guarantee, duration, amount, .. } = *policy;
        let (origin, term) = (policy.origin(), policy.years_of_cover());
        Ok(Self {
            policy,
            priced: policy,
            status,
            origin,
            term,
            guarantee,
            premium_years: f64::NAN,
            duration,
            alive,
            state: policy.state.unwrap_or(0),
            today: duration,
            premiums_stop: f64::INFINITY,
            inherited: Inheritance::default(),
            stated_per_unit: 1.0,
            amount,
        })
    }

    /// The contract that the pricing basis sees.
    pub(crate) fn as_priced(self) -> Self {
        Self { policy: self.priced, ..self }
    }

    /// The time of the valuation date, which is negative for a policy that has not begun.
    #[inline]
    pub(crate) fn valuation_time(&self) -> f64 {
        self.today - self.policy.starts_in
    }

    /// The end of cover.
    #[inline]
    pub(crate) fn end(&self) -> f64 {
        self.origin + self.term
    }

    /// The status that lasts for as long as the policy is in force.
    pub(crate) fn in_force(&self) -> Status {
        match self.policy.reversion {
            Some(share) if share > 0.0 => Status::LastSurvivor,
            _ => self.status.possible(),
        }
    }

    /// A product's annuity, its death benefit, or failing those its benefit on survival.
    pub(crate) fn main_benefit(&self) -> Payments<'a> {
        let Policy { product, frequency, timing, amounts, cause, .. } = *self.policy;
        let trigger = match product {
            Some(Product::Annuity) => Trigger::While,
            Some(Product::PureEndowment) => Trigger::At,
            _ => Trigger::OnExit,
        };
        let benefit = Payments::new(trigger, self.status, self.origin, self.term);
        let size = self.scale_of(&amounts, self.term);
        Payments { frequency, timing, amounts, cause, size, ..benefit }
    }

    fn checked_guarantee(&self) -> Result<f64> {
        if self.guarantee == 0.0 {
            return Ok(0.0);
        }
        let rule = "needs a status that is alive at issue and ends at a death";
        ensure(self.status.is_mortal(), Error::meaningless(Word::Guarantee, rule))?;
        let guarantee = in_periods(Word::Guarantee, self.guarantee, self.policy.frequency)?;
        let rule = "{seen} years are more than the term, {limit}";
        let too_long = Error::out_of_range(Word::Guarantee, guarantee, rule).with_limit(self.term);
        ensure(guarantee <= self.term, too_long).map(|()| guarantee)
    }

    /// The duration, moved onto a payment date that it is close to.
    fn checked_duration(&self) -> Result<f64> {
        let (duration, end) = (self.duration, self.end());
        let rule = "{seen} is past the end of cover, at {limit}";
        ensure(
            duration <= end + CLOSE,
            Error::out_of_range(Word::Duration, duration, rule).with_limit(end),
        )?;
        if duration > 0.0 && duration >= end - CLOSE {
            return Ok(end.max(0.0));
        }
        let date = |origin: f64, frequency: Frequency| {
            on_period(duration - origin, frequency.count().unwrap_or(1.0)).map(|time| origin + time)
        };
        let of_legs = || {
            let mut legs = self.policy.legs.iter().map(|leg| self.dates_of(leg));
            legs.find_map(|(origin, term, frequency)| {
                date(origin, frequency).or(date(origin + term, Frequency::YEARLY))
            })
        };
        let date = date(0.0, self.policy.premiums.frequency)
            .or_else(|| date(self.origin, self.policy.frequency))
            .or_else(of_legs);
        Ok(date.map_or(duration, |date| date.max(0.0)))
    }
}

/// The policy's status, and who is alive.
#[inline(never)]
fn checked_lives(policy: &Policy) -> Result<(Status, Alive)> {
    check_numbers(policy)?;
    let (status, alive) = (status_of(policy)?, policy.alive.unwrap_or(policy.everybody()));
    let rule = "names a second life, and the policy has one life";
    ensure(alive.index() <= policy.everybody().index(), Error::meaningless(Word::Alive, rule))?;
    Ok((status, alive))
}

fn check_numbers(policy: &Policy) -> Result<()> {
    policy.first.check()?;
    if let Some(second) = &policy.second {
        second.check().map_err(|error| error.of_life(true))?;
    }
    check_years(Word::Deferral, policy.deferral)?;
    check_years(Word::Guarantee, policy.guarantee)?;
    check_years(Word::Duration, policy.duration)?;
    if policy.years_of_cover() != f64::INFINITY {
        check_years(Word::Term, policy.years_of_cover())?;
    }
    for (word, number) in [(Word::Amount, policy.amount), (Word::Count, policy.count)] {
        let refusal = Error::out_of_range(word, number, "must be 0 or more, not {seen}");
        ensure(number >= 0.0 && number.is_finite(), refusal)?;
    }
    Ok(())
}

fn check_product(policy: &Policy, status: Status) -> Result<()> {
    let has_term = policy.years_of_cover().is_finite();
    match (policy.product, policy.legs.is_empty()) {
        (None, true) => Err(Error::missing(Word::Product, "is needed")),
        (Some(_), false) => Err(Error::meaningless(Word::Product, "cannot be given with legs")),
        (None, false) => {
            let rule = "belongs to each leg, in a product made of legs";
            ensure(policy.amounts.growth == 0.0, Error::meaningless(Word::Growth, rule))?;
            ensure(policy.amounts.is_level(), Error::meaningless(Word::Pattern, rule))?;
            ensure(
                policy.amounts.steps == Frequency::YEARLY,
                Error::meaningless(Word::Steps, rule),
            )?;
            ensure(policy.amounts.cap == f64::INFINITY, Error::meaningless(Word::Cap, rule))?;
            ensure(policy.cause.is_none(), Error::meaningless(Word::Cause, rule))
        }
        (Some(Product::WholeLife), _) => ensure(
            !has_term,
            Error::meaningless(Word::Term, "has no meaning for a whole-life policy"),
        ),
        (Some(Product::Annuity), _) => return Ok(()),
        _ => ensure(has_term, Error::missing(Word::Term, "is needed by this product")),
    }?;
    let only_annuities = [
        (Word::Guarantee, policy.guarantee > 0.0),
        (Word::Reversion, policy.reversion.is_some_and(|share| share != 0.0)),
        (Word::Apportionable, policy.apportionable),
        (Word::FirstPaymentDate, policy.first_payment.is_some()),
    ];
    for (word, is_given) in only_annuities {
        ensure(!is_given, Error::meaningless(word, "applies only to an annuity"))?;
    }
    let rule = "`reversionary` applies only to an annuity";
    ensure(
        policy.product.is_none() || status != Status::Reversionary,
        Error::meaningless(Word::Status, rule),
    )
}

fn status_of(policy: &Policy) -> Result<Status> {
    let share = policy.reversion.unwrap_or(0.0);
    let rule = "must be a share from 0 to 1, not {seen}; write 60% or 0.6";
    ensure((0.0..=1.0).contains(&share), Error::out_of_range(Word::Reversion, share, rule))?;
    let rule = "cannot be given with a status";
    ensure(share == 0.0 || policy.status.is_none(), Error::meaningless(Word::Reversion, rule))?;
    let status = policy.status.unwrap_or(Status::First);
    if policy.second.is_some() {
        let rule =
            "is needed with a second life: joint, last-survivor, reversionary or exactly-one";
        let is_said =
            policy.status.is_some() || policy.reversion.is_some() || policy.names_states();
        ensure(is_said, Error::missing(Word::Status, rule))?;
    } else {
        let [_, needs_second] = status.lives();
        ensure(!needs_second && share == 0.0, NO_SECOND_LIFE)?;
    }
    Ok(status)
}

pub(super) const NO_SECOND_LIFE: Error =
    Error::missing(Word::Age2, "is needed, because the policy depends on a second life");
