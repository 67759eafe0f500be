//! Turns the rows of a table and the lines above them into headed columns, and unstacks them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::choice::Choice;
use super::found::{Entry, Found, Label, ValueColumn, shorten};
use super::grid::{FilledRow, check_size};
use super::heading::{Axis, is_label, is_unit};
use super::per::scale_named;
use super::role::Role;
use super::shape::are_survivors;
use super::words::same;
use crate::problem::Outcome;

/// More lines than this above a table are not all headings.
const MOST_HEADER_ROWS: usize = 12;

/// Rows of data, with the lines between them and the table above.
pub(super) struct DataBlock<'a> {
    pub above: &'a [FilledRow],
    /// The header of an earlier table and the lines above it, if this one has none.
    pub shared: &'a [FilledRow],
    pub rows: Vec<&'a FilledRow>,
    pub key: usize,
    pub columns: Range<usize>,
}

impl DataBlock<'_> {
    /// One table, or several if the keys repeat under different labels.
    pub fn read(&self, choice: &Choice, axes: &[Axis]) -> Outcome<Vec<Found>> {
        let entries = self.rows.iter().flat_map(|row| row.within(&self.columns));
        let mut numbers: BTreeSet<usize> = entries.map(|entry| entry.column).collect();
        let (mut header, mut titles) = self.header(self.shared);
        titles.retain(|title| scale_named(title).is_some());
        let (own_header, own_titles) = self.header(self.above);
        header.extend(own_header);
        titles.extend(own_titles);
        let headings = header.last().map_or(&[][..], |line| line.within(&self.columns));
        numbers.extend(headings.iter().map(|entry| entry.column));
        numbers.remove(&self.key);
        check_size(self.rows.len(), numbers.len())?;

        let keys: Vec<Entry> = self.rows.iter().map(|row| row.entry(self.key)).collect();
        let ages = keys.iter().map(|key| &key.text).collect::<BTreeSet<_>>().len();
        let numbers: Vec<usize> = numbers.into_iter().collect();
        let columns = numbers.iter().zip(self.paths(&header, &numbers)).map(|(&number, path)| {
            ValueColumn::new(number, path, self.rows.iter().map(|row| row.entry(number)).collect())
        });
        let (mut labels, mut values): (Vec<_>, Vec<_>) = columns.partition(|column| {
            choice.filters_on(column.heading(), column.number) || holds_labels(column, ages)
        });
        values.retain(|column| !self.is_spare(column, &keys));
        labels.iter_mut().for_each(fill_down);
        if values.is_empty() {
            return Ok(Vec::new());
        }
        let key_headings = header.iter().rev().map(|line| line.text(self.key));
        let mut key_headings = key_headings.chain(titles.last().map(String::as_str));
        let named = Axis::heading(key_headings.clone());
        let key_heading = named.or(key_headings.find(|text| !text.is_empty())).unwrap_or("");
        let in_header = header.iter().any(|line| line.text(self.key) == key_heading);
        let table = Found {
            axis: Axis::of(key_heading).filter(|axis| in_header || axes.first() == Some(axis)),
            key_heading: key_heading.to_owned(),
            titles,
            ..Found::default()
        };
        Ok(unstack(&table, &keys, &labels, &values, choice))
    }

    /// The rows of headings from the top down, and the other lines above the table.
    fn header<'l>(&self, above: &'l [FilledRow]) -> (Vec<&'l FilledRow>, Vec<String>) {
        let mut header: Vec<&FilledRow> = Vec::new();
        let mut titles = Vec::new();
        let mut below: Option<u64> = None;
        let mut ended = false;
        for line in above.iter().rev() {
            let cells = line.within(&self.columns);
            // The headings end at an empty line, unless those met so far say nothing.
            let says_something = |line: &&FilledRow| Axis::of(line.text(self.key)).is_some();
            ended |= header.len() == MOST_HEADER_ROWS
                || (below.is_some_and(|below| below > line.last + 1)
                    && header.iter().any(says_something));
            let is_heading = match cells {
                [] => continue,
                [only] => only.column > self.key && (header.is_empty() || only.text.len() <= 40),
                _ => true,
            };
            if is_heading && !ended {
                header.insert(0, line);
            } else if titles.len() < MOST_HEADER_ROWS {
                let texts: Vec<&str> = cells.iter().map(|entry| entry.text.as_str()).collect();
                titles.insert(0, texts.join(" "));
            }
            below = Some(line.number);
        }
        // Rows of parameters, such as `UFR,3.3,3.3`, name no column.
        let is_parameters = |line: &&FilledRow| {
            let name = line.text(self.key);
            let mut cells = line.within(&self.columns).iter().filter(|e| e.column != self.key);
            !name.is_empty()
                && Axis::of(name).is_none()
                && cells.all(|e| e.is_numeric() || e.is_blank())
        };
        if !header.iter().all(is_parameters) {
            let has_axis = header.iter().any(|line| Axis::of(line.text(self.key)).is_some());
            header.retain(|line| has_axis || !is_parameters(line));
        }
        (header, titles)
    }

    /// The headings over each column. One in an upper row covers the columns up to the next.
    fn paths(&self, header: &[&FilledRow], numbers: &[usize]) -> Vec<Vec<String>> {
        let mut paths = vec![Vec::new(); numbers.len()];
        let is_units = |line: &FilledRow| {
            let mut cells =
                line.within(&self.columns).iter().filter(|entry| entry.column != self.key);
            cells.all(|entry| !entry.is_numeric() && is_unit(&entry.text))
        };
        let (header, units) = match header {
            [.., names, last] if is_units(last) && !names.text(self.key).is_empty() => {
                header.split_at(header.len() - 1)
            }
            _ => (header, &[][..]),
        };
        let Some((lowest, upper)) = header.split_last() else { return paths };
        let groups = self.groups(lowest);
        for line in upper {
            let cells = line.within(&self.columns);
            let left =
                |number| cells.iter().rfind(|cell| cell.column <= number && number < self.key);
            let cells: Vec<_> = cells.iter().filter(|entry| entry.column > self.key).collect();
            // A heading may also be centred over its group.
            let one_each = cells.len() == groups.len()
                && cells.iter().zip(&groups).all(|(cell, group)| group.contains(&cell.column));
            for (path, number) in paths.iter_mut().zip(numbers) {
                let heading = if one_each {
                    groups.iter().position(|group| group.contains(number)).map(|group| cells[group])
                } else {
                    cells[..cells.partition_point(|cell| cell.column <= *number)].last().copied()
                };
                path.extend(heading.or_else(|| left(*number)).map(Entry::name));
            }
        }
        for (path, &number) in paths.iter_mut().zip(numbers) {
            // A row of units goes before the heading, so that the heading stays last.
            let unit = units.first().and_then(|line| line.get(number)).map(Entry::name);
            path.extend(lowest.get(number).map(Entry::name));
            if let Some(unit) = unit {
                path.insert(path.len().saturating_sub(1), unit);
            }
            path.dedup();
        }
        paths
    }

    /// The ranges of columns that start wherever the first heading comes round again.
    fn groups(&self, line: &FilledRow) -> Vec<Range<usize>> {
        let cells = || line.within(&self.columns).iter().filter(|entry| entry.column > self.key);
        let Some(first) = cells().next() else { return Vec::new() };
        let starts = cells().filter(|entry| entry.text == first.text).map(|entry| entry.column);
        let starts: Vec<usize> = starts.chain([usize::MAX]).collect();
        starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// Whether a column only repeats the keys, numbers the rows, or is empty and means nothing.
    fn is_spare(&self, column: &ValueColumn, keys: &[Entry]) -> bool {
        let offsets = column.entries.iter().zip(keys);
        let mut offsets = offsets.map(|(entry, key)| Some(entry.number()? - key.key()?.from));
        let first = offsets.next().flatten();
        let runs_with_keys = first.is_some() && keys.len() > 1 && offsets.all(|o| o == first);
        let unnamed = column.role == Role::Unknown
            && (column.number < self.key || first == Some(0.0) || column.path.is_empty());
        let is_age =
            Axis::of(column.heading()) == Some(Axis::Age) || column.heading().starts_with("x+");
        let is_an_age = |age: &f64| (2.0 * age).fract() == 0.0 && *age < 1000.0;
        let is_empty = column.entries.iter().all(|entry| entry.text.is_empty());
        let numbers = column.numbers();
        let are_ages = numbers.iter().all(is_an_age) && numbers.iter().any(|&age| age > 1.0);
        let is_void = is_empty && column.heading().parse::<u32>().is_err();
        (runs_with_keys && unnamed) || (is_age && are_ages) || is_void
    }
}

