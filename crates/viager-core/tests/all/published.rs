//! Published answers, to their last digit.

use viager_core::mortality::{Closure, DecrementTable, SULT, Table};
use viager_core::{
    AnnuityMethod, Conventions, Figure, Frequency, InsuranceMethod, Leg, Per, Policy, PremiumKind,
    Statistic, Window,
};

use crate::support::*;

/// Holds a figure to a sample answer of the Society of Actuaries' FAM-L, on `sult` at 5%.
#[track_caller]
fn assert_answer(policy: Policy, change: fn(&mut Conventions), figure: Figure, answer: f64) {
    let basis = basis(&SULT, 0.05).with_conventions(conventions(change));
    assert_near(basis.figure(&policy, figure).unwrap(), answer, 0.005);
}

#[test]
fn a_monthly_premium_under_uniform_deaths() {
    let policy = Policy::whole_life(45.0).with_amount(1e5).with_frequency(Frequency::Continuous);
    let policy = policy.with_premium_term(20.0).with_premium_frequency(Frequency::MONTHLY);
    let uniform = |c: &mut Conventions| {
        (c.annuity_method, c.insurance_method) = (AnnuityMethod::Udd, InsuranceMethod::Udd)
    };
    assert_answer(policy, uniform, Figure::Instalment, 102.41);
}

#[test]
fn the_standard_deviation_of_a_loss() {
    let deviation =
        basis(&SULT, 0.05).loss(&Policy::whole_life(45.0).with_amount(2e5), Statistic::Sd);
    assert_near(deviation.unwrap(), 25_441.69, 0.005);
}

#[test]
fn a_gross_premium_with_commission() {
    let commission = |c: &mut Conventions| {
        (c.expenses.initial_per_premium, c.expenses.renewal_per_premium) = (0.19, 0.04)
    };
    assert_answer(
        Policy::whole_life(35.0).with_amount(1e5),
        commission,
        Figure::GrossPremium,
        534.41,
    );
}

#[test]
fn a_deferred_annuity_whose_single_premium_is_refunded() {
    let legs = [Leg::annuity(), Leg::on_death().per(Per::PremiumsPaid).during(Window::Deferral)];
    let policy = Policy::of_legs(40.0, &legs).with_deferral(20.0).with_amount(30_000.0);
    assert_answer(policy.with_premium_term(0.0), |_| (), Figure::Premium, 166_362.84);
}

#[test]
fn an_expense_reserve() {
    let mut policy = Policy::whole_life(45.0).with_amount(1e5).with_duration(5.0);
    (policy.premiums.charged, policy.premiums.charged_as) = (Some(977.6), Some(PremiumKind::Gross));
    let expenses = |Conventions { expenses, .. }: &mut Conventions| {
        (expenses.initial_per_premium, expenses.initial_per_policy) = (0.6, 500.0);
        (expenses.renewal_per_premium, expenses.renewal_per_policy) = (0.02, 50.0);
    };
    assert_answer(policy, expenses, Figure::ExpenseReserve, -971.89);
}

#[test]
fn a_full_preliminary_term_reserve() {
    let policy = Policy::endowment(40.0, 30.0).with_amount(1000.0).with_duration(10.0);
    assert_answer(policy, |_| (), Figure::FptReserve, 180.11);
}

/// The problem counts each year's premium at its end, and takes lapses from all who began it.
#[test]
fn the_life_modeling_problem_by_causes_and_by_lapses() {
    let deaths = [0.001, 0.002, 0.003, 0.003, 0.004, 0.004, 0.005, 0.007, 0.009, 0.011];
    let lapses = [0.05, 0.07, 0.08, 0.10, 0.14, 0.20, 0.20, 0.20, 0.10, 0.04];
    let mut policy = Policy::term(0.0, 10.0).with_amount(25_000.0);
    (policy.premiums.charged, policy.premiums.charged_as) =
        (Some(100.0 / 1.02), Some(PremiumKind::Net));

    let of_survivors: Vec<_> = lapses.iter().zip(deaths).map(|(w, q)| w / (1.0 - q)).collect();
    let table = Table::new(0, deaths, Closure::Refuse).unwrap();
    let by_lapses = basis(&table, 0.02).with_lapses(&of_survivors).value(&policy);
    assert_near(-by_lapses.unwrap().reserve, 50.324_83, 5e-6);

    let rates: Vec<_> = deaths.into_iter().zip(lapses).flat_map(<[f64; 2]>::from).collect();
    let table = DecrementTable::new(0, 2, rates, Closure::Refuse).unwrap();
    policy.cause = Some(0);
    assert_near(-basis(&table, 0.02).value(&policy).unwrap().reserve, 50.324_83, 5e-6);
}
