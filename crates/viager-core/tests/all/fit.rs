//! Fitting Makeham's and Gompertz's laws.

use std::str::FromStr;

use proptest::prelude::*;
use viager_core::ErrorKind;
use viager_core::fit::Estimator::{self, Correlation, KingHardy, KingHardyThreeBlocks};
use viager_core::fit::Model::{Gompertz, Makeham};
use viager_core::fit::{Fit, deviance_residual, to_deaths, to_rates};

use crate::support::{any_number, assert_close, assert_within, seeded};

const ESTIMATORS: [Estimator; 3] = [Correlation, KingHardy, KingHardyThreeBlocks];
/// s, g and c of the Belgian table MR.
const MR: [f64; 3] = [0.999_441_703_848, 0.999_733_441_115, 1.101_077_536_030];

fn ln_lives([s, g, c]: [f64; 3], age: f64) -> f64 {
    age * s.ln() + c.powf(age) * g.ln()
}

fn exact_rates([s, g, c]: [f64; 3], ages: std::ops::RangeInclusive<i32>) -> Vec<f64> {
    ages.map(|age| -(s.ln() + c.powi(age) * (c - 1.0) * g.ln()).exp_m1()).collect()
}

/// MR from 30 to 90, each rate moved by up to 4%.
fn rough_rates() -> Vec<f64> {
    let rates = exact_rates(MR, 30..=90).into_iter().zip(0..);
    rates.map(|(rate, index)| rate * (1.0 + 0.04 * f64::from(index * index).sin())).collect()
}

fn annuity_at_65(law: [f64; 3]) -> f64 {
    let alive = |years| (ln_lives(law, 65.0 + f64::from(years)) - ln_lives(law, 65.0)).exp();
    (0..80).map(|years| alive(years) / 1.03_f64.powi(years)).sum()
}

fn columns(text: &str) -> Vec<Vec<f64>> {
    let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let column = |index| rows.iter().map(move |row: &Vec<&str>| f64::from_str(row[index]).unwrap());
    (0..rows[0].len()).map(|index| column(index).collect()).collect()
}

/// FIT-1, FIT-3, FIT-4, FIT-5, FIT-6
#[test]
fn exact_rates_give_back_their_law() {
    for (last_age, used) in
        [(88, [88, 88, 86]), (89, [89, 88, 89]), (90, [90, 88, 89]), (91, [91, 88, 89])]
    {
        for (estimator, used) in ESTIMATORS.into_iter().zip(used) {
            let rates = exact_rates(MR, 30..=last_age);
            let law = to_rates(Makeham, estimator, 30.0, &rates).unwrap();
            assert_eq!((law.first_age, law.last_age), (30.0, f64::from(used)));
            assert_close(law.ln_s, MR[0].ln());
            assert_close(law.ln_g, MR[1].ln());
            assert_close(law.c, MR[2]);
            assert_close(law.b, -MR[2].ln() * MR[1].ln());
            assert_close(annuity_at_65([law.s, law.g, law.c]), annuity_at_65(MR));
            assert_close(law.death_rate(40.0).unwrap(), rates[10]);
            assert_close(law.kappa_for(7.0 * ln_lives(MR, 30.0).exp()).unwrap(), 7.0);
            assert_eq!(format!("{:.2}", law.kappa), "1000266.63");
        }
    }
}

