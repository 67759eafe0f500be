//! Dates, as people and spreadsheets write them.
//!
//! jiff reads times and offsets. The day is split here, as its `strptime` knows English months only.

use std::str::FromStr;

use super::zone::{Zone, local_date};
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
    /// The same with dots between them. The day is first unless something says otherwise.
    Dotted(u32, u32, u32),
    Serial(f64),
}

/// The order that some of these cells prove. If they prove both, it is the first's, and the cells
/// of the other order are then refused one by one.
pub(crate) fn settle_order<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<DateOrder> {
    cells.find_map(|cell| match written(split_time(cell).0)? {
        Written::Unordered(a, b, _) | Written::Dotted(a, b, _) => match (a, b) {
            (13..=31, ..=12) => Some(DateOrder::DayFirst),
            (..=12, 13..=31) => Some(DateOrder::MonthFirst),
            _ => None,
        },
        _ => None,
    })
}

/// The serial number of 1 January 1904, which is day 0 of a workbook that counts from then.
const SERIAL_OF_1904: f64 = 1462.0;

/// Whether a text is written like a date.
pub(crate) fn is_date(text: &str) -> bool {
    written(split_time(text).0).is_some()
}

/// The date as the number yyyymmdd.
#[inline]
pub(super) fn date(
    text: &str,
    order: Option<DateOrder>,
    zone: Option<Zone>,
    is_1904: bool,
) -> Outcome<f64> {
    let no_date = || {
        Problem::new(format!("{text:?} is not a date"))
            .with_help("write it like 2024-12-31 or 31/12/2024, with all four digits of the year")
    };
    let on = |year: u32, month, day| Date::new(year as i32, month, day);
    let (day, time) = split_time(text);
    let date = match (written(day).ok_or_else(no_date)?, order) {
        (Written::Clear(year, month, day), _) => on(year, month, day),
        (Written::Serial(serial), _) if is_1904 => {
            Date::from_spreadsheet_serial(serial + SERIAL_OF_1904)
        }
        (Written::Serial(serial), _) => Date::from_spreadsheet_serial(serial),
        (Written::Unordered(a, b, year) | Written::Dotted(a, b, year), Some(order)) => {
            match order {
                DateOrder::DayFirst => on(year, b, a),
                DateOrder::MonthFirst => on(year, a, b),
            }
        }
        (Written::Unordered(a, b, year) | Written::Dotted(a, b, year), None)
            if a == b || a.max(b) > 12 =>
        {
            on(year, a.min(b), a.max(b))
        }
        (Written::Dotted(day, month, year), None) => on(year, month, day),
        (Written::Unordered(..), None) => {
            return Err(Problem::new(format!("{text:?} could have its day or its month first"))
                .with_help("say which with --date-order day-first or --date-order month-first"));
        }
    };
    let date = date.map_err(|error| Problem::new(format!("{text:?} is not a date: {error}")))?;
    if time.is_empty() {
        return Ok(f64::from(date.year() * 10_000) + f64::from(date.month() * 100 + date.day()));
    }
    let day = jiff::civil::Date::new(date.year() as i16, date.month() as i8, date.day() as i8);
    let date = local_date(day.map_err(|_| no_date())?, time, zone)?;
    Ok(f64::from(date.year()) * 10_000.0 + f64::from(date.month()) * 100.0 + f64::from(date.day()))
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
    let parts: Vec<_> =
        text.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty()).collect();
    match parts[..] {
        // No month is 19 or 20, so `01022024` has its year last.
        [whole] if whole.len() == 8 => digits(whole).map(|number| match number / 100 % 100 {
            19 | 20 => {
                Written::Unordered(number / 1_000_000, number / 10_000 % 100, number % 10_000)
            }
            month => Written::Clear(number / 10_000, month, number % 100),
        }),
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
                (Some(first), Some(second), year) if text.contains('.') => {
                    Some(Written::Dotted(first, second, year))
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

/// The day, and any time of day after it. SAS writes `01JUN2012:00:00:00`.
#[inline]
fn split_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text, "") };
    let is_sas = colon == 9 && text.as_bytes()[2..5].iter().all(u8::is_ascii_alphabetic);
    let end = if is_sas { Some(colon) } else { text[..colon].rfind([' ', 'T']) };
    end.map_or((text, ""), |end| (&text[..end], &text[end + 1..]))
}
