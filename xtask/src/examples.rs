//! Tests the C and C++ libraries as a user gets them: from a moved copy of dist, outside the tree.

mod first_release;
mod programs;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::dist::Target;
use crate::tools::wine::Windows;
use crate::tools::{Outcome, Program, capture, cargo, closing, debug_viager, ensure, root};
use crate::{dist, header, proof};

const PROGRAMS: [Program; 8] = [
    Program { name: "gcc", packages: &["gcc"] },
    Program { name: "g++", packages: &["g++"] },
    Program { name: "clang", packages: &["clang"] },
    Program { name: "cmake", packages: &["cmake"] },
    Program { name: "make", packages: &["make"] },
    Program { name: "pkg-config", packages: &["pkg-config"] },
    Program { name: "readelf", packages: &["binutils"] },
    Program { name: "valgrind", packages: &["valgrind"] },
];

const WINDOWS: Windows = Windows::X86_64;
const STRICT: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-pedantic"];

/// A folder outside the tree, with a copy of dist in it.
struct Site {
    folder: PathBuf,
    prefix: PathBuf,
    /// Whether dist is for Windows, and programs run under Wine.
    is_windows: bool,
}

type Check = fn(&Site) -> Outcome<String>;

pub fn check() -> Outcome {
    ensure(&PROGRAMS)?;
    let temporary = tempfile::tempdir()?;
    let (folder, prefix) = (temporary.path().to_owned(), temporary.path().join("moved"));
    let site = Site { folder, prefix, is_windows: false };
    dist::copy(&Target::new(None, dist::QUICK)?.lay_out_libraries()?, &site.prefix)?;
    let checks: [Check; 9] = [
        headers,
        exports,
        c_tests,
        cpp_tests,
        same_books,
        programs::by_pkg_config,
        programs::c_by_cmake,
        programs::cpp_by_cmake,
        first_release::check,
    ];
    checks.into_iter().try_for_each(|check| check(&site).map(|passed| println!("{passed}")))
}

/// Packs the archive for Windows, and runs its command and the examples on what that unpacks to.
pub fn check_windows() -> Outcome {
    let compiler =
        Program { name: "x86_64-w64-mingw32-g++", packages: &["g++-mingw-w64-x86-64-win32"] };
    ensure(&[&PROGRAMS[..], &WINDOWS.programs(), &[compiler]].concat())?;
    let (target, temporary) =
        (Target::new(Some(WINDOWS.triple().into()), dist::QUICK)?, tempfile::tempdir()?);
    let layout = target.lay_out_libraries()?;
    target.lay_out_command()?;
    let archive = dist::archive::pack(&layout, &target.triple)?;
    capture(
        Command::new("sha256sum")
            .current_dir(archive.with_file_name(""))
            .arg("--check")
            .arg(archive.with_extension("zip.sha256")),
    )?;
    zip::ZipArchive::new(std::fs::File::open(&archive)?)?.extract(temporary.path())?;
    let prefix = temporary.path().join(archive.file_stem().unwrap_or_default());
    let site = Site { folder: temporary.path().to_owned(), prefix, is_windows: true };
    WINDOWS.supply_random_numbers(&site.prefix.join("bin"))?;

    let (basis, book) = closing();
    for job in ["value", "project", "solvency"] {
        let ask =
            |mut viager: Command| capture(viager.arg(job).arg(&book).arg("--basis").arg(&basis));
        if ask(site.built(&site.prefix.join("bin/viager"))?)? != ask(Command::new(debug_viager()?))?
        {
            return Err(format!("viager.exe {job} does not print what viager does on Linux").into());
        }
    }
    println!("under Wine, viager.exe gives Linux's bits for a closing");
    let checks: [Check; 2] = [programs::c_by_cmake, programs::cpp_by_cmake];
    checks
        .into_iter()
        .try_for_each(|check| check(&site).map(|passed| println!("under Wine, {passed}")))
}

impl Site {
    /// A command that runs a program which was built for dist's system, and finds its own libraries.
    fn built(&self, program: &Path) -> Outcome<Command> {
        let mut command = if self.is_windows {
            WINDOWS.wine(&program.with_extension("exe"))?
        } else {
            Command::new(program)
        };
        command.current_dir(&self.folder).env("WINEPATH", self.prefix.join("bin"));
        Ok(command)
    }

