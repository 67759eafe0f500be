//! Dates, ages and durations.

use proptest::prelude::*;
use viager_core::calendar::{AgeRule, Date, DayCount, age, months_between, years_between};

use crate::support::{NOT_FINITE, assert_close, seeded};

/// From `yyyymmdd`.
fn date(digits: u32) -> Date {
    Date::new(digits as i32 / 10_000, digits / 100 % 100, digits % 100).unwrap()
}

#[test]
fn every_day_has_the_next_number() {
    // Python: date(1, 1, 1).toordinal() - date(1970, 1, 1).toordinal(), and so on.
    let mut number = -719_162;
    for (year, month) in (1..=9999).flat_map(|year| (1..=12).map(move |month| (year, month))) {
        for date in (1..=31).filter_map(|day| Date::new(year, month, day).ok()) {
            assert_eq!((date.day_number(), Date::from_day_number(number)), (number, Ok(date)));
            number += 1;
        }
    }
    assert_eq!(number, 2_932_897);
    for outside in [i32::MIN, -719_163, number, i32::MAX] {
        assert!(Date::from_day_number(outside).is_err());
    }
}

#[test]
fn days_that_do_not_exist_are_refused() {
    for (year, month, day) in [(1900, 2, 29), (2024, 4, 31), (2024, 13, 1), (2024, 1, 0), (0, 1, 1)]
    {
        assert!(Date::new(year, month, day).is_err());
    }
    let message = Date::new(2023, 2, 29).unwrap_err().to_string();
    assert_eq!(message, "the day must be from 1 to 28 in that month, not 29");
    assert!(months_between(date(20240102), date(20240101), false).is_err());
}

#[test]
fn spreadsheet_serials_start_in_march_1900() {
    for (serial, text) in
        [(61.0, "1900-03-01"), (45_351.99, "2024-02-29"), (2_958_465.0, "9999-12-31")]
    {
        assert_eq!(Date::from_spreadsheet_serial(serial).unwrap().to_string(), text);
    }
    for serial in NOT_FINITE.into_iter().chain([0.0, 60.0, 20_240_229.0]) {
        assert!(Date::from_spreadsheet_serial(serial).is_err());
    }
}

#[test]
fn each_day_count_gives_its_years() {
    use DayCount::*;
    for (from, to, day_count, years) in [
        (20000229, 20010228, Anniversary, 1.0),
        (20000229, 20010301, Anniversary, 1.0 + 1.0 / 365.0),
        (20000229, 20040228, Anniversary, 3.0 + 365.0 / 366.0),
        (20000229, 20040229, Anniversary, 4.0),
        (20230701, 20231231, Anniversary, 183.0 / 366.0),
        (99990101, 99991231, Anniversary, 364.0 / 365.0),
        (20230131, 20230228, Monthly, 1.0 / 12.0),
        (20230131, 20230330, Monthly, (1.0 + 30.0 / 31.0) / 12.0),
        (20230630, 20231231, Monthly, (6.0 + 1.0 / 31.0) / 12.0),
        (20200101, 20240101, Actual365, 1461.0 / 365.0),
        (20200101, 20240101, Actual365Quarter, 4.0),
        (20230131, 20230228, Thirty360, 28.0 / 360.0),
        (20230228, 20240831, Thirty360, 542.0 / 360.0),
    ] {
        assert_close(years_between(date(from), date(to), day_count).unwrap(), years);
    }
}

#[test]
fn month_ends_stay_month_ends_on_request() {
    for (from, to, plain, at_ends) in [
        (20230630, 20230731, (1, 1.0 / 31.0), (1, 0.0)),
        (20230630, 20230730, (1, 0.0), (0, 30.0 / 31.0)),
        (20230228, 20240228, (12, 0.0), (11, 28.0 / 29.0)),
        (20240228, 20240328, (1, 0.0), (1, 0.0)),
        (20240130, 20240229, (1, 0.0), (1, 0.0)),
        (20230430, 20230430, (0, 0.0), (0, 0.0)),
    ] {
        assert_eq!(months_between(date(from), date(to), false), Ok(plain));
        assert_eq!(months_between(date(from), date(to), true), Ok(at_ends));
    }
}

#[test]
fn ages_turn_on_birthdays_and_half_way_between() {
    for (on, ages) in [
        (20230227, [62.0, 63.0, 63.0]),
        (20230228, [63.0, 63.0, 64.0]),
        (20230829, [63.0, 63.0, 64.0]),
        (20230830, [63.0, 64.0, 64.0]),
        (20240228, [63.0, 64.0, 64.0]),
    ] {
        let by = |rule| age(date(19600229), date(on), rule, DayCount::Anniversary).unwrap();
        assert_eq!([AgeRule::Last, AgeRule::Nearest, AgeRule::Next].map(by), ages, "{on}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn each_day_adds_one_day_of_its_period(start in -40_000..40_000, days in 0..3000, ends: bool) {
        let [from, to, next] = [0, days, days + 1].map(|days| Date::from_day_number(start + days).unwrap());
        let is_one_of = |step: f64, lengths: &[f64]| {
            lengths.iter().any(|length| (step * length - 1.0).abs() < 1e-9)
        };
        let years = |to| years_between(from, to, DayCount::Anniversary).unwrap();
        prop_assert!(is_one_of(years(next) - years(to), &[365.0, 366.0]));
        let months = |to| months_between(from, to, ends).map(|(whole, part)| f64::from(whole) + part);
        prop_assert!(is_one_of(months(next)? - months(to)?, &[28.0, 29.0, 30.0, 31.0]));
    }
}
