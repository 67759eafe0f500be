//! Cells between separators.
//!
//! A quote opens a quoted cell only at the start of a cell, after any spaces. Elsewhere it is
//! text, as in `5" disk`.

use memchr::{memchr, memrchr2};

use super::records::{Index, Span};
use super::{after_line_end, line_breaks};
use crate::cells::limits::LINE_BYTES;
use crate::problem::{Outcome, Problem};

/// Splits `text`, which starts a record on line `first_line`.
pub(super) fn split(text: &str, separator: u8, first_line: u64, index: &mut Index) -> Outcome<()> {
    let bytes = text.as_bytes();
    if memchr(b'"', bytes).is_none() {
        return split_unquoted(text, separator, first_line, index);
    }
    let mut marks = Marks::new(bytes, separator);
    let (mut record, mut cell, mut line) = (0, 0, first_line);
    let (mut quoted, mut quoted_lines) = (None, 0);
    while let Some(at) = marks.next() {
        let byte = bytes[at];
        if byte == separator {
            index.cells.push(quoted.take().unwrap_or(Span::new(cell, at)));
            cell = at + 1;
        } else if byte != b'"' {
            index.cells.push(quoted.take().unwrap_or(Span::new(cell, at)));
            index.end_record(text, line, at - record)?;
            line += 1 + std::mem::take(&mut quoted_lines);
            record = after_line_end(bytes, at);
            cell = record;
            marks.skip_to(record);
        } else if opens_cell(bytes, at, separator) && at - record <= LINE_BYTES {
            let within_limit = &bytes[..bytes.len().min(record + LINE_BYTES + 1)];
            let quote = Quote::at(within_limit, at, separator)
                .ok_or_else(|| unclosed().at_line(line + quoted_lines))?;
            quoted = quote.ends_cell.then(|| index.quoted(text, at + 1, quote.close));
            quoted_lines += quote.line_breaks;
            marks.skip_to(quote.close + 1);
        }
    }
    if record < bytes.len() {
        index.cells.push(quoted.unwrap_or(Span::new(cell, bytes.len())));
        index.end_record(text, line, bytes.len() - record)?;
    }
    Ok(())
}

/// The same for text with no quote, in which every mark ends a cell.
fn split_unquoted(text: &str, separator: u8, mut line: u64, index: &mut Index) -> Outcome<()> {
    let (bytes, mut record, mut cell) = (text.as_bytes(), 0, 0);
    for start in (0..bytes.len()).step_by(64) {
        let mut bits = mark_bits(&bytes[start..], separator);
        while bits != 0 {
            let at = start + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            if bytes[at] == separator {
                index.cells.push(Span::new(cell, at));
                cell = at + 1;
            } else if at >= record {
                index.cells.push(Span::new(cell, at));
                index.end_record(text, line, at - record)?;
                record = after_line_end(bytes, at);
                (cell, line) = (record, line + 1);
            }
        }
    }
    if record < bytes.len() {
        index.cells.push(Span::new(cell, bytes.len()));
        index.end_record(text, line, bytes.len() - record)?;
    }
    Ok(())
}

fn unclosed() -> Problem {
    Problem::new("a quote opens here and is not closed at the end of a cell")
        .with_help("close it; inside quotes, write a quote twice")
}

/// The length of the whole records at the start of `bytes`.
pub(super) fn whole_records(bytes: &[u8], separator: u8) -> usize {
    let (mut whole, mut from) = (0, 0);
    loop {
        let quote = memchr(b'"', &bytes[from..]).map(|offset| from + offset);
        let unquoted = &bytes[from..quote.unwrap_or(bytes.len())];
        whole = memrchr2(b'\n', b'\r', unquoted).map_or(whole, |offset| from + offset + 1);
        let Some(quote) = quote else { return whole };
        let is_opening = opens_cell(bytes, quote, separator);
        let Some(last) = (if is_opening { closing_quote(bytes, quote) } else { Some(quote) })
        else {
            return whole;
        };
        from = last + 1;
    }
}

fn ends_cell(byte: Option<&u8>, separator: u8) -> bool {
    byte.is_none_or(|&byte| byte == separator || byte == b'\n' || byte == b'\r')
}

fn opens_cell(bytes: &[u8], quote: usize, separator: u8) -> bool {
    ends_cell(bytes[..quote].iter().rfind(|&&byte| byte != b' '), separator)
}

/// The first quote after `open` that is not doubled.
pub(super) fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += bytes[at..].iter().position(|&byte| byte == b'"')?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// A quoted stretch at the start of a cell.
struct Quote {
    close: usize,
    line_breaks: u64,
    /// If more text follows, as in `"Table 1" males`, the quotes are part of the cell.
    ends_cell: bool,
}

impl Quote {
    fn at(bytes: &[u8], open: usize, separator: u8) -> Option<Self> {
        let close = closing_quote(bytes, open)?;
        let content = &bytes[open..close];
        let has_breaks = content.iter().any(|&byte| byte == b'\n' || byte == b'\r');
        let line_breaks = if has_breaks { line_breaks(content) } else { 0 };
        let ends_cell = ends_cell(bytes[close + 1..].iter().find(|&&byte| byte != b' '), separator);
        // Two stray quotes must not swallow the rows between them.
        (ends_cell || !has_breaks).then_some(Self { close, line_breaks, ends_cell })
    }
}

/// The positions of separators, quotes and line ends, found 64 bytes at a time.
struct Marks<'a> {
    bytes: &'a [u8],
    separator: u8,
    start: usize,
    /// A bit for each mark still to come in the 64 bytes from `start`.
    bits: u64,
}

impl<'a> Marks<'a> {
    fn new(bytes: &'a [u8], separator: u8) -> Self {
        Self { bytes, separator, start: 0, bits: mark_bits(bytes, separator) }
    }

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.bits == 0 {
            self.start += 64;
            self.bits = mark_bits(self.bytes.get(self.start..)?, self.separator);
        }
        let at = self.start + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        Some(at)
    }

    #[inline(always)]
    fn skip_to(&mut self, at: usize) {
        if at - self.start < 64 {
            self.bits &= u64::MAX << (at - self.start);
        } else {
            self.start = at;
            self.bits = mark_bits(&self.bytes[at..], self.separator);
        }
    }
}

/// A bit for each mark in the first 64 bytes. The compiler turns the comparisons into SIMD.
#[inline(never)]
fn mark_bits(bytes: &[u8], separator: u8) -> u64 {
    /// Multiplying by this gathers the low bits of eight bytes into the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let Some(chunk) = bytes.first_chunk::<64>() else {
        let mut padded = [b'0'; 64];
        padded[..bytes.len()].copy_from_slice(bytes);
        return mark_bits(&padded, separator);
    };
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(chunk) {
        *flag = u8::from((byte == separator) | (byte == b'"') | (byte == b'\n') | (byte == b'\r'));
    }
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(GATHER) >> 56;
    flags.as_chunks().0.iter().rfold(0, |bits, eight| bits << 8 | gather(eight))
}
