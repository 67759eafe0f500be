//! Building programs for Windows, and running them under Wine.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use super::{Outcome, Program, cached, capture, capture_within, may_install, root};

const WINE: Program = Program { name: "/usr/lib/wine/wine64", packages: &["wine", "wine64"] };
const PATCHELF: Program = Program { name: "patchelf", packages: &["patchelf"] };

/// What Debian's 32-bit Wine needs to run a program with no window.
const WINE_32: [&str; 6] =
    ["wine", "wine32:i386", "libwine:i386", "libc6:i386", "libgcc-s1:i386", "libz-mingw-w64"];

/// A Windows target.
#[derive(Clone, Copy, PartialEq)]
pub enum Windows {
    X86_64,
    I686,
}

impl Windows {
    pub const fn triple(self) -> &'static str {
        match self {
            Self::X86_64 => "x86_64-pc-windows-gnu",
            Self::I686 => "i686-pc-windows-gnu",
        }
    }

    /// The C compiler, which cargo also needs to link a program or a DLL.
    pub const fn compiler(self) -> Program {
        match self {
            Self::X86_64 => Program {
                name: "x86_64-w64-mingw32-gcc",
                packages: &["gcc-mingw-w64-x86-64-win32"],
            },
            Self::I686 => {
                Program { name: "i686-w64-mingw32-gcc", packages: &["gcc-mingw-w64-i686-win32"] }
            }
        }
    }

    /// All that building and running take, for one call of [`ensure`](super::ensure).
    pub const fn programs(self) -> [Program; 2] {
        match self {
            Self::X86_64 => [self.compiler(), WINE],
            Self::I686 => [self.compiler(), PATCHELF],
        }
    }

    /// A command that runs a Windows program. Its lines end in CRLF.
    pub fn wine(self, program: &Path) -> Outcome<Command> {
        let version = capture(self.loader()?.arg("--version"))?;
        let prefix = cached(&format!("wine-prefix-{}", self.triple()), &version, |prefix| {
            let mut boot = self.loader()?;
            boot.env("WINEPREFIX", prefix).args(["wineboot", "--init"]);
            capture_within(&mut boot, Duration::from_secs(300)).map(drop)
        })?;
        let mut command = self.loader()?;
        command.env("WINEPREFIX", prefix).arg(program);
        Ok(command)
    }

    /// Puts a library beside programs, which Rust's need and Debian's Wine lacks.
    pub fn supply_random_numbers(self, folder: &Path) -> Outcome {
        let mut compiler = self.compiler().command()?;
        compiler.args(["-Wall", "-Wextra", "-Werror", "-shared", "-static", "-Wl,--kill-at"]);
        compiler.arg(root().join("xtask/src/tools/bcryptprimitives.c"));
        capture(compiler.arg("-o").arg(folder.join("bcryptprimitives.dll"))).map(drop)
    }

    fn loader(self) -> Outcome<Command> {
        let mut command = match self {
            Self::X86_64 => WINE.command()?,
            Self::I686 => loader_32()?,
        };
        // With no display, .NET, browser or menus, Wine asks nothing and stays inside its prefix.
        command.env_remove("DISPLAY").env("WINEDEBUG", "-all");
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
        Ok(command)
    }
}

fn loader_32() -> Outcome<Command> {
    let folder = cached("wine-32", &WINE_32.join(" "), unpack_wine_32)?;
    let programs = folder.join("usr/lib/wine");
    let mut command = Command::new(programs.join("wine"));
    command
        .env("LD_LIBRARY_PATH", folder.join("lib/i386-linux-gnu"))
        .env("WINEARCH", "win32")
        .env("WINELOADER", programs.join("wine"))
        .env("WINESERVER", programs.join("wineserver32"))
        .env("WINEPATH", folder.join("usr/i686-w64-mingw32/lib"));
    Ok(command)
}

/// Installing these packages would add an architecture to the system and upgrade its C library.
fn unpack_wine_32(folder: &Path) -> Outcome {
    may_install("Debian's 32-bit Wine")?;
    let downloads = folder.join("downloads");
    for package in download(&WINE_32, &downloads)? {
        capture(Command::new("dpkg").arg("--extract").arg(package).arg(folder))?;
    }
    fs::remove_dir_all(downloads)?;
    for program in ["usr/lib/wine/wine", "usr/lib/wine/wineserver32"] {
        let paths = ["lib/i386-linux-gnu/ld-linux.so.2", program].map(|path| folder.join(path));
        capture(PATCHELF.command()?.arg("--set-interpreter").args(paths))?;
    }
    let libraries = folder.join("usr/lib/i386-linux-gnu/wine/i386-windows");
    fs::copy(folder.join("usr/i686-w64-mingw32/lib/zlib1.dll"), libraries.join("zlib1.dll"))?;
    Ok(())
}

/// Fetches Debian packages of either x86 architecture, leaving the system's lists as they are.
fn download(packages: &[&str], folder: &Path) -> Outcome<Vec<PathBuf>> {
    let lists = folder.join("lists");
    fs::create_dir_all(lists.join("partial"))?;
    let apt = || {
        let mut apt = Command::new("apt-get");
        apt.current_dir(folder).arg("-o").arg(format!("Dir::State::Lists={}", lists.display()));
        apt.args(["-o", "APT::Architectures::=amd64", "-o", "APT::Architectures::=i386"]);
        apt.args(["-o", "Dir::Cache::pkgcache=", "-o", "Dir::Cache::srcpkgcache="]);
        apt
    };
    capture(apt().arg("update"))?;
    capture(apt().arg("download").args(packages))?;
    fs::remove_dir_all(&lists)?;
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect()
}
