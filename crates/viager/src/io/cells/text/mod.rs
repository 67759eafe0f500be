//! Text files: cut into blocks of whole records in order, then split into cells on any thread.

mod aligned;
mod delimited;
mod layout;
mod reader;
mod records;

pub(crate) use layout::Layout;
pub(crate) use reader::TextReader;
pub(crate) use records::{Record, Records};

use memchr::memchr_iter;

/// Says whether a cell is the name of a column that the caller knows.
pub(crate) type IsKnown<'a> = &'a dyn Fn(&str) -> bool;

/// How many line ends there are, be they LF, CR LF or CR.
pub(super) fn line_breaks(bytes: &[u8]) -> u64 {
    let lone_returns = memchr_iter(b'\r', bytes).filter(|at| bytes.get(at + 1) != Some(&b'\n'));
    (memchr_iter(b'\n', bytes).count() + lone_returns.count()) as u64
}

/// Where the line after the line end at `at` starts.
#[inline]
fn after_line_end(bytes: &[u8], at: usize) -> usize {
    at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 }
}

/// The lines of `text`, without their ends, each with the offset at which it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (start, rest) = (next, text.get(next..).filter(|rest| !rest.is_empty())?);
        let length = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        next = after_line_end(text.as_bytes(), start + length);
        Some((start, &rest[..length]))
    })
}

#[cfg(test)]
mod tests;
