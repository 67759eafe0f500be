//! Building for other targets.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{Outcome, cached, capture, cargo, lock, may_install, root};

/// How much of the standard library a build needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Library {
    Core,
    Std,
}

/// `cargo SUBCOMMAND --target TRIPLE`, to which the caller adds the package and the profile.
///
/// It uses rustup's standard library for the target. Without that, it builds from source.
pub fn cargo_for(subcommand: &str, library: Library, triple: &str) -> Outcome<Command> {
    let mut command = cargo();
    command.arg(subcommand).arg("--target-dir").arg(root().join("target/cross"));
    command.args(["--target", triple]);

    let _turn = lock("rustup")?;
    let rustlib = sysroot()?.join("lib/rustlib");
    let is_prebuilt = || rustlib.join(triple).join("lib").is_dir();
    if !is_prebuilt() {
        may_install(&format!("Rust's library for {triple}: rustup target add {triple}"))?;
        try_rustup("target", triple);
    }
    if !is_prebuilt() {
        build_from_source(&mut command, library, triple)?;
    }
    Ok(command)
}

/// Where a build by [`cargo_for`] leaves its files. The folder of the `dev` profile is `debug`.
pub fn artifacts(triple: &str, profile: &str) -> PathBuf {
    root().join("target/cross").join(triple).join(profile)
}

/// The linker that comes with Rust, in its `gnu`, `wasm` or `link` flavour.
pub fn linker(flavour: &str) -> Outcome<Command> {
    let mut command = Command::new(Path::new(&print("target-libdir")?).join("../bin/rust-lld"));
    command.args(["-flavor", flavour]).env("LD_LIBRARY_PATH", sysroot()?.join("lib"));
    Ok(command)
}

/// The triple of this machine.
pub fn host() -> Outcome<String> {
    print("host-tuple")
}

fn sysroot() -> Outcome<PathBuf> {
    print("sysroot").map(PathBuf::from)
}

fn print(what: &str) -> Outcome<String> {
    Ok(capture(Command::new("rustc").args(["--print", what]))?.trim().to_owned())
}

/// A failure is only a note, because there is another way to get each part.
fn try_rustup(kind: &str, name: &str) {
    eprintln!("installing {name}");
    if let Err(error) = capture(Command::new("rustup").args([kind, "add", name])) {
        eprintln!("note: {}", error.to_string().trim_end());
    }
}

fn build_from_source(command: &mut Command, library: Library, triple: &str) -> Outcome {
    let sysroot = sysroot_with_source()?;
    command.env("RUSTC", sysroot.join("bin/rustc")).env("RUSTC_BOOTSTRAP", "1");
    command.arg(match library {
        Library::Core => "-Zbuild-std=core",
        Library::Std => "-Zbuild-std=std,panic_unwind",
    });
    if library == Library::Std && triple == "i686-pc-windows-gnu" {
        let folder = start_up_objects(&sysroot)?.display().to_string();
        let flags = format!("target.i686-pc-windows-gnu.rustflags = ['-L', {folder:?}]");
        command.args(["--config", &flags]);
    }
    Ok(())
}

/// The compiler's own folder if it can have the library's source, or else a copy that has.
fn sysroot_with_source() -> Outcome<PathBuf> {
    let own = sysroot()?;
    let has_source = || own.join("lib/rustlib/src/rust/library").is_dir();
    if !has_source() {
        try_rustup("component", "rust-src");
    }
    if has_source() {
        return Ok(own);
    }
    let version = capture(Command::new("rustc").arg("--version"))?;
    let number = version.split(' ').nth(1).ok_or("rustc gives no version")?;
    cached(&format!("rust-{number}"), &version, |copy| {
        let package = copy.join("package");
        from_conda_forge(&package, &[&format!("rust-src={number}")]).map_err(|error| {
            format!(
                "install rustup or micromamba, to get Rust's library for other targets: {error}"
            )
        })?;
        capture(Command::new("cp").arg("-a").args([&own.join("bin"), &own.join("lib"), copy]))?;
        Ok(fs::rename(package.join("lib/rustlib/src"), copy.join("lib/rustlib/src"))?)
    })
}

/// The two objects that 32-bit Windows needs for unwinding, which cargo does not build.
fn start_up_objects(sysroot: &Path) -> Outcome<PathBuf> {
    let version = capture(Command::new("rustc").arg("--version"))?;
    cached("i686-start-up", &version, |folder| {
        for name in ["rsbegin", "rsend"] {
            let mut rustc = Command::new(sysroot.join("bin/rustc"));
            rustc.env("RUSTC_BOOTSTRAP", "1").args(["--target=i686-pc-windows-gnu", "--emit=obj"]);
            rustc.arg(sysroot.join(format!("lib/rustlib/src/rust/library/rtstartup/{name}.rs")));
            capture(rustc.arg("-o").arg(folder.join(format!("{name}.o"))))?;
        }
        Ok(())
    })
}

/// Unpacks packages, without those that they depend on.
fn from_conda_forge(folder: &Path, packages: &[&str]) -> Outcome {
    let mut micromamba = Command::new("micromamba");
    micromamba.args(["create", "--yes", "--no-deps", "--channel", "conda-forge", "--prefix"]);
    capture(micromamba.arg(folder).args(packages)).map(drop)
}

/// The libraries of an old x86-64 Linux, whose glibc is 2.28. What is linked with them runs on any later one.
pub struct OldLinux(PathBuf);

impl OldLinux {
    pub fn get() -> Outcome<Self> {
        const PACKAGES: [&str; 2] = ["sysroot_linux-64=2.28", "libgcc"];
        let folder = cached("old-linux", &PACKAGES.join(" "), |folder| {
            may_install("conda-forge's glibc 2.28, by micromamba")?;
            from_conda_forge(&folder.join("packages"), &PACKAGES)
        })?;
        Ok(Self(folder.join("packages")))
    }

    fn sysroot(&self) -> PathBuf {
        self.0.join("x86_64-conda-linux-gnu/sysroot")
    }

    /// What a C compiler needs to link with them.
    pub fn link_flags(&self) -> [String; 4] {
        let (root, own) = (self.sysroot().display().to_string(), self.0.join("lib"));
        let folder = format!("{root}/usr/lib64");
        [
            format!("--sysroot={root}"),
            format!("-B{folder}"),
            format!("-L{folder}"),
            format!("-L{}", own.display()),
        ]
    }

    /// A command that runs a program on them, and on the libraries in one more folder.
    pub fn run(&self, program: &Path, libraries: &Path) -> Outcome<Command> {
        let system = self.sysroot().join("lib64");
        let mut loader = Command::new(system.join("ld-linux-x86-64.so.2"));
        let folders = std::env::join_paths([&system, &self.0.join("lib"), libraries])?;
        loader.arg("--library-path").arg(folders).arg(program);
        Ok(loader)
    }
}
