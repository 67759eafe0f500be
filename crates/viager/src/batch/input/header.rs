//! What each column of a file stands for.

mod cells;
mod unit;
mod unused;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use super::synonyms::{self, meaning, squashed};
use crate::basis::{Mapping, Overrides, Text};
use crate::io::stream::{Digest, Input, LineFilter, Numbers, Origin, Row, Source, is_null};
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::wording::shell_word;
use crate::words::{Key, Notation, canonical, settle_order};
use crate::{Assumptions, Settings, Takes, Word};

/// A column that holds a word.
#[derive(Clone, Copy, Debug)]
pub struct WordColumn {
    pub(crate) index: usize,
    pub(crate) key: Key,
    /// How many of the column's unit make 1.
    pub(crate) unit: Option<f64>,
}

/// The headings of a book, and what each stands for.
pub struct Header {
    /// The headings as written.
    pub names: Vec<String>,
    /// The column of ids.
    pub id: Option<usize>,
    /// The columns that hold words.
    pub words: Vec<WordColumn>,
    /// The columns that choices go by, with their canonical names.
    pub(crate) choosers: Vec<(usize, String)>,
    pub(crate) notation: Notation,
    /// The file and the sheet, for messages.
    pub origin: Origin,
    pub(crate) line: u64,
    /// Each heading that was taken for another word, with that word.
    translated: Vec<String>,
    /// What takes the lines that are no rows out of the file.
    pub(super) other_lines: Option<Arc<dyn LineFilter>>,
    /// Values that a choice has, and that would otherwise mark an empty cell, as `NA` does.
    chosen_nulls: Vec<String>,
    folder: Arc<Path>,
}

/// The column with this heading, in any case and with or without its spaces.
pub fn find_column(names: &[String], wanted: &str) -> Outcome<usize> {
    let alike = |is_it: &dyn Fn(&str) -> bool| {
        (0..names.len()).filter(|&index| is_it(&names[index])).collect::<Vec<_>>()
    };
    let spellings: [fn(&str) -> String; 3] = [str::to_owned, canonical, squashed];
    let found = spellings.map(|spelt| alike(&|name| spelt(name) == spelt(wanted)));
    match found.into_iter().find(|found| !found.is_empty()).unwrap_or_default()[..] {
        [index] => Ok(index),
        [] => Err(Problem::new(format!("there is no column {wanted:?}"))
            .with_help(format!("the columns are {}", names.join(", ")))
            .suggesting(closest(wanted, names.iter().map(String::as_str)))),
        _ => Err(Problem::new(format!("two columns are named {wanted:?}"))),
    }
}

/// The word that a heading stands for with no mapping.
pub(crate) fn word_of_heading(heading: &str) -> Option<Word> {
    // The search for a header asks this of every number in the first rows.
    let heading = Some(heading).filter(|heading| heading.contains(char::is_alphabetic))?;
    Key::named(&meaning(unit::bare(heading).0)).map(|key| key.word)
}

impl Header {
    /// Finds the header of a file. `takes` says which words its columns may hold.
    pub(super) fn read(
        input: &Input,
        digest: Option<&Digest>,
        assumptions: &Assumptions,
        takes: fn(Word) -> bool,
    ) -> Outcome<(Source, Self)> {
        let settings = &assumptions.settings;
        let mut known: Vec<_> =
            settings.mappings().map(|mapping| canonical(&mapping.column.text)).collect();
        known.extend(settings.choices().map(|(_, by)| by.name()).chain(["id".to_owned()]));
        let known: Vec<_> = known.iter().map(|name| squashed(name)).collect();
        let is_known = |heading: &str| {
            word_of_heading(heading).is_some_and(|word| settings.may_use(word))
                || known.contains(&squashed(heading))
        };
        let source = Source::open_into(input, digest, &settings.rows_dialect()?, is_known)?;
        let folder = if let Input::File(path) = input {
            path.with_file_name("")
        } else {
            Default::default()
        };
        let mut header = Self {
            origin: source.origin(),
            line: source.header_line(),
            folder: folder.into(),
            ..Self::unassigned(source.header().to_vec())
        };
        let mappings: Vec<_> = settings.mappings().collect();
        header.assign(settings, &mappings, takes).map_err(|problem| header.locate(problem))?;
        header.settle_notation(&source, settings, &[]);
        Ok((source, header))
    }

