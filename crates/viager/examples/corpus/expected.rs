//! The rows of `expected.csv`: a file, a choice in it, its first and last key, and three figures.

use std::path::Path;

use viager::tables::{
    BY_DURATION, CURVE, Choice, IMPROVEMENT, MortalityRates, Reading, read_mortality,
};

use crate::lookup::{self, at};
use crate::{Outcome, Record, records};

/// The words for each choice that `expected.csv` gives in prose, by how the prose starts. Any
/// other needs none.
const CHOICES: &[(&str, &[(&str, &str)])] = &[
    ("table 1 (", &[("table", "1")]),
    ("table 2 (", &[("table", "2")]),
    ("Year 2018", &[("where", "Year=2018")]),
    ("Year 2010", &[("where", "Year=2010"), ("expand", "constant-force")]),
    ("Year 2020", &[("where", "Year=2020")]),
    ("Sex=Male", &[("where", "Sex=Male")]),
    ("Sex=Female", &[("where", "Sex=Female")]),
    ("männlich", &[("column", "männlich")]),
    ("weiblich", &[("column", "16")]),
    ("Aggregattafel", &[("column", "Aggregattafel/1. Ordnung/Männer")]),
    ("Trend 1. Ordnung", &[("column", "1. Ordnung/Männer")]),
    ("qx2001", &[("column", "qx2001")]),
    ("trendM", &[("column", "trendM")]),
    ("Male", &[("column", "Male")]),
    ("sheet TGF05", &[("sheet", "TGF05")]),
    ("sheet TGH05", &[("sheet", "TGH05")]),
    ("sheet 2017-2019, Males", &[("sheet", "2017-2019"), ("column", "Males")]),
    ("sheet 2017-2019, Females", &[("sheet", "2017-2019"), ("column", "Females")]),
    ("sheet 2020, Mannen", &[("sheet", "2020"), ("column", "Mannen")]),
    ("sheet 2020, Vrouwen", &[("sheet", "2020"), ("column", "Vrouwen")]),
    ("sheet 2019, Sexe masculin", &[("sheet", "2019"), ("column", "masculin")]),
    ("sheet 2019, Sexe féminin", &[("sheet", "2019"), ("column", "féminin")]),
    ("sheet RFR_spot_no_VA", &[("sheet", "RFR_spot_no_VA"), ("column", "Euro")]),
    ("Sheet1, columns 0-5", &[("select_rows", "attained-age")]),
];

/// Checks every row, and counts those that fail.
pub fn check(folder: &Path) -> Outcome<usize> {
    let (mut passed, mut failed) = (0, 0);
    for row in records(&folder.join("expected.csv"))? {
        let path = folder.join(&row["file"]);
        let outcome = match row["kind"].as_str() {
            "model_points" => crate::policies::check(&path, &row),
            "improvement_1d" | "improvement_2d" => improvement(&path, &row),
            "spot_curve" => curve(&path, &row),
            "lapse_by_duration" => lapses(&path, &row),
            "factors" => refused(&path, &row, "factors"),
            _ => mortality(&path, &row),
        };
        match outcome {
            Ok(()) => passed += 1,
            Err(error) => {
                println!("FAILED {} ({}): {error}", row["file"], row["choose"]);
                failed += 1;
            }
        }
    }
    println!("expected.csv: {passed} rows reproduced, {failed} not");
    Ok(failed)
}

fn choice(row: &Record) -> Outcome<Choice> {
    let mut choice = Choice::default();
    let words = CHOICES.iter().filter(|(prose, _)| row["choose"].starts_with(prose));
    for (word, text) in words.flat_map(|(_, words)| *words) {
        choice.set(word, text)?;
    }
    if row["notes"].contains("ATTAINED") {
        choice.set("select_rows", "attained-age")?;
    }
    Ok(choice)
}

/// Holds the first and last keys that `has` a value, and the three figures, against the row.
/// `figure` gets the name of a figure, such as `q[40]+1`, and the one or two numbers in it.
fn compare(
    row: &Record,
    has: impl Fn(i32) -> bool,
    figure: impl Fn(&str, i32, Option<i32>) -> Option<f64>,
) -> Outcome<()> {
    let keys = ((0..=200).find(|&key| has(key)), (0..=200).rfind(|&key| has(key)));
    if keys != (Some(row["first_age"].parse()?), Some(row["last_age"].parse()?)) {
        return Err(format!("the keys run over {keys:?}").into());
    }
    for spot in 1..=3 {
        let name = &row[&format!("spot{spot}")];
        let expected: f64 = row[&format!("value{spot}")].parse()?;
        let mut numbers = name.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
        let read = figure(name, numbers.next().ok_or("a figure has no key")?, numbers.next());
        // The file gives twelve digits.
        if !read.is_some_and(|read| (read - expected).abs() <= 1e-11 * expected.abs()) {
            return Err(format!("{name} is {read:?}, not {expected}").into());
        }
    }
    Ok(())
}

