//! Mortality that differs by generation.

use viager_core::mortality::*;
use viager_core::{Basis, ErrorKind, Life, Policy, Result, Statistic, Word};

use crate::reference::{force, lives};
use crate::support::*;

fn born(year: i32, age: f64) -> Policy<'static> {
    Policy::life(0.0).with_life(Life::aged(age).born_in(year))
}

fn in_period(year: i32, age: f64) -> Policy<'static> {
    let mut policy = Policy::life(age);
    policy.first.calendar_year = Some(year);
    policy
}

fn survival(mortality: &dyn Mortality, policy: Policy, time: f64) -> Result<f64> {
    Basis::of_mortality(mortality).survival(&policy, time)
}

/// PRO-1, PRO-2, PRO-3, NUM-6
#[test]
fn improving_laws_integrate_their_force_at_their_singular_points_too() {
    let (ln_c, ln_f, limit) =
        (1.124_f64.ln(), 1.1_f64.ln(), Makeham::new(1e-4, 4e-6, 1.1).unwrap());
    let limit_force = |age: f64| 1e-4 + 4e-6 * 1.1_f64.powf(age);
    for speed in [0.015, 0.0, 1e-13, ln_c, ln_c + 1e-12, ln_c - 1e-9, ln_f, ln_f * (1.0 + 1e-14)] {
        let weight = |age: f64| (-speed * (1960.0 + age - 2010.0)).exp();
        let exponential = ImprovingMakeham::new(SULT, 2010.0, speed).unwrap();
        let towards = ImprovingMakeham::towards(SULT, 2010.0, speed, limit).unwrap();
        for (law, share) in [(exponential, 0.0), (towards, 1.0)] {
            let force =
                |age| weight(age) * force(age) + share * (1.0 - weight(age)) * limit_force(age);
            let (basis, life) = (Basis::of_mortality(&law), born(1960, 55.0));
            let hazard = integral(55.0, 95.0, force);
            assert_close(basis.survival(&life, 40.0).unwrap(), (-hazard).exp());
            assert_close(basis.death(&life, 0.0, 40.0).unwrap(), -(-hazard).exp_m1());
            assert_close(basis.force(&life, 12.5).unwrap(), force(67.5));
        }
    }
}

/// PRO-4
#[test]
fn period_tables_improve_by_a_constant_power() {
    let law = ImprovingMakeham::new(SULT, 2010.0, 0.015).unwrap();
    let log_survival = |year| survival(&law, in_period(year, 70.0), 1.0).unwrap().ln();
    assert_close(log_survival(2010), lives(70.0, 1.0).ln());
    assert_close(log_survival(2040) / log_survival(2020), (-0.3_f64).exp());
    assert_refused(survival(&law, Policy::life(70.0), 1.0), ErrorKind::Missing, Word::BirthYear);
}

/// NUM-17
#[test]
fn improvement_that_outruns_ageing_leaves_lives_that_never_end() {
    let (base, life) = (Makeham::gompertz(2e-3, 1.1).unwrap(), born(2000, 0.0));
    let expectation = |speed| {
        let law = ImprovingMakeham::new(base, 2000.0, speed).unwrap();
        Basis::of_mortality(&law).lifetime(&life, Statistic::Mean)
    };
    assert_eq!(expectation(0.2).unwrap_err().kind(), ErrorKind::Divergent);

    let constant =
        ImprovingMakeham::new(Makeham::gompertz(0.02, 1.1).unwrap(), 2000.0, 1.1_f64.ln()).unwrap();
    assert_close(Basis::of_mortality(&constant).lifetime(&life, Statistic::Mean).unwrap(), 50.0);
    let immortal = ImprovingMakeham::new(base, 2000.0, 0.2).unwrap();
    let ever = -(-2e-3 / (0.2 - 1.1_f64.ln())).exp_m1();
    assert_close(Basis::of_mortality(&immortal).death(&life, 0.0, 900.0).unwrap(), ever);
}

/// PRO-1
#[test]
fn a_cohort_follows_its_row_or_its_diagonal() {
    let grid = Grid::new(60, 2, 2000, [0.1, 0.2, 0.08, 0.16]).unwrap();
    let [by_birth, by_year] = [YearAxis::Birth, YearAxis::Calendar]
        .map(|axis| GenerationalTable::new(grid, axis, Closure::Refuse).unwrap());
    assert_close(survival(&by_birth, born(2001, 60.0), 2.0).unwrap(), 0.92 * 0.84);
    assert_close(survival(&by_birth, in_period(2061, 60.0), 2.0).unwrap(), 0.92 * 0.8);
    assert_close(survival(&by_year, born(1940, 60.0), 2.0).unwrap(), 0.9 * 0.84);
    assert_close(survival(&by_year, in_period(2000, 60.0), 2.0).unwrap(), 0.9 * 0.8);
    assert_refused(survival(&by_year, born(1941, 60.0), 2.0), ErrorKind::NoData, Word::BirthYear);
}

#[test]
fn scales_project_a_base_table_both_ways() {
    let base = Table::new(60, [0.1, 0.2, 1.0], Closure::Refuse).unwrap();
    let rate = |scale: &Grid<&[f64]>, kind, year: i32| {
        let table = Improved::new(base, 2001, *scale, kind).unwrap();
        Basis::of_mortality(&table).death(&born(year - 61, 61.0), 0.0, 1.0).unwrap()
    };
    let by_age = Grid::new(60, 2, 0, &[0.01, 0.02][..]).unwrap();
    assert_close(rate(&by_age, Improvement::Yearly, 2011), 0.2 * 0.98_f64.powi(10));
    assert_close(rate(&by_age, Improvement::Yearly, 1991), 0.2 / 0.98_f64.powi(10));
    assert_close(rate(&by_age, Improvement::Exponential, 2011), 0.2 * (-0.2_f64).exp());

    let by_year = Grid::new(61, 1, 2001, &[0.05, 0.04, 0.03, 0.01][..]).unwrap();
    let expected = [
        (2000, 0.2 / 0.95),
        (2001, 0.2),
        (2003, 0.2 * 0.96 * 0.97),
        (2005, 0.2 * 0.96 * 0.97 * 0.99 * 0.99),
    ];
    for (year, expected) in expected {
        assert_close(rate(&by_year, Improvement::Yearly, year), expected);
    }
}

#[test]
fn an_age_shift_goes_by_the_year_of_birth() {
    let shifted = AgeShifts::new(SULT, 1950, [2.0, f64::NAN, -1.5]).unwrap();
    assert_close(survival(&shifted, born(1950, 60.0), 10.0).unwrap(), lives(62.0, 10.0));
    assert_close(survival(&shifted, born(1952, 60.0), 10.0).unwrap(), lives(58.5, 10.0));
    for year in [1949, 1951, 1953] {
        assert_refused(
            survival(&shifted, born(year, 60.0), 10.0),
            ErrorKind::NoData,
            Word::BirthYear,
        );
    }
}
