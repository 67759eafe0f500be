//! Tables whose format declares their axes and content: XTbML, and its export as CSV.

use std::collections::BTreeMap;

use super::found::{Content, Entry, Found, ValueColumn};
use super::grid::{FilledRow, check_size};
use super::heading::Axis;
use super::key::RowKey;
use super::role::Role;
use super::words::Words;
use crate::problem::Outcome;

/// A table before its cells are put in rows and columns.
#[derive(Clone, Default)]
pub(super) struct Declared {
    pub number: usize,
    pub name: Option<String>,
    pub description: Option<String>,
    pub content: Option<Content>,
    pub scaling: Option<Entry>,
    pub axes: Vec<String>,
    pub cells: Vec<Cell>,
}

/// A value with its one or two keys.
#[derive(Clone)]
pub(super) struct Cell {
    pub row: Entry,
    pub across: Option<Entry>,
    pub value: Entry,
}

/// What a content type means, by its code if there is one, since the wording varies.
pub(super) fn content(code: Option<u32>, name: &str) -> Content {
    let words = Words::new(name);
    let role = match code {
        Some(1..=4 | 78 | 83..=85) => Role::Unknown,
        Some(57) => Role::Survivors,
        Some(22) => Role::Improvement,
        Some(5 | 18) => Role::Lapses,
        Some(86) => Role::Factors,
        Some(8 | 14 | 50 | 77 | 80 | 82) => Role::Other,
        _ if words.has("projection scale") => Role::Improvement,
        _ if words.has("termination voluntary|persistency") => Role::Lapses,
        _ if words.has("factors") => Role::Factors,
        _ if words.has("life table") => Role::Survivors,
        _ if words.has("mortality|cso|group life") || name.trim().is_empty() => Role::Unknown,
        _ => Role::Other,
    };
    Content { role, name: name.trim().to_owned() }
}

impl Declared {
    pub fn into_found(mut self) -> Outcome<Found> {
        self.orient();
        let key_heading = self.axes.first().cloned().unwrap_or_default();
        let two_way = self.cells.iter().any(|cell| cell.across.is_some());
        let mut found = Found {
            number: self.number,
            name: self.name,
            titles: self.description.into_iter().collect(),
            content: self.content.or_else(|| Some(content(None, ""))),
            axis: Axis::of(&key_heading),
            across: two_way.then(|| self.axes.get(1).cloned().unwrap_or_default()),
            key_heading,
            ..Found::default()
        };
        if let Some(scaling) = self.scaling.filter(|s| !s.is_blank() && s.number() != Some(0.0)) {
            found.damage(scaling.unexpected("a scaling factor of 0"));
        }
        arrange(&mut found, self.cells)?;
        Ok(found)
    }

    /// Puts the ages down the rows. Keys that are years are years, whatever their axis is called.
    fn orient(&mut self) {
        let is_year = |entry: &Entry| entry.key().is_some_and(RowKey::is_year);
        let Some(Cell { row, across: Some(across), .. }) = self.cells.first() else { return };
        let is_age =
            |index: usize| self.axes.get(index).and_then(|a| Axis::of(a)) == Some(Axis::Age);
        let second_is_age = is_age(1) && !is_age(0);
        let swap = is_year(row) || (second_is_age && !is_year(across));
        if second_is_age {
            self.axes.swap(0, 1);
        }
        for cell in self.cells.iter_mut().filter(|_| swap) {
            if let Some(across) = &mut cell.across {
                std::mem::swap(&mut cell.row, across);
            }
        }
    }
}

/// Lays cells out by their keys. A pair of keys with no cell is a blank.
pub(super) fn arrange(found: &mut Found, cells: Vec<Cell>) -> Outcome<()> {
    let mut rows: BTreeMap<String, (usize, Entry)> = BTreeMap::new();
    let mut columns: BTreeMap<Option<u16>, BTreeMap<usize, Entry>> = BTreeMap::new();
    for Cell { row, across, value } in cells {
        let whole = |n: f64| n.fract() == 0.0 && (0.0..10_000.0).contains(&n);
        let across = match across.map(|key| key.require("a whole number as key", whole)).transpose()
        {
            Ok(across) => across.map(|key| key as u16),
            Err(problem) => {
                found.damage(problem);
                continue;
            }
        };
        let count = rows.len();
        let index = rows.entry(row.text.clone()).or_insert((count, row)).0;
        if let Some(first) = columns.entry(across).or_default().insert(index, value.clone()) {
            found.damage(
                value.problem(format!("the value on line {} has the same keys", first.line)),
            );
        }
    }
    check_size(rows.len(), columns.len())?;
    let mut keys: Vec<_> = rows.into_values().collect();
    keys.sort_by_key(|&(index, _)| index);
    let role = found.content.as_ref().map_or(Role::Unknown, |content| content.role);
    for (place, (across, mut given)) in columns.into_iter().enumerate() {
        let entries = keys.iter().map(|(index, key)| {
            given.remove(index).unwrap_or_else(|| Entry::blank(key.line, key.column))
        });
        let path = across.iter().map(u16::to_string).collect();
        found.columns.push(ValueColumn {
            number: place + 2,
            path,
            role,
            entries: entries.collect(),
        });
    }
    found.set_keys(keys.into_iter().map(|(_, key)| key).collect());
    Ok(())
}

const CORNER: &str = "row column";

/// Whether the lines are the Society of Actuaries' export: `Key:,value` lines and grids.
pub(super) fn is_export(lines: &[FilledRow]) -> bool {
    let has = |word| lines.iter().take(100).any(|line| Words::new(line.text(1)).is(word));
    has("table") && has(CORNER)
}

/// The tables of an export.
pub(super) fn read_export(lines: &[FilledRow]) -> Outcome<Vec<Found>> {
    let mut file = Declared::default();
    let mut tables: Vec<Declared> = Vec::new();
    let mut header: Option<&FilledRow> = None;
    for line in lines {
        let key = Words::new(line.text(1));
        if key.is("table") {
            tables.push(Declared { number: tables.len() + 1, cells: Vec::new(), ..file.clone() });
            header = None;
            continue;
        }
        let table = tables.last_mut().unwrap_or(&mut file);
        let value = line.text(2).to_owned();
        if let Some(header) = header {
            let across: Vec<_> = header.entries.iter().filter(|entry| entry.column > 1).collect();
            table.cells.extend(across.iter().map(|&heading| Cell {
                row: line.entry(1),
                across: (across.len() > 1).then(|| heading.clone()),
                value: line.entry(heading.column),
            }));
            let last = across.last().map_or(1, |heading| heading.column);
            if let Some(extra) = line.entries.iter().find(|entry| entry.column > last) {
                return Err(extra.unexpected("nothing after the last column"));
            }
        } else if key.is(CORNER) {
            header = Some(line);
        } else if key.is("table name") {
            table.name = Some(value);
        } else if key.is("table description") {
            table.description = Some(value);
        } else if key.is("content type") {
            table.content = Some(content(None, &value));
        } else if key.is("scaling factor") {
            table.scaling = Some(line.entry(2));
        } else if key.has("axis name|axisname") {
            table.axes = line.entries.iter().skip(1).map(|entry| entry.text.clone()).collect();
        }
    }
    tables.into_iter().map(Declared::into_found).collect()
}