fn mortality(path: &Path, row: &Record) -> Outcome<()> {
    let Reading { data, notes, .. } = read_mortality(path, &choice(row)?)?;
    let kind = row["kind"].as_str();
    let cohort =
        row["choose"].split_once("birth year ").map(|(_, year)| year.parse()).transpose()?;
    let across = match (&data, kind) {
        (MortalityRates::ByBirthYear { .. }, "age_x_birth_year") => cohort,
        (MortalityRates::ByCalendarYear { first_year, .. }, "age_x_calendar_year") => {
            Some(*first_year)
        }
        (MortalityRates::Select { .. }, "select_ultimate" | "select_by_attained_age")
        | (MortalityRates::Decrements { .. }, "multiple_decrement") => Some(0),
        (MortalityRates::Ultimate { .. }, "ultimate" | "lx" | "period_by_year" | "abridged") => {
            None
        }
        _ => return Err(format!("it is not read as {kind}").into()),
    };
    let rate = |age, across| lookup::mortality(&data, age, across);
    // The last survivors have a rate only once the table is closed, and a note gives the first
    // rate after the end of life.
    let beyond = |age: i32| match rate(age - 1, None)? {
        last if last < 1.0 => (kind == "lx").then_some(1.0),
        _ => notes.iter().find_map(|note| {
            note.split_once(&format!(" at {age},"))?.0.rsplit(' ').next()?.parse().ok()
        }),
    };
    let ultimate = |age| rate(age, None).or_else(|| beyond(age));
    let is_past_end = |age: i32| cohort.is_some() && rate(age - 1, cohort) == Some(1.0);
    let is_issue_age =
        |age| across == Some(0) && (0..25).any(|year| rate(age, Some(year)).is_some());
    let has = |age| {
        (rate(age, across).or(ultimate(age)).is_some() || is_issue_age(age)) && !is_past_end(age)
    };
    compare(row, has, |name, age, second| match (&data, second) {
        (MortalityRates::Decrements { causes, .. }, _) => {
            let cause = causes.iter().position(|cause| name.starts_with(&format!("q_{cause}(")))?;
            rate(age, Some(cause as i32))
        }
        (MortalityRates::Select { period, .. }, Some(year)) if name.starts_with("cell") => {
            if year as usize == *period { rate(age, None) } else { rate(age - year, Some(year)) }
        }
        _ if kind == "abridged" && age % 5 == 0 && (5..110).contains(&age) => {
            let survival = (age..age + 5).map(|age| Some(1.0 - rate(age, None)?));
            Some(1.0 - survival.product::<Option<f64>>()?)
        }
        _ if second.or(cohort).is_some() => rate(age, second.or(cohort)),
        _ => ultimate(age),
    })
}

fn improvement(path: &Path, row: &Record) -> Outcome<()> {
    let scale = IMPROVEMENT.read(path, &choice(row)?)?.data;
    let rate = |age, year| lookup::improvement(&scale, age, year);
    let has = |age| rate(age, None).or(rate(age, Some(2000))).is_some();
    compare(row, has, |_, age, year| rate(age, year))?;
    refused(path, row, "improvement")
}

fn curve(path: &Path, row: &Record) -> Outcome<()> {
    let curve = CURVE.read(path, &choice(row)?)?.data;
    if curve.kind != viager::discount::Quotes::Spot {
        return Err(format!("its kind is {:?}", curve.kind).into());
    }
    let rate =
        |term| Some(curve.values[curve.maturities.iter().position(|&m| m == f64::from(term))?]);
    compare(row, |term| rate(term).is_some(), |_, term, _| rate(term))?;
    refused(path, row, "interest")
}

fn lapses(path: &Path, row: &Record) -> Outcome<()> {
    let rates = BY_DURATION.read(path, &choice(row)?)?.data;
    compare(row, |year| at(&rates, 1, year).is_some(), |_, year, _| at(&rates, 1, year))?;
    refused(path, row, "lapse")
}

/// What is not mortality must be refused as mortality, and called what it is.
fn refused(path: &Path, row: &Record, seems: &str) -> Outcome<()> {
    match read_mortality(path, &choice(row)?) {
        Err(problem) if problem.message().contains(seems) => Ok(()),
        Err(problem) => Err(problem.into()),
        Ok(_) => Err("it is read as mortality".into()),
    }
}
