//! Builds and runs the programs of ffi-examples.
//!
//! The expected figures were summed from the Standard Ultimate Life Table's law, at 30 digits.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{STRICT, Site};
use crate::tools::toolchain::OldLinux;
use crate::tools::{Outcome, capture, capture_fed, closing, debug_viager, expect, root};

pub(super) const QUOTE: &str = "premium 2934.27, reserve 16721.12";
pub(super) const BATCH: &str = "1000000 policies, reserve 5132380562.47";
const ADMIN: &str = "\
A-1 pays 2934.27 a year
B-2 pays 226.69 a year
refused: term: …
C-4 pays 3032.99 a year
at age 60 it is worth 0.00, or cover of 0.00
at age 61 it is worth 2873.41, or cover of 3167.33
at age 62 it is worth 6099.61, or cover of 6404.59
at age 63 it is worth 9500.00, or cover of 10000.00
2 in force
reserves are 17433.84
A-1 now pays 5174.04 a year
reserves are 17433.83
A-1 is paid 14302.71
refused: there is no policy A-1
reserves are 712.77";
pub(super) const VALUES: &str = "\
id,premium,reserve
A-1,2934.27,16721.07
\"B-2, revised\",226.69,1387.47
C-3,1701.92,19716.28";
const FOR_WINDOWS: [&str; 3] = [
    "-DCMAKE_SYSTEM_NAME=Windows",
    "-DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc",
    "-DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++",
];
const TARIFFS: [&str; 3] = ["from-law", "from-rates", "from-print"];

pub(super) fn by_pkg_config(site: &Site) -> Outcome<String> {
    let folder = site.take("ffi-examples/c")?;
    let bench = site.folder.join("c_call.c");
    crate::dist::copy(&root().join("benches/c_call.c"), &bench)?;
    site.build(["gcc", "-std=c99"], &[bench], "viager")?;
    site.build(["gcc", "-std=c99"], &[site.take("benches/c_named.c")?], "viager")?;
    for (name, expected) in [("quote.c", QUOTE), ("batch.c", BATCH)] {
        let program = site.build(["clang", "-std=c99"], &[folder.join(name)], "viager")?;
        expect(&capture(&mut site.command(program))?, expected)?;
    }
    // With no path to the shared library, this runs only if the link is static.
    let program =
        site.build(["gcc", "-std=c99"], &[folder.join("closing.c")], "--static viager")?;
    match_closing(site, &program)?;
    on_old_linux(site, &folder.join("quote.c"))?;
    Ok("the C examples run, built with pkg-config, and the shared library runs on glibc 2.28"
        .into())
}

fn on_old_linux(site: &Site, quote: &Path) -> Outcome {
    let (old, program, libraries) =
        (OldLinux::get()?, site.folder.join("old"), site.prefix.join("lib"));
    let mut gcc = site.command("gcc");
    gcc.args(old.link_flags())
        .arg("-I")
        .arg(site.prefix.join("include"))
        .arg(quote)
        .arg("-L")
        .arg(&libraries);
    capture(gcc.args(["-lviager", "-Wl,--allow-shlib-undefined", "-o"]).arg(&program))?;
    expect(&capture(&mut old.run(&program, &libraries)?)?, QUOTE)
}

/// Holds the C example's totals for a closing against those of the command line, to the bit.
fn match_closing(site: &Site, program: &Path) -> Outcome {
    let (basis, book) = closing();
    let printed = capture(site.built(program)?.args([&basis, &book]))?;
    let mut viager = site.command(debug_viager()?);
    let totals =
        capture(viager.arg("value").arg(book).args(["--totals", "-", "--basis"]).arg(basis))?;
    let (names, sums) = totals.trim().split_once('\n').ok_or("viager printed no totals")?;
    let read = |(name, sum): (&str, &str)| (name.to_owned(), sum.parse::<f64>().ok());
    let expected = names.split(',').zip(sums.split(',')).map(read);
    if printed.lines().filter_map(|line| line.split_once(' ')).map(read).eq(expected) {
        return Ok(());
    }
    Err(format!("closing.c printed\n{printed}\nand viager\n{totals}").into())
}

pub(super) fn c_by_cmake(site: &Site) -> Outcome<String> {
    let built = cmake(site, &site.take("ffi-examples/c")?)?;
    for (name, expected) in [("quote", QUOTE), ("batch", BATCH)] {
        expect(&capture(&mut site.built(&built.join(name))?)?, expected)?;
    }
    match_closing(site, &built.join("closing"))?;
    Ok("the C examples run, built with CMake on the shared and the static library".into())
}

pub(super) fn cpp_by_cmake(site: &Site) -> Outcome<String> {
    let folder = site.take("ffi-examples/cpp")?;
    let (built, basis) = (cmake(site, &folder)?, folder.join("basis.toml"));
    let commands = File::open(folder.join("commands.txt"))?;
    let mut admin = site.built(&built.join("admin"))?;
    expect(&capture_fed(admin.arg(&basis), commands.into(), Duration::MAX)?, ADMIN)?;
    let mut value = site.built(&built.join("value-policies"))?;
    expect(&capture(value.arg(basis).arg(folder.join("policies.csv")))?, VALUES)?;
    let data = site.take("tests/tariff/data")?;
    let matched = TARIFFS.map(|name| match_tariff(site, &built, &data.join(name)));
    let policies = matched.into_iter().sum::<Outcome<usize>>()?;
    Ok(format!(
        "the C++ examples run, built with CMake, and match {policies} policies of {} legacy tariffs to the cent",
        TARIFFS.len()
    ))
}

/// Holds the C++ example against the figures of the decimal tariff program, and counts the policies.
fn match_tariff(site: &Site, built: &Path, tariff: &Path) -> Outcome<usize> {
    let (basis, policies) = (tariff.with_extension("toml"), tariff.with_extension("csv"));
    let mut value = site.built(&built.join("value-policies"))?;
    let printed = capture(value.args([&basis, &policies]).args(["old_premium", "old_reserve"]))?;
    let (found, old) = (figures(&printed)?, fs::read_to_string(&policies)?);
    let expected = figures(&old)?;
    if found.len() != expected.len() || found.is_empty() {
        return Err(format!("{} policies gave {} results", expected.len(), found.len()).into());
    }
    // Both are rounded decimals, so they must be the very same numbers.
    match found.iter().zip(&expected).find(|(found, expected)| found != expected) {
        Some((found, expected)) => {
            Err(format!("{}: C++ gives {found:?}, not {expected:?}", policies.display()).into())
        }
        None => Ok(found.len()),
    }
}

/// The id, premium and reserve of each record: its first cell and its last two.
fn figures(file: &str) -> Outcome<Vec<(&str, f64, f64)>> {
    let records = file.lines().skip(1).map(|line| match line.split(',').collect::<Vec<_>>()[..] {
        [id, .., premium, reserve] => Ok((id, premium.parse()?, reserve.parse()?)),
        _ => Err(format!("`{line}` has no premium and reserve").into()),
    });
    records.collect()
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
    if site.is_windows {
        configure.args(FOR_WINDOWS).env("LDFLAGS", "-static");
    }
    capture(&mut configure)?;
    capture(site.command("cmake").arg("--build").arg(&built).args(["--parallel", "2"]))?;
    Ok(built)
}
