//! xlsx and xls, through calamine.

use std::collections::BTreeSet;

use calamine::{
    Data, Dimensions, ExcelDateTime, Reader, SheetVisible, Style, Xls, XlsError, XlsOptions, Xlsx,
    XlsxError,
};

use super::archive::Archive;
use super::contents::{Contents, Storage, UNCALCULATED, damaged};
use super::grid::{Grid, Merged, SheetExtent};
use crate::io::cells::Cell;
use crate::io::cells::limits::{self, SHEET_CELLS};
use crate::problem::{Outcome, Problem};

pub(super) fn contents(book: &impl Reader<Box<dyn Storage>>, is_1904: bool) -> Contents {
    let hidden = book.sheets_metadata().iter().map(|sheet| sheet.visible != SheetVisible::Visible);
    Contents { names: book.sheet_names(), hidden: hidden.collect(), is_1904 }
}

pub(super) fn open_xls(storage: Box<dyn Storage>) -> Outcome<Xls<Box<dyn Storage>>> {
    let mut options = XlsOptions::default();
    options.max_cells = SHEET_CELLS;
    Xls::new_with_options(storage, options).map_err(|error| match error {
        XlsError::CellLimitExceeded { .. } => limits::too_many_cells(),
        error => damaged(error).with_help("if it has a password, save a copy without one"),
    })
}

/// The workbook, and whether it asks to be calculated on opening, as one written by a script does.
pub(super) fn open_xlsx(mut archive: Archive) -> Outcome<(Xlsx<Box<dyn Storage>>, bool)> {
    if archive.index_for_name("xl/workbook.bin").is_some() {
        return Err(Problem::new("the workbook is xlsb").with_help("save it as xlsx"));
    } else if archive.index_for_name("[Content_Types].xml").is_none() {
        return Err(
            Problem::new("the file is a zip archive, not a workbook").with_help("unpack it first")
        );
    }
    let part = archive.by_name("xl/workbook.xml").ok().map(std::io::read_to_string);
    let settings = part.transpose().map_err(damaged)?.unwrap_or_default().replace('\'', "\"");
    let is_stale = ["1", "true"].iter().any(|on| settings.contains(&format!("CalcOnLoad=\"{on}")));
    Ok((Xlsx::new(archive.into_inner()).map_err(damaged)?, is_stale))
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
    is_stale: bool,
    name: &str,
    grid: &mut Grid,
) -> Outcome<()> {
    let mut percentages = BTreeSet::new();
    let mut reader = match xlsx.worksheet_cells_reader(name) {
        Err(XlsxError::NotAWorksheet(_)) => return Ok(()),
        reader => reader.map_err(damaged)?,
    };
    // calamine gives a cell's style or its formula in one pass, but not both.
    let in_percent: Vec<bool> = reader.styles().iter().map(shows_percent).collect();
    if grid.extent != SheetExtent::Top && in_percent.contains(&true) {
        while let Some((row, column, style)) = reader.next_style_id().map_err(damaged)? {
            percentages.extend(in_percent[style].then_some((row, column)));
        }
    }
    drop(reader);
    if grid.extent == SheetExtent::Streamed {
        grid.merged = merged(xlsx.merge_cells_by_sheet_name(name).map_err(damaged)?);
    }
    let mut reader = xlsx.worksheet_cells_reader(name).map_err(damaged)?;
    while grid.wants_more()
        && let Some(found) = reader.next_cell_with_formula_metadata().map_err(damaged)?
    {
        let data = Data::from(found.value);
        let is_placeholder = || is_stale && ["", "0"].contains(&&*data.to_string());
        let cell = match data {
            _ if found.formula.is_some() && (data == Data::Empty || is_placeholder()) => {
                Cell::Error(UNCALCULATED.to_owned())
            }
            Data::Float(value) if percentages.contains(&found.pos) => Cell::Percentage(value),
            data => cell(data),
        };
        grid.put(u64::from(found.pos.0) + 1, found.pos.1 as usize, cell)?;
    }
    Ok(())
}

/// A sign in quotes or after a backslash is only printed, and does not multiply by 100.
fn shows_percent(style: &Style) -> bool {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    code.replace("\\%", "").replace("_%", "").split('"').step_by(2).any(|part| part.contains('%'))
}

/// From the top down.
fn merged(mut ranges: Vec<Dimensions>) -> Vec<Merged> {
    ranges.sort_by_key(|range| range.start);
    let line = |row: u32| u64::from(row) + 1;
    ranges.iter().map(|it| (line(it.start.0), line(it.end.0), it.start.1 as usize)).collect()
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
