//! Finds the tables in a sheet: the columns of keys, and the rows that are data.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::block::DataBlock;
use super::choice::Choice;
use super::found::{Entry, Found};
use super::grid::{FilledRow, check_size, read_leading_numbers};
use super::heading::{Axis, ends_range, names_issue_age, numbers_rows};
use super::key::RowKey;
use super::words::{Words, same};
use crate::problem::{Outcome, Problem};

const TOTALS: &str = "total*|totaal|sum|somme|summe|insgesamt|gesamt|ensemble|all ages|average|\
    mean|moyenne|gemiddelde";

/// The tables in a sheet, from left to right and then from the top down. `axes` is what the
/// heading of the keys may say, the likeliest first.
pub(super) fn find(lines: &mut [FilledRow], choice: &Choice, axes: &[Axis]) -> Outcome<Vec<Found>> {
    choice.age_column.iter().for_each(|name| read_leading_numbers(lines, name));
    let key_columns = key_columns(lines, choice, axes)?;
    check_size(lines.len(), key_columns.len())?;
    let mut tables = Vec::new();
    let mut number = 0;
    for (index, &key) in key_columns.iter().enumerate() {
        let first = if index == 0 { 1 } else { key };
        let columns = first..key_columns.get(index + 1).copied().unwrap_or(usize::MAX);
        let panel = Panel { lines, key, columns };
        for block in panel.blocks() {
            let found = block.read(choice, axes)?;
            number += usize::from(!found.is_empty());
            tables.extend(found.into_iter().map(|found| Found { number, ..found }));
        }
    }
    Ok(tables)
}

/// What a column shows of being one of keys.
#[derive(Default)]
struct Evidence<'a> {
    headings: Vec<&'a str>,
    /// What the headings above its first key say.
    axis: Option<Axis>,
    keys: Vec<RowKey>,
}

impl Evidence<'_> {
    fn is_whole(&self) -> bool {
        let whole = |key: &&RowKey| key.from.fract() == 0.0 || key.from.is_infinite();
        2 * self.keys.iter().filter(whole).count() > self.keys.len()
    }

    /// Whether most keys rise by a year or by five.
    fn counts_up(&self) -> bool {
        let steps = self.keys.windows(2).map(|pair| pair[1].from - pair[0].from);
        let regular = steps.filter(|step| [1.0, 4.0, 5.0, 10.0].contains(step)).count();
        self.is_whole() && 2 * regular >= self.keys.len() && regular > 0
    }
}

fn gather(lines: &[FilledRow]) -> BTreeMap<usize, Evidence<'_>> {
    let mut columns: BTreeMap<usize, Evidence> = BTreeMap::new();
    for line in lines.iter().filter(|line| line.entries.len() > 1 || !line.entries[0].is_numeric())
    {
        // The headings above a row such as `Year,0 an,1 an,2 ans` are of that row, and of no column.
        let across = line.entries[1..]
            .windows(2)
            .map(|pair| Some(pair[1].key()?.from - pair[0].key()?.from));
        let runs_across = line.entries.len() > 3 && across.take(2).all(|step| step == Some(1.0));
        for entry in &line.entries {
            let evidence = columns.entry(entry.column).or_default();
            if runs_across
                && evidence.keys.is_empty()
                && Axis::of(&line.entries[0].text) == Some(Axis::Year)
            {
                evidence.headings.clear();
            }
            if let Some(key) = entry.key() {
                evidence.keys.push(key);
            } else if evidence.keys.len() < 2 && !entry.is_numeric() {
                evidence.headings.push(&entry.text);
            }
        }
    }
    for evidence in columns.values_mut() {
        evidence.axis =
            Axis::heading(evidence.headings.iter().rev().take(3).copied()).and_then(Axis::of);
    }
    columns.retain(|_, evidence| !evidence.keys.is_empty());
    columns
}

