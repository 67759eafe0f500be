//! Surrender values, and what lapses cost.

use super::Appraisal;
use super::account::{Account, is_past_the_end_of_life, rounded};
use crate::PremiumKind::{Gross, Net};
use crate::direct::{DIVERGENT, MOST_STEPS, Payment, Persistency, finite};
use crate::error::ensure;
use crate::lives::Walk;
use crate::numeric::{exp, hair};
use crate::scene::Scene;
use crate::{Alive, Basis, Error, Product, Result, Status, Word};

/// The pricing basis without lapses, on which surrender values are set.
fn tariff<'a>(basis: &Basis<'a>) -> Basis<'a> {
    Basis { lapses: &[], pricing: None, ..*basis.pricing() }
}

impl Appraisal<'_> {
    /// The surrender value, or the amount of paid-up cover that it buys. A policy with no premium
    /// left to stop keeps its amount.
    pub(super) fn surrender(&self, as_paid_up: bool) -> Result<f64> {
        let basis = tariff(self.basis);
        let tariff = Appraisal::of_contract(&basis, self.contract.as_priced())?;
        let is_in_payment =
            self.contract.accumulation_ends() < self.contract.end().min(self.contract.duration);
        let value = match is_in_payment {
            true if as_paid_up => return Ok(self.contract.policy.amount),
            true => return Ok(0.0),
            false => tariff.surrender_value(self.contract.duration, self.contract.alive)?,
        };
        if !as_paid_up {
            return Ok(value);
        }
        let Account { benefits, premiums, .. } = tariff.now(Net)?;
        if premiums.per_premium == 0.0 && benefits.per_amount > 0.0 {
            return Ok(self.contract.policy.amount);
        }
        if value == 0.0 {
            return Ok(0.0);
        }
        let rule = "needs benefits that are all multiples of the amount";
        ensure(
            benefits.fixed == 0.0 && benefits.per_premium == 0.0,
            Error::unsupported(Word::PaidUp, rule),
        )?;
        // The value also pays for the expenses that go on when the premiums have stopped.
        let costs = tariff.now(Gross)?.expenses;
        let amount = (value - costs.fixed).max(0.0) / (benefits.per_amount + costs.per_amount);
        let in_policy_terms = self.contract.policy.amount / self.contract.amount;
        rounded(basis.conventions.round_reserve, finite(amount * in_policy_terms)?)
    }

    fn surrender_share(&self) -> Result<f64> {
        let unsaid = (self.contract.policy.product == Some(Product::Term)).then_some(0.0);
        let rule = "is needed: the share of the reserve that a surrender pays, which may be 0";
        let share = self
            .basis
            .conventions
            .surrender
            .or(unsaid)
            .ok_or(Error::missing(Word::Surrender, rule))?;
        let rule = "must be a share from 0 to 1, not {seen}; write 90% or 0.9";
        ensure((0.0..=1.0).contains(&share), Error::out_of_range(Word::Surrender, share, rule))
            .map(|()| share)
    }

    /// The share of the Zillmer reserve, if that is positive. This appraisal is on the tariff.
    fn surrender_value(&self, time: f64, alive: Alive) -> Result<f64> {
        let share = self.surrender_share()?;
        if share == 0.0 {
            return Ok(0.0);
        }
        let account = Account::interpolated(&Scene { alive, ..self.pricing_scene(time)? }, Net)?;
        let income =
            self.zillmer_income(&account, self.basis.conventions.zillmer.unwrap_or(0.0))?;
        let reserve = self.booked(account.outgo(self.contract.amount), income)?;
        rounded(self.basis.conventions.round_reserve, share * reserve.max(0.0))
    }
}

/// The states in which a policy has a value to surrender, and a status that follows them all.
///
/// Both may go beyond what keeps it in force. A reversionary annuity lasts with the second life
/// and gains by the first's death, and a leg may outlast its policy's status.
fn states_with_value(scene: &Scene) -> Result<([bool; 4], Status)> {
    let in_force = scene.contract.in_force();
    let usual = (Alive::STATES.map(|alive| in_force.holds(alive)), in_force.lives());
    let (mut states, mut lives) = usual;
    scene.streams(Net, &mut |payments| {
        let ([a, b], [x, y]) = (lives, payments.lives());
        lives = [a || x, b || y];
        for (has_value, alive) in states.iter_mut().zip(Alive::STATES) {
            let may_hold = |status: Status| status.possible().holds(alive);
            *has_value |= may_hold(payments.status) && payments.gate.is_none_or(may_hold);
        }
        Ok(())
    })?;
    let followed = match lives {
        _ if (states, lives) == usual => in_force,
        [true, false] => Status::First,
        [false, true] => Status::Second,
        _ => Status::LastSurvivor,
    };
    Ok((states, followed))
}

/// Hands over the expected surrenders, in money, and gives their present value. A life that
/// outlives the pricing table keeps the last surrender value that the table gave.
pub(super) fn surrenders(scene: &Scene, each: &mut dyn FnMut(Payment)) -> Result<f64> {
    let basis = tariff(scene.basis);
    let tariff = Appraisal::of_contract(&basis, scene.contract.as_priced())?;
    let mut in_force = Persistency::new(scene)?;
    if in_force.next_date().is_infinite() || tariff.surrender_share()? == 0.0 {
        return Ok(0.0);
    }
    let (states, followed) = states_with_value(scene)?;
    let lives = scene.lives_of(followed)?;
    let (mut walk, mut sum) = (Walk::new(&lives, followed, scene.now, scene.alive), 0.0);
    let mut last_values = [None; 4];
    for _ in 0..MOST_STEPS {
        let time = in_force.next_date();
        if time > scene.until + hair(time) || time.is_infinite() {
            return finite(sum);
        }
        walk.advance(time)?;
        let (staying, discount) = (in_force.before(time)?, exp(scene.log_discount(time)?));
        let holding =
            || walk.states().zip(states).filter_map(|(state, counts)| counts.then_some(state));
        if staying * holding().map(|(_, chance)| chance).sum::<f64>() * discount.max(1.0) < 1e-20 {
            return finite(sum);
        }
        let lapsed = in_force.lapse()?;
        for (alive, chance) in holding().filter(|&(_, chance)| chance * lapsed > 0.0) {
            let Some(last) = last_values.get_mut(usize::from(alive.index())) else { continue };
            let amount = match (tariff.surrender_value(time, alive), *last) {
                (Err(error), Some(last)) if is_past_the_end_of_life(error) => last,
                (amount, _) => *last.insert(amount?),
            };
            let probability = chance * lapsed;
            each(Payment { time, probability, amount, discount });
            sum += probability * amount * discount;
        }
    }
    Err(DIVERGENT)
}
