//! Workbooks, read row by row so that no empty expanse is ever laid out in memory.

mod archive;
mod contents;
mod excel;
mod grid;
mod ods;

use std::io::Seek;

use calamine::{Xls, Xlsx};

use super::limits::{self, FILE_BYTES};
use super::{Cell, Kind, Sheet, SheetRow, guarded, trim};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use contents::Contents;
pub(crate) use contents::Storage;
use grid::Grid;
pub(crate) use grid::SheetExtent;
use ods::Ods;

pub(crate) struct Workbook {
    format: OpenWorkbook,
    contents: Contents,
}

enum OpenWorkbook {
    /// With whether the stored results of its formulas may be placeholders.
    Xlsx(Box<Xlsx<Box<dyn Storage>>>, bool),
    Xls(Box<Xls<Box<dyn Storage>>>),
    Ods(Ods),
}

impl Workbook {
    pub(crate) fn open(kind: Kind, mut storage: Box<dyn Storage>) -> Outcome<Self> {
        let size = storage.seek(std::io::SeekFrom::End(0))?;
        storage.rewind()?;
        guarded(|| {
            if kind == Kind::Xls {
                if size > FILE_BYTES as u64 {
                    return Err(limits::too_large("the xls file", FILE_BYTES));
                }
                let xls = excel::open_xls(storage)?;
                let contents = excel::contents(&xls, xls.has_1904_epoch());
                return Ok(Self { contents, format: OpenWorkbook::Xls(Box::new(xls)) });
            }
            let archive = archive::open(storage, size)?;
            if archive.index_for_name(ods::CONTENT).is_some() {
                let mut ods = Ods(archive);
                return Ok(Self { contents: ods.contents()?, format: OpenWorkbook::Ods(ods) });
            }
            let (xlsx, is_stale) = excel::open_xlsx(archive)?;
            let contents = excel::contents(&xlsx, xlsx.has_1904_epoch());
            Ok(Self { contents, format: OpenWorkbook::Xlsx(Box::new(xlsx), is_stale) })
        })
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.contents.names
    }

    pub(crate) fn is_hidden(&self, index: usize) -> bool {
        self.contents.hidden[index]
    }

    /// Whether serial numbers count days from 1904. A [`Cell::Date`] already allows for it.
    pub(crate) fn is_1904(&self) -> bool {
        self.contents.is_1904
    }

    pub(crate) fn format_name(&self) -> &'static str {
        match self.format {
            OpenWorkbook::Xlsx(..) => "xlsx",
            OpenWorkbook::Xls(_) => "xls",
            OpenWorkbook::Ods(_) => "ods",
        }
    }

    pub(super) fn description(&self) -> String {
        let plural = if self.names().len() == 1 { "" } else { "s" };
        format!("{}, {} sheet{plural}", self.format_name(), self.names().len())
    }

    /// Gives `visit` the rows that are not blank, with their text as it is.
    pub(crate) fn visit_rows(
        &mut self,
        index: usize,
        extent: SheetExtent,
        visit: &mut dyn FnMut(SheetRow) -> Outcome<()>,
    ) -> Outcome<()> {
        let name = &self.contents.names[index];
        let mut grid = Grid::new(extent, visit);
        guarded(|| {
            match &mut self.format {
                OpenWorkbook::Xlsx(xlsx, stale) => excel::read_xlsx(xlsx, *stale, name, &mut grid),
                OpenWorkbook::Xls(xls) => excel::read_xls(xls, name, &mut grid),
                OpenWorkbook::Ods(ods) => ods.read(index, &mut grid),
            }?;
            grid.end_row()
        })
        .map_err(|problem| problem.in_sheet(name))
    }

    pub(super) fn sheet(&mut self, index: usize) -> Outcome<Sheet> {
        let mut rows = Vec::new();
        self.visit_rows(index, SheetExtent::Whole, &mut |mut row| {
            for cell in &mut row.cells {
                if let Some(padded) = cell.text().filter(|text| trim(text).len() < text.len()) {
                    *cell = Cell::from_text(padded);
                }
            }
            rows.push(row);
            Ok(())
        })?;
        Ok(Sheet { name: self.contents.names[index].clone(), rows, lengths: Vec::new() })
    }
}

/// The index of the sheet with this name, in any case, or else at this position from 1.
pub(crate) fn sheet_index(names: &[String], wanted: &str) -> Outcome<usize> {
    let folded = |name: &str| name.split_whitespace().collect::<String>().to_lowercase();
    let position = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < names.len());
    let found = (names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| folded(name) == folded(wanted)))
        .or_else(position);
    found.ok_or_else(|| {
        let help = match (names, closest(wanted, names.iter().map(String::as_str))) {
            ([only], _) if only.is_empty() => "the file is text, which has no sheets".to_owned(),
            (_, Some(name)) => format!("did you mean {name:?}? The sheets are {names:?}"),
            (_, None) => format!("the sheets are {names:?}"),
        };
        Problem::new(format!("there is no sheet {wanted:?}")).with_help(help)
    })
}

#[cfg(test)]
pub(crate) mod tests;
