//! Taking lines that are no rows, such as totals and notes, out of a block before it is worked on.

use super::Block;
use crate::problem::Outcome;

/// Decides which lines below the header are no rows.
pub(crate) trait LineFilter: Send + Sync {
    /// Looks through a block, on any thread. What it returns is called in the order of the blocks.
    fn scan(&self, block: Block) -> Decision<'_>;

    /// Names the lines that were taken out.
    fn note(&self) -> Option<String>;

    /// Called once, after the last block.
    fn finish(&self) -> Outcome<()>;
}

/// Gives the places of a block's lines to take out, ascending, and any fault that ends the run.
pub(crate) type Decision<'a> = Box<dyn FnOnce() -> (Vec<usize>, Outcome<()>) + 'a>;
