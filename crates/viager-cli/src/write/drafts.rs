//! Complete files that replace the old ones together or not at all.

use std::fs;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;

use tempfile::TempPath;
use viager::Problem;

use super::Output;
use super::destination::{Destination, Draft, beside};
use crate::Outcome;

/// Outputs that are written in full, but do not have their names yet. Dropped, they leave no trace.
///
/// What goes to a pipe or a device cannot wait, and is never among them.
#[derive(Debug, Default)]
#[must_use = "no file appears until the drafts are committed"]
pub struct Drafts(Vec<(Output, Draft)>);

impl Drafts {
    /// These bytes as the whole of an output.
    pub fn of(output: &Output, bytes: &[u8]) -> Outcome<Self> {
        let write = || {
            let mut destination = Destination::open(output)?;
            destination.write_all(bytes)?;
            Self::from_destination(output, destination)
        };
        write().map_err(|error| failure(error, output))
    }

    pub(super) fn from_destination(output: &Output, mut written: Destination) -> io::Result<Self> {
        written.flush()?;
        let Destination::Draft(draft) = written else { return Ok(Self::default()) };
        Ok(Self(vec![(output.clone(), draft)]))
    }

    /// Adds more, to be committed with these.
    pub fn add(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    /// The bytes that an output will have, if it is among these.
    pub(crate) fn read(&self, output: &Output) -> Option<io::Result<impl Read>> {
        let mut file = &self.0.iter().find(|(own, _)| own == output)?.1.file;
        Some(file.rewind().map(|()| file))
    }

    /// Gives each file its name. If one cannot have it, the old files are all put back.
    pub fn commit(self) -> Outcome<()> {
        let mut ready = Vec::new();
        for (output, draft) in self.0 {
            let (name, target) = draft.close().map_err(|error| failure(error, &output))?;
            ready.push((output, name, target));
        }
        let (count, mut replaced) = (ready.len(), Vec::new());
        for (output, name, target) in ready {
            // Nothing can fail after the last, so its old file need not be kept.
            let kept = if replaced.len() + 1 < count { keep(&target) } else { Ok(None) };
            match kept.and_then(|old| Ok(name.persist(&target).map(|()| old)?)) {
                Ok(old) => replaced.push((target, old)),
                Err(error) => {
                    let problem = failure(error, &output);
                    return Err(replaced
                        .into_iter()
                        .fold(problem, |problem, (target, old)| put_back(&target, old, problem)));
                }
            }
        }
        Ok(())
    }
}

impl Output {
    /// Writes these bytes as the whole output, such as generated code.
    pub fn write_whole(&self, bytes: &[u8]) -> Outcome<()> {
        Drafts::of(self, bytes)?.commit()
    }
}

fn failure(error: io::Error, output: &Output) -> Problem {
    Problem::from(error).in_file(output)
}

/// A second name for the file at `target`, or a copy where there are no links. None if it is new.
fn keep(target: &Path) -> io::Result<Option<TempPath>> {
    let link = |name: &Path| match fs::hard_link(target, name) {
        Err(error) if error.kind() != ErrorKind::AlreadyExists => fs::copy(target, name).map(drop),
        linked => linked,
    };
    match beside(target, link) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        kept => kept.map(|((), name)| Some(name)),
    }
}

/// Undoes one replacement. If even that fails, the problem says so, and the old file is not lost.
fn put_back(target: &Path, old: Option<TempPath>, problem: Problem) -> Problem {
    let left = match old.map(|old| old.persist(target)) {
        Some(Err(mut failed)) => {
            failed.path.disable_cleanup(true);
            format!("the old one is {}", failed.path.display())
        }
        None if fs::remove_file(target).is_err() => "remove it".to_owned(),
        _ => return problem,
    };
    let earlier = problem.help().map_or(String::new(), |help| format!("{help}\n"));
    problem.with_help(format!("{earlier}{} is from this failed run; {left}", target.display()))
}
