//! Insurances and pure endowments.

use viager_core::Statistic::{Moment, Variance};
use viager_core::mortality::{DeMoivre, Makeham, SULT};
use viager_core::{Amounts, ErrorKind, Life, Pattern, Policy, Printing, TableRow};

use crate::reference::{Outcomes, density, dies, lives, v};
use crate::support::*;

const INCREASING: Amounts = Amounts::pattern(Pattern::Increasing);
const DECREASING: Amounts = Amounts::pattern(Pattern::Decreasing);

/// Steps a year k, and periods a year m.
const STEPS: [(f64, f64); 5] =
    [(1.0, 1.0), (1.0, 12.0), (4.0, 12.0), (2.0, ENDLESS), (ENDLESS, ENDLESS)];

fn value(interest: f64, policy: Policy) -> f64 {
    basis(&SULT, interest).expected_value(&policy).unwrap()
}

/// nE_x.
fn survival(interest: f64, age: f64, term: f64) -> f64 {
    v(interest, term) * lives(age, term)
}

/// The value at 60 of cover for ten years, whose benefit depends on the start of the step of death.
fn summed(interest: f64, (k, m): (f64, f64), benefit: impl Fn(f64) -> f64) -> f64 {
    let at_death = |step, time| benefit(step) * v(interest, time) * density(60.0, time);
    match (k, m) {
        (ENDLESS, _) => stepped_integral(10.0, 1.0, |_, time| at_death(time, time)),
        (_, ENDLESS) => stepped_integral(10.0, k, at_death),
        _ => sum(0.0, 10.0 * m, |h| {
            benefit((h * k / m).floor() / k)
                * v(interest, (h + 1.0) / m)
                * dies(60.0, h / m, 1.0 / m)
        }),
    }
}

/// COM-1, COM-2, COM-3, COM-4
#[test]
fn commutation_columns_give_the_values_of_the_sums() {
    for interest in RATES {
        let (basis, mut rows) = (basis(&SULT, interest), [TableRow::default(); 70]);
        let rows = basis.life_table(&Life::aged(20.0), &Printing::default(), &mut rows).unwrap();
        let [young, old] = [40, 55].map(|row| rows[row].commutation.unwrap());
        let [n, s, m, r] = [[young.n, old.n], [young.s, old.s], [young.m, old.m], [young.r, old.r]]
            .map(|column| column.map(Option::unwrap));
        assert_close(young.d, 1e6 * lives(20.0, 40.0) * v(interest, 60.0));
        assert_close(young.c, 1e6 * dies(20.0, 40.0, 1.0) * v(interest, 61.0));
        assert_close(n[0], young.d * sum(0.0, 80.0, |year| survival(interest, 60.0, year)));
        assert_close(m[0], young.d - interest / (1.0 + interest) * n[0]);
        assert_close(r[0], n[0] - interest / (1.0 + interest) * s[0]);

        let (annuity, cover) = (Policy::annuity(60.0).with_term(15.0), Policy::term(60.0, 15.0));
        assert_close(value(interest, Policy::pure_endowment(60.0, 15.0)), old.d / young.d);
        assert_close(value(interest, annuity), (n[0] - n[1]) / young.d);
        assert_close(value(interest, cover), (m[0] - m[1]) / young.d);
        assert_close(
            value(interest, annuity.with_amounts(INCREASING)),
            (s[0] - s[1] - 15.0 * n[1]) / young.d,
        );
        assert_close(
            value(interest, cover.with_amounts(INCREASING)),
            (r[0] - r[1] - 15.0 * m[1]) / young.d,
        );
        let variance = basis.present_value(&Policy::pure_endowment(60.0, 15.0), Variance).unwrap();
        assert_close(variance, v(interest, 30.0) * lives(60.0, 15.0) * dies(60.0, 0.0, 15.0));
    }
}

