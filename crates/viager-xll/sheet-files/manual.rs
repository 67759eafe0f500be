//! The manual's page of functions.

use viager_xll::{Function, Value, catalogue};

use crate::formula::literal;
use crate::{NOTICE, Outcome, sample};

pub fn page() -> Outcome<String> {
    let mut page = format!(
        "<!-- {NOTICE} -->\n# Worksheet functions\n\n\
         [Spreadsheets](spreadsheets.md) says how to install them. An argument in brackets may be \
         left out. In VBA, write `VG_` for `VG.`.\n"
    );
    for topic in catalogue().chunk_by(|one, next| one.topic == next.topic) {
        page +=
            &format!("\n## {}\n\n| Function | Gives | Example |\n|---|---|---|\n", topic[0].topic);
        for function in topic {
            let (name, arguments) = (function.full_name(), function.signature(", "));
            let (help, example) = (in_cell(function.help), example(function)?);
            page += &format!("| `{name}({arguments})` | {help} | {example} |\n");
        }
    }
    Ok(page + "\n## Arguments\n\n| Argument | Takes |\n|---|---|\n" + &arguments())
}

/// A call with what the function needs, and its result.
fn example(function: &Function) -> Outcome<String> {
    let needed = function.arguments.iter().filter(|argument| !argument.is_optional).count();
    let count = match function.name {
        "PREMIUM" | "BENEFITS" | "RESERVE" | "ILLUSTRATE" | "VALUE" | "WHY" => needed + 2,
        "CALC" | "TABLE" => needed + 1,
        _ => needed,
    };
    let arguments = &sample::arguments(function)?[..count];
    let result = match function.call(arguments) {
        Value::Number(number) => {
            let decimals = (6.0 - number.log10().floor()).max(0.0) as usize;
            format!("{number:.decimals$}")
        }
        Value::Text(text) => format!("\"{text}\""),
        Value::Array(array) => format!("an array of {} columns", array.shape().1),
        other => return Err(format!("the example of {} gives {other}", function.name).into()),
    };
    let shown = function.arguments.iter().zip(arguments).map(|(argument, value)| match value {
        Value::Number(share)
            if matches!(argument.name, "interest" | "probability" | "reversion") =>
        {
            format!("{}%", share * 100.0)
        }
        Value::Array(_) => "A1:C2".to_owned(),
        other => literal(other),
    });
    let shown = shown.collect::<Vec<_>>().join(", ");
    Ok(format!("`={}({shown})` is {result}", function.full_name()))
}

/// Each argument once, as it is where it is optional, if it ever is.
fn arguments() -> String {
    let functions = catalogue().iter().filter(|function| function.name != "WHY");
    let mut arguments: Vec<_> = functions.flat_map(|function| &function.arguments).collect();
    arguments.sort_by_key(|argument| (argument.name, !argument.is_optional));
    arguments.dedup_by_key(|argument| argument.name);
    let rows =
        arguments.iter().map(|each| format!("| `{}` | {} |\n", each.name, in_cell(&each.help())));
    rows.collect()
}

fn in_cell(text: &str) -> String {
    text.replace('|', "\\|")
}
