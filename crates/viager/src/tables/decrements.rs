//! Exits by cause, as counts or as rates.

use std::collections::BTreeSet;

use super::agreement::last_unit;
use super::choice::{Choice, Values};
use super::data::{Causes, MortalityRates};
use super::found::{Column, Found};
use super::key::consecutive;
use super::role::Role;
use super::scale::Scale;
use super::words::Words;
use crate::decrements::Form;
use crate::problem::{Outcome, Problem};

const DEATH: &str = "death|deaths|died|mortality|deces|mortalite|sterfte|overlijden*|tod|tote|\
    todesfalle";
const OTHER_CAUSES: &str = "withdraw*|lapse*|surrender*|retire*|disab*|invalid*|inability|\
    ill health|turnover|resign*|*marriage*|*mariage*|accident*|other|others|exit*|retraite*|\
    rachat*|demission*|autre*|pension*|ontslag|afkoop|uittred*|*huwelijk|storno*|austritt*|\
    *heirat*|rente";
const SYMBOLS: &str = "q|d|qx|dx";
const TOTAL: &str = "total|totaal|gesamt|tau|all";
/// What `viager decrements` writes beside the causes, when it is given the table of all lives.
const OUTSIDE_THE_ORDER: &str = "all lives|complement";

/// The words by which a heading names a form. Of several in one table, the first is read.
const FORMS: [(Form, &str); 3] = [
    (Form::Experimental, "dependent|experimental|dependant*|afhankelijk*|abhangig*"),
    (Form::Corrected, "corrected|corrige*|gecorrigeerd*|korrigiert*"),
    (Form::Independent, "independent|independant*|onafhankelijk*|unabhangig*|single decrement"),
];

pub(crate) fn form_name(form: Form) -> &'static str {
    let words = FORMS.iter().find(|(known, _)| *known == form).map_or("", |(_, words)| words);
    words.split('|').next().unwrap_or(words)
}

/// The form that a column's headings name. The mark of independent rates is q′.
fn stated_form(column: &Column) -> Option<Form> {
    // A cause may itself be called `dependent`.
    let own = Words::new(column.heading());
    let is_one_word = own.iter().filter(|word| !Words::new(word).is(SYMBOLS)).count() == 1;
    let headings = column.path.len().saturating_sub(is_one_word.into());
    let words = Words::new(&column.path[..headings].join(" "));
    let is_primed = ["q'", "q’", "q′"].iter().any(|mark| column.heading().starts_with(mark));
    let named = FORMS.iter().rfind(|(_, names)| words.has(names)).map(|&(form, _)| form);
    named.or(is_primed.then_some(Form::Independent))
}

/// A column's name as a cause, without the `q_`, the `d_` or the form before it.
fn cause_name(column: &Column) -> &str {
    let heading = column.heading();
    let is_prefix = |start: &str| {
        let words = Words::new(start);
        words.is(SYMBOLS) || FORMS.iter().any(|(_, names)| words.has(names))
    };
    let rest = heading.split_once(['_', ' ']).filter(|(start, _)| is_prefix(start));
    rest.map_or(heading, |(_, name)| name.trim())
}

fn is_total(column: &Column) -> bool {
    let words = Words::new(cause_name(column));
    words.has(TOTAL) || Words::new(&words.joined()).is(SYMBOLS)
}

/// The columns that may be causes: all but the lives, the totals and the life table's functions.
fn causes(table: &Found) -> Vec<&Column> {
    let is_cause = |column: &&Column| {
        let excluded = matches!(
            column.role,
            Role::Survivors | Role::Survival | Role::Central | Role::Exposure | Role::Other
        );
        (!excluded || cause_name(column) != column.heading())
            && !is_total(column)
            && !is_outside_the_order(column)
            && !column.path.is_empty()
    };
    table.columns.iter().filter(is_cause).collect()
}

fn is_outside_the_order(column: &Column) -> bool {
    Words::new(column.heading()).is(OUTSIDE_THE_ORDER)
}

/// The columns of lives in the order.
fn orders(table: &Found) -> impl Iterator<Item = &Column> {
    let is_lives =
        |column: &&Column| !is_outside_the_order(column) && stated_form(column).is_none();
    table.with_role(Role::Survivors).filter(is_lives)
}

fn lives(table: &Found) -> Option<&Column> {
    orders(table).next()
}

