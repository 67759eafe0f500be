//! Bisection over the `f64`s themselves, which ends within 64 steps whatever their size.

use crate::Result;

const SIGN: u64 = 1 << 63;

/// Numbers the `f64`s in increasing order.
fn rank(number: f64) -> u64 {
    let bits = number.to_bits();
    if bits & SIGN == 0 { bits | SIGN } else { !bits }
}

fn with_rank(rank: u64) -> f64 {
    f64::from_bits(if rank & SIGN == 0 { !rank } else { rank & !SIGN })
}

/// What a probe found out about the number sought.
pub(crate) enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

/// Finds a number in `low..=high` by probes, each of which rules out its own side, and maybe more.
pub(crate) fn narrow(
    low: f64,
    high: f64,
    probe: &mut dyn FnMut(f64) -> Result<Bound>,
) -> Result<f64> {
    let (mut low, mut high) = (rank(low), rank(high));
    while low < high {
        let middle = low + (high - low) / 2;
        match probe(with_rank(middle))? {
            Bound::AtMost(bound) => high = rank(bound).min(middle),
            Bound::AtLeast(bound) => low = rank(bound).max(middle + 1),
        }
    }
    Ok(with_rank(high) + 0.0)
}

/// The least number in `low..=high` from which a condition holds, or `high` if it never does.
pub(crate) fn least(low: f64, high: f64, holds: &dyn Fn(f64) -> Result<bool>) -> Result<f64> {
    narrow(low, high, &mut |at| Ok(if holds(at)? { Bound::AtMost(at) } else { Bound::AtLeast(at) }))
}
