//! Rounding against integer arithmetic, and against the standard library's printer and parser.

use std::format;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::RoundingMode::{Down, HalfEven, HalfUp, Up};
use super::*;

fn parsed(digits: i128, place: i32) -> f64 {
    format!("{digits}e{place}").parse().unwrap()
}

/// `digits` without its last `dropped` digits.
fn shortened(digits: i128, dropped: u32, mode: RoundingMode) -> i128 {
    let (size, unit) = (digits.abs(), 10_i128.pow(dropped));
    let half_up = (2 * size + unit) / (2 * unit);
    let is_tie = (2 * size + unit) % (2 * unit) == 0;
    digits.signum()
        * match mode {
            HalfUp => half_up,
            HalfEven => half_up - i128::from(is_tie) * (half_up % 2),
            Down => size / unit,
            Up => (size + unit - 1) / unit,
        }
}

fn modes() -> impl Strategy<Value = RoundingMode> {
    prop::sample::select(&[HalfUp, HalfEven, Down, Up][..])
}

/// NUM-13
#[test]
fn figures_round_as_the_decimals_they_stand_for() {
    for (figure, decimals, mode, rounded) in [
        (2.675, 2, HalfUp, 2.68_f64),
        (-2.675, 2, HalfUp, -2.68),
        (2.665, 2, HalfEven, 2.66),
        (1.1, 2, Up, 1.1),
        (100.0 * 1.1, 0, Up, 110.0),
        (100.0 * 0.07, 0, Up, 7.0),
        (0.7 + 0.1, 1, Down, 0.8),
        (2500.0, -3, HalfEven, 2000.0),
        (-0.004, 2, HalfUp, 0.0),
        (-0.0, 2, Up, 0.0),
        (5e-324, 2, Up, 0.01),
        (1.0, -100, Down, 0.0),
        (1.0, -100, Up, 1e100),
        (999_999_999_999_999.0, 0, Up, 999_999_999_999_999.0),
    ] {
        let found = Rounding::decimals(decimals, mode).apply(figure).unwrap();
        assert_eq!(found.to_bits(), rounded.to_bits(), "{figure} gave {found}");
    }
}

#[test]
fn what_cannot_be_rounded_is_refused() {
    for figure in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX] {
        assert!(Rounding::UP_TO_CENT.apply(figure).is_err());
    }
    assert!(Rounding::UP_TO_CENT.apply_near(1.0, f64::NAN).is_err());
    assert!(Rounding::significant(0, Up).is_err() && Rounding::significant(16, Up).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000,
        rng_seed: RngSeed::Fixed(1992),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn ties_and_their_neighbours_match_integers(
        kept in -999_999_999_i128..=999_999_999,
        dropped in 1_u32..=6,
        (halves, nudge, noise) in (0_i128..2, -1_i128..=1, -1_i64..=1),
        decimals in -40_i8..40,
        mode in modes(),
    ) {
        let digits = (2 * kept + halves) * 10_i128.pow(dropped) / 2 + nudge;
        prop_assume!(digits != 0);
        let place = -i32::from(decimals);
        let figure = parsed(digits, place - dropped as i32);
        let noisy = f64::from_bits(figure.to_bits().wrapping_add_signed(noise));
        let rounded = parsed(shortened(digits, dropped, mode), place);
        prop_assert_eq!(Rounding::decimals(decimals, mode).apply(noisy), Ok(rounded));
    }

    #[test]
    fn significant_digits_match_the_printer_at_every_size(
        bits in 1..1e308_f64.to_bits(),
        kept in 1_u8..=15,
        mode in modes(),
    ) {
        let figure = f64::from_bits(bits);
        let printed = format!("{figure:.14e}").replace('.', "");
        let (digits, exponent) = printed.split_once('e').unwrap();
        let digits = shortened(digits.parse().unwrap(), u32::from(15 - kept), mode);
        let rounded = parsed(digits, exponent.parse::<i32>().unwrap() + 1 - i32::from(kept));
        prop_assert_eq!(Rounding::significant(kept, mode).unwrap().apply(figure), Ok(rounded));
    }

    #[test]
    fn a_difference_sheds_the_noise_of_its_terms(
        large in 100_000_i128..1_000_000_000_000,
        half_cents in -2000_i128..2000,
        mode in modes(),
    ) {
        let (left, right) = (parsed(large + 5 * half_cents, -3), parsed(large, -3));
        let rounded = parsed(shortened(5 * half_cents, 1, mode), -2);
        prop_assert_eq!(Rounding::decimals(2, mode).apply_near(left - right, right), Ok(rounded));
    }
}
