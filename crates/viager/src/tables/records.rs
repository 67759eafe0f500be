//! Tables whose columns are read together: experience, exits by cause and commutation columns.

use super::choice::{Choice, Values};
use super::choose::{Chosen, no_column};
use super::data::{Causes, Experience, ExposureKind};
use super::decrements;
use super::found::{Found, ValueColumn};
use super::heading::Axis;
use super::key_column::{consecutive, refuse_bands, whole_keys};
use super::offer::{Purpose, matching};
use super::question::{flag, some_of};
use super::role::Role;
use super::words::Words;
use crate::Commutation;
use crate::problem::{Outcome, Problem};

const CENTRAL: &str = "centra*|zentral*|person years|life years|mid year|gemiddelde|moyenne|\
    mittlere|ec|exc|ecx";

const NOT_YEARS: &str = "months|mois|maanden|monate*|days|jours|dagen|tage*|000|000s|1000|thousands|\
    milliers|duizend*|tausend*";

pub(super) const EXPERIENCE: Purpose = Purpose {
    noun: "deaths and exposures by age",
    axes: &[Axis::Age],
    ranks: &[],
    values: "",
    whole: |table, choice| {
        (choice.deaths_column.is_some() || table.columns.iter().any(is_deaths))
            && (choice.exposure_column.is_some() || table.columns.iter().any(is_exposure))
    },
    pivots: |_, _| false,
};

pub(super) const CAUSES: Purpose =
    Purpose { noun: "exits by cause", whole: decrements::has_any_cause, ..EXPERIENCE };

pub(super) const PRINTED: Purpose = Purpose {
    noun: "commutation columns Dx, Nx, Cx and Mx",
    whole: |table, _| table.columns.iter().any(|column| is_symbol(column, 'n')),
    ..EXPERIENCE
};

pub(super) const SALARIES: Purpose =
    Purpose { noun: "salaries by age", whole: |table, _| !table.columns.is_empty(), ..EXPERIENCE };

pub(super) fn salaries(chosen: &Chosen, choice: &Choice) -> Outcome<(u16, Vec<f64>)> {
    choice.allow(SALARIES.noun, &[], &[])?;
    let table = narrowed(chosen, choice)?;
    let [column] = &table.columns[..] else {
        return Err(Problem::new("no single column holds the salaries")
            .with_help("name it after the file, as in scale.csv#column=men"));
    };
    Ok((consecutive(&table)?, amounts(column, "a salary")?))
}

/// The table with only the columns that `--column` picks, such as those under one sex.
fn narrowed(chosen: &Chosen, choice: &Choice) -> Outcome<Found> {
    let mut table = chosen.table.clone();
    if let Some(name) = &choice.column {
        table.columns = matching(&chosen.table, name).into_iter().cloned().collect();
        if table.columns.is_empty() {
            return Err(no_column(&chosen.table, "column", name));
        }
    }
    Ok(table)
}

pub(super) fn causes(chosen: &Chosen, choice: &Choice, notes: &mut Vec<String>) -> Outcome<Causes> {
    choice.allow(CAUSES.noun, &["per"], &[Values::Counts, Values::Rates, Values::Decrements])?;
    decrements::raw(&narrowed(chosen, choice)?, choice, notes)
}

fn is_deaths(column: &ValueColumn) -> bool {
    let words = Words::new(column.heading());
    (column.role == Role::Deaths && !words.has("expected|attendus|verwacht*|erwartet*"))
        || words.is("d|actual|claims|theta|θ|θx")
}

fn is_exposure(column: &ValueColumn) -> bool {
    let words = Words::new(column.heading());
    // `ex` is the expectation of life.
    let is_symbol = column.heading().starts_with('E')
        && ["e", "ex", "ec", "exc", "ecx"].contains(&&*words.joined());
    column.role == Role::Exposure || is_symbol || words.is("person years|life years|lives|bestand")
}

