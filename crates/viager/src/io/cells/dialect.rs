//! Overrides for what is otherwise guessed from a file's content.

use std::fmt;
use std::str::FromStr;

use super::{Decimal, Encoding};
use crate::problem::{Outcome, Problem};

/// How a file is written. Whatever is `None` is told from the content.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Dialect {
    /// The encoding of a text file.
    pub encoding: Option<Encoding>,
    /// What stands between the cells of a text file.
    pub separator: Option<Separator>,
    /// The decimal mark of numbers that are written as text.
    pub decimal: Option<Decimal>,
    /// The sheet of a workbook: its name, or its position from 1.
    pub sheet: Option<String>,
}

impl Dialect {
    /// The words that [`set`](Self::set) takes, each with a line of help.
    pub const WORDS: &[(&str, &str)] = &[
        ("encoding", "Encoding of a text file, such as utf-8, utf-16le or windows-1252"),
        ("separator", "What separates cells: comma, semicolon, tab, bar, space or a character"),
        ("decimal", "Decimal mark: point or comma"),
        ("sheet", "Sheet of a workbook: its name, or its position from 1"),
    ];

    /// Sets one of [`WORDS`](Self::WORDS) from the text of a flag or a key.
    pub fn set(&mut self, word: &str, text: &str) -> Outcome<()> {
        match word {
            "encoding" => self.encoding = Some(text.parse()?),
            "separator" => self.separator = Some(text.parse()?),
            "decimal" => self.decimal = Some(text.parse()?),
            "sheet" => self.sheet = Some(text.to_owned()),
            _ => {
                let words: Vec<_> = Self::WORDS.iter().map(|&(word, _)| word).collect();
                return Err(Problem::new(format!("{word:?} is not one of {}", words.join(", "))));
            }
        }
        Ok(())
    }
}

/// What stands between cells. Any other ASCII punctuation can be had with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Separator(u8);

impl Separator {
    /// `,`
    pub const COMMA: Self = Self(b',');
    /// `;`
    pub const SEMICOLON: Self = Self(b';');
    /// A tab.
    pub const TAB: Self = Self(b'\t');
    /// `|`
    pub const BAR: Self = Self(b'|');
    /// Any number of spaces, as between aligned columns.
    pub const SPACE: Self = Self(b' ');

    const NAMES: [(&str, Self); 5] = [
        ("comma", Self::COMMA),
        ("semicolon", Self::SEMICOLON),
        ("tab", Self::TAB),
        ("bar", Self::BAR),
        ("space", Self::SPACE),
    ];

    pub fn byte(self) -> u8 {
        self.0
    }
}

impl FromStr for Separator {
    type Err = Problem;

    fn from_str(text: &str) -> Outcome<Self> {
        let name = text.to_ascii_lowercase();
        let named = Self::NAMES.iter().find(|(known, _)| *known == name.trim_end_matches('s'));
        match (named, text.as_bytes()) {
            (Some(&(_, separator)), _) => Ok(separator),
            (_, br"\t") => Ok(Self::TAB),
            (_, &[byte]) if !byte.is_ascii_alphanumeric() && !b"\"\r\n.+-".contains(&byte) => {
                Ok(Self(byte))
            }
            _ => Err(Problem::new(format!("{text:?} is not a separator"))
                .with_help("use comma, semicolon, tab, bar, space, or one character such as ~")),
        }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match Self::NAMES.iter().find(|(_, separator)| separator == self) {
            Some((name, _)) => write!(f, "{name}s"),
            None => write!(f, "{:?}", char::from(self.0)),
        }
    }
}