/// FIT-4, FIT-5, FIT-6, as they are printed: from sums of ln l.
#[test]
fn king_hardy_matches_its_sums_on_rough_rates() {
    let rates = rough_rates();
    let ln_l =
        |years: usize| 9e5_f64.ln() + rates[..years].iter().map(|q| (-q).ln_1p()).sum::<f64>();
    let check = |law: Fit, expected: [f64; 3]| {
        for (found, expected) in [law.ln_s, law.ln_g, law.c].into_iter().zip(expected) {
            assert_within(found, expected, 1e-10);
        }
    };

    let sums = [0, 15, 30, 45].map(|start| (start..start + 15).map(ln_l).sum::<f64>());
    let second = |block: usize| sums[block + 2] - 2.0 * sums[block + 1] + sums[block];
    let rise = second(1) / second(0) - 1.0;
    let c = (1.0 + rise).powf(1.0 / 15.0);
    let powers = c.powi(30) * rise / (c - 1.0);
    let ln_g = second(0) / (powers * rise * rise);
    let ln_s = (sums[1] - sums[0] - powers * rise * ln_g) / 225.0;
    let law = to_rates(Makeham, KingHardy, 30.0, &rates).unwrap();
    check(law, [ln_s, ln_g, c]);
    let kappa = ((sums[0] - 15.0 * 37.0 * ln_s - powers * ln_g) / 15.0).exp();
    assert_close(law.kappa_for(9e5).unwrap(), kappa);

    let sums = [0, 20, 40].map(|start| ln_l(start + 20) - ln_l(start));
    let rise = (sums[2] - sums[1]) / (sums[1] - sums[0]) - 1.0;
    let c = (1.0 + rise).powf(1.0 / 20.0);
    let ln_g = (sums[1] - sums[0]) / (c.powi(30) * rise * rise);
    let ln_s = (sums[0] - c.powi(30) * rise * ln_g) / 20.0;
    check(to_rates(Makeham, KingHardyThreeBlocks, 30.0, &rates).unwrap(), [ln_s, ln_g, c]);
}

/// FIT-2, FIT-3, NUM-16
#[test]
fn no_other_constant_correlates_better() {
    let rates = rough_rates();
    let regression = |a: f64| {
        let logs: Vec<f64> = rates.iter().map(|rate| (-(-rate).ln_1p() - a).ln()).collect();
        let mean = logs.iter().sum::<f64>() / 61.0;
        let sum = |term: fn(f64, f64) -> f64| -> f64 {
            logs.iter().zip(-30..).map(|(log, age)| term(f64::from(age), log - mean)).sum()
        };
        let (ages, mixed, logs) = (sum(|x, _| x * x), sum(|x, w| x * w), sum(|_, w| w * w));
        (mixed / ages, mean - 60.0 * mixed / ages, mixed / (ages * logs).sqrt())
    };
    let [_, best] = [Gompertz, Makeham].map(|model| {
        let law = to_rates(model, Correlation, 30.0, &rates).unwrap();
        let (slope, intercept, correlation) = regression(law.a);
        assert_close(law.c, slope.exp());
        assert_close(law.ln_g, -intercept.exp() / slope.exp_m1());
        assert_close(law.correlation.unwrap(), correlation);
        law.a
    });
    let others = (0..1000).map(|step| 1e-6 * f64::from(step)).chain([best - 1e-9, best + 1e-9]);
    assert!(others.into_iter().all(|a| regression(a).2 < regression(best).2));
}

/// The samples and SciPy's fits come from `poisson_sample.py`.
#[test]
fn the_poisson_fit_agrees_with_scipy() {
    let sample = columns(include_str!("../data/poisson_sample.csv"));
    let by_scipy = columns(include_str!("../data/poisson_fits.csv"));
    let (ages, exposures) = (&sample[0], &sample[1]);
    let cases = [(Makeham, &sample[2], 63), (Gompertz, &sample[2], 64), (Makeham, &sample[3], 64)];
    for (case, (model, deaths, freedom)) in cases.into_iter().enumerate() {
        let fit = to_deaths(model, ages, deaths, exposures).unwrap();
        let (law, errors) = (fit.law, fit.standard_errors);
        assert_eq!((fit.degrees_of_freedom, errors.a.is_some()), (freedom, case == 0));
        let found =
            [law.a, law.b, law.c, errors.a.unwrap_or(0.0), errors.b, errors.c, fit.deviance];
        for (found, expected) in found.into_iter().zip(&by_scipy) {
            assert_within(found, expected[case], 1e-11);
        }
        let expected = |row: usize| law.expected_deaths(ages[row], exposures[row]).unwrap();
        let residuals = (0..66).map(|row| deviance_residual(deaths[row], expected(row)).unwrap());
        assert_close((0..66).map(expected).sum(), deaths.iter().sum());
        assert_close(residuals.map(|residual| residual * residual).sum(), by_scipy[6][case]);
    }
}