/// Whether a column says which table a row is of, as a year or a sex does, or holds remarks.
/// The rows have `keys` different keys.
fn holds_labels(column: &ValueColumn, keys: usize) -> bool {
    let numeric = column.entries.iter().filter(|entry| entry.is_numeric()).count();
    let texts = column.entries.iter().filter(|entry| !entry.is_blank()).count() - numeric;
    let is_whole = column.numbers().iter().all(|number| number.fract() == 0.0);
    let is_no_flag =
        |entry: &Entry| entry.text.len() > 2 || entry.text.contains(|c: char| c.is_ascii_digit());
    // Numbers that cannot be read stay values, so that the error is at the first of them.
    let spoilt = !matches!(column.role, Role::Unknown | Role::Other)
        && !is_label(column.heading())
        && column.entries.iter().any(is_no_flag);
    let is_named = is_label(column.heading())
        && !column.heading().contains(|c: char| c.is_ascii_digit())
        && !are_survivors(&column.numbers());
    let mut rows: BTreeMap<&str, usize> = BTreeMap::new();
    column.entries.iter().for_each(|entry| *rows.entry(&entry.text).or_default() += 1);
    // Each code has the rows of a table, and the keys come again for the next.
    let is_stack = rows.len() > 1 && 3 * keys <= 2 * column.entries.len();
    let are_codes = is_stack && rows.values().all(|&count| count > 1 && 2 * count >= keys);
    let is_shared = 2 * rows.len() <= column.entries.len() || Axis::of(column.heading()).is_some();
    let is_coded = (is_named && is_shared) || (column.role == Role::Unknown && are_codes);
    (texts > numeric && !spoilt) || (is_whole && is_coded)
}

