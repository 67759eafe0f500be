//! Whether a result rests on how an open table was closed.
//!
//! A table that was given no closure ends at the next age. That is accepted only where it hardly
//! matters: the result is found again with the last rate going on for ever, and the two must agree.

use crate::error::ensure;
use crate::mortality::{Mortality, last_age_if_unclosed};
use crate::numeric::time_tolerance;
use crate::{
    Basis, Conventions, Error, ErrorKind, Figure, Life, Policy, Product, Rate, Result, Timing, Word,
};

/// The most that repeating the last rate may move a result, as a share of it.
const TOLERANCE: f64 = 0.005;

/// Finds a result of a policy on a basis.
pub(crate) type Find<'f> = &'f dyn Fn(&Basis, &Policy) -> Result<f64>;

/// Gives the last age of a table if it is of the kind that is looked for.
type LastAge = fn(&dyn Mortality) -> Option<u16>;

fn last_age_if_open(mortality: &dyn Mortality) -> Option<u16> {
    Some(mortality.outline()).filter(|outline| outline.open)?.last_age
}

/// Whether a result stays within the tolerance when the last rate is repeated.
pub(crate) fn agrees(closed: f64, repeated: f64) -> bool {
    (repeated - closed).abs() <= TOLERANCE * closed.abs()
}

impl Policy<'_> {
    /// The same policy, whose lives meet the last rate for ever on a table with no closure.
    pub(crate) fn repeating_last_rates(&self) -> Self {
        let repeating = |life| Life { repeats_last_rate: true, ..life };
        Self { first: repeating(self.first), second: self.second.map(repeating), ..*self }
    }
}

