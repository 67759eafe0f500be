//! Compares two versions of viager.h: constants as text, and functions and types with abidiff.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Breaks;
use crate::tools::{Outcome, Program, capture, finish_within};

const GCC: Program = Program { name: "gcc", packages: &["gcc"] };
const ABIDIFF: Program = Program { name: "abidiff", packages: &["abigail-tools"] };

/// Both headers are without comments.
pub(super) fn compare(old: &str, new: &str) -> Outcome<Breaks> {
    let (kept, new) = (constants(new), as_seen_by(old, new));
    let mut breaks = Breaks::default();
    for lost in constants(old).difference(&kept) {
        breaks.names.extend(lost.split([' ', '(']).next().map(str::to_owned));
        breaks.report += &format!("this is gone, or has another value: {lost}\n");
    }
    let folder = tempfile::tempdir()?;
    let libraries =
        [outline(old, &folder.path().join("old"))?, outline(&new, &folder.path().join("new"))?];
    // A renamed field is harmless to a linker, and not to a compiler.
    let options = ["--no-added-syms", "--harmless", "--no-default-suppression", "--no-show-locs"];
    let report = finish_within(ABIDIFF.command()?.args(options).args(libraries), Duration::MAX)?;
    if !report.status.success() {
        let (report, kept) = (report.stdout + &report.stderr, declarations(&new));
        let changed = declarations(old).into_iter().filter(|one| !kept.contains(one));
        let names: Vec<_> = changed.filter_map(|one| name_of(&one)).collect();
        if names.is_empty() {
            return Err(format!("abidiff failed, and no declaration has changed:\n{report}").into());
        }
        breaks.names.extend(names);
        breaks.report += &report;
    }
    Ok(breaks)
}

/// The text of each type and function, with single spaces.
fn declarations(header: &str) -> Vec<String> {
    let (mut all, mut words) = (Vec::new(), Vec::new());
    let is_wrapping = |line: &&str| line.starts_with('#') || ["extern \"C\" {", "}"].contains(line);
    for line in header.lines().filter(|line| !is_wrapping(line)) {
        words.extend(line.split_whitespace());
        let is_field = line.starts_with(' ') && words.starts_with(&["typedef", "struct"]);
        if line.ends_with(';') && !is_field {
            all.push(std::mem::take(&mut words).join(" "));
        }
    }
    all
}

/// What a declaration declares: the last name outside any braces and parameters.
fn name_of(declaration: &str) -> Option<String> {
    let head = declaration.rsplit('}').next()?.replacen("(*", " ", 1);
    let mut words = head.split(['(', ')', ';']).next()?.rsplit([' ', '*']);
    words.next().map(str::to_owned)
}

fn constants(header: &str) -> BTreeSet<String> {
    let definitions = header.lines().filter_map(|line| line.strip_prefix("#define "));
    let lasting = definitions.filter(|definition| !definition.starts_with("VIAGER_VERSION "));
    lasting.map(|definition| definition.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The fields and the name of each struct.
fn structs(header: &str) -> impl Iterator<Item = (&str, &str)> {
    header.split("typedef struct {\n").skip(1).filter_map(|rest| {
        let (fields, rest) = rest.split_once("} ")?;
        Some((fields, rest.split_once(';')?.0))
    })
}

/// The new header, less the fields that were added at the end of a struct that carries its size.
fn as_seen_by(old: &str, new: &str) -> String {
    let mut seen = new.to_owned();
    for (fields, name) in
        structs(old).filter(|(fields, _)| fields.starts_with("    uint32_t size;"))
    {
        for (grown, _) in
            structs(new).filter(|other| other.1 == name && other.0.starts_with(fields))
        {
            seen = seen.replace(&format!("{grown}}} {name};"), &format!("{fields}}} {name};"));
        }
    }
    seen
}

/// Builds a library with an empty body for each function of a header, and all their types.
fn outline(header: &str, stem: &Path) -> Outcome<PathBuf> {
    let (types, rest) = header.split_once("extern \"C\" {\n#endif\n").ok_or("no functions")?;
    let (functions, _) = rest.split_once("#ifdef __cplusplus").ok_or("no end of the functions")?;
    let bodies = functions.replace(");", ") { return 0; }");
    let (source, library) = (stem.with_extension("c"), stem.with_extension("so"));
    // These close the test for C++, and the include guard.
    fs::write(&source, format!("{types}#endif\n{bodies}#endif\n"))?;
    capture(GCC.command()?.args(["-g", "-shared", "-fPIC"]).arg(source).arg("-o").arg(&library))?;
    Ok(library)
}

/// Shows that the comparison names what is broken, and that it lets the header grow.
pub(super) fn try_changes(header: &str) -> Outcome {
    let changes = [
        ("a removed field", "    double guarantee;\n", "", "viager_request"),
        ("a removed last field", "    size_t leg_count;\n", "", "viager_request"),
        ("a renamed field", "double guarantee;", "double certain;", "viager_request"),
        ("a field of another type", "double guarantee;", "int64_t guarantee;", "viager_request"),
        (
            "a longer struct with no size",
            "} viager_flow;",
            "    double more;\n} viager_flow;",
            "viager_flow",
        ),
        ("a larger object", "];\n} viager_basis;", " + 1];\n} viager_basis;", "viager_basis"),
        ("a changed callback", "double argument);", "float argument);", "viager_function"),
        ("a changed constant", "VIAGER_OK ", "VIAGER_OK -", "VIAGER_OK"),
        ("a removed function", "uint32_t viager_version(void);\n", "", "viager_version"),
        ("a new parameter", "viager_version(void)", "viager_version(int part)", "viager_version"),
        ("a new last field", "} viager_request;", "    double more;\n} viager_request;", ""),
        ("a new constant", "#define VIAGER_OK", "#define VIAGER_MORE 1\n#define VIAGER_OK", ""),
        (
            "a new function",
            "uint32_t viager_version",
            "int viager_more(void);\nuint32_t viager_version",
            "",
        ),
    ];
    for (change, from, to, broken) in changes {
        let found = compare(header, &header.replacen(from, to, 1))?.names.join(" ");
        if found != broken {
            return Err(
                format!("{change} breaks {broken:?}, and the comparison says {found:?}").into()
            );
        }
    }
    Ok(())
}
