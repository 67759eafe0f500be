//! The standard normal distribution.

use core::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, SQRT_2};

use super::{exp, ln, sqrt};
use crate::error::ensure;
use crate::{Error, Result, Word};

/// Twice as many Newton steps as the worst start needs.
const STEPS: u8 = 12;

/// Φ(z). An infinite `z` gives 0 or 1; NaN is the caller's to refuse.
pub(crate) fn cdf(z: f64) -> f64 {
    if z.abs() > 40.0 {
        return f64::from(z > 0.0);
    }
    // The tail magnifies the rounding of z/√2 by z², so recover what it lost from exact halves.
    const ROOT_HEAD: f64 = FRAC_1_SQRT_2 as f32 as f64;
    const ROOT_TAIL: f64 = (FRAC_1_SQRT_2 - ROOT_HEAD) - 4.833_646_656_726_457e-17;
    let (scaled, head) = (z * FRAC_1_SQRT_2, f64::from(z as f32));
    let lost = (head * ROOT_HEAD - scaled) + (z - head) * ROOT_HEAD + z * ROOT_TAIL;
    0.5 * libm::erfc(-scaled) + SQRT_2 * lost * density(z)
}

/// Φ⁻¹(p), the lower quantile: positive for p > ½ (NUM-14).
pub(crate) fn quantile(probability: f64) -> Result<f64> {
    let rule = "must lie strictly between 0 and 1, not {seen}";
    let refusal = Error::out_of_range(Word::Probability, probability, rule);
    ensure((f64::MIN_POSITIVE..1.0).contains(&probability), refusal)?;
    Ok(if probability < 0.25 {
        tail_quantile(probability)
    } else if probability > 0.75 {
        -tail_quantile(1.0 - probability)
    } else {
        let excess = probability - 0.5;
        (0..STEPS).fold(0.0, |z, _| z + (excess - 0.5 * libm::erf(z * FRAC_1_SQRT_2)) / density(z))
    })
}

/// ln Φ is concave and the start lies below the root, so the steps rise to it.
fn tail_quantile(probability: f64) -> f64 {
    (0..STEPS).fold(-sqrt(-2.0 * ln(probability)), |z, _| {
        let below = cdf(z);
        z + ln(probability / below) * (below / density(z))
    })
}

fn density(z: f64) -> f64 {
    0.5 * FRAC_1_SQRT_2 * FRAC_2_SQRT_PI * exp(-0.5 * z * z)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_close(found: f64, expected: f64) -> bool {
        (found - expected).abs() <= 3.0 * f64::EPSILON * expected.abs()
    }

    /// The expected values are from mpmath, at 60 digits.
    #[test]
    fn both_directions_have_full_precision() {
        for (z, expected) in [
            (-37.3, 8.205494844930773e-305),
            (-20.1, 3.6896808637213897e-90),
            (-5.7, 5.990371401063528e-09),
            (-1.0, 0.15865525393145705),
            (0.0, 0.5),
            (0.3, 0.6179114221889527),
            (6.0, 0.9999999990134123),
            (f64::NEG_INFINITY, 0.0),
            (1e300, 1.0),
        ] {
            assert!(is_close(cdf(z), expected), "{z}: {:e}", cdf(z));
        }
        for (probability, expected) in [
            (2.3e-308, -37.5184972450123),
            (1e-20, -9.262340089798407),
            (0.01, -2.326347874040841),
            (0.2499, -0.67480447011061),
            (0.25, -0.6744897501960817),
            (0.500000001, 2.5066282037387115e-09),
            (0.7, 0.5244005127080407),
            (0.95, 1.6448536269514722),
            (0.995, 2.5758293035489004),
            (0.9999999999999999, 8.209536151601387),
            (0.5, 0.0),
        ] {
            let found = quantile(probability).unwrap();
            assert!(is_close(found, expected), "{probability}: {found}");
        }
    }

    #[test]
    fn only_probabilities_have_quantiles() {
        for number in [0.0, 1.0, -0.5, 2.0, f64::NAN, f64::INFINITY] {
            assert!(quantile(number).is_err());
        }
    }
}
