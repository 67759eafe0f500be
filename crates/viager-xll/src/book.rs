//! A range of policies, through the batch.

use viager::Problem;
use viager::batch::{Batch, Cell, Column, Results, RowOutcome};

use crate::cache::Loaded;
use crate::fault::{Outcome, reason, shown};
use crate::{Argument, Array, Value, given};

/// The figures of the policies in the first argument, and the notes on them.
pub(crate) fn value<'a>(
    mut arguments: impl Iterator<Item = (&'a Argument, &'a Value)>,
) -> Outcome<(Value, Vec<String>)> {
    let range = match arguments.next() {
        Some((_, Value::Array(range))) if range.shape().0 > 1 => range,
        _ => return Err(Problem::new("policies: must be a range, with headings in its first row")),
    };
    let mut all = given::read(arguments)?;
    let figures = all.extract_if(.., |given| given.name == "figures").next();
    let assumptions = Loaded::new(all.iter())?.assumptions;
    let mut batch = Batch::new(&assumptions);
    if let Some(figures) = figures {
        batch.set("figures", &figures.text()?)?;
    }
    let is_filled = |row: &&[Value]| !row.iter().all(Value::is_empty);
    let rows: Vec<_> = range.rows().skip(1).filter(is_filled).collect();
    let results = batch.value(&columns(range, &rows)?)?;
    let filled = range.rows().skip(1).map(|row| is_filled(&row));
    Ok((table(&results, filled), results.notes().to_vec()))
}

fn columns<'a>(range: &'a Array, rows: &'a [&'a [Value]]) -> Outcome<Vec<Column<'a>>> {
    let (_, width) = range.shape();
    if let Some(place) = range.cells().iter().position(|cell| matches!(cell, Value::Error(_))) {
        let (row, column) = (place / width + 1, place % width + 1);
        return Err(Problem::new(format!("policies: row {row}, column {column} is an error")));
    }
    let column = |(place, heading): (usize, &'a Value)| {
        let name = if let Value::Text(name) = heading { name } else { "" };
        Column::from_fn(name, rows.len(), move |row| match &rows[row][place] {
            Value::Number(number) => Cell::Number(*number),
            Value::Text(text) => Cell::Text(text),
            Value::Boolean(truth) => (*truth).into(),
            _ => Cell::Empty,
        })
    };
    Ok(range.cells()[..width].iter().enumerate().map(column).collect())
}

/// A row for each of the range's, so that the two line up. A refused policy's figures are errors,
/// so that no sum leaves it out. A figure that is not known is empty text, as a blank would show as 0.
fn table(results: &Results, filled: impl Iterator<Item = bool>) -> Value {
    let (names, figures): (Vec<_>, Vec<_>) = results.policies().number_columns().unzip();
    let mut cells: Vec<Value> = names.into_iter().chain(["reason"]).map(Value::from).collect();
    let mut outcomes = results.outcomes().iter().enumerate();
    for is_filled in filled {
        let policy = if is_filled { outcomes.next() } else { None };
        let (otherwise, why) = match policy.map(|(_, outcome)| outcome) {
            Some(RowOutcome::Refused(problem)) => (shown(problem), reason(problem)),
            Some(RowOutcome::Expired) => ("".into(), "the policy has expired".into()),
            Some(RowOutcome::NotBegun) => ("".into(), "the policy has not yet begun".into()),
            _ => ("".into(), String::new()),
        };
        let figure = |column: &&[Option<f64>]| policy.and_then(|(row, _)| column[row]);
        cells.extend(
            figures
                .iter()
                .map(figure)
                .map(|figure| figure.map_or(otherwise.clone(), Value::Number)),
        );
        cells.push(Value::Text(why));
    }
    Value::array(figures.len() + 1, cells)
}
