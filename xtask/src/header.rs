//! Makes the headers from the C interface's source and the core's table of words.

mod c;
mod cpp;

use std::collections::BTreeSet;
use std::fs;

use viager_core::discount::{CurveInterpolation, Extrapolation, Quotes};
use viager_core::{AsAt, FlowKind, Name, Per, PremiumKind, Role, Trigger, Word};

use crate::tools::{Outcome, root};

/// The core's enumerations that are arguments or fields, and not the values of a word: each with its
/// name in C and in C++.
const OTHER_NAMES: [(&str, &str, &str, &[Name]); 9] = [
    ("quotes", "Quotes", "What the figures of a curve are.", Quotes::NAMES),
    ("interpolation", "Interpolation", "A curve between maturities.", CurveInterpolation::NAMES),
    ("extrapolation", "Extrapolation", "A curve past its last maturity.", Extrapolation::NAMES),
    ("origin", "Origin", "When a discount function starts.", AsAt::NAMES),
    ("trigger", "Trigger", "What makes a leg pay.", Trigger::NAMES),
    ("role", "Role", "Which side of the account a leg is on.", Role::NAMES),
    ("per", "Per", "What a leg pays a multiple of.", Per::NAMES),
    ("premium_kind", "PremiumKind", "Which cash flows count.", PremiumKind::NAMES),
    ("flow_kind", "FlowKind", "What a cash flow is for.", FlowKind::NAMES),
];

/// Writes the headers, or with `check` fails if that would change one.
pub fn write(check: bool) -> Outcome {
    let headers = [
        ("include/viager.h", c::header()?),
        ("include/viager/names.hpp", cpp::names()?),
        ("include/viager/request.hpp", cpp::request()?),
    ];
    for (name, text) in headers {
        let path = root().join(name);
        if fs::read_to_string(&path).is_ok_and(|committed| committed == text) {
            continue;
        }
        if check {
            return Err(format!("{name} is out of date: run `cargo xtask header`").into());
        }
        fs::write(path, text)?;
    }
    Ok(())
}

/// Whether a function with this comment is in the bare library.
pub fn is_bare(comment: &str) -> bool {
    !comment.contains("Hosted")
}

/// Fails unless `names` are exactly the header's functions whose comment is `wanted`.
pub fn ensure_all(what: &str, names: &BTreeSet<String>, wanted: fn(&str) -> bool) -> Outcome {
    let declared = calls(wanted)?;
    let odd: Vec<_> = names.symmetric_difference(&declared).collect();
    if odd.is_empty() {
        Ok(())
    } else {
        Err(format!("{what} and the header differ in {odd:?}").into())
    }
}

/// The header's functions whose comment is `wanted`.
pub fn calls(wanted: impl Fn(&str) -> bool) -> Outcome<BTreeSet<String>> {
    let header = fs::read_to_string(root().join("include/viager.h"))?;
    let functions = header.split("extern \"C\" {").nth(1).and_then(|rest| rest.split('}').next());
    let name = |paragraph: &str| {
        let line = paragraph.lines().find(|line| !line.starts_with("//"))?;
        line.split_once('(')?.0.rsplit([' ', '*']).next().map(str::to_owned)
    };
    let paragraphs = functions.ok_or("viager.h declares no functions")?.split("\n\n");
    Ok(paragraphs.filter(|paragraph| wanted(paragraph)).filter_map(name).collect())
}

/// The names that a word takes, unless they are only true and false, or those of its twin.
fn own_names(word: Word) -> &'static [Name] {
    if is_switch(word) || word.of_first_life().is_some() { &[] } else { word.names() }
}

fn is_switch(word: Word) -> bool {
    word.names().iter().any(|name| name.text == "true")
}

/// A name such as `actual/365.25`, as part of an identifier.
fn identifier(text: &str) -> String {
    text.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_")
}

/// The text in ASCII, which every compiler reads whatever its code page.
fn ascii(text: &str) -> Outcome<String> {
    const SPELLINGS: [(&str, &str); 14] = [
        ("≤", "<="),
        ("≥", ">="),
        ("−", "-"),
        ("·", " "),
        ("⌊", "floor("),
        ("⌋", ")"),
        ("α", "alpha"),
        ("β", "beta"),
        ("γ", "gamma"),
        ("δ", "delta"),
        ("μ", "mu"),
        ("×", "x"),
        ("½", "1/2"),
        ("ä", "a"),
    ];
    let plain = SPELLINGS.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    match plain.chars().find(|letter| !letter.is_ascii()) {
        Some(letter) => Err(format!("the headers have no ASCII spelling for {letter}").into()),
        None => Ok(plain),
    }
}
