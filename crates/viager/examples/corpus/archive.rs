//! Every XTbML file of the archive, against its census and against a plain scan of its text.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use viager::Problem;
use viager::tables::{BY_DURATION, Choice, IMPROVEMENT, MortalityRates, Reading, read_mortality};

use crate::{Outcome, Record, lookup, records};

/// The classes of the census that are mortality, and must load unless a reason is true of them.
const MORTALITY: [&str; 7] = [
    "ultimate",
    "select_ultimate",
    "split_select_ultimate",
    "lx",
    "age_x_year",
    "age_x_birth_year",
    "select_only",
];

/// A value with its row, and its column if the table has two axes.
type Cell = (i32, Option<i32>, f64);

/// Checks every file, prints the counts, and returns how many fail.
pub fn check(folder: &Path) -> Outcome<usize> {
    let unpacked = tempfile::tempdir()?;
    let mut tar = Command::new("tar");
    tar.arg("-xf").arg(folder.join("xtbml-all.tar.xz")).arg("-C").arg(unpacked.path());
    if !tar.status()?.success() {
        return Err("tar could not unpack xtbml-all.tar.xz".into());
    }
    let census = records(&folder.join("xtbml-census.csv"))?;
    let mut counts: BTreeMap<(&str, &str), usize> = BTreeMap::new();
    let (mut cells, mut failures) = (0, 0);
    for row in &census {
        let path = unpacked.path().join(format!("xtbml-all/t{}.xml", row["id"]));
        let verdict = check_file(&path, row, &mut cells).unwrap_or_else(|error| {
            println!("FAILED t{}.xml: {error}", row["id"]);
            failures += 1;
            "FAILED"
        });
        *counts.entry((&row["shape_class"], verdict)).or_default() += 1;
    }
    println!("XTbML: {} files, {cells} cells equal to the text", census.len());
    for ((class, verdict), count) in counts {
        println!("{count:6}  {class:22} {verdict}");
    }
    Ok(failures)
}

fn check_file(path: &Path, row: &Record, cells: &mut usize) -> Outcome<&'static str> {
    let tables = scan(&std::fs::read_to_string(path)?)?;
    let class = row["shape_class"].as_str();
    let mut choice = Choice::default();
    if class.starts_with("multi") || class.starts_with("claim") {
        choice.set("table", "1")?;
    }
    let is_asked =
        read_mortality(path, &choice).is_err_and(|it| it.message().contains("could be attained"));
    if is_asked != row["quirks"].contains("select_rows_by_attained_age") {
        return Err("the question on attained ages does not match the census".into());
    } else if is_asked {
        // The cells are then compared by the rows in which the text has them.
        choice.set("select_rows", "issue-age")?;
    }
    let first = &tables[0];
    if class.starts_with("improvement") && first.iter().all(|cell| cell.2 <= 0.0) {
        // This keeps the signs of the text.
        choice.set("negative_trend", "worsening")?;
    }
    match read_mortality(path, &choice) {
        Ok(reading) if MORTALITY.contains(&class) || class == "multi_age" => {
            *cells += check_mortality(&reading, &tables, row)?;
            Ok(if is_asked {
                "loaded once its rows are named"
            } else if reading.notes.is_empty() {
                "loaded"
            } else {
                "loaded with a note"
            })
        }
        Ok(_) => Err("it is read as mortality".into()),
        Err(problem)
            if MORTALITY.contains(&class) && row["content_type"] != "Selection Factors" =>
        {
            true_reason(&problem, &tables)
        }
        Err(_) if class.starts_with("improvement") => match IMPROVEMENT.read(path, &choice) {
            Ok(scale) => {
                *cells +=
                    equal(first, |&(age, year, _)| lookup::improvement(&scale.data, age, year))?;
                Ok("loaded as an improvement scale")
            }
            Err(problem) => true_reason(&problem, &tables),
        },
        Err(_) if class.contains("duration") && row["content_type"] == "Termination Voluntary" => {
            match BY_DURATION.read(path, &choice) {
                Ok(lapses) => {
                    *cells +=
                        equal(first, |&(year, ..)| lookup::at(&lapses.data, first[0].0, year))?;
                    Ok("loaded as lapse rates")
                }
                Err(problem) => true_reason(&problem, &tables),
            }
        }
        Err(problem) if problem.message().contains("seems to be") => Ok("refused as not mortality"),
        Err(problem) => true_reason(&problem, &tables),
    }
}

