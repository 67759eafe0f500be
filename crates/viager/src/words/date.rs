//! Dates, as people and spreadsheets write them.

use std::str::FromStr;

use crate::calendar::Date;
use crate::problem::{Outcome, Problem};

/// In English, French, Dutch and German.
const MONTHS: [&str; 12] = [
    "january janvier januari januar jänner",
    "february février fevrier februari februar",
    "march mars maart mrt märz mrz",
    "april avril",
    "may mai mei",
    "june juin juni",
    "july juillet juli",
    "august août aout augustus",
    "september septembre",
    "october octobre oktober",
    "november novembre",
    "december décembre decembre dezember",
];

/// What comes first in a date like 01/02/2024.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DateOrder {
    /// The day.
    DayFirst,
    /// The month.
    MonthFirst,
}

impl FromStr for DateOrder {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        match super::canonical(text).as_str() {
            "day_first" | "dmy" => Ok(Self::DayFirst),
            "month_first" | "mdy" => Ok(Self::MonthFirst),
            _ => Err(Problem::new(format!(
                "date_order: {text:?} is neither day-first nor month-first"
            ))),
        }
    }
}

/// What a text says, before the order of day and month is known.
enum Written {
    /// Year, month and day.
    Clear(u32, u32, u32),
    /// Two numbers in either order, and the year.
    Unordered(u32, u32, u32),
    Serial(f64),
}

/// The order that some of these cells prove. If they prove both, it is the first's, and the cells
/// of the other order are then refused one by one.
pub(crate) fn settle_order<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<DateOrder> {
    cells.find_map(|cell| match written(cell)? {
        Written::Unordered(13..=31, ..=12, _) => Some(DateOrder::DayFirst),
        Written::Unordered(..=12, 13..=31, _) => Some(DateOrder::MonthFirst),
        _ => None,
    })
}

/// The serial number of 1 January 1904, which is day 0 of a workbook that counts from then.
const SERIAL_OF_1904: f64 = 1462.0;

/// The date as the number yyyymmdd.
#[inline]
pub(super) fn date(text: &str, order: Option<DateOrder>, is_1904: bool) -> Outcome<f64> {
    let no_date = || {
        Problem::new(format!("{text:?} is not a date"))
            .with_help("write it like 2024-12-31 or 31/12/2024, with all four digits of the year")
    };
    let on = |year: u32, month, day| Date::new(year as i32, month, day);
    let date = match (written(text).ok_or_else(no_date)?, order) {
        (Written::Clear(year, month, day), _) => on(year, month, day),
        (Written::Serial(serial), _) if is_1904 => {
            Date::from_spreadsheet_serial(serial + SERIAL_OF_1904)
        }
        (Written::Serial(serial), _) => Date::from_spreadsheet_serial(serial),
        (Written::Unordered(day, month, year), Some(DateOrder::DayFirst)) => on(year, month, day),
        (Written::Unordered(month, day, year), Some(DateOrder::MonthFirst)) => on(year, month, day),
        (Written::Unordered(a, b, year), None) if a == b || a.max(b) > 12 => {
            on(year, a.min(b), a.max(b))
        }
        (Written::Unordered(..), None) => {
            return Err(Problem::new(format!("{text:?} could have its day or its month first"))
                .with_help("say which with --date-order day-first or --date-order month-first"));
        }
    };
    let date = date.map_err(|error| Problem::new(format!("{text:?} is not a date: {error}")))?;
    Ok(f64::from(date.year() * 10_000) + f64::from(date.month() * 100 + date.day()))
}

#[inline]
fn written(text: &str) -> Option<Written> {
    let digits = |text: &str| {
        text.bytes().try_fold(0_u32, |number, byte| {
            byte.is_ascii_digit()
                .then(|| number.saturating_mul(10).saturating_add(u32::from(byte - b'0')))
        })
    };
    if let [_, _, _, _, b'-', _, _, b'-', _, _] = text.as_bytes() {
        return Some(Written::Clear(
            digits(text.get(..4)?)?,
            digits(text.get(5..7)?)?,
            digits(text.get(8..)?)?,
        ));
    }
    let text = without_time(text);
    let parts: Vec<_> =
        text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
    match parts[..] {
        [whole] if whole.len() == 8 => digits(whole)
            .map(|number| Written::Clear(number / 10_000, number / 100 % 100, number % 100)),
        [whole] if whole.len() == 9 => Some(Written::Clear(
            digits(whole.get(5..)?)?,
            month(whole.get(2..5)?)?,
            digits(whole.get(..2)?)?,
        )),
        // A year or an age must not pass for the serial number of a day before 1906.
        [serial] | [serial, "0"] if serial.len() <= 5 && text.starts_with(serial) => digits(serial)
            .filter(|&serial| serial > 2200)
            .map(|serial| Written::Serial(serial.into())),
        [year, middle, day] if year.len() == 4 && digits(year).is_some() => {
            Some(Written::Clear(digits(year)?, digits(middle).or(month(middle))?, digits(day)?))
        }
        [first, second, year] if year.len() == 4 => {
            match (digits(first), digits(second), digits(year)?) {
                (Some(day), Some(month), year) if text.contains('.') => {
                    Some(Written::Clear(year, month, day))
                }
                (Some(first), Some(second), year) => Some(Written::Unordered(first, second, year)),
                (Some(day), None, year) => Some(Written::Clear(year, month(second)?, day)),
                (None, day, year) => Some(Written::Clear(year, month(first)?, day?)),
            }
        }
        _ => None,
    }
}

/// The one month whose name starts with these three letters or more.
fn month(start: &str) -> Option<u32> {
    let start = start.to_lowercase();
    let fits = |names: &str| names.split(' ').any(|name| name.starts_with(&start));
    let mut months = (1..).zip(MONTHS).filter(|(_, names)| fits(names)).map(|(number, _)| number);
    months.next().filter(|_| start.chars().count() >= 3 && months.next().is_none())
}

/// A time of day says nothing more about the date.
fn without_time(text: &str) -> &str {
    let clock = text.find(':').and_then(|colon| text[..colon].rfind([' ', 'T']));
    clock.map_or(text, |start| &text[..start])
}
