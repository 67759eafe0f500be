//! Statuses of two lives, against double sums over the years of their deaths.

use viager_core::Statistic::{Mean, Quantile, Variance};
use viager_core::mortality::{BE_FR, SULT};
use viager_core::{Alive, Basis, ErrorKind, Life, Policy, Statistic, Status, Word};

use crate::reference::{Outcomes, density, force, lives, root, v};
use crate::support::*;

const AGES: [f64; 2] = [70.0, 64.5];

fn couple(policy: Policy, status: Status) -> Policy {
    policy.with_life(Life::aged(AGES[0])).with_second(Life::aged(AGES[1]), status)
}

/// The value of 1 on each anniversary from `first` to `last`.
fn paid(first: f64, last: f64) -> f64 {
    sum(first, last + 1.0, |year| v(0.04, year))
}

#[track_caller]
fn assert_distributed(statistic: impl Fn(Statistic) -> f64, outcomes: &Outcomes) {
    assert_close(statistic(Mean), outcomes.mean());
    assert_within(statistic(Variance), outcomes.variance(), 1e-10);
    for probability in [0.1, 0.6, 0.95] {
        assert_close(statistic(Quantile(probability)), outcomes.quantile(probability));
    }
}

/// TWO-1, TWO-2, TWO-3
#[test]
fn statuses_hold_with_the_products_of_the_two_survivals() {
    let (basis, [x, y]) = (Basis::of_mortality(&SULT), AGES.map(|age| lives(age, 15.0)));
    let expected = [
        (Status::Joint, x * y),
        (Status::LastSurvivor, x + y - x * y),
        (Status::ExactlyOne, x + y - 2.0 * x * y),
        (Status::Reversionary, y * (1.0 - x)),
    ];
    let of = |status| couple(Policy::life(0.0), status);
    for (status, expected) in expected {
        assert_close(basis.survival(&of(status), 15.0).unwrap(), expected);
    }
    assert_close(basis.force(&of(Status::Joint), 15.0).unwrap(), force(85.0) + force(79.5));
    assert_close(basis.death(&of(Status::LastSurvivor), 0.0, 15.0).unwrap(), (1.0 - x) * (1.0 - y));
    let last_death = density(70.0, 15.0) * (1.0 - y) + density(64.5, 15.0) * (1.0 - x);
    assert_close(basis.density(&of(Status::LastSurvivor), 15.0).unwrap(), last_death);
    assert_refused(
        basis.death(&of(Status::ExactlyOne), 0.0, 15.0),
        ErrorKind::Meaningless,
        Word::Status,
    );
}

/// TWO-4, TWO-5
#[test]
fn the_equal_age_keeps_the_joint_survival() {
    let joint = couple(Policy::life(0.0), Status::Joint);
    let expected = 70.0 + ((1.0 + 1.124_f64.powf(-5.5)) / 2.0).ln() / 1.124_f64.ln();
    for term in [1.0, 30.0] {
        assert_close(Basis::of_mortality(&SULT).equal_age(&joint, term).unwrap(), expected);
    }
    let mixed = Basis::of_mortality(&SULT).with_mortality2(&BE_FR);
    let equal = Life::aged(mixed.equal_age(&joint, 10.0).unwrap());
    let twins = joint.with_life(equal).with_second(equal, Status::Joint);
    assert_close(mixed.survival(&twins, 10.0).unwrap(), mixed.survival(&joint, 10.0).unwrap());
}

