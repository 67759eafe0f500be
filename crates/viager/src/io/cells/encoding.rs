//! From bytes to text: chardetng tells the encoding, and encoding_rs decodes it.

use std::io::Read;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::DecoderResult;

use super::text::line_breaks;
use crate::problem::{Outcome, Problem};

/// How many bytes the detector sees, from the first that is not ASCII.
const WINDOW: usize = 16 << 10;

/// The encoding of a text file: any that the WHATWG Encoding Standard names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl Encoding {
    pub(crate) const UTF_8: Self = Self(encoding_rs::UTF_8);
}

impl FromStr for Encoding {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        const USUAL: &str = "utf-8 utf-16 utf-16le utf-16be windows-1252 cp1252 latin1 iso-8859-1";
        let bare = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let label = USUAL.split(' ').find(|label| bare(label) == bare(text)).unwrap_or(text);
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self).ok_or_else(
            || {
                Problem::new(format!("{text:?} is not an encoding that can be read"))
                    .with_help("use a name such as utf-8, utf-16le, windows-1252 or shift_jis")
            },
        )
    }
}

/// The text of a whole file, without any byte-order mark.
pub fn decode(bytes: &[u8], encoding: Option<Encoding>) -> Outcome<String> {
    let mut text = String::new();
    let outcome = Decoder::new(bytes, encoding).append(bytes.len() + 1, &mut text);
    outcome.map_err(|problem| problem.at_line(1 + line_breaks(text.as_bytes()))).and(Ok(text))
}

/// Decodes a file piece by piece. encoding_rs_io would replace bytes that do not fit, in silence.
pub(super) struct Decoder<R> {
    input: R,
    raw: Vec<u8>,
    decoder: encoding_rs::Decoder,
    /// Whether the encoding is still to be told, as it is while all is ASCII.
    is_open: bool,
    /// How many bytes of the file have been read.
    pub(super) position: u64,
}

impl<R: Read> Decoder<R> {
    pub(super) fn new(input: R, encoding: Option<Encoding>) -> Self {
        let decoder = encoding.unwrap_or(Encoding::UTF_8).0.new_decoder();
        Self { input, raw: Vec::new(), decoder, is_open: encoding.is_none(), position: 0 }
    }

    pub(super) fn encoding(&self) -> &'static str {
        self.decoder.encoding().name()
    }

    /// Appends the text of about `size` more bytes, and says whether more may follow.
    pub(super) fn append(&mut self, size: usize, text: &mut String) -> Outcome<bool> {
        self.raw.clear();
        let mut last = self.read(size)?;
        if self.is_open && !self.raw.is_ascii() {
            last = last || self.read(WINDOW)?;
            let end =
                self.raw.len().min(encoding_rs::Encoding::ascii_valid_up_to(&self.raw) + WINDOW);
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(&self.raw[..end], last && end == self.raw.len());
            // Without a Western domain, a lone £ is taken for the Polish Ł.
            self.decoder = detector.guess(Some(b"uk"), Utf8Detection::Allow).new_decoder();
            self.is_open = false;
        }
        let is_first = self.position == 0;
        self.position += self.raw.len() as u64;
        text.reserve(
            self.decoder.max_utf8_buffer_length_without_replacement(self.raw.len()).unwrap_or(0),
        );
        let (result, _) = self.decoder.decode_to_string_without_replacement(&self.raw, text, last);
        // No text starts with a zero, but UTF-16 that is taken for another encoding does.
        let has_zeros = is_first && text.chars().take(2).any(|letter| letter == '\0');
        if has_zeros {
            text.clear();
        } else if result == DecoderResult::InputEmpty {
            return Ok(!last);
        }
        let example = if has_zeros { "utf-16le or utf-16be" } else { "windows-1252" };
        Err(Problem::new(format!("the text is not valid {}", self.encoding())).with_help(format!(
            "save the file as UTF-8, or name its encoding, as in --encoding {example}"
        )))
    }

    /// Reads `size` more bytes, and says whether the file has ended.
    fn read(&mut self, size: usize) -> Outcome<bool> {
        self.raw.reserve(size);
        Ok(self.input.by_ref().take(size as u64).read_to_end(&mut self.raw)? < size)
    }
}
