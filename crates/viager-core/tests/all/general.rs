//! Lists and functions of amounts, under any discount.

use viager_core::Statistic::{Mean, Moment, Variance};
use viager_core::discount::DiscountFunction;
use viager_core::mortality::SULT;
use viager_core::{Amounts, Basis, ErrorKind, Policy, Statistic, Word};

use crate::reference::{Outcomes, density, dies, lives, v};
use crate::support::*;

const LIST: [f64; 6] = [3.0, 0.0, 4.0, 1.0, 5.0, 9.0];

fn discount(time: f64) -> f64 {
    1.0 / (1.0 + 0.06 * time)
}

fn statistic(policy: Policy, statistic: Statistic) -> f64 {
    let discount = DiscountFunction::from_issue(&discount, &[]);
    Basis::new(&SULT, &discount).present_value(&policy, statistic).unwrap()
}

fn listed(year: f64) -> f64 {
    LIST.get(year as usize).copied().unwrap_or(0.0)
}

/// GEN-1
#[test]
fn a_list_of_death_benefits_gives_its_own_term() {
    let policy = Policy::term(70.0, ENDLESS).with_amounts(Amounts::listed(&LIST));
    let outcomes = Outcomes::by_period(70.0, 1.0, |year| listed(year) * discount(year + 1.0));
    assert_close(statistic(policy, Mean), outcomes.mean());
    assert_close(statistic(policy, Variance), outcomes.variance());
    let too_long = basis(&SULT, 0.05).expected_value(&policy.with_term(7.0));
    assert_refused(too_long, ErrorKind::OutOfRange, Word::Amounts);
}

/// GEN-2, GEN-4
#[test]
fn a_function_gives_the_benefit_at_death_and_at_maturity() {
    let benefit = |time: f64| 2.0 + time.sin();
    let at_death = |policy: Policy<'static>| {
        policy.with_frequency(every(ENDLESS)).with_amounts(Amounts::function(&benefit))
    };
    let moment = |order| {
        integral(0.0, 8.0, |time| {
            (benefit(time) * discount(time)).powi(order) * density(70.0, time)
        })
    };
    assert_close(statistic(at_death(Policy::term(70.0, 8.0)), Mean), moment(1));
    assert_close(
        statistic(at_death(Policy::term(70.0, 8.0)), Variance),
        moment(2) - moment(1).powi(2),
    );
    let maturity = (benefit(8.0) * discount(8.0)).powi(3) * lives(70.0, 8.0);
    assert_close(
        statistic(at_death(Policy::endowment(70.0, 8.0)), Moment(3)),
        moment(3) + maturity,
    );
}

/// GEN-5, GEN-6
#[test]
fn a_list_of_instalments_has_both_forms_of_the_variance() {
    let policy = Policy::annuity(70.0).with_amounts(Amounts::listed(&LIST));
    let paid = |year| listed(year) * discount(year);
    let outcomes = Outcomes::by_period(70.0, 1.0, |last| sum(0.0, last + 1.0, paid));
    assert_close(statistic(policy, Mean), sum(0.0, 6.0, |year| paid(year) * lives(70.0, year)));
    assert_close(statistic(policy, Variance), outcomes.variance());
    let unpaid = |year| paid(year) * dies(70.0, 0.0, year);
    let variance =
        sum(1.0, 6.0, |j| paid(j) * lives(70.0, j) * (unpaid(j) + 2.0 * sum(0.0, j, unpaid)));
    assert_close(statistic(policy, Variance), variance);
}

/// GEN-7
#[test]
fn a_function_gives_the_rate_of_a_continuous_annuity() {
    let rate = |time: f64| (1.0 + 0.06 * time) * time;
    let policy =
        Policy::annuity(70.0).with_frequency(every(ENDLESS)).with_amounts(Amounts::function(&rate));
    let moment =
        |order| integral(0.0, 65.0, |time| (time * time / 2.0).powi(order) * density(70.0, time));
    assert_close(statistic(policy, Mean), moment(1));
    assert_close(statistic(policy, Variance), moment(2) - moment(1).powi(2));
}

#[test]
fn a_loans_cover_is_its_outstanding_balance() {
    let loan = Amounts::loan(rate(0.04)).with_steps(every(12.0));
    let policy = Policy::term(50.0, 15.0).with_frequency(every(12.0)).with_amounts(loan);
    let owed = |months: f64| sum(1.0, months + 1.0, |month| v(0.04, month / 12.0));
    let claim = |h: f64| owed(180.0 - h) / owed(180.0) * discount((h + 1.0) / 12.0);
    assert_close(
        statistic(policy, Mean),
        sum(0.0, 180.0, |h| claim(h) * dies(50.0, h / 12.0, 1.0 / 12.0)),
    );
}
