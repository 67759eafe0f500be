//! Files that appear whole or not at all.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Output;
use super::links::resolve;
use super::text::visible;

/// An output that is open.
pub(super) enum Destination {
    Standard(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Direct(File),
    /// A terminal, on which control characters are made visible.
    Terminal(Box<dyn Write + Send>),
    Draft(Draft),
}

impl Destination {
    pub(super) fn open(output: &Output) -> io::Result<Self> {
        let direct = match output {
            Output::Standard if output.is_terminal() => {
                return Ok(Self::Terminal(Box::new(io::stdout())));
            }
            Output::Standard => return Ok(Self::Standard(io::stdout())),
            Output::File(path) => match resolve(path)? {
                Some(target) => return Draft::create(target).map(Self::Draft),
                None => File::options().append(true).open(path)?,
            },
        };
        Ok(if direct.is_terminal() {
            Self::Terminal(Box::new(direct))
        } else {
            Self::Direct(direct)
        })
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Standard(stdout) => stdout,
            Self::Terminal(terminal) => terminal,
            Self::Direct(file) | Self::Draft(Draft { file, .. }) => file,
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self::Terminal(terminal) = self else { return self.writer().write(bytes) };
        // Text comes in whole lines, so no character is cut in two.
        terminal.write_all(visible(&String::from_utf8_lossy(bytes), "\n\t").as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

/// A file beside its target, which takes the target's name when it is complete.
#[derive(Debug)]
pub(super) struct Draft {
    pub(super) file: File,
    /// Its name for now, removed on drop. Without one, nothing is left even after a kill.
    name: Option<TempPath>,
    target: PathBuf,
}

impl Draft {
    fn create(target: PathBuf) -> io::Result<Self> {
        // Opening it also shows that it is not protected from writing.
        let permissions = match File::options().write(true).open(&target) {
            Ok(existing) => Some(existing.metadata()?.permissions()),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let (file, name) = match target.parent().and_then(nameless::create) {
            Some(file) => (file, None),
            None => beside(&target, |path| File::create_new(path))
                .map(|(file, name)| (file, Some(name)))?,
        };
        permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions))?;
        Ok(Self { file, name, target })
    }

    /// Gives its name for now, and its target.
    pub(super) fn close(self) -> io::Result<(TempPath, PathBuf)> {
        let name = match self.name {
            Some(name) => name,
            None => beside(&self.target, |path| nameless::link(&self.file, path))?.1,
        };
        Ok((name, self.target))
    }
}

/// Makes something under a new hidden name in the folder of `target`.
pub(super) fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, TempPath)> {
    let folder = target.parent().unwrap_or(target);
    Ok(tempfile::Builder::new().prefix(".viager-").make_in(folder, make)?.into_parts())
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, io};

    /// A file with no name, if the file system has those and it can be given one later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{ErrorKind, File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
