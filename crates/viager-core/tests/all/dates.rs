//! Policies that are given by dates.

use proptest::prelude::*;
use viager_core::calendar::{AgeRule, Date, DayCount};
use viager_core::mortality::SULT;
use viager_core::{Dates, Figure, Frequency, Leg, Policy, Standing};

use crate::reference::{lives, v};
use crate::support::*;

const MONTHLY_PENSION: Policy =
    Policy::annuity(65.0).with_term(10.0).with_frequency(Frequency::MONTHLY);

fn date(text: &str) -> Option<Date> {
    let [year, month, day] = [0..4, 5..7, 8..10].map(|part| text[part].parse::<u32>().unwrap());
    Some(Date::new(year as i32, month, day).unwrap())
}

fn dates(issue: &str, valuation: &str) -> Dates {
    let mut dates = Dates::default();
    (dates.issue, dates.valuation) = (date(issue), date(valuation));
    dates
}

fn dated(mut policy: Policy, dates: Dates) -> Policy {
    assert_eq!(dates.apply(&mut policy), Ok(Standing::InForce));
    policy
}

/// How many instalments of a pension are to come.
fn to_come(policy: Policy) -> usize {
    let (basis, mut count) = (basis(&SULT, 0.03), 0);
    let mut counted = |flow: &viager_core::Flow| {
        count += usize::from(flow.kind == viager_core::FlowKind::Annuity)
    };
    basis
        .appraise(&policy)
        .unwrap()
        .flows(viager_core::PremiumKind::Net, every(1.0), &mut counted)
        .unwrap();
    count
}

#[test]
fn a_leap_day_has_its_anniversary_on_the_last_of_february() {
    let of = |birth, issue, valuation| {
        let mut dates = dates(issue, valuation);
        dates.birth = date(birth);
        let policy = dated(Policy::whole_life(0.0), dates);
        (policy.first.age, policy.duration, policy.first.birth_year)
    };
    assert_eq!(of("1980-02-29", "2016-02-29", "2025-02-28"), (36.0, 9.0, Some(1980)));
    assert_eq!(of("1980-02-29", "2015-02-28", "2024-02-28"), (35.0, 9.0, Some(1980)));
    assert_close(of("1980-02-29", "2016-02-29", "2024-02-28").1, 7.0 + 365.0 / 366.0);
}

#[test]
fn an_instalment_due_on_the_valuation_date_is_to_come_only_in_advance() {
    let cases = [
        ("2024-02-28", 119, 120),
        ("2024-02-29", 119, 119),
        ("2024-03-01", 118, 119),
        ("2024-04-30", 117, 117),
        ("2024-12-30", 109, 110),
        ("2024-12-31", 109, 109),
    ];
    for (valuation, in_advance, in_arrears) in cases {
        let policy = dated(MONTHLY_PENSION, dates("2024-01-31", valuation));
        assert_eq!(
            (to_come(policy), to_come(policy.in_arrears())),
            (in_advance, in_arrears),
            "on {valuation}"
        );
    }
}

#[test]
fn instalments_follow_the_first_payment_date() {
    let on = |policy, valuation| {
        let mut dates = dates("2023-04-11", valuation);
        dates.first_payment = date("2023-04-30");
        dated(policy, dates)
    };
    let first = 19.0 / 366.0;
    let expected =
        sum(0.0, 120.0, |h| v(0.03, first + h / 12.0) * lives(65.0, first + h / 12.0)) / 12.0;
    for (policy, due_today) in [(MONTHLY_PENSION, 1), (MONTHLY_PENSION.in_arrears(), 0)] {
        assert_close(
            basis(&SULT, 0.03).figure(&on(policy, "2023-04-11"), Figure::Premium).unwrap(),
            expected,
        );
        assert_eq!(to_come(on(policy, "2023-04-29")), 120);
        assert_eq!(to_come(on(policy, "2023-12-30")), 112);
        assert_eq!(to_come(on(policy, "2023-12-31")), 111 + due_today);
    }
}

#[test]
fn instalments_of_a_leg_or_after_half_a_year_keep_to_the_calendar() {
    let mut monthly = Leg::annuity();
    monthly.frequency = Some(Frequency::MONTHLY);
    let legs = [monthly];
    let of_legs = Policy::of_legs(65.0, &legs).with_term(10.0);
    // 2 March is day 60 of 365, which is less than two twelfths of the year.
    assert_eq!(to_come(dated(of_legs, dates("2020-01-01", "2023-03-01"))), 120 - 38);
    assert_eq!(to_come(dated(of_legs, dates("2020-01-01", "2023-03-02"))), 120 - 39);

    // 2 July is day 182 of 365, which is less than half.
    let in_july = Policy::annuity(65.0).with_deferral(0.5).with_term(10.0).with_premium_term(0.0);
    assert_eq!(to_come(dated(in_july, dates("2020-01-01", "2023-07-01"))), 7);
    assert_eq!(to_come(dated(in_july, dates("2020-01-01", "2023-07-02"))), 6);
}

