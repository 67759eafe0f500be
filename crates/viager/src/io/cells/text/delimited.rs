//! Cells between separators.
//!
//! A quote opens a quoted cell only at the start of a cell, after any spaces. Elsewhere it is
//! text, as in `5" disk`.
//!
//! csv-core is not used: it lets a stray quote swallow the rows after it, and is slower.

use memchr::{memchr, memrchr2};

use super::records::{Index, Span};
use super::{after_line_end, line_breaks};
use crate::io::cells::limits::LINE_BYTES;
use crate::problem::{Outcome, Problem};

/// Splits `text`, which starts a record on line `first_line`.
pub(super) fn split(text: &str, separator: u8, mut line: u64, index: &mut Index) -> Outcome<()> {
    let (bytes, mut record, mut cell, mut start) = (text.as_bytes(), 0, 0, 0);
    let mut quoted_lines = 0;
    'chunks: while start < bytes.len() {
        let mut bits = mark_bits(&bytes[start..], separator);
        while bits != 0 {
            let mut at = start + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            if bytes[at] == separator {
                index.cells.push(Span::new(cell, at));
                cell = at + 1;
                continue;
            } else if bytes[at] != b'"' {
                index.cells.push(Span::new(cell, at));
            } else if opens_cell(bytes, at, separator) && at - record <= LINE_BYTES {
                let within_limit = &bytes[..bytes.len().min(record + LINE_BYTES + 1)];
                let quote = Quote::at(within_limit, at, separator)
                    .ok_or_else(|| unclosed().at_line(line + quoted_lines))?;
                quoted_lines += quote.line_breaks;
                let Some(end) = quote.end_of_cell else {
                    start = quote.close + 1;
                    continue 'chunks;
                };
                let span = index.quoted(text, at + 1, quote.close);
                index.cells.push(span);
                at = end;
            } else {
                continue;
            }
            cell = at + 1;
            if bytes.get(at) != Some(&separator) {
                index.end_record(text, line, at - record)?;
                line += 1 + std::mem::take(&mut quoted_lines);
                record = after_line_end(bytes, at);
                cell = record;
            }
            if cell - start >= 64 {
                start = cell;
                continue 'chunks;
            }
            bits &= u64::MAX << (cell - start);
        }
        start += 64;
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
    /// There is none if more text follows, as in `"Table 1" males`, whose quotes are part of it.
    end_of_cell: Option<usize>,
}

impl Quote {
    fn at(bytes: &[u8], open: usize, separator: u8) -> Option<Self> {
        let close = closing_quote(bytes, open)?;
        let content = &bytes[open..close];
        let has_breaks = content.iter().any(|&byte| byte == b'\n' || byte == b'\r');
        let line_breaks = if has_breaks { line_breaks(content) } else { 0 };
        let end = close + 1 + bytes[close + 1..].iter().take_while(|&&byte| byte == b' ').count();
        let end_of_cell = ends_cell(bytes.get(end), separator).then_some(end);
        // Two stray quotes must not swallow the rows between them.
        (end_of_cell.is_some() || !has_breaks).then_some(Self { close, line_breaks, end_of_cell })
    }
}

/// A bit for each separator, quote and line end in the first 64 bytes. This compiles to SIMD.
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
