//! Dates, and the ages and durations between them.

use core::fmt;

use crate::error::ensure;
use crate::numeric::{floor, nearest};
use crate::words::named;
use crate::{Error, ErrorKind, Result};

/// Days from 1 March of the year 0 to 1 January 1970.
const DAYS_TO_EPOCH: i32 = 719_468;
/// The spreadsheet serial of 1 January 1970.
const SERIAL_OF_EPOCH: i32 = 25_569;

/// A day of the Gregorian calendar, in the years 1 to 9999. It prints as `2024-02-29`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

impl Date {
    const FIRST: Self = Self { year: 1, month: 1, day: 1 };
    const LAST: Self = Self { year: 9999, month: 12, day: 31 };

    /// The date, if there is such a day.
    #[inline]
    pub fn new(year: i32, month: u32, day: u32) -> Result<Self> {
        let rule = "the year must be from 1 to 9999, not {seen}";
        ensure((1..=9999).contains(&year), refusal(rule, year))?;
        let rule = "the month must be from 1 to 12, not {seen}";
        ensure((1..=12).contains(&month), refusal(rule, month))?;
        let length = month_length(year as u16, month as u8);
        let rule = "the day must be from 1 to {limit} in that month, not {seen}";
        ensure((1..=length.into()).contains(&day), refusal(rule, day).with_limit(length.into()))?;
        Ok(Self { year: year as u16, month: month as u8, day: day as u8 })
    }

    /// The date so many days after 1 January 1970.
    #[inline]
    pub fn from_day_number(number: i32) -> Result<Self> {
        let rule = "day number {seen} lies outside the years 1 to 9999";
        let known = Self::FIRST.day_number()..=Self::LAST.day_number();
        ensure(known.contains(&number), refusal(rule, number))?;
        // Counted from March, each century and each year has its extra day last.
        let quarter_days = 4 * (number + DAYS_TO_EPOCH) as u32 + 3;
        let (century, quarter_days) = (quarter_days / 146_097, (quarter_days % 146_097) | 3);
        let (year, day_of_year) = (100 * century + quarter_days / 1461, quarter_days % 1461 / 4);
        let from_march = (5 * day_of_year + 2) / 153;
        let day = (day_of_year - days_from_march(from_march) + 1) as u8;
        let is_in_next = u32::from(from_march >= 10);
        let (year, month) = (year + is_in_next, from_march + 3 - 12 * is_in_next);
        Ok(Self { year: year as u16, month: month as u8, day })
    }

    /// The date of a spreadsheet serial in the 1900 system, whose time of day is dropped.
    ///
    /// Serials below 61 (1 March 1900) are refused, since spreadsheets disagree on them. Add 1462
    /// to a serial of the 1904 system.
    pub fn from_spreadsheet_serial(serial: f64) -> Result<Self> {
        let rule = "a spreadsheet date must be from 61 (1 March 1900) to 2958465, not {seen}";
        ensure((61.0..2_958_466.0).contains(&serial), refusal(rule, serial))?;
        Self::from_day_number(serial as i32 - SERIAL_OF_EPOCH)
    }

    /// The year.
    pub const fn year(self) -> i32 {
        self.year as i32
    }

    /// The month, from 1.
    pub const fn month(self) -> u32 {
        self.month as u32
    }

    /// The day of the month, from 1.
    pub const fn day(self) -> u32 {
        self.day as u32
    }

    /// Days since 1 January 1970.
    #[inline]
    pub const fn day_number(self) -> i32 {
        let months = self.month_number() - 2;
        let years = months / 12;
        let leap_days = years / 4 - years / 100 + years / 400;
        let days = 365 * years + leap_days + days_from_march(months % 12) + self.day() - 1;
        days as i32 - DAYS_TO_EPOCH
    }

    /// Months since January of the year 0.
    const fn month_number(self) -> u32 {
        12 * self.year as u32 + self.month() - 1
    }

    /// That day of that month, or its last if it is too short.
    #[inline]
    fn in_month(month_number: u32, day: u8) -> Self {
        let (year, month) = ((month_number / 12) as u16, (month_number % 12) as u8 + 1);
        Self { year, month, day: day.min(month_length(year, month)) }
    }