    /// The header of a caller's own columns. If they `may_lack` some, a mapping from a column that
    /// is not there is passed over.
    pub(crate) fn of_columns(
        names: Vec<String>,
        may_lack: bool,
        settings: &Settings,
        takes: fn(Word) -> bool,
    ) -> Outcome<Self> {
        let applies = |Mapping { column, .. }: &&Mapping| {
            !may_lack || column.text.is_empty() || find_column(&names, &column.text).is_ok()
        };
        let mappings: Vec<_> = settings.mappings().filter(applies).collect();
        let numbers = Some(Numbers::in_memory(settings.rows_dialect()?.decimal));
        let mut header = Self::unassigned(names);
        (header.notation.numbers, header.notation.date_order) = (numbers, settings.date_order);
        header.notation.time_zone = settings.time_zone;
        header.assign(settings, &mappings, takes).map(|()| header)
    }

    fn unassigned(names: Vec<String>) -> Self {
        Self {
            names,
            id: None,
            words: Vec::new(),
            choosers: Vec::new(),
            notation: Notation::default(),
            origin: Origin::default(),
            line: 0,
            translated: Vec::new(),
            other_lines: None,
            chosen_nulls: Vec::new(),
            folder: Path::new("").into(),
        }
    }

    /// Places a problem at the header.
    pub fn locate(&self, problem: Problem) -> Problem {
        if self.line > 0 {
            self.origin.locate(problem, self.line, None)
        } else {
            self.origin.name(problem)
        }
    }

