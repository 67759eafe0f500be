//! A table as it was found in a file, whatever the format: keys, cells and labels.

use super::heading::Axis;
use super::key::RowKey;
use super::role::Role;
use crate::io::cells::Reading;
use crate::problem::{Outcome, Problem};

/// A cell and its position.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub text: String,
    pub value: Value,
    pub line: u64,
    /// From 1.
    pub column: usize,
    /// Whether `line` and `column` are exchanged, as they are in a sheet that is read sideways.
    pub is_turned: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// Nothing, or a mark for nothing such as `-` or `NA`.
    Blank,
    Number(f64),
    /// A number that can be read in two ways, with the question to ask if it is needed.
    Unclear(Problem),
    Text,
}

impl Entry {
    pub fn blank(line: u64, column: usize) -> Self {
        Self { text: String::new(), value: Value::Blank, line, column, is_turned: false }
    }

    pub fn number(&self) -> Option<f64> {
        match self.value {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn key(&self) -> Option<RowKey> {
        RowKey::read(self.number(), &self.text)
    }

    /// Its text as a heading or a label, in which `2018.0` is `2018`.
    pub fn name(&self) -> String {
        match self.number() {
            Some(number) if number.fract() == 0.0 && self.text.contains(['.', ',', 'e', 'E']) => {
                number.to_string()
            }
            _ => self.text.clone(),
        }
    }

    /// What follows the number in a key that is read as the number it begins with.
    pub fn unit(&self) -> Option<&str> {
        let is_cut = self.is_numeric() && Reading::of(&self.text) == Reading::NoNumber;
        is_cut
            .then(|| self.text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c)))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.value, Value::Number(_) | Value::Unclear(_))
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.value, Value::Blank)
    }

    /// The number in the cell, or NaN if it is blank. `allowed` says what it should hold.
    pub fn read(&self, allowed: &str) -> Outcome<f64> {
        match &self.value {
            Value::Blank => Ok(f64::NAN),
            Value::Number(number) => Ok(*number),
            Value::Unclear(question) => Err(self.place(question.clone())),
            Value::Text => Err(self.unexpected(allowed)),
        }
    }

    /// The number in the cell, which must be there and pass the test.
    pub fn require(&self, allowed: &str, test: impl Fn(f64) -> bool) -> Outcome<f64> {
        let number = self.read(allowed)?;
        if !number.is_nan() && test(number) { Ok(number) } else { Err(self.unexpected(allowed)) }
    }

    pub fn unexpected(&self, allowed: &str) -> Problem {
        let found = (!self.text.is_empty()).then(|| format!("{:?}", shorten(&self.text)));
        self.problem(format!(
            "expected {allowed}, found {}",
            found.as_deref().unwrap_or("an empty cell")
        ))
    }

    pub fn no_key(&self, noun: &str) -> Problem {
        let help =
            format!("to read the number that each cell begins with:\n--age-column {}", self.column);
        self.unexpected(&format!("the {noun} of this row")).with_help(help)
    }

    pub fn problem(&self, message: impl Into<String>) -> Problem {
        self.place(Problem::new(message))
    }

    fn place(&self, problem: Problem) -> Problem {
        if self.is_turned {
            problem.at_line(self.column as u64).at_column(self.line as usize)
        } else {
            problem.at_line(self.line).at_column(self.column)
        }
    }
}