#[test]
fn annuities_on_two_lives_have_the_distribution_of_the_double_sum() {
    type Value = fn(f64, f64) -> f64;
    let annuity = Policy::annuity(70.0);
    let pension =
        annuity.with_reversion(Life::aged(64.5), 0.6).with_deferral(3.0).with_guarantee(5.0);
    let cases: [(Policy, Value); 5] = [
        (couple(annuity, Status::Joint), |x, y| paid(0.0, x.min(y))),
        (couple(annuity, Status::LastSurvivor), |x, y| paid(0.0, x.max(y))),
        (couple(annuity, Status::Reversionary), |x, y| paid(x + 1.0, y)),
        (couple(annuity, Status::ExactlyOne), |x, y| paid(x.min(y) + 1.0, x.max(y))),
        (pension, |x, y| {
            if x < 3.0 { 0.0 } else { paid(3.0, x.max(7.0)) + 0.6 * paid(x.max(7.0) + 1.0, y) }
        }),
    ];
    for (policy, value) in cases {
        let statistic = |statistic| basis(&SULT, 0.04).present_value(&policy, statistic).unwrap();
        assert_distributed(statistic, &Outcomes::by_two_years(AGES, value));
    }
}

#[test]
fn losses_on_two_lives_have_the_distribution_of_the_double_sum() {
    let basis = basis(&SULT, 0.04);
    let widows = couple(Policy::annuity(0.0), Status::Reversionary).with_premium_term(10.0);
    let benefit = |x: f64, y: f64| paid(x + 1.0, y);
    let income = |x: f64, y: f64, last: f64| paid(0.0, x.min(y).min(last));
    let premium = Outcomes::by_two_years(AGES, benefit).mean()
        / Outcomes::by_two_years(AGES, |x, y| income(x, y, 9.0)).mean();
    assert_close(basis.value(&widows).unwrap().premium.unwrap(), premium);
    let loss =
        Outcomes::by_two_years([74.0, 68.5], |x, y| benefit(x, y) - premium * income(x, y, 5.0));
    assert_distributed(
        |statistic| basis.loss(&widows.with_duration(4.0), statistic).unwrap(),
        &loss,
    );

    let mut widowed = couple(Policy::whole_life(0.0), Status::LastSurvivor).with_duration(4.0);
    widowed.alive = Some(Alive::Second);
    let premium = Outcomes::by_two_years(AGES, |x, y| v(0.04, x.max(y) + 1.0)).mean()
        / Outcomes::by_two_years(AGES, |x, y| paid(0.0, x.max(y))).mean();
    let loss = Outcomes::by_period(68.5, 1.0, |y| v(0.04, y + 1.0) - premium * paid(0.0, y));
    assert_distributed(|statistic| basis.loss(&widowed, statistic).unwrap(), &loss);
}

#[test]
fn continuous_payments_on_two_lives_are_integrals() {
    let (basis, delta) = (basis(&SULT, 0.04), 0.04_f64.ln_1p());
    let widowed = |time| lives(64.5, time) * (1.0 - lives(70.0, time));
    let annuity = Policy::annuity(0.0).with_term(20.0).with_frequency(every(ENDLESS));
    let reversionary = couple(annuity, Status::Reversionary);
    let mean = integral(0.0, 20.0, |time| v(0.04, time) * widowed(time));
    assert_close(basis.expected_value(&reversionary).unwrap(), mean);
    // It is paid at s and at a later t if the first has died by s and the second lives to t.
    let by = |end| integral(0.0, end, |time| v(0.04, time) * (1.0 - lives(70.0, time)));
    let square = 2.0 * integral(0.0, 20.0, |time| v(0.04, time) * lives(64.5, time) * by(time));
    assert_within(
        basis.present_value(&reversionary, Variance).unwrap(),
        square - mean * mean,
        1e-10,
    );
    assert_refused(
        basis.present_value(&reversionary, Quantile(0.9)),
        ErrorKind::Unsupported,
        Word::Statistic,
    );

    let last = couple(annuity.with_term(ENDLESS), Status::LastSurvivor);
    let median = root(0.0, 60.0, |time| lives(70.0, time) + widowed(time) - 0.5);
    assert_close(
        basis.present_value(&last, Quantile(0.5)).unwrap(),
        (1.0 - v(0.04, median)) / delta,
    );
}
