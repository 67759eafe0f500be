//! Decoding a column of a Parquet row group.

use std::sync::Arc;

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{AsBytes, ByteArrayType, DataType, Int32Type};
use parquet::file::reader::RowGroupReader;
use parquet::schema::types::{ColumnDescPtr, ColumnDescriptor};

use super::cells::{Cells, Values};
use super::dictionary::{self, PlacePages};
use super::meaning::{Meaning, day};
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
    group: &dyn RowGroupReader,
    index: usize,
    meaning: Meaning,
) -> Outcome<Decoder> {
    use ColumnReader as Of;
    let column = &group.metadata().column(index).column_descr_ptr();
    let is_plain = matches!(meaning, Meaning::Plain);
    Ok(match group.get_column_reader(index).map_err(damaged)? {
        Of::BoolColumnReader(reader) => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int32ColumnReader(reader) if is_plain => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int64ColumnReader(reader) if is_plain => {
            decode(reader, column, |values, cells| cells.extend(values, |&value| value.into()))
        }
        Of::Int32ColumnReader(reader) if matches!(meaning, Meaning::Date) => {
            decode(reader, column, |values, cells| cells.extend(values, |&days| day(days.into())))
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
        Of::ByteArrayColumnReader(reader) => {
            let pages = group.get_column_page_reader(index).map_err(damaged)?;
            match dictionary::open(pages, &meaning) {
                Some(dictionary) => decode_places(dictionary, reader, column.clone(), meaning),
                None => decode_texts(reader, column, meaning),
            }
        }
        Of::FixedLenByteArrayColumnReader(reader) => {
            decode(reader, column, move |values, cells| {
                values.iter().for_each(|value| meaning.push_bytes(value.data(), cells))
            })
        }
    })
}

type TextReader = ColumnReaderImpl<ByteArrayType>;

fn decode_texts(reader: TextReader, column: &ColumnDescriptor, meaning: Meaning) -> Decoder {
    decode(reader, column, move |values, cells| {
        let texts = values.iter().map(|value| value.data());
        if !(matches!(meaning, Meaning::Plain) && cells.extend_with_texts(texts.clone())) {
            texts.for_each(|text| meaning.push_bytes(text, cells));
        }
    })
}

/// A writer may give up its dictionary after any page. From there the column is read as texts, which
/// also reports any damage.
fn decode_places(
    (dictionary, pages): (Cells, PlacePages),
    texts: TextReader,
    column: ColumnDescPtr,
    meaning: Meaning,
) -> Decoder {
    let places = ColumnReaderImpl::<Int32Type>::new(column.clone(), Box::new(pages));
    let dictionary = Arc::new(dictionary);
    let mut decoder = decode(places, &column, move |places, cells| {
        cells.extend_from_dictionary(&dictionary, places)
    });
    let (mut texts, mut rows) = (Some(texts), 0);
    Box::new(move |count, bytes| {
        let mut values = decoder(count, bytes);
        if values.is_err()
            && let Some(mut texts) = texts.take()
        {
            texts.skip_records(rows).map_err(damaged)?;
            decoder = decode_texts(texts, &column, meaning.clone());
            values = decoder(count, bytes);
        }
        rows += count;
        values
    })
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
