//! Cells of CSV and JSON.

use viager::io::cells::{Decimal, Reading, push_quoted, shortest};

/// Two parts of a fixed length that cover some bytes, if those are from `HALF` to twice as many.
/// Fixed lengths spare a loop or a call.
#[inline(always)]
fn halves<const HALF: usize>(bytes: &[u8]) -> Option<[[u8; HALF]; 2]> {
    (bytes.len() <= 2 * HALF).then_some([*bytes.first_chunk()?, *bytes.last_chunk()?])
}

/// Writes bytes at the start of some room.
#[inline(always)]
fn write_short<const HALF: usize>(bytes: &[u8], room: &mut [u8]) {
    let room = &mut room[..bytes.len()];
    match halves::<HALF>(bytes) {
        Some([head, tail]) => {
            room[..HALF].copy_from_slice(&head);
            room[bytes.len() - HALF..].copy_from_slice(&tail);
        }
        None => room.copy_from_slice(bytes),
    }
}

/// A dialect of CSV.
#[derive(Clone, Copy, Debug)]
pub(super) struct Csv {
    pub(super) separator: u8,
    pub(super) decimal: Decimal,
    pub(super) spreadsheet_safe: bool,
}

impl Csv {
    #[inline(always)]
    pub(super) fn push_text(&self, text: &str, out: &mut Vec<u8>) {
        match self.is_plain(text.as_bytes()) {
            true => out.extend_from_slice(text.as_bytes()),
            false => self.push_any_text(text, out),
        }
    }

    /// Whether a text surely needs no quotes and is no formula.
    #[inline(always)]
    fn is_plain(&self, text: &[u8]) -> bool {
        const ONES: u64 = u64::MAX / 255;
        // Quotes and line ends come before `#` in ASCII.
        let are_plain = |bytes: u64| {
            let below = |bytes: u64, byte: u8| bytes.wrapping_sub(ONES * u64::from(byte)) & !bytes;
            let separators = below(bytes ^ (ONES * u64::from(self.separator)), 1);
            (below(bytes, b'#') | separators) & (ONES * 128) == 0
        };
        text.first().is_none_or(u8::is_ascii_alphanumeric)
            && match halves::<4>(text).map(|halves| halves.map(u32::from_le_bytes)) {
                Some([head, tail]) => are_plain(u64::from(head) << 32 | u64::from(tail)),
                None => text.iter().all(|&byte| byte >= b'#' && byte != self.separator),
            }
    }

    fn push_any_text(&self, text: &str, out: &mut Vec<u8>) {
        if self.spreadsheet_safe && is_like_formula(text) {
            push_quoted(&format!("'{text}"), out);
        } else if text.bytes().any(|byte| byte == self.separator || b"\"\r\n".contains(&byte)) {
            push_quoted(text, out);
        } else {
            out.extend_from_slice(text.as_bytes());
        }
    }

    #[inline(always)]
    pub(super) fn push_number(&self, value: f64, out: &mut Vec<u8>) {
        let (start, buffer) = (out.len(), &mut zmij::Buffer::new());
        out.extend_from_slice(shortest(value, buffer).as_bytes());
        if self.decimal == Decimal::Comma {
            self.use_comma(start, out);
        }
    }

    /// A line of a text and some numbers with a decimal point.
    #[inline(always)]
    pub(super) fn push_line(&self, text: &str, [a, b, c]: [f64; 3], out: &mut Vec<u8>) {
        // Digits that are copied as soon as they are stored would have to be waited for.
        let [first, second, third] = &mut [(); 3].map(|()| zmij::Buffer::new());
        let numbers = [shortest(a, first), shortest(b, second), shortest(c, third)];
        let is_short = text.len() <= 16 && self.is_plain(text.as_bytes());
        if !is_short {
            self.push_text(text, out);
        }
        let (start, mut end) = (out.len(), if is_short { text.len() } else { 0 });
        // No number is longer than 24 bytes. The gaps between them stay separators.
        out.extend_from_slice(&[self.separator; 96]);
        let line = &mut out[start..];
        write_short::<4>(&text.as_bytes()[..end], line);
        for digits in numbers {
            write_short::<16>(digits.as_bytes(), &mut line[end + 1..]);
            end += 1 + digits.len();
        }
        line[end] = b'\n';
        out.truncate(start + end + 1);
    }

    fn use_comma(&self, start: usize, out: &mut Vec<u8>) {
        let Some(point) = out[start..].iter_mut().find(|byte| **byte == b'.') else { return };
        *point = b',';
        if self.separator == b',' {
            out.insert(start, b'"');
            out.push(b'"');
        }
    }
}

/// Whether a spreadsheet might run the text. A signed number is harmless.
fn is_like_formula(text: &str) -> bool {
    let starts_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    text.starts_with(['\t', '\r', '\n'])
        || (starts_formula && Reading::of(text) == Reading::NoNumber)
}

pub(super) fn push_json_text(text: &str, out: &mut Vec<u8>) {
    // Writing to memory cannot fail.
    serde_json::to_writer(out, text).ok();
}

/// Text with escapes for whatever would move the cursor or reverse what follows, unless it is `kept`.
pub fn visible(text: &str, kept: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        let is_directive = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if (character.is_control() || is_directive) && !kept.contains(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}
