//! Survival probabilities, and the laws of mortality.

use viager_core::mortality::*;
use viager_core::{
    Basis, ErrorKind, Life, Policy, Printing, Rounding, RoundingMode, Statistic, TableRow, Word,
};

use crate::reference::{density, dies, force, lives, v};
use crate::support::*;

const MEDIAN: Statistic = Statistic::Quantile(0.5);
const LN_2: f64 = std::f64::consts::LN_2;

fn survival(mortality: &dyn Mortality, age: f64, time: f64) -> f64 {
    Basis::of_mortality(mortality).survival(&Policy::life(age), time).unwrap()
}

fn death(mortality: &dyn Mortality, age: f64, after: f64, within: f64) -> f64 {
    Basis::of_mortality(mortality).death(&Policy::life(age), after, within).unwrap()
}

fn force_of(mortality: &dyn Mortality, age: f64) -> f64 {
    Basis::of_mortality(mortality).force(&Policy::life(age), 0.0).unwrap()
}

fn lifetime(mortality: &dyn Mortality, age: f64, statistic: Statistic) -> f64 {
    Basis::of_mortality(mortality).lifetime(&Policy::life(age), statistic).unwrap()
}

/// SUR-1, SUR-2, SUR-3, LAW-5, NUM-4, NUM-7
#[test]
fn probabilities_are_ratios_of_the_survival_function() {
    let (p, q) = (|x, t| survival(&SULT, x, t), |x, t| death(&SULT, x, 0.0, t));
    assert_close(p(40.3, 25.5), lives(0.0, 65.8) / lives(0.0, 40.3));
    assert_close(q(40.3, 25.5), 1.0 - lives(40.3, 25.5));
    assert_close(p(40.0, 30.0), p(40.0, 12.5) * p(52.5, 17.5));
    assert_close(q(40.0, 30.0), q(40.0, 12.5) + p(40.0, 12.5) * q(52.5, 17.5));
    assert_close(death(&SULT, 40.0, 30.0, 5.0), lives(40.0, 30.0) - lives(40.0, 35.0));
    assert_close(death(&SULT, 40.0, 30.0, ENDLESS), lives(40.0, 30.0));
    assert_close(q(20.0, 1e-12), 1e-12 * force(20.0));
    assert_close(p(150.0, 0.1), lives(150.0, 0.1));
}

/// SUR-4, SUR-5, SUR-6
#[test]
fn force_and_density_integrate_to_probabilities() {
    let (basis, life) = (Basis::of_mortality(&SULT), Policy::life(60.0));
    assert_close(basis.force(&life, 7.5).unwrap(), force(67.5));
    assert_close(basis.density(&life, 7.5).unwrap(), density(60.0, 7.5));
    let hazard = integral(0.0, 20.0, |time| basis.force(&life, time).unwrap());
    assert_close(survival(&SULT, 60.0, 20.0), (-hazard).exp());
    let deaths = integral(0.0, 20.0, |time| basis.density(&life, time).unwrap());
    assert_close(death(&SULT, 60.0, 0.0, 20.0), deaths);
}

/// SUR-7
#[test]
fn ratings_scale_shift_and_add_to_the_force() {
    let mut life = Life::aged(50.0);
    (life.rating, life.added_force, life.age_shift) = (1.5, 0.01, 3.0);
    let expected = lives(53.0, 20.0).powf(1.5) * (-0.2_f64).exp();
    let rated =
        |life| Basis::of_mortality(&SULT).survival(&Policy::life(0.0).with_life(life), 20.0);
    assert_close(rated(life).unwrap(), expected);
    assert_close(survival(&Rated::like(SULT, &life).unwrap(), 50.0, 20.0), expected);
    let mut light = Policy::life(50.0);
    light.first.rating = 0.01;
    let survival = Basis::of_mortality(&SULT).survival(&light, 100.0).unwrap();
    assert_close(survival, (-0.01 * integral(50.0, 150.0, force)).exp());
    // Over the whole term the force is positive, but not at its start.
    life.added_force = -0.004;
    assert_refused(rated(life), ErrorKind::OutOfRange, Word::AddedForce);
}

