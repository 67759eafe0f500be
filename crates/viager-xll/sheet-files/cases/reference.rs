//! Cases of the 30-digit reference, as calls of the functions.

use std::fs;
use std::path::Path;

use viager::io::cells::{Book, Decimal, Dialect};
use viager_xll::{Function, Value};

use super::Case;
use crate::Outcome;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/reference/data");
const COUNT: usize = 400;

type Words = Vec<(String, Value)>;

/// The tables that they name are copied into `folder`.
pub fn cases(folder: &Path) -> Outcome<Vec<Case>> {
    let rows = rows("cases.csv")?;
    let mut cases = Vec::new();
    for (number, row) in rows[1..=COUNT].iter().enumerate() {
        let (mut words, mut expected, mut tolerance) = (Words::new(), f64::NAN, 1e-12);
        for (heading, cell) in rows[0].iter().zip(row).skip(1) {
            let Value::Text(word) = heading else { return Err("a heading is no text".into()) };
            match (word.as_str(), cell) {
                (_, Value::Blank) => {}
                ("expected", Value::Number(number)) => expected = *number,
                (_, Value::Text(file)) if file.ends_with(".csv") => {
                    let table = if number % 3 == 0 { copy(file, folder)? } else { range(file)? };
                    words.push((word.clone(), table));
                }
                _ => words.push((word.clone(), cell.clone())),
            }
            if *cell == "variance".into() || *cell == "sd".into() {
                tolerance = 1e-10;
            }
        }
        let case = call(words, number % 2 == 0)?;
        match case.result {
            Value::Number(value) if (value - expected).abs() <= tolerance * expected.abs() => {}
            other => return Err(format!("case {number} gives {other}, not {expected}").into()),
        }
        cases.push(case);
    }
    Ok(cases)
}

/// A call of the quantity's own function if it has one, with the other words as its options.
fn call(mut words: Words, has_range_of_words: bool) -> Outcome<Case> {
    let is_said = |name: &str| words.iter().any(|(word, _)| word == name);
    let Some((_, Value::Text(quantity))) = words.first() else { return Err("no quantity".into()) };
    let name = quantity.replace("-lifetime", "").replace('-', "");
    let own =
        Function::named(&if is_said("age2") { name + "2" } else { name }).filter(|function| {
            function.arguments.iter().all(|argument| argument.is_optional || is_said(argument.name))
        });
    if own.is_some() {
        words.remove(0);
    }
    let function = own.or(Function::named("CALC")).ok_or("there is no general call")?;

    let mut take = |name: &str| match words.extract_if(.., |(word, _)| word == name).next() {
        Some((_, value)) => value,
        None => Value::Missing,
    };
    let mut arguments: Vec<_> = function.arguments.iter().map(|each| take(each.name)).collect();
    let place = if own.is_some() { arguments.len() - 1 } else { 0 };
    // A table in a range has no place among words.
    if words.iter().any(|(_, value)| matches!(value, Value::Array(_))) {
        return Err(format!("{} has no argument for a table", function.name).into());
    }
    if !words.is_empty() {
        arguments[place] = if has_range_of_words { as_range(words) } else { as_text(&words) };
    }
    Case::new(function.name, arguments)
}

fn as_range(words: Words) -> Value {
    Value::array(
        2,
        words.into_iter().flat_map(|(word, value)| [Value::Text(word), value]).collect(),
    )
}

fn as_text(words: &Words) -> Value {
    let pairs = words.iter().map(|(word, value)| match value {
        Value::Text(text) => format!("{word}={text}"),
        number => format!("{word}={number}"),
    });
    Value::Text(pairs.collect::<Vec<_>>().join("; "))
}

/// The path of a copy, which is not ASCII.
fn copy(file: &str, folder: &Path) -> Outcome<Value> {
    let copy = folder.join(format!("mortalité {file}"));
    fs::copy(Path::new(DATA).join(file), &copy)?;
    Ok(copy.to_str().ok_or("the folder's name is not Unicode")?.into())
}

fn range(file: &str) -> Outcome<Value> {
    let rows = rows(file)?;
    Ok(Value::array(rows[0].len(), rows.concat()))
}

fn rows(file: &str) -> Outcome<Vec<Vec<Value>>> {
    let mut book = Book::from_bytes(&fs::read(Path::new(DATA).join(file))?, &Dialect::default())?;
    let value =
        |cell: &viager::io::cells::Cell| match (cell.number(Decimal::Point), cell.to_string()) {
            (_, text) if text.is_empty() => Value::Blank,
            (Some(number), text) if !text.ends_with('%') => number.into(),
            (_, text) => Value::Text(text),
        };
    Ok(book.sheet_at(0)?.rows.iter().map(|row| row.cells.iter().map(value).collect()).collect())
}
