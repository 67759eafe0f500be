//! Headings as words, whatever their case, accents and punctuation.

/// A text in lower case without accents, as words with a space before and after each.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Words(String);

impl Words {
    pub fn new(text: &str) -> Self {
        let mut words = String::from(" ");
        let mut after_lower_case = false;
        // A hyphen may break a word at the end of a line.
        for letter in text.replace("-\r\n", "").replace("-\n", "").chars() {
            // `DeathProb` is two words.
            if after_lower_case && letter.is_uppercase() {
                words.push(' ');
            }
            after_lower_case = letter.is_lowercase();
            match letter {
                '\u{300}'..='\u{36f}' | '\u{ad}' => {}
                '%' => words.push_str(" percent "),
                '‰' => words.push_str(" permille "),
                _ if letter.is_alphanumeric() => words.extend(letter.to_lowercase().map(plain)),
                _ => words.push(' '),
            }
        }
        Self(format!(" {} ", words.split_whitespace().collect::<Vec<_>>().join(" ")))
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_whitespace()
    }

    /// The words run together, so that `q(x)`, `q_x` and `QX` are the same.
    pub fn joined(&self) -> String {
        self.iter().collect()
    }

    /// Whether one of the phrases, which are separated by `|`, occurs. A `*` at either end of a
    /// phrase lets it be part of a longer word.
    pub fn has(&self, phrases: &str) -> bool {
        let text = self.0.as_bytes();
        phrases.as_bytes().split(|&byte| byte == b'|').any(|phrase| {
            let stem = phrase.strip_prefix(b"*").unwrap_or(phrase);
            let stem = stem.strip_suffix(b"*").unwrap_or(stem);
            // The stem with a byte on either side.
            text.windows(stem.len() + 2).any(|window| {
                (window[0] == b' ' || phrase.starts_with(b"*"))
                    && (window[stem.len() + 1] == b' ' || phrase.ends_with(b"*"))
                    && window[1..].starts_with(stem)
            })
        })
    }

    /// The words before the first of these, which are separated by `|`.
    pub fn before(&self, ends: &str) -> Self {
        let kept = self.iter().take_while(|word| ends.split('|').all(|end| end != *word));
        Self(format!(" {} ", kept.collect::<Vec<_>>().join(" ")))
    }

    /// Whether the whole text is one of the phrases.
    pub fn is(&self, phrases: &str) -> bool {
        phrases.split('|').any(|phrase| self.0.trim() == phrase)
    }

    /// Whether every word of `query` occurs. "Smoker" is not found in "non-smoker".
    pub fn contains(&self, query: &Self) -> bool {
        const NEGATIONS: &str = "non|no|not|nicht|niet|sans|ohne|zonder|without";
        let mut previous = "";
        let mut offered = Vec::new();
        for word in self.iter() {
            if !NEGATIONS.split('|').any(|negation| negation == previous) || query.has(previous) {
                offered.push(word);
            }
            previous = word;
        }
        query.iter().next().is_some() && query.iter().all(|word| offered.contains(&word))
    }
}

fn plain(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ñ' => 'n',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        'ₓ' => 'x',
        _ => letter,
    }
}

/// Whether two names are the same but for case, accents and spacing.
pub(super) fn same(a: &str, b: &str) -> bool {
    // Signs are kept, because `1914-` and `1914+` are different years.
    let letters = |text: &str| -> String {
        let kept = text.chars().filter(|c| !c.is_whitespace() && *c != '_');
        kept.flat_map(char::to_lowercase).map(plain).collect()
    };
    letters(a) == letters(b)
}
