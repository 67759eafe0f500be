//! The fund of a closed group.

use proptest::prelude::*;
use viager_core::ErrorKind;
use viager_core::Rate;
use viager_core::fund::{Earnings, Fund};

use crate::support::{any_number, assert_close, seeded};

/// FND-1, FND-2: the fund is the premiums less the realised present values, accumulated.
#[test]
fn death_by_death_matches_present_values() {
    let (times, benefits) = ([0.0, 0.4, 0.4, 2.0, 2.25], [0.0, 100.0, 100.0, 120.0, 130.0]);
    let check = |earnings, grown: &dyn Fn(f64) -> f64| {
        let fund = Fund::new(20.0, 70.0, earnings).unwrap().with_survival_benefit(50.0).unwrap();
        let mut balances = [0.0; 5];
        let left = fund.death_by_death(2.5, &times, &benefits, &mut balances).unwrap();
        let mut present = 1400.0;
        for death in 0..5 {
            present -= benefits[death] / grown(times[death]);
            assert_close(balances[death], present * grown(times[death]));
        }
        assert_close(left, present * grown(2.5) - 15.0 * 50.0);
    };
    let integral = |time: f64| 0.02 * time + 0.005 * time * time;
    let part = |time: f64, year: f64| (time - year).clamp(0.0, 1.0);
    check(Earnings::Constant(Rate::from_force(0.06).unwrap()), &|time| (0.06 * time).exp());
    check(Earnings::IntegratedForce(&integral), &|time| integral(time).exp());
    check(Earnings::Yearly(&[0.05, -0.02, 0.1]), &|time| {
        let years = [(1.05_f64, 0.0), (0.98, 1.0), (1.1, 2.0)];
        years.iter().map(|&(factor, year)| factor.powf(part(time, year))).product()
    });
}

/// FND-3: at the net premium, the fund is the survivors' reserve and ends at nothing.
#[test]
fn the_expected_fund_is_the_reserve() {
    let (rates, benefits) = ([0.1, 0.2, 0.5], [100.0, 200.0, 300.0]);
    for yearly in [0.05, 0.0, 1e-12, -0.03] {
        let mut reserves = [0.0, 0.0, 0.0, 80.0];
        for year in (0..3).rev() {
            let due = rates[year] * benefits[year] + (1.0 - rates[year]) * reserves[year + 1];
            reserves[year] = due / (1.0 + yearly);
        }
        let earnings = Earnings::Constant(Rate::effective(yearly).unwrap());
        let fund = Fund::new(1000.0, reserves[0], earnings).unwrap();
        let (fund, mut balances) = (fund.with_survival_benefit(80.0).unwrap(), [0.0; 3]);
        let left = fund.expected_by_year(&rates, &benefits, &mut balances).unwrap();
        for (year, alive) in [900.0, 720.0, 360.0].into_iter().enumerate() {
            assert_close(balances[year], alive * reserves[year + 1]);
        }
        assert!(left.abs() < 1e-12 * balances[2]);
    }
}

/// FND-4
#[test]
fn the_observed_fund_may_turn_negative() {
    let fund = Fund::new(10.0, 100.0, Earnings::Yearly(&[0.1, -0.5, 0.2])).unwrap();
    let (fund, mut balances) = (fund.with_survival_benefit(10.0).unwrap(), [0.0; 3]);
    let left = fund.observed_by_year(&[1.0, 2.0, 0.0], &[300.0], &mut balances).unwrap();
    for (found, expected) in balances.into_iter().zip([800.0, -200.0, -240.0]) {
        assert_close(found, expected);
    }
    assert_close(left, -310.0);
}

#[test]
fn impossible_histories_are_refused() {
    let fund = Fund::new(2.0, 1.0, Earnings::Yearly(&[0.0, 0.0])).unwrap();
    let room = &mut [0.0; 3];
    for (outcome, kind) in [
        (fund.death_by_death(2.0, &[1.0, 0.5], &[1.0], room), ErrorKind::OutOfRange),
        (fund.death_by_death(1.0, &[1.5], &[1.0], room), ErrorKind::OutOfRange),
        (fund.death_by_death(2.0, &[1.0; 3], &[1.0], room), ErrorKind::OutOfRange),
        (fund.death_by_death(2.5, &[], &[], room), ErrorKind::NoData),
        (fund.observed_by_year(&[1.0, 2.0], &[1.0], room), ErrorKind::OutOfRange),
        (fund.observed_by_year(&[1.0], &[1.0, 1.0], room), ErrorKind::OutOfRange),
        (fund.expected_by_year(&[1.5], &[1.0], room), ErrorKind::OutOfRange),
        (fund.expected_by_year(&[0.5; 2], &[1.0], &mut [0.0]), ErrorKind::Storage),
    ] {
        assert_eq!(outcome.unwrap_err().kind(), kind);
    }
    assert!(Fund::new(1.0, 1.0, Earnings::Yearly(&[-1.0])).is_err());
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_input_gives_a_fund_that_is_not_finite(
        [count, premium, rate, step, benefit] in prop::array::uniform5(any_number()),
    ) {
        let (rates, room) = ([rate; 2], &mut [0.0; 2]);
        if let Ok(fund) = Fund::new(count, premium, Earnings::Yearly(&rates)) {
            let outcomes = [
                fund.death_by_death(2.0, &[step], &[benefit], room),
                fund.observed_by_year(&[step; 2], &[benefit], room),
                fund.expected_by_year(&[step; 2], &[benefit], room),
            ];
            prop_assert!(outcomes.iter().flatten().chain(&*room).all(|fund| fund.is_finite()));
        }
    }
}
