//! Time zones, and the date on which an instant falls.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::sync::{Mutex, PoisonError};

use jiff::civil::{Date, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{self, TimeZone};

use crate::problem::{Outcome, Problem};

/// A zone of the IANA database, which is compiled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone(&'static TimeZone);

impl FromStr for Zone {
    type Err = Problem;

    fn from_str(name: &str) -> Outcome<Self> {
        /// Each zone is loaded once and kept, so that a `Zone` can be copied freely.
        static LOADED: Mutex<BTreeMap<String, Zone>> = Mutex::new(BTreeMap::new());
        let zone = tz::db().get(name).ok().filter(|zone| !zone.is_unknown()).ok_or_else(|| {
            Problem::new(format!("time_zone: {name:?} is not a time zone"))
                .with_help("write it like Europe/Paris, America/New_York or UTC")
        })?;
        let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(*loaded.entry(name.to_lowercase()).or_insert_with(|| Self(Box::leak(Box::new(zone)))))
    }
}

/// The local date of a day and a time of day, such as `22:00:00Z`.
///
/// A time with no offset is local, as is one with an offset other than 0 unless `zone` is given.
/// A time in UTC is seldom local, so only midnight is taken for a plain date.
pub(super) fn local_date(day: Date, time: &str, zone: Option<Zone>) -> Outcome<Date> {
    if !time.contains(['Z', 'z', '+', '-', 'U', 'G']) {
        return Ok(day);
    }
    let bare = time.replace(' ', "");
    let has_offset = bare.contains(['+', '-']);
    let name = if has_offset { "" } else { "Z" };
    let text = format!("{day}T{}", bare.replace("UTC", name).replace("GMT", name));
    let no_time = || Problem::new(format!("{time:?} is not a time of day"));
    let pieces = Pieces::parse(&text).map_err(|_| no_time())?;
    let (clock, offset) = pieces.time().zip(pieces.to_numeric_offset()).ok_or_else(no_time)?;
    match zone {
        Some(Zone(zone)) => {
            let instant = offset.to_timestamp(day.to_datetime(clock)).map_err(|_| no_time())?;
            Ok(zone.to_datetime(instant).date())
        }
        None if !offset.is_zero() || clock == Time::midnight() => Ok(day),
        None => {
            Err(Problem::new(format!("{text} is in UTC, so its date depends on the time zone"))
                .with_help(
                    "say where the dates are meant, as with --time-zone Europe/Paris or UTC",
                ))
        }
    }
}
