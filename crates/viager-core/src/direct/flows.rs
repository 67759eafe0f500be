//! The expected payments of one stream, in order of time. Their sum is its mean.

use super::{DIVERGENT, MOST_STEPS, NEAR_UNDERFLOW, Persistency, finite};
use crate::contract::{Due, Payments};
use crate::error::ensure;
use crate::lives::Walk;
use crate::numeric::quadrature::nodes;
use crate::numeric::{Pair, earlier, next_on_grid};
use crate::scene::Scene;
use crate::{Result, Timing, Trigger};

/// A sum with no end stops when what is left is at most this much of it.
const NEGLIGIBLE: f64 = 1e-18;

/// One payment for a size of 1, or the mean of those in a piece of continuous time.
#[derive(Clone, Copy)]
pub(crate) struct Payment {
    pub(crate) time: f64,
    pub(crate) probability: f64,
    pub(crate) amount: f64,
    pub(crate) discount: f64,
}

/// The expected present value of a stream, for a size of 1.
pub(crate) fn mean(scene: &Scene, payments: &Payments) -> Result<f64> {
    walk_flows(scene, payments, None, &mut |_| ())
}

/// Hands over each payment, and gives their present value. Continuous payments are also cut
/// `cuts_a_year` times a year from now, so that each falls in one period of a report.
pub(crate) fn walk_flows(
    scene: &Scene,
    payments: &Payments,
    cuts_a_year: Option<f64>,
    each: &mut dyn FnMut(Payment),
) -> Result<f64> {
    let lives = scene.lives(payments)?;
    let mut walk = Walk::new(&lives, payments.status, scene.now, scene.alive);
    walk.admit()?;
    if let Some(gate) = payments.gate_after(scene.now) {
        walk.pass_gate(gate, payments.gate_time)?;
    }
    let in_force = Persistency::new(scene)?;
    let mut run = Run { scene, payments, walk, in_force, sum: Pair::ZERO, each };
    match (payments.trigger, payments.frequency.count()) {
        (Trigger::At, _) if payments.matures_within(scene.now, scene.until) => {
            run.pay_if_holding(payments.maturity()?, Timing::Arrears).map(drop)
        }
        (Trigger::At, _) => Ok(()),
        (Trigger::While, Some(per_year)) => run.instalments(per_year),
        _ => run.pieces(cuts_a_year),
    }?;
    finite(run.sum.value())
}

struct Run<'r> {
    scene: &'r Scene<'r>,
    payments: &'r Payments<'r>,
    walk: Walk<'r>,
    in_force: Persistency<'r>,
    sum: Pair,
    each: &'r mut dyn FnMut(Payment),
}

