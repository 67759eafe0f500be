//! Compares two versions of viager.h: constants as text, and functions and types with abidiff.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::tools::{Outcome, Program, capture, finish_within};

const GCC: Program = Program { name: "gcc", packages: &["gcc"] };
const ABIDIFF: Program = Program { name: "abidiff", packages: &["abigail-tools"] };

/// Both headers are without comments.
pub(super) fn compare(old: &str, new: &str) -> Outcome {
    let kept = constants(new);
    let lost: Vec<_> = constants(old).difference(&kept).cloned().collect();
    if !lost.is_empty() {
        return Err(format!("these are gone, or have another value:\n{}", lost.join("\n")).into());
    }
    let folder = tempfile::tempdir()?;
    let libraries = [
        outline(old, &folder.path().join("old"))?,
        outline(&as_seen_by(old, new), &folder.path().join("new"))?,
    ];
    // A renamed field is harmless to a linker, and not to a compiler.
    let options = ["--no-added-syms", "--harmless", "--no-default-suppression", "--no-show-locs"];
    let report = finish_within(ABIDIFF.command()?.args(options).args(libraries), Duration::MAX)?;
    if report.status.success() { Ok(()) } else { Err((report.stdout + &report.stderr).into()) }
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

/// Shows that the comparison can fail, and that it lets the header grow.
pub(super) fn try_changes(header: &str) -> Outcome {
    let changes = [
        ("a removed field", "    double guarantee;\n", "", false),
        ("a removed last field", "    size_t leg_count;\n", "", false),
        ("a renamed field", "double guarantee;", "double certain;", false),
        ("a field of another type", "double guarantee;", "int64_t guarantee;", false),
        (
            "a longer struct with no size",
            "} viager_flow;",
            "    double more;\n} viager_flow;",
            false,
        ),
        ("a larger object", "];\n} viager_basis;", " + 1];\n} viager_basis;", false),
        ("a changed constant", "VIAGER_OK ", "VIAGER_OK -", false),
        ("a removed function", "uint32_t viager_version(void);\n", "", false),
        ("a new parameter", "viager_version(void)", "viager_version(int part)", false),
        ("a new last field", "} viager_request;", "    double more;\n} viager_request;", true),
        ("a new constant", "#define VIAGER_OK", "#define VIAGER_MORE 1\n#define VIAGER_OK", true),
        (
            "a new function",
            "uint32_t viager_version",
            "int viager_more(void);\nuint32_t viager_version",
            true,
        ),
    ];
    for (change, from, to, is_allowed) in changes {
        if compare(header, &header.replacen(from, to, 1)).is_ok() != is_allowed {
            return Err(format!("the comparison is wrong about {change}").into());
        }
    }
    Ok(())
}
