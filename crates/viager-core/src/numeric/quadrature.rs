//! Gauss–Legendre quadrature of order 8, exact for polynomials up to degree 15.

use crate::Result;

/// Nodes on [−1, 1], in order, with their weights.
const RULE: [(f64, f64); 8] = [
    (-0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
    (-0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (-0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (-0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.183_434_642_495_649_8, 0.362_683_783_378_362),
    (0.525_532_409_916_329, 0.313_706_645_877_887_27),
    (0.796_666_477_413_626_7, 0.222_381_034_453_374_48),
    (0.960_289_856_497_536_3, 0.101_228_536_290_376_26),
];

/// The points of `from..to` at which to sample a smooth function, each with its weight.
pub(crate) fn nodes(from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
    let half = (to - from) / 2.0;
    RULE.iter().map(move |&(node, weight)| (from + half * (1.0 + node), half * weight))
}

pub(crate) fn integrate(from: f64, to: f64, f: &dyn Fn(f64) -> Result<f64>) -> Result<f64> {
    nodes(from, to).try_fold(0.0, |sum, (at, weight)| Ok(sum + weight * f(at)?))
}
