//! The fit by greatest correlation (FIT-2, FIT-3).

use super::law::{Fit, Model, NOT_RISING};
use super::rates::Rates;
use super::search::{Misfit, best_fit};
use crate::error::ensure;
use crate::numeric::{exp, ln, sqrt};
use crate::{Error, ErrorKind, Result};

/// Each step of the grid closes 18% of the gap from A to the least yₓ; the last leaves 10⁻¹³.
const GRID_STEPS: u8 = 150;

pub(super) fn fit(model: Model, rates: Rates) -> Result<Fit> {
    let rule =
        "the rate at age {limit} is {seen}, which has no logarithm to fit: choose other ages";
    rates.check(|rate| rate > 0.0 && rate < 1.0, rule)?;
    let plain = Line::through(rates, 0.0);
    ensure(plain.slope > 0.0, NOT_RISING)?;
    let a = match model {
        Model::Gompertz => 0.0,
        Model::Makeham => {
            let least = rates.forces().fold(f64::INFINITY, f64::min);
            let grid = |step| least * (1.0 - exp(-0.2 * f64::from(step)));
            let rule = "the correlation has no maximum while A is below the least force, {limit}";
            best_fit(GRID_STEPS, grid, |a| Line::through(rates, a).misfit)
                .ok_or(Error::new(ErrorKind::NoSolution, rule).with_limit(least))?
        }
    };
    let line = Line::through(rates, a);
    let correlation = Some(sqrt((1.0 - line.misfit.size).max(0.0)));
    Ok(Fit { correlation, ..rates.law(a, exp(line.intercept), line.slope)? })
}

/// The least-squares line of w = ln(yₓ − A) on the years since the first age.
struct Line {
    slope: f64,
    intercept: f64,
    /// 1 − r², from the residuals so that it keeps its digits near 0; 1 if the line does not rise.
    misfit: Misfit,
}

impl Line {
    fn through(rates: Rates, a: f64) -> Self {
        let count = rates.rates.len() as f64;
        let middle = 0.5 * (count - 1.0);
        let mean = rates.forces().map(|force| ln(force - a)).sum::<f64>() / count;
        // Centred x, centred w, and the derivative of w in A.
        let points = rates.forces().enumerate().map(|(index, force)| {
            (index as f64 - middle, ln(force - a) - mean, -1.0 / (force - a))
        });
        let age_squares = count * (count * count - 1.0) / 12.0;
        let slope = points.clone().map(|(x, w, _)| x * w).sum::<f64>() / age_squares;
        let [mut unexplained, mut unexplained_change, mut spread, mut spread_change] = [0.0; 4];
        for (x, w, change) in points {
            let residual = w - slope * x;
            unexplained += residual * residual;
            unexplained_change += residual * change;
            spread += w * w;
            spread_change += w * change;
        }
        let size = if slope > 0.0 { unexplained / spread } else { 1.0 };
        let misfit = Misfit { size, slope: unexplained_change - size * spread_change };
        Self { slope, intercept: mean - slope * middle, misfit }
    }
}
