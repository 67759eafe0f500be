//! Premium principles.

use proptest::prelude::*;
use viager_core::Word;
use viager_core::principles::{Moments, quoted_premium};

use crate::support::{any_number, assert_close, seeded};

/// Φ⁻¹(0.95), from mpmath.
const Z_95: f64 = 1.644_853_626_951_472_6;
const CONTRACT: Moments = Moments { mean: 400.0, variance: 90_000.0 };

/// PRM-2, PRM-7, PRM-8, NUM-14
#[test]
fn loadings_are_multiples_of_the_standard_deviation() {
    assert_eq!(CONTRACT.standard_deviation_premium(0.25), Ok(475.0));
    assert_close(CONTRACT.percentile_premium(100.0, 0.95).unwrap(), 400.0 + 30.0 * Z_95);
    assert_close(CONTRACT.percentile_premium(100.0, 0.05).unwrap(), 400.0 - 30.0 * Z_95);
    assert_close(CONTRACT.relative_loading(100.0, 0.95).unwrap(), 0.075 * Z_95);
    assert_close(CONTRACT.relative_loading(1e18, 0.95).unwrap(), 0.75e-9 * Z_95);
}

/// PRM-9
#[test]
fn several_kinds_share_one_loading() {
    let other = Moments { mean: 50.0, variance: 17_500.0 };
    let total = Moments::of_portfolio([(100.0, CONTRACT), (400.0, other)]).unwrap();
    assert_eq!(total, Moments { mean: 60_000.0, variance: 16e6 });
    let needed = 60_000.0 + 4000.0 * Z_95;
    assert_close(total.percentile_premium(1.0, 0.95).unwrap(), needed);
    let loading = total.relative_loading(1.0, 0.95).unwrap();
    let premium = |kind: Moments| kind.loaded_premium(loading).unwrap();
    assert_close(100.0 * premium(CONTRACT) + 400.0 * premium(other), needed);
}

/// PRM-10, PRM-11, NUM-13
#[test]
fn counts_and_quotes_round_up() {
    // (1.64485 × 300/20)² = 608.7
    assert_eq!(CONTRACT.contracts_needed(420.0, 0.95), Ok(609));
    assert_eq!(Moments { mean: 1.0, variance: 0.0 }.contracts_needed(2.0, 0.95), Ok(1));
    for (premium, quoted) in [(1.1, 1.1), (0.07, 0.07), (12.3401, 12.35), (0.0, 0.0)] {
        assert_eq!(quoted_premium(premium), Ok(quoted));
    }
}

/// NUM-14
#[test]
fn refusals_name_the_word_at_fault() {
    for (refusal, word) in [
        (CONTRACT.contracts_needed(380.0, 0.95).err(), Word::ChargedPremium),
        (CONTRACT.contracts_needed(420.0, 0.05).err(), Word::Probability),
        (CONTRACT.percentile_premium(0.0, 0.95).err(), Word::Count),
        (CONTRACT.percentile_premium(10.0, 1.0).err(), Word::Probability),
        (CONTRACT.standard_deviation_premium(-0.1).err(), Word::Loading),
        (Moments { mean: 0.0, variance: 1.0 }.relative_loading(1.0, 0.9).err(), Word::Loading),
        (Moments::of_portfolio([(-1.0, CONTRACT)]).err(), Word::Count),
        (quoted_premium(-1.0).err(), Word::ChargedPremium),
    ] {
        assert_eq!(refusal.unwrap().word(), Some(word));
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    /// PRM-7, PRM-10, NUM-13
    #[test]
    fn the_premium_for_a_count_needs_that_count(
        count in 1_u32..1_000_000,
        (mean, variance, probability) in (0.0..1e3, 1.0..1e6, 0.6..0.9999),
    ) {
        let moments = Moments { mean, variance };
        let premium = moments.percentile_premium(count.into(), probability).unwrap();
        prop_assert_eq!(moments.contracts_needed(premium, probability), Ok(count.into()));
    }

    #[test]
    fn no_input_gives_a_premium_that_is_not_finite(
        [mean, variance, first, second] in prop::array::uniform4(any_number()),
    ) {
        let moments = Moments { mean, variance };
        let figures = [
            moments.standard_deviation_premium(first),
            moments.loaded_premium(first),
            moments.percentile_premium(first, second),
            moments.relative_loading(first, second),
            moments.contracts_needed(first, second).map(|count| count as f64),
            Moments::of_portfolio([(first, moments)]).map(|total| total.variance),
        ];
        let is_valid = mean.is_finite() && variance.is_finite() && first.is_finite();
        prop_assert!(figures.iter().flatten().all(|figure| is_valid && figure.is_finite()));
    }
}
