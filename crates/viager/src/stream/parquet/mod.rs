//! The rows of Parquet files, transcribed a batch at a time. Rows count as lines from 1.

mod column;
mod parts;
mod spelling;
mod zones;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use parquet::file::reader::{FileReader, SerializedFileReader};

use super::feed::{Feed, Length};
use super::{Digest, Input, transcript};
use crate::cells::limits::{self, COLUMNS};
use crate::cells::{Cell, Kind, guarded};
use crate::problem::{Outcome, Problem};
use column::Column;
use spelling::Meaning;

/// How many rows of each column are decoded at a time.
const BATCH_ROWS: usize = 512;

/// The files that are still to be opened.
type Later = Box<dyn Iterator<Item = Outcome<Table>> + Send>;

pub(super) fn open(file: File) -> Outcome<Feed> {
    let table = Table::open(file, Vec::new())?;
    let rows = table.file.metadata().file_metadata().num_rows().try_into().ok();
    feed(table, Box::new(std::iter::empty()), rows)
}

/// The parts of a folder as one file. The digest gets their bytes in the order of their names.
pub(super) fn open_folder(folder: &Path, digest: Option<&Digest>) -> Outcome<Feed> {
    let digest = digest.cloned();
    let mut tables = parts::list(folder)?.into_iter().map(move |part| {
        let input = Input::File(part.path);
        let open = || match input.open(digest.as_ref())? {
            (Kind::Parquet, bytes) => Table::open(bytes.in_any_order()?, part.keys),
            _ => Err(Problem::new(
                "it is not Parquet, as every file in a folder of policies must be",
            )),
        };
        let table = open().map_err(|problem| problem.in_file(&input))?;
        Ok(Table { part: Some(input.to_string()), ..table })
    });
    let first = tables.next().ok_or_else(|| Problem::new("the folder holds no Parquet file"))??;
    feed(first, Box::new(tables), None)
}

fn feed(table: Table, later: Later, rows: Option<u64>) -> Outcome<Feed> {
    let names = table.names.clone();
    let mut header = Vec::new();
    transcript::push_row(0, &Vec::from_iter(names.iter().cloned().map(Cell::Text)), &mut header);
    let (order, text) = ((0..names.len()).collect(), Cursor::new(header));
    let rows_left =
        Rows { names, table, order, later, columns: Vec::new(), left: 0, line: 0, text };
    Feed::from_transcript(Box::new(rows_left), Length::Rows(rows), "Parquet")
}

fn damaged(cause: impl std::fmt::Display) -> Problem {
    Problem::new(format!("the Parquet file cannot be read: {cause}"))
}

/// One Parquet file.
struct Table {
    file: SerializedFileReader<File>,
    /// Its path, if it is one of a folder's parts.
    part: Option<String>,
    /// Those of its columns, and then of the columns that its folders stand for.
    names: Vec<String>,
    meanings: Vec<Meaning>,
    /// The cells of the columns that its folders stand for.
    constants: Vec<Vec<u8>>,
    next_group: usize,
}

impl Table {
    fn open(file: File, keys: Vec<(String, String)>) -> Outcome<Self> {
        let file = guarded(|| SerializedFileReader::new(file).map_err(damaged))?;
        let metadata = file.metadata().file_metadata();
        let columns = metadata.schema_descr().columns();
        if columns.len() > COLUMNS {
            return Err(limits::too_wide());
        }
        let mut names: Vec<_> = columns.iter().map(|column| column.path().string()).collect();
        let meanings = columns
            .iter()
            .zip(&names)
            .map(|(column, name)| Meaning::of(column, || zones::of_column(metadata, name)));
        let (meanings, mut constants) = (meanings.collect(), Vec::new());
        for (name, value) in keys {
            if !names.contains(&name) {
                names.push(name);
                transcript::push_text(&value, constants.push_mut(Vec::new()));
            }
        }
        Ok(Self { file, part: None, names, meanings, constants, next_group: 0 })
    }

    /// Where it has each of these columns, which must be all that it has.
    fn order_of(&self, names: &[String]) -> Outcome<Vec<usize>> {
        let place = |name| self.names.iter().position(|own| own == name);
        let order: Option<Vec<_>> = names.iter().map(place).collect();
        order.filter(|_| self.names.len() == names.len()).ok_or_else(|| {
            Problem::new(format!(
                "its columns are {:?}, but the first part's are {names:?}",
                self.names
            ))
        })
    }
}

struct Rows {
    names: Vec<String>,
    table: Table,
    /// Where the table has each of the names.
    order: Vec<usize>,
    later: Later,
    columns: Vec<Column>,
    /// Rows still to come in this group.
    left: usize,
    line: u64,
    text: Cursor<Vec<u8>>,
}

impl Rows {
    /// Replaces `text` with the next batch. False at the end of the last file.
    fn transcribe(&mut self) -> Outcome<bool> {
        while self.left == 0 {
            if self.table.next_group < self.table.file.num_row_groups() {
                self.open_group()?;
            } else if let Some(table) = self.later.next() {
                self.table = table?;
                self.order = self.table.order_of(&self.names)?;
            } else {
                return Ok(false);
            }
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
                for &index in &self.order {
                    out.push(b',');
                    out.extend_from_slice(match self.columns.get(index) {
                        Some(column) => column.cell(row),
                        None => &self.table.constants[index - self.columns.len()],
                    });
                }
                out.push(b'\n');
            }
        }
        Ok(true)
    }

    fn open_group(&mut self) -> Outcome<()> {
        let group = self.table.file.get_row_group(self.table.next_group).map_err(damaged)?;
        let column = |index: usize| {
            let reader = group.get_column_reader(index).map_err(damaged)?;
            let meaning = self.table.meanings[index].clone();
            Ok(Column::new(reader, group.metadata().column(index).column_descr(), meaning))
        };
        self.columns = (0..group.num_columns()).map(column).collect::<Outcome<_>>()?;
        self.left = group.metadata().num_rows().try_into().map_err(damaged)?;
        self.table.next_group += 1;
        Ok(())
    }
}

impl Read for Rows {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.position() == self.text.get_ref().len() as u64 {
            let has_more = guarded(|| self.transcribe());
            let in_part = |problem| self.table.part.iter().fold(problem, Problem::in_file);
            if !has_more.map_err(in_part).map_err(io::Error::other)? {
                return Ok(0);
            }
        }
        self.text.read(buffer)
    }
}

#[cfg(test)]
mod tests;