impl Basis<'_> {
    /// The last age of an open table, if the policy runs past it and so its figures depend on the
    /// [closure](crate::mortality::Closure).
    pub fn closed_age(&self, policy: &Policy) -> Option<u16> {
        let own = self.passed_age(policy, None, last_age_if_open);
        own.or_else(|| self.pricing?.closed_age(policy))
    }

    /// Refuses a policy whose benefits rest on closing a table that was given no closure.
    #[inline]
    pub(crate) fn check_closure(&self, policy: &Policy) -> Result<()> {
        self.check_states(policy)?;
        if self.has_unclosed_table(policy) {
            self.check_closure_of_benefits(policy)
        } else {
            Ok(())
        }
    }

    /// The same for any result, which needs the lives `until` a time, or else to the end of cover.
    #[inline]
    pub(crate) fn check_closure_of(
        &self,
        policy: &Policy,
        until: Option<f64>,
        find: Find,
    ) -> Result<()> {
        self.check_states(policy)?;
        match self.has_unclosed_table(policy).then(|| self.unclosed_age(policy, until)).flatten() {
            Some(last_age) => self.compare_closures(policy, last_age, find),
            None => Ok(()),
        }
    }

    /// Whether this basis, its tariff or a leg has a table that was given no closure.
    #[inline]
    pub(crate) fn has_unclosed_table(&self, policy: &Policy) -> bool {
        let has_any = |tables: &[Option<&dyn Mortality>]| {
            tables.iter().flatten().any(|&table| last_age_if_unclosed(table).is_some())
        };
        let is_in = |basis: &Basis| {
            has_any(&basis.mortality)
                || has_any(&basis.on_death)
                || has_any(&basis.in_payout)
                || has_any(&[basis.unrounded])
        };
        !self.is_closure_checked
            && (is_in(self)
                || self.pricing.is_some_and(is_in)
                || policy.legs.iter().any(|leg| has_any(&leg.mortality)))
    }

    /// The last age of a table that was given no closure, if the policy runs past it.
    pub(crate) fn unclosed_age(&self, policy: &Policy, until: Option<f64>) -> Option<u16> {
        let passed = |basis: &Basis| basis.passed_age(policy, until, last_age_if_unclosed);
        passed(self).or_else(|| passed(self.pricing?))
    }

    fn passed_age(&self, policy: &Policy, until: Option<f64>, last_age_of: LastAge) -> Option<u16> {
        let in_advance =
            policy.product == Some(Product::Annuity) && policy.timing == Timing::Advance;
        let unpaid = if in_advance { policy.frequency.period() } else { 0.0 };
        let end = until.unwrap_or(policy.origin() + policy.years_of_cover() - unpaid);
        let passed = |life: &Life, mortality: Option<&dyn Mortality>, end: f64| {
            let (mortality, last_age) = (mortality?, last_age_of(mortality?)?);
            let age = life.age + life.age_shift + mortality.age_shift(life.birth_year).ok()? + end;
            (age > f64::from(last_age) + 1.0 + time_tolerance(age)).then_some(last_age)
        };
        let of_life = |life: &Life, is_second: bool| {
            let [usual, on_death, in_payout] = [self.mortality, self.on_death, self.in_payout]
                .map(|tables| of_one_life(tables, is_second));
            let usual_ends = if in_payout.is_some() { policy.origin() } else { end };
            let mut of_legs = policy.legs.iter().map(|leg| of_one_life(leg.mortality, is_second));
            passed(life, usual.or(self.unrounded), usual_ends)
                .or(passed(life, on_death, end))
                .or(passed(life, in_payout, end))
                .or_else(|| of_legs.find_map(|table| passed(life, table, end)))
        };
        of_life(&policy.first, false).or_else(|| of_life(policy.second.as_ref()?, true))
    }

    #[inline(never)]
    fn check_closure_of_benefits(&self, policy: &Policy) -> Result<()> {
        let Some(last_age) = self.unclosed_age(policy, None) else { return Ok(()) };
        let is_remote = |basis: &Basis| basis.is_closure_remote(policy);
        if is_remote(self) && self.pricing.is_none_or(is_remote) {
            return Ok(());
        }
        let one = Policy { count: 1.0, ..*policy };
        let find = |figure| move |basis: &Basis, policy: &Policy| basis.figure(policy, figure);
        self.compare_closures(&one, last_age, &find(Figure::PvBenefits))?;
        // A premium by equivalence rests on the tariff's own tables.
        let premiums = &policy.premiums;
        let tariff = self.pricing.filter(|_| premiums.charged.is_none() && !premiums.paid_up);
        match tariff.and_then(|tariff| tariff.unclosed_age(policy, None)) {
            Some(age) => self.compare_closures(&one, age, &find(Figure::IssueBenefitFactor)),
            None => Ok(()),
        }
    }

    /// Refuses a result that moves too much when the rate of `last_age` is repeated. A result that
    /// fails even with the table closed is left for the caller to meet.
    #[inline(never)]
    pub(crate) fn compare_closures(
        &self,
        policy: &Policy,
        last_age: u16,
        find: Find,
    ) -> Result<()> {
        let conventions = [self, self.pricing()].map(|basis| without_rounding(basis.conventions));
        let [own, of_tariff] = &conventions;
        let tariff = self.pricing.map(|tariff| tariff.for_comparing().with_conventions(of_tariff));
        let basis =
            Basis { pricing: tariff.as_ref(), ..self.for_comparing().with_conventions(own) };
        let Ok(closed) = find(&basis, policy) else { return Ok(()) };
        let repeating = policy.repeating_last_rates();
        let is_negligible = match find(&basis, &repeating) {
            // A curve may end before the lives then do, so both are valued at a rate like it.
            Err(error) if error.kind() == ErrorKind::NoData && basis.has_curve() => {
                let rate = basis.spot_rate_to(last_age, policy);
                let flat = Basis { discount: Some(&rate), ..basis };
                let both = find(&flat, policy).ok().zip(find(&flat, &repeating).ok());
                both.is_some_and(|(closed, repeated)| agrees(closed, repeated))
            }
            repeated => repeated.is_ok_and(|repeated| agrees(closed, repeated)),
        };
        let rule = "is needed, because the table stops at {limit} and older ages move the result by more than 0.5%: choose `next-age`, `last-age` or `repeat`, or give a longer table";
        let refusal = Error::missing(Word::Closure, rule).with_limit(last_age.into());
        ensure(is_negligible, refusal)
    }

    fn has_curve(&self) -> bool {
        self.discount.is_some_and(|discount| discount.flat().is_none())
    }

    /// The rate from now until the first life is of an age, or 0 if there is none.
    fn spot_rate_to(&self, age: u16, policy: &Policy) -> Rate {
        let (now, years) = (policy.duration, f64::from(age) - policy.first.age - policy.duration);
        let log_factor =
            self.discount().and_then(|discount| discount.log_factor(now, now + years.max(1.0)));
        log_factor.and_then(|log| Rate::from_force(-log / years.max(1.0))).unwrap_or(Rate::ZERO)
    }

    /// Rounded columns give way to the table that they were made from.
    fn for_comparing(&self) -> Self {
        let ([_, second], basis) = (self.mortality, Self { is_closure_checked: true, ..*self });
        let on = |table| Self { mortality: [Some(table), second], lookup: None, ..basis };
        self.unrounded.map_or(basis, on)
    }
}

fn of_one_life<T>([first, second]: [Option<T>; 2], is_second: bool) -> Option<T> {
    if is_second { second.or(first) } else { first }
}

/// A rounding could hide a change, or make a large one of a small one.
fn without_rounding(conventions: &Conventions) -> Conventions {
    Conventions { round_factor: None, round_premium: None, round_reserve: None, ..*conventions }
}
