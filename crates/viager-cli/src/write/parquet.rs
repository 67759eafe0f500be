//! A Parquet file, written a row group at a time.

use std::io::Write;
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{ByteArray, ByteArrayType, DoubleType};
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedColumnWriter, SerializedFileWriter};
use parquet::schema::types::Type;
use viager::Problem;

use super::assembler::Assembler;
use super::destination::Destination;
use super::{Chunk, OutputColumn, Value};
use crate::Outcome;

/// Roughly how much memory a row group takes up before it is written.
const GROUP_BYTES: usize = 8 << 20;

pub(super) struct Parquet {
    /// It writes to memory, which is emptied after each group, so that errors keep their kind.
    file: SerializedFileWriter<Vec<u8>>,
    columns: Vec<Values>,
    held_bytes: usize,
}

/// One column of the group that is being gathered.
#[derive(Default)]
struct Values {
    is_text: bool,
    /// For each row, 1 if it has a value.
    levels: Vec<i16>,
    numbers: Vec<f64>,
    text: Vec<u8>,
    text_ends: Vec<usize>,
}

impl Values {
    /// Adds a value, and says how many bytes that took.
    fn push(&mut self, value: Value) -> usize {
        self.levels.push((value != Value::Absent).into());
        match value {
            Value::Absent => {}
            Value::Number(value) => self.numbers.push(value),
            Value::Text(text) => {
                self.text.extend_from_slice(text.as_bytes());
                self.text_ends.push(self.text.len());
                return text.len() + size_of::<usize>() + size_of::<ByteArray>();
            }
        }
        size_of::<f64>() + size_of::<i16>()
    }

    fn write(&mut self, mut writer: SerializedColumnWriter) -> Result<()> {
        let this = std::mem::replace(self, Self { is_text: self.is_text, ..Self::default() });
        let levels = Some(&this.levels[..]);
        if this.is_text {
            let (text, mut start) = (ByteArray::from(this.text), 0);
            let cell = |&end: &usize| {
                let start = std::mem::replace(&mut start, end);
                text.slice(start, end - start)
            };
            let cells: Vec<_> = this.text_ends.iter().map(cell).collect();
            writer.typed::<ByteArrayType>().write_batch(&cells, levels, None)?;
        } else {
            writer.typed::<DoubleType>().write_batch(&this.numbers, levels, None)?;
        }
        writer.close()
    }
}

impl Parquet {
    pub(super) fn new(columns: &[OutputColumn]) -> Outcome<Self> {
        let properties = WriterProperties::builder().set_compression(Compression::SNAPPY).build();
        let schema = schema(columns).map_err(failure)?;
        let file = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::new(properties));
        let values =
            |column: &OutputColumn| Values { is_text: column.is_text, ..Values::default() };
        let columns = columns.iter().map(values).collect();
        Ok(Self { file: file.map_err(failure)?, columns, held_bytes: 0 })
    }

    fn end_group(&mut self) -> Result<()> {
        if std::mem::take(&mut self.held_bytes) == 0 {
            return Ok(());
        }
        let mut group = self.file.next_row_group()?;
        for values in &mut self.columns {
            group.next_column()?.map_or(Ok(()), |writer| values.write(writer))?;
        }
        group.close().map(drop)
    }

    fn pass_on(&mut self, out: &mut Destination) -> Outcome<()> {
        self.file.flush()?;
        Ok(out.write_all(&std::mem::take(self.file.inner_mut()))?)
    }
}

impl Assembler for Parquet {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()> {
        for row in chunk.values(self.columns.len()) {
            let sizes = row.zip(&mut self.columns).map(|(value, column)| column.push(value));
            self.held_bytes += sizes.sum::<usize>();
            if self.held_bytes >= GROUP_BYTES {
                self.end_group().map_err(failure)?;
                self.pass_on(out)?;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Destination) -> Outcome<()> {
        self.end_group().and_then(|()| self.file.finish()).map_err(failure)?;
        self.pass_on(out)
    }
}

fn schema(columns: &[OutputColumn]) -> Result<Type> {
    let field = |column: &OutputColumn| {
        let physical = if column.is_text { Physical::BYTE_ARRAY } else { Physical::DOUBLE };
        Type::primitive_type_builder(&column.name, physical)
            .with_logical_type(column.is_text.then_some(LogicalType::String))
            .with_repetition(Repetition::OPTIONAL)
            .build()
            .map(Arc::new)
    };
    let fields = columns.iter().map(field).collect::<Result<_>>()?;
    Type::group_type_builder("results").with_fields(fields).build()
}

fn failure(error: ParquetError) -> Problem {
    Problem::new(format!("the Parquet file cannot be written: {error}"))
}
