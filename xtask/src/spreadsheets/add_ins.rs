//! Builds the add-ins, and packs the Calc extension.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::sources;
use crate::catalogue;
use crate::dist::QUICK as PROFILE;
use crate::tools::toolchain::{Library, artifacts, cargo_for};
use crate::tools::wine::Windows;
use crate::tools::{Outcome, cargo, ensure, root, run};

pub const BOTH_WINDOWS: [Windows; 2] = [Windows::X86_64, Windows::I686];

const LICENCES: [&str; 2] = ["LICENSE-MIT", "LICENSE-APACHE"];
const EXTENSION_FILES: [&str; 5] =
    ["META-INF/manifest.xml", "description.xml", "functions.idl", "functions.xcu", "add_in.py"];

pub const fn xll_name(windows: Windows) -> &'static str {
    match windows {
        Windows::X86_64 => "viager64.xll",
        Windows::I686 => "viager32.xll",
    }
}

/// Fills the folder afresh, and says which XLLs were left out for lack of a toolchain.
pub fn build(folder: &Path) -> Outcome<Vec<String>> {
    catalogue::write(true)?;
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir_all(folder)?;
    catalogue::generate("example", folder)?;
    let module = fs::read_to_string(sources().join("viager.bas"))?;
    fs::write(folder.join("viager.bas"), module.replace('\n', "\r\n"))?;

    run(as_library(cargo().arg("rustc")))?;
    let built = root().join(format!("target/{PROFILE}/{DLL_PREFIX}viager_xll{DLL_SUFFIX}"));
    let mut libraries = vec![(format!("{OS}-{ARCH}/viager{DLL_SUFFIX}"), built)];
    let mut left_out = Vec::new();
    for windows in BOTH_WINDOWS {
        // Windows itself builds them with Microsoft's linker.
        let (name, is_native) = (xll_name(windows), cfg!(all(windows, target_env = "msvc")));
        let triple = &windows.triple().replace("-gnu", if is_native { "-msvc" } else { "-gnu" });
        let linker = if is_native { Ok(()) } else { ensure(&[windows.compiler()]) };
        match linker.and_then(|()| cargo_for("rustc", Library::Std, triple)) {
            Ok(mut cargo) => {
                run(as_library(&mut cargo))?;
                fs::copy(artifacts(triple, PROFILE).join("viager_xll.dll"), folder.join(name))?;
                libraries.push((format!("windows/{name}"), folder.join(name)));
            }
            Err(error) => left_out.push(format!("{name} was not built: {error}")),
        }
    }
    pack_extension(&folder.join("viager.oxt"), libraries)?;
    Ok(left_out)
}

fn as_library(cargo_rustc: &mut Command) -> &mut Command {
    cargo_rustc.args(["--package", "viager-xll", "--lib", "--crate-type", "cdylib"]);
    cargo_rustc.args(["--profile", PROFILE])
}

/// `libraries` has each one's place in the extension, where add_in.py looks for it, and its file.
fn pack_extension(path: &Path, libraries: Vec<(String, PathBuf)>) -> Outcome {
    let own = EXTENSION_FILES.map(|name| (name.to_owned(), sources().join("calc").join(name)));
    let licences = LICENCES.map(|name| (name.to_owned(), root().join(name)));
    let mut extension = ZipWriter::new(File::create(path)?);
    for (name, file) in own.into_iter().chain(licences).chain(libraries) {
        let mut content = fs::read(file)?;
        if name == "description.xml" {
            let version = env!("CARGO_PKG_VERSION");
            content = String::from_utf8(content)?.replace("@VERSION@", version).into();
        }
        extension.start_file(name, SimpleFileOptions::default().compression_level(Some(1)))?;
        extension.write_all(&content)?;
    }
    extension.finish()?;
    Ok(())
}
