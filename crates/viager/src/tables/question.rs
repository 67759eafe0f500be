//! Puts ambiguity to the user, with flags that are ready to paste.

use std::collections::{BTreeMap, BTreeSet};

use super::choice::Choice;
use super::choose::{Offer, Purpose, best, matching};
use super::found::{Column, Found, Label, shorten};
use super::heading::Axis;
use super::role::Role;
use crate::problem::Problem;

/// More choices than this are not given a line each.
const MOST_LINES: usize = 24;

/// A flag with its value, quoted for a shell if it needs to be.
pub(super) fn flag(word: &str, value: &str) -> String {
    let value = value.split_whitespace().collect::<Vec<_>>().join(" ");
    if !value.is_empty() && value.chars().all(|c| c.is_alphanumeric() || "-_.=/+:".contains(c)) {
        format!("--{word} {value}")
    } else if value.contains(['"', '$', '`', '\\', '!']) {
        format!("--{word} '{}'", value.replace('\'', r"'\''"))
    } else {
        format!("--{word} \"{value}\"")
    }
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
        |label: &Label| Axis::of(&label.name).is_some_and(|axis| (purpose.pivots)(axis, choice));
    let joins = offers
        .iter()
        .flat_map(|offer| &offer.table.labels)
        .all(|label| !is_axis(label) || label.value.parse::<u16>().is_ok());
    let flags = flags(offers, choice, purpose, &|label| joins && is_axis(label));
    let mut seen = BTreeSet::new();
    let lines: Vec<_> = flags.iter().zip(offers).filter(|&(line, _)| seen.insert(line)).collect();
    let mut help: Vec<String> = lines.iter().map(|(line, offer)| described(line, offer)).collect();
    if lines.len() > MOST_LINES {
        let more = format!("  … and {} more", lines.len() - MOST_LINES);
        help.splice(MOST_LINES / 2..lines.len() - MOST_LINES / 2, [more]);
    }
    let is_year = |label: &Label| label.distinctive && Axis::of(&label.name) == Some(Axis::Year);
    if offers[0].table.labels.iter().any(is_year) && choice.year_axis.is_none() {
        help.push("or take all the years as one table:\n--year-axis calendar".to_owned());
    }
    Problem::new(format!("the file holds {} tables that could be meant", lines.len()))
        .with_help(help.join("\n"))
}

/// A line of flags, with the headings or the title of what it picks by number.
fn described(line: &str, offer: &Offer) -> String {
    let about = match offer.column.filter(|column| !column.path.is_empty()) {
        Some(column) if line.ends_with(&format!("--column {}", column.number)) => column.name(),
        _ if !line.contains("--table") => String::new(),
        _ => shorten(&offer.table.titles.join(" ")),
    };
    if line.contains(&about) { line.to_owned() } else { format!("{line}  # {about}") }
}

/// The flags that tell each offer from the others.
fn flags(
    offers: &[Offer],
    choice: &Choice,
    purpose: &Purpose,
    is_joined: &dyn Fn(&Label) -> bool,
) -> Vec<String> {
    let sheets_differ = offers.iter().any(|offer| offer.table.sheet != offers[0].table.sheet);
    let by_sheet = offers.chunk_by(|a, b| a.table.sheet == b.table.sheet);
    let mut all = Vec::new();
    for sheet in by_sheet {
        let mut names = BTreeMap::new();
        let tables_differ = sheet.iter().any(|offer| offer.table.number != sheet[0].table.number);
        for table in sheet.chunk_by(|a, b| std::ptr::eq(a.table, b.table)) {
            let found = table[0].table;
            let mut shared = Vec::new();
            shared.extend(found.sheet.iter().filter(|_| sheets_differ).map(|s| flag("sheet", s)));
            shared.extend(tables_differ.then(|| flag("table", &found.number.to_string())));
            let is_open = |name: &str| choice.filter_on(name, 0).is_none();
            let labels =
                found.labels.iter().filter(|l| l.distinctive && is_open(&l.name) && !is_joined(l));
            shared.extend(
                labels.map(|label| flag("where", &format!("{}={}", label.name, label.value))),
            );
            all.extend(table.iter().map(|offer| {
                let column = offer.column.filter(|_| table.len() > 1);
                let column = column.map(|column| {
                    // Stacked tables have the same columns.
                    let name = names.entry((found.number, column.number));
                    flag(
                        "column",
                        name.or_insert_with(|| shortest_name(found, column, choice, purpose)),
                    )
                });
                shared.iter().cloned().chain(column).collect::<Vec<_>>().join(" ")
            }));
        }
    }
    all
}

/// The fewest headings that pick a column, or else its number.
fn shortest_name(table: &Found, column: &Column, choice: &Choice, purpose: &Purpose) -> String {
    const MOST_COLUMNS: usize = 200;
    let telling = column
        .path
        .iter()
        .filter(|heading| !table.columns.iter().all(|other| other.path.contains(heading)));
    let joined = telling.map(String::as_str).collect::<Vec<_>>().join("/");
    let picks = |name: &String| {
        let columns = best(&matching(table, name), choice, purpose);
        name.len() <= 60 && matches!(columns[..], [only] if only.number == column.number)
    };
    let mut names = column.path.iter().cloned().chain([joined]);
    let name = (table.columns.len() <= MOST_COLUMNS).then(|| names.find(picks)).flatten();
    name.unwrap_or_else(|| column.number.to_string())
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
