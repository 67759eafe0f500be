//! Statistics of the remaining lifetime, and counts in a cohort.

use viager_core::Statistic::{Mean, Mode, Quantile, Variance};
use viager_core::mortality::{Closure, DeMoivre, SULT, Table};
use viager_core::{Basis, Fractional, Policy, Statistic};

use crate::reference::{Outcomes, density, dies, lives, root};
use crate::samples::TABLE;
use crate::support::*;

const ON_SULT: Basis = Basis::of_mortality(&SULT);

fn complete(basis: Basis, age: f64, term: f64, statistic: Statistic) -> f64 {
    basis.lifetime(&Policy::life(age).with_term(term), statistic).unwrap()
}

fn curtate(basis: Basis, age: f64, term: f64, statistic: Statistic) -> f64 {
    basis.curtate_lifetime(&Policy::life(age).with_term(term), statistic).unwrap()
}

/// LIF-1, LIF-2, LIF-6, ERR-7
#[test]
fn the_complete_lifetime_has_the_moments_of_its_density() {
    let mean = integral(0.0, 70.0, |time| time * density(65.0, time));
    let variance = integral(0.0, 70.0, |time| (time - mean).powi(2) * density(65.0, time));
    assert_close(complete(ON_SULT, 65.0, ENDLESS, Mean), mean);
    assert_close(complete(ON_SULT, 65.0, ENDLESS, Variance), variance);
    for probability in [1e-6, 0.5, 0.999] {
        let time = root(0.0, 70.0, |time| dies(65.0, 0.0, time) - probability);
        assert_close(complete(ON_SULT, 65.0, ENDLESS, Quantile(probability)), time);
    }
    assert_eq!(complete(ON_SULT, 65.0, 10.0, Quantile(0.5)), 10.0);
}

/// LIF-3, LIF-4, LIF-6, LIF-7, ERR-8
#[test]
fn the_curtate_lifetime_has_the_moments_of_its_years() {
    let mean = sum(1.0, 70.0, |year| lives(65.0, year));
    let square = sum(1.0, 70.0, |year| (2.0 * year - 1.0) * lives(65.0, year));
    let Outcomes(years) = Outcomes::by_period(65.0, 1.0, |year| year);
    let likeliest = years.iter().max_by(|one, other| one.1.total_cmp(&other.1)).unwrap().0;
    assert_close(curtate(ON_SULT, 65.0, ENDLESS, Mean), mean);
    assert_close(curtate(ON_SULT, 65.0, ENDLESS, Variance), square - mean * mean);
    assert_eq!(curtate(ON_SULT, 65.0, ENDLESS, Mode), likeliest);
    assert_eq!(curtate(ON_SULT, 65.0, ENDLESS, Quantile(0.5)), Outcomes(years).quantile(0.5));
}

/// LIF-7, NUM-13
#[test]
fn ties_go_to_the_earliest() {
    let uniform = DeMoivre::new(50.0, 1.0).unwrap();
    let basis = Basis::of_mortality(&uniform);
    assert_eq!(complete(basis, 40.0, ENDLESS, Mode), 0.0);
    assert_eq!(curtate(basis, 40.0, ENDLESS, Mode), 0.0);
    assert_eq!(curtate(basis, 40.0, ENDLESS, Quantile(0.8)), 7.0);

    let table =
        Table::from_survivors(0, [100.0, 90.0, 50.0, 50.0, 25.0, 0.0], Closure::Refuse).unwrap();
    for rule in [Fractional::Udd, Fractional::ConstantForce, Fractional::Balducci] {
        let basis =
            Basis::of_mortality(&table).with_conventions(conventions(|c| c.fractional = rule));
        assert_eq!(complete(basis, 0.0, ENDLESS, Mode), 1.0);
        assert_close(complete(basis, 0.0, ENDLESS, Quantile(0.5)), 2.0);
    }
    let steepening = DeMoivre::new(50.5, 0.5).unwrap();
    assert_close(complete(Basis::of_mortality(&steepening), 40.0, ENDLESS, Mode), 10.5);
}

/// LIF-5, LIF-8
#[test]
fn uniform_deaths_add_half_a_year() {
    let basis = Basis::of_mortality(&*TABLE);
    let both = |term, statistic| [complete, curtate].map(|of| of(basis, 70.0, term, statistic));
    let ([mean, whole_mean], [variance, whole_variance]) =
        (both(ENDLESS, Mean), both(ENDLESS, Variance));
    assert_close(mean, whole_mean + 0.5);
    assert_close(variance, whole_variance + 1.0 / 12.0);
    let [mean, whole_mean] = both(15.0, Mean);
    assert_close(mean, whole_mean + basis.death(&Policy::life(70.0), 0.0, 15.0).unwrap() / 2.0);
}

/// LIF-8, LIF-9, LIF-10, LIF-11, ERR-9, ERR-10
#[test]
fn temporary_expectations_condition_and_split() {
    let outlive = 20.0 * lives(65.0, 20.0);
    let of_deaths = integral(0.0, 20.0, |time| time * density(65.0, time));
    assert_close(complete(ON_SULT, 65.0, 20.0, Mean) - outlive, of_deaths);
    let of_deaths = sum(0.0, 20.0, |year| year * dies(65.0, year, 1.0));
    assert_close(curtate(ON_SULT, 65.0, 20.0, Mean) - outlive, of_deaths);
    for of in [complete, curtate] {
        let mean = |age, term| of(ON_SULT, age, term, Mean);
        assert_close(mean(65.0, 20.0), mean(65.0, 8.0) + lives(65.0, 8.0) * mean(73.0, 12.0));
    }
    let later = Policy::life(65.0).with_term(20.0).with_duration(8.0);
    assert_close(
        ON_SULT.lifetime(&later, Mean).unwrap(),
        integral(0.0, 12.0, |time| lives(73.0, time)),
    );
}

/// GRP-1, GRP-2, GRP-3, GRP-4, ERR-11
#[test]
fn counts_in_a_cohort_are_multinomial() {
    let mut cohort = Policy::life(60.0);
    cohort.count = 500.0;
    let chance = |from: f64, to: f64| (lives(60.0, from) - lives(60.0, to.min(99.0))).max(0.0);
    let stretches = [(0.0, 10.0), (5.0, 20.0), (12.0, 3.0), (10.0, ENDLESS), (25.0, ENDLESS)];
    for one in stretches {
        let (end, moments) = (one.0 + one.1, ON_SULT.deaths_among(&cohort, one).unwrap());
        let share = chance(one.0, end);
        assert_close(moments.mean, 500.0 * share);
        assert_close(moments.variance, 500.0 * share * (1.0 - share));
        for other in stretches {
            let both = chance(one.0.max(other.0), end.min(other.0 + other.1));
            let expected = 500.0 * (both - share * chance(other.0, other.0 + other.1));
            assert_close(ON_SULT.deaths_covariance(&cohort, one, other).unwrap(), expected);
        }
    }
}
