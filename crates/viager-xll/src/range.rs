//! A mortality table in a range.

use viager::Problem;

use crate::fault::Outcome;
use crate::{Array, Value};

/// The range as a CSV file. It has ages and death rates, or else headings in its first row.
///
/// It may end in blank rows. Every other cell must be a number, so that no gap is ever read as a rate or as the table's end.
pub(crate) fn as_file(name: &str, range: &Array) -> Outcome<String> {
    let is_heading =
        |cell: &Value| matches!(cell, Value::Text(text) if text.contains(char::is_alphabetic));
    let has_headings = range.cells().first().is_some_and(is_heading);
    let (_, width) = range.shape();
    if !has_headings && width != 2 {
        return Err(Problem::new(format!(
            "{name}: the range's width is {width}, and it has no headings"
        ))
        .with_help("give two columns, ages and death rates, or headings like age, lx"));
    }
    let mut file = String::from(if has_headings { "" } else { "age,qx\n" });
    let filled = range.cells().iter().rposition(|cell| !cell.is_empty()).unwrap_or(0) / width + 1;
    for (row, cells) in (1..).zip(range.rows()).take(filled) {
        let field = |(column, cell): (usize, &Value)| match cell {
            Value::Number(number) if number.is_finite() => Ok(number.to_string()),
            Value::Text(text) if has_headings && row == 1 && !cell.is_empty() => {
                Ok(format!("\"{}\"", text.replace('"', "\"\"")))
            }
            _ => Err(Problem::new(format!(
                "{name}: row {row}, column {column} of the range is {cell}, and must be a number"
            ))),
        };
        file += &(1..).zip(cells).map(field).collect::<Outcome<Vec<_>>>()?.join(",");
        file.push('\n');
    }
    Ok(file)
}
