//! Life tables: ultimate, select and by cause, and the ages between their rows.

use viager_core::mortality::{Closure, DecrementTable, SSSM, SULT, SelectTable, Table};
use viager_core::{
    Basis, ErrorKind, ForceMethod, Fractional, Leg, Life, Policy, Printing, Statistic, TableRow,
    Word,
};

use crate::reference::{Outcomes, force, lives, v};
use crate::support::*;

const SURVIVORS: [f64; 5] = [1000.0, 900.0, 720.0, 360.0, 0.0];

fn short_table() -> Table<[f64; 5]> {
    Table::from_survivors(60, SURVIVORS, Closure::Refuse).unwrap()
}

/// TAB-1, TAB-2
#[test]
fn survivors_and_rates_determine_each_other() {
    let from_rates = Table::new(60, [0.1, 0.2, 0.5, 1.0, 1.0], Closure::Refuse).unwrap();
    for table in [short_table(), from_rates] {
        let (basis, mut rows) = (Basis::of_mortality(&table), [TableRow::default(); 9]);
        let rows = basis.life_table(&Life::aged(60.0), &Printing::default(), &mut rows).unwrap();
        assert_eq!((rows.len(), rows[3].death_rate), (4, 1.0));
        for (row, pair) in rows.iter().zip(SURVIVORS.windows(2)) {
            assert_close(row.survivors, 1000.0 * pair[0]);
            assert_close(row.deaths, 1000.0 * (pair[0] - pair[1]));
        }
        assert_close(rows[1].expectation.unwrap(), 0.5 + (720.0 + 360.0) / 900.0);
        assert_close(basis.survival(&Policy::life(61.0), 2.0).unwrap(), 360.0 / 900.0);
        assert_close(basis.death(&Policy::life(60.0), 1.0, 2.0).unwrap(), 0.54);
        assert_refused(basis.survival(&Policy::life(59.0), 1.0), ErrorKind::NoData, Word::Age);
        assert_refused(basis.survival(&Policy::life(64.0), 1.0), ErrorKind::OutOfRange, Word::Age);
    }
}

/// NUM-9
#[test]
fn an_open_table_ends_as_its_closure_says() {
    let (life, open) = (Policy::life(60.0), |closure| Table::new(60, [0.1, 0.2], closure).unwrap());
    let expectation =
        |closure| Basis::of_mortality(&open(closure)).curtate_lifetime(&life, Statistic::Mean);
    assert_close(expectation(Closure::LastAge).unwrap(), 0.9);
    assert_close(expectation(Closure::NextAge).unwrap(), 0.9 + 0.72);
    assert_close(expectation(Closure::Repeat).unwrap(), 0.9 / 0.2);
    assert_refused(expectation(Closure::Refuse), ErrorKind::NoData, Word::Closure);

    let table = open(Closure::NextAge);
    let closed_age = |term| Basis::of_mortality(&table).closed_age(&Policy::term(60.0, term));
    assert_eq!([closed_age(2.0), closed_age(3.0)], [None, Some(61)]);
    let refusing = open(Closure::Refuse);
    let matured = basis(&refusing, 0.05).value(&Policy::endowment(60.0, 2.0).with_duration(2.0));
    assert_eq!(matured.unwrap().reserve, 1.0);
}

/// TAB-3, TAB-4, NUM-18
#[test]
fn the_force_is_estimated_from_the_years_around() {
    let table = short_table();
    let estimate = |method, age| {
        let conventions = conventions(|conventions| conventions.force_method = method);
        Basis::of_mortality(&table).with_conventions(conventions).force(&Policy::life(age), 0.0)
    };
    assert_close(estimate(ForceMethod::Survivors, 61.0).unwrap(), (1000.0 - 720.0) / 1800.0);
    assert_close(estimate(ForceMethod::LogRates, 61.0).unwrap(), -0.72_f64.ln() / 2.0);
    assert_refused(estimate(ForceMethod::Survivors, 60.0), ErrorKind::NoData, Word::Age);
    assert_refused(estimate(ForceMethod::LogRates, 63.0), ErrorKind::OutOfRange, Word::Age);
}

