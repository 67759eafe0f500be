//! Builds and runs the programs of ffi-examples.
//!
//! The expected figures were summed from the Standard Ultimate Life Table's law, at 30 digits.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::{STRICT, Site};
use crate::tools::{Outcome, capture, root};

const QUOTE: &str = "premium 2934.27, reserve 16721.12";
const BATCH: &str = "1000000 policies, reserve 5132380562.47";
const ADMIN: &str = "\
A-1 pays 2934.27 a year
B-2 pays 226.69 a year
refused: term: …
2 in force
reserves are 17433.84
A-1 is paid 14302.72
refused: there is no policy A-1
reserves are 712.77";
const VALUES: &str = "\
id,premium,reserve
A-1,2934.27,16721.07
\"B-2, revised\",226.69,1387.47
C-3,1701.92,19716.28";

pub(super) fn by_pkg_config(site: &Site) -> Outcome<String> {
    let folder = site.take("ffi-examples/c")?;
    let bench = site.folder.join("c_call.c");
    crate::dist::copy(&root().join("benches/c_call.c"), &bench)?;
    site.build(["gcc", "-std=c99"], &[bench], "viager")?;
    for (name, expected) in [("quote.c", QUOTE), ("batch.c", BATCH)] {
        let program = site.build(["clang", "-std=c99"], &[folder.join(name)], "viager")?;
        expect(&capture(&mut site.command(program))?, expected)?;
    }
    Ok("the C examples run, built with pkg-config".into())
}

pub(super) fn c_by_cmake(site: &Site) -> Outcome<String> {
    let built = cmake(site, &site.take("ffi-examples/c")?)?;
    for (name, expected) in [("quote", QUOTE), ("batch", BATCH)] {
        expect(&capture(site.command(built.join(name)).env_remove("LD_LIBRARY_PATH"))?, expected)?;
    }
    Ok("the C examples run, built with CMake on the shared and the static library".into())
}

pub(super) fn cpp_by_cmake(site: &Site) -> Outcome<String> {
    let folder = site.take("ffi-examples/cpp")?;
    let (built, basis) = (cmake(site, &folder)?, folder.join("basis.toml"));
    let commands = File::open(folder.join("commands.txt"))?;
    let answers = site.command(built.join("admin")).arg(&basis).stdin(commands).output()?;
    if !answers.status.success() {
        return Err(format!("admin failed: {}", String::from_utf8_lossy(&answers.stderr)).into());
    }
    expect(&String::from_utf8(answers.stdout)?, ADMIN)?;
    let mut value = site.command(built.join("value-policies"));
    expect(&capture(value.arg(basis).arg(folder.join("policies.csv")))?, VALUES)?;
    Ok("the C++ examples run, built with CMake".into())
}

/// Builds a CMake project, and gives the folder of its programs.
fn cmake(site: &Site, project: &Path) -> Outcome<PathBuf> {
    let (built, strict) = (project.join("build"), STRICT.join(" "));
    let mut configure = site.command("cmake");
    configure.arg("-S").arg(project).arg("-B").arg(&built);
    configure
        .env("CMAKE_PREFIX_PATH", &site.prefix)
        .env("CFLAGS", &strict)
        .env("CXXFLAGS", &strict);
    capture(&mut configure)?;
    capture(site.command("cmake").arg("--build").arg(&built).args(["--parallel", "2"]))?;
    Ok(built)
}

/// An expected line that ends in an ellipsis may go on in any way.
fn expect(printed: &str, expected: &str) -> Outcome {
    let agree = |(line, expected): (&str, &str)| match expected.strip_suffix('…') {
        Some(start) => line.starts_with(start),
        None => line == expected,
    };
    if printed.lines().count() == expected.lines().count()
        && printed.lines().zip(expected.lines()).all(agree)
    {
        return Ok(());
    }
    Err(format!("an example printed\n{printed}\nand not\n{expected}").into())
}
