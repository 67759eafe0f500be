//! Puts ambiguity to the user, with flags that are ready to paste.

use std::collections::BTreeSet;

use super::choice::Choice;
use super::found::{Found, Label, ValueColumn, shorten};
use super::heading::Axis;
use super::offer::{Offer, Purpose, best, matching};
use super::role::Role;
use crate::problem::Problem;
use crate::wording::shell_word;

/// More choices than this are not given a line each.
const MOST_LINES: usize = 24;

/// A flag with its value, quoted for a shell if it needs to be.
pub(super) fn flag(word: &str, value: &str) -> String {
    format!("--{word} {}", shell_word(&value.split_whitespace().collect::<Vec<_>>().join(" ")))
}

/// The words and texts of a line that is only flags, and the remark after them.
pub(crate) fn words_of(line: &str) -> Option<(Vec<(String, String)>, &str)> {
    let (mut rest, mut words) = (line.trim(), Vec::new());
    while !rest.is_empty() && !rest.starts_with('#') {
        let (word, after) = rest.strip_prefix("--")?.split_once(' ')?;
        let (text, after) = match after.chars().next()? {
            quote @ ('"' | '\'') => after[1..].split_once(quote)?,
            _ => after.split_once(' ').unwrap_or((after, "")),
        };
        words.push((word.replace('-', "_"), text.to_owned()));
        rest = after.trim_start();
    }
    (!words.is_empty()).then_some((words, rest.trim_start_matches(['#', ' '])))
}

/// The question to ask of several offers: a line of flags for each, or for the first and last few.
pub(super) fn ask(offers: &[Offer], choice: &Choice, purpose: &Purpose) -> Problem {
    // The years or durations that make one table need not be chosen from.
    let is_axis =
        |it: &Label| Axis::of(&it.name).is_some_and(|axis| (purpose.pivots)(axis, choice));
    let mut labels = offers.iter().flat_map(|offer| &offer.table.labels);
    let joins = labels.all(|it| !is_axis(it) || it.value.parse::<u16>().is_ok());
    let is_open =
        |it: &&Label| it.distinctive && !(choice.filters_on(&it.name, 0) || joins && is_axis(it));
    let (mut seen, mut lines) = (BTreeSet::new(), Vec::new());
    for offer @ Offer { table, column } in offers {
        let filters: Vec<_> = table
            .labels
            .iter()
            .filter(is_open)
            .map(|it| format!("{}={}", it.name, it.value))
            .collect();
        if seen.insert((&table.sheet, table.number, filters.clone(), column.map(|it| it.number))) {
            lines.push((offer, filters));
        }
    }
    let (count, half) = (lines.len(), MOST_LINES / 2);
    lines.drain(half.min(count)..count.saturating_sub(half).max(half.min(count)));
    let line = |(offer, filters)| line(offer, filters, offers, choice, purpose);
    let mut help: Vec<String> = lines.into_iter().map(line).collect();
    if count > MOST_LINES {
        help.insert(half, format!("  … and {} more", count - MOST_LINES));
    }
    let mut open = offers[0].table.labels.iter().filter(is_open);
    if open.any(|label| Axis::of(&label.name) == Some(Axis::Year)) {
        help.push("or take all the years as one table:\n--year-axis calendar".to_owned());
    }
    Problem::new(format!("the file holds {count} tables that could be meant"))
        .with_help(help.join("\n"))
}

/// The flags that tell an offer from the others, with the name of what they pick by number.
fn line(
    offer: &Offer,
    filters: Vec<String>,
    all: &[Offer],
    choice: &Choice,
    purpose: &Purpose,
) -> String {
    let (table, mut flags, mut about) = (offer.table, Vec::new(), String::new());
    if all.iter().any(|it| it.table.sheet != table.sheet) {
        flags.extend(table.sheet.iter().map(|sheet| flag("sheet", sheet)));
    }
    if all.iter().any(|it| it.table.sheet == table.sheet && it.table.number != table.number) {
        flags.push(flag("table", &table.number.to_string()));
        about = shorten(&table.titles.join(" "));
    }
    flags.extend(filters.iter().map(|filter| flag("where", filter)));
    let has_siblings = all.iter().filter(|it| std::ptr::eq(it.table, table)).count() > 1;
    if let Some(column) = offer.column.filter(|_| has_siblings) {
        let name = shortest_name(table, column, choice, purpose);
        about = if name.is_none() { shorten(&column.path.join(" / ")) } else { about };
        flags.push(flag("column", &name.unwrap_or(column.number.to_string())));
    }
    flags.extend((!about.is_empty()).then(|| format!(" # {about}")));
    flags.join(" ")
}

/// The fewest headings that pick a column.
fn shortest_name(
    table: &Found,
    column: &ValueColumn,
    choice: &Choice,
    purpose: &Purpose,
) -> Option<String> {
    let is_telling = |text: &&String| !table.columns.iter().all(|other| other.path.contains(text));
    let joined = column.path.iter().filter(is_telling).cloned().collect::<Vec<_>>().join("/");
    column.path.iter().cloned().chain([joined]).find(|name| {
        let columns = best(&matching(table, name), choice, purpose);
        name.len() <= 60 && matches!(columns[..], [only] if only.number == column.number)
    })
}

/// Names on one line, with the middle left out if they are many.
pub(super) fn some_of(names: impl Iterator<Item = String>) -> String {
    let names: Vec<String> = names.collect();
    match &names[..] {
        [first, second, .., last] if names.len() > 60 => format!("{first}, {second}, … {last}"),
        _ => names.join(", "),
    }
}

/// The error for a choice that selects nothing.
pub(super) fn none_such(name: &str, word: &str, flags: impl Iterator<Item = String>) -> Problem {
    let problem = Problem::new(format!("{} selects nothing in this file", flag(word, name)));
    let mut seen = BTreeSet::new();
    let flags: Vec<String> = flags.filter(|flag| seen.insert(flag.clone())).collect();
    problem.with_help(match flags.len() {
        ..=MOST_LINES => flags.join("\n"),
        _ => format!("it has {}", some_of(flags.iter().map(|flag| flag[word.len() + 3..].into()))),
    })
}

/// The error for a table that is not what the reader is looking for.
pub(super) fn refuse(table: &Found, choice: &Choice, purpose: &Purpose) -> Problem {
    let columns = match &choice.column {
        Some(name) => matching(table, name),
        None => table.columns.iter().collect(),
    };
    let role = columns.iter().map(|column| column.role).find(|&role| role != Role::Unknown);
    let seems = role.unwrap_or(Role::Unknown).noun();
    let by = table.axis.map_or(String::new(), |axis| format!(" by {}", axis.noun()));
    let evidence = match &table.content {
        Some(content) => format!("its content type is {:?}", content.name),
        None => format!("its columns are {}", some_of(columns.iter().map(|c| c.name()))),
    };
    let problem = Problem::new(format!(
        "expected {}, but this seems to be {seems}{by}: {evidence}",
        purpose.noun
    ));
    let help = match table.axis.filter(|axis| !purpose.axes.contains(axis)) {
        Some(_) if table.content.is_some() => return table.locate(problem),
        Some(_) => {
            format!("its rows go by {:?}; --age-column names another column", table.key_heading)
        }
        None => format!("if it is what you want, say what its values are:\n{}", purpose.values),
    };
    table.locate(problem.with_help(help))
}
