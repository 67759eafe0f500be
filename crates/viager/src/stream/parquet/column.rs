//! A column of a Parquet row group, as cells of a transcript.

use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::schema::types::ColumnDescriptor;

use super::damaged;
use super::spelling::Meaning;
use crate::cells::limits::{self, FILE_BYTES};
use crate::problem::Outcome;
use crate::stream::transcript::{push_digits, push_number};

/// Appends the cells of so many rows.
type Decode = Box<dyn FnMut(usize, &mut Cells) -> Outcome<()> + Send>;

pub(super) struct Column {
    decode: Decode,
    cells: Cells,
}

#[derive(Default)]
struct Cells {
    text: Vec<u8>,
    /// Where each cell starts, and where the last one ends.
    bounds: Vec<usize>,
}

impl Column {
    pub(super) fn new(reader: ColumnReader, column: &ColumnDescriptor, meaning: Meaning) -> Self {
        use ColumnReader as Of;
        let decode = match reader {
            Of::BoolColumnReader(reader) => decoder(reader, column, |value, out| {
                out.extend_from_slice(if *value { b"true" } else { b"false" });
            }),
            Of::Int32ColumnReader(reader) => decoder(reader, column, move |&value, out| {
                meaning.push_integer(value.into(), value.cast_unsigned().into(), out);
            }),
            Of::Int64ColumnReader(reader) => decoder(reader, column, move |&value, out| {
                meaning.push_integer(value, value.cast_unsigned(), out);
            }),
            Of::Int96ColumnReader(reader) => decoder(reader, column, move |value, out| {
                meaning.push_integer(value.to_seconds(), 0, out)
            }),
            // The shortest digits of an `f32` are what was meant: 0.03, not 0.029999999329447746.
            Of::FloatColumnReader(reader) => decoder(reader, column, |&value, out| {
                if !value.is_nan() {
                    push_digits(zmij::Buffer::new().format(value).trim_end_matches(".0"), out);
                }
            }),
            // pandas and NumPy write NaN for a cell that has no value.
            Of::DoubleColumnReader(reader) => decoder(reader, column, |&value: &f64, out| {
                if !value.is_nan() {
                    push_number(value, out)
                }
            }),
            Of::ByteArrayColumnReader(reader) => {
                decoder(reader, column, move |value, out| meaning.push_bytes(value.data(), out))
            }
            Of::FixedLenByteArrayColumnReader(reader) => {
                decoder(reader, column, move |value, out| meaning.push_bytes(value.data(), out))
            }
        };
        Self { decode, cells: Cells::default() }
    }

    /// Decodes the next `count` rows.
    pub(super) fn read(&mut self, count: usize) -> Outcome<()> {
        self.cells.text.clear();
        self.cells.bounds.clear();
        self.cells.bounds.push(0);
        (self.decode)(count, &mut self.cells)
    }

    pub(super) fn cell(&self, row: usize) -> &[u8] {
        &self.cells.text[self.cells.bounds[row]..self.cells.bounds[row + 1]]
    }
}

fn decoder<T: DataType>(
    mut reader: ColumnReaderImpl<T>,
    column: &ColumnDescriptor,
    push: impl Fn(&T::T, &mut Vec<u8>) + Send + 'static,
) -> Decode {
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
        let mut values = values.iter();
        for row in 0..count {
            if is_list {
                cells.text.extend_from_slice(b"#LIST!");
            } else if present == 0 || levels.get(row) == Some(&present) {
                push(values.next().ok_or_else(|| damaged("a value is missing"))?, &mut cells.text);
            }
            if cells.text.len() > FILE_BYTES {
                return Err(limits::too_large("the text of a few rows", FILE_BYTES));
            }
            cells.bounds.push(cells.text.len());
        }
        Ok(())
    })
}
