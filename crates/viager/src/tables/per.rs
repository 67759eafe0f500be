//! What a heading or a title says that its figures are per.

use super::words::Words;

/// Scales that have a name, with their powers of ten.
const NAMED: [(u8, &str); 4] = [
    (3, "permille|per mille|per mil|promille|pour mille|per thousand|per duizend|o oo|0 00"),
    (4, "bp|bps|basis point*|points de base|basispunt*|basispunkt*"),
    (5, "per 100k|per hundred thousand"),
    (6, "per million|ppm"),
];
const PERCENT: &str = "percent|per cent|pct|pourcent*|pour cent|procent|prozent";
/// What stands before the 1000 of "per 1000", "p. 1000" or "qx × 1000".
const BEFORE: &str = "per|pour|pro|je|par|op|auf|sur|p|x|q|qx|qy";

/// The power of ten that a heading says its values are per: 3 for "per 1,000" or `1000qx`.
pub(super) fn scale_named(heading: &str) -> Option<u8> {
    let words = Words::new(heading);
    let named = NAMED.iter().find(|(_, phrases)| words.has(phrases)).map(|&(power, _)| power);
    named.or_else(|| in_figures(heading)).or_else(|| is_percent(&words).then_some(2))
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
    if !heading.contains("10") && !heading.contains("000") {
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
            None => all.iter().any(|word| word.contains('q')),
        };
        let is_a_share = all.get(index + 1) == Some(&"percent");
        (is_scale && !is_a_share && (2..=6).contains(&zeros.len())).then_some(zeros.len() as u8)
    })
}

/// The text with its powers of ten written out, its signs as words, and figures apart from letters.
fn spelt_out(text: &str) -> String {
    let mut text = text.replace('×', " x ").replace("/1", " per 1");
    for (power, raised) in (2..).zip(['²', '³', '⁴', '⁵', '⁶']) {
        let figure = format!("1{}", "0".repeat(power));
        for written in [format!("10^{power}"), format!("10{raised}")] {
            text = text.replace(&written, &figure);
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
