//! What Parquet's integers and byte strings stand for, as text.

use std::io::Write;

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::schema::types::ColumnDescriptor;

use crate::stream::transcript::{push_digits, push_text};

/// What stands for a value that has no use here. Spelt as a number, it could be taken for one.
const UNSUPPORTED: &[u8] = b"#TYPE!";

const SECONDS_A_DAY: i64 = 86_400;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal { places: usize },
    Date,
    Timestamp { per_second: i64 },
    Unsupported,
}

impl Meaning {
    pub(super) fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(stamp)), _) => Self::Timestamp {
                per_second: match stamp.unit {
                    TimeUnit::MILLIS => 1_000,
                    TimeUnit::MICROS => 1_000_000,
                    TimeUnit::NANOS => 1_000_000_000,
                },
            },
            (_, Old::TIMESTAMP_MILLIS) => Self::Timestamp { per_second: 1_000 },
            (_, Old::TIMESTAMP_MICROS) => Self::Timestamp { per_second: 1_000_000 },
            (Some(LogicalType::Date), _) | (_, Old::DATE) => Self::Date,
            (Some(LogicalType::Decimal(_)), _) | (_, Old::DECIMAL) => match column.type_scale() {
                places @ 0..=76 => Self::Decimal { places: places as usize },
                _ => Self::Unsupported,
            },
            (Some(LogicalType::Integer(integer)), _) if !integer.is_signed => Self::Unsigned,
            (_, Old::UINT_8 | Old::UINT_16 | Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            (Some(LogicalType::Time(_) | LogicalType::Float16), _)
            | (_, Old::TIME_MILLIS | Old::TIME_MICROS | Old::INTERVAL) => Self::Unsupported,
            _ => Self::Plain,
        }
    }

    /// Writes an integer, given its bits read both ways.
    pub(super) fn push_integer(self, signed: i64, unsigned: u64, out: &mut Vec<u8>) {
        match self {
            Self::Plain => drop(write!(out, "{signed}")),
            Self::Unsigned => drop(write!(out, "{unsigned}")),
            Self::Decimal { places } => push_decimal(signed.into(), places, out),
            Self::Date => push_moment(signed.saturating_mul(SECONDS_A_DAY), out),
            Self::Timestamp { per_second } => push_moment(signed.div_euclid(per_second), out),
            Self::Unsupported => out.extend_from_slice(UNSUPPORTED),
        }
    }

    pub(super) fn push_bytes(self, bytes: &[u8], out: &mut Vec<u8>) {
        match (self, str::from_utf8(bytes)) {
            (Self::Plain, Ok(text)) => push_text(text, out),
            (Self::Plain, Err(_)) => {
                out.extend_from_slice(b"0x");
                bytes.iter().for_each(|byte| drop(write!(out, "{byte:02x}")));
            }
            (Self::Decimal { places }, _) if let Some(units) = big_endian(bytes) => {
                push_decimal(units, places, out);
            }
            _ => out.extend_from_slice(UNSUPPORTED),
        }
    }
}

/// A two's-complement integer of any length, if it fits.
fn big_endian(bytes: &[u8]) -> Option<i128> {
    let (first, rest) = bytes.split_first()?;
    let step = |value: i128, &byte: &u8| Some(value.checked_mul(256)? + i128::from(byte));
    rest.iter().try_fold(first.cast_signed().into(), step)
}

fn push_decimal(units: i128, places: usize, out: &mut Vec<u8>) {
    let sign = if units < 0 { "-" } else { "" };
    let mut digits = format!("{sign}{:01$}", units.unsigned_abs(), places + 1);
    if places > 0 {
        digits.insert(digits.len() - places, '.');
    }
    push_digits(&digits, out);
}

/// Writes seconds since 1970 as an ISO date, with the time unless it is midnight.
pub(super) fn push_moment(seconds: i64, out: &mut Vec<u8>) {
    // Years run from March here, so that the leap day comes last. 400 of them have 146,097 days.
    let since_year_zero = seconds.div_euclid(SECONDS_A_DAY) + 719_468;
    let centuries = (4 * since_year_zero + 3).div_euclid(146_097);
    let in_century = (4 * since_year_zero + 3).rem_euclid(146_097) / 4;
    let (years, in_year) = ((4 * in_century + 3) / 1461, (4 * in_century + 3) % 1461 / 4);
    let (months, day) = ((5 * in_year + 2) / 153, (5 * in_year + 2) % 153 / 5 + 1);
    let (year, month) = (100 * centuries + years + months / 10, (months + 2) % 12 + 1);
    write!(out, "{year:04}-{month:02}-{day:02}").ok();
    let time = seconds.rem_euclid(SECONDS_A_DAY);
    if time != 0 {
        write!(out, "T{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60).ok();
    }
}