/// TAB-5, TAB-6, ERR-6
#[test]
fn a_select_life_follows_its_row_and_then_the_ultimate_rates() {
    let ultimate = Table::new(42, vec![0.3, 0.4, 0.5], Closure::NextAge).unwrap();
    let table = SelectTable::new(40, 2, vec![0.1, 0.2, 0.15, f64::NAN], ultimate).unwrap();
    let basis = Basis::of_mortality(&table);
    let survival = |age, since_selection, time| {
        let mut policy = Policy::life(age);
        policy.first.since_selection = since_selection;
        basis.survival(&policy, time)
    };
    assert_close(survival(40.0, 0.0, 4.0).unwrap(), 0.9 * 0.8 * 0.7 * 0.6);
    assert_close(survival(41.0, 1.0, 2.0).unwrap(), 0.8 * 0.7);
    assert_close(survival(42.0, ENDLESS, 2.0).unwrap(), 0.7 * 0.6);
    // Between two rows, the first year runs from selection and has a blend of 0.1 and 0.15.
    assert_close(survival(40.2, 0.0, 1.0).unwrap(), 0.89);
    assert_close(survival(40.5, 0.0, 0.5).unwrap(), 1.0 - 0.125 / 2.0);
    assert_refused(survival(40.5, 0.0, 1.5), ErrorKind::NoData, Word::Age);
    assert_refused(survival(41.5, 0.0, 0.5), ErrorKind::NoData, Word::Age);
    // So have the later years, in which the older row's lives are the first to have all died.
    assert_close(survival(43.25, 3.0, 2.0).unwrap(), (1.0 - 0.425) * (1.0 - 0.625));
    assert_close(survival(45.25, 5.0, 1.0).unwrap(), 0.0);
    assert_close(survival(41.0, 0.0, 1.0).unwrap(), 0.85);
    assert_refused(survival(41.0, 0.0, 2.0), ErrorKind::NoData, Word::Age);
    assert_refused(survival(42.0, 0.0, 1.0), ErrorKind::NoData, Word::Age);

    let mut rows = [TableRow::default(); 4];
    let rows = basis.life_table(&Life::aged(40.0), &Printing::default(), &mut rows).unwrap();
    assert_close(rows[3].survivors, rows[0].survivors * (0.9 * 0.8) * 0.7);
}

#[test]
fn a_select_law_wears_off() {
    let select = integral(0.0, 2.0, |time| 0.9_f64.powf(2.0 - time) * force(50.5 + time));
    let survival = Basis::of_mortality(&SSSM).survival(&Policy::life(50.5), 10.0);
    assert_close(survival.unwrap(), (-select).exp() * lives(52.5, 8.0));
}

/// FRA-1, FRA-2, FRA-3, FRA-4, NUM-5
#[test]
fn each_rule_interpolates_the_survivors() {
    type Between = fn(f64, f64, f64) -> f64;
    let rules: [(Fractional, Between, f64); 3] = [
        (Fractional::Udd, |l, next, t| (1.0 - t) * l + t * next, 0.2 / 0.95),
        (Fractional::ConstantForce, |l, next, t| l.powf(1.0 - t) * next.powf(t), -0.8_f64.ln()),
        (Fractional::Balducci, |l, next, t| 1.0 / ((1.0 - t) / l + t / next), 0.2 / 0.85),
    ];
    let table = short_table();
    for (rule, between, force) in rules {
        let basis = basis(&table, 0.0).with_conventions(conventions(|c| c.fractional = rule));
        let (life, alive) = (Policy::life(61.25), between(900.0, 720.0, 0.25));
        assert_close(basis.force(&life, 0.0).unwrap(), force);
        assert_close(
            basis.death(&life, 0.0, 0.5).unwrap(),
            1.0 - between(900.0, 720.0, 0.75) / alive,
        );
        assert_close(basis.survival(&life, 1.5).unwrap(), between(720.0, 360.0, 0.75) / alive);
        assert_close(basis.survival(&life, 2.0).unwrap(), 270.0 / alive);
        let at_death = Policy::whole_life(61.25).with_frequency(every(ENDLESS));
        assert_close(basis.expected_value(&at_death).unwrap(), 1.0);
    }
}

