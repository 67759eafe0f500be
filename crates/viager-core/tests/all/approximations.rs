//! The textbook rules for payments within the year.

use viager_core::mortality::{BE_MR, SULT};
use viager_core::{
    Amounts, AnnuityMethod, Basis, ErrorKind, InsuranceMethod, Life, Pattern, Policy, Statistic,
    Status, Word,
};

use crate::reference::{dies, force, lives, lives_on_table, v};
use crate::samples::TABLE;
use crate::support::*;

const INCREASING: Amounts = Amounts::pattern(Pattern::Increasing);
const DECREASING: Amounts = Amounts::pattern(Pattern::Decreasing);

fn annuities_by(method: AnnuityMethod, basis: Basis) -> Basis {
    basis.with_conventions(conventions(|conventions| conventions.annuity_method = method))
}

fn insurances_by(method: InsuranceMethod, basis: Basis) -> Basis {
    basis.with_conventions(conventions(|conventions| conventions.insurance_method = method))
}

fn value(basis: Basis, policy: Policy) -> f64 {
    basis.expected_value(&policy).unwrap()
}

/// The year-end value at 60 and 5% of ten years' cover.
fn yearly_cover(benefit: impl Fn(f64) -> f64) -> f64 {
    sum(0.0, 10.0, |year| benefit(year) * v(0.05, year + 1.0) * dies(60.0, year, 1.0))
}

/// INS-16, INS-17, INS-18, NUM-2
#[test]
fn the_uniform_rule_for_insurances_is_exact_on_a_uniform_table() {
    for interest in [0.05, 0.0, 1e-8, -0.03] {
        let exact = basis(&*TABLE, interest);
        let by_rule = insurances_by(InsuranceMethod::Udd, exact);
        for (k, m) in [(1.0, 4.0), (4.0, 12.0), (12.0, ENDLESS), (ENDLESS, ENDLESS)] {
            let policy = Policy::endowment(60.0, 10.0).with_deferral(3.0).with_frequency(every(m));
            assert_close(value(by_rule, policy), value(exact, policy));
            let square = |basis: Basis| basis.present_value(&policy, Statistic::Moment(2)).unwrap();
            assert_close(square(by_rule), square(exact));
            for amounts in [INCREASING, INCREASING.with_cap(4.0), DECREASING] {
                let policy = policy.with_amounts(amounts.with_steps(every(k)));
                assert_close(value(by_rule, policy), value(exact, policy));
                assert_close(
                    value(by_rule, policy.with_duration(5.0)),
                    value(exact, policy.with_duration(5.0)),
                );
            }
        }
    }
}

/// INS-17, NUM-3
#[test]
fn the_variance_by_the_uniform_rule_keeps_its_digits() {
    for interest in [0.05, 1e-3, 1e-8, 0.0, -0.03] {
        let (exact, variance) = (basis(&*TABLE, interest), Statistic::Variance);
        for (policy, m) in
            [(Policy::whole_life(60.0), 12.0), (Policy::endowment(30.0, 5.0), ENDLESS)]
        {
            let policy = policy.with_frequency(every(m));
            let by_rule =
                insurances_by(InsuranceMethod::Udd, exact).present_value(&policy, variance);
            assert_within(by_rule.unwrap(), exact.present_value(&policy, variance).unwrap(), 1e-10);
        }
    }
}

/// INS-16, INS-19, INS-20, GEN-3
#[test]
fn a_law_is_approximated_from_its_year_end_values() {
    let [uniform, accelerated] = [InsuranceMethod::Udd, InsuranceMethod::Accelerated]
        .map(|method| insurances_by(method, basis(&SULT, 0.05)));
    let (at_death, level) =
        (Policy::term(60.0, 10.0).with_frequency(every(ENDLESS)), yearly_cover(|_| 1.0));
    let list = [3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0];
    let listed = yearly_cover(|year| list[year as usize]);
    assert_close(
        value(uniform, at_death.with_amounts(Amounts::listed(&list))),
        0.05 / 1.05_f64.ln() * listed,
    );

    let endowment = Policy::endowment(60.0, 10.0).with_frequency(every(12.0));
    let maturity = v(0.05, 10.0) * lives(60.0, 10.0);
    assert_close(value(accelerated, endowment), v(0.05, -11.0 / 24.0) * level + maturity);
    let falling = at_death.with_amounts(DECREASING.with_steps(every(ENDLESS)));
    assert_close(value(accelerated, falling), 1.05_f64.sqrt() * yearly_cover(|year| 9.5 - year));
    let rising = at_death.with_amounts(INCREASING.with_steps(every(4.0)).with_cap(6.0));
    let capped = yearly_cover(|year| if year < 6.0 { year + 1.0 - 3.0 / 8.0 } else { 6.0 });
    assert_close(value(accelerated, rising), 1.05_f64.sqrt() * capped);

    // The rule of moments: the same approximation at twice the force.
    let doubled =
        value(insurances_by(InsuranceMethod::Accelerated, basis(&SULT, 0.1025)), endowment);
    let variance = accelerated.present_value(&endowment, Statistic::Variance).unwrap();
    assert_within(variance, doubled - value(accelerated, endowment).powi(2), 1e-10);
}

