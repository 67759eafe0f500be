//! For how long a policy is in force, and so has running costs.

use super::{Contract, Each, Leg, Payments, Role};
use crate::numeric::{CLOSE, periods_begun};
use crate::{Alive, Result, Status};

impl<'a> Contract<'a> {
    /// A stream in advance, paid on those of its dates on which the policy is in force. It comes in
    /// pieces that follow one another in time.
    ///
    /// A guarantee or a reversion keeps it in force only for an annuity that came into payment.
    pub(crate) fn while_in_force(&self, dates: Payments<'a>, each: Each<'_, 'a>) -> Result<()> {
        if self.policy.legs.iter().any(has_own_status) {
            return self.while_legs_may_pay(dates, each);
        }
        let (first, last) = (self.status.possible(), self.in_force());
        if self.guarantee == 0.0 && first == last {
            return each(&Payments { status: last, ..dates });
        }
        let starts = first_date_from(&dates, self.origin);
        let guarantee_ends = first_date_from(&dates, self.origin + self.guarantee);
        let in_payment = Payments { gate: Some(first), gate_time: self.origin, ..dates };
        each(&Payments { status: first, ..dates.cut_at(starts) })?;
        each(&Payments {
            status: Status::Certain,
            skip: starts,
            ..in_payment.cut_at(guarantee_ends)
        })?;
        each(&Payments { status: last, skip: guarantee_ends, ..in_payment })
    }

    /// A product of legs outlasts its own status for as long as one of its benefits may still be
    /// paid, as a family income does after the death.
    fn while_legs_may_pay(&self, dates: Payments<'a>, each: Each<'_, 'a>) -> Result<()> {
        let legs = || {
            let legs = self.policy.legs.iter().filter(|leg| has_own_status(leg));
            legs.map(|leg| self.payments_of(leg))
        };
        let mut time = dates.origin;
        while time < dates.end() {
            let is_ahead = |border: f64| border > time + CLOSE;
            let running = || legs().filter(|leg| is_ahead(leg.end()));
            let mut piece = Payments { status: self.status.possible(), ..dates };
            for leg in running().filter(|leg| leg.gate.is_none() || is_ahead(leg.origin)) {
                let gate = leg.gate.unwrap_or(Status::Certain);
                let may_pay = |alive| [gate, leg.status].iter().all(|s| s.possible().holds(alive));
                piece.status = widened(piece.status, may_pay);
            }
            // A leg whose condition has been met counts only for the policies that met it.
            let unconditional = piece.status;
            for leg in running().filter(|leg| leg.gate.is_some() && !is_ahead(leg.origin)) {
                let status = widened(piece.status, |alive| leg.status.possible().holds(alive));
                if status != piece.status {
                    let gate = leg.gate.filter(|&gate| includes(gate, |a| unconditional.holds(a)));
                    piece = Payments { status, gate, gate_time: leg.origin, ..piece };
                }
            }
            let borders = legs().flat_map(|leg| [leg.origin, leg.end()]);
            let next = borders.filter(|&border| is_ahead(border)).fold(f64::INFINITY, f64::min);
            let (skip, end) = (first_date_from(&dates, time), first_date_from(&dates, next));
            if skip < end.min(dates.term) {
                each(&Payments { skip, ..piece.cut_at(end) })?;
            }
            time = next;
        }
        Ok(())
    }
}

fn has_own_status(leg: &Leg) -> bool {
    leg.role == Role::Benefit && leg.status.is_some()
}

/// The years from a stream's origin to its first date at or after a time.
fn first_date_from(dates: &Payments, time: f64) -> f64 {
    let per_year = dates.frequency.count().unwrap_or(1.0);
    (periods_begun(time - dates.origin, per_year) / per_year).max(dates.skip)
}

/// Whether a status holds in each of some states.
fn includes(status: Status, is_among: impl Fn(Alive) -> bool) -> bool {
    Alive::STATES.into_iter().all(|alive| status.holds(alive) || !is_among(alive))
}

/// The narrowest status that holds wherever this one does, and in some more states.
fn widened(status: Status, is_added: impl Fn(Alive) -> bool) -> Status {
    [Status::Joint, Status::First, Status::Second, Status::LastSurvivor]
        .into_iter()
        .find(|&wider| includes(wider, |alive| status.holds(alive) || is_added(alive)))
        .unwrap_or(Status::Certain)
}
