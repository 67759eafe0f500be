//! Every table that a file holds, whatever its format.

use super::choice::Choice;
use super::choose::Purpose;
use super::found::Found;
use super::grid::Line;
use super::layout::{self, Keys};
use super::{declared, grid, join, tidy, xtbml};
use crate::cells::{Book, Dialect, Kind, Separator, Sheet, decode};
use crate::problem::{Outcome, Problem};

/// What was found in a file.
#[derive(Clone)]
pub(super) struct Source {
    /// How it was read, such as `text, UTF-8, semicolons`.
    pub format: String,
    /// There is at least one.
    pub tables: Vec<Found>,
    /// The first cell that kept a sheet from being a table.
    unreadable: Option<Problem>,
}

impl Source {
    pub fn open(bytes: &[u8], choice: &Choice, purpose: &Purpose) -> Outcome<Self> {
        if bytes.trim_ascii().is_empty() {
            return Err(Problem::new("the file is empty"));
        }
        let mut source = match xml_text(bytes, &choice.dialect)? {
            Some(text) => {
                refuse_for(
                    "XTbML",
                    &[
                        ("sheet", choice.dialect.sheet.is_some()),
                        ("separator", choice.dialect.separator.is_some()),
                        ("decimal", choice.dialect.decimal.is_some()),
                        ("age-column", choice.age_column.is_some()),
                    ],
                )?;
                Self { format: "XTbML".to_owned(), tables: xtbml::read(&text)?, unreadable: None }
            }
            None => Self::from_book(Book::from_bytes(bytes, &choice.dialect)?, choice, purpose)?,
        };
        source.tables.retain(|table| {
            !table.columns.is_empty() && (!table.keys.is_empty() || table.fault.is_some())
        });
        if source.tables.is_empty() {
            let keys = purpose.axes[0].noun();
            return Err(match &choice.age_column {
                Some(name) => Problem::new(format!(
                    "--age-column {name} selects no column of keys with values beside it"
                )),
                None if let Some(problem) = source.unreadable => {
                    problem.with_help(format!("the file was read as {}", source.format))
                }
                None => Problem::new(format!(
                    "expected {}, but found no table of numbers by {keys}",
                    purpose.noun
                ))
                .with_help(format!(
                    "the file was read as {}\n--age-column names the column that holds the {keys}",
                    source.format
                )),
            });
        }
        join::panels(&mut source.tables);
        join::select(&mut source.tables);
        Ok(source)
    }

    fn from_book(mut book: Book, choice: &Choice, purpose: &Purpose) -> Outcome<Self> {
        let mut source =
            Self { format: book.description().to_owned(), tables: Vec::new(), unreadable: None };
        let separator = book.separator();
        let dialect = &choice.dialect;
        match separator {
            Some(_) => refuse_for("a text file", &[("sheet", dialect.sheet.is_some())])?,
            None => refuse_for(
                "a workbook",
                &[
                    ("separator", dialect.separator.is_some()),
                    ("encoding", dialect.encoding.is_some()),
                ],
            )?,
        }
        let indices = match &dialect.sheet {
            Some(name) => vec![book.sheet_index(name)?],
            None => (0..book.sheet_names().len()).filter(|&at| !book.is_hidden(at)).collect(),
        };
        // Every sheet is measured before any is searched, which is the slower part.
        let (mut sheets, mut cells) = (Vec::new(), 0);
        for index in indices {
            let sheet = book.sheet_at(index)?;
            let place = separator.is_none().then(|| sheet.name.clone());
            let place = Found { sheet: place, ..Found::default() };
            grid::check_sheet(&sheet, &mut cells).map_err(|problem| place.locate(problem))?;
            sheets.push((sheet, place));
        }
        for (sheet, place) in sheets {
            source.add(sheet, &place, separator, choice, purpose)?;
        }
        Ok(source)
    }

    fn add(
        &mut self,
        sheet: Sheet,
        place: &Found,
        separator: Option<Separator>,
        choice: &Choice,
        purpose: &Purpose,
    ) -> Outcome<()> {
        let (mut lines, decimal) = grid::lines(&sheet, choice.dialect.decimal);
        let lengths = sheet.rows.iter().map(|row| row.line).zip(sheet.lengths).collect();
        drop(sheet.rows);
        grid::skip_row_names(&mut lines);
        if let Some(decimal) = decimal.filter(|_| separator.is_some()) {
            self.format += &format!(", decimal {}", decimal.name());
        }
        let tables = if declared::is_export(&lines) {
            refuse_for(
                "the Society of Actuaries' export",
                &[("age-column", choice.age_column.is_some())],
            )?;
            self.format += ", the Society of Actuaries' export";
            declared::read_export(&lines)
        } else {
            let keys = Keys { axes: purpose.axes, column: choice.age_column.as_deref() };
            match layout::find(&lines, &keys) {
                Ok(tables) if tables.is_empty() => Self::find_sideways(&lines, &keys),
                tables => tables,
            }
        };

        let tables = tables.map_err(|problem| place.locate(problem))?;
        if tables.is_empty() && self.unreadable.is_none() {
            self.unreadable = grid::unreadable(&lines, purpose.axes[0]).map(|it| place.locate(it));
        }
        for mut table in tables {
            table.sheet.clone_from(&place.sheet);
            if let Some(separator) = separator {
                tidy::check_row_lengths(&mut table, separator);
            }
            if separator == Some(Separator::SPACE) {
                tidy::check_short_rows(&mut table, &lengths);
            }
            self.tables.push(tidy::tidy(table));
        }
        Ok(())
    }

    /// The tables of a sheet whose keys run along a row.
    fn find_sideways(lines: &[Line], keys: &Keys) -> Outcome<Vec<Found>> {
        let mut tables = layout::find(&grid::turned(lines, keys.axes[0]), keys)?;
        // The titles may give the scale.
        let titles =
            lines.iter().take_while(|line| line.entries.len() < 3).flat_map(|line| &line.entries);
        let titles: Vec<String> = titles.take(12).map(|entry| entry.text.clone()).collect();
        tables.iter_mut().for_each(|table| table.titles.clone_from(&titles));
        Ok(tables)
    }
}

fn refuse_for(format: &str, words: &[(&str, bool)]) -> Outcome<()> {
    match words.iter().find(|(_, given)| *given) {
        Some((word, _)) => Err(Problem::new(format!("--{word} has no meaning for {format}"))),
        None => Ok(()),
    }
}

/// The text of a file that starts as XML does.
fn xml_text(bytes: &[u8], dialect: &Dialect) -> Outcome<Option<String>> {
    // This passes over byte-order marks and the zeros of UTF-16.
    let start: Vec<u8> = bytes
        .iter()
        .take(4096)
        .filter(|byte| byte.is_ascii_graphic())
        .map(u8::to_ascii_lowercase)
        .collect();
    let is_tag =
        ["<?", "<!", "<xtbml", "<html"].iter().any(|tag| start.starts_with(tag.as_bytes()));
    if !is_tag || Kind::of(bytes)? != Kind::Text {
        return Ok(None);
    }
    Ok(Some(decode(bytes, dialect)?.trim_start().to_owned()))
}
