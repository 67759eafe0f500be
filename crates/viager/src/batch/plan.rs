//! How the rows under one header are read.

use super::input::{Header, WordColumn, find_column};
use crate::basis::{EXPENSES, Usage};
use crate::io::cells::limits::HEADER_ROWS;
use crate::io::stream::{CellParser, Row};
use crate::problem::{Outcome, Problem};
use crate::words::Key;
use crate::{Assumptions, Figure, Takes, Topic, Word};

/// What each column does. Threads share it.
pub struct Plan<'a> {
    /// What the rows are valued on.
    pub assumptions: &'a Assumptions,
    /// Their header.
    pub header: Header,
    /// Columns that set one word of the policy.
    pub(super) simple: Vec<WordColumn>,
    /// One for each of those.
    pub(super) parsers: Vec<CellParser>,
    /// Columns that change the basis or the product. Rows that agree in them are of one group.
    pub(super) shaping: Vec<WordColumn>,
    pub(super) has_amount_column: bool,
}

impl<'a> Plan<'a> {
    /// Whether a column of a book may hold a word.
    pub fn takes(word: Word) -> bool {
        word.topic() != Topic::Question
    }

    /// It fails where no row under this header could be valued.
    pub fn new(assumptions: &'a Assumptions, header: Header) -> Outcome<Self> {
        let settings = &assumptions.settings;
        let is_rounded = [Word::RoundLx, Word::RoundColumns]
            .into_iter()
            .any(|word| settings.says(word) || header.column_of(word).is_some());
        // A rounded table is made for one generation, which a date of birth may be all that gives.
        let has_generations = assumptions.loader.has_generations()
            || header.words.iter().any(|column| column.key.word == Word::Mortality);
        let shapes = |column: &WordColumn| match column.key.word {
            Word::Product => settings.has_products(),
            Word::Cause | Word::State => true,
            Word::BirthDate | Word::BirthDate2 if is_rounded && has_generations => true,
            Word::BirthYear
            | Word::BirthYear2
            | Word::CalendarYear
            | Word::CalendarYear2
            | Word::SinceSelection
            | Word::SinceSelection2
                if is_rounded =>
            {
                true
            }
            word => {
                column.key.is_of_basis()
                    || matches!(word.takes(), Takes::Numbers | Takes::Rates)
                    || settings.choices().any(|(key, _)| key == column.key)
            }
        };
        let (shaping, simple): (Vec<_>, Vec<WordColumn>) =
            header.words.iter().partition(|column| shapes(column));
        let has_amount_column = simple.iter().any(|column| column.key.word == Word::Amount);
        let parsers = simple.iter().map(WordColumn::parser).collect();
        let plan = Self { assumptions, header, simple, parsers, shaping, has_amount_column };
        plan.check_nothing_lacks()?;
        plan.with_usage(&[], |usage| usage.note_unused_flags(&assumptions.loader));
        Ok(plan)
    }

    /// The column with this heading, or else the one that stands for this name.
    pub fn column(&self, name: &str) -> Outcome<usize> {
        let header = &self.header;
        let mapped = header
            .choosers
            .iter()
            .find(|(_, chooser)| chooser == name)
            .map(|(index, _)| *index)
            .or(Word::from_name(name).and_then(|word| header.column_of(word)));
        find_column(&header.names, name).or_else(|problem| mapped.ok_or(header.locate(problem)))
    }

    /// Calls `then` with what the book says, if it is asked for these figures.
    pub(crate) fn with_usage(&self, figures: &[Figure], then: impl FnOnce(&Usage)) {
        let (settings, header) = (&self.assumptions.settings, &self.header);
        let is_said = |key: Key| {
            settings.all().any(|(overrides, _)| *overrides == key)
                || header.words.iter().any(|column| column.key == key)
        };
        let product =
            settings.fixed(Word::Product).filter(|_| header.column_of(Word::Product).is_none());
        then(&Usage { settings, quantity: None, figures, product, is_said: &is_said });
    }

