//! Net reserves, and the loss as a random variable.

use viager_core::Statistic::{Mean, Quantile, Variance};
use viager_core::mortality::SULT;
use viager_core::{Amounts, AsAt, ErrorKind, Figure, Pattern, Policy, Word};

use crate::reference::{Outcomes, dies, lives, v};
use crate::support::*;

const BENEFITS: [f64; 6] = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0];
const WEIGHTS: [f64; 4] = [2.0, 1.0, 1.5, 1.0];

fn irregular() -> Policy<'static> {
    let mut policy = Policy::endowment(75.0, 6.0).with_amounts(Amounts::listed(&BENEFITS));
    policy.premiums.weights = Amounts::listed(&WEIGHTS);
    policy
}

fn weight(year: f64) -> f64 {
    WEIGHTS.get(year as usize).copied().unwrap_or(0.0)
}

/// The loss of that policy at a duration, by the year of death.
fn loss(interest: f64, premium: f64, duration: f64) -> Outcomes {
    Outcomes::by_period(75.0 + duration, 1.0, |lived| {
        let last = lived.min(5.0 - duration);
        let income = sum(0.0, last + 1.0, |year| weight(duration + year) * v(interest, year));
        BENEFITS[(duration + last) as usize] * v(interest, last + 1.0) - premium * income
    })
}

fn fair_premium(interest: f64) -> f64 {
    let [free, paid] = [0.0, 1.0].map(|premium| loss(interest, premium, 0.0).mean());
    free / (free - paid)
}

/// RES-1, RES-2
#[test]
fn the_reserve_is_the_mean_of_the_loss() {
    for interest in RATES {
        let (basis, policy) = (basis(&SULT, interest), irregular().with_duration(2.0));
        let (valuation, loss) =
            (basis.value(&policy).unwrap(), loss(interest, fair_premium(interest), 2.0));
        assert_close(valuation.premium.unwrap(), fair_premium(interest));
        assert_close(valuation.reserve, loss.mean());
        assert_close(basis.loss(&policy, Mean).unwrap(), loss.mean());
        assert_close(basis.loss(&policy, Variance).unwrap(), loss.variance());
        assert_close(basis.loss(&policy, Quantile(0.04)).unwrap(), loss.quantile(0.04));
    }
}

/// RES-3, RES-4, RES-5
#[test]
fn reserves_and_variances_recurse_both_ways() {
    let (basis, premium, mut gained) = (basis(&SULT, 0.05), fair_premium(0.05), 0.0);
    for (year, benefit) in (0..6).map(f64::from).zip(BENEFITS) {
        let [policy, next] = [year, year + 1.0].map(|duration| irregular().with_duration(duration));
        let [reserve, later] = [policy, next].map(|policy| basis.value(&policy).unwrap().reserve);
        let (p, q) = (lives(75.0 + year, 1.0), dies(75.0 + year, 0.0, 1.0));
        assert_close(reserve + premium * weight(year), (q * benefit + p * later) / 1.05);
        assert_near(basis.appraise(&policy).unwrap().recursive_reserve().unwrap(), reserve, 1e-12);

        gained += v(0.05, year) * lives(75.0, year) * (premium * weight(year) - benefit * q / 1.05);
        let retrospective = basis.appraise(&next).unwrap().retrospective_reserve().unwrap();
        assert_close(retrospective, gained / v(0.05, year + 1.0) / lives(75.0, year + 1.0));
        assert_close(retrospective, later);

        let [variance, later_variance] =
            [policy, next].map(|policy| basis.loss(&policy, Variance).unwrap());
        assert_close(
            variance,
            (p * q * (benefit - later).powi(2) + p * later_variance) / 1.05 / 1.05,
        );
    }
}

/// RES-6
#[test]
fn a_level_endowment_follows_from_annuities() {
    for m in [1.0, 12.0, ENDLESS] {
        let value = |interest, policy: Policy| {
            basis(&SULT, interest).expected_value(&policy.with_frequency(every(m))).unwrap()
        };
        let annuity = |age, term| value(0.05, Policy::annuity(age).with_term(term));
        let policy =
            Policy::endowment(60.0, 20.0).with_frequency(every(m)).with_premium_frequency(every(m));
        let valuation = basis(&SULT, 0.05).value(&policy.with_duration(7.0)).unwrap();
        assert_close(valuation.reserve, 1.0 - annuity(67.0, 13.0) / annuity(60.0, 20.0));
        let factor = 1.0 + valuation.premium.unwrap() / rate(0.05).nominal_discount(every(m));
        let variance = factor * factor * (value(0.1025, policy) - value(0.05, policy).powi(2));
        assert_within(basis(&SULT, 0.05).loss(&policy, Variance).unwrap(), variance, 1e-10);
    }
}

#[test]
fn between_anniversaries_only_what_is_to_come_counts() {
    let (basis, policy) =
        (basis(&SULT, 0.05), Policy::term(60.0, 10.0).with_premium_frequency(every(4.0)));
    let valuation = basis.value(&policy.with_duration(3.6)).unwrap();
    let claims = v(0.05, 0.4) * dies(63.6, 0.0, 0.4)
        + sum(0.0, 6.0, |j| v(0.05, j + 1.4) * dies(63.6, j + 0.4, 1.0));
    let income = sum(15.0, 40.0, |h| v(0.05, h / 4.0 - 3.6) * lives(63.6, h / 4.0 - 3.6)) / 4.0;
    assert_close(valuation.pv_benefits, claims);
    assert_close(valuation.reserve, claims - valuation.premium.unwrap() * income);

    let reserve = |duration| basis.value(&policy.with_duration(duration)).unwrap().reserve;
    assert_eq!(reserve(3.75 + 5e-10), reserve(3.75));
    assert_near(reserve(3.75 + 1e-8) - reserve(3.75), valuation.premium.unwrap() / 4.0, 1e-9);
}

#[test]
fn a_varying_amount_is_that_at_issue_or_at_the_valuation() {
    let basis = basis(&SULT, 0.05);
    let mut policy = Policy::annuity(60.0).with_term(10.0).with_amount(100.0).with_duration(4.0);
    for (amounts, now) in
        [(Amounts::LEVEL.with_growth(0.1), 1.4641), (Amounts::pattern(Pattern::Decreasing), 0.6)]
    {
        (policy.amounts, policy.amount_at) = (amounts, None);
        assert_refused(basis.value(&policy), ErrorKind::Missing, Word::AmountAt);
        let [at_issue, at_valuation] = [AsAt::Issue, AsAt::Valuation].map(|date| {
            policy.amount_at = Some(date);
            basis.figure(&policy, Figure::Reserve).unwrap()
        });
        assert_close(at_issue, at_valuation * now);
    }
}
