//! The part of the C++ headers that follows from the table of words.

use std::fmt::Write;

use viager_core::{Name, Takes, Topic, Word};

use super::{OTHER_NAMES, ascii, identifier, is_switch, own_names};
use crate::tools::Outcome;

/// Designated initialisers must keep the order of the fields, so the everyday ones come first.
const FIRST: [Word; 6] =
    [Word::Quantity, Word::Product, Word::Age, Word::Term, Word::Amount, Word::Duration];

/// viager/names.hpp.
pub fn names() -> Outcome<String> {
    let mut text = String::new();
    let words = Word::ALL.iter().map(|&word| (word.name(), word as u32, word.meaning()));
    write_enum(&mut text, "Word", "A word of the vocabulary.", words)?;
    let named = Word::ALL.iter().filter(|word| word.takes() == Takes::Name);
    let of_words = named.map(|&word| (type_of(word), word.meaning(), own_names(word)));
    let others = OTHER_NAMES.map(|(_, name, meaning, names)| (name.to_owned(), meaning, names));
    for (name, meaning, names) in of_words.chain(others).filter(|(_, _, names)| !names.is_empty()) {
        let value = |name: &Name| (name.text, name.value as u32, name.meaning);
        write_enum(&mut text, &name, meaning, names.iter().map(value))?;
    }
    file("NAMES", "The words, and the values that they take by name.", "<cstdint>", &text)
}

/// viager/request.hpp.
pub fn request() -> Outcome<String> {
    let is_convention = |word: &Word| matches!(word.topic(), Topic::Expenses | Topic::Conventions);
    let rest = Word::ALL
        .iter()
        .copied()
        .filter(|word| word.topic() != Topic::Basis && !FIRST.contains(word));
    let (conventions, request): (Vec<_>, Vec<_>) =
        FIRST.into_iter().chain(rest).partition(is_convention);
    let mut text = String::new();
    let legs =
        "    /// In place of a product: its payments, one by one.\n    std::vector<Leg> legs{};\n";
    write_struct(
        &mut text,
        "Request",
        "A policy, and for Basis::calc a question about it.",
        &request,
        legs,
    )?;
    write_struct(
        &mut text,
        "Conventions",
        "Expenses, approximations and roundings.",
        &conventions,
        "",
    )?;
    writeln!(text, "namespace detail {{\n")?;
    for (name, words) in [("Request", request), ("Conventions", conventions)] {
        writeln!(text, "inline Settings settings_of(const {name} &given) {{\n    Settings words;")?;
        for word in words {
            writeln!(text, "    words.add(Word::{0}, given.{0});", word.name())?;
        }
        writeln!(text, "    return words;\n}}\n")?;
    }
    writeln!(text, "}} // namespace detail\n")?;
    file("REQUEST", "A field for each word of the vocabulary.", "\"parts.hpp\"", &text)
}

fn file(guard: &str, title: &str, include: &str, body: &str) -> Outcome<String> {
    ascii(&format!(
        "// {title} Include <viager.hpp>.\n// Made by `cargo xtask header`. Do not edit.\n\n\
         #ifndef VIAGER_{guard}_HPP\n#define VIAGER_{guard}_HPP\n\n#include {include}\n\n\
         namespace viager {{\n\n{body}}} // namespace viager\n\n#endif\n"
    ))
}

fn write_enum<'a>(
    text: &mut String,
    name: &str,
    meaning: &str,
    values: impl Iterator<Item = (&'a str, u32, &'a str)>,
) -> Outcome {
    writeln!(text, "/// {meaning}\nenum class {name} : std::uint32_t {{")?;
    for (spelling, code, meaning) in values {
        // Only a day count, 30/360, starts with a digit.
        let prefix =
            if spelling.starts_with(|first: char| first.is_ascii_digit()) { "days_" } else { "" };
        writeln!(text, "    {prefix}{} = {code}, ///< {meaning}", identifier(spelling))?;
    }
    Ok(writeln!(text, "}};\n")?)
}

fn write_struct(
    text: &mut String,
    name: &str,
    meaning: &str,
    words: &[Word],
    more: &str,
) -> Outcome {
    writeln!(text, "/// {meaning} What is not given has its default.\nstruct {name} {{")?;
    for &word in words {
        let field = match word.takes() {
            Takes::Numbers | Takes::Rates => "std::vector<double>".to_owned(),
            _ => format!("std::optional<{}>", type_of(word)),
        };
        writeln!(text, "    /// {}\n    {field} {}{{}};", word.meaning(), word.name())?;
    }
    Ok(writeln!(text, "{more}}};\n")?)
}

fn type_of(word: Word) -> String {
    match word.takes() {
        _ if is_switch(word) => "bool".to_owned(),
        Takes::Name => format!("{word:?}"),
        Takes::Date => "Date".to_owned(),
        Takes::Rounding => "Rounding".to_owned(),
        _ => "double".to_owned(),
    }
}
