//! What each operating system calls its libraries, and how programs there find them.

use std::fs;
use std::path::Path;

use super::{VERSION, copy};
use crate::header;
use crate::tools::toolchain::linker;
use crate::tools::{Outcome, capture};

/// It changes only if a program that was linked earlier would break.
pub const SONAME: &str = "libviager.so.0";

/// Where each template goes. All their paths are relative, so that the folder can be moved.
const TEMPLATES: [(&str, &str); 5] = [
    ("lib/pkgconfig/viager.pc", include_str!("viager.pc")),
    ("lib/pkgconfig/viager-paths.pc", include_str!("viager-paths.pc")),
    ("lib/pkgconfig/viager-cxx.pc", include_str!("viager-cxx.pc")),
    ("lib/cmake/viager/viager-config.cmake", include_str!("viager-config.cmake")),
    ("lib/cmake/viager/viager-config-version.cmake", include_str!("viager-config-version.cmake")),
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum System {
    Linux,
    Mac,
    MinGw,
    Msvc,
}

impl System {
    pub(super) fn of(triple: &str) -> Outcome<Self> {
        let known = [
            ("linux-gnu", Self::Linux),
            ("apple-darwin", Self::Mac),
            ("windows-gnu", Self::MinGw),
            ("windows-msvc", Self::Msvc),
        ];
        let found = known.iter().find(|(ending, _)| triple.ends_with(ending));
        let endings = || known.map(|(ending, _)| ending).join(", ");
        Ok(found.ok_or_else(|| format!("{triple} does not end in one of {}", endings()))?.1)
    }

    pub(super) fn is_windows(self) -> bool {
        matches!(self, Self::MinGw | Self::Msvc)
    }

    /// The name by which a program asks for the shared library.
    fn soname(self) -> &'static str {
        match self {
            Self::Linux => SONAME,
            Self::Mac => "@rpath/libviager.dylib",
            Self::MinGw | Self::Msvc => "viager.dll",
        }
    }

    pub(super) fn naming_flag(self) -> Option<String> {
        let option = if self == Self::Linux { "soname" } else { "install_name" };
        (!self.is_windows()).then(|| format!("-Wl,-{option},{}", self.soname()))
    }

    /// What the static library needs beside it.
    fn libraries(self) -> &'static [&'static str] {
        match self {
            Self::Linux => &["pthread", "dl", "m"],
            Self::Mac => &["m"],
            Self::MinGw | Self::Msvc => {
                &["ws2_32", "userenv", "ntdll", "dbghelp", "bcrypt", "advapi32"]
            }
        }
    }

    /// Gives the libraries that cargo `built` their names in `dist`.
    pub(super) fn lay_out(self, built: &Path, dist: &Path, triple: &str) -> Outcome {
        let (made, shared) = match self {
            Self::Linux => ("libviager_capi.so", format!("lib/libviager.so.{VERSION}")),
            Self::Mac => ("libviager_capi.dylib", "lib/libviager.dylib".into()),
            Self::MinGw | Self::Msvc => ("viager_capi.dll", "bin/viager.dll".into()),
        };
        copy(&built.join(made), &dist.join(&shared))?;
        let (made, archive) = match self {
            Self::Msvc => ("viager_capi.lib", "lib/static/viager.lib"),
            Self::MinGw => ("libviager_capi.a", "lib/static/libviager.a"),
            Self::Linux | Self::Mac => ("libviager_capi.a", "lib/libviager.a"),
        };
        copy(&built.join(made), &dist.join(archive))?;
        if self.is_windows() {
            write_import_libraries(dist, triple)
        } else {
            self.link_other_names(dist)
        }?;

        let flags: Vec<_> = self.libraries().iter().map(|name| format!("-l{name}")).collect();
        let blanks = [
            ("@VERSION@", VERSION),
            ("@SHARED@", &shared),
            ("@SONAME@", self.soname()),
            ("@STATIC@", archive),
            ("@LIBRARIES@", &self.libraries().join(";")),
            ("@LIBRARY_FLAGS@", &flags.join(" ")),
        ];
        for (name, template) in TEMPLATES {
            let path = dist.join(name);
            fs::create_dir_all(path.parent().unwrap_or(dist))?;
            fs::write(
                path,
                blanks
                    .iter()
                    .fold(template.to_owned(), |text, (blank, filled)| text.replace(blank, filled)),
            )?;
        }
        Ok(())
    }

    fn link_other_names(self, dist: &Path) -> Outcome {
        let versioned = format!("libviager.so.{VERSION}");
        let mut links =
            vec![("static/libviager.a", "../libviager.a"), ("libviager-cxx.a", "libviager.a")];
        if self == Self::Linux {
            links.extend([(SONAME, versioned.as_str()), ("libviager.so", SONAME)]);
        }
        fs::create_dir_all(dist.join("lib/static"))?;
        for (link, to) in links {
            capture(
                std::process::Command::new("ln").args(["-s", to]).arg(dist.join("lib").join(link)),
            )?;
        }
        Ok(())
    }
}

/// One for MSVC and one for MinGW. Both take the same format, which Rust's own linker writes.
fn write_import_libraries(dist: &Path, triple: &str) -> Outcome {
    let (definition, library) = (dist.join("lib/viager.def"), dist.join("lib/viager.lib"));
    let calls: Vec<_> = header::calls(|_| true)?.into_iter().collect();
    fs::write(&definition, format!("LIBRARY viager.dll\nEXPORTS\n{}\n", calls.join("\n")))?;
    let machine = match triple.split('-').next() {
        Some("i686") => "/machine:x86",
        Some("aarch64") => "/machine:arm64",
        _ => "/machine:x64",
    };
    let files = [format!("/def:{}", definition.display()), format!("/out:{}", library.display())];
    capture(linker("link")?.args(["/lib", machine]).args(files))?;
    copy(&library, &dist.join("lib/libviager.dll.a"))
}
