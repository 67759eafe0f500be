//! Holds the VBA module's `Declare` lines against the definitions of their functions.

use std::fs;

use super::add_ins::xll_name;
use crate::tools::wine::Windows;
use crate::tools::{Outcome, root};

/// The signatures that Windows documents, where VBA holds a handle or a text's address as a number.
const KERNEL32: [(&str, &str); 2] =
    [("GetModuleHandleW", "intptr_t(intptr_t)"), ("LoadLibraryW", "intptr_t(intptr_t)")];

/// A `Declare` line, with its types in C.
struct Declared<'a> {
    name: &'a str,
    library: &'a str,
    result: &'static str,
    parameters: Vec<String>,
}

/// Checks the lines that are in force on this Windows, and gives them as `declared.h`.
pub fn header(module: &str, windows: Windows) -> Outcome<String> {
    let exports = fs::read_to_string(root().join("crates/viager-xll/src/foreign/mod.rs"))?;
    let (mut header, mut list) = (String::new(), String::from("#define DECLARES(X)"));
    for line in in_force(module, windows) {
        if let Some(name) = line.strip_prefix("Private Const LibraryName As String = ") {
            header += &format!("#define LIBRARY_NAME {name}\n");
        }
        if line.starts_with('\'') || !line.contains("Declare ") {
            continue;
        }
        let Declared { name, library, result, parameters } =
            read(line).ok_or_else(|| format!("this is no Declare line that is safe: {line}"))?;
        let parameters = parameters.join(", ");
        let defined = match library {
            "kernel32" => KERNEL32.iter().find(|(known, _)| *known == name).map(|it| it.1.into()),
            _ if library == xll_name(windows) => signature_in_rust(&exports, name),
            _ => None,
        };
        let defined = defined.ok_or_else(|| format!("this names no known export: {line}"))?;
        if defined != format!("{result}({parameters})") {
            return Err(format!("{name} is {defined}, and not as in: {line}").into());
        }
        header += &format!("typedef {result} (__stdcall *{name}_type)({parameters});\n");
        list += &format!(" X({name}, \"{library}\")");
    }
    Ok(header + &list + "\n")
}

fn in_force(module: &str, windows: Windows) -> impl Iterator<Item = &str> {
    let mut is_in_force = true;
    module.lines().filter(move |line| {
        match *line {
            "#If Win64 Then" => is_in_force = windows == Windows::X86_64,
            "#Else" => is_in_force = !is_in_force,
            "#End If" => is_in_force = true,
            _ => {}
        }
        is_in_force
    })
}

fn read(line: &str) -> Option<Declared<'_>> {
    let (name, rest) =
        line.strip_prefix("Private Declare PtrSafe Function ")?.split_once(" Lib \"")?;
    let (library, rest) = rest.split_once("\" (")?;
    let (parameters, result) = rest.split_once(") As ")?;
    let in_c = |vba| match vba {
        "Long" => Some("int32_t"),
        "LongPtr" => Some("intptr_t"),
        "Double" => Some("double"),
        _ => None,
    };
    let parameters =
        parameters.split(", ").map(
            |parameter| match parameter.split(' ').collect::<Vec<_>>()[..] {
                ["ByVal", _, "As", kind] => in_c(kind).map(str::to_owned),
                ["ByRef", _, "As", kind] => in_c(kind).map(|kind| format!("{kind} *")),
                _ => None,
            },
        );
    Some(Declared {
        name,
        library,
        result: in_c(result)?,
        parameters: parameters.collect::<Option<_>>()?,
    })
}

/// That of a stdcall export, in C.
fn signature_in_rust(source: &str, name: &str) -> Option<String> {
    let (_, rest) = source.split_once(&format!("extern \"system\" fn {name}("))?;
    let (parameters, result) = rest.split_once(" {")?.0.split_once(") -> ")?;
    let in_c = |rust: &str| match rust.trim() {
        "i32" => Some("int32_t"),
        "*const f64" | "*mut f64" => Some("double *"),
        _ => None,
    };
    let parameters = parameters.split(',').filter_map(|parameter| parameter.split_once(':'));
    let parameters = parameters.map(|(_, kind)| in_c(kind)).collect::<Option<Vec<_>>>()?;
    Some(format!("{}({})", in_c(result)?, parameters.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_in_a_declare_line_is_caught() {
        let module = fs::read_to_string(super::super::sources().join("viager.bas")).unwrap();
        assert!(header(&module, Windows::I686).is_ok());
        for (right, wrong) in [
            ("ByVal room", "ByRef room"),
            ("ByVal length As Long, ByRef", "ByRef"),
            ("file As LongPtr", "file As Long"),
            ("PtrSafe ", ""),
            ("Lib \"viager32", "Lib \"viager64"),
            ("Function viager_sheet_call", "Function viager_call"),
        ] {
            assert!(header(&module.replace(right, wrong), Windows::I686).is_err(), "{wrong}");
        }
    }
}