/// INS-1, INS-2, INS-3, INS-4, INS-6, ERR-13, ERR-14, ERR-19
#[test]
fn level_cover_sums_defers_and_splits() {
    for (interest, m) in
        RATES.into_iter().flat_map(|interest| [1.0, 12.0, ENDLESS].map(|m| (interest, m)))
    {
        let of = |policy: Policy| value(interest, policy.with_frequency(every(m)));
        let cover = summed(interest, (1.0, m), |_| 1.0);
        assert_close(of(Policy::term(60.0, 10.0)), cover);
        assert_close(of(Policy::endowment(60.0, 10.0)), cover + survival(interest, 60.0, 10.0));
        let deferred = survival(interest, 52.5, 7.5) * cover;
        assert_close(of(Policy::term(52.5, 10.0).with_deferral(7.5)), deferred);
        assert_close(
            of(Policy::endowment(52.5, 10.0).with_deferral(7.5)),
            deferred + survival(interest, 52.5, 17.5),
        );
        let later = survival(interest, 60.0, 10.0) * of(Policy::whole_life(70.0));
        assert_close(of(Policy::whole_life(60.0)), cover + later);
    }
}

/// INS-1, INS-3, INS-5, ERR-12
#[test]
fn moments_are_means_at_a_multiple_of_the_force() {
    let of =
        |policy: Policy, statistic| basis(&SULT, 0.05).present_value(&policy, statistic).unwrap();
    for m in [1.0, 4.0, ENDLESS] {
        let cover = Policy::term(60.0, 10.0).with_frequency(every(m));
        let at = |order| summed(1.05_f64.powi(order) - 1.0, (1.0, m), |_| 1.0);
        assert_close(of(cover.with_amount(10.0), Moment(3)), 1000.0 * at(3));
        assert_close(of(cover, Variance), at(2) - at(1) * at(1));
        let parts = of(cover, Variance) + of(Policy::pure_endowment(60.0, 10.0), Variance);
        let endowment = of(Policy::endowment(60.0, 10.0).with_frequency(every(m)), Variance);
        assert_within(endowment, parts - 2.0 * at(1) * survival(0.05, 60.0, 10.0), 1e-10);
    }
}

/// INS-7, INS-8, INS-9, INS-10, INS-11, ERR-15, ERR-18
#[test]
fn benefits_rise_and_fall_in_steps() {
    for (interest, (k, m)) in
        RATES.into_iter().flat_map(|interest| STEPS.map(|steps| (interest, steps)))
    {
        let of = |policy: Policy, amounts: Amounts| {
            value(
                interest,
                policy.with_frequency(every(m)).with_amounts(amounts.with_steps(every(k))),
            )
        };
        let (cover, endowment) = (Policy::term(60.0, 10.0), Policy::endowment(60.0, 10.0));
        let cases = [
            (INCREASING, summed(interest, (k, m), |step| step + 1.0 / k), 10.0),
            (DECREASING, summed(interest, (k, m), |step| 10.0 - step), 1.0 / k),
            (
                INCREASING.with_cap(4.0),
                summed(interest, (k, m), |step| (step + 1.0 / k).min(4.0)),
                4.0,
            ),
        ];
        for (amounts, expected, last) in cases {
            assert_close(of(cover, amounts), expected);
            assert_close(of(endowment, amounts), expected + last * survival(interest, 60.0, 10.0));
        }
        let level = value(interest, cover.with_frequency(every(m)));
        assert_close(of(cover, INCREASING) + of(cover, DECREASING), (10.0 + 1.0 / k) * level);
    }
}

/// INS-10, INS-12, INS-13, ERR-16, ERR-17
#[test]
fn varying_cover_splits_at_an_anniversary() {
    let later = survival(0.05, 60.0, 4.0);
    for (k, m) in STEPS {
        let cover = |age, term| Policy::term(age, term).with_frequency(every(m));
        let level = |age, term| value(0.05, cover(age, term));
        let [rising, falling] = [INCREASING, DECREASING].map(|amounts| {
            move |age, term| {
                value(0.05, cover(age, term).with_amounts(amounts.with_steps(every(k))))
            }
        });
        assert_close(
            rising(60.0, 10.0),
            rising(60.0, 4.0) + later * (rising(64.0, 6.0) + 4.0 * level(64.0, 6.0)),
        );
        assert_close(
            falling(60.0, 10.0),
            falling(60.0, 4.0) + 6.0 * level(60.0, 4.0) + later * falling(64.0, 6.0),
        );
    }
    let capped = value(0.05, Policy::whole_life(60.0).with_amounts(INCREASING.with_cap(10.0)));
    let falling = value(0.05, Policy::term(60.0, 9.0).with_amounts(DECREASING));
    assert_close(capped + falling, 10.0 * value(0.05, Policy::whole_life(60.0)));
}

