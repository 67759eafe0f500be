//! Builds the spreadsheet add-ins, and runs them in LibreOffice and under Wine.

mod add_ins;
mod declares;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use self::add_ins::{BOTH_WINDOWS, xll_name};
use crate::catalogue;
use crate::tools::wine::Windows;
use crate::tools::{Outcome, Program, capture, capture_within, ensure, root};

const CALC: [Program; 2] = [
    Program {
        name: "/usr/lib/libreoffice/program/libsclo.so",
        packages: &["libreoffice-calc-nogui"],
    },
    Program { name: "/usr/lib/python3/dist-packages/uno.py", packages: &["python3-uno"] },
];

const LONGEST_RUN: Duration = Duration::from_secs(900);

/// Builds the add-ins into `dist/spreadsheet`. An XLL whose toolchain is missing earns a warning.
pub fn lay_out(dist: &Path) -> Outcome {
    let folder = dist.join("spreadsheet");
    let left_out = add_ins::build(&folder)?;
    println!("the spreadsheet add-ins are in {}", folder.display());
    left_out.iter().for_each(|reason| eprintln!("warning: {reason}"));
    Ok(())
}

pub fn check() -> Outcome {
    let copy = fresh_add_ins()?;
    let folder = copy.path();
    catalogue::generate("cases", folder)?;
    fs::copy(root().join(catalogue::LISTING), folder.join("catalogue.txt"))?;
    let module = fs::read_to_string(folder.join("viager.bas"))?;
    for windows in BOTH_WINDOWS {
        fs::write(folder.join("declared.h"), declares::header(&module, windows)?)?;
        under_wine(windows, folder, &["declares.c"], &[])?;
        under_wine(windows, folder, &["check.c", "cases.c", "heap.c"], &["cases.txt"])?;
    }
    in_calc("check.py", folder)
}

pub fn bench() -> Outcome {
    let copy = fresh_add_ins()?;
    in_calc("bench.py", copy.path())?;
    // Both are timed, even if the first is too slow.
    let outcomes = BOTH_WINDOWS.map(|windows| under_wine(windows, copy.path(), &["bench.c"], &[]));
    let faults = outcomes.into_iter().filter_map(|outcome| Some(outcome.err()?.to_string()));
    let faults: String = faults.collect();
    if faults.is_empty() { Ok(()) } else { Err(faults.into()) }
}

fn sources() -> PathBuf {
    root().join("ffi-examples/spreadsheet")
}

/// All that [`lay_out`] makes, in a folder that an ordinary user can reach.
fn fresh_add_ins() -> Outcome<TempDir> {
    ensure(&[CALC, Windows::X86_64.programs(), Windows::I686.programs()].concat())?;
    let folder = tempfile::tempdir()?;
    match add_ins::build(folder.path())?.pop() {
        Some(left_out) => Err(left_out.into()),
        None => Ok(folder),
    }
}

/// Builds a program on the stand-in for Excel, and runs it on the XLL.
fn under_wine(windows: Windows, folder: &Path, files: &[&str], arguments: &[&str]) -> Outcome {
    // Apart from the XLL, so that Windows does not find that by its name alone.
    let apart = tempfile::tempdir()?;
    let program = apart.path().join("host.exe");
    windows.supply_random_numbers(apart.path())?;
    let host = ["host.c", "registration.c"];
    capture(compiler(windows, &program)?.args(host).args(files).arg("-I").arg(folder))?;

    let mut wine = windows.wine(&program)?;
    wine.current_dir(apart.path()).env("LC_ALL", "C.UTF-8");
    wine.args([&xll_name(windows)].into_iter().chain(arguments).map(|file| folder.join(file)));
    print!("{}: {}", xll_name(windows), capture_within(&mut wine, LONGEST_RUN)?.replace('\r', ""));
    Ok(())
}

fn compiler(windows: Windows, output: &Path) -> Outcome<Command> {
    let mut compiler = windows.compiler().command()?;
    compiler.current_dir(sources().join("tests/excel")).arg("-o").arg(output);
    compiler.args(["-std=c11", "-O1", "-Wall", "-Wextra", "-Werror", "-static", "-Wl,--kill-at"]);
    // The stack pointer then stays put within a function, unless a callee moves it.
    compiler.args(["-maccumulate-outgoing-args", "-fno-omit-frame-pointer"]);
    Ok(compiler)
}

fn in_calc(script: &str, folder: &Path) -> Outcome {
    // Only the system's Python has LibreOffice's module.
    let mut python = Command::new("/usr/bin/python3");
    python.arg("-B").arg(sources().join("tests/calc").join(script)).arg(folder);
    print!("{}", capture_within(&mut python, LONGEST_RUN)?);
    Ok(())
}
