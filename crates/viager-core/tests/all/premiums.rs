//! Quantiles of present values, and the premiums that are set from a distribution.

use viager_core::Statistic::Quantile;
use viager_core::mortality::SULT;
use viager_core::{Amounts, ErrorKind, Pattern, Policy, PremiumRule, Statistic, Word};

use crate::reference::{Outcomes, dies, lives, root, v};
use crate::support::*;

/// Φ⁻¹(0.95), from mpmath.
const Z_95: f64 = 1.644_853_626_951_472_6;

fn quantile(interest: f64, policy: Policy, probability: f64) -> f64 {
    basis(&SULT, interest).present_value(&policy, Quantile(probability)).unwrap()
}

/// The time that a life of 60 outlives with a probability.
fn outlived(probability: f64) -> f64 {
    root(0.0, 70.0, |time| lives(60.0, time) - probability)
}

fn paid_until(interest: f64, last: f64) -> f64 {
    sum(0.0, last + 1.0, |year| v(interest, year))
}

/// PRM-3, PRM-5
#[test]
fn a_discrete_quantile_is_one_of_the_outcomes() {
    for (interest, probability) in [(0.05, 0.95), (0.05, 0.3), (-0.03, 0.95), (0.0, 0.5)] {
        let level = Outcomes::by_period(60.0, 1.0, |year| v(interest, year + 1.0));
        assert_close(
            quantile(interest, Policy::whole_life(60.0), probability),
            level.quantile(probability),
        );
        // This one rises and then falls, and is 0 after its term.
        let policy = Policy::term(60.0, 35.0).with_amounts(Amounts::pattern(Pattern::Increasing));
        let paid = |year: f64| f64::from(year < 35.0) * (year + 1.0) * v(interest, year + 1.0);
        let expected = Outcomes::by_period(60.0, 1.0, paid).quantile(probability);
        assert_close(quantile(interest, policy, probability), expected);
    }
}

/// PRM-4
#[test]
fn a_continuous_quantile_is_the_value_at_a_time_of_death() {
    let of = |policy: Policy, probability| {
        quantile(0.05, policy.with_frequency(every(ENDLESS)), probability)
    };
    let at_95 = v(0.05, outlived(0.95));
    assert_close(of(Policy::whole_life(60.0), 0.95), at_95);
    assert_close(of(Policy::term(60.0, 20.0), 0.95), at_95);
    assert_eq!(of(Policy::term(60.0, 5.0), 0.95), 0.0);
    assert_close(of(Policy::endowment(60.0, 5.0), 0.95), v(0.05, 5.0));
    let deferred = Policy::whole_life(60.0).with_deferral(10.0);
    assert_close(of(deferred, 0.9), v(0.05, outlived(0.9 - dies(60.0, 0.0, 10.0))));
    assert_eq!(of(deferred, 0.05), 0.0);
    assert_close(of(Policy::annuity(60.0), 0.9), (1.0 - v(0.05, outlived(0.1))) / 1.05_f64.ln());
    for probability in [0.0, 1.0, f64::NAN] {
        let result = basis(&SULT, 0.05).present_value(&deferred, Quantile(probability));
        assert_refused(result, ErrorKind::OutOfRange, Word::Probability);
    }
}

/// PRM-3
#[test]
fn a_continuous_quantile_counts_both_sides_of_a_peak() {
    let rising = Amounts::pattern(Pattern::Increasing).with_steps(every(ENDLESS));
    let policy = Policy::whole_life(60.0).with_frequency(every(ENDLESS)).with_amounts(rising);
    let (value, peak) = (|time: f64| time * v(0.05, time), 1.0 / 1.05_f64.ln());
    for level in [3.0, 7.0, 7.539] {
        let [early, late] = [(0.0, peak), (peak, 200.0)]
            .map(|(low, high)| root(low, high, |time| value(time) - level));
        assert_close(quantile(0.05, policy, dies(60.0, 0.0, early) + lives(60.0, late)), level);
    }
}

