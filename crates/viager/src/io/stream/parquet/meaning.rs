//! What Parquet's integers and byte strings stand for.

use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use super::cells::Cells;
use crate::calendar::Date;
use crate::io::stream::typed::{Cell, push_decimal};

/// What stands for a value that has no use here. Spelt as a number, it could be taken for one.
const UNSUPPORTED: &str = "#TYPE!";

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

    /// Adds an integer, given its bits read both ways.
    #[inline(always)]
    pub(super) fn push_integer(&self, signed: i64, unsigned: u64, cells: &mut Cells) {
        match *self {
            Self::Plain => cells.push(Cell::Whole(signed)),
            Self::Unsigned => push_units(unsigned.into(), 0, cells),
            Self::Decimal { places } => push_units(signed.into(), places, cells),
            Self::Date => cells.push(day(signed)),
            Self::Timestamp { per_second, ref zone } => {
                push_moment(signed.div_euclid(per_second), zone.as_ref(), cells)
            }
            Self::Uuid | Self::Unsupported => cells.push(UNSUPPORTED.into()),
        }
    }

    #[inline]
    pub(super) fn push_bytes(&self, bytes: &[u8], cells: &mut Cells) {
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        match *self {
            Self::Plain => match str::from_utf8(bytes) {
                Ok(text) => cells.push(text.into()),
                Err(_) => cells.push(Cell::Text(&format!("0x{}", hex(bytes)))),
            },
            Self::Uuid if bytes.len() == 16 => {
                let parts = [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex(&bytes[part]));
                cells.push(Cell::Text(&parts.join("-")))
            }
            Self::Decimal { places } if let Some(units) = big_endian(bytes) => {
                push_units(units, places, cells)
            }
            _ => cells.push(UNSUPPORTED.into()),
        }
    }
}

/// A two's-complement integer of any length, if it fits.
fn big_endian(bytes: &[u8]) -> Option<i128> {
    let (first, rest) = bytes.split_first()?;
    let step = |value: i128, &byte: &u8| Some(value.checked_mul(256)? + i128::from(byte));
    rest.iter().try_fold(first.cast_signed().into(), step)
}

/// A decimal that is too long for a cell is its text, so that an id keeps every digit.
#[inline]
fn push_units(units: i128, places: usize, cells: &mut Cells) {
    if i64::try_from(units).is_ok() {
        return cells.push(Cell::of_decimal(units, places as i32));
    }
    let mut text = String::new();
    push_decimal(units, places, &mut text);
    cells.push(Cell::Text(&text));
}

/// The date so many days after 1970.
#[inline(always)]
pub(super) fn day(days: i64) -> Cell<'static> {
    let date = i32::try_from(days).ok().and_then(|days| Date::from_day_number(days).ok());
    date.map_or(UNSUPPORTED.into(), Cell::Date)
}

/// Adds seconds since 1970: as a date in a zone if it is midnight there, and otherwise as ISO text.
/// With no zone it is an instant.
fn push_moment(seconds: i64, zone: Option<&TimeZone>, cells: &mut Cells) {
    // Databases write 9999-12-31 for "never", which is a day past the last `Timestamp`.
    let far = || {
        DateTime::constant(1970, 1, 1, 0, 0, 0, 0).checked_add(SignedDuration::from_secs(seconds))
    };
    let local = match (Timestamp::from_second(seconds), zone) {
        (Ok(instant), None) => return cells.push(Cell::Text(&instant.to_string())),
        (Ok(instant), Some(zone)) => Ok(zone.to_datetime(instant)),
        (Err(_), _) => far(),
    };
    match local {
        Ok(local) if local.time() == Time::midnight() => {
            let date = Date::new(local.year().into(), local.month() as u32, local.day() as u32);
            cells.push(date.map_or(UNSUPPORTED.into(), Cell::Date))
        }
        Ok(local) => cells.push(Cell::Text(&local.to_string())),
        Err(_) => cells.push(UNSUPPORTED.into()),
    }
}