/// SUR-8, SUR-9, ERR-4
#[test]
fn whole_periods_lived_are_counted_down() {
    let sudden = DeMoivre::new(14.6, 1e-6).unwrap();
    let monthly = Policy::life(0.0).with_frequency(every(12.0));
    let median = |policy| Basis::of_mortality(&sudden).curtate_lifetime(&policy, MEDIAN).unwrap();
    assert_eq!((median(Policy::life(0.0)), median(monthly)), (14.0, 175.0 / 12.0));

    let mean = Basis::of_mortality(&SULT)
        .curtate_lifetime(&monthly.with_life(Life::aged(80.0)), Statistic::Mean);
    assert_close(mean.unwrap(), sum(0.0, 720.0, |h| h / 12.0 * dies(80.0, h / 12.0, 1.0 / 12.0)));
}

/// LAW-1, LAW-2, ERR-5
#[test]
fn de_moivre_has_its_closed_forms_however_singular() {
    for power in [1.0, 2.5, 0.5, 0.05] {
        let (law, age, left) = (DeMoivre::new(100.5, power).unwrap(), 40.25, 60.25_f64);
        assert_close(survival(&law, age, 20.0), (1.0 - 20.0 / left).powf(power));
        assert_eq!(survival(&law, age, 61.0), 0.0);
        assert_close(force_of(&law, age), power / left);
        assert_close(lifetime(&law, age, Statistic::Mean), left / (power + 1.0));
        let variance = power * left * left / ((power + 1.0).powi(2) * (power + 2.0));
        assert_within(lifetime(&law, age, Statistic::Variance), variance, 1e-10);
        assert_close(lifetime(&law, age, MEDIAN), left * (1.0 - 0.5_f64.powf(1.0 / power)));
        let certain = basis(&law, 0.0)
            .expected_value(&Policy::whole_life(age).with_frequency(every(ENDLESS)));
        assert_close(certain.unwrap(), 1.0);
    }
    let law = DeMoivre::new(100.0, 1.0).unwrap();
    assert_close(death(&law, 40.0, 7.25, 0.25), 1.0 / 240.0);
    let too_old = Basis::of_mortality(&law).survival(&Policy::life(100.0), 1.0);
    assert_refused(too_old, ErrorKind::OutOfRange, Word::Age);
}

/// LAW-3, NUM-6
#[test]
fn the_exponential_law_has_its_closed_forms() {
    let mu = 0.2_f64;
    for law in [Makeham::exponential(mu), Makeham::new(0.05, 0.15, 1.0)].map(Result::unwrap) {
        assert_close(death(&law, 30.0, 5.0, 0.25), -(-mu / 4.0).exp_m1() * (-5.0 * mu).exp());
        assert_close(lifetime(&law, 30.0, Statistic::Mean), 1.0 / mu);
        assert_close(lifetime(&law, 30.0, Statistic::Variance), 1.0 / mu / mu);
        assert_close(lifetime(&law, 30.0, MEDIAN), LN_2 / mu);
        assert_eq!(lifetime(&law, 30.0, Statistic::Mode), 0.0);
        let curtate =
            Basis::of_mortality(&law).curtate_lifetime(&Policy::life(30.0), Statistic::Mean);
        assert_close(curtate.unwrap(), 1.0 / mu.exp_m1());
    }
    let nearly = Makeham::new(0.0, mu, 1.0 + 1e-15).unwrap();
    assert_close(survival(&nearly, 0.0, 10.0), (-2.0_f64).exp());
}

