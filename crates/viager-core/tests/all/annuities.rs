//! Life annuities.

use viager_core::Statistic::{Mean, Moment, Variance};
use viager_core::mortality::SULT;
use viager_core::{
    Amounts, Flow, FlowKind, Frequency, Life, Pattern, Policy, PremiumKind, Statistic,
};

use crate::reference::{Outcomes, density, lives, v};
use crate::support::*;

const INCREASING: Amounts = Amounts::pattern(Pattern::Increasing);

fn statistic(interest: f64, policy: Policy, statistic: Statistic) -> f64 {
    basis(&SULT, interest).present_value(&policy, statistic).unwrap()
}

fn value(interest: f64, policy: Policy) -> f64 {
    statistic(interest, policy, Mean)
}

fn annuity(age: f64, term: f64, m: f64) -> Policy<'static> {
    Policy::annuity(age).with_term(term).with_frequency(every(m))
}

/// nE_x.
fn survival(interest: f64, age: f64, term: f64) -> f64 {
    v(interest, term) * lives(age, term)
}

/// ANN-1, ANN-2, ANN-3, NUM-8
#[test]
fn annuities_are_sums_of_pure_endowments() {
    for interest in [0.05, 0.0, -0.03, -0.5] {
        let endowment = |time| survival(interest, 60.25, time);
        assert_close(
            value(interest, annuity(60.25, 10.0, ENDLESS)),
            integral(0.0, 10.0, endowment),
        );
        for (m, term) in [(1.0, 5.0), (12.0, 10.5), (52.0, 2.0), (4.0, ENDLESS)] {
            let (policy, count) = (annuity(60.25, term, m), term.min(85.0) * m);
            assert_close(value(interest, policy), sum(0.0, count, |h| endowment(h / m)) / m);
            assert_close(
                value(interest, policy.in_arrears()),
                sum(1.0, count + 1.0, |h| endowment(h / m)) / m,
            );
        }
    }
}

/// ANN-4, ANN-9, ANN-10, ERR-23, ERR-24, ERR-25
#[test]
fn an_annuity_is_a_function_of_its_endowment() {
    for (interest, m) in [(0.05, 1.0), (-0.03, 12.0), (0.08, ENDLESS)] {
        let (discount, doubled) =
            (rate(interest).nominal_discount(every(m)), interest * (2.0 + interest));
        let (policy, endowment) =
            (annuity(60.0, 25.0, m), Policy::endowment(60.0, 25.0).with_frequency(every(m)));
        let [mean, square] = [interest, doubled].map(|interest| value(interest, endowment));
        assert_close(value(interest, policy), (1.0 - mean) / discount);
        assert_within(
            statistic(interest, policy, Variance),
            (square - mean * mean) / discount.powi(2),
            1e-10,
        );
        let longer = statistic(interest, policy.with_term(25.0 + 1.0 / m), Variance);
        assert_close(statistic(interest, policy.in_arrears(), Variance), longer);

        for policy in [policy, policy.with_term(ENDLESS), policy.with_guarantee(10.0)] {
            let [mean, at_double] = [interest, doubled].map(|interest| value(interest, policy));
            let square = 2.0 / discount * (mean - at_double) + at_double / m;
            assert_close(statistic(interest, policy, Moment(2)), square);
            let deferred = statistic(
                interest,
                policy.with_life(Life::aged(55.0)).with_deferral(5.0),
                Moment(2),
            );
            assert_close(deferred, v(interest, 10.0) * lives(55.0, 5.0) * square);
        }
    }
}

/// ANN-5, ANN-6, ANN-7, ERR-20, ERR-21, ERR-27
#[test]
fn annuities_are_deferred_guaranteed_and_accumulated() {
    for (interest, m) in RATES.into_iter().zip([1.0, 12.0, ENDLESS]) {
        for policy in [annuity(60.0, ENDLESS, m), annuity(60.0, ENDLESS, m).in_arrears()] {
            let (deferred, temporary) = (policy.with_deferral(10.0), policy.with_term(10.0));
            let later = survival(interest, 60.0, 10.0)
                * value(interest, policy.with_life(Life::aged(70.0)));
            assert_close(value(interest, deferred), later);
            assert_close(value(interest, policy), value(interest, temporary) + later);

            let mut certain = Policy::annuity_certain(10.0).with_frequency(every(m));
            certain.timing = policy.timing;
            let guaranteed = policy.with_guarantee(10.0);
            assert_close(value(interest, guaranteed), value(interest, certain) + later);
            assert_close(
                statistic(interest, guaranteed, Variance),
                statistic(interest, deferred, Variance),
            );

            let accumulated = basis(&SULT, interest).accumulated_value(&temporary).unwrap();
            assert_close(accumulated, value(interest, temporary) / survival(interest, 60.0, 10.0));
        }
    }
}

/// ANN-8, ANN-11, ANN-12, ERR-26, ERR-28
#[test]
fn yearly_annuities_recurse() {
    for interest in RATES {
        let level = |age, term| value(interest, annuity(age, term, 1.0));
        let rising = |age, term| annuity(age, term, 1.0).with_amounts(INCREASING);
        let endowment = |years| survival(interest, 60.0, years);
        assert_close(level(60.0, 20.0), 1.0 + endowment(1.0) * level(61.0, 19.0));
        assert_close(level(60.0, 20.0), level(60.0, 19.0) + endowment(19.0));
        assert_close(
            value(interest, Policy::annuity(60.0).in_arrears()),
            endowment(1.0) * level(61.0, ENDLESS),
        );

        assert_close(
            value(interest, rising(60.0, 20.0)),
            sum(0.0, 20.0, |j| (j + 1.0) * endowment(j)),
        );
        assert_close(
            value(interest, rising(60.0, 20.0).in_arrears()),
            sum(1.0, 21.0, |j| j * endowment(j)),
        );
        let later = value(interest, rising(61.0, 19.0)) + level(61.0, 19.0);
        assert_close(value(interest, rising(60.0, 20.0)), 1.0 + endowment(1.0) * later);
    }
}