pub(super) fn experience(
    chosen: &Chosen,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<Experience> {
    choice.allow(EXPERIENCE.noun, &["deaths_column", "exposure_column"], &[])?;
    let table = narrowed(chosen, choice)?;
    let deaths = one_column(&table, "deaths-column", choice.deaths_column.as_deref(), is_deaths)?;
    let exposures =
        one_column(&table, "exposure-column", choice.exposure_column.as_deref(), is_exposure)?;
    refuse_bands(&table)?;
    let words = Words::new(&exposures.path.join(" "));
    if words.has(NOT_YEARS) {
        let message = format!("expected exposures in years, found {:?}", exposures.name());
        return Err(Problem::new(message).at_column(exposures.number));
    }
    if Words::new(&table.key_heading).has("nearest|next|anb") {
        let heading = &table.key_heading;
        notes.push(format!(
            "the heading is {heading:?}, but each age x is taken to run from x to x + 1"
        ));
    }
    let exposure = if words.has("initial*|anfang*|begin*") {
        Some(ExposureKind::Initial)
    } else {
        words.has(CENTRAL).then_some(ExposureKind::Central)
    };
    let mut experience = Experience {
        ages: whole_keys(&table)?,
        deaths: amounts(deaths, "a number of deaths")?,
        exposures: amounts(exposures, "an exposure")?,
        exposure,
    };
    if let [_, .., last] = &table.key_entries[..]
        && table.keys.last().is_some_and(|key| key.is_open())
    {
        notes.push(format!("the row {} is left out, since it covers many ages", last.text));
        experience.ages.pop();
        experience.deaths.pop();
        experience.exposures.pop();
    }
    Ok(experience)
}

fn one_column<'a>(
    table: &'a Found,
    word: &str,
    name: Option<&str>,
    suits: fn(&ValueColumn) -> bool,
) -> Outcome<&'a ValueColumn> {
    let mut columns: Vec<&ValueColumn> = name
        .map_or(table.columns.iter().filter(|c| suits(c)).collect(), |name| matching(table, name));
    if columns.iter().any(|column| column.role == Role::Exposure) {
        columns.retain(|column| column.role == Role::Exposure);
    }
    match (&columns[..], name) {
        ([only], _) => Ok(only),
        ([], Some(name)) => Err(no_column(table, word, name)),
        _ => {
            let columns = if columns.is_empty() { table.columns.iter().collect() } else { columns };
            let flags = columns
                .iter()
                .map(|c| format!("{}  # {}\n", flag(word, &c.number.to_string()), c.name()));
            let what = word.trim_end_matches("-column");
            Err(Problem::new(format!("no single column holds the {what}"))
                .with_help(flags.collect::<String>()))
        }
    }
}

fn amounts(column: &ValueColumn, what: &str) -> Outcome<Vec<f64>> {
    let allowed = format!("{what}, 0 or more");
    column.entries.iter().map(|entry| entry.require(&allowed, |number| number >= 0.0)).collect()
}

/// Whether a column is headed by a letter alone or with x or y, in either case.
fn is_symbol(column: &ValueColumn, letter: char) -> bool {
    let words = Words::new(column.heading());
    words.joined().strip_prefix(letter).is_some_and(|rest| ["", "x", "y"].contains(&rest))
}

/// The column with a symbol. Where the headings have case, it tells `Dx` from `dx`.
fn symbol(table: &Found, letter: char) -> Outcome<Option<&ValueColumn>> {
    let lower = letter.to_ascii_lowercase();
    let mut columns: Vec<&ValueColumn> =
        table.columns.iter().filter(|column| is_symbol(column, lower)).collect();
    let has_capitals =
        table.columns.iter().any(|c| is_symbol(c, 'n') && c.heading().starts_with('N'));
    if columns.len() > 1 || has_capitals {
        let cased: Vec<&ValueColumn> =
            columns.iter().copied().filter(|c| c.heading().starts_with(letter)).collect();
        columns = if cased.is_empty() && !has_capitals { columns } else { cased };
    }
    // Where the case is lost, the commutation column is the one that stands with N.
    let n = table.columns.iter().find(|column| is_symbol(column, 'n')).map_or(0, |n| n.number);
    if let [first, second] = columns[..]
        && first.path == second.path
        && letter == 'D'
        && second.number + 1 == n
    {
        return Ok(Some(second));
    }
    if columns.len() > 1 {
        let names = some_of(
            columns.iter().map(|column| format!("{} (column {})", column.name(), column.number)),
        );
        return Err(Problem::new(format!("more than one column could be {letter}x: {names}"))
            .with_help("--column picks the columns under one heading"));
    }
    Ok(columns.first().copied())
}

/// The first age, and the columns' values at each age from there.
pub(super) fn printed(chosen: &Chosen, choice: &Choice) -> Outcome<(u16, Vec<Commutation>)> {
    choice.allow("commutation columns", &[], &[])?;
    let table = narrowed(chosen, choice)?;
    let optional =
        |letter| symbol(&table, letter)?.map(|column| amounts(column, "a number")).transpose();
    let required = |letter| {
        optional(letter)?.ok_or_else(|| {
            Problem::new(format!("no column is headed {letter}x"))
                .with_help("Dx, Nx, Cx and Mx are needed; dx is the deaths and mx the central rate")
        })
    };
    let (first_age, d, n) = (consecutive(&table)?, required('D')?, required('N')?);
    let (c, m, s, r) = (required('C')?, required('M')?, optional('S')?, optional('R')?);
    let row = |age: usize| {
        let [s, r] = [&s, &r].map(|sums| sums.as_ref().map(|sums| sums[age]));
        Commutation { d: d[age], n: Some(n[age]), s, c: c[age], m: Some(m[age]), r }
    };
    Ok((first_age, (0..d.len()).map(row).collect()))
}
