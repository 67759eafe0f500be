//! The SHA-256 digest of an input, taken as it is read.

use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use sha2::{Digest as _, Sha256};

use crate::lock::lock;

/// A digest and a count of the bytes so far. Its clones share them.
#[derive(Clone, Debug, Default)]
pub struct Digest(Arc<Mutex<(Sha256, u64)>>);

/// A reader whose bytes also go to a digest.
struct Tap<R>(R, Option<Digest>);

impl Digest {
    /// A reader that adds what is read from it to the digest, if there is one.
    pub(super) fn tap<R: Read>(digest: Option<&Self>, reader: R) -> impl Read + use<R> {
        Tap(reader, digest.cloned())
    }

    /// Adds all that is left to read.
    pub fn take_in(&self, reader: impl Read) -> io::Result<()> {
        io::copy(&mut Self::tap(Some(self), reader), &mut io::sink()).map(drop)
    }

    pub fn bytes(&self) -> u64 {
        lock(&self.0).1
    }

    /// As `sha256sum` prints it.
    pub fn hex(&self) -> String {
        lock(&self.0).0.clone().finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

impl<R: Read> Read for Tap<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        if let Some(digest) = &self.1 {
            let (hasher, bytes) = &mut *lock(&digest.0);
            hasher.update(&buffer[..count]);
            *bytes += count as u64;
        }
        Ok(count)
    }
}
