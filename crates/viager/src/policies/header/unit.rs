//! Headings that name a unit, such as `Term (years)` and `duration_mth`.

use crate::policies::aside::{UNITS, is_among};
use crate::policies::synonyms::meaning;
use crate::words::Key;

const MONTHS: &str = "months month mth mths mois maanden monate monaten";
/// The words that may be given in months. A frequency in months is something else.
const TIMES: &str = "age age2 term deferral duration guarantee premium_term";

/// The units of `--map`, with what headings call them.
const SCALED: [(&str, &str); 5] = [
    ("months", MONTHS),
    ("percent", "% pct percent"),
    ("per-mille", "‰ permille"),
    ("cents", "cents cts"),
    ("thousands", "000 000s '000 thousands keur teur"),
];

/// A heading without a unit in brackets that is beyond doubt, and how many of that unit make 1 if
/// it matters.
pub(super) fn bare(heading: &str) -> (&str, Option<f64>) {
    match split(heading).filter(|_| heading.ends_with([')', ']'])) {
        Some((name, unit)) if is_among(UNITS, unit) => (name, None),
        Some((name, unit)) if is_among(MONTHS, unit) && is_among(TIMES, &meaning(name)) => {
            (name, Some(12.0))
        }
        _ => (heading, None),
    }
}

/// The word that a heading gives in some unit, and the `--map` that reads it so.
pub(super) fn mapping(heading: &str) -> Option<(Key, String)> {
    let (name, unit) = split(heading)?;
    let word = meaning(name);
    let map = match SCALED.iter().find(|(_, names)| is_among(names, unit)) {
        Some(("months", _)) if !is_among(TIMES, &word) => return None,
        Some((unit, _)) => format!("{word}={heading}:{unit}"),
        None if is_among(UNITS, unit) || is_among("rate", unit) => format!("{word}={heading}"),
        None => return None,
    };
    let is_bare = heading.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    Some((Key::named(&word)?, if is_bare { map } else { format!("{map:?}") }))
}

/// What stands before a heading's last word, and that word.
fn split(heading: &str) -> Option<(&str, &str)> {
    let (name, unit) = heading.trim_end_matches([')', ']']).rsplit_once(['(', '[', '_', ' '])?;
    let name = [" in", " en", "(in", "(en"]
        .iter()
        .find_map(|word| name.strip_suffix(word))
        .unwrap_or(name);
    Some((name.trim_end(), unit))
}