/// INS-14, INS-15
#[test]
fn indexation_lowers_the_rate() {
    for growth in [-0.02, 0.05, 0.09] {
        let (real, indexed) =
            ((0.05 - growth) / (1.0 + growth), Amounts::LEVEL.with_growth(growth));
        let deferred = Policy::whole_life(60.0).with_deferral(5.0);
        let at_death = deferred.with_frequency(every(ENDLESS));
        let from_issue =
            at_death.with_amount(v(growth, -5.0)).with_amounts(indexed.with_steps(every(ENDLESS)));
        assert_close(value(0.05, from_issue), value(real, at_death));
        assert_close(
            value(0.05, deferred.with_amounts(indexed)),
            v(growth, 6.0) * value(real, deferred),
        );

        let cover = v(growth, 6.0) * value(real, Policy::term(60.0, 10.0).with_deferral(5.0));
        let endowment = Policy::endowment(60.0, 10.0).with_deferral(5.0).with_amounts(indexed);
        assert_close(value(0.05, endowment), cover + v(growth, -9.0) * survival(0.05, 60.0, 15.0));
    }
}

/// INS-21, INS-22
#[test]
fn the_simple_laws_have_closed_forms() {
    let (exponential, uniform) =
        (Makeham::exponential(0.04).unwrap(), DeMoivre::new(100.0, 1.0).unwrap());
    let (q, continuous) = (-(-0.04_f64).exp_m1(), every(ENDLESS));
    for interest in [0.05, -0.03] {
        let delta = f64::ln_1p(interest);
        let of = |policy: Policy| basis(&exponential, interest).expected_value(&policy).unwrap();
        assert_close(
            of(Policy::whole_life(30.0).with_frequency(continuous)),
            0.04 / (0.04 + delta),
        );
        assert_close(of(Policy::annuity(30.0).with_frequency(continuous)), 1.0 / (0.04 + delta));
        assert_close(of(Policy::whole_life(30.0)), q / (q + interest));
        assert_close(of(Policy::annuity(30.0)), (1.0 + interest) / (q + interest));
        let cover = basis(&uniform, interest)
            .expected_value(&Policy::term(40.0, 25.0).with_frequency(continuous));
        assert_close(cover.unwrap(), (1.0 - v(interest, 25.0)) / delta / 60.0);
    }
    // The incomplete gamma function, from mpmath.
    assert_close(value(0.05, Policy::annuity(65.0).with_frequency(continuous)), 13.045257302557962);
    assert_close(value(0.0, Policy::annuity(65.0).with_frequency(continuous)), 22.741616973693027);
}

/// NUM-10
#[test]
fn a_value_that_diverges_is_refused() {
    let law = Makeham::exponential(0.04).unwrap();
    let (cover, annuity) = (Policy::whole_life(30.0), Policy::annuity(30.0));
    let indexed = annuity.with_amounts(Amounts::LEVEL.with_growth(0.1));
    let results = [
        basis(&law, -0.05).expected_value(&cover),
        basis(&law, -0.05).expected_value(&annuity.with_frequency(every(ENDLESS))),
        basis(&law, (-0.04_f64).exp_m1()).expected_value(&annuity),
        basis(&law, 0.05).expected_value(&indexed),
        basis(&law, -0.03).present_value(&cover, Variance),
        basis(&law, -0.0199).present_value(&cover, Variance),
    ];
    for result in results {
        assert_eq!(result.map_err(|error| error.kind()), Err(ErrorKind::Divergent));
    }
}

/// NUM-3
#[test]
fn variances_keep_their_digits_near_zero_interest() {
    let outcomes =
        Outcomes::by_period(60.0, 1.0, |year| (-1e-9_f64.ln_1p() * (year + 1.0)).exp_m1());
    let variance = basis(&SULT, 1e-9).present_value(&Policy::whole_life(60.0), Variance);
    assert_close(variance.unwrap(), outcomes.variance());
    assert_eq!(basis(&SULT, 0.0).present_value(&Policy::whole_life(60.0), Variance), Ok(0.0));
}
