//! Where rows come from.

use std::fmt;
use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read, Seek};
use std::path::PathBuf;

use flate2::read::MultiGzDecoder;

use super::Digest;
use crate::io::cells::Kind;
use crate::problem::Outcome;

const GZIP: [u8; 2] = [0x1F, 0x8B];

/// A file or standard input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Standard input.
    Standard,
    /// A file, a device, a named pipe or a folder of Parquet parts.
    File(PathBuf),
}

impl Input {
    /// The file at `path`, or standard input for `-`.
    pub fn from_path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path.as_os_str() == "-" { Self::Standard } else { Self::File(path) }
    }

    /// The digest gets the very bytes that are read. For a format that is not read in order, those
    /// go to a temporary file first.
    pub(super) fn open(&self, digest: Option<&Digest>) -> Outcome<(Kind, Bytes)> {
        let Self::File(path) = self else { return Bytes::piped(Digest::tap(digest, io::stdin())) };
        let mut file = File::open(path)?;
        let opened = file.metadata()?;
        if !opened.is_file() {
            return Bytes::piped(Digest::tap(digest, file));
        }
        let position = file.stream_position()?;
        let start = signature(&mut file)?;
        file.seek(io::SeekFrom::Start(position))?;
        let kind = if start.starts_with(&GZIP) { None } else { Some(Kind::of(&start)?) };
        if let Some(kind) = kind.filter(|&kind| kind != Kind::Text && digest.is_none()) {
            return Ok((kind, Bytes::File(file)));
        }
        let size = opened.len();
        let reader = Digest::tap(digest, Unchanged { file, opened });
        match kind {
            Some(kind) => Ok((kind, Bytes::Stream(Box::new(reader), Some(size)))),
            None => Bytes::piped(reader),
        }
    }
}

/// A file whose end is an error if the file has changed since it was opened.
struct Unchanged {
    file: File,
    opened: Metadata,
}

impl Read for Unchanged {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let state = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if count == 0 && state(&self.file.metadata()?) != state(&self.opened) {
            return Err(io::Error::other("the file changed while it was being read"));
        }
        Ok(count)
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
    File(File),
    /// With its size, if that is known.
    Stream(Reader, Option<u64>),
}

impl Bytes {
    pub(super) fn piped(mut pipe: impl Read + Send + 'static) -> Outcome<(Kind, Self)> {
        let mut start = signature(&mut pipe)?;
        let mut reader: Reader = Box::new(Cursor::new(start.clone()).chain(pipe));
        if start.starts_with(&GZIP) {
            reader = Box::new(Gzip(MultiGzDecoder::new(reader)));
            start = signature(&mut reader)?;
            reader = Box::new(Cursor::new(start.clone()).chain(reader));
        }
        Ok((Kind::of(&start)?, Self::Stream(reader, None)))
    }

    /// The bytes, and how many there are if that is known.
    pub(super) fn in_order(self) -> (Reader, Option<u64>) {
        match self {
            Self::File(file) => (Box::new(file), None),
            Self::Stream(reader, size) => (reader, size),
        }
    }

    /// The bytes in a file, for formats whose index comes last.
    pub(super) fn in_any_order(self) -> Outcome<File> {
        match self {
            Self::File(file) => Ok(file),
            Self::Stream(mut pipe, _) => {
                let mut file = tempfile::tempfile()?;
                io::copy(&mut pipe, &mut file)?;
                Ok(file)
            }
        }
    }
}

/// Unpacks gzip, and says so in its errors.
struct Gzip(MultiGzDecoder<Reader>);

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("the gzip file cannot be unpacked: {error}"))
        })
    }
}

fn signature(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(Kind::SIGNATURE as u64).read_to_end(&mut start)?;
    Ok(start)
}
