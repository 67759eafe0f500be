//! The cases as text, for a host that reads no workbook.
//!
//! A case is the line `call NAME`, and then a value for each argument and for the result. A value is
//! a line: `missing`, `blank`, `number BITS` in hexadecimal, `text TEXT`, `error CODE`, or
//! `array ROWS COLUMNS`, which its cells follow.

use viager_xll::{ErrorCode, Value};

use super::Case;

pub fn of(cases: &[Case]) -> String {
    let case = |Case { function, arguments, result }: &Case| {
        let all = arguments.iter().chain(std::iter::repeat(&Value::Missing));
        let values: String =
            all.take(function.arguments.len()).chain([result]).map(lines).collect();
        format!("call {}\n{values}", function.full_name())
    };
    cases.iter().map(case).collect()
}

fn lines(value: &Value) -> String {
    match value {
        Value::Missing => "missing\n".into(),
        Value::Blank => "blank\n".into(),
        Value::Number(number) => format!("number {:016x}\n", number.to_bits()),
        Value::Text(text) => format!("text {text}\n"),
        Value::Error(ErrorCode(code)) => format!("error {code}\n"),
        Value::Array(array) => {
            let (rows, columns) = array.shape();
            format!("array {rows} {columns}\n")
                + &array.cells().iter().map(lines).collect::<String>()
        }
        Value::Boolean(_) | Value::ZeroOrBlank => unreachable!("no case has {value}"),
    }
}
