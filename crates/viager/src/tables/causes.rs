//! Which columns of a table are causes of exit, and in which form.

use std::collections::BTreeSet;

use super::found::{Entry, Found, ValueColumn};
use super::per::without_scale;
use super::role::Role;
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
const TOTAL: &str = "total|totaal|gesamt|tau|τ|all";
const ENTRIES: &str = "entrant*|entries|entrees|intred*|instroom|zugang*|eintritt*";
/// Other headings for the lives than those of a life table.
const IN_THE_ORDER: &str = "al x|effectif|effectifs|actifs|actieven|aktive|bestand";
/// What `viager decrements` writes beside the causes, when it is given the table of all lives.
const OUTSIDE_THE_ORDER: &str = "all lives|complement";

/// The words by which a heading names a form. Of several in one table, the first is read.
const FORMS: [(Form, &str); 3] = [
    (Form::Experimental, "dependent|experimental|dependant*|afhankelijk*|abhangig*"),
    (Form::Corrected, "corrected|corrige*|gecorrigeerd*|korrigiert*"),
    (Form::Independent, "independent|independant*|onafhankelijk*|unabhangig*|single decrement"),
];

/// The name of a form of rates, in flags and headings.
pub fn form_name(form: Form) -> &'static str {
    let words = FORMS.iter().find(|(known, _)| *known == form).map_or("", |(_, words)| words);
    words.split('|').next().unwrap_or(words)
}

/// A column's heading, less any scale such as `(%)`.
pub(super) fn heading(column: &ValueColumn) -> &str {
    without_scale(column.heading())
}

/// The form that a column's headings name. The mark of independent rates is q′.
pub(super) fn stated_form(column: &ValueColumn) -> Option<Form> {
    // A cause may itself be called `dependent`.
    let own = Words::new(heading(column));
    let is_one_word = own.iter().filter(|word| !Words::new(word).is(SYMBOLS)).count() == 1;
    let headings = column.path.len().saturating_sub(is_one_word.into());
    let words = Words::new(&column.path[..headings].join(" "));
    let is_primed = ["q'", "q’", "q′"].iter().any(|mark| heading(column).starts_with(mark));
    let named = FORMS.iter().rfind(|(_, names)| words.has(names)).map(|&(form, _)| form);
    named.or(is_primed.then_some(Form::Independent))
}

/// A column's name as a cause, without the `q_`, the `d_` or the form before it.
pub(super) fn cause_name(column: &ValueColumn) -> &str {
    let heading = heading(column);
    let is_prefix = |start: &str| {
        let words = Words::new(start);
        words.is(SYMBOLS) || FORMS.iter().any(|(_, names)| words.has(names))
    };
    let rest = heading.split_once(['_', ' ']).filter(|(start, _)| is_prefix(start));
    rest.map_or(heading, |(_, name)| name.trim())
}

fn is_total(column: &ValueColumn) -> bool {
    let words = Words::new(cause_name(column));
    words.has(TOTAL) || heading(column).ends_with("(T)") || Words::new(&words.joined()).is(SYMBOLS)
}

/// The column of rates under all the causes.
pub(super) fn total(table: &Found) -> Option<&ValueColumn> {
    let causes = causes(table);
    let is_cause = |column: &ValueColumn| causes.iter().any(|cause| cause.number == column.number);
    table.with_role(Role::Rates).find(|column| is_total(column) && !is_cause(column))
}

/// The columns that may be causes: all but the lives, the totals and the life table's functions.
pub(super) fn causes(table: &Found) -> Vec<&ValueColumn> {
    let is_cause = |column: &&ValueColumn| {
        let excluded = matches!(
            column.role,
            Role::Survivors | Role::Survival | Role::Central | Role::Exposure | Role::Other
        );
        // A service table has retirement under this symbol.
        let is_symbol =
            heading(column).starts_with('r') && Words::new(heading(column)).joined() == "rx";
        (!excluded || is_symbol || cause_name(column) != heading(column))
            && !Words::new(heading(column)).has(ENTRIES)
            && !Words::new(heading(column)).is(IN_THE_ORDER)
            && !is_total(column)
            && !is_outside_the_order(column)
            && !column.path.is_empty()
    };
    let mut causes: Vec<&ValueColumn> = table.columns.iter().filter(is_cause).collect();
    causes.extend(unnamed_deaths(table, &causes));
    causes.sort_by_key(|column| column.number);
    causes
}

