//! An Excel workbook. Its rows wait in a temporary file, so memory stays flat.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;
use viager::Problem;

use super::assembler::Assembler;
use super::destination::Destination;
use super::{Chunk, OutputColumn, Value};
use crate::Outcome;

/// Excel's limits. The header is one of the rows, and characters are counted in UTF-16.
const MOST_ROWS: u32 = 1_048_576;
const MOST_CHARACTERS: usize = 32_767;

pub(super) struct Xlsx {
    workbook: Workbook,
    width: usize,
    rows: u32,
}

impl Xlsx {
    pub(super) fn new(columns: &[OutputColumn]) -> Outcome<Self> {
        let mut workbook = Workbook::new();
        workbook.use_zip_large_file(columns.len() > 32);
        let sheet = workbook.add_worksheet_with_constant_memory().map_err(failure)?;
        sheet
            .set_name("results")
            .and_then(|sheet| sheet.set_freeze_panes(1, 0))
            .map_err(failure)?;
        for (index, column) in (0..=u16::MAX).zip(columns) {
            let width = (column.name.width() + 2).clamp(14, 60) as f64;
            sheet.set_column_width(index, width).map_err(failure)?;
        }
        write_row(sheet, 0, columns.iter().map(|column| Value::Text(&column.name)))?;
        Ok(Self { workbook, width: columns.len(), rows: 1 })
    }
}

impl Assembler for Xlsx {
    fn append(&mut self, chunk: &Chunk, _: &mut Destination) -> Outcome<()> {
        if chunk.rows > (MOST_ROWS - self.rows) as usize {
            let most = MOST_ROWS - 1;
            return Err(Problem::new(format!(
                "a sheet holds at most {most} rows below its header"
            ))
            .with_help("write CSV or Parquet"));
        }
        guarded(|| {
            let sheet = self.workbook.worksheet_from_index(0).map_err(failure)?;
            for values in chunk.values(self.width) {
                write_row(sheet, self.rows, values)?;
                self.rows += 1;
            }
            Ok(())
        })
    }

    fn finish(&mut self, out: &mut Destination) -> Outcome<()> {
        let mut latch = Latch { out: io::BufWriter::new(out), outcome: Ok(()) };
        guarded(|| self.workbook.save_to_writer(&mut latch).map_err(failure))?;
        Ok(latch.outcome.and_then(|()| latch.out.flush())?)
    }
}

fn write_row<'a>(
    sheet: &mut Worksheet,
    row: u32,
    values: impl Iterator<Item = Value<'a>>,
) -> Outcome<()> {
    for (column, value) in (0..=u16::MAX).zip(values) {
        let written = match value {
            Value::Absent => continue,
            Value::Number(value) => sheet.write_number(row, column, value),
            Value::Text(text) if text.encode_utf16().count() <= MOST_CHARACTERS => {
                sheet.write_string(row, column, text)
            }
            Value::Text(_) => {
                let message =
                    format!("a cell of a sheet holds at most {MOST_CHARACTERS} characters");
                let problem = Problem::new(message).with_help("write CSV or Parquet");
                return Err(problem.at_line(u64::from(row) + 1).at_column(usize::from(column) + 1));
            }
        };
        written.map_err(failure)?;
    }
    Ok(())
}

fn failure(error: XlsxError) -> Problem {
    Problem::new(format!("the workbook cannot be written: {error}"))
}

/// rust_xlsxwriter panics if it cannot write its temporary file.
fn guarded(write: impl FnOnce() -> Outcome<()>) -> Outcome<()> {
    catch_unwind(AssertUnwindSafe(write)).unwrap_or_else(|_| {
        Err(Problem::new("the workbook cannot be written: the temporary folder may be full"))
    })
}

/// Keeps the first error from the library, which would lose its kind or panic.
struct Latch<W> {
    out: W,
    outcome: io::Result<()>,
}

impl<W: Write> Write for Latch<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.outcome.is_ok() {
            self.outcome = self.out.write_all(bytes);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
