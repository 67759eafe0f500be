//! Tries each choice that a message offers, and keeps those that work.
//!
//! A reader offers a choice as a line of help that holds only flags, and perhaps a `# remark`.

use std::ops::Range;

use super::choice::Choice;
use super::choose::{Chosen, choose};
use super::offer::Purpose;
use super::question::{flag, words_of};
use super::source::TableFile;
use crate::problem::{Outcome, Problem};

/// How many answers to a further question are tried; and how many readings in all, for one choice.
const MOST_ANSWERS: usize = 6;
const MOST_READINGS: usize = 12;

/// A file that can be read with one choice after another.
pub(super) struct Trial<'a, T> {
    pub bytes: &'a [u8],
    pub purpose: &'a Purpose,
    pub convert: &'a dyn Fn(&Chosen, &Choice) -> Outcome<T>,
    /// What was found last, and with which choice.
    pub found: Option<(Choice, Outcome<TableFile>)>,
}

impl<T> Trial<'_, T> {
    /// The problem, with its choices under a heading. A table that cannot be read is named with
    /// the reason, and other choices that lead nowhere are left out.
    pub fn vet(mut self, problem: Problem, choice: &Choice) -> Problem {
        let mut choice = choice.clone();
        let is_at_fault = |(name, value): &(String, String)| {
            problem.message().starts_with(&flag("where", &format!("{name}={value}")))
        };
        choice.filters.retain(|filter| !is_at_fault(filter));
        let (mut help, mut heading) = (Vec::new(), Some("choose one:"));
        for line in problem.help().unwrap_or("").lines() {
            let Some((words, _)) = words_of(line) else {
                if line.ends_with(':') {
                    heading = Some(line)
                } else {
                    help.push(line.to_owned())
                }
                continue;
            };
            let Err(why) = self.follow(&choice, &words, &mut (0..MOST_READINGS)) else {
                help.extend(heading.take().map(str::to_owned));
                help.push(format!("  {line}"));
                continue;
            };
            if ["sheet", "table", "where", "column"].contains(&&*words[0].0) {
                help.push(format!(
                    "{} cannot be read: {}",
                    line.replace("--", ""),
                    why.with_help("")
                ));
            }
        }
        problem.with_help(help.join("\n"))
    }

    /// Reads with these words too. A further question is no failure if one of its answers works.
    fn follow(
        &mut self,
        choice: &Choice,
        words: &[(String, String)],
        readings: &mut Range<usize>,
    ) -> Outcome<()> {
        let mut choice = choice.clone();
        words.iter().try_for_each(|(word, text)| choice.set(word, text))?;
        let Err(problem) = self.read(&choice) else { return Ok(()) };
        let is_new = |(word, text): &(String, String)| match text.split_once('=') {
            Some((name, _)) if word == "where" => !choice.filters_on(name, 0),
            _ => !choice.given.contains(word),
        };
        let answers = problem.help().unwrap_or("").lines().filter_map(words_of);
        let mut answers = answers.filter(|(words, _)| words.iter().all(is_new)).take(MOST_ANSWERS);
        let works = answers.any(|(words, _)| {
            readings.next().is_some() && self.follow(&choice, &words, readings).is_ok()
        });
        works.then_some(()).ok_or(problem.clone())
    }

    pub fn read(&mut self, choice: &Choice) -> Outcome<T> {
        self.found.take_if(|(last, _)| !TableFile::is_same_for(last, choice));
        let open = || (choice.clone(), TableFile::open(self.bytes, choice, self.purpose));
        let source = self.found.get_or_insert_with(open).1.as_ref().map_err(Clone::clone)?;
        let chosen = choose(&source.tables, choice, self.purpose)?;
        (self.convert)(&chosen, choice).map_err(|problem| chosen.table.locate(problem))
    }
}