    /// A command that runs in the folder, and finds the moved libraries.
    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.folder).env("PKG_CONFIG_PATH", self.prefix.join("lib/pkgconfig"));
        command.env("LD_LIBRARY_PATH", self.prefix.join("lib"));
        command
    }

    /// Copies a folder of the project here, and gives its new path.
    fn take(&self, folder: &str) -> Outcome<PathBuf> {
        let copy = self.folder.join(folder);
        dist::copy(&root().join(folder), &copy).map(|()| copy)
    }

    /// Builds a program with the flags that pkg-config gives for a package, which may follow an option.
    fn build(&self, compiler: [&str; 2], sources: &[PathBuf], package: &str) -> Outcome<PathBuf> {
        let flags = capture(
            self.command("pkg-config").args(["--cflags", "--libs"]).args(package.split(' ')),
        )?;
        let program = sources[0].with_extension("");
        let mut command = self.command(compiler[0]);
        command
            .arg(compiler[1])
            .args(STRICT)
            .arg("-gdwarf-4")
            .args(sources)
            .arg("-o")
            .arg(&program);
        capture(command.args(flags.split_whitespace()).args(["-lm", "-pthread"]))?;
        Ok(program)
    }

    fn under_valgrind(&self, program: &Path) -> Outcome<String> {
        let options = [
            "--quiet",
            "--error-exitcode=1",
            "--leak-check=full",
            "--errors-for-leak-kinds=definite",
        ];
        capture(self.command("valgrind").args(options).arg(program))
    }
}

fn headers(site: &Site) -> Outcome<String> {
    // One target has 32 bits, as implicit padding may show at either width.
    let c = ["-xc", "-std=c99", "-Wpadded"].as_slice();
    let small = [c, &["--target=thumbv6m-none-eabi", "-ffreestanding"]].concat();
    let cpp = ["-xc++", "-std=c++17", "-Wconversion"].as_slice();
    for (compiler, language, header) in [
        ("gcc", c, "viager.h"),
        ("clang", c, "viager.h"),
        ("clang", &small, "viager.h"),
        ("gcc", cpp, "viager.h"),
        ("clang", cpp, "viager.h"),
        ("gcc", cpp, "viager.hpp"),
        ("clang", cpp, "viager.hpp"),
    ] {
        let source = site.folder.join("header");
        std::fs::write(&source, format!("#include <{header}>\n"))?;
        let mut command = site.command(compiler);
        command.args(language).args(STRICT).args(["-fsyntax-only", "-I"]);
        capture(command.arg(site.prefix.join("include")).arg(source))?;
    }
    Ok("the headers compile strictly as C99 and C++17, under gcc and clang".into())
}

fn exports(site: &Site) -> Outcome<String> {
    let library = site.prefix.join("lib/libviager.so");
    let exports = proof::symbols(&library, "--defined-only")?;
    header::ensure_all("the shared library's exports", &exports, |_| true)?;
    if !capture(site.command("readelf").arg("--dynamic").arg(library))?.contains(dist::SONAME) {
        return Err(format!("the shared library's soname is not {}", dist::SONAME).into());
    }
    Ok(format!("{} exports the header's {} calls, and nothing else", dist::SONAME, exports.len()))
}

fn c_tests(site: &Site) -> Outcome<String> {
    let folder = site.take("crates/viager-capi/tests/c")?;
    let sources =
        ["main.c", "spoil.c", "bad_calls.c", "bases.c", "policies.c", "books.c", "tools.c"];
    let program =
        site.build(["gcc", "-std=c99"], &sources.map(|name| folder.join(name)), "viager")?;
    let (mut tried, mut ways) = (BTreeSet::new(), 0);
    for line in site.under_valgrind(&program)?.lines() {
        let (call, count) = line.split_once(' ').ok_or("the C tests printed a stray line")?;
        tried.insert(call.to_owned());
        ways += count.parse::<u32>()?;
    }
    header::ensure_all("the calls that the C tests try", &tried, |_| true)?;
    Ok(format!(
        "the C tests pass under Valgrind, with {ways} spoiled calls of all {} exports",
        tried.len()
    ))
}

fn cpp_tests(site: &Site) -> Outcome<String> {
    let source = site.take("crates/viager-capi/tests/cpp")?.join("classes.cpp");
    site.under_valgrind(&site.build(["clang++", "-std=c++20"], &[source], "viager")?)?;
    Ok("the C++ tests pass under Valgrind".into())
}

/// The part of the suite on front ends that needs a compiled program.
fn same_books(site: &Site) -> Outcome<String> {
    let source = site.take("crates/viager-capi/tests/cpp")?.join("front_end.cpp");
    let program = site.build(["g++", "-std=c++17"], &[source], "viager-cxx")?;
    let mut test = cargo();
    test.args([
        "test",
        "--package",
        "viager-cli",
        "--test",
        "all",
        "--",
        "--ignored",
        "front_ends",
    ]);
    if !capture(test.env("VIAGER_CPP_FRONT_END", program))?.contains("ok. 1 passed") {
        return Err("the test of the C++ front end did not run".into());
    }
    Ok("C++ gives the command line's bits and refusals on every book".into())
}
