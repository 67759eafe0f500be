//! What Parquet's integers and byte strings stand for, as text.

use std::io::Write;

use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use crate::stream::transcript::{push_digits, push_text};

/// What stands for a value that has no use here. Spelt as a number, it could be taken for one.
const UNSUPPORTED: &[u8] = b"#TYPE!";

const SECONDS_A_DAY: i64 = 86_400;

#[derive(Clone)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        places: usize,
    },
    Date,
    /// With no zone it is an instant in UTC, whose date depends on where the user is.
    Timestamp {
        per_second: i64,
        zone: Option<TimeZone>,
    },
    Uuid,
    Unsupported,
}

impl Meaning {
    /// `zone` gives the zone that the file names for the column.
    pub(super) fn of(column: &ColumnDescriptor, zone: impl Fn() -> Option<TimeZone>) -> Self {
        use ConvertedType as Old;
        match (column.logical_type_ref(), column.converted_type()) {
            (Some(LogicalType::Timestamp(stamp)), _) => Self::Timestamp {
                per_second: match stamp.unit {
                    TimeUnit::MILLIS => 1_000,
                    TimeUnit::MICROS => 1_000_000,
                    TimeUnit::NANOS => 1_000_000_000,
                },
                // A local time is stored as if it were in UTC.
                zone: if stamp.is_adjusted_to_u_t_c { zone() } else { Some(TimeZone::UTC) },
            },
            _ if column.physical_type() == Type::INT96 => {
                Self::Timestamp { per_second: 1, zone: zone() }
            }
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (_, Old::TIMESTAMP_MILLIS) => Self::Timestamp { per_second: 1_000, zone: zone() },
            (_, Old::TIMESTAMP_MICROS) => Self::Timestamp { per_second: 1_000_000, zone: zone() },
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
    pub(super) fn push_integer(&self, signed: i64, unsigned: u64, out: &mut Vec<u8>) {
        match *self {
            Self::Plain => drop(write!(out, "{signed}")),
            Self::Unsigned => drop(write!(out, "{unsigned}")),
            Self::Decimal { places } => push_decimal(signed.into(), places, out),
            Self::Date => {
                push_moment(signed.saturating_mul(SECONDS_A_DAY), Some(&TimeZone::UTC), out)
            }
            Self::Timestamp { per_second, ref zone } => {
                push_moment(signed.div_euclid(per_second), zone.as_ref(), out)
            }
            Self::Uuid | Self::Unsupported => out.extend_from_slice(UNSUPPORTED),
        }
    }

    pub(super) fn push_bytes(&self, bytes: &[u8], out: &mut Vec<u8>) {
        match (self, str::from_utf8(bytes)) {
            (Self::Plain, Ok(text)) => push_text(text, out),
            (Self::Plain, Err(_)) => {
                out.extend_from_slice(b"0x");
                bytes.iter().for_each(|byte| drop(write!(out, "{byte:02x}")));
            }
            (Self::Uuid, _) if bytes.len() == 16 => {
                for (place, byte) in bytes.iter().enumerate() {
                    let dash = if matches!(place, 4 | 6 | 8 | 10) { "-" } else { "" };
                    write!(out, "{dash}{byte:02x}").ok();
                }
            }
            (&Self::Decimal { places }, _) if let Some(units) = big_endian(bytes) => {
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

/// Writes seconds since 1970 as the ISO date in a zone, with the time unless it is midnight; or,
/// with no zone, as an instant.
pub(super) fn push_moment(seconds: i64, zone: Option<&TimeZone>, out: &mut Vec<u8>) {
    // Databases write 9999-12-31 for "never", which is a day past the last `Timestamp`.
    let far = || {
        DateTime::constant(1970, 1, 1, 0, 0, 0, 0).checked_add(SignedDuration::from_secs(seconds))
    };
    let local = match (Timestamp::from_second(seconds), zone) {
        (Ok(instant), None) => return drop(write!(out, "{instant}")),
        (Ok(instant), Some(zone)) => Ok(zone.to_datetime(instant)),
        (Err(_), _) => far(),
    };
    match local {
        Ok(local) if local.time() == Time::midnight() => drop(write!(out, "{}", local.date())),
        Ok(local) => drop(write!(out, "{local}")),
        Err(_) => out.extend_from_slice(UNSUPPORTED),
    }
}
