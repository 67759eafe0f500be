//! Calls as formulas.

use rust_xlsxwriter::Formula;
use viager_xll::{ErrorCode, Function, Value};

/// A number or text, as a formula has it. Anything else is left out.
pub fn literal(value: &Value) -> String {
    match value {
        Value::Number(number) => number.to_string(),
        Value::Text(text) => format!("\"{}\"", text.replace('"', "\"\"")),
        _ => String::new(),
    }
}

/// A call as a file holds it, where `_xll.` marks a function of an add-in.
pub fn call(function: &Function, arguments: &[String]) -> String {
    format!("_xll.{}({})", function.full_name(), arguments.join(",").trim_end_matches(','))
}

/// A formula, with the result that shows until it is recalculated.
pub fn with_result(formula: &str, result: &Value) -> Formula {
    Formula::new(formula).set_result(match result {
        Value::Text(text) => text.clone(),
        Value::Error(ErrorCode::NUM) => "#NUM!".into(),
        Value::Error(_) => "#VALUE!".into(),
        other => literal(other),
    })
}
