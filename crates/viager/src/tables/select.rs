//! Select tables: a column for each policy year, and ultimate rates.

use super::choice::{Choice, SelectRows};
use super::data::MortalityRates;
use super::found::{Found, ValueColumn};
use super::heading::{Axis, names_issue_age};
use super::key_column::{refuse_bands, whole_keys};
use super::ultimate::{self, Ultimate};
use super::values::MortalityForm;
use super::words::Words;
use crate::problem::{Outcome, Problem};

const ULTIMATE: &str = "ult|qu|ultim*|ultime|uiteindelijk*|eind*|schluss*|endtafel|final";
const DURATION_WORDS: &str = "duration|durations|dur|d|t|year|yr|policy|select|sel|q|qx|l|lx|x|\
    duree|annee|an|jaar|duur|jahr|dauer|and|over";
const ASK_ROWS: &str = "--select-rows issue-age\n--select-rows attained-age";

/// What a heading says of a column's policy year.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    Duration(u16),
    Ultimate,
}

fn heading(column: &ValueColumn) -> Option<Heading> {
    let text = column.heading();
    let words = Words::new(&text.replace(|c: char| c.is_ascii_digit(), " "));
    let last_number = text.rsplit(|c: char| !c.is_ascii_digit()).find(|part| !part.is_empty());
    let is_known = words.iter().all(|word| DURATION_WORDS.split('|').any(|known| known == word));
    // q[x]+1 is a select rate and q(x+2) an ultimate one.
    let attained = words.has("x|qx|lx") && !text.contains('[');
    if words.has(ULTIMATE) || (is_known && (text.ends_with('+') || words.has("over") || attained)) {
        return Some(Heading::Ultimate);
    }
    let number = last_number.map_or(text.contains('[').then_some(0), |digits| digits.parse().ok());
    number.filter(|&number| is_known && number <= 200).map(Heading::Duration)
}

/// Whether the columns of a table are policy years.
pub(super) fn is_select(table: &Found) -> bool {
    let Some((last, others)) = table.columns.split_last() else { return false };
    let is_duration = |column| matches!(heading(column), Some(Heading::Duration(_)));
    let rises = others.windows(2).all(|pair| pair[0].heading() != pair[1].heading());
    let starts_early = matches!(heading(&table.columns[0]), Some(Heading::Duration(0 | 1)));
    let declared = table.across.is_some() && is_duration(last);
    declared
        || (!others.is_empty()
            && others.iter().all(is_duration)
            && heading(last).is_some()
            && rises
            && starts_early)
}

/// The select table of which a column is the ultimate one, and so may not go by its row's age.
pub(super) fn ended_by(table: &Found, column: &ValueColumn) -> Option<Found> {
    (heading(column) == Some(Heading::Ultimate)).then_some(())?;
    let is_duration = |other: &&ValueColumn| matches!(heading(other), Some(Heading::Duration(_)));
    let before = table.columns.iter().rev().skip_while(|other| other.number >= column.number);
    let mut columns: Vec<ValueColumn> = before.take_while(is_duration).cloned().collect();
    columns.reverse();
    columns.push(column.clone());
    Some(Found { columns, ..table.clone() }).filter(is_select)
}