/// Keeps the columns of one form, and gives that form if the headings name it. Columns that name
/// none count as dependent.
fn keep_one_form(columns: &mut Vec<&Column>) -> Outcome<Option<Form>> {
    let form_of = |column: &Column| stated_form(column).unwrap_or(Form::Experimental);
    let all: BTreeSet<_> = columns.iter().map(|column| cause_name(column)).collect();
    let is_complete = |form: &Form| {
        let own = columns.iter().filter(|column| form_of(column) == *form);
        own.map(|column| cause_name(column)).collect::<BTreeSet<_>>() == all
    };
    let form = FORMS.iter().map(|&(form, _)| form).find(is_complete).ok_or_else(|| {
        Problem::new("the headings name different forms for different causes")
            .with_help("give every cause as dependent, as corrected or as independent rates")
    })?;
    columns.retain(|column| form_of(column) == form);
    Ok(columns.iter().any(|column| stated_form(column).is_some()).then_some(form))
}

/// Whether the columns are causes of exit, rather than tables to choose from as `q_male` and
/// `q_female` are: by their names, or because they add up.
pub(super) fn has_causes(table: &Found) -> bool {
    let causes = causes(table);
    let names: BTreeSet<_> = causes.iter().map(|column| cause_name(column)).collect();
    let (deaths, others): (Vec<_>, Vec<_>) =
        names.into_iter().map(Words::new).partition(|name| name.has(DEATH));
    // `age,mortality,lapse` may as well be two separate assumptions.
    let is_one_table = lives(table).is_some()
        || causes.iter().all(|column| cause_name(column) != column.heading());
    let has_forms = causes.iter().any(|column| stated_form(column).is_some());
    let are_named = deaths.len() == 1 && others.iter().any(|name| name.has(OTHER_CAUSES));
    let has_totals = lives(table).is_some() && table.with_role(Role::Rates).any(is_total);
    let by_name = (are_named && (is_one_table || has_forms)) || (has_forms && has_totals);
    let headings: BTreeSet<_> = causes.iter().map(|column| column.heading()).collect();
    let is_one_population = orders(table).count() <= 1 && headings.len() == causes.len();
    causes.len() > 1 && is_one_population && (by_name || adds_up(table, &causes))
}

fn adds_up(table: &Found, causes: &[&Column]) -> bool {
    // One column alone must not make the total, as deaths do beside their own rates.
    let is_sum = |row: usize, total: Option<f64>| {
        let parts: Option<Vec<f64>> =
            causes.iter().map(|column| column.entries[row].number()).collect();
        parts.zip(total).is_some_and(|(parts, total)| {
            let makes_it = |sum: f64| (sum - total).abs() <= 1e-3 * total;
            let is_one_part = parts.iter().any(|&part| makes_it(part)) && !parts.contains(&0.0);
            total > 0.0 && makes_it(parts.iter().sum()) && !is_one_part
        })
    };
    let mostly = |test: &dyn Fn(usize) -> bool| {
        2 * (0..table.keys.len()).filter(|&row| test(row)).count() >= table.keys.len()
    };
    let exits = |lives: &Column, row: usize| {
        Some(lives.entries[row].number()? - lives.entries.get(row + 1)?.number()?)
    };
    let mut totals =
        table.columns.iter().filter(|column| column.role == Role::Rates && is_total(column));
    lives(table).is_some_and(|lives| mostly(&|row| is_sum(row, exits(lives, row))))
        || totals.any(|total| mostly(&|row| is_sum(row, total.entries[row].number())))
}

/// Whether a table has a column for at least one cause.
pub(super) fn has_any_cause(table: &Found, _: &Choice) -> bool {
    !causes(table).is_empty()
}

/// The counts or rates by cause, as they are given.
pub(super) fn raw(table: &Found, choice: &Choice, notes: &mut Vec<String>) -> Outcome<Causes> {
    let first_age = consecutive(table)?;
    let mut columns = causes(table);
    let form = keep_one_form(&mut columns)?;
    let is_rate = |column: &&Column| {
        column.heading().starts_with(['q', 'Q']) && cause_name(column) != column.heading()
    };
    let are_counts = match choice.values {
        Some(Values::Counts) => true,
        Some(Values::Rates) => false,
        _ if columns.iter().any(is_rate) || form.is_some() || choice.per.is_some() => false,
        _ => lives(table).is_some() && are_counts(table, &columns),
    };
    // A table may give both the counts and the rates.
    if columns.iter().any(is_rate) && !are_counts {
        columns.retain(|column| {
            is_rate(column)
                || stated_form(column).is_some()
                || !column.heading().starts_with(['d', 'D'])
                || cause_name(column) == column.heading()
        });
    } else {
        columns.retain(|column| !is_rate(column));
    }
    if columns.is_empty() || (are_counts && choice.per.is_some()) {
        return Err(Problem::new("expected a column of counts, or one of rates, for each cause"));
    }
    let scale = Scale::of(table, &columns, choice)?;
    let entries = (0..table.keys.len())
        .flat_map(|row| columns.iter().map(move |column| &column.entries[row]));
    let values = entries.map(|entry| match are_counts {
        true => entry.require("a number of exits, 0 or more", |count| count >= 0.0),
        false => scale.required_probability(entry),
    });
    let values: Vec<f64> = values.collect::<Outcome<_>>()?;
    let lives = are_counts.then(|| read_lives(table, &values, columns.len(), notes)).transpose()?;
    let causes = columns.iter().map(|column| cause_name(column).to_owned()).collect();
    Ok(Causes { first_age, causes, values, lives, form })
}