    /// Gives a row's problem its line and, where a word of the row is at fault, that word's column.
    #[cold]
    pub(crate) fn locate(&self, problem: Problem, row: &Row) -> Problem {
        let word = problem.error().and_then(|error| error.word());
        let date = |word| match word {
            Word::Age | Word::BirthYear => Some(Word::BirthDate),
            Word::Age2 | Word::BirthYear2 => Some(Word::BirthDate2),
            Word::Duration => Some(Word::IssueDate),
            _ => None,
        };
        let column = word.and_then(|word| {
            self.header.column_of(word).or_else(|| self.header.column_of(date(word)?))
        });
        let problem =
            if problem.place().file.is_some() { problem.with_place_in_message() } else { problem };
        self.header.with_way_out(self.header.origin.locate(problem, row.line(), column))
    }

    /// Whether a flag, the basis file or a column gives a word.
    pub(crate) fn says(&self, word: Word) -> bool {
        self.assumptions.settings.says(word)
            || self.header.words.iter().any(|column| column.key.word == word)
    }

    /// Whether they give any expense.
    pub(crate) fn has_expenses(&self) -> bool {
        EXPENSES.iter().any(|&word| self.says(word)) || self.assumptions.settings.has_expense_legs()
    }

    /// Refuses, once, a file that no row of could be valued.
    fn check_nothing_lacks(&self) -> Outcome<()> {
        let (header, settings) = (&self.header, &self.assumptions.settings);
        let is_said = |words: &[Word]| words.iter().any(|&word| self.says(word));
        for words in [
            &[Word::Product][..],
            &[Word::Age, Word::BirthDate],
            &[Word::Amount, Word::SolveAmount],
        ] {
            let name = words[0].name();
            if !is_said(words) {
                let close = crate::suggest::closest(name, header.names.iter().map(String::as_str))
                    .unwrap_or("COLUMN");
                let mut help = format!(
                    "the columns are {}\nif one holds it, say --map {name}={close}; if it is the same for all, --{name}",
                    header.names.join(", ")
                );
                if header.words.is_empty() && header.line > 0 {
                    help += &format!("\nthe header must be among the first {HEADER_ROWS} rows");
                }
                return Err(header
                    .locate(Problem::new(format!("there is no column {name}")).with_help(help)));
            }
        }
        for (words, example) in [
            ([Word::Mortality, Word::PrintedColumns], "sult"),
            ([Word::Interest, Word::PrintedColumns], "3%"),
        ] {
            let name = words[0].name();
            let is_replaced = words[0] == Word::Mortality && self.says(Word::Model);
            if !is_said(&words) && !is_replaced {
                return Err(Problem::new(format!("{name}: is needed"))
                    .with_help(format!(
                        "give a flag such as --{name} {example}, a --basis file or a column {name}"
                    ))
                    .of_usage());
            }
        }
        if is_said(&[Word::IssueDate]) && !is_said(&[Word::ValuationDate, Word::Duration]) {
            return Err(Problem::new("valuation_date: is needed with dates of issue")
                .with_help("give --valuation-date 2024-12-31, for instance")
                .of_usage());
        }
        header.check_periods(is_said(&[Word::PremiumFrequency]) && is_said(&[Word::ChargedPer]))?;
        let is_lacking = |name: &String| {
            header.choosers.iter().all(|(_, chooser)| chooser != name)
                && !settings.given.contains_key(name)
                && !Word::from_name(name).is_some_and(|word| settings.says(word))
        };
        let always = settings.choices_for_all().filter(|(key, _)| {
            key.word.of_first_life().is_none() && header.column_of(key.word).is_none()
        });
        if let Some(name) = always.map(|(_, by)| by.name()).find(is_lacking) {
            let problem = find_column(&header.names, &name).err().unwrap_or_else(|| {
                Problem::new(format!("the column {name} is mapped to another word"))
            });
            let help = format!(
                "{}\nif one of them holds it, say --map {name}=COLUMN",
                problem.help().unwrap_or("")
            );
            return Err(header
                .locate(problem.about("the basis chooses by a column").with_help(help.trim())));
        }
        if self.shaping.is_empty() && header.choosers.is_empty() {
            self.assumptions.usual().map(drop)
        } else {
            Ok(())
        }
    }
}
