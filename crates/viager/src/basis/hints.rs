//! Hints for a file that the flags do not reach, such as a scale or a second life's table.
//!
//! The readers give their hints as flags. For such a file the same words go after its name.

use super::reference::{Reference, is_choice};
use crate::problem::Problem;
use crate::tables::{Choice, words_of};
use crate::words::canonical;

impl Reference {
    /// The problem, with hints that work for this file.
    pub(super) fn with_own_hints(&self, problem: Problem) -> Problem {
        let help = problem.help().unwrap_or("");
        let Some(word) = first_flag(help)
            .or_else(|| first_flag(problem.message()))
            .filter(|_| !self.takes_flags)
        else {
            return problem;
        };
        let choices: Vec<_> = help.lines().map(as_choices).collect();
        let first = choices.iter().flatten().next();
        let example = first.map_or(format!("{word}=…"), |(words, _)| words.clone());
        let lines = help.lines().zip(&choices).map(|(line, choices)| match choices {
            Some((words, remark)) => format!("  {words}{remark}"),
            None => line.to_owned(),
        });
        let help = lines.chain([self.advice(&example)]).collect::<Vec<_>>().join("\n");
        problem.with_help(help)
    }

    /// The note, likewise.
    pub(super) fn with_own_hint(&self, note: &str) -> String {
        match first_flag(note).filter(|_| !self.takes_flags) {
            Some(word) => format!("{note}; {}", self.advice(&format!("{word}=…"))),
            None => note.to_owned(),
        }
    }

    fn advice(&self, words: &str) -> String {
        let mark = if self.words.is_empty() { '#' } else { '&' };
        format!("this file's choices go after its name, as in \"{self}{mark}{words}\"")
    }
}

/// The problem, with a reminder of a flag that may have been meant for the policies alone.
pub(super) fn with_shared_dialect(problem: Problem, choice: &Choice) -> Problem {
    let (own, shared) = (&choice.dialect, &choice.shared);
    let word = match () {
        () if shared.separator.is_some() && own.separator.is_none() => "separator",
        () if shared.encoding.is_some() && own.encoding.is_none() => "encoding",
        () => return problem,
    };
    let reminder =
        format!("--{word} holds for every text file, and --policies-{word} for no table");
    let help = problem.help().into_iter().chain([&*reminder]).collect::<Vec<_>>().join("\n");
    problem.with_help(help)
}

/// The word of a flag that chooses within a file.
fn choice_word(flag: &str) -> Option<String> {
    Some(canonical(flag.strip_prefix("--")?)).filter(|word| is_choice(word))
}

fn first_flag(text: &str) -> Option<String> {
    text.split([' ', '\n']).find_map(choice_word)
}

/// A line that is only flags, as `word=value&word=value`, and the remark after them.
fn as_choices(line: &str) -> Option<(String, String)> {
    let (words, remark) = words_of(line)?;
    let pairs: Vec<_> = words.iter().map(|(word, text)| format!("{word}={text}")).collect();
    let remark = if remark.is_empty() { String::new() } else { format!("  ({remark})") };
    Some((pairs.join("&"), remark))
}