    fn assign(
        &mut self,
        settings: &Settings,
        mappings: &[&Mapping],
        takes: fn(Word) -> bool,
    ) -> Outcome<()> {
        let takes = |word| takes(word) && settings.may_use(word);
        let mut meanings = Vec::new();
        for mapping in mappings {
            let is_chooser = settings.choices().any(|(_, by)| by.name() == mapping.name);
            if mapping.name != "id" && !is_chooser && Key::named(&mapping.name).is_none() {
                return Err(mapping.column.locate(Key::unknown(&mapping.name, &["id"])));
            }
            // An empty heading says that no column holds the word.
            if !mapping.column.text.is_empty() {
                let index = find_column(&self.names, &mapping.column.text)?;
                meanings.push((index, mapping.name.clone(), mapping.unit));
            }
        }
        // A column that is mapped, or whose word is mapped elsewhere, does not count by its own name.
        let mapped = meanings.clone();
        let words: Vec<_> = mappings.iter().map(|mapping| &mapping.name).collect();
        let is_free = |(index, name): &(usize, String)| {
            mapped.iter().all(|(used, ..)| used != index) && !words.contains(&name)
        };
        let placed: Vec<_> = mapped.iter().map(|(_, word, _)| word.as_str()).collect();
        // `Term (years)` gives way to `term`.
        let bare = |heading: &String| match unit::bare(heading) {
            (name, _) if name == heading => (heading.clone(), None),
            (name, _) if find_column(&self.names, name).is_ok() => (heading.clone(), None),
            (name, unit) => (name.to_owned(), unit),
        };
        let (names, units): (Vec<_>, Vec<_>) = self.names.iter().map(bare).unzip();
        let own = synonyms::meanings(&names, &placed).into_iter().enumerate();
        let choices: Vec<_> = settings.choices().collect();
        let chooser = |name: &String| {
            let mut names = choices.iter().map(|(_, by)| by.name());
            names.find(|chooser| squashed(chooser) == squashed(name))
        };
        let own = own.map(|(index, name)| (index, chooser(&name).unwrap_or(name)));
        let values = choices.iter().flat_map(|(_, by)| by.values());
        self.chosen_nulls = values.filter(|value| is_null(value)).map(str::to_uppercase).collect();
        meanings.extend(own.filter(is_free).map(|(index, name)| {
            let is_read = Key::named(&name).is_some_and(|key| takes(key.word));
            (index, name, units[index].filter(|_| is_read))
        }));

        for (place, (index, name, unit)) in meanings.iter().enumerate() {
            let goes_by = |word: Option<Key>| {
                settings.choices().any(|(key, by)| {
                    (by.name() == *name || by.name() == canonical(&self.names[*index]))
                        && word.is_none_or(|word| word == key)
                })
            };
            // A word whose values are mapped from its own column is read through that map alone.
            let key = Key::named(name).filter(|&key| takes(key.word) && !goes_by(Some(key)));
            if (key.is_some() || goes_by(None) || name == "id")
                && let Some((other, ..)) =
                    meanings[..place].iter().find(|(_, earlier, _)| earlier == name)
            {
                return Err(Problem::new(format!(
                    "columns {} and {} both stand for {name}",
                    other + 1,
                    index + 1
                ))
                .with_help(format!("say which is meant with --map {name}=COLUMN, or rename one")));
            }
            if unit.is_some()
                && !key.is_some_and(|key| {
                    matches!(key.word.takes(), Takes::Number | Takes::Rate | Takes::Share)
                        || key.word == Word::Interest
                })
            {
                return Err(Problem::new(format!("{name}: is no number, and cannot have a unit")));
            }
            let heading = &self.names[*index];
            if place >= mapped.len()
                && (key.is_some() || name == "id")
                && squashed(heading) != squashed(name)
            {
                self.translated.push(format!("{heading:?} as {name}"));
            }
            self.words.extend(key.map(|key| WordColumn { index: *index, key, unit: *unit }));
            self.choosers.extend(
                [name.clone(), canonical(&self.names[*index])]
                    .into_iter()
                    .filter(|_| goes_by(None))
                    .map(|name| (*index, name)),
            );
            self.id = self.id.or((name == "id").then_some(*index));
        }
        self.choosers.dedup();
        Ok(())
    }

    /// Refuses a column of sums for a month or the like, which would be taken for those of a year.
    pub(crate) fn check_periods(&self, says_instalments: bool) -> Outcome<()> {
        for column in self.words.iter().filter(|column| column.unit.is_none()) {
            let (heading, key) = (&self.names[column.index], column.key);
            let map = |unit| shell_word(&format!("{key}={heading}:{unit}"));
            let way = match key.word {
                _ if !unit::names_a_period(heading) => continue,
                Word::Amount => format!("if it is for a month, say --map {}", map("monthly")),
                Word::ChargedPremium if !says_instalments => {
                    "if it is paid each month, say --premium-frequency 12 --charged-per instalment"
                        .into()
                }
                _ => continue,
            };
            let problem = Problem::new(format!(
                "the column {heading:?} names a period, but {key} is for a year"
            ));
            let help = format!("{way}\nif it is right as it stands, say --map {}", map("ones"));
            return Err(self.locate(problem.at_column(column.index + 1).with_help(help)));
        }
        Ok(())
    }

