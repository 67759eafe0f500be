//! What each format of results does with the chunks of rows.

use super::Chunk;
use super::destination::Destination;
use crate::Outcome;

/// The part of a format that needs the rows in order.
pub(super) trait Assembler: Send {
    fn append(&mut self, chunk: &Chunk, out: &mut Destination) -> Outcome<()>;
    fn finish(&mut self, out: &mut Destination) -> Outcome<()>;
}