fn key_columns(lines: &[FilledRow], choice: &Choice, axes: &[Axis]) -> Outcome<Vec<usize>> {
    let mut columns = gather(lines);
    // A column that `where` names holds labels, unless it is of the years down a table of ages across.
    columns.retain(|&n, it| {
        it.keys[0].is_year() || !it.headings.iter().any(|heading| choice.filters_on(heading, n))
    });
    let those = |test: &dyn Fn(usize, &Evidence) -> bool| -> Vec<usize> {
        columns.iter().filter(|&(&n, evidence)| test(n, evidence)).map(|(&n, _)| n).collect()
    };
    if let Some(name) = &choice.age_column {
        let named = those(&|_, evidence| evidence.headings.iter().any(|h| same(h, name)));
        return Ok(if named.is_empty() { those(&|n, _| name.parse() == Ok(n)) } else { named });
    }
    // Beside a column of durations, the ages at selection are the keys and the attained ages follow.
    let at_issue = those(&|_, it| {
        it.headings.last().is_some_and(|last| names_issue_age(last))
            && it.axis == Some(Axis::Age)
            && it.keys.iter().any(|key| *key != it.keys[0])
    });
    if axes == [Axis::Age]
        && !at_issue.is_empty()
        && columns.values().any(|it| it.axis == Some(Axis::Duration))
    {
        return Ok(at_issue);
    }
    for axis in axes {
        let headed = those(&|_, evidence| evidence.axis == Some(*axis));
        let whole = those(&|n, evidence| headed.contains(&n) && evidence.is_whole());
        let counting = those(&|n, evidence| whole.contains(&n) && evidence.counts_up());
        if let Some(best) = [counting, whole, headed].into_iter().find(|set| !set.is_empty()) {
            return settle(best, &columns, *axis == Axis::Age);
        }
    }
    let counting = those(&|_, evidence| {
        evidence.counts_up() && !evidence.headings.last().is_some_and(|last| numbers_rows(last))
    });
    if counting.is_empty() {
        // This lets a refusal say what the table goes by.
        return Ok(those(&|_, evidence| evidence.axis.is_some()).into_iter().take(1).collect());
    }
    let first = counting.first().map(|&first| [first, first + 1]);
    let pair = those(&|n, _| counting.contains(&n) && first.is_some_and(|pair| pair.contains(&n)));
    settle(pair, &columns, true)
}

/// Of two neighbouring columns of keys, one is spare if they agree, or are the ends of a band.
fn settle(mut best: Vec<usize>, all: &BTreeMap<usize, Evidence>, ask: bool) -> Outcome<Vec<usize>> {
    let neighbours: Vec<_> =
        best.windows(2).filter(|pair| pair[1] == pair[0] + 1).map(|p| p[0]).collect();
    for left in neighbours {
        let (first, second) = (&all[&left], &all[&(left + 1)]);
        let is_end = |heading: &&str| ends_range(heading);
        let are_years = first.keys.iter().all(|key| key.is_year());
        let have_same_starts =
            first.keys.iter().map(|key| key.from).eq(second.keys.iter().map(|key| key.from));
        if ask && !are_years && !have_same_starts && !second.headings.iter().any(is_end) {
            let flags = format!("--age-column {left}\n--age-column {}", left + 1);
            let message = format!("columns {left} and {} could both hold the ages", left + 1);
            return Err(Problem::new(message).with_help(flags));
        }
        best.retain(|&column| column != left + 1);
    }
    Ok(best)
}

/// A column of keys and the columns beside it, over the whole height of the sheet.
struct Panel<'a> {
    lines: &'a [FilledRow],
    key: usize,
    columns: Range<usize>,
}

impl<'a> Panel<'a> {
    fn key_of(&self, row: usize) -> Option<RowKey> {
        self.lines[row].get(self.key).and_then(Entry::key)
    }

