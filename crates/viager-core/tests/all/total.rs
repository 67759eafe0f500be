//! The exact accumulator.

use proptest::prelude::*;
use viager_core::Total;

use crate::support::{NOT_FINITE, any_number, seeded};

fn sum(terms: &[f64]) -> Option<f64> {
    terms.iter().copied().collect::<Total>().get().ok()
}

#[test]
fn the_sum_is_rounded_once() {
    let half = f64::EPSILON / 2.0;
    assert_eq!(sum(&[]), Some(0.0));
    assert_eq!(sum(&[1.0, half]), Some(1.0));
    assert_eq!(sum(&[1.0, half, 5e-324]), Some(1.0 + f64::EPSILON));
    assert_eq!(sum(&[-1.0, -half, -5e-324]), Some(-1.0 - f64::EPSILON));
    assert_eq!(sum(&[f64::MAX, f64::MAX, 5e-324, f64::MIN, f64::MIN]), Some(5e-324));
}

#[test]
fn the_widest_terms_survive_carries_and_merges() {
    for exponent in 0..32 {
        let term = -(2.0 - f64::EPSILON) * 2_f64.powi(exponent);
        let mut total: Total = std::iter::repeat_n(term, 70_000).collect();
        total.merge(&total.clone());
        assert_eq!(total.get(), Ok(140_000.0 * term));
    }
}

#[test]
fn what_is_not_finite_is_an_error() {
    assert_eq!(sum(&[f64::MAX, f64::MAX]), None);
    for term in NOT_FINITE {
        let mut total = Total::new();
        total.merge(&[1.0, term, -term].into_iter().collect());
        assert!(total.get().is_err());
    }
    let mut doubled: Total = [f64::MIN].into_iter().collect();
    for _ in 0..200 {
        doubled.merge(&doubled.clone());
        assert!(doubled.get().is_err());
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn two_terms_add_as_the_processor_adds(left in any_number(), right in any_number()) {
        prop_assert_eq!(sum(&[left, right]), Some(left + right).filter(|sum| sum.is_finite()));
    }

    #[test]
    fn any_order_and_split_give_the_integer_sum(
        terms in prop::collection::vec((-1_i64 << 53..1 << 53, 0..60), 0..1500),
        scale in -1000..880,
        cut in any::<prop::sample::Index>(),
    ) {
        let whole = || terms.iter().map(|&(mantissa, shift)| i128::from(mantissa) << shift);
        let scaled = |whole: i128| libm::scalbn(whole as f64, scale);
        let cut = cut.index(terms.len() + 1);
        let mut total: Total = whole().skip(cut).rev().map(scaled).collect();
        total.merge(&whole().take(cut).map(scaled).collect());
        prop_assert_eq!(total.get(), Ok(scaled(whole().sum())));
    }
}
