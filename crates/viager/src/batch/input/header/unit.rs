//! Headings that name a unit, such as `Term (years)` and `duration_mth`.

use crate::batch::input::phrases::{UNITS, is_among};
use crate::batch::input::synonyms::{meaning, parts};
use crate::words::{Key, Measure};

const MONTHS: &str = "months month mth mths mois maanden monate monaten";

/// The units of `--map`, with what headings call them.
const SCALED: [(&str, Measure, &str); 7] = [
    ("months", Measure::Time, MONTHS),
    ("percent", Measure::Other, "% pct percent"),
    ("per-mille", Measure::Other, "‰ permille"),
    ("basis-points", Measure::Other, "bp bps"),
    ("cents", Measure::Money, "cents cts"),
    ("thousands", Measure::Money, "000 1000 k thousands keur teur"),
    ("millions", Measure::Money, "m mio millions meur"),
];

/// A heading without a unit in brackets that is beyond doubt, and how many of that unit make 1 if
/// it matters.
pub(super) fn bare(heading: &str) -> (&str, Option<f64>) {
    // A frequency in months is something else.
    let is_time =
        |name| Key::named(&meaning(name)).is_some_and(|key| Measure::of(key.word) == Measure::Time);
    match split(heading).filter(|_| heading.ends_with([')', ']'])) {
        Some((name, unit)) if is_among(UNITS, unit) => (name, None),
        Some((name, unit)) if is_among(MONTHS, unit) && is_time(name) => (name, Some(12.0)),
        _ => (heading, None),
    }
}

/// The unit of `--map` that a heading names, if it suits the measure.
pub(super) fn named_in(heading: &str, measure: Measure) -> Option<&'static str> {
    let parts = parts(heading);
    let is_named = |names: &str| {
        let ends_with = |name: &str| name.len() > 4 && heading.to_lowercase().ends_with(name);
        parts.iter().any(|part| is_among(names, part)) || names.split(' ').any(ends_with)
    };
    SCALED.iter().find(|&&(_, of, names)| of == measure && is_named(names)).map(|&(unit, ..)| unit)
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

/// Whether a heading says that its sums are for less than a year, as `Monthly premium` does.
pub(super) fn names_a_period(heading: &str) -> bool {
    const PERIODS: &str = "month mth mensu maand monat quarter trimest kwartaal quartal viertel \
        half semi semest halb week fortnight hebdo pcm";
    parts(heading)
        .iter()
        .any(|part| PERIODS.split_whitespace().any(|start| part.starts_with(start)))
}
