//! The key of a row: an age, a duration, a maturity or a year, or a range of them.

use super::words::Words;

/// The highest age, and the highest duration, that a table may have.
pub(super) const HIGHEST_AGE: f64 = 200.0;

const UNITS: &str = "age|ages|aged|alter|leeftijd|x|year|years|yr|yrs|y|an|ans|annee|annees|jahr|\
    jahre|jahren|jahrige|jaar|jaren|jarigen|anos|anni|j|old|exact|revolus|de|von|van|from|in|en|et|and|or|ou|und|oder|of|d|\
    lt|to|a|bis|tot|t|m|up|als|than|dan";
const ABOVE: &str = "over|plus|older|more|above|mehr|alter als|und alter|oder alter|ouder|meer|\
    later|apres|spater|ab|vanaf|ge|onwards|and up|suivantes";
const BELOW: &str = "under|below|less|moins|unter|onder|jonger|minder|before|avant|vor|voor";
const UP_TO: &str = "earlier|fruher|eerder|until|jusqu|et avant|and before|or before";
const AFTER: &str = "after|nach|na";
const MONTHS: &str = "month|months|mo|mois|monat|monate|maand|maanden";

/// `from` to `to` as written: whether `to` belongs to the range depends on the next key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct RowKey {
    /// Minus infinity for "and earlier".
    pub from: f64,
    /// Infinity for "and over".
    pub to: f64,
    /// Whether it was written in months, and so is only fit for a curve.
    pub in_months: bool,
}

impl RowKey {
    pub fn at(value: f64) -> Self {
        Self { from: value, to: value, in_months: false }
    }

    /// The key that a cell holds, as a number or else as text.
    pub fn read(number: Option<f64>, text: &str) -> Option<Self> {
        let key = match number {
            Some(number) => Self::at(number),
            None => Self::parse(text.trim_end_matches(['*', '†']))?,
        };
        (key.to >= 0.0 && key.from < 10_000.0).then_some(key)
    }

    /// Reads `65 Jahre`, `0–1`, `110+`, `100 and over`, `under 1`, `6M` and their like.
    fn parse(text: &str) -> Option<Self> {
        if text.len() > 48 || text.starts_with(['-', '−']) {
            return None;
        }
        let is_interval = text.starts_with('[') && text.ends_with([')', '[']);
        let text = &if is_interval { text.replace([',', ';'], "-") } else { text.to_owned() };
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
        let numbers: Vec<f64> = numbers.map(str::parse).collect::<Result<_, _>>().ok()?;
        let words = Words::new(&text.replace(|c: char| c.is_ascii_digit(), " "));
        let known = |word: &str| {
            [UNITS, ABOVE, BELOW, UP_TO, AFTER, MONTHS]
                .iter()
                .any(|list| list.split('|').any(|known| known == word))
        };
        let is_mark = |c: char| c.is_alphanumeric() || c.is_whitespace();
        if !words.iter().all(known)
            || !text.chars().all(|c| is_mark(c) || "+-–—−<>=≤≥[]()'’_/.".contains(c))
        {
            return None;
        }
        let range = |from, to| Some(Self { from, to, in_months: false });
        match numbers[..] {
            [n] => Self::single(n, text, &words),
            [from, to] if from <= to && !words.has(MONTHS) => {
                let joined = text.contains(['-', '–', '—', '−']) || words.has("to|a|bis|tot|t m");
                joined.then_some(())?;
                range(from, to)
            }
            _ => None,
        }
    }

    fn single(n: f64, text: &str, words: &Words) -> Option<Self> {
        let starts_with_word = text.starts_with(char::is_alphabetic);
        let (from, to) = if words.has(MONTHS) || (words.is("m") && !starts_with_word) {
            return Some(Self { in_months: true, ..Self::at(n / 12.0) });
        } else if text.contains('≤')
            || text.contains("<=")
            || words.has(UP_TO)
            || (starts_with_word && words.is("bis|tot|t m|to|up to"))
        {
            (f64::NEG_INFINITY, n)
        } else if text.contains('<') || words.has(BELOW) || words.has("lt") {
            if n == 1.0 { (0.0, 0.0) } else { (f64::NEG_INFINITY, n - 1.0) }
        } else if (text.contains('>') && !text.contains('='))
            || words.has(AFTER)
            || (starts_with_word && words.has("apres"))
        {
            (n + 1.0, f64::INFINITY)
        } else if text.contains(['+', '≥', '>']) || words.has(ABOVE) {
            (n, f64::INFINITY)
        } else if words.is("jahrige|jarigen") {
            (n, n)
        } else if words.has("d|t|m|a|to|of|or|and") || text.contains(['/', '-']) {
            return None;
        } else {
            (n, n)
        };
        Some(Self { from, to, in_months: false })
    }

    pub fn is_open(self) -> bool {
        self.to == f64::INFINITY
    }

    pub fn is_year(self) -> bool {
        let year = if self.from.is_finite() { self.from } else { self.to };
        (1700.0..=2500.0).contains(&year) && year.fract() == 0.0
    }
}
