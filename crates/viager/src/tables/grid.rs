//! A sheet as lines of entries, with its numbers read.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::choice::Choice;
use super::found::{Entry, Value};
use super::heading::Axis;
use super::words::same;
use crate::io::cells::limits::HEADER_ROWS;
use crate::io::cells::{Cell, Decimal, DecimalEvidence, Reading, Sheet, ambiguous};
use crate::problem::{Outcome, Problem};

/// The most cells in a sheet of tables. Three centuries of yearly life tables have a third of that.
const MOST_CELLS: usize = 1_000_000;

/// The most rows in such a sheet. Those tables have an eighth of that.
const MOST_ROWS: usize = 250_000;

/// The most cells in all the sheets that are searched for tables.
const MOST_CELLS_IN_ALL: usize = 2 * MOST_CELLS;

/// What publishers print where there is no figure.
const NOTHING: [&str; 12] =
    ["-", "–", "—", ".", "..", "...", "…", ":", "na", "n/a", "n.a.", "null"];

/// A row that is not blank.
pub(super) struct FilledRow {
    pub number: u64,
    /// The line on which it ends, since a quoted cell may hold line breaks.
    pub last: u64,
    /// The cells that are not empty, from the left. There is at least one.
    pub entries: Vec<Entry>,
}

impl FilledRow {
    pub fn get(&self, column: usize) -> Option<&Entry> {
        let index = self.entries.binary_search_by_key(&column, |entry| entry.column).ok()?;
        Some(&self.entries[index])
    }

    pub fn entry(&self, column: usize) -> Entry {
        let blank =
            || Entry { is_turned: self.entries[0].is_turned, ..Entry::blank(self.number, column) };
        self.get(column).cloned().unwrap_or_else(blank)
    }

    pub fn text(&self, column: usize) -> &str {
        self.get(column).map_or("", |entry| &entry.text)
    }

    pub fn within(&self, columns: &Range<usize>) -> &[Entry] {
        let index = |column| self.entries.partition_point(|entry| entry.column < column);
        &self.entries[index(columns.start)..index(columns.end)]
    }

    pub fn same_text(&self, other: &Self, columns: &Range<usize>) -> bool {
        let others = other.within(columns).iter().map(|entry| &entry.text);
        self.within(columns).iter().map(|entry| &entry.text).eq(others)
    }
}

/// The lines of a sheet, and the decimal mark if it was given or its text shows one.
pub(super) fn lines(sheet: &Sheet, choice: &Choice) -> (Vec<FilledRow>, Option<Decimal>) {
    let texts = sheet.rows.iter().flat_map(|row| &row.cells).filter_map(Cell::text);
    let proven = || DecimalEvidence::from_iter(texts).proven();
    let mark = choice.dialect.decimal.or_else(proven).or(choice.shared.decimal);
    let lines = sheet.rows.iter().map(|row| {
        let filled = row.cells.iter().zip(1..).filter(|(cell, _)| !cell.is_empty());
        let entries = filled.map(|(cell, column)| Entry {
            text: cell.to_string(),
            value: value(cell, mark),
            line: row.line,
            column,
            is_turned: false,
        });
        let mut entries: Vec<Entry> = entries.collect();
        entries.shrink_to_fit();
        let breaks =
            entries.iter().map(|entry| entry.text.matches('\n').count() as u64).sum::<u64>();
        let last = row.line + if sheet.name.is_empty() { breaks } else { 0 };
        FilledRow { number: row.line, last, entries }
    });
    (lines.filter(|line| !line.entries.is_empty()).collect(), mark)
}

/// R numbers each row, and gives that column no heading. This moves the others over their values.
pub(super) fn skip_row_names(lines: &mut [FilledRow]) {
    let [header, rows @ ..] = lines else { return };
    let width = header.entries.len();
    let is_named = |(row, number): (&FilledRow, u32)| {
        row.entries.len() == width + 1 && row.text(1) == number.to_string()
    };
    let has_ages = header.entries.iter().any(|entry| Axis::of(&entry.text) == Some(Axis::Age));
    if rows.len() > 2 && rows.iter().zip(1..).all(is_named) && has_ages {
        header.entries.iter_mut().zip(2..).for_each(|(entry, column)| entry.column = column);
    }
}