    /// Settles the decimal mark and the order of dates, from the words' columns and some others.
    pub fn settle_notation(&mut self, source: &Source, settings: &Settings, numbers: &[usize]) {
        let taking = |is_it: fn(Word) -> bool| {
            self.words
                .iter()
                .filter(move |column| is_it(column.key.word))
                .map(|column| column.index)
        };
        let is_number = |word: Word| {
            matches!(word.takes(), Takes::Number | Takes::Rate | Takes::Share)
                || word == Word::Interest
        };
        let dates = source.sample().flat_map(|row| {
            let dates = taking(|word| word.takes() == Takes::Date);
            dates
                .filter(move |&index| !row.holds_figure(index))
                .map(move |index| row.trimmed(index))
        });
        self.notation = Notation {
            numbers: Some(source.numbers(taking(is_number).chain(numbers.iter().copied()))),
            date_order: settings.date_order.or_else(|| settle_order(dates)),
            time_zone: settings.time_zone,
        };
    }

    /// Says how to leave out a column that extracts often have for a purpose of their own.
    pub(crate) fn with_way_out(&self, problem: Problem) -> Problem {
        let has = |word| self.column_of(word).is_some();
        let is_at_fault = |column: &&WordColumn| problem.place().column == Some(column.index + 1);
        let word = self.words.iter().find(is_at_fault).map(|column| column.key.word);
        let is_doubtful = |word: &Word| match word {
            Word::Status => !has(Word::Age2) && !has(Word::BirthDate2),
            Word::Age => has(Word::BirthDate),
            Word::Duration => has(Word::IssueDate),
            _ => false,
        };
        match word.filter(|word| is_doubtful(word) && problem.help().is_none()) {
            Some(word) => {
                problem.with_help(format!("--map {}= leaves this column out", word.name()))
            }
            None => problem,
        }
    }

    /// A row's id, which is its number if it has no other.
    pub fn id_of<'r>(&self, row: &Row<'r>) -> Cow<'r, str> {
        let id = self.id.map(|index| row.cell(index)).filter(|id| !id.is_empty());
        id.map_or_else(|| row.number().to_string().into(), Cow::Borrowed)
    }

    /// The column that holds a word.
    pub fn column_of(&self, word: Word) -> Option<usize> {
        self.words.iter().find(|column| column.key == word.into()).map(|column| column.index)
    }

    /// What a row says in these columns, and in those that choices go by.
    pub fn overrides<'c>(
        &self,
        row: &Row,
        columns: impl IntoIterator<Item = &'c WordColumn>,
    ) -> Outcome<Overrides> {
        let text = |index, text: &str, notation| Text::in_cell(text, notation, &self.folder, index);
        let mut overrides = Overrides::default();
        for column in columns.into_iter().filter(|column| !row.value(column.index).is_empty()) {
            let cell = text(column.index, row.trimmed(column.index), self.notation);
            // In its unit, a figure is beyond doubt: so it is rewritten as a percentage.
            let in_percent = |value: f64| match column.key.word.takes() {
                Takes::Number => value.to_string(),
                _ => format!("{value}e2%"),
            };
            let scaled =
                column.unit.map(|_| cell.read(|cell| self.value(column, cell))).transpose()?;
            overrides.words.insert(
                column.key,
                scaled.map_or(cell, |value| {
                    text(column.index, &in_percent(value), Notation::default())
                }),
            );
        }
        overrides.columns.extend(self.choosers.iter().map(|(index, name)| {
            let is_chosen = self.chosen_nulls.contains(&row.trimmed(*index).to_uppercase());
            let cell = if is_chosen { row.trimmed(*index) } else { row.value(*index) };
            (name.clone(), text(*index, cell, self.notation))
        }));
        Ok(overrides)
    }

    /// Notes on the columns that nothing reads, besides those in `used`, on synonyms, and on the
    /// lines that were passed over.
    pub fn notes(&self, used: &[usize]) -> impl Iterator<Item = String> + use<> {
        let translated = (!self.translated.is_empty())
            .then(|| format!("columns read by their meaning: {}", self.translated.join(", ")));
        self.unused_note(used).into_iter().chain(translated).chain(self.other_lines_note())
    }

    /// A note on the lines that were passed over, if any were.
    pub fn other_lines_note(&self) -> Option<String> {
        self.other_lines.as_ref()?.note()
    }
}