/// The start of a text, on one line, for a message.
pub(super) fn shorten(text: &str) -> String {
    const LONGEST: usize = 130;
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// A column of values, with an entry for each row of its table.
#[derive(Clone, Debug)]
pub(super) struct ValueColumn {
    /// Its place in the file, from 1.
    pub number: usize,
    /// Its headings, from the top down.
    pub path: Vec<String>,
    pub role: Role,
    pub entries: Vec<Entry>,
}

impl ValueColumn {
    pub fn new(number: usize, path: Vec<String>, entries: Vec<Entry>) -> Self {
        Self { number, role: Role::of(&path), path, entries }
    }

    /// The heading nearest to the values.
    pub fn heading(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    pub fn name(&self) -> String {
        if self.path.is_empty() {
            format!("column {}", self.number)
        } else {
            shorten(&self.path.join(" / "))
        }
    }

    pub fn numbers(&self) -> Vec<f64> {
        self.entries.iter().filter_map(Entry::number).collect()
    }
}

/// A value that all the rows of a table share, such as `Year=2018`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Label {
    pub name: String,
    pub value: String,
    /// Whether it is needed to tell the table from those stacked with it.
    pub distinctive: bool,
}

/// One column of keys with the columns of values that go by it.
#[derive(Clone, Debug, Default)]
pub(super) struct Found {
    pub sheet: Option<String>,
    /// Its place among the tables of the file or sheet, from 1. Stacked tables share one.
    pub number: usize,
    /// The name that the file declares for it.
    pub name: Option<String>,
    /// The lines above it, or its description.
    pub titles: Vec<String>,
    pub labels: Vec<Label>,
    /// What the file declares the values to be, in the formats that do.
    pub content: Option<Content>,
    pub key_heading: String,
    /// What the keys are, if a heading says.
    pub axis: Option<Axis>,
    /// What the headings of the columns are, if they are the keys of a second axis with a name.
    pub across: Option<String>,
    /// Rising, unless there is a fault.
    pub keys: Vec<RowKey>,
    /// The cells that the keys were read from.
    pub key_entries: Vec<Entry>,
    pub columns: Vec<ValueColumn>,
    /// The ultimate rates, where a file gives them as a table after this select one.
    pub ultimate: Option<Box<Found>>,
    /// Whether this is the `ultimate` of another table, and so not a choice unless asked for.
    pub is_part: bool,
    /// Damage that makes the table unusable. It is told only if this table is chosen.
    pub fault: Option<Problem>,
}

/// The kind of content that a file declares.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Content {
    pub role: Role,
    /// In the file's words.
    pub name: String,
}

impl Found {
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &ValueColumn> {
        self.columns.iter().filter(move |column| column.role == role)
    }

    /// Sets the keys from their cells, and puts the rows in their order.
    pub fn set_keys(&mut self, entries: Vec<Entry>) {
        let noun = self.axis.unwrap_or(Axis::Age).noun();
        let mut rows = Vec::new();
        for (row, entry) in entries.iter().enumerate() {
            match entry.key() {
                Some(key) => rows.push((key, row)),
                None => self.damage(entry.no_key(noun)),
            }
        }
        rows.sort_by(|a, b| a.0.from.total_cmp(&b.0.from));
        if let Some(pair) = rows.windows(2).find(|pair| pair[0].0.from == pair[1].0.from) {
            let (first, again) = (&entries[pair[0].1], &entries[pair[1].1]);
            let place = if first.is_turned { "in column" } else { "on line" };
            let message = format!("{noun} {} is also {place} {}", again.text, first.line);
            self.damage(again.problem(message).with_help(format!("each {noun} may have one row")));
        }
        let ordered = |all: &[Entry]| rows.iter().map(|&(_, row)| all[row].clone()).collect();
        self.columns.iter_mut().for_each(|column| column.entries = ordered(&column.entries));
        self.key_entries = ordered(&entries);
        self.keys = rows.iter().map(|&(key, _)| key).collect();
        // A last key with more words than the one before is open, as `80 ou mais` is.
        let words = |entry: &Entry| entry.unit().map_or(0, |unit| unit.split_whitespace().count());
        if let ([.., before, last], [.., key]) = (&self.key_entries[..], &mut self.keys[..])
            && words(last) > words(before)
        {
            key.to = f64::INFINITY;
        }
    }

    pub fn damage(&mut self, problem: Problem) {
        self.fault.get_or_insert(problem);
    }

    /// Everything that the file says about the table as a whole.
    pub fn description(&self) -> String {
        let parts = self.name.iter().chain(&self.sheet).chain(&self.titles);
        parts.map(String::as_str).collect::<Vec<_>>().join(" / ")
    }

    /// Adds the sheet to a problem's place.
    pub fn locate(&self, problem: Problem) -> Problem {
        match &self.sheet {
            Some(sheet) => problem.in_sheet(sheet),
            None => problem,
        }
    }
}
