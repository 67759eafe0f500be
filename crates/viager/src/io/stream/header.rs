//! Finding the header below titles and notes.

use std::cmp::Reverse;

use crate::io::cells::limits::HEADER_ROWS;
use crate::io::cells::text::{IsKnown, Record, Records};
use crate::io::cells::trim;

/// How many different known names are among the cells.
pub(super) fn known<'a>(cells: impl Iterator<Item = &'a str>, is_known: IsKnown) -> usize {
    let mut names: Vec<_> = cells.map(trim).filter(|name| is_known(name)).collect();
    names.sort_unstable();
    names.dedup();
    names.len()
}

/// The first record with the most known names, and its index. If no name is known it is the first
/// of the widest, so that the caller can say which columns there are.
pub(super) fn find<'a>(records: &'a Records, is_known: IsKnown) -> Option<(usize, Record<'a>)> {
    records.iter().take(HEADER_ROWS).enumerate().min_by_key(|(_, record)| {
        let known = known(record.cells(), is_known);
        Reverse((known, if known == 0 { record.width() } else { 0 }))
    })
}
