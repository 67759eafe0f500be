//! The key of a row: an age, a duration, a maturity or a year, or a range of them.

use super::found::{Entry, Found};
use super::heading::Axis;
use super::words::Words;
use crate::problem::{Outcome, Problem};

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
const SHORTER_UNITS: &str = "months|mois|monaten|maanden|weeks|days";

/// `from` to `to` as written: whether `to` belongs to the range depends on the next key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Key {
    /// Minus infinity for "and earlier".
    pub from: f64,
    /// Infinity for "and over".
    pub to: f64,
    /// Whether it was written in months, and so is only fit for a curve.
    pub in_months: bool,
}

impl Key {
    pub fn at(value: f64) -> Self {
        Self { from: value, to: value, in_months: false }
    }

    pub fn of(entry: &Entry) -> Option<Self> {
        let key = match entry.number() {
            Some(number) => Self::at(number),
            None => Self::parse(entry.text.trim_end_matches(['*', '†']))?,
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

/// The table with a first row such as `≤ 20` repeated for each age from 0.
pub(super) fn from_age_zero(table: &Found) -> Found {
    let mut table = table.clone();
    let is_open_below = |key: &&Key| key.from == f64::NEG_INFINITY && key.to <= HIGHEST_AGE;
    if let Some(last) = table.keys.first().filter(is_open_below).map(|key| key.to as u16) {
        table.keys.splice(..1, (0..=last).map(|age| Key::at(age.into())));
        let columns = table.columns.iter_mut().map(|column| &mut column.entries);
        for entries in columns.chain([&mut table.key_entries]) {
            entries.splice(..0, vec![entries[0].clone(); last.into()]);
        }
    }
    table
}

/// The whole ages or durations of a table's rows.
pub(super) fn whole_keys(found: &Found) -> Outcome<Vec<u16>> {
    let noun = found.axis.unwrap_or(Axis::Age).noun();
    if found.axis == Some(Axis::Age) && Words::new(&found.key_heading).has(SHORTER_UNITS) {
        let message = format!("expected ages in years, found {:?}", found.key_heading);
        return Err(Problem::new(message));
    }
    let whole = |(key, entry): (&Key, &Entry)| {
        if (0.0..=HIGHEST_AGE).contains(&key.from) && key.from.fract() == 0.0 && !key.in_months {
            Ok(key.from as u16)
        } else {
            Err(entry.unexpected(&format!("a whole {noun} from 0 to {HIGHEST_AGE}")))
        }
    };
    found.keys.iter().zip(&found.key_entries).map(whole).collect()
}

/// How many years each row covers by its own label: 1 unless it is a band such as `5-9`.
pub(super) fn widths(keys: &[Key]) -> Vec<u16> {
    // `0-1, 1-5` leaves the upper end out of a band, and `0, 1-4` takes it in.
    let upper_left_out = keys.windows(2).any(|pair| pair[0].to == pair[1].from);
    let width = |key: &Key| match key.to - key.from {
        span if span == 0.0 || span > HIGHEST_AGE => 1,
        span => span as u16 + u16::from(!upper_left_out),
    };
    keys.iter().map(width).collect()
}

/// The first key of a table that has one row for every year.
pub(super) fn consecutive(found: &Found) -> Outcome<u16> {
    let keys = whole_keys(found)?;
    check_steps(found, &keys, &vec![1; keys.len()])?;
    refuse_bands(found)?;
    Ok(keys[0])
}

pub(super) fn refuse_bands(found: &Found) -> Outcome<()> {
    match widths(&found.keys).iter().position(|&width| width > 1) {
        Some(row) => Err(found.key_entries[row].unexpected("a single year")),
        None => Ok(()),
    }
}

/// Checks that each row starts where the one before it ends.
pub(super) fn check_steps(found: &Found, keys: &[u16], widths: &[u16]) -> Outcome<()> {
    let noun = found.axis.unwrap_or(Axis::Age).noun();
    for row in 1..keys.len() {
        let (expected, entry) = (keys[row - 1] + widths[row - 1], &found.key_entries[row]);
        let previous = &found.key_entries[row - 1].text;
        if keys[row] > expected {
            let message =
                format!("{noun} {expected} is missing: {} follows {previous}", entry.text);
            return Err(entry.problem(message).with_help(format!("every {noun} needs a row")));
        }
        if keys[row] < expected || found.keys[row - 1].is_open() {
            return Err(entry.problem(format!("{noun} {} lies within {previous}", entry.text)));
        }
    }
    Ok(())
}