    fn cells(&self, row: usize) -> impl Iterator<Item = &'a Entry> {
        self.lines[row].within(&self.columns).iter().filter(|entry| entry.column != self.key)
    }

    fn numbers(&self, row: usize) -> impl Iterator<Item = &'a Entry> {
        self.cells(row).filter(|entry| entry.is_numeric())
    }

    fn names_axis(&self, row: usize) -> bool {
        self.key_of(row).is_none() && Axis::of(self.lines[row].text(self.key)).is_some()
    }

    /// Whether a row heads columns with years or durations, rather than holding values.
    fn heads_columns(&self, row: usize) -> bool {
        let numbers: Vec<f64> = self.numbers(row).filter_map(Entry::number).collect();
        let counts = numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let are_years = numbers.iter().all(|&number| RowKey::at(number).is_year())
            && self.numbers(row).all(|entry| entry.column > self.key);
        let are_keys = self.cells(row).count() > 1 && numbers.iter().all(|n| n.fract() == 0.0);
        self.key_of(row).is_none() && (counts || are_years || (are_keys && self.names_axis(row)))
    }

    /// Whether a row with no key has numbers where most of those of a row of data are.
    fn resembles(&self, row: usize, data: usize) -> bool {
        let columns: BTreeSet<usize> = self.numbers(row).map(|entry| entry.column).collect();
        let shared = self.numbers(data).filter(|entry| columns.contains(&entry.column)).count();
        let is_like = 2 * shared > self.numbers(data).count() && !self.heads_columns(row);
        let is_comment = self.lines[row].entries[0].text.starts_with("# ");
        self.has_failed(row) || (is_like && !self.is_total(row) && !is_comment)
    }

    /// Whether a row's key is a formula's failure, such as `#REF!`.
    fn has_failed(&self, row: usize) -> bool {
        let key = self.lines[row].text(self.key);
        key.starts_with('#') && !key.contains(' ') && (key.ends_with(['!', '?']) || key == "#N/A")
    }

    /// Whether a row starts with a word for a total, which is not the label of the row above too.
    fn is_total(&self, row: usize) -> bool {
        self.lines[row].within(&self.columns).first().is_some_and(|first| {
            let is_repeated = self.lines[row.saturating_sub(4)..row]
                .iter()
                .any(|line| line.text(first.column) == first.text);
            !first.is_numeric() && !is_repeated && Words::new(&first.text).has(TOTALS)
        })
    }

    /// Whether most of the numbers of two rows are of the same order of size.
    fn is_near(&self, row: usize, data: usize) -> bool {
        let near = self.numbers(data).filter(|entry| {
            let other = self.lines[row].get(entry.column).and_then(Entry::number);
            entry
                .number()
                .zip(other)
                .is_none_or(|(a, b)| a == b || (0.01..100.0).contains(&(a / b)))
        });
        2 * near.count() > self.numbers(data).count()
    }

    /// The runs of rows that have a key and a number.
    fn runs(&self) -> Vec<Vec<usize>> {
        let mut runs: Vec<Vec<usize>> = Vec::new();
        for row in 0..self.lines.len() {
            if self.key_of(row).is_none() || self.numbers(row).next().is_none() {
                continue;
            }
            match runs.last_mut() {
                Some(run) if self.continues(run, row) => run.push(row),
                _ => runs.push(vec![row]),
            }
        }
        runs
    }

    /// A table goes on past stray lines and a repeated header, but a new one starts at other
    /// headings, or at a title after which the keys start again.
    fn continues(&self, run: &[usize], row: usize) -> bool {
        let last = run[run.len() - 1];
        let mut between = (last + 1..row).filter(|&other| {
            let line = &self.lines[other];
            let is_repeat = |above: &FilledRow| above.same_text(line, &self.columns);
            !line.within(&self.columns).is_empty()
                && self.key_of(other).is_none()
                && !self.resembles(other, last)
                && !self.lines[..run[0]].iter().rev().take(8).any(is_repeat)
        });
        let from = |row| self.key_of(row).map(|key| key.from);
        if from(row) > from(last) {
            !between.any(|other| self.names_axis(other))
        } else {
            between.next().is_none() && !(last + 1..row).any(|other| self.names_axis(other))
        }
    }

    fn blocks(&self) -> Vec<DataBlock<'a>> {
        let runs = self.runs();
        let mut blocks = Vec::new();
        let mut top = 0;
        let mut shared = 0..0;
        for (index, run) in runs.iter().enumerate() {
            let bottom = runs.get(index + 1).map_or(self.lines.len(), |next| next[0]);
            let (first, last) = (self.start(run[0], top), self.end(run[run.len() - 1], bottom));
            let is_row = |&row: &usize| {
                let is_data = self.numbers(row).next().is_some() && !self.heads_columns(row);
                (self.key_of(row).is_some() || is_data || self.has_failed(row))
                    && !(row == last && row > first && self.is_total(row))
            };
            // Sections that follow one another under a title each share the header of the first.
            let own = (top..first).rfind(|&row| self.names_axis(row));
            shared = own.map_or(shared, |row| top..row + 1);
            blocks.push(DataBlock {
                above: &self.lines[top..first],
                shared: if own.is_some() { &[] } else { &self.lines[shared.clone()] },
                rows: (first..=last).filter(is_row).map(|row| &self.lines[row]).collect(),
                key: self.key,
                columns: self.columns.clone(),
            });
            top = last + 1;
        }
        // A lone row with a number or two is part of a title or a note.
        let longest = blocks.iter().map(|block| block.rows.len()).max().unwrap_or(0);
        blocks.retain(|block| block.rows.len() > 1 || longest == 1);
        blocks
    }

    /// The first row of a table, taking in damaged rows above its first sound one.
    fn start(&self, sound: usize, top: usize) -> usize {
        let under_axis = (top..sound).rev().take(4).any(|row| self.names_axis(row));
        let is_under_words = |row: usize| {
            row > top
                && self.numbers(row - 1).next().is_none()
                && self.cells(row - 1).next().is_some()
        };
        let belongs = |&row: &usize| match (self.key_of(row), self.key_of(sound)) {
            (Some(key), Some(next)) => key.from < next.from,
            _ => {
                self.resembles(row, sound)
                    && (under_axis || is_under_words(row) || self.is_near(row, sound))
            }
        };
        (top..sound).rev().take_while(belongs).last().unwrap_or(sound)
    }

    /// The last row of a table, taking in damaged rows below its last sound one.
    fn end(&self, sound: usize, bottom: usize) -> usize {
        let belongs = |&row: &usize| {
            let adjoins = self.lines[row].number == self.lines[row - 1].number + 1;
            match (self.key_of(row), self.key_of(sound)) {
                (Some(key), Some(last)) => {
                    // A line that was cut short may have lost a digit of its key.
                    let is_damaged = adjoins && (key == last || self.cells(row).next().is_none());
                    (key.from > last.from || is_damaged) && key.is_year() == last.is_year()
                }
                _ => self.resembles(row, sound) && (adjoins || self.is_near(row, sound)),
            }
        };
        (sound + 1..bottom).take_while(belongs).last().unwrap_or(sound)
    }
}
