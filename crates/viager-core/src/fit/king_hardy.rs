//! King and Hardy's fit by sums over blocks of ages (FIT-4 to FIT-6).
//!
//! The difference Δⱼ between two blocks' sums of ln lₓ is a sum of yₓ = −ln pₓ under triangular
//! weights, and a block of ln pₓ is one under equal weights. So both variants compare weighted
//! means of yₓ that lie t ages apart, and neither subtracts one large sum from another.

use core::num::NonZeroUsize;

use super::law::{Fit, Model, NOT_RISING};
use super::rates::Rates;
use crate::error::ensure;
use crate::numeric::{exp, ln};
use crate::{Error, ErrorKind, Result};

pub(super) fn fit_to_survivors(model: Model, rates: Rates) -> Result<Fit> {
    let block = block_length(rates.rates.len() + 1, model.parameters() + 1);
    let triangle = (1..2 * block).map(|place| place.min(2 * block - place) as f64);
    let law = fit(model, rates, block, triangle)?;
    // κ makes the first block's sum of ln lₓ come out as observed.
    let gaps = rates.forces().take(block).enumerate().map(|(years, observed)| {
        let fitted = law.force_over(rates.first_age + years as f64, 1.0);
        (block - 1 - years) as f64 * (fitted - observed)
    });
    Ok(Fit { level: gaps.sum::<f64>() / block as f64, ..law })
}

pub(super) fn fit_to_rates(model: Model, rates: Rates) -> Result<Fit> {
    let block = block_length(rates.rates.len(), model.parameters());
    fit(model, rates, block, (0..block).map(|_| 1.0))
}

fn block_length(ages: usize, blocks: usize) -> usize {
    NonZeroUsize::new(blocks).map_or(0, |blocks| ages / blocks)
}

fn fit(
    model: Model,
    rates: Rates,
    block: usize,
    weights: impl Iterator<Item = f64> + Clone,
) -> Result<Fit> {
    let used = (model.parameters() - 1) * block + weights.clone().count();
    let rates = Rates { rates: rates.rates.get(..used).unwrap_or(rates.rates), ..rates };
    let rule = "the rate at age {limit} is {seen}, which leaves no lives to fit: choose other ages";
    rates.check(|rate| rate < 1.0, rule)?;
    let mean = |index: usize| weighted_mean(weights.clone(), rates.forces().skip(index * block));
    let (first, second) = (mean(0), mean(1));
    ensure(second > first, NOT_RISING)?;
    let (ratio, ageing) = match model {
        Model::Gompertz => (second / first, first),
        Model::Makeham => {
            let ratio = (mean(2) - second) / (second - first);
            let rule =
                "mortality must rise faster at the older ages, but it rises {seen} times as fast";
            ensure(ratio > 1.0, Error::new(ErrorKind::NoSolution, rule).having_seen(ratio))?;
            (ratio, (second - first) / (ratio - 1.0))
        }
    };
    ensure(
        first > 0.0,
        Error::new(ErrorKind::NoSolution, "the first block of ages has no deaths"),
    )?;
    let ln_c = ln(ratio) / block as f64;
    let growth = weighted_mean(weights, (0..used).map(|years| exp(ln_c * years as f64)));
    rates.law(first - ageing, ageing / growth, ln_c)
}

fn weighted_mean(
    weights: impl Iterator<Item = f64> + Clone,
    values: impl Iterator<Item = f64>,
) -> f64 {
    let total: f64 = weights.clone().sum();
    weights.zip(values).map(|(weight, value)| weight * value).sum::<f64>() / total
}
