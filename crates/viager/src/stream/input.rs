//! Where rows come from.

use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::PathBuf;

use super::Digest;
use crate::cells::Kind;
use crate::problem::Outcome;

/// A file or standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Standard input.
    Standard,
    /// A file, a device or a named pipe.
    File(PathBuf),
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub fn from_path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path.as_os_str() == "-" { Self::Standard } else { Self::File(path) }
    }

    /// The digest gets a file's bytes at once, and a pipe's as they are read.
    pub(super) fn open(&self, digest: Option<&Digest>) -> Outcome<(Kind, Bytes)> {
        let Self::File(path) = self else { return Bytes::piped(Digest::tap(digest, io::stdin())) };
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Bytes::piped(Digest::tap(digest, file));
        }
        let start = file.stream_position()?;
        let kind = Kind::of(&signature(&mut file)?)?;
        if let Some(digest) = digest {
            file.seek(io::SeekFrom::Start(start))?;
            digest.take_in(&file)?;
        }
        file.seek(io::SeekFrom::Start(start))?;
        Ok((kind, Bytes::File(file, metadata.len())))
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("standard input"),
            Self::File(path) => path.display().fmt(f),
        }
    }
}

pub(super) type Reader = Box<dyn Read + Send>;

/// An input that is open.
pub(super) enum Bytes {
    File(File, u64),
    Pipe(Reader),
}

impl Bytes {
    pub(super) fn piped(mut pipe: impl Read + Send + 'static) -> Outcome<(Kind, Self)> {
        let start = signature(&mut pipe)?;
        Ok((Kind::of(&start)?, Self::Pipe(Box::new(Cursor::new(start).chain(pipe)))))
    }

    /// The bytes, and how many there are if that is known.
    pub(super) fn in_order(self) -> (Reader, Option<u64>) {
        match self {
            Self::File(file, size) => (Box::new(file), Some(size)),
            Self::Pipe(pipe) => (pipe, None),
        }
    }

    /// The bytes in a file, for formats whose index comes last.
    pub(super) fn in_any_order(self) -> Outcome<File> {
        match self {
            Self::File(file, _) => Ok(file),
            Self::Pipe(mut pipe) => {
                let mut file = tempfile::tempfile()?;
                io::copy(&mut pipe, &mut file)?;
                Ok(file)
            }
        }
    }
}

fn signature(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(Kind::SIGNATURE as u64).read_to_end(&mut start)?;
    Ok(start)
}
