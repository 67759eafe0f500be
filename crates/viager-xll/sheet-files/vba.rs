//! The VBA module: a wrapper for each function, around the code of `module.bas`.

use viager_xll::wire_format::Kind;
use viager_xll::{Function, PREFIX, catalogue};

use crate::{NOTICE, Outcome};

/// A name in VBA has no dot.
pub fn name(function: &Function) -> String {
    format!("{PREFIX}_{}", function.name)
}

pub fn module() -> Outcome<String> {
    let constant = |kind: Kind| format!("Private Const Kind{kind:?} As Long = {}", kind as u8);
    let kinds = Kind::ALL.into_iter().filter(|kind| !matches!(kind, Kind::ZeroOrBlank));
    let module = include_str!("module.bas")
        .replace("@NOTICE@", NOTICE)
        .replace("@KINDS@", &kinds.map(constant).collect::<Vec<_>>().join("\n"))
        .replace("@FUNCTIONS@", &catalogue().iter().map(wrapper).collect::<Vec<_>>().join("\n\n"));
    match module.lines().find(|line| !line.is_ascii() || line.len() > 1023) {
        Some(line) => Err(format!("VBA takes short lines of ASCII, and not: {line}").into()),
        None => Ok(module),
    }
}

fn wrapper(function: &Function) -> String {
    let declared = function.arguments.iter().map(|argument| {
        let optional = if argument.is_optional { "Optional " } else { "" };
        format!("{optional}{} As Variant", argument.name)
    });
    let declared = declared.collect::<Vec<_>>().join(", ");
    let passed: Vec<_> = function.arguments.iter().map(|argument| argument.name).collect();
    let (name, help) = (name(function), function.help.replace('"', "\"\""));
    [
        format!("Public Function {name}({declared}) As Variant"),
        format!("Attribute {name}.VB_Description = \"{help}\""),
        format!("    {name} = Ask(\"{}\", Array({}))", function.name, passed.join(", ")),
        "End Function".into(),
    ]
    .join("\n")
}