/// Whether the cause with this name is death.
#[doc(hidden)]
pub fn is_death(cause: &str) -> bool {
    let words = Words::new(cause);
    words.has(DEATH) || SYMBOLS.split('|').any(|symbol| words.joined() == symbol)
}

/// A bare `qx` or `dx` is death, rather than the total, if no other cause is and it is not their sum.
fn unnamed_deaths<'a>(table: &'a Found, others: &[&ValueColumn]) -> Option<&'a ValueColumn> {
    let has_a_total = |other: &&ValueColumn| {
        Words::new(heading(other)).has(DEATH) || stated_form(other).is_some()
    };
    if others.is_empty() || others.iter().any(has_a_total) {
        return None;
    }
    let are_counts = lives(table).is_some()
        && others.iter().any(|other| other.numbers().iter().any(|&number| number > 1.0));
    let symbol = if are_counts { "dx" } else { "qx" };
    let column = table.columns.iter().find(|c| Words::new(heading(c)).joined() == symbol)?;
    // The total of independent rates is somewhat less than their sum.
    let is_sum = |&row: &usize| {
        let sum: f64 = others.iter().filter_map(|other| other.entries[row].number()).sum();
        column.entries[row].number().is_some_and(|own| (0.7 * sum..=1.05 * sum).contains(&own))
    };
    (2 * (0..table.keys.len()).filter(is_sum).count() < table.keys.len()).then_some(column)
}

fn is_outside_the_order(column: &ValueColumn) -> bool {
    Words::new(heading(column)).is(OUTSIDE_THE_ORDER)
}

/// The columns of lives in the order.
fn orders(table: &Found) -> impl Iterator<Item = &ValueColumn> {
    table.columns.iter().filter(|column| is_order(column))
}

fn is_order(column: &ValueColumn) -> bool {
    let is_lives = column.role == Role::Survivors || Words::new(heading(column)).is(IN_THE_ORDER);
    is_lives && !is_outside_the_order(column) && stated_form(column).is_none()
}

pub(super) fn lives(table: &Found) -> Option<&ValueColumn> {
    orders(table).next()
}

/// Keeps the columns of one form, and gives that form if the headings name it. Columns that name
/// none count as dependent.
pub(super) fn keep_one_form(columns: &mut Vec<&ValueColumn>) -> Outcome<Option<Form>> {
    let form_of = |column: &ValueColumn| stated_form(column).unwrap_or(Form::Experimental);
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
    let is_one_table =
        lives(table).is_some() || causes.iter().all(|column| cause_name(column) != heading(column));
    let has_forms = causes.iter().any(|column| stated_form(column).is_some());
    let are_named = deaths.len() == 1 && others.iter().any(|name| name.has(OTHER_CAUSES));
    let has_totals = lives(table).is_some() && total(table).is_some();
    let by_name = (are_named && (is_one_table || has_forms)) || (has_forms && has_totals);
    let headings: BTreeSet<_> = causes.iter().map(|column| heading(column)).collect();
    let is_one_population = orders(table).count() <= 1 && headings.len() == causes.len();
    causes.len() > 1 && is_one_population && (by_name || adds_up(table, &causes))
}

pub(super) fn adds_up(table: &Found, causes: &[&ValueColumn]) -> bool {
    // One column alone must not make the total, as deaths do beside their own rates.
    let is_sum = |row: usize, total: Option<f64>| {
        let part = |entry: &Entry| if entry.is_blank() { Some(0.0) } else { entry.number() };
        let parts: Option<Vec<f64>> =
            causes.iter().map(|column| part(&column.entries[row])).collect();
        parts.zip(total).is_some_and(|(parts, total)| {
            let has_a_zero = causes.iter().any(|column| column.entries[row].number() == Some(0.0));
            let makes_it = |sum: f64| (sum - total).abs() <= 1e-3 * total;
            let is_one_part = parts.iter().any(|&part| makes_it(part)) && !has_a_zero;
            total > 0.0 && makes_it(parts.iter().sum()) && !is_one_part
        })
    };
    let mostly = |test: &dyn Fn(usize) -> bool| {
        2 * (0..table.keys.len()).filter(|&row| test(row)).count() >= table.keys.len()
    };
    let exits = |lives: &ValueColumn, row: usize| {
        Some(lives.entries[row].number()? - lives.entries.get(row + 1)?.number()?)
    };
    lives(table).is_some_and(|lives| mostly(&|row| is_sum(row, exits(lives, row))))
        || total(table).is_some_and(|total| mostly(&|row| is_sum(row, total.entries[row].number())))
}