/// Names a refusal, if the scan of the file bears it out.
fn true_reason(problem: &Problem, tables: &[Vec<Cell>]) -> Outcome<&'static str> {
    let any_pair = |test: fn(&Cell, &Cell) -> bool| {
        tables.iter().any(|table| table.windows(2).any(|pair| test(&pair[0], &pair[1])))
    };
    let says = |text| problem.message().contains(text);
    let has_gap = any_pair(|a, b| b.0 > a.0 + 1);
    if has_gap && (says("abridged") || says("is missing") || says("an empty cell")) {
        Ok("refused: not every age or duration has a rate")
    } else if says("survivors of a year before") && any_pair(|a, b| b.2 > a.2) {
        Ok("refused: the survivors rise")
    } else if (says("the first policy year") || says("an empty cell")) && tables[0][0].0 > 1 {
        Ok("refused: it starts after the first policy year")
    } else if says("a rate from 0 to 1") && tables.iter().flatten().any(|cell| cell.2 > 1.0) {
        Ok("refused: a rate is above 1")
    } else if says("by Month") && tables[0][0].1.is_some() {
        Ok("refused: its durations are not years")
    } else if says("calendar year") && tables[0][0].1 < Some(1000) {
        Ok("refused: its years are not calendar years")
    } else if says("ages at selection") && tables.len() == 1 {
        Ok("refused: it has no ultimate rates")
    } else {
        Err(problem.clone().into())
    }
}

fn check_mortality(
    reading: &Reading<MortalityRates>,
    tables: &[Vec<Cell>],
    row: &Record,
) -> Outcome<usize> {
    let rate = |age, across| lookup::mortality(&reading.data, age, across);
    let until_death = |table: &[Cell]| {
        let end = table.iter().position(|cell| cell.1.is_none() && cell.2 == 1.0);
        table[..end.map_or(table.len(), |end| end + 1)].to_vec()
    };
    if row["quirks"].contains("lx_values") || row["quirks"].contains("survivors_not_q") {
        return equal(&from_survivors(&tables[0]), |&(age, year, _)| rate(age, year));
    }
    let MortalityRates::Select { .. } = reading.data else {
        return equal(&until_death(&tables[0]), |&(age, year, _)| rate(age, year));
    };
    let (ultimate, select) = tables.split_last().ok_or("there is no table")?;
    let select = select.concat();
    let first_year = select.iter().filter_map(|cell| cell.1).min().unwrap_or(0);
    let select = equal(&select, |&(age, year, _)| rate(age, Some(year.unwrap_or(0) - first_year)))?;
    Ok(select + equal(&until_death(ultimate), |&(age, ..)| rate(age, None))?)
}

/// The rates that survivors give, apart from the ages beside a rise.
fn from_survivors(table: &[Cell]) -> Vec<Cell> {
    let lives: BTreeMap<_, _> =
        table.iter().map(|&(age, year, lives)| ((age, year), lives)).collect();
    let rates = table.iter().filter_map(|&(age, year, now)| {
        let later = *lives.get(&(age + 1, year))?;
        let has_risen =
            lives.get(&(age - 1, year)).is_some_and(|&before| before > 0.0 && before < now);
        (now > 0.0 && later <= now && !has_risen).then(|| (age, year, (now - later) / now))
    });
    rates.collect()
}

fn equal(cells: &[Cell], read: impl Fn(&Cell) -> Option<f64>) -> Outcome<usize> {
    match cells.iter().find(|cell| read(cell) != Some(cell.2)) {
        Some(cell) => Err(format!("the text has {cell:?}, but {:?} was read", read(cell)).into()),
        None => Ok(cells.len()),
    }
}

/// The cells of each table that are not blank, found with no XML parser.
fn scan(text: &str) -> Outcome<Vec<Vec<Cell>>> {
    let mut tables: Vec<Vec<Cell>> = Vec::new();
    let mut outer = None;
    for tag in text.split('<') {
        if tag.starts_with("Values") {
            tables.push(Vec::new());
            outer = None;
        } else if let Some((name, rest)) = tag.split_once(" t=\"") {
            let (key, rest) = rest.split_once('"').ok_or("an attribute is not closed")?;
            let (key, value) =
                (key.trim().parse()?, rest.split_once('>').map_or("", |(_, v)| v.trim()));
            if name == "Axis" {
                outer = Some(key);
            } else if let (Some(table), false) = (tables.last_mut(), value.is_empty()) {
                table.push((outer.unwrap_or(key), outer.map(|_| key), value.parse()?));
            }
        }
    }
    Ok(tables)
}
