//! Tells figures that only look like yearly mortality, by their headings, titles and size.

use std::ops::Range;

use super::agreement::implied_scale;
use super::found::{Entry, Found, ValueColumn};
use super::role::Role;
use super::scale::{Scale, has_sign};
use super::shape::mostly_fall;
use super::words::Words;
use crate::problem::{Outcome, Problem};

/// Words that rule out a year's probability of death, whatever else the heading says.
const NOT_YEARLY: [(&str, &str); 3] = [
    ("rates of another exit", "q retirement|q disability|q invalidity|q marriage|q turnover"),
    ("cumulative figures", "cumulative|cumule*|cumulatie*|kumul*"),
    ("rates for part of a year", "monthly|quarterly|mensuel*|maandelijk*|monatlich*"),
];
const OTHER_RISKS: &str = "disability rate*|invalidity rate*|invalidisierung*|invalideringskans*|\
    taux d invalidite|inception*|morbidity|sickness|fertility|marriage|remarriage|\
    retirement rate*|turnover";
/// The same in a title or a label, which may as well speak of a monthly bulletin.
const IN_TITLES: [(&str, &str); 5] = [
    ("rates of another risk", OTHER_RISKS),
    ("rates for part of a year", "monthly mortality|monthly rate*|monthly prob*|monthly death*"),
    ("premiums", "premium rate*|premiums|taux de prime*|premietarie*|beitragssatz*"),
    ("commutation columns", "commutation*|commutatie*|kommutation*"),
    ("expectations of life", "expectancy|expectation|esperance|*verwachting|*erwartung"),
];

const LIFE_TABLE: &str = "life table*|mortality table*|table de mortalite|tables de mortalite|\
    sterftetafel*|sterbetafel*|qx|lx";

/// Nobody's yearly rate stays below this after age 80.
const LEAST_WHEN_OLD: f64 = 0.005;
/// Nor below this after age 30.
const LEAST_WHEN_GROWN: f64 = 0.0001;
/// Hardly anybody's stays above this from 10 to 50.
const MOST_WHEN_YOUNG: f64 = 0.03;
/// Or passes this by 60.
const MOST_BY_60: f64 = 0.25;

pub(super) fn not_mortality(seems: &str, why: &str) -> Problem {
    let help = "if it is mortality after all:\n--values qx\n--values lx\n--values decrements";
    Problem::new(format!("expected mortality, but this seems to be {seems}: {why}")).with_help(help)
}

/// Where no heading says what the values are, the titles and the numbers must allow mortality.
pub(super) fn check_unheaded_rates(
    table: &Found,
    column: &ValueColumn,
    scale: Scale,
) -> Outcome<()> {
    check_titles(table)?;
    let at = |ages| rates_at(table, column, scale, ages);
    if table.content.is_none() && mostly_fall(&at(50.0..f64::INFINITY)) {
        let seems = "survival, an improvement scale or lapse rates";
        return Err(not_mortality(seems, "the values fall with age from 50 on"));
    }
    let median = |mut rates: Vec<f64>| {
        rates.sort_by(f64::total_cmp);
        (rates.len() >= 10).then(|| rates[rates.len() / 2])
    };
    let Some(usual) = median(at(20.0..50.0)) else { return Ok(()) };
    if usual > 0.25 && at(0.0..f64::INFINITY).iter().all(|&value| value < 3.0) {
        let why = format!("half of the values from age 20 to 50 are {usual} or more");
        let problem = not_mortality("factors, or rates that are not per 1", &why);
        return Err(problem.with_help("--per 100\n--per 1000\n--values qx --per 1"));
    }
    let is_level = median(at(70.0..100.0)).is_some_and(|old| old <= 2.0 * usual);
    if is_level && usual < 1.0 && table.content.is_none() {
        let why = "the values are hardly higher after age 70 than before 50";
        return Err(not_mortality("an improvement scale, lapse rates or interest", why));
    }
    Ok(())
}

/// Refuses a table whose titles or labels call it something else, and not a life table too.
pub(super) fn check_titles(table: &Found) -> Outcome<()> {
    use Role::{Central, Factors, Forward, Improvement, Lapses, Spot};
    let titles = table.titles.iter().chain(&table.sheet);
    let labels = table.labels.iter().map(|label| &label.value);
    let mut texts = titles.clone().chain(labels).map(|text| Words::new(text));
    let seems = texts.find_map(|words| IN_TITLES.iter().find(|(_, phrases)| words.has(phrases)));
    let mut roles = titles.map(|title| Role::of_heading(title));
    let role = roles
        .find(|role| matches!(role, Improvement | Lapses | Factors | Spot | Forward | Central));
    let is_life_table = table.content.is_some() || Words::new(&table.description()).has(LIFE_TABLE);
    match seems.map(|&(seems, _)| seems).or(role.map(Role::noun)).filter(|_| !is_life_table) {
        Some(seems) => Err(not_mortality(seems, "a title or a label says so")),
        None => Ok(()),
    }
}