/// LAW-4, LAW-7, LIF-7
#[test]
fn gompertz_and_makeham_have_their_medians_and_modes() {
    let (b, ageing) = (3e-4, 1.07_f64.ln());
    let (law, at_40) = (Makeham::gompertz(b, 1.07).unwrap(), b * 1.07_f64.powi(40));
    assert_close(lifetime(&law, 40.0, MEDIAN), (ageing * LN_2 / at_40).ln_1p() / ageing);
    assert_close(lifetime(&law, 40.0, Statistic::Mode), (ageing / at_40).ln() / ageing);
    assert_eq!(lifetime(&law, 90.0, Statistic::Mode), 0.0);

    let peak = |a: f64| (ageing - 2.0 * a + (ageing * ageing - 4.0 * a * ageing).sqrt()) / 2.0;
    let mode = |a, age| lifetime(&Makeham::new(a, b, 1.07).unwrap(), age, Statistic::Mode);
    assert_close(mode(0.002, 40.0), (peak(0.002) / at_40).ln() / ageing);
    // The density has a local maximum, and is higher at birth.
    assert_eq!(mode(0.015, 0.0), 0.0);
}

/// LAW-8
#[test]
fn weibull_has_its_closed_forms_from_birth_too() {
    for (k, n, age) in
        [(2e-12, 5.5, 30.0_f64), (2e-12, 5.5, 0.0), (0.002, 0.5, 0.0), (2.0, -0.5, 0.0)]
    {
        let (law, p) = (Weibull::new(k, n).unwrap(), n + 1.0);
        assert_close(
            survival(&law, age, 40.0),
            (-k * ((age + 40.0).powf(p) - age.powf(p)) / p).exp(),
        );
        assert_close(lifetime(&law, age, MEDIAN), (age.powf(p) + p * LN_2 / k).powf(1.0 / p) - age);
        let mode = if n > 0.0 { (n / k).powf(1.0 / p) - age } else { 0.0 };
        assert_close(lifetime(&law, age, Statistic::Mode), mode);
    }
    // The mean is (p/k)^(1/p)·Γ(1 + 1/p), and the mean square has 2/p for 1/p.
    let infant = Weibull::new(2.0, -0.5).unwrap();
    assert_close(lifetime(&infant, 0.0, Statistic::Mean), 0.25_f64.powi(2) * 2.0);
    assert_close(lifetime(&infant, 0.0, Statistic::Moment(2)), 0.25_f64.powi(4) * 24.0);
    let at_death =
        basis(&infant, 0.05).expected_value(&Policy::term(0.0, 4.0).with_frequency(every(ENDLESS)));
    assert_close(
        at_death.unwrap(),
        integral(0.0, 2.0, |root| v(0.05, root * root) * 4.0 * (-4.0 * root).exp()),
    );
}

/// LAW-9
#[test]
fn a_double_makeham_changes_law_at_its_age() {
    let law = DoubleMakeham::new(SULT, 70.5, Makeham::exponential(0.1).unwrap()).unwrap();
    assert_close(survival(&law, 60.0, 15.0), lives(60.0, 10.5) * (-0.45_f64).exp());
    assert_eq!(force_of(&law, 70.5), 0.1);
    let mean = integral(0.0, 10.5, |time| lives(60.0, time)) + lives(60.0, 10.5) / 0.1;
    assert_close(lifetime(&law, 60.0, Statistic::Mean), mean);
    assert_close(lifetime(&law, 60.0, Statistic::Mode), 10.5);
}

/// LAW-10
#[test]
fn heligman_pollard_gives_yearly_odds() {
    let law = HeligmanPollard::new([5e-4, 0.01, 0.1], [1e-3, 10.0, 20.0], [5e-5, 1.1]).unwrap();
    for age in [0.0_f64, 1.0, 22.0, 80.0] {
        let hump = if age == 0.0 { 0.0 } else { 1e-3 * (-10.0 * (age / 20.0).ln().powi(2)).exp() };
        let odds = 5e-4_f64.powf((age + 0.01).powf(0.1)) + hump + 5e-5 * 1.1_f64.powf(age);
        assert_close(death(&law, age, 0.0, 0.5), odds / (1.0 + odds) / 2.0);
    }
}

