//! Annuities-certain, and discount that is not flat.

use viager_core::discount::{Curve, CurveInterpolation, DiscountFunction, Extrapolation, Quotes};
use viager_core::{Amounts, Basis, ErrorKind, Pattern, Policy, Result, Word};

use crate::reference::v;
use crate::support::*;

const N: f64 = 12.0;
const INCREASING: Amounts = Amounts::pattern(Pattern::Increasing);
const DECREASING: Amounts = Amounts::pattern(Pattern::Decreasing);

fn value(interest: f64, policy: Policy) -> Result<f64> {
    Basis::of_interest(&rate(interest)).expected_value(&policy)
}

fn accumulated(interest: f64, policy: Policy) -> f64 {
    Basis::of_interest(&rate(interest)).accumulated_value(&policy).unwrap()
}

/// d(m) and i(m).
fn nominal_rates(interest: f64, m: f64) -> [f64; 2] {
    let force = interest.ln_1p();
    if m == ENDLESS { [force; 2] } else { [-m * (-force / m).exp_m1(), m * (force / m).exp_m1()] }
}

/// An annuity in advance and one in arrears, each with its divisor ρ.
fn timings(interest: f64, m: f64) -> [(Policy<'static>, f64); 2] {
    let (policy, [discount, nominal]) =
        (Policy::annuity_certain(N).with_frequency(every(m)), nominal_rates(interest, m));
    [(policy, discount), (policy.in_arrears(), nominal)]
}

/// INT-7, INT-8
#[test]
fn level_annuities_have_their_closed_forms() {
    for (interest, m) in [(0.05, 1.0), (-0.03, 12.0), (1e-12, 4.0), (0.4, ENDLESS)] {
        let growth = N * f64::ln_1p(interest);
        for (policy, divisor) in timings(interest, m) {
            assert_close(value(interest, policy).unwrap(), -(-growth).exp_m1() / divisor);
            assert_close(accumulated(interest, policy), growth.exp_m1() / divisor);
            assert_close(value(0.0, policy).unwrap(), N);
        }
    }
}

/// INT-6, INT-9
#[test]
fn perpetuities_are_geometric_series() {
    for (interest, m) in [(0.05, 1.0), (1e-9, 12.0), (0.02, ENDLESS)] {
        for (policy, divisor) in timings(interest, m) {
            assert_close(value(interest, policy.with_term(ENDLESS)).unwrap(), 1.0 / divisor);
        }
    }
    let (perpetuity, z) = (Policy::annuity_certain(ENDLESS).in_arrears(), 1.0 / 1.05_f64);
    assert_close(value(0.05, perpetuity.with_amounts(INCREASING)).unwrap(), z / (1.0 - z).powi(2));
    assert_close(value(0.05, perpetuity.with_deferral(3.0)).unwrap(), z.powi(3) / 0.05);
    assert_close(value(1e-7, perpetuity.with_duration(2.5)).unwrap(), v(1e-7, -0.5) / 1e-7);
    let growing = perpetuity.with_amounts(Amounts::LEVEL.with_growth(0.02));
    assert_close(value(0.05, growing).unwrap(), 1.0 / 0.03);
    for (interest, policy) in [(0.0, perpetuity), (-0.01, perpetuity), (0.02, growing)] {
        assert_eq!(value(interest, policy).unwrap_err().kind(), ErrorKind::Divergent);
    }
}

/// INT-10, INT-11, INT-12, ERR-2, ERR-3
#[test]
fn arithmetic_annuities_have_their_closed_forms() {
    for (k, m) in [(1.0, 1.0), (1.0, 12.0), (4.0, 12.0), (2.0, ENDLESS), (ENDLESS, ENDLESS)] {
        for interest in [0.05, -0.03] {
            let end = v(interest, N);
            let [due, immediate] = nominal_rates(interest, k).map(|divisor| (1.0 - end) / divisor);
            for (policy, divisor) in timings(interest, m) {
                let cases = [(INCREASING, due - N * end), (DECREASING, N - immediate)];
                for (amounts, numerator) in cases {
                    let policy = policy.with_amounts(amounts.with_steps(every(k)));
                    assert_close(value(interest, policy).unwrap(), numerator / divisor);
                    assert_close(accumulated(interest, policy), numerator / divisor / end);
                    assert_close(value(0.0, policy).unwrap(), N * (N + 1.0 / k) / 2.0);
                }
            }
        }
    }
}

/// INT-13
#[test]
fn geometric_annuities_have_their_closed_forms() {
    let policy = Policy::annuity_certain(N).with_amounts(Amounts::LEVEL.with_growth(0.02));
    let due = 1.05 * (1.0 - (1.02 / 1.05_f64).powf(N)) / 0.03;
    assert_close(value(0.05, policy).unwrap(), due);
    assert_close(value(0.05, policy.in_arrears()).unwrap(), due / 1.05);
    assert_close(accumulated(0.05, policy), due * 1.05_f64.powf(N));
    assert_close(value(0.02, policy).unwrap(), N);
}

fn factor(discount: &dyn viager_core::discount::Discount, time: f64) -> Result<f64> {
    Basis::of_interest(discount).expected_value(&Policy::annuity_certain(1.0).with_deferral(time))
}

#[test]
fn curves_interpolate_and_extrapolate_as_named() {
    let (maturities, [first, second]) = ([2.0, 6.0], [v(0.01, 2.0), v(0.03, 6.0)]);
    let forward = (first / second).powf(0.25) - 1.0;
    let quotes = [
        (Quotes::Spot, [0.01, 0.03]),
        (Quotes::Forward, [0.01, forward]),
        (Quotes::Discount, [first, second]),
    ];
    for (quotes, figures) in quotes {
        let curve = Curve::new(maturities, figures, quotes).unwrap();
        let at = |curve: Curve<_>, time| factor(&curve, time).unwrap();
        assert_close(at(curve, 0.5), v(0.01, 0.5));
        assert_close(at(curve, 3.0), first * v(forward, 1.0));
        assert_close(at(curve, 6.0), second);
        assert_close(
            at(curve.with_interpolation(CurveInterpolation::LinearSpot), 3.0),
            v(0.015, 3.0),
        );
        assert_close(at(curve.with_extrapolation(Extrapolation::FlatSpot), 9.0), v(0.03, 9.0));
        assert_close(
            at(curve.with_extrapolation(Extrapolation::FlatForward), 9.0),
            second * v(forward, 3.0),
        );
        assert_close(at(curve.shifted(0.01).unwrap(), 6.0), v(0.04, 6.0));
        assert_refused(factor(&curve, 6.5), ErrorKind::NoData, Word::Interest);
    }
}

/// INT-3
#[test]
fn a_discount_function_counts_from_issue_or_from_the_valuation() {
    let discount = |time: f64| (-0.02 * time - 0.01 * (time - 2.5).max(0.0).powi(2)).exp();
    let policy = Policy::annuity_certain(6.0).with_frequency(every(ENDLESS)).with_duration(1.0);
    let value = |function| Basis::of_interest(&function).expected_value(&policy).unwrap();
    let over = |from, to| integral(from, 2.5, discount) + integral(2.5, to, discount);
    assert_close(
        value(DiscountFunction::from_issue(&discount, &[2.5])),
        over(1.0, 6.0) / discount(1.0),
    );
    assert_close(value(DiscountFunction::from_valuation(&discount, &[2.5])), over(0.0, 5.0));
    let negative = DiscountFunction::from_issue(&|time| 1.0 - time, &[]);
    assert_refused(factor(&negative, 2.0), ErrorKind::OutOfRange, Word::Interest);
}