/// A label written only on the first of its rows, as merged cells are saved, holds for them all.
fn fill_down(column: &mut ValueColumn) {
    let given = column.entries.iter().filter(|entry| !entry.text.is_empty()).count();
    if 2 * given > column.entries.len() || column.entries[0].text.is_empty() {
        return;
    }
    for row in 1..column.entries.len() {
        if column.entries[row].text.is_empty() {
            column.entries[row].text = column.entries[row - 1].text.clone();
        }
    }
}

/// The rows of each table of a stack, and the labels that tell them apart.
fn split<'a>(
    keys: &[Entry],
    labels: &'a [ValueColumn],
    choice: &Choice,
) -> (Vec<Vec<usize>>, Vec<&'a ValueColumn>) {
    let distinct = |groups: &[Vec<usize>]| -> usize {
        let count =
            |rows: &Vec<usize>| rows.iter().map(|&r| &keys[r].text).collect::<BTreeSet<_>>().len();
        groups.iter().map(count).sum()
    };
    let mut groups = vec![(0..keys.len()).collect::<Vec<_>>()];
    let mut used = Vec::new();
    for label in labels {
        let mut finer = Vec::new();
        for rows in &groups {
            let mut by_value: BTreeMap<String, Vec<usize>> = BTreeMap::new();
            for &row in rows {
                by_value.entry(label.entries[row].name().to_lowercase()).or_default().push(row);
            }
            finer.extend(by_value.into_values());
        }
        let is_asked = choice.filters_on(label.heading(), label.number);
        if distinct(&finer) > distinct(&groups) || (is_asked && finer.len() > groups.len()) {
            groups = finer;
            used.push(label);
        }
    }
    groups.sort();
    (groups, used)
}

fn unstack(
    table: &Found,
    keys: &[Entry],
    labels: &[ValueColumn],
    values: &[ValueColumn],
    choice: &Choice,
) -> Vec<Found> {
    let (groups, used) = split(keys, labels, choice);
    // A mistyped label would otherwise take its row out of a table without a word.
    let longest = groups.iter().map(Vec::len).max().unwrap_or(0);
    let stray = groups.iter().find(|rows| rows.len() == 1 && longest > 2).and_then(|rows| {
        let is_rare = |label: &&&ValueColumn| {
            label.entries.iter().filter(|e| e.text == label.entries[rows[0]].text).count() == 1
        };
        let label = used.iter().find(is_rare)?;
        Some(
            label.entries[rows[0]]
                .unexpected(&format!("a {} that other rows have too", label.name())),
        )
    });
    let tables = groups.iter().map(|rows| {
        let pick = |entries: &[Entry]| rows.iter().map(|&row| entries[row].clone()).collect();
        let shared = labels.iter().filter_map(|label| {
            let value = label.entries[rows[0]].name();
            let by_number = label.path.is_empty() || choice.filters_on("", label.number);
            rows.iter().all(|&row| same(&label.entries[row].name(), &value)).then(|| Label {
                name: if by_number { label.number.to_string() } else { shorten(label.heading()) },
                value,
                distinctive: used.iter().any(|used| used.number == label.number),
            })
        });
        let columns = values.iter().map(|column| ValueColumn {
            entries: pick(&column.entries),
            path: column.path.clone(),
            ..*column
        });
        let mut found = Found {
            labels: shared.collect(),
            columns: columns.collect(),
            fault: stray.clone(),
            ..table.clone()
        };
        found.set_keys(pick(keys));
        found
    });
    tables.collect()
}