#[test]
fn residuals_keep_their_sign_and_digits() {
    assert_eq!(deviance_residual(0.0, 2.0), Ok(-2.0));
    assert_eq!(deviance_residual(0.0, 0.0), Ok(0.0));
    assert_close(deviance_residual(12.0, 10.0).unwrap(), (24.0 * 1.2_f64.ln() - 4.0).sqrt());
    // For a small relative excess u, it is √E·u·(1 − u/6).
    assert_close(deviance_residual(1e8 + 1.0, 1e8).unwrap(), 1e-4 * (1.0 - 1e-8 / 6.0));
    assert!(deviance_residual(1.0, 0.0).is_err());
}

/// NUM-16
#[test]
fn a_fit_that_fails_says_why() {
    let by_rates = |estimator, rates| to_rates(Makeham, estimator, 40.0, rates).unwrap_err();
    let by_deaths =
        |deaths, exposures| to_deaths(Makeham, &[40.0, 50.0, 60.0], deaths, exposures).unwrap_err();
    for (error, reason) in [
        (by_rates(Correlation, &[0.01, 0.0, 0.03]), "at age 41 is 0, which has no logarithm"),
        (by_rates(KingHardy, &[0.01, 0.02, 1.0]), "at age 42 is 1"),
        (by_rates(KingHardy, &[0.01, 0.02]), "needs data at 3 ages, not 2"),
        (by_rates(KingHardy, &[0.01, 0.03, 0.04]), "must rise faster"),
        (by_rates(KingHardy, &[0.01, 0.02, 0.031]), "making the force negative"),
        (by_rates(Correlation, &[0.03, 0.02, 0.01]), "does not rise"),
        (by_deaths(&[1.0, 2.0, 3.0], &[9.0, 0.0, 9.0]), "age 50 has 2 deaths but no exposure"),
        (by_deaths(&[0.0; 3], &[9.0; 3]), "no deaths"),
        (by_deaths(&[0.0, 0.0, 3.0], &[9.0; 3]), "do not determine"),
        (by_deaths(&[3.0, 2.0, 1.0], &[9.0; 3]), "rise"),
    ] {
        assert!(error.to_string().contains(reason), "{error}");
    }
    for (model, count) in (3..40).flat_map(|count| [(Makeham, count), (Gompertz, count)]) {
        for estimator in ESTIMATORS {
            let level = to_rates(model, estimator, 40.0, &vec![0.013; count]);
            assert_eq!(level.unwrap_err().kind(), ErrorKind::NoSolution);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_estimator_recovers_any_law(
        a in prop_oneof![Just(0.0), 1e-4..5e-3_f64],
        (b, c, first, span) in (1e-6..1e-4_f64, 1.05..1.12_f64, 20..50, 15..45),
    ) {
        let rates = exact_rates([(-a).exp(), (-b / c.ln()).exp(), c], first..=first + span);
        let ages: Vec<f64> = (first..=first + span).map(f64::from).collect();
        let deaths: Vec<f64> = ages.iter().map(|age| 1e5 * (a + b * c.powf(age + 0.5))).collect();
        for model in [Makeham, if a == 0.0 { Gompertz } else { Makeham }] {
            let by_rates = ESTIMATORS.map(|estimator| to_rates(model, estimator, ages[0], &rates).unwrap());
            let by_deaths = to_deaths(model, &ages, &deaths, &vec![1e5; ages.len()])?.law;
            for law in by_rates.into_iter().chain([by_deaths]) {
                for (found, expected) in [(law.a, a), (law.b, b), (law.c, c)] {
                    assert_within(found, expected, 1e-9);
                }
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_input_gives_a_finite_law_or_an_error(
        [ages, values, exposures] in prop::array::uniform3(prop::array::uniform3(
            any_number().prop_map(f64::abs)
        )),
    ) {
        for model in [Makeham, Gompertz] {
            let by_rates = ESTIMATORS.map(|estimator| to_rates(model, estimator, ages[0], &values));
            let found = (by_rates.map(Result::ok), to_deaths(model, &ages, &values, &exposures).ok());
            let fields = format!("{found:?}");
            prop_assert!(!fields.contains("NaN") && !fields.contains("inf"), "{fields}");
        }
    }
}