/// What is wrong with the row below a heading of keys, in a sheet where no table was found.
pub(super) fn unreadable(lines: &[FilledRow], axis: Axis) -> Option<Problem> {
    let (key, row) = lines.windows(2).take(HEADER_ROWS).find_map(|pair| {
        let heading = pair[0].entries.iter().find(|entry| Axis::of(&entry.text) == Some(axis))?;
        let key = pair[1].get(heading.column)?;
        key.text.contains(|letter: char| letter.is_ascii_digit()).then_some((key, &pair[1]))
    })?;
    if key.key().is_none() {
        return Some(key.no_key(axis.noun()));
    }
    let is_spoilt = |entry: &&Entry| entry.column > key.column && !entry.is_numeric();
    row.entries.iter().find(is_spoilt).map(|entry| entry.unexpected("a number"))
}

/// In the column of keys that the user names, reads a cell such as `60세` as the number it begins
/// with. One with no numbers beside it is a footnote, unless it has the unit of the row above.
pub(super) fn read_leading_numbers(lines: &mut [FilledRow], name: &str) {
    let headings =
        lines.iter().flat_map(|line| &line.entries).filter(|entry| same(&entry.text, name));
    let mut columns: BTreeSet<usize> = headings.map(|entry| entry.column).collect();
    columns.extend(name.parse::<usize>().ok());
    let mut last_unit = None;
    for line in lines {
        let has_numbers = line.entries.iter().any(Entry::is_numeric);
        for entry in line.entries.iter_mut().filter(|entry| columns.contains(&entry.column)) {
            let unit =
                entry.text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
            let digits = entry.text.strip_suffix(unit).unwrap_or("").replace(',', ".");
            if let (None, Ok(number)) = (entry.key(), digits.parse())
                && (has_numbers || last_unit.as_deref() == Some(unit))
            {
                (entry.value, last_unit) = (Value::Number(number), Some(unit.to_owned()));
            }
        }
    }
}

/// The lines with rows and columns exchanged.
pub(super) fn turned(lines: &[FilledRow]) -> Vec<FilledRow> {
    let mut columns: BTreeMap<u64, Vec<Entry>> = BTreeMap::new();
    for entry in lines.iter().flat_map(|line| &line.entries) {
        let (line, column) = (entry.column as u64, entry.line as usize);
        columns.entry(line).or_default().push(Entry {
            line,
            column,
            is_turned: true,
            ..entry.clone()
        });
    }
    columns
        .into_iter()
        .map(|(number, entries)| FilledRow { number, last: number, entries })
        .collect()
}

fn value(cell: &Cell, mark: Option<Decimal>) -> Value {
    let number = match (cell.text(), mark) {
        (Some(text), _) if NOTHING.iter().any(|mark| mark.eq_ignore_ascii_case(text)) => {
            return Value::Blank;
        }
        (Some(text), None) => match Reading::of(text) {
            Reading::Ambiguous => {
                return Value::Unclear(
                    ambiguous(text).with_help("--decimal point\n--decimal comma"),
                );
            }
            Reading::Plain(number) | Reading::Only(_, number) => Some(number),
            Reading::NoNumber => None,
        },
        (_, mark) => cell.number(mark.unwrap_or_default()),
    };
    number.map_or(Value::Text, Value::Number)
}

/// Refuses a table that spans too many cells, blank ones included.
pub(super) fn check_size(rows: usize, columns: usize) -> Outcome<()> {
    if rows.saturating_mul(columns) > MOST_CELLS {
        return Err(Problem::new(format!(
            "the table spans more than the limit of {MOST_CELLS} cells"
        )));
    }
    Ok(())
}

/// Refuses a sheet that is too large, alone or with those before it, and adds to their cells.
pub(super) fn check_sheet(sheet: &Sheet, cells_in_all: &mut usize) -> Outcome<()> {
    let cells = sheet.rows.iter().map(|row| row.cells.len()).sum();
    check_size(cells, 1)?;
    *cells_in_all += cells;
    if sheet.rows.len() > MOST_ROWS {
        Err(Problem::new(format!("the table has more than the limit of {MOST_ROWS} rows")))
    } else if *cells_in_all > MOST_CELLS_IN_ALL {
        let message = format!("the sheets hold more than the limit of {MOST_CELLS_IN_ALL} cells");
        Err(Problem::new(message).with_help("--sheet reads one sheet alone"))
    } else {
        Ok(())
    }
}