/// FRA-5, FRA-6, LIF-9
#[test]
fn the_time_lived_in_the_year_of_death_depends_on_the_rule() {
    let table = short_table();
    let under =
        |rule| Basis::of_mortality(&table).with_conventions(conventions(|c| c.fractional = rule));
    let (life, uniform) = (Policy::life(60.0), under(Fractional::Udd));
    for year in [0.0, 1.0, 2.0, 3.0] {
        let early = uniform.death(&life, year, 0.3).unwrap();
        assert_close(early, 0.3 * uniform.death(&life, year, 1.0).unwrap());
    }
    let lived =
        |rule| (under(rule).lifetime(&life.with_term(1.0), Statistic::Mean).unwrap() - 0.9) / 0.1;
    assert_close(lived(Fractional::Udd), 0.5);
    assert_close(lived(Fractional::ConstantForce), -1.0 / 0.9_f64.ln() - 9.0);
}

#[test]
fn a_factor_on_the_rates_stops_at_one() {
    let mut policy = Policy::life(60.0);
    policy.first.qx_factor = 2.5;
    let expectation =
        Basis::of_mortality(&short_table()).curtate_lifetime(&policy, Statistic::Mean);
    assert_close(expectation.unwrap(), 0.75 + 0.75 * 0.5);
    let on_a_law = Basis::of_mortality(&SULT).survival(&policy, 1.0);
    assert_refused(on_a_law, ErrorKind::Meaningless, Word::QxFactor);
}

/// DEC-1
#[test]
fn benefits_are_paid_by_cause() {
    let table =
        DecrementTable::new(60, 2, [0.1, 0.2, 0.15, 0.05, 0.25, 0.75], Closure::Refuse).unwrap();
    let (basis, legs) = (basis(&table, 0.05), [Leg::on_exit_by(0).times(3.0), Leg::on_exit_by(1)]);
    let exits = [(1.0, 0.1, 0.2), (2.0, 0.7 * 0.15, 0.7 * 0.05), (3.0, 0.56 * 0.25, 0.56 * 0.75)];
    let outcomes = exits.map(|(t, death, other)| [(3.0 * v(0.05, t), death), (v(0.05, t), other)]);
    let (outcomes, scheme) = (Outcomes(outcomes.concat()), Policy::of_legs(60.0, &legs));
    assert_close(basis.expected_value(&scheme).unwrap(), outcomes.mean());
    assert_close(basis.present_value(&scheme, Statistic::Variance).unwrap(), outcomes.variance());
    assert_close(
        basis.present_value(&scheme, Statistic::Quantile(0.7)).unwrap(),
        outcomes.quantile(0.7),
    );

    // A policy year that spans two years of age, with the exits paid at its end or at once.
    let mut by_cause = Policy::term(60.5, 1.0);
    by_cause.cause = Some(1);
    assert_close(basis.expected_value(&by_cause).unwrap(), (0.1 + 0.7 * 0.025) / 0.85 / 1.05);
    let spread = |from| integral(from, from + 0.5, |time| v(0.05, time));
    let at_once = (0.2 * spread(0.0) + 0.035 * spread(0.5)) / 0.85;
    assert_close(basis.expected_value(&by_cause.with_frequency(every(ENDLESS))).unwrap(), at_once);
    by_cause.cause = Some(2);
    assert_refused(basis.expected_value(&by_cause), ErrorKind::OutOfRange, Word::Cause);
}

#[test]
fn rates_per_thousand_do_not_pass_for_a_table_that_ends_at_once() {
    assert!(Table::new(30, [0.9, 1.0, 1.1], Closure::Refuse).is_err());
    assert!(Table::new(30, [0.9, 1.0, 0.0, f64::NAN], Closure::Refuse).is_ok());
}
