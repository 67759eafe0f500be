//! Holds today's libraries to the first release's examples and basis files, which git has.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use super::Site;
use super::programs::{BATCH, QUOTE, VALUES};
use crate::tools::{Outcome, capture, cargo, expect, root};

const RELEASE: &str = "fe171e5";
const PAGES: [&str; 3] = ["README.md", "crates/viager/README.md", "crates/viager-core/README.md"];
const BASES: [&str; 5] =
    ["basis", "closing/closing", "experience/cohorts", "experience/scheme", "tariff/tariff"];

/// Opens the basis file that it is given.
const OPENER: &str = "fn main() -> Result<(), viager::Problem> {
    let file = std::env::args().nth(1).unwrap();
    viager::Settings::default().set(\"basis\", &file)?.load().map(drop)
}";

pub(super) fn check(site: &Site) -> Outcome<String> {
    let (old, archive) = (site.folder.join("first-release"), site.folder.join("first-release.tar"));
    fs::create_dir(&old)?;
    capture(
        Command::new("git")
            .current_dir(root())
            .args(["archive", RELEASE, "--output"])
            .arg(&archive),
    )?;
    capture(Command::new("tar").current_dir(&old).arg("-xf").arg(archive))?;

    // With that release's header beside them, these are the programs that were linked against it.
    for (name, expected) in [("quote", QUOTE), ("batch", BATCH)] {
        let (source, program) = (old.join(format!("ffi-examples/c/{name}.c")), old.join(name));
        let mut gcc = site.command("gcc");
        gcc.arg("-I").arg(old.join("include")).arg(source).arg("-L").arg(site.prefix.join("lib"));
        capture(gcc.args(["-lviager", "-pthread", "-o"]).arg(&program))?;
        expect(&capture(&mut site.command(program))?, expected)?;
    }
    let folder = old.join("ffi-examples/cpp");
    site.build(["g++", "-std=c++20"], &[folder.join("admin.cpp")], "viager-cxx")?;
    let program =
        site.build(["g++", "-std=c++20"], &[folder.join("value_policies.cpp")], "viager-cxx")?;
    expect(
        &capture(site.command(program).current_dir(folder).args(["basis.toml", "policies.csv"]))?,
        VALUES,
    )?;

    let libraries = rust_libraries()?;
    for page in PAGES {
        let text = fs::read_to_string(old.join(page))?;
        let block = text.split("```rust").nth(1).and_then(|rest| rest.split("```").next());
        let source = match block.ok_or_else(|| format!("{page} had no example"))? {
            whole if whole.contains("fn main") => whole.to_owned(),
            body => format!("fn main() -> Result<(), viager::Error> {{ {body} Ok(()) }}"),
        };
        capture(&mut site.command(compile(&old, &source, &libraries)?))?;
    }
    let opener = compile(&old, OPENER, &libraries)?;
    for basis in BASES {
        capture(site.command(&opener).arg(old.join(format!("examples/{basis}.toml"))))?;
    }
    Ok("the first release's C, C++ and Rust examples run on today's libraries, and its basis files open".into())
}

/// The name and the file of each of the two crates.
fn rust_libraries() -> Outcome<Vec<(String, PathBuf)>> {
    let messages =
        capture(cargo().args(["build", "--package", "viager-cli", "--message-format", "json"]))?;
    let library = |line: &str| {
        let message: Value = serde_json::from_str(line).ok()?;
        let name = message["target"]["name"].as_str().filter(|name| name.starts_with("viager"))?;
        let mut files = message["filenames"].as_array()?.iter().filter_map(Value::as_str);
        Some((name.to_owned(), files.find(|file| file.ends_with(".rlib"))?.into()))
    };
    Ok(messages.lines().filter_map(library).collect())
}

fn compile(folder: &Path, source: &str, libraries: &[(String, PathBuf)]) -> Outcome<PathBuf> {
    let (mut rustc, file) = (Command::new("rustc"), folder.join("example.rs"));
    fs::write(&file, source)?;
    rustc
        .current_dir(folder)
        .args(["--edition", "2024", "-L"])
        .arg(root().join("target/debug/deps"));
    rustc.args(libraries.iter().map(|(name, path)| format!("--extern={name}={}", path.display())));
    capture(rustc.arg(&file)).map(|_| file.with_extension(""))
}
