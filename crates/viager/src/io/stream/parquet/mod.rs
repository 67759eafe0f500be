//! The rows of Parquet files, decoded into typed cells a block at a time. Rows count as lines from 1.

mod cells;
mod column;
mod dictionary;
mod meaning;
mod parts;
mod zones;

use std::fs::File;
use std::path::Path;

use parquet::file::reader::{FileReader, SerializedFileReader};

use super::feed::{DecodedRows, Feed, TypedReader};
use super::{Digest, Input};
use crate::io::cells::limits::{self, COLUMNS};
use crate::io::cells::{Kind, guarded};
use crate::problem::{Outcome, Problem};
use cells::{Cells, Decoded, Values};
use column::{Decoder, damaged};
use meaning::Meaning;

/// How many cells the first block has, from which all guesses are made; and how many the later
/// ones have.
const FIRST_BLOCK_CELLS: usize = 1 << 16;
const BLOCK_CELLS: usize = 1 << 15;

/// The files that are still to be opened.
type Later = Box<dyn Iterator<Item = Outcome<ParquetFile>> + Send>;

pub(super) fn open(file: File) -> Outcome<Feed> {
    let table = ParquetFile::open(file, Vec::new())?;
    let rows = table.file.metadata().file_metadata().num_rows().try_into().ok();
    feed(table, Box::new(std::iter::empty()), rows)
}

/// The parts of a folder as one file. The digest gets their bytes in the order of their names.
pub(super) fn open_folder(folder: &Path, digest: Option<&Digest>) -> Outcome<Feed> {
    let digest = digest.cloned();
    let mut tables = parts::list(folder)?.into_iter().map(move |part| {
        let input = Input::File(part.path);
        let open = || match input.open(digest.as_ref())? {
            (Kind::Parquet, bytes) => ParquetFile::open(bytes.in_any_order()?, part.keys),
            _ => Err(Problem::new(
                "it is not Parquet, as every file in a folder of policies must be",
            )),
        };
        let table = open().map_err(|problem| problem.in_file(&input))?;
        Ok(ParquetFile { part: Some(input.to_string()), ..table })
    });
    let first = tables.next().ok_or_else(|| Problem::new("the folder holds no Parquet file"))??;
    feed(first, Box::new(tables), None)
}

fn feed(table: ParquetFile, later: Later, rows: Option<u64>) -> Outcome<Feed> {
    let (names, order) = (table.names.clone(), (0..table.names.len()).collect());
    let later = Some(later);
    let reader = Rows { names, table, order, later, columns: Vec::new(), left: 0, line: 0 };
    Ok(Feed::of_typed(reader, rows, "Parquet"))
}

/// One Parquet file.
struct ParquetFile {
    file: SerializedFileReader<File>,
    /// Its path, if it is one of a folder's parts.
    part: Option<String>,
    /// Those of its columns, and then of the columns that its folders stand for.
    names: Vec<String>,
    meanings: Vec<Meaning>,
    /// The cells of the columns that its folders stand for.
    constants: Vec<String>,
    next_group: usize,
}

impl ParquetFile {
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
                constants.push(value);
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
    table: ParquetFile,
    /// Where the table has each of the names.
    order: Vec<usize>,
    /// There is none after the last row, or after a fault.
    later: Option<Later>,
    columns: Vec<Decoder>,
    /// Rows still to come in this group.
    left: usize,
    /// Rows so far.
    line: u64,
}

impl Rows {
    /// Decodes rows until the block is full, or the last file ends.
    fn fill(&mut self, block: &mut Decoded) -> Outcome<()> {
        let cells = if self.line == 0 { FIRST_BLOCK_CELLS } else { BLOCK_CELLS };
        let (most, mut rows, mut bytes) = (cells.div_ceil(self.names.len().max(1)), 0, 0);
        while rows < most {
            if self.left > 0 {
                let count = self.left.min(most - rows);
                block.pending.push((count, self.take(count, &mut bytes)?));
                (rows, self.left, self.line) =
                    (rows + count, self.left - count, self.line + count as u64);
            } else if self.table.next_group < self.table.file.num_row_groups() {
                self.open_group()?;
            } else if let Some(table) = self.later.as_mut().and_then(Iterator::next) {
                self.table = table?;
                self.order = self.table.order_of(&self.names)?;
            } else {
                self.later = None;
                break;
            }
        }
        Ok(())
    }

    /// Takes each column's values for so many rows of the open group, and says whether the file has it.
    fn take(&mut self, count: usize, bytes: &mut usize) -> Outcome<Vec<(Values, bool)>> {
        let own = self.columns.len();
        let take = |&index: &usize| match self.columns.get_mut(index) {
            Some(decode) => Ok((decode(count, bytes)?, true)),
            None => {
                let text = self.table.constants[index - own].clone();
                let repeat =
                    move |cells: &mut Cells| (0..count).for_each(|_| cells.push((&text).into()));
                Ok((Box::new(repeat) as Values, false))
            }
        };
        self.order.iter().map(take).collect()
    }

    fn open_group(&mut self) -> Outcome<()> {
        let group = self.table.file.get_row_group(self.table.next_group).map_err(damaged)?;
        let column = |index| column::decoder(&*group, index, self.table.meanings[index].clone());
        self.columns = (0..group.num_columns()).map(column).collect::<Outcome<_>>()?;
        self.left = group.metadata().num_rows().try_into().map_err(damaged)?;
        self.table.next_group += 1;
        Ok(())
    }
}

impl TypedReader for Rows {
    fn names(&self) -> &[String] {
        &self.names
    }

    fn next(&mut self) -> (Option<Box<dyn DecodedRows>>, Outcome<()>) {
        if self.has_ended() {
            return (None, Ok(()));
        }
        let mut block = Decoded::new(self.names.len(), self.line + 1);
        let outcome = guarded(|| self.fill(&mut block));
        if outcome.is_err() {
            self.later = None;
        }
        let in_part = |problem| self.table.part.iter().fold(problem, Problem::in_file);
        (Some(Box::new(block)), outcome.map_err(in_part))
    }

    fn has_ended(&self) -> bool {
        self.later.is_none()
    }
}

#[cfg(test)]
mod tests;