fn are_counts(table: &Found, causes: &[&Column]) -> bool {
    let is_prefixed = causes.iter().any(|column| cause_name(column) != column.heading());
    let exceeds_one = causes.iter().flat_map(|column| column.numbers()).any(|number| number > 1.0);
    let is_whole =
        causes.iter().flat_map(|column| column.numbers()).all(|number| number.fract() == 0.0);
    let has_total_rate = table.with_role(Role::Rates).any(is_total);
    is_prefixed || exceeds_one || is_whole || (!has_total_rate && adds_up(table, causes))
}

fn read_lives(
    table: &Found,
    counts: &[f64],
    causes: usize,
    notes: &mut Vec<String>,
) -> Outcome<Vec<f64>> {
    let column = lives(table)
        .ok_or_else(|| Problem::new("counts by cause need a column of lives, headed lx"))?;
    let lives = column
        .entries
        .iter()
        .map(|entry| entry.require("a number of lives, 0 or more", |lives| lives >= 0.0));
    let lives: Vec<f64> = lives.collect::<Outcome<_>>()?;
    let mut unbalanced = None;
    for (row, counts) in counts.chunks(causes).enumerate() {
        let exits: f64 = counts.iter().sum();
        if exits > lives[row] * (1.0 + 1e-12) {
            return Err(column.entries[row]
                .unexpected(&format!("at least as many lives as the {exits} exits")));
        }
        let rounding = last_unit(lives[row]) * (causes + 2) as f64 / 2.0 + 1e-9 * lives[row];
        if lives.get(row + 1).is_some_and(|next| (lives[row] - exits - next).abs() > rounding) {
            unbalanced.get_or_insert(table.keys[row].from);
        }
    }
    notes.extend(
        unbalanced.map(|age| {
            format!("at age {age} the lives less the exits are not the next age's lives")
        }),
    );
    Ok(lives)
}

/// The dependent rates, up to the age at which nobody is left.
pub(super) fn read(
    table: &Found,
    choice: &Choice,
    notes: &mut Vec<String>,
) -> Outcome<MortalityRates> {
    let Causes { first_age, causes, values, lives, form } = raw(table, choice, notes)?;
    if let Some(form) = form.filter(|&form| form != Form::Experimental) {
        let rule = format!(
            "the headings name {} rates, and a table needs dependent ones",
            form_name(form)
        );
        return Err(Problem::new(rule).with_help("`viager decrements` converts them"));
    }
    let total = table.with_role(Role::Rates).find(|column| is_total(column));
    let mut rates = Vec::new();
    for (row, values) in values.chunks(causes.len()).enumerate() {
        let divisor = lives.as_ref().map_or(1.0, |lives| lives[row]);
        if divisor == 0.0 {
            break;
        }
        let sum = values.iter().sum::<f64>() / divisor;
        let place = &table.key_entries[row];
        if sum > 1.0 + 1e-12 {
            return Err(place
                .problem(format!(
                    "the rates at age {} add up to {sum}, which is above 1",
                    place.text
                ))
                .with_help("if they are independent rates, `viager decrements --from independent` converts them"));
        }
        if let Some(total) = total.filter(|_| choice.per.is_none()) {
            let entry = &total.entries[row];
            let rounding =
                values.iter().map(|&value| last_unit(value).min(1e-3) / divisor).sum::<f64>();
            let agrees =
                |total: f64| (total - sum).abs() <= rounding + last_unit(total).min(1e-3) + 1e-9;
            entry.require(&format!("the sum of the rates by cause, {sum}"), agrees)?;
        }
        rates.extend(values.iter().map(|value| (value / divisor).min(1.0)));
        if sum >= 1.0 - 1e-12 {
            break;
        }
    }
    if rates.is_empty() {
        return Err(Problem::new("the table has no lives at its first age"));
    }
    Ok(MortalityRates::Decrements { first_age, causes, rates })
}
