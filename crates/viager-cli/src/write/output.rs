//! Where results go.

use std::fmt;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use same_file::Handle;
use viager::Assumptions;
use viager::Problem;
use viager::io::stream::Input;

use super::links::resolve;
use crate::Outcome;

/// A file or standard output.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Output {
    /// Standard output.
    #[default]
    Standard,
    /// A file, a device or a named pipe.
    File(PathBuf),
}

impl Output {
    /// The file at `path`, or standard output for `-`.
    pub fn from_path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path.as_os_str() == "-" { Self::Standard } else { Self::File(path) }
    }

    /// Refuses to replace the input, or a file that the assumptions have read.
    pub fn check_apart_from_inputs(
        &self,
        assumptions: &Assumptions,
        input: Option<&Input>,
    ) -> Outcome<()> {
        self.check_apart_from(
            assumptions.files().into_iter().map(Input::File).chain(input.cloned()),
        )
    }

    /// Refuses to be the same file as any of `inputs`, by whatever name, link or redirection.
    pub fn check_apart_from(&self, inputs: impl IntoIterator<Item = Input>) -> Outcome<()> {
        let this = self.handle();
        let is_this = |input: &Input| match (input, self) {
            (Input::File(folder), Self::File(path)) if folder.is_dir() => {
                let both = resolve(path).ok().flatten().zip(folder.canonicalize().ok());
                both.is_some_and(|(path, folder)| path.starts_with(folder))
            }
            _ if this.is_none() => false,
            (Input::Standard, _) => Handle::stdin().ok() == this,
            (Input::File(path), _) => Self::File(path.clone()).handle() == this,
        };
        inputs.into_iter().find(is_this).map_or(Ok(()), |input| {
            let problem = Problem::new(format!("the output would overwrite an input, {input}"));
            Err(problem.in_file(self).with_help("write the results to another file"))
        })
    }

    /// Refuses to be the same file as another output, even one that does not exist yet.
    pub fn check_apart_from_output(&self, other: &Self) -> Outcome<()> {
        let place = |output: &Self| match output {
            Self::File(path) => resolve(path).ok().flatten(),
            Self::Standard => None,
        };
        let is_same = (self.handle().is_some() && self.handle() == other.handle())
            || (place(self).is_some() && place(self) == place(other))
            || (self, other) == (&Self::Standard, &Self::Standard);
        if is_same {
            Err(Problem::new("two outputs cannot share a file").in_file(self))
        } else {
            Ok(())
        }
    }

    /// Refuses a file whose folder is not there, before any other output has been written.
    pub(crate) fn check_has_folder(&self) -> Outcome<()> {
        let Self::File(path) = self else { return Ok(()) };
        resolve(path).map(drop).map_err(|error| Problem::from(error).in_file(self))
    }

    /// The identity of a regular file. Opening anything else could wait, or use up its data.
    fn handle(&self) -> Option<Handle> {
        let handle = match self {
            Self::Standard => Handle::stdout().ok()?,
            Self::File(path) => {
                Handle::from_path(Some(path).filter(|path| path.is_file())?).ok()?
            }
        };
        handle.as_file().metadata().ok()?.is_file().then_some(handle)
    }

    pub(super) fn is_terminal(&self) -> bool {
        *self == Self::Standard && io::stdout().is_terminal()
    }

    /// In lower case; empty if there is none.
    pub(super) fn extension(&self) -> String {
        let Self::File(path) = self else { return String::new() };
        path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard output"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}
