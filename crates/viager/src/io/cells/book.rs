//! A file that is read whole, as sheets of cells.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use super::limits::{self, FILE_BYTES, SHEET_CELLS};
use super::text::{Records, TextReader};
use super::workbook::{Workbook, sheet_index};
use super::{Cell, Dialect, Kind, Separator, Sheet, SheetRow};
use crate::problem::{Outcome, Problem};

/// The bytes of a file of at most [`FILE_BYTES`].
pub fn read_file(path: impl AsRef<Path>) -> Outcome<Vec<u8>> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(&path)?.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        check_size(&bytes).map(|()| bytes)
    };
    read().map_err(|problem| problem.in_file(path.as_ref().display()))
}

fn check_size(bytes: &[u8]) -> Outcome<()> {
    if bytes.len() > FILE_BYTES { Err(limits::too_large("the file", FILE_BYTES)) } else { Ok(()) }
}

/// A workbook, or a text file seen as a workbook of one sheet with no name.
pub struct Book {
    content: Content,
    description: String,
}

enum Content {
    Text(Sheet, Separator),
    Workbook(Workbook),
}

/// The name of a text file's one sheet.
const NO_NAME: &[String] = &[String::new()];

impl Book {
    /// Opens delimited or space-aligned text, xlsx, xls or ods, as the content shows.
    pub fn from_bytes(bytes: &[u8], dialect: &Dialect) -> Outcome<Self> {
        check_size(bytes)?;
        match Kind::of(bytes)? {
            Kind::Text => Self::from_text(bytes, dialect),
            Kind::Parquet => {
                Err(Problem::new("the file is Parquet, which is read for policies only")
                    .with_help("save it as CSV or xlsx"))
            }
            kind => {
                let workbook = Workbook::open(kind, Box::new(Cursor::new(bytes.to_vec())))?;
                let description = workbook.description();
                Ok(Self { content: Content::Workbook(workbook), description })
            }
        }
    }

    fn from_text(bytes: &[u8], dialect: &Dialect) -> Outcome<Self> {
        let mut reader = TextReader::open(bytes, dialect, &|_| false)?;
        let (mut sheet, mut records, mut count) = (Sheet::default(), Records::default(), 0);
        while reader.next(&mut records)? {
            let split = reader.layout().split_records(&mut records);
            for record in records.iter() {
                count += record.len();
                if count > SHEET_CELLS {
                    return Err(limits::too_many_cells().at_line(record.line));
                }
                let cells = record.cells().take(record.width()).map(Cell::from_text).collect();
                sheet.rows.push(SheetRow { line: record.line, cells });
                sheet.lengths.push(record.len());
            }
            split?;
        }
        let content = Content::Text(sheet, reader.layout().separator());
        Ok(Self { content, description: reader.description() })
    }

    /// How the file was read, such as `text, UTF-8, semicolons` or `xlsx, 3 sheets`.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The separator of a text file; `None` for a workbook.
    pub fn separator(&self) -> Option<Separator> {
        match &self.content {
            Content::Text(_, separator) => Some(*separator),
            Content::Workbook(_) => None,
        }
    }

    /// The names of the sheets, in order.
    pub fn sheet_names(&self) -> &[String] {
        match &self.content {
            Content::Text(..) => NO_NAME,
            Content::Workbook(workbook) => workbook.names(),
        }
    }

    /// Whether the sheet at this index is hidden, and so is read only if it is asked for.
    pub fn is_hidden(&self, index: usize) -> bool {
        matches!(&self.content, Content::Workbook(workbook) if workbook.is_hidden(index))
    }

    /// The index of the sheet with this name, in any case, or else at this position from 1.
    pub fn sheet_index(&self, name: &str) -> Outcome<usize> {
        sheet_index(self.sheet_names(), name)
    }

    /// Reads the sheet at this index of [`sheet_names`](Self::sheet_names).
    pub fn sheet_at(&mut self, index: usize) -> Outcome<Sheet> {
        if index >= self.sheet_names().len() {
            return Err(Problem::new(format!("the file has no sheet at index {index}")));
        }
        match &mut self.content {
            Content::Text(sheet, _) => Ok(sheet.clone()),
            Content::Workbook(workbook) => workbook.sheet(index),
        }
    }
}