    fn days_until(self, later: Self) -> f64 {
        f64::from(later.day_number() - self.day_number())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

named! {
    /// How the days between two dates become years.
    ///
    /// Anniversaries are always counted from the original date. Where a month has no such day they
    /// fall on its last: 29 February has its anniversary on the 28th in common years.
    #[derive(Default)]
    pub enum DayCount {
        /// Whole years by anniversaries, then actual days over the days to the next one.
        #[default]
        Anniversary = 1 "anniversary",
        /// Whole months by monthly anniversaries, then actual days over the days to the next one.
        Monthly = 2 "monthly",
        /// Actual days over 365.
        Actual365 = 3 "actual/365",
        /// Actual days over 365.25.
        Actual365Quarter = 4 "actual/365.25",
        /// 30E/360: every month has 30 days, and the 31st counts as the 30th.
        Thirty360 = 5 "30/360",
        /// The bond basis: like 30E/360, but a period ends on the 31st unless it starts on the 30th or 31st.
        Thirty360Bond = 6 "30/360-bond",
    }
}

named! {
    /// Which age a life is taken to have.
    #[derive(Default)]
    pub enum AgeRule {
        /// With its fraction.
        #[default]
        Exact = 1 "exact",
        /// At the last birthday, which may be that very day.
        Last = 2 "last",
        /// At the nearest birthday; half-way, the next.
        Nearest = 3 "nearest",
        /// One more than at the last birthday.
        Next = 4 "next",
    }
}

/// The years from one date to the same or a later one.
#[inline]
pub fn years_between(from: Date, to: Date, day_count: DayCount) -> Result<f64> {
    check_order(from, to)?;
    let periods = |(whole, fraction): (u32, f64)| f64::from(whole) + fraction;
    let thirties = |date: Date| f64::from(30 * date.month_number() + date.day().min(30));
    Ok(match day_count {
        DayCount::Anniversary => periods(periods_between::<12>(from, to, from.day)),
        DayCount::Monthly => periods(periods_between::<1>(from, to, from.day)) / 12.0,
        DayCount::Actual365 => from.days_until(to) / 365.0,
        DayCount::Actual365Quarter => from.days_until(to) / 365.25,
        DayCount::Thirty360 => (thirties(to) - thirties(from)) / 360.0,
        DayCount::Thirty360Bond => {
            (thirties(to) + f64::from(to.day == 31 && from.day < 30) - thirties(from)) / 360.0
        }
    })
}

/// The whole months from one date to the same or a later one, and the fraction of the next that
/// has run, in actual days.
///
/// With `end_of_month`, a start on a month's last day has its anniversaries at month ends: a month
/// from 30 June is 31 July.
#[inline]
pub fn months_between(from: Date, to: Date, end_of_month: bool) -> Result<(u32, f64)> {
    check_order(from, to)?;
    let keeps_to_ends = end_of_month && from.day == month_length(from.year, from.month);
    Ok(periods_between::<1>(from, to, if keeps_to_ends { 31 } else { from.day }))
}

/// The age on a date. An exact age is in the years of the day count. A whole age goes by the
/// calendar, so it turns on the birthday under any day count.
///
/// ```
/// use viager_core::calendar::{AgeRule, Date, DayCount, age};
///
/// let (birth, on) = (Date::new(1960, 2, 29)?, Date::new(2025, 2, 28)?);
/// assert_eq!(age(birth, on, AgeRule::Exact, DayCount::Anniversary)?, 65.0);
/// assert!(age(on, birth, AgeRule::Exact, DayCount::Anniversary).is_err());
/// # Ok::<(), viager_core::Error>(())
/// ```
#[inline]
pub fn age(birth: Date, on: Date, rule: AgeRule, day_count: DayCount) -> Result<f64> {
    let is_kept = rule == AgeRule::Exact || day_count == DayCount::Monthly;
    let years = years_between(birth, on, if is_kept { day_count } else { DayCount::Anniversary })?;
    Ok(match rule {
        AgeRule::Exact => years,
        AgeRule::Last => floor(years),
        AgeRule::Nearest => nearest(years),
        AgeRule::Next => floor(years) + 1.0,
    })
}

/// Whole periods of `MONTHS` months that end on `day`, and the fraction of the next.
fn periods_between<const MONTHS: u32>(from: Date, to: Date, day: u8) -> (u32, f64) {
    let anniversary = |periods| Date::in_month(from.month_number() + MONTHS * periods, day);
    let begun = (to.month_number() - from.month_number()) / MONTHS;
    let (near, to) = (anniversary(begun).day_number(), to.day_number());
    // Comparisons that become numbers, as a branch on a date would be mispredicted.
    let is_ahead = u32::from(near > to);
    let far = anniversary(begun + 1 - 2 * is_ahead).day_number();
    (begun - is_ahead, f64::from(to - near.min(far)) / f64::from((far - near).abs()))
}

#[inline]
fn check_order(from: Date, to: Date) -> Result<()> {
    if from <= to {
        return Ok(());
    }
    Err(refusal("the period ends {seen} days before it starts", to.days_until(from)))
}

#[inline]
fn month_length(year: u16, month: u8) -> u8 {
    /// Two bits for each month, from bit 2: its days beyond 28 in a common year.
    const LONGER: u32 = 0b11_10_11_10_11_11_10_11_10_11_00_11_00;
    let is_leap = year.is_multiple_of(4) & (!year.is_multiple_of(100) | year.is_multiple_of(400));
    28 + (LONGER >> (2 * (month & 15)) & 3) as u8 + u8::from(is_leap & (month == 2))
}

/// The days in so many months from 1 March. Their lengths repeat every five months, or 153 days.
const fn days_from_march(months: u32) -> u32 {
    (153 * months + 2) / 5
}

fn refusal(rule: &'static str, seen: impl Into<f64>) -> Error {
    Error::new(ErrorKind::OutOfRange, rule).having_seen(seen.into())
}