/// Reads a select table. Its ultimate rates are those of `separate`, or else its last column.
pub(super) fn read(
    table: &Found,
    columns: &[&ValueColumn],
    separate: Option<&Found>,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<(MortalityRates, MortalityForm)> {
    check_durations(table, columns)?;
    let form = MortalityForm::of(table, columns, choice)?;
    let (select, last) = columns.split_at(columns.len() - usize::from(separate.is_none()));
    let rows = rows(table, columns, separate.is_some(), choice, notes)?;
    if select.is_empty() {
        return Err(Problem::new("the table has one policy year and no ultimate rates"));
    }
    let ultimate = match separate {
        Some(other) => {
            read_separate(other, choice, notes).map_err(|problem| other.locate(problem))?
        }
        None => {
            let mut ultimate = ultimate::read(table, last[0], form, None, notes)?;
            ultimate.first_age +=
                if rows == SelectRows::IssueAge { select.len() as u16 } else { 0 };
            ultimate
        }
    };
    refuse_bands(table)?;
    let ages = whole_keys(table)?;
    // Read as ages at selection, a row's own ultimate rate is that of `later` years on.
    let later = if separate.is_some() { 0 } else { select.len() as u16 };
    if (choice.select_rows, rows) == (None, SelectRows::IssueAge)
        && let Some(sign) = attained_age_sign(&ages, select, form, &ultimate, later)
    {
        let message = format!("the rows could be attained ages: {sign}");
        return Err(Problem::new(message).with_help(ASK_ROWS));
    }
    let rates = MortalityRates::Select {
        first_issue_age: ages[0],
        period: select.len(),
        select: grid(&ages, columns, select.len(), rows, form)?,
        first_ultimate_age: ultimate.first_age,
        ultimate: ultimate.rates,
    };
    Ok((rates, form))
}

fn read_separate(table: &Found, choice: &Choice, notes: &mut Vec<String>) -> Outcome<Ultimate> {
    if let Some(fault) = &table.fault {
        return Err(fault.clone());
    }
    let [column] = &table.columns[..] else {
        let count = table.columns.len();
        return Err(Problem::new(format!("expected one column of ultimate rates, found {count}")));
    };
    ultimate::read(
        table,
        column,
        MortalityForm::of(table, &[column], choice)?,
        choice.expand,
        notes,
    )
}

/// The policy years must count up from 0 or 1.
fn check_durations(table: &Found, columns: &[&ValueColumn]) -> Outcome<()> {
    if let Some(across) =
        table.across.as_ref().filter(|name| Axis::of(name) == Some(Axis::ShortPeriod))
    {
        return Err(Problem::new(format!(
            "expected select rates by policy year, found them by {across}"
        )));
    }
    let mut expected = None;
    for column in columns {
        let Some(Heading::Duration(duration)) = heading(column) else { continue };
        if expected.map_or(duration > 1, |expected| duration != expected) {
            let expected = expected.unwrap_or(1);
            let message = format!("expected policy year {expected}, found {:?}", column.heading());
            return Err(Problem::new(message).at_column(column.number));
        }
        expected = Some(duration + 1);
    }
    Ok(())
}

/// What the rows are. Only the usual layouts are taken to go by age at selection unasked.
fn rows(
    table: &Found,
    columns: &[&ValueColumn],
    has_separate: bool,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<SelectRows> {
    let last = columns[columns.len() - 1];
    let has_ultimate = has_separate || heading(last) == Some(Heading::Ultimate);
    let key = Words::new(&table.key_heading);
    let says_attained = key.has("attained|attainedage|atteint|bereikte|erreicht*")
        || columns
            .iter()
            .any(|column| column.heading().contains("x-1") || column.heading().contains("x−1"));
    // Tables headed "Duration 0, Duration 1, Durations 2+" come in both layouts.
    let is_usual = has_ultimate && !last.heading().ends_with('+');
    let rows = match choice.select_rows {
        Some(rows) => rows,
        None if says_attained => SelectRows::AttainedAge,
        None if is_usual || names_issue_age(&table.key_heading) => SelectRows::IssueAge,
        None => {
            return Err(Problem::new(
                "the table does not say whether its rows are ages at selection or attained ages",
            )
            .with_help(ASK_ROWS));
        }
    };
    if !has_ultimate {
        notes
            .push(format!("the last column, {:?}, is taken as the ultimate rates", last.heading()));
    }
    Ok(rows)
}

/// A row of `period` rates for each age at selection from the first to the last.
fn grid(
    ages: &[u16],
    columns: &[&ValueColumn],
    period: usize,
    rows: SelectRows,
    form: MortalityForm,
) -> Outcome<Vec<f64>> {
    let step = usize::from(rows == SelectRows::AttainedAge);
    let cell = |issue_age: u16, year: usize| {
        let row = ages.binary_search(&(issue_age + (step * year) as u16)).ok()?;
        Some(&columns.get(year)?.entries[row])
    };
    // Cells of lives selected before the first row are not used, but must be sound.
    for entry in columns.iter().flat_map(|column| &column.entries) {
        form.rate(entry, None)?;
    }
    let pairs =
        (ages[0]..=ages[ages.len() - 1]).flat_map(|age| (0..period).map(move |year| (age, year)));
    let rates = pairs.map(|(age, year)| {
        cell(age, year).map_or(Ok(f64::NAN), |entry| form.rate(entry, cell(age, year + 1)))
    });
    rates.collect()
}

/// What in the numbers suggests that the rows are attained ages, if anything does.
fn attained_age_sign(
    ages: &[u16],
    select: &[&ValueColumn],
    form: MortalityForm,
    ultimate: &Ultimate,
    later: u16,
) -> Option<&'static str> {
    let starts =
        select.iter().map(|column| column.entries.iter().position(|entry| !entry.is_blank()));
    if select.len() > 1 && starts.enumerate().all(|(year, start)| start == Some(year)) {
        return Some("each policy year starts one row later than the one before");
    }
    let end = |column: &&ValueColumn| column.entries.iter().rposition(|entry| !entry.is_blank());
    if select.len() > 1
        && select.windows(2).all(|pair| end(&pair[0]).map(|row| row + 1) == end(&pair[1]))
    {
        return Some("each policy year ends one row later than the one before");
    }
    // By attained age, the last select rate lies just under the ultimate rate of its own row.
    let ratios = ages.iter().zip(&select[select.len() - 1].entries).filter_map(|(&age, entry)| {
        let rate =
            ultimate.rates.get(usize::from((age + later).checked_sub(ultimate.first_age)?))?;
        Some(form.rate(entry, None).ok()? / rate)
            .filter(|ratio| (30..=60).contains(&age) && !ratio.is_nan())
    });
    let ratios: Vec<f64> = ratios.collect();
    let is_just_under =
        ratios.len() >= 20 && ratios.iter().all(|ratio| (0.93..1.0).contains(ratio));
    (select.len() > 1 && is_just_under)
        .then_some("the last select rates lie just under the ultimate rates of the same rows")
}
