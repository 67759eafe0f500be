//! A policy file, run through all cores with its bad rows accounted for.

use std::ops::ControlFlow;

use super::Desk;
use super::header::{Header, WordColumn, find_column};
use super::tally::{Counts, Faults, Tally};
use crate::basis::EXPENSES;
use crate::cells::limits::HEADER_ROWS;
use crate::jobs::{Record, Report, Watch};
use crate::problem::{Outcome, Problem};
use crate::stream::{Block, Digest, Input, Source};
use crate::write::{Output, Style, Writer};
use crate::{Assumptions, Takes, Topic, Word};

/// A policy file, and how to go through it.
#[derive(Clone, Debug)]
pub struct PolicyFile {
    /// Where the policies are.
    pub input: Input,
    /// How many threads to use; 0 is one for each core.
    pub threads: usize,
    /// Where bad rows go. With none, one bad row stops all results.
    pub rejects: Option<Output>,
    /// The record to write once the results are complete, if any.
    pub record: Option<Record>,
}

impl PolicyFile {
    fn outputs(&self) -> impl Iterator<Item = &Output> {
        self.rejects.iter().chain(self.record.iter().map(|record| &record.output))
    }
}

/// How every row of a file is read.
pub(crate) struct Plan<'a> {
    pub(crate) assumptions: &'a Assumptions,
    pub(crate) header: Header,
    /// Columns that set one word of the policy.
    pub(super) simple: Vec<WordColumn>,
    /// Columns that change the basis or the product. Rows that agree in them share their terms.
    pub(super) shaping: Vec<WordColumn>,
    pub(super) has_amount_column: bool,
}

pub(crate) struct Portfolio<'a> {
    file: &'a PolicyFile,
    source: Source,
    pub(crate) plan: Plan<'a>,
    /// The columns that a job reads, besides the words.
    used: Vec<usize>,
    digest: Option<Digest>,
}

impl<'a> Portfolio<'a> {
    pub(crate) fn open(file: &'a PolicyFile, assumptions: &'a Assumptions) -> Outcome<Self> {
        let digest = file.record.as_ref().map(|_| Digest::default());
        let (source, header) = Header::open(&file.input, digest.as_ref(), assumptions, |word| {
            word.topic() != Topic::Question
        })?;
        let settings = &assumptions.settings;
        let is_rounded = [Word::RoundLx, Word::RoundColumns]
            .into_iter()
            .any(|word| settings.says(word) || header.column_of(word).is_some());
        // A rounded table is made for one generation, which a date of birth may be all that gives.
        let has_generations = assumptions.library.has_generations()
            || header.words.iter().any(|column| column.key.word == Word::Mortality);
        let shapes = |column: &WordColumn| match column.key.word {
            Word::Product => settings.has_products(),
            Word::Cause => true,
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
                    || word.takes() == Takes::Numbers
                    || settings.choices().any(|(key, _)| key == column.key)
            }
        };
        let (shaping, simple): (Vec<_>, Vec<WordColumn>) =
            header.words.iter().partition(|column| shapes(column));
        let has_amount_column = simple.iter().any(|column| column.key.word == Word::Amount);
        let plan = Plan { assumptions, header, simple, shaping, has_amount_column };
        plan.check_nothing_lacks()?;
        assumptions.note_lone_flags(&|word| plan.says(word));
        Ok(Self { file, source, plan, used: Vec::new(), digest })
    }

    /// A column that the job reads by itself.
    pub(crate) fn column(&mut self, name: &str) -> Outcome<usize> {
        let header = &self.plan.header;
        let mapped = header
            .choosers
            .iter()
            .find(|(_, chooser)| chooser == name)
            .map(|(index, _)| *index)
            .or(Word::from_name(name).and_then(|word| header.column_of(word)));
        let index = find_column(&header.names, name)
            .or_else(|problem| mapped.ok_or(header.locate(problem)))?;
        self.used.push(index);
        Ok(index)
    }

    /// Lets these columns, too, show the file's decimal mark.
    pub(crate) fn expect_numbers(&mut self, columns: &[usize]) {
        self.plan.header.settle_notation(&self.source, &self.plan.assumptions.settings, columns);
    }

    /// Refuses outputs that would replace the policies, a file read so far, one another, the
    /// rejects or the record.
    pub(crate) fn check_outputs(&self, outputs: &[&Output]) -> Outcome<()> {
        let all: Vec<_> = outputs.iter().copied().chain(self.file.outputs()).collect();
        for (place, output) in all.iter().enumerate() {
            self.plan.assumptions.check_output(output, Some(&self.file.input))?;
            all[..place].iter().try_for_each(|other| output.check_apart_from_output(other))?;
            output.check_has_folder()?;
        }
        Ok(())
    }

    /// Gives each block to `work` and, in order, each result to `sink`. Unless there is a file for
    /// rejects, results stop at the first bad row, and the report is not complete.
    pub(crate) fn run<W, T: Send>(
        self,
        watch: Watch,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, &mut Desk, Block) -> T + Sync,
        mut sink: impl FnMut(T) -> Outcome<()> + Send,
    ) -> Outcome<Report> {
        let Self { file, source, plan, used, digest } = self;
        let check = |output: &Output| plan.assumptions.check_output(output, Some(&file.input));
        let create = |rejects| {
            check(rejects).and_then(|()| {
                Writer::create(
                    rejects,
                    &Tally::reject_columns(&plan.header.names),
                    &Style::default(),
                )
            })
        };
        let mut rejects = file.rejects.as_ref().map(create).transpose()?;
        let encoder = rejects.as_ref().map(Writer::encoder);
        let (mut counts, mut faults) = (Counts::default(), Faults::default());
        source.run(
            file.threads,
            || (new_worker(), Desk::new(&plan, Tally::new(encoder.clone()))),
            |(worker, desk), block| (work(worker, desk, block), desk.tally.take()),
            |(result, (block_counts, block_faults, rejected)), progress| {
                counts.add(block_counts);
                faults.extend(block_faults.0);
                rejects
                    .as_mut()
                    .zip(rejected)
                    .map_or(Ok(()), |(writer, chunk)| writer.append(chunk))?;
                if rejects.is_some() || counts.rejected == 0 {
                    sink(result)?;
                }
                watch(progress);
                Ok(ControlFlow::Continue(()))
            },
        )?;
        let is_complete = rejects.is_some() || counts.rejected == 0;
        // Cells may have named more files since the first check.
        file.outputs().try_for_each(check)?;
        rejects.map_or(Ok(()), Writer::finish)?;
        let notes = plan.header.notes(&used).chain(plan.assumptions.notes()).collect();
        Ok(Report { counts, faults: faults.0, notes, is_complete, digest, ..Report::default() })
    }
}

impl Plan<'_> {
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
        for words in [&[Word::Product][..], &[Word::Age, Word::BirthDate], &[Word::Amount]] {
            let name = words[0].name();
            if !is_said(words) {
                let close = crate::suggest::closest(name, header.names.iter().map(String::as_str))
                    .unwrap_or("COLUMN");
                let mut help = format!(
                    "the columns are {}\nif one holds it, say --map {name}={close}; if it is the same for all, --{name}",
                    header.names.join(", ")
                );
                if header.words.is_empty() {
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
            if !is_said(&words) {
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
            return Err(header.locate(problem.about("the basis chooses by a column")));
        }
        if self.shaping.is_empty() && header.choosers.is_empty() {
            self.assumptions.usual().map(drop)
        } else {
            Ok(())
        }
    }
}
