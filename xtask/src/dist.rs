//! Lays out what users get for one target: the command, the libraries, the headers and the add-ins.

pub mod archive;
mod system;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub use self::system::SONAME;
use self::system::System;
use crate::tools::toolchain::{Library, OldLinux, artifacts, cargo_for, host};
use crate::tools::wine::Windows;
use crate::tools::{Outcome, capture, cargo, ensure, output_folder, root, run};
use crate::{header, spreadsheets};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The profile that optimises only the calculations. The add-ins and the checks are built with it.
pub const QUICK: &str = "add-in";

/// The microcontroller that dist has a bare library for. Larger Cortex-M cores run its code too.
pub const DEVICE: &str = "thumbv6m-none-eabi";

/// Lays out everything for a target, or for this machine, and packs it.
pub fn make(triple: Option<String>) -> Outcome {
    let target = Target::new(triple, "release")?;
    let dist = target.lay_out_libraries()?;
    target.lay_out_command()?;
    // Somebody who wants only this machine's libraries may have no way to build for another target.
    if let Some(Err(error)) = target.is_host.then(lay_out_bare) {
        eprintln!("warning: there is no library for {DEVICE}: {error}");
    }
    spreadsheets::lay_out(&dist)?;
    println!("the archive is {}", archive::pack(&dist, &target.triple)?.display());
    Ok(())
}

/// Lays out the C header and the library for firmware, and gives the folder.
pub fn lay_out_bare() -> Outcome<PathBuf> {
    header::write(true)?;
    let dist = output_folder("dist")?;
    let mut build = cargo_for("rustc", Library::Core, DEVICE)?;
    build.args(["--package", "viager-capi", "--no-default-features", "--crate-type", "staticlib"]);
    capture(build.args(["--profile", "bare"]))?;
    copy(&root().join("include/viager.h"), &dist.join("include/viager.h"))?;
    let library = dist.join("lib").join(DEVICE).join("libviager.a");
    copy(&artifacts(DEVICE, "bare").join("libviager_capi.a"), &library)?;
    println!("the library for firmware is {}", library.display());
    Ok(dist)
}

/// A system to build for, and how well to optimise.
pub struct Target {
    pub triple: String,
    profile: &'static str,
    is_host: bool,
    system: System,
}

impl Target {
    /// With no triple, it is this machine.
    pub fn new(triple: Option<String>, profile: &'static str) -> Outcome<Self> {
        let host = host()?;
        let triple = triple.unwrap_or_else(|| host.clone());
        Ok(Self { system: System::of(&triple)?, is_host: triple == host, triple, profile })
    }

    fn folder(&self) -> Outcome<PathBuf> {
        output_folder(&if self.is_host { "dist".into() } else { format!("dist-{}", self.triple) })
    }

    /// Lays out the headers, the libraries and the files that find them, and gives the folder.
    pub fn lay_out_libraries(&self) -> Outcome<PathBuf> {
        header::write(true)?;
        let what = ["--package", "viager-capi", "--crate-type", "staticlib,cdylib"];
        let (built, dist) = (self.build(&what, self.system.naming_flag())?, self.folder()?);
        clear(&dist)?;
        for name in ["include", "LICENSE-MIT", "LICENSE-APACHE"] {
            copy(&root().join(name), &dist.join(name))?;
        }
        self.system.lay_out(&built, &dist, &self.triple)?;
        println!("the C and C++ libraries are in {}", dist.display());
        Ok(dist)
    }

    /// Adds the command line, and gives its path.
    pub fn lay_out_command(&self) -> Outcome<PathBuf> {
        let name = if self.system.is_windows() { "viager.exe" } else { "viager" };
        let built = self.build(&["--package", "viager-cli", "--bin", "viager"], None)?;
        let program = self.folder()?.join("bin").join(name);
        copy(&built.join(name), &program).map(|()| program)
    }

    /// Builds one library or program, and gives the folder that it is in.
    fn build(&self, what: &[&str], link_flag: Option<String>) -> Outcome<PathBuf> {
        let (mut command, built) = self.cargo()?;
        command.args(["--profile", self.profile]).args(what).arg("--");
        let mut flags: Vec<_> = link_flag.into_iter().collect();
        if self.triple == "x86_64-unknown-linux-gnu" {
            match OldLinux::get() {
                Ok(old) => flags.extend(old.link_flags()),
                Err(error) => {
                    eprintln!("warning: it will not run on an older Linux than this one: {error}")
                }
            }
        }
        run(command.args(flags.iter().map(|flag| format!("-Clink-arg={flag}")))).map(|()| built)
    }

    fn cargo(&self) -> Outcome<(Command, PathBuf)> {
        if self.is_host {
            let mut command = cargo();
            command.arg("rustc");
            return Ok((command, root().join("target").join(self.profile)));
        }
        let windows =
            [Windows::X86_64, Windows::I686].into_iter().find(|one| one.triple() == self.triple);
        ensure(windows.map(Windows::compiler).as_slice())?;
        Ok((cargo_for("rustc", Library::Std, &self.triple)?, artifacts(&self.triple, self.profile)))
    }
}

/// Clears away an earlier layout. The library for devices stays.
fn clear(dist: &Path) -> Outcome {
    let entries = |folder: PathBuf| fs::read_dir(folder).into_iter().flatten();
    for entry in entries(dist.into()).chain(entries(dist.join("lib"))) {
        match entry?.path() {
            path if path.ends_with("lib") || path.ends_with(DEVICE) => {}
            path if path.is_dir() => fs::remove_dir_all(path)?,
            path => fs::remove_file(path)?,
        }
    }
    Ok(())
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> Outcome {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))
        });
    }
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::copy(from, to).map_err(|error| format!("cannot copy {}: {error}", from.display()))?;
    Ok(())
}