/// ANN-17, ANN-18, NUM-2
#[test]
fn the_uniform_rule_for_annuities_is_exact_on_a_uniform_table() {
    for (interest, m) in [(0.05, 12.0), (0.0, 4.0), (1e-8, 12.0), (-0.03, ENDLESS)] {
        let exact = basis(&*TABLE, interest);
        let life = Policy::annuity(60.0).with_frequency(every(m));
        let deferred = life.with_deferral(5.0).with_term(20.0);
        for policy in
            [life, deferred, deferred.with_guarantee(10.0), deferred.with_amounts(INCREASING)]
        {
            for policy in [policy, policy.in_arrears(), policy.with_duration(8.0)] {
                assert_close(
                    value(annuities_by(AnnuityMethod::Udd, exact), policy),
                    value(exact, policy),
                );
            }
        }
    }
}

/// ANN-19, ANN-20, TAB-4
#[test]
fn the_traditional_rule_and_woolhouse_follow_their_formulas() {
    let on_table = |age: f64| -lives_on_table(age - 1.0, 2.0).ln() / 2.0;
    type Model<'a> = (Basis<'a>, fn(f64, f64) -> f64, &'a dyn Fn(f64) -> f64);
    let models: [Model; 2] =
        [(basis(&SULT, 0.05), lives, &force), (basis(&*TABLE, 0.05), lives_on_table, &on_table)];
    for ((basis, lives, force), m) in
        models.into_iter().flat_map(|model| [(model, 12.0), (model, ENDLESS)])
    {
        let endowment = |time| v(0.05, time) * lives(60.0, time);
        let slope = |time| endowment(time) * (1.05_f64.ln() + force(60.0 + time));
        let policy =
            Policy::annuity(60.0).with_deferral(5.0).with_term(15.0).with_frequency(every(m));
        let two_terms =
            sum(5.0, 20.0, endowment) - (1.0 - 1.0 / m) / 2.0 * (endowment(5.0) - endowment(20.0));
        let three_terms = two_terms - (1.0 - 1.0 / m / m) / 12.0 * (slope(5.0) - slope(20.0));
        for (method, expected) in
            [(AnnuityMethod::Traditional, two_terms), (AnnuityMethod::Woolhouse, three_terms)]
        {
            assert_close(value(annuities_by(method, basis), policy), expected);
            let in_arrears = expected - (endowment(5.0) - endowment(20.0)) / m;
            assert_close(value(annuities_by(method, basis), policy.in_arrears()), in_arrears);
        }
    }
}

/// ANN-20
#[test]
fn woolhouse_is_close_on_any_status_of_a_smooth_law() {
    let (exact, life) = (basis(&SULT, 0.05), Policy::annuity(60.0).with_frequency(every(12.0)));
    let spouse = Life::aged(57.0);
    let policies = [
        life,
        life.with_amounts(Amounts::LEVEL.with_growth(0.02)),
        life.with_second(spouse, Status::LastSurvivor),
        life.with_second(spouse, Status::Reversionary),
        life.with_reversion(spouse, 0.6).with_deferral(5.0).with_guarantee(5.0),
    ];
    for policy in policies {
        assert_near(
            value(annuities_by(AnnuityMethod::Woolhouse, exact), policy),
            value(exact, policy),
            1e-6,
        );
    }
}

/// NUM-18
#[test]
fn a_rule_that_does_not_apply_is_refused() {
    let (woolhouse, monthly) =
        (annuities_by(AnnuityMethod::Woolhouse, basis(&BE_MR, 0.03)), every(12.0));
    let annuity = |age| Policy::annuity(age).with_frequency(monthly);
    assert_refused(
        woolhouse.expected_value(&annuity(130.0)),
        ErrorKind::OutOfRange,
        Word::AnnuityMethod,
    );
    for policy in [annuity(60.0).with_term(2.5), annuity(60.0).with_duration(0.5)] {
        assert_refused(
            woolhouse.expected_value(&policy),
            ErrorKind::Unsupported,
            Word::AnnuityMethod,
        );
    }
    let variance = woolhouse.present_value(&annuity(60.0), Statistic::Variance);
    assert_refused(variance, ErrorKind::Unsupported, Word::AnnuityMethod);
}
