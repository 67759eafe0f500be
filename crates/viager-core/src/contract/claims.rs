//! The events on which a contract pays a claim, each counted once.

use super::{Contract, Each, Payments, Role, StateRule, Trigger};
use crate::Result;
use crate::numeric::CLOSE;

impl<'a> Contract<'a> {
    /// The benefits on death or survival, less those parts of each that an earlier leg pays on too.
    pub(super) fn claims(&self, each: Each<'_, 'a>) -> Result<()> {
        let mut number = 0;
        self.benefits(&mut |&benefit| {
            number += 1;
            let others = || {
                let legs = self.policy.legs.iter().filter(|leg| leg.role == Role::Benefit);
                let legs = legs.map(|leg| self.payments_of(leg)).zip(1..);
                legs.filter(move |(other, place)| counts_for(other, *place < number, &benefit))
                    .map(|(other, _)| other)
            };
            match benefit.trigger {
                Trigger::OnExit if !benefit.apportions => outside(benefit, others, each),
                Trigger::At
                    if others().all(|other| (other.end() - benefit.end()).abs() > CLOSE) =>
                {
                    each(&benefit)
                }
                _ => Ok(()),
            }
        })
    }
}

/// Whether another leg's claims include those of a benefit, in the years that both run.
fn counts_for(other: &Payments, is_earlier: bool, benefit: &Payments) -> bool {
    let is_alike = (other.trigger, other.status, other.gate)
        == (benefit.trigger, benefit.status, benefit.gate);
    let [rule, own] = [other, benefit].map(|leg| leg.states.unwrap_or(&StateRule::USUAL));
    let is_same = other.cause == benefit.cause && own.includes(rule);
    let includes = (other.cause == benefit.cause || other.cause.is_none()) && rule.includes(own);
    is_alike && includes && (is_earlier || !is_same)
}

/// Hands over the pieces of a benefit that lie outside the years of some others.
fn outside<'a, I: Iterator<Item = Payments<'a>>>(
    benefit: Payments<'a>,
    others: impl Fn() -> I,
    each: Each<'_, 'a>,
) -> Result<()> {
    if others().next().is_none() {
        return each(&benefit);
    }
    let mut time = benefit.origin;
    while time < benefit.end() - CLOSE {
        let borders = others().flat_map(|other| [other.origin, other.end()]);
        let next = borders.filter(|&border| border > time + CLOSE).fold(benefit.end(), f64::min);
        if !others().any(|other| (other.origin..other.end()).contains(&(time + CLOSE))) {
            each(&Payments {
                skip: time - benefit.origin,
                ..benefit.cut_at(next - benefit.origin)
            })?;
        }
        time = next;
    }
    Ok(())
}
