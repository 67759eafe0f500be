//! The rows of one sheet of a workbook.

use std::fs::File;
use std::io::{BufReader, BufWriter, Seek, Write};

use super::feed::{Feed, Length};
use super::numbers::Stored;
use super::{header, transcript};
use crate::cells::text::IsKnown;
use crate::cells::workbook::{Reach, Workbook, sheet_index};
use crate::cells::{Cell, Dialect, Kind, limits};
use crate::problem::{Outcome, Problem};

/// How much of a sheet's transcript is kept in memory before it moves to a temporary file.
const IN_MEMORY: usize = 4 << 20;

pub(super) fn open(kind: Kind, file: File, dialect: &Dialect, is_known: IsKnown) -> Outcome<Feed> {
    let packed = file.metadata()?.len();
    let mut workbook = Workbook::open(kind, Box::new(BufReader::new(file)))?;
    let index = match &dialect.sheet {
        Some(name) => sheet_index(workbook.names(), name)?,
        None => only_sheet(&mut workbook, is_known)?,
    };
    let mut spool = BufWriter::new(tempfile::spooled_tempfile(IN_MEMORY));
    let (mut text, mut size) = (Vec::new(), 0);
    workbook.visit_rows(index, Reach::Streamed, &mut |row| {
        text.clear();
        transcript::push_row(row.line, &row.cells, &mut text);
        // Many cells can share one long string.
        size += text.len() as u64;
        limits::check_unpacked(packed, size)?;
        Ok(spool.write_all(&text)?)
    })?;
    let mut spool = spool.into_inner().map_err(|error| error.into_error())?;
    spool.rewind()?;
    let name = &workbook.names()[index];
    let description = format!("{}, sheet {name:?}", workbook.format_name());
    let feed = Feed::from_transcript(Box::new(spool), Length::Bytes(Some(size)), &description)?;
    let stored = Stored { is_1904: workbook.is_1904(), hides_percentages: kind == Kind::Xls };
    Ok(Feed { sheet: Some(name.clone()), stored, ..feed })
}

/// The sheet with the known columns, unless another has more than half as many.
fn only_sheet(workbook: &mut Workbook, is_known: IsKnown) -> Outcome<usize> {
    if workbook.names().len() == 1 {
        return Ok(0);
    }
    let mut filled = Vec::new();
    for index in 0..workbook.names().len() {
        let mut most = None;
        workbook.visit_rows(index, Reach::Top, &mut |row| {
            most = most.max(Some(header::known(row.cells.iter().filter_map(Cell::text), is_known)));
            Ok(())
        })?;
        filled.extend(most.map(|known| (index, known)));
    }
    let most = filled.iter().map(|&(_, known)| known).max().unwrap_or(0);
    filled.retain(|&(_, known)| known == most || known * 2 > most);
    let flag = |&(index, _): &(usize, usize)| format!("--sheet {:?}", workbook.names()[index]);
    match filled[..] {
        [] => Err(Problem::new("the workbook is empty")),
        [(index, _)] => Ok(index),
        _ => Err(Problem::new(format!("{} sheets could hold the rows: choose one", filled.len()))
            .with_help(filled.iter().map(flag).collect::<Vec<_>>().join("\n"))),
    }
}
