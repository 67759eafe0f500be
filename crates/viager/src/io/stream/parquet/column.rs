//! Decoding a column of a Parquet row group.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::schema::types::ColumnDescriptor;

use super::cells::Cells;
use super::meaning::Meaning;
use crate::io::cells::limits::{self, FILE_BYTES};
use crate::io::stream::Cell;
use crate::problem::{Outcome, Problem};

/// Appends the cells of the next so many rows.
pub(super) type Decoder = Box<dyn FnMut(usize, &mut Cells) -> Outcome<()> + Send>;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the Parquet file cannot be read: {cause}"))
}

pub(super) fn decoder(
    reader: ColumnReader,
    column: &ColumnDescriptor,
    meaning: Meaning,
) -> Decoder {
    use ColumnReader as Of;
    match reader {
        Of::BoolColumnReader(reader) => {
            decode(reader, column, |&value, cells| cells.push(value.into()))
        }
        Of::Int32ColumnReader(reader) => decode(reader, column, move |&value, cells| {
            meaning.push_integer(value.into(), value.cast_unsigned().into(), cells);
        }),
        Of::Int64ColumnReader(reader) => decode(reader, column, move |&value, cells| {
            meaning.push_integer(value, value.cast_unsigned(), cells);
        }),
        Of::Int96ColumnReader(reader) => decode(reader, column, move |value, cells| {
            meaning.push_integer(value.to_seconds(), 0, cells)
        }),
        Of::FloatColumnReader(reader) => {
            decode(reader, column, |&value, cells| cells.push(Cell::of_single(value)))
        }
        Of::DoubleColumnReader(reader) => {
            decode(reader, column, |&value, cells| cells.push(Cell::Number(value)))
        }
        Of::ByteArrayColumnReader(reader) => {
            decode(reader, column, move |value, cells| meaning.push_bytes(value.data(), cells))
        }
        Of::FixedLenByteArrayColumnReader(reader) => {
            decode(reader, column, move |value, cells| meaning.push_bytes(value.data(), cells))
        }
    }
}

fn decode<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    push: impl Fn(&T::T, &mut Cells) + Send + 'static,
) -> Decoder {
    let (present, is_list) = (column.max_def_level(), column.max_rep_level() > 0);
    let (mut values, mut levels, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
    Box::new(move |count, cells| {
        values.clear();
        levels.clear();
        repeats.clear();
        let read = reader.read_records(count, Some(&mut levels), Some(&mut repeats), &mut values);
        if read.map_err(damaged)?.0 != count {
            return Err(damaged("a column is shorter than the others"));
        }
        let (is_full, mut values) = (values.len() == count, values.iter());
        cells.stored.reserve(count);
        for row in 0..count {
            if is_list {
                cells.push(Cell::Text("#LIST!"));
            } else if is_full || present == 0 || levels.get(row) == Some(&present) {
                push(values.next().ok_or_else(|| damaged("a value is missing"))?, cells);
            } else {
                cells.push(Cell::Empty);
            }
            if cells.text.len() > FILE_BYTES {
                return Err(limits::too_large("the text of a few rows", FILE_BYTES));
            }
        }
        Ok(())
    })
}
