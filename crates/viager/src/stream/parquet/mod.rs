//! The rows of a Parquet file, transcribed a batch at a time. Its rows count as lines from 1.

mod column;
mod spelling;

use std::fs::File;
use std::io::{self, Cursor, Read};

use parquet::file::reader::{FileReader, SerializedFileReader};

use super::feed::{Feed, Length};
use super::transcript;
use crate::cells::limits::{self, COLUMNS};
use crate::cells::{Cell, guarded};
use crate::problem::{Outcome, Problem};
use column::Column;

/// How many rows of each column are decoded at a time.
const BATCH_ROWS: usize = 512;

pub(super) fn open(file: File) -> Outcome<Feed> {
    let file = guarded(|| SerializedFileReader::new(file).map_err(damaged))?;
    let metadata = file.metadata().file_metadata();
    let columns = metadata.schema_descr().columns();
    if columns.len() > COLUMNS {
        return Err(limits::too_wide());
    }
    let names: Vec<_> = columns.iter().map(|column| Cell::Text(column.path().string())).collect();
    let mut header = Vec::new();
    transcript::push_row(0, &names, &mut header);
    let length = Length::Rows(metadata.num_rows().try_into().unwrap_or(0));
    let text = Cursor::new(header);
    let rows = Rows { file, next_group: 0, columns: Vec::new(), left: 0, line: 0, text };
    Feed::from_transcript(Box::new(rows), length, "Parquet")
}

fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the Parquet file cannot be read: {cause}"))
}

struct Rows {
    file: SerializedFileReader<File>,
    next_group: usize,
    columns: Vec<Column>,
    /// Rows still to come in this group.
    left: usize,
    line: u64,
    text: Cursor<Vec<u8>>,
}

impl Rows {
    /// Replaces `text` with the next batch. False at the end of the file.
    fn transcribe(&mut self) -> Outcome<bool> {
        while self.left == 0 {
            if self.next_group == self.file.num_row_groups() {
                return Ok(false);
            }
            self.open_group()?;
        }
        let count = self.left.min(BATCH_ROWS);
        self.left -= count;
        self.columns.iter_mut().try_for_each(|column| column.read(count))?;
        self.text.set_position(0);
        let out = self.text.get_mut();
        out.clear();
        for row in 0..count {
            self.line += 1;
            if self.columns.iter().any(|column| !matches!(column.cell(row), b"" | b"\"\"")) {
                transcript::start_row(self.line, out);
                for column in &self.columns {
                    out.push(b',');
                    out.extend_from_slice(column.cell(row));
                }
                out.push(b'\n');
            }
        }
        Ok(true)
    }

    fn open_group(&mut self) -> Outcome<()> {
        let group = self.file.get_row_group(self.next_group).map_err(damaged)?;
        let column = |index| {
            let reader = group.get_column_reader(index).map_err(damaged)?;
            Ok(Column::new(reader, group.metadata().column(index).column_descr()))
        };
        self.columns = (0..group.num_columns()).map(column).collect::<Outcome<_>>()?;
        self.left = group.metadata().num_rows().try_into().map_err(damaged)?;
        self.next_group += 1;
        Ok(())
    }
}

impl Read for Rows {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.position() == self.text.get_ref().len() as u64 {
            if !guarded(|| self.transcribe()).map_err(io::Error::other)? {
                return Ok(0);
            }
        }
        self.text.read(buffer)
    }
}

#[cfg(test)]
mod tests;
