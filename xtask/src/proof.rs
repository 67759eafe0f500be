//! Proves at link time that no export of the bare library can panic or allocate.
//!
//! The library is linked as a shared object, which keeps every export and may leave no symbol
//! undefined. Its panic handler calls a function that does not exist, so it links only if the
//! optimiser has removed every path to that handler.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use crate::header;
use crate::tools::{Outcome, Program, capture, cargo, finish_within, root};

const NM: Program = Program { name: "nm", packages: &["binutils"] };

/// What the panic handler calls.
const WITNESS: &str = "a_path_to_a_panic_exists";

/// All that the library may ask of the system. None of it allocates.
const IMPORTS: [&str; 6] = ["bcmp", "memcmp", "memcpy", "memmove", "memset", "strlen"];

pub fn check() -> Outcome {
    let library = root().join("target/bare/libviager_capi.so");
    capture(&mut link("proof"))?;
    let exports = symbols(&library, "--defined-only")?;
    header::ensure_all("the bare library", &exports, header::is_bare)?;
    let imports = symbols(&library, "--undefined-only")?;
    if let Some(import) = imports.iter().find(|import| !IMPORTS.contains(&import.as_str())) {
        return Err(format!("the bare library calls {import}").into());
    }
    println!(
        "none of the {} exports can panic or allocate; they call only {imports:?}",
        exports.len()
    );

    let planted = finish_within(&mut link("planted-panic"), Duration::MAX)?;
    if planted.status.success() || !planted.stderr.contains(WITNESS) {
        return Err(
            format!("a planted index out of range was not caught\n{}", planted.stderr).into()
        );
    }
    println!("a planted index out of range fails the proof");
    Ok(())
}

fn link(feature: &str) -> Command {
    let mut command = cargo();
    command.args(["rustc", "--profile", "bare", "--package", "viager-capi"]);
    command.args(["--no-default-features", "--features", feature, "--crate-type", "cdylib"]);
    command.args(["--", "-Clink-arg=-Wl,-z,defs", "-Clink-arg=-lc"]);
    command
}

/// A shared library's dynamic symbols, less the weak ones that the linker adds to all.
pub fn symbols(library: &Path, which: &str) -> Outcome<BTreeSet<String>> {
    let listing = capture(NM.command()?.args(["--dynamic", "--portability", which]).arg(library))?;
    let name = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [name, kind, ..] if kind != "w" => name.split('@').next().map(str::to_owned),
        _ => None,
    };
    Ok(listing.lines().filter_map(name).collect())
}