/// LAW-6, BEL-1, BEL-2, BEL-3, BEL-4, BEL-5, BEL-6, NUM-11, NUM-12
#[test]
fn the_belgian_tables_follow_their_constants() {
    let tables = [
        (BE_MK, 0.000_893_124_218, 0.000_450_385_957, 1.103_798_111_448),
        (BE_MR, 0.000_558_296_152, 0.000_266_558_885, 1.101_077_536_030),
        (BE_FK, 0.000_742_951_939, 0.000_097_375_689, 1.118_239_062_025),
        (BE_FK_PRIME, 0.000_742_951_939, 0.000_097_375_689, 1.122),
        (BE_FR, 0.000_330_269_034, 0.000_048_559_828, 1.116_792_453_830_f64),
    ];
    for (table, one_less_s, one_less_g, c) in tables {
        let [ln_s, ln_g] = [one_less_s, one_less_g].map(|less: f64| (-less).ln_1p());
        let expected = (45.0 * ln_s + c.powi(40) * (c.powi(45) - 1.0) * ln_g).exp();
        assert_close(survival(&table, 40.0, 45.0), expected);
        let typed = Makeham::from_table_form(one_less_s, one_less_g, c).unwrap();
        assert_close(survival(&typed, 40.0, 45.0), expected);
    }
    assert_close(survival(&BE_MR_5, 45.0, 45.0), survival(&BE_MR, 40.0, 45.0));
    assert_close(survival(&BE_FR_5, 45.0, 45.0), survival(&BE_FR, 40.0, 45.0));
}

/// BEL-7, NUM-9, ERR-30
#[test]
fn mr_in_whole_lives_is_the_printed_table() {
    let mut printing = Printing::default();
    printing.round_lx = Some(Rounding::decimals(0, RoundingMode::HalfUp));
    let mut rows = [TableRow::default(); 130];
    let rows =
        Basis::of_mortality(&BE_MR).life_table(&Life::aged(0.0), &printing, &mut rows).unwrap();
    let survivors = [1, 10, 40, 70, 71, 110].map(|age| rows[age].survivors);
    assert_eq!(survivors, [999_415.0, 994_002.0, 965_973.0, 767_741.0, 750_022.0, 23.0]);
    assert_eq!(rows[70].deaths, 17_719.0);
    assert_near(death(&BE_MR, 40.0, 30.0, 1.0), 0.018, 5e-4);
    assert_near(death(&BE_MR, 40.0, 0.0, 30.0), 0.205, 5e-4);
}

#[test]
fn the_callers_own_functions_are_mortalities() {
    let policy = Policy::endowment(50.5, 30.0).with_frequency(every(ENDLESS));
    let claims = integral(0.0, 30.0, |time| v(0.05, time) * density(50.5, time));
    let expected = claims + v(0.05, 30.0) * lives(50.5, 30.0);
    let from_birth = |age| 1e5 * lives(0.0, age);
    let (by_force, by_survival) =
        (ForceFunction::new(&force, &[]), SurvivalFunction::new(&from_birth, &[]));
    for mortality in [&by_force as &dyn Mortality, &by_survival] {
        assert_close(basis(mortality, 0.05).expected_value(&policy).unwrap(), expected);
        let expectation = integral(0.0, 60.0, |time| lives(80.0, time));
        assert_close(lifetime(mortality, 80.0, Statistic::Mean), expectation);
        assert_within(force_of(mortality, 80.0), force(80.0), 1e-9);
    }
    let root = |age: f64| (1.0 - age / 100.0).max(0.0).sqrt();
    assert_close(lifetime(&SurvivalFunction::new(&root, &[100.0]), 40.0, Statistic::Mean), 40.0);

    let (negative, rising) =
        (ForceFunction::new(&|age| 45.0 - age, &[]), SurvivalFunction::new(&|age| age, &[]));
    for wrong in [&negative as &dyn Mortality, &rising] {
        let survival = Basis::of_mortality(wrong).survival(&Policy::life(44.0), 5.0);
        assert_refused(survival, ErrorKind::OutOfRange, Word::Mortality);
    }
    assert_close(death(&by_force, 20.0, 1.0, 1e-9), dies(20.0, 1.0, 1e-9));
}
