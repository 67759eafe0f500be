//! What saved workbooks and macros rely on, a fact to a line, so that an addition only adds lines.

use viager_xll::wire_format::Kind;
use viager_xll::{Function, catalogue};

use crate::vba;

const OTHER_EXPORTS: [&str; 6] = [
    "xlAutoOpen",
    "xlAutoClose",
    "xlAutoRemove",
    "xlAutoFree12",
    "xlAddInManagerInfo12",
    "viager_sheet_call",
];

pub fn text() -> String {
    let exports = OTHER_EXPORTS.map(|name| format!("export {name}"));
    let kinds = Kind::ALL.map(|kind| format!("tape kind {} {kind:?}", kind as u8));
    let lines = exports.into_iter().chain(kinds).chain(catalogue().iter().flat_map(facts));
    lines.map(|line| line + "\n").collect()
}

fn facts(function: &Function) -> Vec<String> {
    let needed = function.arguments.iter().filter(|argument| !argument.is_optional).count();
    let mut facts = vec![
        format!("export {}", function.export_name()),
        format!("in VBA {}", vba::name(function)),
        format!("needs {needed}"),
    ];
    facts.extend((1..).zip(&function.arguments).map(|(place, argument)| {
        let need = if argument.is_optional { "optional" } else { "needed" };
        format!("argument {place} {} {need}", argument.name)
    }));
    facts.iter().map(|fact| format!("{} {fact}", function.full_name())).collect()
}
