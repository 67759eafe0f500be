//! What a heading or a title says that its figures are per.

use super::words::Words;

/// Scales that have a name, with their powers of ten.
const NAMED: [(u8, &str); 4] = [
    (6, "per million|par million|pro million|per miljoen|ppm"),
    (5, "per 100k|hundred thousand|cent mille|honderdduizend|hunderttausend"),
    (
        4,
        "bp|bps|basis point*|points de base|basispunt*|basispunkt*|ten thousand|dix mille|\
        tienduizend|zehntausend",
    ),
    (
        3,
        "permille|per mille|per mil|promille|pro mille|pour mille|par mille|per thousand|\
        per duizend|pro tausend|je tausend|vom tausend|v t|o oo|0 00",
    ),
];
const PERCENT: &str = "percent|per cent|pct|pourcent*|pour cent|procent|prozent|v h|vom hundert";
/// Signs, and what people type for ‰.
const SIGNS: [(u8, &str); 5] = [(4, "‱"), (3, "%o)"), (3, "%0)"), (3, "°/oo"), (3, "°/°°")];
/// What stands before the 1000 of "per 1000", "p. 1000" or "qx × 1000".
const BEFORE: &str = "per|pour|pro|je|par|op|auf|sur|p|x|q|qx|qy";

/// The power of ten that a heading says its values are per: 3 for "per 1,000" or `1000qx`.
pub(super) fn scale_named(heading: &str) -> Option<u8> {
    let words = Words::new(heading);
    let closed = heading.replace([' ', ']'], ")") + ")";
    if let Some(&(power, _)) = SIGNS.iter().find(|(_, sign)| closed.contains(sign)) {
        return Some(power);
    }
    let named = NAMED.iter().find(|(_, phrases)| words.has(phrases)).map(|&(power, _)| power);
    named.or_else(|| in_figures(heading)).or_else(|| is_percent(&words).then_some(2))
}

/// A heading without the scale that it ends with.
pub(super) fn without_scale(heading: &str) -> &str {
    const LONGEST: usize = 100;
    let scale = scale_named(heading);
    if scale.is_none() || heading.len() > LONGEST {
        return heading;
    }
    let breaks = heading.rmatch_indices(|letter: char| !letter.is_alphanumeric());
    let mut parts = breaks.map(|(at, _)| heading.split_at(at));
    let name = parts.find(|(name, rest)| scale_named(rest) == scale && scale_named(name).is_none());
    let name = name.map(|(name, _)| name.trim_end_matches([' ', '(', '[', ',']));
    name.filter(|name| !name.is_empty()).unwrap_or(heading)
}

/// "Loaded by 10%" gives no scale.
fn is_percent(words: &Words) -> bool {
    let mut pairs = words.iter().zip(words.iter().skip(1));
    let is_a_share = pairs.any(|(number, sign)| {
        sign.starts_with("per") && number.len() < 4 && number.parse::<u32>().is_ok()
    });
    words.has(PERCENT) && !is_a_share
}

fn in_figures(heading: &str) -> Option<u8> {
    if !["10", "000", "1e-"].iter().any(|figure| heading.contains(figure)) {
        return None;
    }
    let words = Words::new(&spelt_out(heading));
    let all: Vec<&str> = words.iter().collect();
    (0..all.len()).find_map(|index| {
        let groups = all[index + 1..].iter().take_while(|word| word.starts_with("000"));
        let figure: String = std::iter::once(&all[index]).chain(groups).copied().collect();
        let zeros = figure.strip_prefix('1').filter(|zeros| zeros.bytes().all(|b| b == b'0'))?;
        let is_scale = match index.checked_sub(1) {
            Some(before) => BEFORE.split('|').any(|word| word == all[before]),
            None => all.iter().any(|word| word.contains('q')) || heading.contains(['*', '×']),
        };
        let is_a_share = all.get(index + 1) == Some(&"percent");
        (is_scale && !is_a_share && (2..=6).contains(&zeros.len())).then_some(zeros.len() as u8)
    })
}

/// The text with its powers of ten written out, its signs as words, and figures apart from letters.
fn spelt_out(text: &str) -> String {
    let mut text = text.replace('×', " x ").replace("/ 1", "/1").replace("/1", " per 1");
    for (power, raised) in (2..).zip(['²', '³', '⁴', '⁵', '⁶']) {
        let figure = format!("1{}", "0".repeat(power));
        for written in [format!("10^{power}"), format!("10{raised}")] {
            text = text.replace(&written, &figure);
        }
        for unit in [format!("10^-{power}"), format!("10⁻{raised}"), format!("1e-{power}")] {
            text = text.replace(&unit, &format!(" per {figure}"));
        }
    }
    let mut spaced = String::new();
    for letter in text.chars() {
        if spaced.ends_with(|last: char| last.is_ascii_digit() != letter.is_ascii_digit()) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced
}
