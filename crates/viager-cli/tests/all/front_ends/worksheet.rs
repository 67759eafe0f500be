//! The worksheet functions `VG.VALUE` and `VG.CALC`.

use viager_xll::{Function, Value};

use super::{Line, Lines, Run, command_line, number_in};

fn call(name: &str, arguments: &[Value]) -> Value {
    Function::named(name).unwrap().call(arguments)
}

/// A reason is on one line, with its help after a semicolon. So it must hold the command line's
/// message, and is then taken for that.
fn refusal(reason: &Value, expected: Option<&Line>) -> Line {
    let Value::Text(reason) = reason else { panic!("{reason:?} is no reason") };
    let holds = |message: &str| reason.replace('"', "").contains(&message.replace('"', ""));
    match expected {
        Some(Line::Refused(message))
            if holds(message) || holds(message.split_once(": ").unwrap().1) =>
        {
            Line::refused(message)
        }
        _ => Line::refused(reason),
    }
}

pub(super) fn run(run: &Run) -> Option<Lines> {
    let of_figures = run.batch.iter().filter(|(name, _)| name == "figures").cloned();
    let (name, words) = match run.verb.as_str() {
        "calc" => ("CALC", [run.basis.clone(), run.words()].concat()),
        "value" => ("VALUE", run.basis.iter().cloned().chain(of_figures).collect()),
        _ => return None,
    };
    let cells = words.iter().flat_map(|(name, text)| [name.as_str().into(), text.as_str().into()]);
    let words = Value::array(2, cells.collect());
    let arguments = match name {
        "CALC" => vec![words],
        _ => vec![range(run), Value::Missing, Value::Missing, words],
    };
    let (expected, _) = command_line::run(run);
    let row = |(place, cells): (usize, &[Value])| {
        let (reason, figures) = cells.split_last().unwrap();
        let figure =
            |cell: &Value| if let Value::Number(figure) = *cell { Some(figure) } else { None };
        let heading =
            |cell: &Value| if let Value::Text(name) = cell { name.clone() } else { String::new() };
        match figures[0] {
            _ if place == 0 => Line::Headings(figures.iter().map(heading).collect()),
            Value::Error(_) => refusal(reason, expected.get(place)),
            _ => Line::Figures(figures.iter().map(figure).collect()),
        }
    };
    Some(match (call(name, &arguments), &expected[0]) {
        (Value::Array(table), _) => table.rows().enumerate().map(row).collect(),
        // One figure in a sheet has the bits of `viager value`, whose last digits may not be `calc`'s.
        (Value::Number(figure), Line::Figures(near))
            if near[0].is_some_and(|near| (figure / near - 1.0).abs() < 1e-12) =>
        {
            expected
        }
        (Value::Number(figure), _) => vec![Line::Figures(vec![Some(figure)])],
        (_, first) => {
            vec![refusal(&call("WHY", &[&[name.into()], &arguments[..]].concat()), Some(first))]
        }
    })
}

fn range(run: &Run) -> Value {
    let columns = run.columns();
    let cell = |text: &str| match number_in(text) {
        _ if text.is_empty() => Value::Blank,
        number => number.map_or(text.into(), Value::Number),
    };
    let rows = (0..columns[0].1.len())
        .flat_map(|row| columns.iter().map(move |(_, cells)| cell(&cells[row])));
    Value::array(
        columns.len(),
        columns.iter().map(|(name, _)| name.as_str().into()).chain(rows).collect(),
    )
}