/// PRM-1
#[test]
fn the_equivalence_premium_balances_any_pattern_of_premiums() {
    let (basis, cover) =
        (basis(&SULT, 0.05), Outcomes::by_period(60.0, 1.0, |year| v(0.05, year + 1.0)).mean());
    let premium = |policy| basis.premium_by(&policy, PremiumRule::Equivalence).unwrap();
    let income = |years, weight: &dyn Fn(f64) -> f64| {
        sum(0.0, years, |j| weight(j) * v(0.05, j) * lives(60.0, j))
    };
    let mut policy = Policy::whole_life(60.0);
    assert_close(premium(policy), 1.0 / income(75.0, &|_| 1.0) - 0.05 / 1.05);
    assert_close(premium(policy.with_premium_term(0.0)), cover);
    policy.premiums.weights = Amounts::listed(&[1.0, 2.0, 3.0]);
    assert_close(premium(policy), cover / income(3.0, &|year| year + 1.0));
    policy.premiums.weights = Amounts::LEVEL.with_growth(0.03);
    assert_close(premium(policy), cover / income(75.0, &|year| v(0.03, -year)));
}

/// PRM-3, PRM-6
#[test]
fn the_quantile_premium_is_the_least_that_makes_no_loss() {
    for interest in RATES {
        let premium = |policy| {
            basis(&SULT, interest).premium_by(&policy, PremiumRule::Quantile(0.9)).unwrap()
        };
        let last = outlived(0.9).floor();
        assert_close(
            premium(Policy::whole_life(60.0)),
            v(interest, last + 1.0) / paid_until(interest, last),
        );
        assert_eq!(premium(Policy::term(60.0, 5.0)), 0.0);
        let single = Outcomes::by_period(60.0, 1.0, |year| v(interest, year + 1.0)).quantile(0.9);
        assert_close(premium(Policy::whole_life(60.0).with_premium_term(0.0)), single);
    }
}

/// PRM-2, PRM-7, PRM-10
#[test]
fn loaded_premiums_cover_standard_deviations_of_the_loss() {
    let (basis, mut policy) = (basis(&SULT, 0.05), Policy::whole_life(60.0));
    let loss = |premium: f64| {
        Outcomes::by_period(60.0, 1.0, |k| v(0.05, k + 1.0) - premium * paid_until(0.05, k))
    };
    let covering = |deviations: f64| {
        root(0.0, 1.0, |premium| {
            loss(premium).mean() + deviations * loss(premium).variance().sqrt()
        })
    };
    assert_close(
        basis.premium_by(&policy, PremiumRule::StandardDeviation(0.5)).unwrap(),
        covering(0.5),
    );
    policy.count = 400.0;
    assert_close(
        basis.premium_by(&policy, PremiumRule::Portfolio(0.95)).unwrap(),
        covering(Z_95 / 20.0),
    );
    assert_close(
        basis.premium_by(&policy, PremiumRule::Portfolio(0.05)).unwrap(),
        covering(-Z_95 / 20.0),
    );
    let hopeless = basis.premium_by(&policy, PremiumRule::StandardDeviation(9.0));
    assert_refused(hopeless, ErrorKind::NoSolution, Word::Principle);

    let single = policy.with_premium_term(0.0);
    let loaded = basis.expected_value(&single).unwrap()
        + 9.0 * basis.present_value(&single, Statistic::Sd).unwrap();
    assert_close(basis.premium_by(&single, PremiumRule::StandardDeviation(9.0)).unwrap(), loaded);

    (policy.premiums.charged, policy.premiums.charged_as) =
        (Some(0.02), Some(viager_core::PremiumKind::Net));
    let needed = (Z_95 / loss(0.02).mean()).powi(2) * loss(0.02).variance();
    assert_eq!(basis.contracts_needed(&policy, 0.95), Ok(needed.ceil()));
}
