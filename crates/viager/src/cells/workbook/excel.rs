//! xlsx and xls, through calamine.

use calamine::{
    Data, Dimensions, ExcelDateTime, Reader, Xls, XlsError, XlsOptions, Xlsx, XlsxError,
};

use super::archive::Archive;
use super::{Grid, Reach, Storage, damaged};
use crate::cells::limits::{self, SHEET_CELLS};
use crate::cells::{Cell, Merged};
use crate::problem::{Outcome, Problem};

/// What stands for a formula that was saved without its result. Left empty, it would be a default.
const UNCALCULATED: &str = "#UNCALCULATED!";

pub(super) fn open_xls(storage: Box<dyn Storage>) -> Outcome<Xls<Box<dyn Storage>>> {
    let mut options = XlsOptions::default();
    options.max_cells = SHEET_CELLS;
    Xls::new_with_options(storage, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => limits::too_many_cells(),
        error => damaged(error).with_help("if it has a password, save a copy without one"),
    })
}

pub(super) fn open_xlsx(archive: Archive) -> Outcome<Xlsx<Box<dyn Storage>>> {
    if archive.index_for_name("xl/workbook.bin").is_some() {
        return Err(Problem::new("the workbook is xlsb").with_help("save it as xlsx"));
    } else if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(
            Problem::new("the file is a zip archive, not a workbook").with_help("unpack it first")
        );
    }
    Xlsx::new(archive.into_inner()).map_err(damaged)
}

pub(super) fn read_xls(
    xls: &mut Xls<Box<dyn Storage>>,
    name: &str,
    grid: &mut Grid,
) -> Outcome<()> {
    let range = xls.worksheet_range(name).map_err(damaged)?;
    grid.merged = merged(xls.merge_cells_by_sheet_name(name).map_err(damaged)?);
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, data) in range.used_cells() {
        grid.put(u64::from(top) + row as u64 + 1, left as usize + column, cell(data.clone()))?;
        if !grid.wants_more() {
            break;
        }
    }
    Ok(())
}

pub(super) fn read_xlsx(
    xlsx: &mut Xlsx<Box<dyn Storage>>,
    name: &str,
    grid: &mut Grid,
) -> Outcome<()> {
    if grid.reach != Reach::Top {
        grid.merged = match xlsx.merge_cells_by_sheet_name(name) {
            Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
            ranges => merged(ranges.map_err(damaged)?),
        };
    }
    let mut reader = match xlsx.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
        reader => reader.map_err(damaged)?,
    };
    while grid.wants_more()
        && let Some(found) = reader.next_cell_with_formula_metadata().map_err(damaged)?
    {
        let cell = match Data::from(found.value) {
            Data::Empty if found.formula.is_some() => Cell::Error(UNCALCULATED.to_owned()),
            data => cell(data),
        };
        grid.put(u64::from(found.pos.0) + 1, found.pos.1 as usize, cell)?;
    }
    Ok(())
}

/// From the top down.
fn merged(mut ranges: Vec<Dimensions>) -> Vec<Merged> {
    ranges.sort_by_key(|range| range.start);
    let convert = |Dimensions { start, end }| Merged {
        lines: u64::from(start.0) + 1..=u64::from(end.0) + 1,
        columns: start.1 as usize..=end.1 as usize,
    };
    ranges.into_iter().map(convert).collect()
}

fn cell(data: Data) -> Cell {
    match data {
        Data::Empty => Cell::Empty,
        Data::Int(value) => Cell::Number(value as f64),
        Data::Float(value) => Cell::Number(value),
        Data::String(text) => Cell::Text(text),
        Data::Bool(value) => Cell::Boolean(value),
        Data::DateTime(moment) => date(&iso(&moment)),
        Data::DateTimeIso(text) | Data::DurationIso(text) => date(&text),
        Data::Error(error) => Cell::Error(error.to_string()),
    }
}

/// A date cell, without its time if that is midnight.
pub(super) fn date(iso: &str) -> Cell {
    let is_midnight = |time: &str| time.bytes().all(|byte| b"0:.Z".contains(&byte));
    match iso.split_once('T') {
        Some((day, time)) if is_midnight(time) => Cell::Date(day.to_owned()),
        _ => Cell::Date(iso.to_owned()),
    }
}

fn iso(moment: &ExcelDateTime) -> String {
    /// The day after 9999-12-31. calamine moves what is out of range to the nearest end.
    const END: f64 = 2_958_466.0;
    if moment.is_duration() || !(0.0..END).contains(&moment.as_f64()) {
        return format!("P{}D", moment.as_f64());
    }
    let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
}
