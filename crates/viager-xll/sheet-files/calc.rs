//! The interface and the wizard's texts of the Calc extension.

use viager_xll::{Function, PREFIX, catalogue};

use crate::NOTICE;

/// Calc fills this argument itself, and does not show it.
const DOCUMENT: &str = "[in] com::sun::star::beans::XPropertySet document";

/// Only `any` can be left out, and only a range of them can be returned with text in it. But Calc hands
/// it 0 for an empty cell, so a number that is needed comes as a range of texts, in which that is empty.
pub fn interface() -> String {
    let method = |function: &Function| {
        let arguments = function.arguments.iter().map(|each| {
            let kind = if each.needs_number() { "sequence< sequence< string > >" } else { "any" };
            format!("[in] {kind} {}", identifier(each.name))
        });
        let arguments = arguments.collect::<Vec<_>>().join(", ");
        format!("        sequence< sequence< any > > {}({DOCUMENT}, {arguments});\n", function.name)
    };
    let methods: String = catalogue().iter().map(method).collect();
    format!("// {NOTICE}\n\nmodule viager {{\n    interface XFunctions {{\n{methods}    }};\n}};\n")
}

/// An xlsx file names a function by its implementation and its method, so `_xll.VG` gives Excel's name.
pub fn descriptions() -> String {
    let functions: String = catalogue().iter().map(description).collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!-- {NOTICE} -->
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="CalcAddIns" oor:package="org.openoffice.Office">
<node oor:name="AddInInfo"><node oor:name="_xll.{PREFIX}" oor:op="replace"><node oor:name="AddInFunctions">
{functions}</node></node></node>
</oor:component-data>
"#
    )
}

fn description(function: &Function) -> String {
    let name = function.full_name();
    let mut lines = vec![
        node(function.name, &name, function.help),
        format!("  {}", text("CompatibilityName", &name)),
        r#"  <prop oor:name="Category"><value>Add-In</value></prop>"#.into(),
        r#"  <node oor:name="Parameters">"#.into(),
    ];
    for argument in &function.arguments {
        // The wizard calls every `any` optional.
        let need = if argument.is_optional { "" } else { "Needed. " };
        let help = format!("{need}{}", argument.help());
        lines
            .push(format!("    {}</node>", node(&identifier(argument.name), argument.name, &help)));
    }
    lines.join("\n") + "\n  </node>\n</node>\n"
}

/// One of IDL has no underscore.
fn identifier(name: &str) -> String {
    name.replace('_', "")
}

fn node(name: &str, shown: &str, help: &str) -> String {
    let texts = text("DisplayName", shown) + &text("Description", help);
    format!(r#"<node oor:name="{name}" oor:op="replace">{texts}"#)
}

fn text(property: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<prop oor:name="{property}"><value xml:lang="en-US">{text}</value></prop>"#)
}
