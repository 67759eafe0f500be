//! The proof that every target gives the host's bits. The program that they run is in `tests/cross`.

mod results;
pub mod target;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, thread};

use self::target::Target;
use crate::tools::toolchain::{Library, artifacts, cargo_for, host};
use crate::tools::{Outcome, capture, capture_within, cargo, ensure, output_folder, root};

const DIGEST: &str = "tests/cross/digest.txt";
/// The one set that the runner leaves out on microcontrollers.
const NOT_ON_BOARDS: &str = "prepared-continuous ";
const PATIENCE: Duration = Duration::from_secs(1800);

/// Runs the cases on the host and on every target, and prints a line for each.
pub fn check() -> Outcome {
    thread::scope(|scope| {
        scope.spawn(install);
        check_all(&run_on_host()?)
    })
}

fn check_all(results: &str) -> Outcome {
    let triple = host()?;
    let mut failures = usize::from(!announce(&triple, check_digest(results)));
    thread::scope(|scope| {
        // A build keeps one core busy, so each target runs while the next is built.
        let runs = Target::ALL.map(|target| {
            let library = build(target);
            scope.spawn(move || check_target(target, &library?, results))
        });
        failures += usize::from(!announce(&triple, check_vectorised(results)));
        for (target, run) in Target::ALL.into_iter().zip(runs) {
            let verdict = run.join().unwrap_or_else(|_| Err("its check panicked".into()));
            failures += usize::from(!announce(target.triple(), verdict));
        }
    });
    if failures == 0 { Ok(()) } else { Err(format!("{failures} of the checks failed").into()) }
}

/// Writes the digest of the host's results, which must still have their expected values.
pub fn update_digest() -> Outcome {
    Ok(fs::write(root().join(DIGEST), results::digest(&run_on_host()?))?)
}

/// Installs everything at once while the builds run. A target that still lacks a program fails.
fn install() {
    let programs: Vec<_> = Target::ALL.into_iter().flat_map(Target::programs).collect();
    if let Err(error) = ensure(&programs) {
        eprintln!("error: {error}");
    }
}

/// An ordinary debug build, in which the compiler uses no SIMD.
fn run_on_host() -> Outcome<String> {
    let results = capture(cargo().args(["run", "--quiet", "--package", "cross-runner"]))?;
    fs::write(output_folder("cross")?.join("host.txt"), &results)?;
    Ok(results)
}

/// A build in which the compiler may use all the SIMD and fused instructions of this processor.
fn check_vectorised(host: &str) -> Outcome<String> {
    let mut cargo = cargo();
    cargo.args(["run", "--quiet", "--release", "--package", "cross-runner", "--target-dir"]);
    cargo.arg(output_folder("cross/native")?).env("RUSTFLAGS", "-C target-cpu=native");
    results::compare(host, &capture(cargo.env("CARGO_PROFILE_RELEASE_LTO", "off"))?)?;
    Ok(format!("{} results, the same bits with this processor's SIMD", host.lines().count()))
}

fn check_digest(results: &str) -> Outcome<String> {
    let committed = fs::read_to_string(root().join(DIGEST)).unwrap_or_default();
    if results::compare(&results::digest(results), &committed).is_err() {
        let repair = "If the change is meant, run: cargo xtask cross --update-digest";
        return Err(format!("the host's bits are not those of {DIGEST}. {repair}").into());
    }
    Ok(format!("{} results, as expected and as in {DIGEST}", results.lines().count()))
}

fn build(target: Target) -> Outcome<PathBuf> {
    let mut cargo = cargo_for("rustc", Library::Core, target.triple())?;
    cargo.args(["--package", "cross-runner", "--lib", "--crate-type", "staticlib"]);
    capture(cargo.args(["--profile", "bare"]))?;
    Ok(artifacts(target.triple(), "bare").join("libcross_runner.a"))
}

fn check_target(target: Target, library: &Path, host: &str) -> Outcome<String> {
    let program = target.link(library)?;
    let mut emulator = target.emulator(&program)?;
    let start = Instant::now();
    let results = capture_within(&mut emulator, PATIENCE)?;
    fs::write(output_folder("cross")?.join(format!("{}.txt", target.triple())), &results)?;
    let is_due = |line: &&str| !(target.is_board() && line.starts_with(NOT_ON_BOARDS));
    results::compare(&host.split_inclusive('\n').filter(is_due).collect::<String>(), &results)?;
    let (count, seconds) = (results.lines().count(), start.elapsed().as_secs_f64());
    Ok(format!("{count} results, the same bits as the host, in {seconds:.1} s"))
}

/// Prints a target's line, and returns whether it passed.
fn announce(triple: &str, verdict: Outcome<String>) -> bool {
    match &verdict {
        Ok(summary) => println!("{triple:<30}ok      {summary}"),
        Err(error) => {
            let error = error.to_string();
            let (summary, details) = error.split_once('\n').unwrap_or((&error, ""));
            println!("{triple:<30}FAILED  {summary}");
            eprint!("{details}");
        }
    }
    verdict.is_ok()
}