pub(super) fn check_headings(columns: &[&ValueColumn]) -> Outcome<()> {
    let headings = columns.iter().flat_map(|column| column.path.iter().map(move |h| (column, h)));
    for (column, heading) in headings {
        let words = Words::new(heading);
        let is_other_risk = column.role == Role::Unknown && words.has(OTHER_RISKS);
        let seems = NOT_YEARLY.iter().find(|(_, phrases)| words.has(phrases)).map(|&(it, _)| it);
        if let Some(seems) = seems.or(is_other_risk.then_some("rates of another risk")) {
            return Err(not_mortality(seems, &format!("the heading is {heading:?}")));
        }
    }
    Ok(())
}

/// A "death rate" may be central. It is not a probability if it is not 1 at an open last age.
pub(super) fn check_not_central(table: &Found, column: &ValueColumn, scale: Scale) -> Outcome<()> {
    let is_so_called = |text: &String| Words::new(text).has("death rate*|sterberate*");
    let (Some(key), Some(last)) = (table.keys.last(), column.entries.last()) else { return Ok(()) };
    let is_certain = last.number().is_some_and(|rate| scale.apply(last, rate) == 1.0);
    if key.is_open() && !is_certain && table.titles.iter().chain(&column.path).any(is_so_called) {
        let message = "these death rates could be central ones, since the open last age has no 1";
        return Err(last.problem(message).with_help("--values mx\n--values qx"));
    }
    Ok(())
}

/// Asks about a scale that the file names, but that leaves next to no mortality.
pub(super) fn check_scale(table: &Found, column: &ValueColumn, scale: Scale) -> Outcome<()> {
    let stays_below = |from: f64, least: f64| {
        let rates = rates_at(table, column, scale, from..100.0);
        rates.len() >= 5 && rates.iter().all(|&rate| rate < least)
    };
    if !stays_below(80.0, LEAST_WHEN_OLD) && !stays_below(30.0, LEAST_WHEN_GROWN) {
        return Ok(());
    }
    let per = scale.per();
    let message = format!("the file says per {per}, which leaves next to no deaths");
    let scales = [1, 100, 1000, 10_000, 100_000].into_iter().filter(|&less| less < per);
    let flags: Vec<_> = scales.chain([per]).map(|per| format!("--per {per}")).collect();
    Err(Problem::new(message).with_help(flags.join("\n")))
}

/// Asks about probabilities of death that run as those of survival do, and the other way round.
pub(super) fn check_not_reversed(
    table: &Found,
    column: &ValueColumn,
    rates: &[f64],
) -> Outcome<()> {
    let grown = table.keys.iter().zip(rates).filter(|(key, rate)| key.from >= 20.0 && **rate < 1.0);
    let grown: Vec<f64> = grown.map(|(_, &rate)| rate).collect();
    if mostly_fall(&grown) && grown[0] > 0.9 {
        let message =
            format!("by {:?} nearly all the young die, and fewer of the old", column.name());
        return Err(Problem::new(message).with_help("--values px\n--values qx"));
    }
    Ok(())
}

/// Asks about rates with no scale that are as high as percentages would be, unless survivors
/// beside them show their scale. A closing 1 is no sign, and nor is a level rate below the limit.
pub(super) fn check_not_percentages(
    table: &Found,
    column: &ValueColumn,
    scale: Scale,
) -> Outcome<()> {
    if scale.stated || table.content.is_some() || table.keys.len() < 20 {
        return Ok(());
    }
    let young = rates_at(table, column, scale, 10.0..50.0);
    let lowest = young.iter().copied().fold(1.0, f64::min);
    let is_high = young.len() >= 10 && lowest > MOST_WHEN_YOUNG;
    let most = if is_high { MOST_BY_60.min(2.0 * lowest) } else { MOST_BY_60 };
    let is_above = |it: &Entry| !has_sign(it) && it.number().is_some_and(|q| q > most && q != 1.0);
    match table.keys.iter().zip(&column.entries).find(|(key, it)| key.from <= 60.0 && is_above(it))
    {
        Some((key, entry)) if implied_scale(table, column).is_none() => {
            let message =
                format!("a rate of {} at age {} could be a percentage", entry.text, key.from);
            Err(entry.problem(message).with_help("--per 1\n--per 100\n--per 1000\n--per 100000"))
        }
        _ => Ok(()),
    }
}

fn rates_at(table: &Found, column: &ValueColumn, scale: Scale, ages: Range<f64>) -> Vec<f64> {
    let rows = table.keys.iter().zip(&column.entries).filter(|(key, _)| ages.contains(&key.from));
    rows.filter_map(|(_, entry)| Some(scale.apply(entry, entry.number()?))).collect()
}
