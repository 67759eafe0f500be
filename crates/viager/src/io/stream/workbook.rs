//! The rows of one sheet of a workbook.

use std::fs::File;
use std::io::{BufReader, BufWriter, Seek, Write};

use super::feed::{Feed, Length};
use super::numbers::Stored;
use super::{header, transcript};
use crate::io::cells::text::IsKnown;
use crate::io::cells::workbook::{SheetExtent, Workbook, sheet_index};
use crate::io::cells::{Cell, Dialect, Kind, Reading, limits};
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
    workbook.visit_rows(index, SheetExtent::Streamed, &mut |row| {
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

/// The top of a sheet that is not empty.
struct Top {
    index: usize,
    /// The most known names in a row.
    known: usize,
    /// For each row below that one, or each row if no name is known: which cells are figures.
    rows: Vec<Vec<Option<bool>>>,
}

impl Top {
    fn read(workbook: &mut Workbook, index: usize, is_known: IsKnown) -> Outcome<Option<Self>> {
        let mut top = None;
        workbook.visit_rows(index, SheetExtent::Top, &mut |row| {
            let top = top.get_or_insert(Self { index, known: 0, rows: Vec::new() });
            let known = header::known(row.cells.iter().filter_map(Cell::text), is_known);
            let is_figure = |cell: &Cell| {
                let is_figure =
                    cell.text().is_none_or(|text| Reading::of(text) != Reading::NoNumber);
                (!cell.is_empty()).then_some(is_figure)
            };
            // One known name may be a product, such as `term`, and no heading.
            if known > top.known.max(1) {
                top.rows.clear();
            } else {
                top.rows.push(row.cells.iter().map(is_figure).collect());
            }
            top.known = top.known.max(known);
            Ok(())
        })?;
        Ok(top)
    }

    /// Whether it has some of the best sheet's headings, or else rows like that sheet's.
    fn is_like(&self, best: &Self) -> bool {
        let figures = |row: &[Option<bool>]| row.iter().filter(|&&cell| cell == Some(true)).count();
        let is_alike = |ours: &[Option<bool>], theirs: &[Option<bool>]| {
            let pairs = || ours.iter().zip(theirs).filter_map(|(ours, theirs)| ours.zip(*theirs));
            let same = pairs().filter(|(ours, theirs)| ours == theirs).count();
            let filled = theirs.iter().flatten().count();
            figures(ours).min(figures(theirs)) >= 2 && 4 * same >= 3 * filled
        };
        self.known == best.known
            || self.known * 2 > best.known
            || (self.known >= 2 && self.rows.iter().any(|row| figures(row) >= 2))
            || self.rows.iter().any(|ours| best.rows.iter().any(|theirs| is_alike(ours, theirs)))
    }
}

/// The sheet with the known columns, unless it is hidden or another could hold rows too.
fn only_sheet(workbook: &mut Workbook, is_known: IsKnown) -> Outcome<usize> {
    if workbook.names().len() == 1 && !workbook.is_hidden(0) {
        return Ok(0);
    }
    let tops = (0..workbook.names().len()).map(|index| Top::read(workbook, index, is_known));
    let tops: Vec<_> = tops.filter_map(Result::transpose).collect::<Outcome<_>>()?;
    let best = tops.iter().max_by_key(|top| top.known);
    let best = best.ok_or_else(|| Problem::new("the workbook is empty"))?;
    let is_hidden = workbook.is_hidden(best.index);
    let offered: Vec<_> = tops.iter().filter(|top| is_hidden || top.is_like(best)).collect();
    let message = match offered.len() {
        _ if is_hidden => format!(
            "the rows seem to be in the hidden sheet {:?}: choose one",
            workbook.names()[best.index]
        ),
        1 => return Ok(best.index),
        count => format!("{count} sheets could hold the rows: choose one, or put them all in one"),
    };
    let flag = |top: &Top| {
        let remark = if workbook.is_hidden(top.index) { " (hidden)" } else { "" };
        format!("--sheet {:?}{remark}", workbook.names()[top.index])
    };
    Err(Problem::new(message)
        .with_help(offered.into_iter().map(flag).collect::<Vec<_>>().join("\n")))
}
