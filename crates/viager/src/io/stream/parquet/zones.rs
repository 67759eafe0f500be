//! The time zones of timestamp columns, which only the Arrow schema in a file's footer records.
//!
//! The schema is a FlatBuffer. Five fields are followed here, as Arrow's own reader would bring in
//! a dozen crates and FlatBuffers' needs `unsafe`.

use base64::prelude::{BASE64_STANDARD, Engine};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use parquet::file::metadata::FileMetaData;

/// The places of fields in their tables, from Arrow's `Message.fbs` and `Schema.fbs`.
const MESSAGE_HEADER: usize = 2;
const SCHEMA_FIELDS: usize = 1;
const FIELD_NAME: usize = 0;
const FIELD_KIND: usize = 2;
const FIELD_TYPE: usize = 3;
const TIMESTAMP_ZONE: usize = 1;
/// The kind of field that is a timestamp.
const TIMESTAMP: u8 = 10;

/// The zone of a column, unless the file names none or only UTC, as most do whatever they mean.
pub(super) fn of_column(metadata: &FileMetaData, column: &str) -> Option<TimeZone> {
    let entry = metadata.key_value_metadata()?.iter().find(|entry| entry.key == "ARROW:schema")?;
    let bytes = BASE64_STANDARD.decode(entry.value.as_ref()?).ok()?;
    // A message begins with a marker and its length, unless it is of the oldest form.
    let buffer = Buffer(bytes.get(if bytes.starts_with(&[0xFF; 4]) { 8 } else { 4 }..)?);
    let schema = buffer.child(buffer.follow(0)?, MESSAGE_HEADER)?;
    let list = buffer.child(schema, SCHEMA_FIELDS)?;
    let mut fields = (1..=buffer.number(list)?).map_while(|place| buffer.follow(list + 4 * place));
    let field = fields.find(|&field| buffer.text(field, FIELD_NAME) == Some(column.as_bytes()))?;
    buffer.0.get(buffer.field(field, FIELD_KIND)?).filter(|&&kind| kind == TIMESTAMP)?;
    let name = buffer.text(buffer.child(field, FIELD_TYPE)?, TIMESTAMP_ZONE)?;
    let is_utc = [&b"UTC"[..], b"Etc/UTC", b"GMT", b"Etc/GMT", b"+00:00"].contains(&name);
    DateTimeParser::new().parse_time_zone(name).ok().filter(|zone| !is_utc && !zone.is_unknown())
}

struct Buffer<'a>(&'a [u8]);

impl Buffer<'_> {
    fn bytes<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.0.get(at..)?.first_chunk().copied()
    }

    fn number(&self, at: usize) -> Option<usize> {
        u32::from_le_bytes(self.bytes(at)?).try_into().ok()
    }

    fn follow(&self, at: usize) -> Option<usize> {
        at.checked_add(self.number(at)?)
    }

    /// Where a table keeps a field, if it has it.
    fn field(&self, table: usize, place: usize) -> Option<usize> {
        let back = i32::from_le_bytes(self.bytes(table)?).checked_neg()?;
        let index = table.checked_add_signed(back.try_into().ok()?)?;
        let short = |at| Some(usize::from(u16::from_le_bytes(self.bytes(at)?)));
        let entry = 4 + 2 * place;
        let offset = if entry < short(index)? { short(index + entry)? } else { 0 };
        (offset > 0).then_some(table + offset)
    }

    fn child(&self, table: usize, place: usize) -> Option<usize> {
        self.follow(self.field(table, place)?)
    }

    fn text(&self, table: usize, place: usize) -> Option<&[u8]> {
        let start = self.child(table, place)?;
        let length = self.number(start)?;
        self.0.get(start + 4..)?.get(..length)
    }
}