/// ANN-13, ANN-14, ERR-22
#[test]
fn stepped_annuities_are_layers_of_level_ones() {
    for policy in [annuity(60.0, 12.0, ENDLESS), annuity(60.0, 12.0, 4.0).in_arrears()] {
        let layer = |deferral, term| value(0.05, policy.with_deferral(deferral).with_term(term));
        let stepped = |amounts| value(0.05, policy.with_deferral(5.0).with_amounts(amounts));
        assert_close(
            stepped(INCREASING.with_cap(7.0)),
            sum(0.0, 7.0, |j| layer(5.0 + j, 12.0 - j)),
        );
        assert_close(
            stepped(Amounts::pattern(Pattern::Decreasing)),
            sum(1.0, 13.0, |j| layer(5.0, j)),
        );
    }
}

/// ANN-15, ANN-16
#[test]
fn indexation_counts_from_the_first_payment() {
    for (growth, m) in [(0.02, 1.0), (0.05, ENDLESS), (0.09, ENDLESS), (-0.04, 12.0)] {
        let policy = annuity(60.0, ENDLESS, m).with_deferral(5.0);
        let indexed = policy.with_amounts(Amounts::LEVEL.with_growth(growth).with_steps(every(m)));
        assert_close(
            value(0.05, indexed),
            v(growth, 5.0) * value((0.05 - growth) / (1.0 + growth), policy),
        );
    }
}

#[test]
fn an_apportionable_annuity_is_settled_to_the_day_of_death() {
    let paid = |count: f64, late: f64| sum(0.0, count, |h| v(0.05, (h + late) / 4.0)) / 4.0;
    for (mut policy, late) in
        [(annuity(80.0, 5.0, 4.0), 0.0), (annuity(80.0, 5.0, 4.0).in_arrears(), 1.0)]
    {
        policy.apportionable = true;
        let moment = |order| {
            let on_death = stepped_integral(5.0, 4.0, |start, time| {
                let settled = (time - start - (1.0 - late) / 4.0) * v(0.05, time);
                (paid(4.0 * start + 1.0 - late, late) + settled).powi(order) * density(80.0, time)
            });
            on_death + paid(20.0, late).powi(order) * lives(80.0, 5.0)
        };
        assert_close(value(0.05, policy), moment(1));
        assert_close(statistic(0.05, policy, Moment(2)), moment(2));

        // With no interest, it pays for exactly the time lived, as a continuous annuity does.
        let mut pension =
            policy.with_reversion(Life::aged(77.0), 0.6).with_deferral(2.0).with_guarantee(1.0);
        let continuous = value(0.0, pension.with_frequency(every(ENDLESS)));
        assert_close(value(0.0, pension), continuous);
        pension.apportionable = false;
        assert!((value(0.0, pension) - continuous).abs() > 1e-3);
    }
}

/// ANN-9, NUM-3
#[test]
fn the_variance_holds_at_zero_interest() {
    let years = Outcomes::by_period(60.0, 12.0, |month| ((month + 1.0) / 12.0).min(20.0));
    assert_close(statistic(0.0, annuity(60.0, 20.0, 12.0), Variance), years.variance());
}

/// The recursion takes a block of years at a time, and a deferral may end with any block.
#[test]
fn a_continuous_annuity_is_paid_after_a_deferral_of_any_length() {
    let basis = basis(&*crate::samples::sample_named("table").mortality, 0.03);
    let growing = Amounts::LEVEL.with_growth(0.01);
    let annuity =
        |age| Policy::annuity(age).with_frequency(Frequency::Continuous).with_amounts(growing);
    for (age, deferral) in
        [20.0, 20.5].into_iter().flat_map(|age| (1..=70).map(move |years| (age, f64::from(years))))
    {
        let value = |policy: Policy| basis.expected_value(&policy).unwrap();
        let later = value(Policy::pure_endowment(age, deferral)) * value(annuity(age + deferral));
        assert_close(value(annuity(age).with_deferral(deferral)), later);
    }
}

#[test]
fn the_flows_of_a_continuously_rising_annuity_are_not_weighted_by_interest() {
    let rising = Amounts::pattern(Pattern::Increasing).with_steps(Frequency::Continuous);
    let policy =
        Policy::annuity_certain(3.0).with_frequency(Frequency::Continuous).with_amounts(rising);
    let (basis, mut years) = (basis(&SULT, 0.08), [0.0; 3]);
    let mut add = |flow: &Flow| {
        if flow.kind == FlowKind::Annuity {
            years[flow.period(Frequency::YEARLY) as usize] += flow.expected();
        }
    };
    basis.appraise(&policy).unwrap().flows(PremiumKind::Net, Frequency::YEARLY, &mut add).unwrap();
    years
        .into_iter()
        .zip([0.5, 1.5, 2.5])
        .for_each(|(found, expected)| assert_close(found, expected));
}
