//! Decoding a column of a Parquet row group.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{AsBytes, DataType};
use parquet::schema::types::ColumnDescriptor;

use super::cells::{Cells, Values};
use super::meaning::Meaning;
use crate::io::cells::limits::{self, FILE_BYTES};
use crate::io::stream::Cell;
use crate::problem::{Outcome, Problem};

/// Takes the values of the next so many rows from the file, which only one thread can do at a time.
/// It adds their size to the bytes of the block so far.
pub(super) type Decoder = Box<dyn FnMut(usize, &mut usize) -> Outcome<Values> + Send>;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the Parquet file cannot be read: {cause}"))
}

pub(super) fn decoder(
    reader: ColumnReader,
    column: &ColumnDescriptor,
    meaning: Meaning,
) -> Decoder {
    use ColumnReader as Of;
    let is_plain = matches!(meaning, Meaning::Plain);
    match reader {
        Of::BoolColumnReader(reader) => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int32ColumnReader(reader) if is_plain => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int64ColumnReader(reader) if is_plain => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int32ColumnReader(reader) => decode(reader, column, move |values, cells| {
            for &value in values {
                meaning.push_integer(value.into(), value.cast_unsigned().into(), cells);
            }
        }),
        Of::Int64ColumnReader(reader) => decode(reader, column, move |values, cells| {
            values
                .iter()
                .for_each(|&value| meaning.push_integer(value, value.cast_unsigned(), cells))
        }),
        Of::Int96ColumnReader(reader) => decode(reader, column, move |values, cells| {
            values.iter().for_each(|value| meaning.push_integer(value.to_seconds(), 0, cells))
        }),
        Of::FloatColumnReader(reader) => decode(reader, column, |values, cells| {
            cells.extend(values, |&value| Cell::of_single(value))
        }),
        Of::DoubleColumnReader(reader) => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::ByteArrayColumnReader(reader) => decode(reader, column, move |values, cells| {
            if !(is_plain && cells.extend_with_texts(values.iter().map(|value| value.data()))) {
                values.iter().for_each(|value| meaning.push_bytes(value.data(), cells));
            }
        }),
        Of::FixedLenByteArrayColumnReader(reader) => {
            decode(reader, column, move |values, cells| {
                values.iter().for_each(|value| meaning.push_bytes(value.data(), cells))
            })
        }
    }
}

/// `push` adds a cell for each value.
fn decode<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    push: impl Fn(&[T::T], &mut Cells) + Clone + Send + 'static,
) -> Decoder {
    let (present, is_list) = (column.max_def_level(), column.max_rep_level() > 0);
    Box::new(move |count, bytes| {
        let (mut values, mut levels, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
        let read = reader.read_records(count, Some(&mut levels), Some(&mut repeats), &mut values);
        if read.map_err(damaged)?.0 != count {
            return Err(damaged("a column is shorter than the others"));
        }
        if is_list {
            return Ok(Box::new(move |cells| (0..count).for_each(|_| cells.push("#LIST!".into()))));
        }
        let has_gaps = values.len() != count;
        let filled = levels.iter().filter(|&&level| level == present);
        if has_gaps && (levels.len() != count || filled.count() != values.len()) {
            return Err(damaged("a value is missing"));
        }
        *bytes += values.iter().map(|value| value.as_bytes().len()).sum::<usize>();
        if *bytes > FILE_BYTES {
            return Err(limits::too_large("the text of a few rows", FILE_BYTES));
        }
        let push = push.clone();
        Ok(Box::new(move |cells| {
            push(&values, cells);
            if has_gaps {
                cells.spread(values.len(), levels.iter().map(|&level| level == present));
            }
        }))
    })
}
