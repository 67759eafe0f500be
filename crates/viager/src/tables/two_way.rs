//! Tables with a column for each year.

use super::choice::Choice;
use super::data::MortalityRates;
use super::found::{Found, ValueColumn};
use super::heading::BIRTH;
use super::key::RowKey;
use super::key_column::consecutive;
use super::question::flag;
use super::values::MortalityForm;
use super::words::Words;
use crate::mortality::YearAxis;
use crate::problem::{Outcome, Problem};

const CALENDAR: &str = "calendar|calendaire|civile|kalender*|period|periode*|perioden*";
/// A "generational" table may be laid out either way, so a title must be plainer than a heading.
const BIRTH_IN_TITLE: &str = "birth year*|year of birth|years of birth|annee de naissance|\
    annees de naissance|geboortejaar|geburtsjahr*|by cohort|par generation";
const CALENDAR_IN_TITLE: &str =
    "calendar year*|kalenderja*|annee civile|period qx|period mortality";

/// The words before a heading's figures, as in `lx1960` or `Born 1960`, and those figures.
fn stem_and_figures(column: &ValueColumn) -> (&str, &str) {
    let heading = column.heading().trim_end_matches('+');
    heading.split_at(heading.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

fn year(column: &ValueColumn) -> Option<i32> {
    let year = stem_and_figures(column).1.parse().ok()?;
    RowKey::at(f64::from(year)).is_year().then_some(year)
}

/// Whether the columns of a table are years, each once.
pub(super) fn is_by_year(table: &Found) -> bool {
    let years: Option<std::collections::BTreeSet<i32>> = table.columns.iter().map(year).collect();
    let enough = table.columns.len() > 1 || table.across.is_some();
    let are_alike = table
        .columns
        .windows(2)
        .all(|pair| stem_and_figures(&pair[0]).0 == stem_and_figures(&pair[1]).0);
    years.is_some_and(|years| years.len() == table.columns.len() && enough && are_alike)
}

/// The first year, and the column of each year from that to the last, if it has one.
pub(super) fn by_year(table: &Found) -> (i32, Vec<Option<&ValueColumn>>) {
    let years = || table.columns.iter().filter_map(year);
    let (first, last) = (years().min().unwrap_or(0), years().max().unwrap_or(0));
    let columns =
        (first..=last).map(|wanted| table.columns.iter().find(|c| year(c) == Some(wanted)));
    (first, columns.collect())
}

pub(super) fn read(
    table: &Found,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<(MortalityRates, MortalityForm)> {
    let first_age = consecutive(table)?;
    let form = MortalityForm::of(table, &table.columns.iter().collect::<Vec<_>>(), choice)?;
    let axis = year_axis(table, choice, notes)?;
    // The last survivors give no rate of their own.
    let ages = table.keys.len() - usize::from(form == MortalityForm::Survivors);
    let (first_year, columns) = by_year(table);
    let mut rates: Vec<f64> = Vec::new();
    for column in columns {
        let mut row = match column {
            Some(column) if form == MortalityForm::Survivors => survivors(column)?,
            Some(column) => form.rates(&column.entries)?,
            None => vec![f64::NAN; ages],
        };
        if let Some(end) = row.iter().position(|&rate| rate == 1.0) {
            row[end..].iter_mut().filter(|rate| rate.is_nan()).for_each(|rate| *rate = 1.0);
        }
        rates.extend(&row[..ages]);
    }
    if rates.iter().all(|rate| rate.is_nan()) {
        return Err(Problem::new("the table gives no rate at any age"));
    }
    let rates = match axis {
        YearAxis::Birth => MortalityRates::ByBirthYear { first_age, ages, first_year, rates },
        _ => MortalityRates::ByCalendarYear { first_age, ages, first_year, rates },
    };
    Ok((rates, form))
}

/// The rates from a column of survivors. One that is left blank once it has dwindled has died out.
fn survivors(column: &ValueColumn) -> Outcome<Vec<f64>> {
    let mut rates = MortalityForm::Survivors.rates(&column.entries)?;
    let radix = column.numbers().into_iter().fold(0.0, f64::max);
    let last = column.entries.iter().rposition(|entry| !entry.is_blank());
    let has_dwindled =
        |&row: &usize| column.entries[row].number().is_some_and(|l| l > 0.0 && l <= 1e-4 * radix);
    if let Some(last) = last.filter(has_dwindled) {
        rates[last] = 1.0;
    }
    Ok(rates)
}

fn year_axis(table: &Found, choice: &Choice, notes: &mut Vec<String>) -> Outcome<YearAxis> {
    if let Some(axis) = choice.year_axis {
        return Ok(axis);
    }
    let headings = table.columns[0].path.iter().chain(&table.across).chain([&table.key_heading]);
    let headings = Words::new(&headings.cloned().collect::<Vec<_>>().join(" "));
    let titles = Words::new(&table.description());
    let birth = headings.has(BIRTH) || titles.has(BIRTH_IN_TITLE) || starts_in_one_year(table);
    let calendar = headings.has(CALENDAR) || titles.has(CALENDAR_IN_TITLE);
    match (birth, calendar) {
        (true, false) => Ok(YearAxis::Birth),
        (false, true) => Ok(YearAxis::Calendar),
        (false, false) if table.content.is_some() => {
            let note = "the years are read as calendar years; --year-axis birth says otherwise";
            notes.push(note.to_owned());
            Ok(YearAxis::Calendar)
        }
        _ => {
            let message = "the table does not say whether its years are of birth or calendar years";
            let alone = flag("column", table.columns[0].heading());
            let help = format!(
                "--year-axis birth\n--year-axis calendar\nor one year alone, as in:\n{alone}"
            );
            Err(Problem::new(message).with_help(help))
        }
    }
}

/// Whether each column starts a year younger than the one before, as cohorts do that are all
/// followed from one calendar year.
fn starts_in_one_year(table: &Found) -> bool {
    let start =
        |column: &ValueColumn| column.entries.iter().position(|entry| entry.number() > Some(0.0));
    let starts: Vec<_> = by_year(table).1.into_iter().map(|column| start(column?)).collect();
    let late = starts.windows(2).filter(|pair| pair[0] > Some(0));
    late.clone().count() >= 2 && late.into_iter().all(|pair| pair[1].map(|row| row + 1) == pair[0])
}