#[test]
fn premiums_fill_the_deferral_that_the_calendar_gives() {
    let cases = [
        (MONTHLY_PENSION.in_arrears(), "2030-04-01", 1.0, 10.0),
        (MONTHLY_PENSION.in_arrears(), "2030-04-01", 12.0, 120.0),
        (MONTHLY_PENSION, "2030-04-01", 12.0, 121.0),
        (MONTHLY_PENSION, "2030-04-02", 12.0, 122.0),
        (MONTHLY_PENSION, "2030-03-01", 1.0, 10.0),
    ];
    for day_count in [DayCount::Anniversary, DayCount::Actual365] {
        for (policy, first, per_year, premiums) in cases {
            let mut dates = dates("2020-03-01", "2020-03-01");
            (dates.first_payment, dates.day_count) = (date(first), day_count);
            let policy = dated(policy.with_premium_frequency(every(per_year)), dates);
            assert_close(
                basis(&SULT, 0.03).figure(&policy, Figure::PremiumFactor).unwrap(),
                sum(0.0, premiums, |h| v(0.03, h / per_year) * lives(65.0, h / per_year))
                    / per_year,
            );
        }
    }
}

#[test]
fn cover_ends_by_the_calendar_under_any_day_count() {
    for day_count in [DayCount::Actual365, DayCount::Thirty360] {
        let on = |valuation| {
            let (mut dates, mut policy) =
                (dates("2004-12-30", valuation), Policy::endowment(40.0, 20.0));
            dates.day_count = day_count;
            (dates.apply(&mut policy).unwrap(), policy.duration <= 20.0)
        };
        assert_eq!(on("2024-12-28"), (Standing::InForce, true));
        assert_eq!(on("2024-12-30"), (Standing::InForce, true));
        assert_eq!(on("2024-12-31").0, Standing::Expired);
    }
}

#[test]
fn a_policy_stands_before_within_or_after_its_cover() {
    let standing = |valuation| {
        dates("2010-07-01", valuation).apply(&mut Policy::endowment(40.0, 10.0)).unwrap()
    };
    let standings = ["2010-06-30", "2010-07-01", "2020-07-01", "2020-07-02"].map(standing);
    assert_eq!(
        standings,
        [Standing::NotBegun, Standing::InForce, Standing::InForce, Standing::Expired]
    );
}

/// The same day of the month, or the last of a shorter one.
fn months_on(year: i32, month: u32, day: u32, months: u32) -> Date {
    let (year, month) = (year + ((month - 1 + months) / 12) as i32, (month - 1 + months) % 12 + 1);
    (1..=day).rev().find_map(|day| Date::new(year, month, day).ok()).unwrap()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn dates_equal_the_same_ages_typed_in(
        (year, month, day) in (1995..2020, 1..=12_u32, prop_oneof![1..28_u32, 28..=31_u32]),
        (age_in_months, months) in (240..800_u32, 0..180_u32),
        rule in prop::sample::select(&[AgeRule::Last, AgeRule::Nearest, AgeRule::Next][..]),
    ) {
        let issue = months_on(year, month, day, 0);
        let (mut dates, age) = (Dates::default(), f64::from(age_in_months / 12));
        // Born so many months and a few days before issue.
        let born = months_on(year - 100, month, issue.day(), 1200 - age_in_months);
        dates.birth = Some(Date::from_day_number(born.day_number() - 10)?);
        (dates.issue, dates.age_rule) = (Some(issue), rule);
        dates.valuation = Some(months_on(year, month, issue.day(), months));
        let is_older = rule == AgeRule::Next || (rule == AgeRule::Nearest && age_in_months % 12 >= 6);

        let policy = Policy::endowment(age + f64::from(is_older), 15.0).with_premium_frequency(Frequency::MONTHLY);
        let typed = policy.with_duration(f64::from(months) / 12.0);
        prop_assert_eq!(basis(&SULT, 0.03).value(&dated(policy, dates))?, basis(&SULT, 0.03).value(&typed)?);
    }
}

#[test]
fn the_calendar_duration_is_that_of_monthly_counting_under_any_day_count() {
    let pension = Policy::annuity(60.0).with_frequency(Frequency::MONTHLY).in_arrears();
    let day_counts =
        DayCount::NAMES.iter().filter_map(|name| DayCount::from_code(name.value as u32));
    for day_count in day_counts {
        for first_payment in [None, date("2020-03-31"), date("2027-08-15")] {
            let mut given = dates("2020-02-10", "2024-12-31");
            (given.first_payment, given.day_count) = (first_payment, DayCount::Monthly);
            let by_months = dated(pension, given).duration;
            given.day_count = day_count;
            assert_near(dated(pension, given).calendar_duration(), by_months, 1e-14);
        }
    }
}
