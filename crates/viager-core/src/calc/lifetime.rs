//! Probabilities, and statistics of the remaining lifetime.

use super::mode::{densest, likeliest};
use crate::context::ValuationContext;
use crate::contract::{Contract, Payments};
use crate::distribution::Ledger;
use crate::error::ensure;
use crate::model::{Lifetime, Walk};
use crate::numeric::bisection::least;
use crate::numeric::{CLOSE, check_years, finite, nearest, on_period};
use crate::{
    Amounts, Basis, Error, ErrorKind, Frequency, Life, Pattern, Policy, Result, Statistic, Status,
    Timing, Trigger, Word,
};

/// Each of these takes its lives, their status and who is alive at what duration from a policy, and
/// nothing else unless it says so. Times count from issue.
impl Basis<'_> {
    /// tp_x: the probability that the status holds at a time.
    pub fn survival(&self, policy: &Policy, time: f64) -> Result<f64> {
        self.check_closure_of(policy, Some(time), &|basis, policy| basis.survival(policy, time))?;
        self.walked(policy, Word::Term, time, &|walk| Ok(walk.holding()))
    }

    /// r|nq_x: the probability that the status fails in the `term` years after `deferral`. The
    /// term may be infinite.
    pub fn death(&self, policy: &Policy, deferral: f64, term: f64) -> Result<f64> {
        let find = |basis: &Basis, policy: &Policy| basis.death(policy, deferral, term);
        self.check_closure_of(policy, Some(deferral + term), &find)?;
        let window = Policy { deferral, term, ..*policy };
        let (basis, contract) = (self.undiscounted()?, mortal(&window)?);
        let start = deferral.max(contract.duration);
        if term.is_infinite() {
            let exits = Payments::new(Trigger::OnExit, contract.status, deferral, term);
            return Ok(ValuationContext::new(&basis, &contract).summed(&exits)?.min(1.0));
        }
        check_not_past(contract.duration, deferral + term)?;
        let left = if start == deferral { term } else { (deferral + term - start).max(0.0) };
        self.walked(policy, Word::Deferral, start, &|walk| {
            Ok(if walk.is_over() { 0.0 } else { walk.leaving(walk.steps(left)?) })
        })
    }

    /// μ: the force with which the status fails at a time, by the basis's `force_method`.
    pub fn force(&self, policy: &Policy, time: f64) -> Result<f64> {
        mortal(policy)?;
        let find = |basis: &Basis, policy: &Policy| basis.force(policy, time);
        self.check_closure_of(policy, Some(time + 1.0), &find)?;
        self.walked(policy, Word::Term, time, &|walk| {
            ensure(
                !walk.is_over(),
                Error::out_of_range(Word::Term, time, "nobody is alive after {seen} years"),
            )?;
            Ok(walk.decline(&|life| life.force_by(self.conventions.force_method, time))?
                / walk.holding())
        })
    }

    /// f(t): the density of the status's lifetime at a time.
    pub fn density(&self, policy: &Policy, time: f64) -> Result<f64> {
        mortal(policy)?;
        let find = |basis: &Basis, policy: &Policy| basis.density(policy, time);
        self.check_closure_of(policy, Some(time + CLOSE), &find)?;
        self.walked(policy, Word::Term, time, &|walk| walk.density())
    }

    /// A statistic of min(T, term), with the policy's term. Its mean is the expectation of life.
    pub fn lifetime(&self, policy: &Policy, statistic: Statistic) -> Result<f64> {
        self.time_lived(policy, Frequency::Continuous, statistic)
    }

    /// A statistic of min(⌊T⌋, term), or of the whole periods lived at the policy's frequency.
    pub fn curtate_lifetime(&self, policy: &Policy, statistic: Statistic) -> Result<f64> {
        let rule = "cannot be continuous for a curtate lifetime";
        ensure(
            policy.frequency != Frequency::Continuous,
            Error::meaningless(Word::Frequency, rule),
        )?;
        self.time_lived(policy, policy.frequency, statistic)
    }

    /// The mean of the years left to live, given death within the policy's term.
    pub fn lifetime_given_death(&self, policy: &Policy) -> Result<f64> {
        let chance = self.death(policy, 0.0, policy.term)?;
        self.check_closure_of(policy, Some(policy.term), &|basis, policy| {
            basis.lifetime_given_death(policy)
        })?;
        let refusal =
            Error::out_of_range(Word::Term, policy.term, "nobody dies within {seen} years");
        ensure(chance > 0.0, refusal)?;
        let (basis, contract) = (self.undiscounted()?, mortal(policy)?);
        let (now, frequency) = (contract.duration, Frequency::Continuous);
        let exits = Payments::new(Trigger::OnExit, contract.status, now, policy.term - now);
        let amounts = Amounts::pattern(Pattern::Increasing).with_steps(frequency);
        let lived = ValuationContext::new(&basis, &contract).summed(&Payments {
            frequency,
            amounts,
            ..exits
        })?;
        finite(lived / chance)
    }

    /// The one age at which two lives would both survive `term` years as often as the policy's do
    /// (TWO-4). Under one Makeham law it is the same for every term (TWO-5).
    pub fn equal_age(&self, policy: &Policy, term: f64) -> Result<f64> {
        let second = policy.second.ok_or(Error::missing(Word::Age2, "is needed"))?;
        let rule = "the equivalent equal age is that of a joint life";
        ensure(
            matches!(policy.status, None | Some(Status::Joint)),
            Error::meaningless(Word::Status, rule),
        )?;
        Contract::of_lives(&policy.with_second(second, Status::Joint))?;
        check_years(Word::Term, term)?;
        ensure(term > 0.0, Error::out_of_range(Word::Term, term, "must be above 0"))?;
        let hazard = |life: Life, is_second| {
            let lifetime = Lifetime::new(
                self.mortality_of(is_second)?,
                &life,
                self.conventions.fractional,
                is_second,
            )?;
            Ok::<_, Error>(lifetime.step(0.0, term)?.hazard())
        };
        let joint = |first, other| {
            Ok::<_, Error>(
                hazard(Life { age: first, ..policy.first }, false)?
                    + hazard(Life { age: other, ..second }, true)?,
            )
        };
        let (young, old) = (policy.first.age.min(second.age), policy.first.age.max(second.age));
        let wanted = joint(policy.first.age, second.age)?;
        let is_between =
            wanted.is_finite() && joint(young, young)? <= wanted && wanted <= joint(old, old)?;
        let rule = "no age between the two gives the same joint survival over this term";
        ensure(is_between, Error::new(ErrorKind::NoSolution, rule).about(Word::Term))?;
        least(young, old, &|age| Ok(joint(age, age)? >= wanted))
    }

    /// Reads something from the walk of a policy's status, at a time that `word` gives.
    fn walked(
        &self,
        policy: &Policy,
        word: Word,
        time: f64,
        read: &dyn Fn(&Walk) -> Result<f64>,
    ) -> Result<f64> {
        let (basis, contract) = (self.undiscounted()?, Contract::of_lives(policy)?);
        check_years(word, time)?;
        check_not_past(contract.duration, time)?;
        let lives = ValuationContext::new(&basis, &contract).lives_of(contract.status)?;
        let walk = Walk::new(&lives, contract.status, contract.duration, contract.alive);
        walk.admit()?;
        finite(read(&walk.at(time)?)?)
    }

    /// The time lived is an annuity in arrears at no interest (ANN-1, ANN-3).
    fn time_lived(
        &self,
        policy: &Policy,
        frequency: Frequency,
        statistic: Statistic,
    ) -> Result<f64> {
        let find = |basis: &Basis, policy: &Policy| basis.time_lived(policy, frequency, statistic);
        self.check_closure_of(policy, Some(policy.term), &find)?;
        let (basis, contract) = (self.undiscounted()?, mortal(policy)?);
        check_not_past(contract.duration, contract.term)?;
        let rule = "{seen} years are not a whole number of periods";
        let term = match frequency.count().filter(|_| contract.term.is_finite()) {
            Some(per_year) => on_period(contract.term, per_year).ok_or(Error::out_of_range(
                Word::Term,
                contract.term,
                rule,
            ))?,
            None => contract.term,
        };
        let lived = Payments {
            frequency,
            timing: Timing::Arrears,
            ..Payments::new(Trigger::While, contract.status, 0.0, term)
        };
        let context = ValuationContext::new(&basis, &contract);
        let mut ledger = Ledger::new(context)?;
        ledger.add(&lived, 1.0)?;
        let value = match statistic {
            Statistic::Mean => return context.summed(&lived),
            Statistic::Mode if frequency == Frequency::Continuous => return densest(&context),
            Statistic::Mode => likeliest(&ledger)?,
            Statistic::Quantile(_) => ledger.statistic(statistic)?,
            _ => return ledger.statistic(statistic),
        };
        // Whole periods, added up one by one, come out a rounding away from their sum.
        let per_year = frequency.count().unwrap_or(1.0);
        let periods = nearest(value * per_year) / per_year;
        Ok(if (value - periods).abs() <= 2e-15 * value { periods } else { value })
    }
}

fn mortal<'a>(policy: &'a Policy<'a>) -> Result<Contract<'a>> {
    let contract = Contract::of_lives(policy)?;
    let rule = "this one has no lifetime, as it does not end at one death";
    ensure(contract.status.is_mortal(), Error::meaningless(Word::Status, rule)).map(|()| contract)
}

fn check_not_past(duration: f64, end: f64) -> Result<()> {
    let rule = "{seen} is past the end of the term, at {limit}; both count from issue";
    ensure(
        duration <= end + CLOSE,
        Error::out_of_range(Word::Duration, duration, rule).with_limit(end),
    )
}
