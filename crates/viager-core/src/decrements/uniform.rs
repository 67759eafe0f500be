//! Causes that would each be uniform alone: eⱼ = uⱼ·∫₀¹ ∏ (1 − t·uₖ) dt over the others, k ≠ j.

use crate::fit::search::least_where;
use crate::numeric::{ceil, ln_1p};
use crate::{Error, ErrorKind, Result};

/// On a piece where the rates add up to at most 1, the term in tᵏ is below 1/k!.
const TERMS: usize = 20;
const SWEEPS: u8 = 200;

/// The experimental probabilities that these independent ones give.
pub(super) fn exits(independent: &[f64]) -> impl Iterator<Item = f64> {
    independent.iter().enumerate().map(|(cause, rate)| rate * exposure(independent, cause))
}

/// Improves a guess at the independent probabilities until they give these exits, whose total
/// force is −ln p.
///
/// Solving for each cause in turn crawls when few lives stay, but only in the scale common to all
/// causes. Karup's product settles that scale after each sweep.
pub(super) fn solve(
    exits: impl Iterator<Item = f64> + Clone,
    force: f64,
    independent: &mut [f64],
) -> Result<()> {
    for _ in 0..SWEEPS {
        let mut is_settled = true;
        for (cause, exits) in exits.clone().enumerate() {
            let better = exits / exposure(independent, cause);
            if let Some(rate) = independent.get_mut(cause) {
                is_settled &= (better - *rate).abs() <= 2e-14 * better + f64::MIN_POSITIVE;
                *rate = better;
            }
        }
        scale_to_force(independent, force);
        if is_settled {
            return Ok(());
        }
    }
    Err(Error::new(ErrorKind::NoSolution, "the independent probabilities did not settle"))
}

fn scale_to_force(rates: &mut [f64], force: f64) {
    let largest = rates.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let force_at = |top: f64| rates.iter().map(|rate| -ln_1p(-top * (rate / largest))).sum::<f64>();
    let top = least_where(0.0, 1.0, |top| force_at(top) >= force);
    update(rates, |rate| top * (rate / largest));
}

/// The part of the year for which the other causes leave a life exposed to this one.
fn exposure(rates: &[f64], cause: usize) -> f64 {
    let others =
        rates.iter().enumerate().filter(|&(other, _)| other != cause).map(|(_, rate)| rate);
    // Short pieces keep the alternating terms from cancelling.
    let pieces = ceil(others.clone().sum()).max(1.0);
    let integral = |piece: usize| {
        let mut polynomial = [0.0; TERMS];
        let [constant, ..] = &mut polynomial;
        *constant = 1.0;
        for rate in others.clone() {
            let (slope, mut lower) = (rate / pieces, 0.0);
            let start = 1.0 - slope * piece as f64;
            for term in &mut polynomial {
                (*term, lower) = (start * *term - slope * lower, *term);
            }
        }
        polynomial
            .iter()
            .enumerate()
            .rev()
            .map(|(power, term)| term / (power + 1) as f64)
            .sum::<f64>()
    };
    (0..pieces as usize).map(integral).sum::<f64>() / pieces
}

/// Maps the probability of each cause that acts. One that does not stays 0 in every form.
pub(super) fn update(rates: &mut [f64], map: impl Fn(f64) -> f64) {
    rates.iter_mut().filter(|rate| **rate > 0.0).for_each(|rate| *rate = map(*rate).min(1.0));
}
