//! Constants, arrays and comments, in C or in Rust.

/// Longer rows go on over several lines.
const NUMBERS_A_LINE: usize = 4;

/// A language that a table can be written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// A header for C99 and C++.
    #[default]
    C,
    /// Items for a module, with or without the standard library.
    Rust,
}

pub(super) enum Constant {
    Age(u16),
    Size(usize),
    Year(i32),
    Code(u32),
    Number(f64),
}

pub(super) struct Listing {
    language: Language,
    prefix: String,
    lines: Vec<String>,
    has_blanks: bool,
}

impl Listing {
    pub(super) fn new(language: Language, name: &str) -> Self {
        Self { language, prefix: identifier(name), lines: Vec::new(), has_blanks: false }
    }

    /// Any text is safe: what could end the comment or join it to the next line is spelt out.
    pub(super) fn comment(&mut self, text: &str) {
        let spelt = |letter: char| match letter {
            ' '..='~' if !"*?\\".contains(letter) => String::from(letter),
            _ => format!("<U+{:04X}>", u32::from(letter)),
        };
        if self.lines.last().is_some_and(|line| !line.starts_with("//")) {
            self.lines.push(String::new());
        }
        self.lines.push(format!("// {}", text.chars().map(spelt).collect::<String>()));
    }

    pub(super) fn constant(&mut self, name: &str, value: Constant) -> &mut Self {
        let (kind, value) = match value {
            Constant::Age(age) => ("u16", age.to_string()),
            Constant::Size(size) => ("usize", size.to_string()),
            Constant::Year(year) => ("i32", year.to_string()),
            Constant::Code(code) => ("u32", code.to_string()),
            Constant::Number(number) => ("f64", self.number(number)),
        };
        let name = format!("{}_{name}", self.prefix);
        self.lines.push(match self.language {
            Language::C if value.starts_with('-') => format!("#define {name} ({value})"),
            Language::C => format!("#define {name} {value}"),
            Language::Rust => format!("pub const {name}: {kind} = {value};"),
        });
        self
    }

    /// A flat array and a constant for its length. Each row of `width` numbers starts a line.
    pub(super) fn array(&mut self, name: &str, numbers: &[f64], width: usize) {
        self.constant(&format!("{name}_LENGTH"), Constant::Size(numbers.len()));
        self.has_blanks |= numbers.iter().any(|number| !number.is_finite());
        let name = format!("{}_{name}", self.prefix);
        let (opening, closing) = match self.language {
            Language::C => (format!("static const double {name}[{name}_LENGTH] = {{"), "};"),
            Language::Rust => (
                format!(
                    "#[rustfmt::skip]\n#[allow(clippy::approx_constant)]\npub static {name}: [f64; {name}_LENGTH] = ["
                ),
                "];",
            ),
        };
        let rows = numbers.chunks(if width == 1 { NUMBERS_A_LINE } else { width });
        let line = |numbers: &[f64]| {
            let cells = numbers.iter().map(|&number| format!(" {},", self.number(number)));
            format!("   {}", cells.collect::<String>())
        };
        let lines: Vec<_> = rows.flat_map(|row| row.chunks(NUMBERS_A_LINE)).map(line).collect();
        self.lines.extend([opening].into_iter().chain(lines).chain([closing.to_owned()]));
    }

    /// The fewest digits that read back to the same bits.
    fn number(&self, number: f64) -> String {
        match self.language {
            _ if number.is_finite() => format!("{number:?}"),
            Language::C => "NAN".to_owned(),
            Language::Rust => "f64::NAN".to_owned(),
        }
    }

    pub(super) fn finish(self) -> String {
        let (guard, body) = (format!("{}_TABLE_H", self.prefix), self.lines.join("\n"));
        // A freestanding compiler may have no math.h, and its user can then define NAN.
        let nan = if self.has_blanks { "#ifndef NAN\n#include <math.h>\n#endif\n\n" } else { "" };
        match self.language {
            Language::C => format!("#ifndef {guard}\n#define {guard}\n\n{nan}{body}\n\n#endif\n"),
            Language::Rust => body + "\n",
        }
    }
}

/// The letters and digits of a name, in capitals, with `_` for whatever stands between them.
fn identifier(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    if words.first().is_none_or(|word| word.starts_with(|letter: char| letter.is_ascii_digit())) {
        words.insert(0, "table");
    }
    words.join("_").to_ascii_uppercase()
}
