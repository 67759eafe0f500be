//! Opening a file of rows: its header is found, and its other lines are accounted for.

use std::sync::Arc;

use super::Header;
use super::other_lines::OtherLines;
use crate::io::stream::{Digest, Input, Source};
use crate::problem::Outcome;
use crate::{Assumptions, Word};

impl Header {
    /// Opens a file of rows. `takes` says which words its columns may hold.
    pub fn open(
        input: &Input,
        digest: Option<&Digest>,
        assumptions: &Assumptions,
        takes: fn(Word) -> bool,
    ) -> Outcome<(Source, Self)> {
        let (mut source, mut header) = Self::read(input, digest, assumptions, takes)?;
        header.other_lines = Some(Arc::new(OtherLines::new(&header, &source)?));
        source.filter = header.other_lines.clone();
        Ok((source, header))
    }
}