impl Run<'_> {
    fn instalments(&mut self, per_year: f64) -> Result<()> {
        let numbers = self.payments.instalments_within(per_year, self.scene.now, self.scene.until);
        for count in 0..MOST_STEPS {
            let number = numbers.start + f64::from(count);
            if number >= numbers.end {
                return Ok(());
            }
            if !self
                .pay_if_holding(self.payments.instalment(per_year, number)?, self.payments.timing)?
            {
                return Ok(());
            }
        }
        Err(DIVERGENT)
    }

    /// Pays on a date if the status then holds. Says whether later payments can still matter.
    #[inline]
    fn pay_if_holding(&mut self, due: Due, timing: Timing) -> Result<bool> {
        self.walk.advance(due.time)?;
        let in_force = match timing {
            Timing::Advance => self.in_force.after(due.time),
            Timing::Arrears => self.in_force.before(due.time),
        }?;
        if self.walk.is_over() || in_force == 0.0 {
            return Ok(false);
        }
        self.pay(self.payment(due, self.walk.holding())?, in_force)
    }

    /// Exits, or a continuous annuity, piece by piece.
    fn pieces(&mut self, cuts_a_year: Option<f64>) -> Result<()> {
        let end = self.payments.end().min(self.scene.until);
        if self.payments.start() >= end {
            return Ok(());
        }
        self.walk.advance(self.payments.start())?;
        for _ in 0..MOST_STEPS {
            let in_force = self.in_force.after(self.walk.time())?;
            if self.walk.time() >= end || self.walk.is_over() || in_force == 0.0 {
                return Ok(());
            }
            let to = self.next_cut(end, cuts_a_year)?;
            let payment = self.piece(to)?;
            if !self.pay(payment, in_force)? {
                return Ok(());
            }
        }
        Err(DIVERGENT)
    }

    fn next_cut(&self, end: f64, cuts_a_year: Option<f64>) -> Result<f64> {
        let (from, now) = (self.walk.time(), self.scene.now);
        let mut to = earlier(earlier(end, self.payments.next_cut(from)), self.in_force.next_date());
        if self.payments.is_continuous() {
            to = cuts_a_year.map_or(to, |cuts| earlier(to, next_on_grid(now, cuts, from)));
            return self
                .walk
                .smooth_until(earlier(to, self.scene.discount()?.next_break(now, from)));
        }
        Ok(if self.payments.cause.is_some() { earlier(to, self.walk.next_break()) } else { to })
    }

    /// What the piece up to `to` pays. The walk moves on to its end.
    fn piece(&mut self, to: f64) -> Result<Payment> {
        if !self.payments.is_continuous() && self.payments.cause.is_none() {
            let due = self.payments.due((self.walk.time() + to) / 2.0, to)?;
            return self.walk.advance(to).and_then(|leaving| self.payment(due, leaving));
        }
        let start = self.walk;
        let (from, leaving) = (start.time(), self.walk.advance(to)?);
        let due = |time| self.payments.due((from + to) / 2.0, time);
        let mut mean = Mean::default();
        if self.payments.trigger == Trigger::While {
            for (time, weight) in nodes(from, to) {
                mean.add(self.payment(due(time)?, weight * start.at(time)?.holding())?);
            }
            return Ok(mean.payment(to, mean.probability / (to - from), to - from));
        }
        let leaving = leaving * start.share(self.payments.cause)?;
        if !self.payments.is_continuous() {
            return self.payment(due(to)?, leaving);
        }
        for (time, share) in start.exit_times(to)? {
            mean.add(self.payment(due(time)?, share)?);
        }
        Ok(mean.payment(to, leaving, 1.0))
    }

    #[inline]
    fn payment(&self, Due { amount, time }: Due, probability: f64) -> Result<Payment> {
        let discount = self.scene.discount()?.factor(self.scene.now, time)?;
        Ok(Payment { time, probability, amount: amount.value(), discount })
    }

    /// Adds a payment to the sum. Says whether later payments can still matter.
    #[inline]
    fn pay(&mut self, mut payment: Payment, in_force: f64) -> Result<bool> {
        payment.probability *= in_force;
        self.sum = self.sum + finite(payment.probability * payment.discount * payment.amount)?;
        (self.each)(payment);
        if self.payments.term.is_finite() {
            return Ok(true);
        }
        // Survival alone is no bound: interest may be negative, and amounts may grow.
        let years = 1.0 + payment.time;
        let left = self.walk.possible() * in_force * payment.discount * years * years;
        let left = left * self.payments.amounts.bound(payment.amount);
        let matters = left > NEGLIGIBLE * self.sum.value().abs();
        let is_cut_short = matters && left > NEGLIGIBLE && self.walk.possible() < NEAR_UNDERFLOW;
        ensure(!is_cut_short, DIVERGENT).map(|()| matters)
    }
}

/// Payments in one piece, added up so that they can stand as one.
#[derive(Clone, Copy, Default)]
struct Mean {
    probability: f64,
    time: f64,
    discount: f64,
    value: f64,
}

impl Mean {
    fn add(&mut self, Payment { time, probability, amount, discount }: Payment) {
        self.probability += probability;
        self.time += probability * time;
        self.discount += probability * discount;
        self.value += probability * amount * discount;
    }

    /// One payment with this probability and the same value, for amounts that last `span` years.
    /// Its amount is weighted by the discount. If it is worth nothing, its time is `end`.
    fn payment(self, end: f64, probability: f64, span: f64) -> Payment {
        if self.discount == 0.0 {
            let discount = f64::from(self.probability == 0.0);
            return Payment { time: end, probability, amount: span, discount };
        }
        let discount = self.discount / self.probability;
        let amount = span * self.value / self.discount;
        Payment { time: self.time / self.probability, probability, amount, discount }
    }
}
