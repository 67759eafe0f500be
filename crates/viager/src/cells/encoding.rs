//! From bytes to text.

use std::fmt;
use std::io::Read;
use std::str::FromStr;

use encoding_rs::DecoderResult;

use super::Dialect;
use super::text::line_breaks;
use crate::problem::{Outcome, Problem};

/// How many bytes are looked at to tell an encoding.
const WINDOW: usize = 64 << 10;

/// The encoding of a text file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8, and so ASCII.
    Utf8,
    /// UTF-16, low byte first, as Windows writes it.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
    /// Windows-1252, and so Latin-1.
    Windows1252,
}

impl Encoding {
    /// The encoding of a whole file.
    pub(super) fn of(bytes: &[u8], dialect: &Dialect) -> Self {
        let narrow = || if str::from_utf8(bytes).is_ok() { Self::Utf8 } else { Self::Windows1252 };
        dialect.encoding.or_else(|| Self::from_start(bytes)).unwrap_or_else(narrow)
    }

    /// What the start of a file shows: a byte-order mark, or the zeros of UTF-16.
    fn from_start(bytes: &[u8]) -> Option<Self> {
        let start = &bytes[..bytes.len().min(1024)];
        let zeros = |skip| start.iter().skip(skip).step_by(2).filter(|&&byte| byte == 0).count();
        let mostly = |these: usize, others: usize| these * 6 > start.len() && these > others * 4;
        match start {
            [0xEF, 0xBB, 0xBF, ..] => Some(Self::Utf8),
            [0xFF, 0xFE, ..] => Some(Self::Utf16Le),
            [0xFE, 0xFF, ..] => Some(Self::Utf16Be),
            _ if mostly(zeros(1), zeros(0)) => Some(Self::Utf16Le),
            _ if mostly(zeros(0), zeros(1)) => Some(Self::Utf16Be),
            _ => None,
        }
    }

    fn decoder(self) -> encoding_rs::Decoder {
        let encoding = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16Le => encoding_rs::UTF_16LE,
            Self::Utf16Be => encoding_rs::UTF_16BE,
            Self::Windows1252 => encoding_rs::WINDOWS_1252,
        };
        encoding.new_decoder_with_bom_removal()
    }

    /// Appends `bytes` to `text`, as far as they are valid.
    fn append(
        self,
        decoder: &mut encoding_rs::Decoder,
        (bytes, last): (&[u8], bool),
        text: &mut String,
    ) -> Outcome<()> {
        text.reserve(decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0));
        match decoder.decode_to_string_without_replacement(bytes, text, last).0 {
            DecoderResult::InputEmpty => Ok(()),
            _ => Err(Problem::new(format!("the text is not valid {self}")).with_help(
                "save the file in one encoding, or name it, as in --encoding windows-1252",
            )),
        }
    }
}

impl FromStr for Encoding {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        match text.to_ascii_lowercase().replace(['-', '_', ' '], "").as_str() {
            "utf8" | "ascii" => Ok(Self::Utf8),
            "utf16le" | "utf16" => Ok(Self::Utf16Le),
            "utf16be" => Ok(Self::Utf16Be),
            "windows1252" | "cp1252" | "latin1" | "iso88591" => Ok(Self::Windows1252),
            _ => Err(Problem::new(format!("{text:?} is not an encoding that can be read"))
                .with_help("use utf-8, utf-16le, utf-16be or windows-1252")),
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf16Be => "UTF-16BE",
            Self::Windows1252 => "Windows-1252",
        })
    }
}

/// The text of a whole file, without any byte-order mark.
pub fn decode(bytes: &[u8], dialect: &Dialect) -> Outcome<String> {
    let encoding = Encoding::of(bytes, dialect);
    let mut text = String::new();
    match encoding.append(&mut encoding.decoder(), (bytes, true), &mut text) {
        Ok(()) => Ok(text),
        Err(problem) => Err(problem.at_line(1 + line_breaks(text.as_bytes()))),
    }
}

/// Decodes a file piece by piece. While all is ASCII the encoding stays open, so the first other
/// byte decides it however late that comes.
pub(super) struct Decoder<R> {
    input: R,
    raw: Vec<u8>,
    decided: Option<(Encoding, encoding_rs::Decoder)>,
    bytes_read: u64,
    ended: bool,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(input: R, encoding: Option<Encoding>) -> Outcome<Self> {
        let mut this = Self { input, raw: Vec::new(), decided: None, bytes_read: 0, ended: false };
        this.read_up_to(WINDOW)?;
        let encoding = encoding.or_else(|| Encoding::from_start(&this.raw));
        this.decided = encoding.map(|encoding| (encoding, encoding.decoder()));
        Ok(this)
    }

    pub(super) fn encoding(&self) -> Encoding {
        self.decided.as_ref().map_or(Encoding::Utf8, |&(encoding, _)| encoding)
    }

    /// How many bytes of the file have become text.
    pub(super) fn position(&self) -> u64 {
        self.bytes_read - self.raw.len() as u64
    }

    /// Appends the text of the next `size` bytes, and says whether more may follow.
    pub(super) fn append(&mut self, size: usize, text: &mut String) -> Outcome<bool> {
        self.read_up_to(size)?;
        let size = size.min(self.raw.len());
        if self.decided.is_none() && !self.raw[..size].is_ascii() {
            self.decide()?;
        }
        let (bytes, last) = (&self.raw[..size], self.ended && size == self.raw.len());
        match &mut self.decided {
            Some((encoding, decoder)) => encoding.append(decoder, (bytes, last), text)?,
            None => text.push_str(str::from_utf8(bytes).unwrap_or_default()),
        }
        self.raw.drain(..size);
        Ok(!last)
    }

    fn decide(&mut self) -> Outcome<()> {
        let first = encoding_rs::Encoding::ascii_valid_up_to(&self.raw);
        self.read_up_to(first + WINDOW)?;
        let window = &self.raw[first..self.raw.len().min(first + WINDOW)];
        let (encoding, codec) = match str::from_utf8(window) {
            // A full window may end in the middle of a character.
            Err(error) if error.error_len().is_some() || window.len() < WINDOW => {
                (Encoding::Windows1252, encoding_rs::WINDOWS_1252)
            }
            _ => (Encoding::Utf8, encoding_rs::UTF_8),
        };
        self.decided = Some((encoding, codec.new_decoder_without_bom_handling()));
        Ok(())
    }

    fn read_up_to(&mut self, size: usize) -> Outcome<()> {
        let wanted = size.saturating_sub(self.raw.len());
        if !self.ended && wanted > 0 {
            self.raw.reserve(wanted);
            let read = self.input.by_ref().take(wanted as u64).read_to_end(&mut self.raw)?;
            self.bytes_read += read as u64;
            self.ended = read < wanted;
        }
        Ok(())
    }
}
