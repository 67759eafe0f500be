//! viager.h.

use std::fmt::Write;

use cbindgen::{Builder, Config, DocumentationStyle, ExportConfig, Language, Style};
use viager_core::{Scope, Word};

use super::{OTHER_NAMES, ascii, identifier, own_names};
use crate::tools::{Outcome, root};

pub fn header() -> Outcome<String> {
    let mut text = include_str!("preamble.h").to_owned();
    let version = env!("CARGO_PKG_VERSION").split('.').map(str::parse::<u32>);
    let version = version.take(3).try_fold(0, |sum, part| part.map(|part| 1000 * sum + part))?;
    writeln!(text, "\n/* 1000000 x major + 1000 x minor + patch. */")?;
    writeln!(text, "#define VIAGER_VERSION {version}")?;
    writeln!(text, "\n/* The doubles that columns of the default scope take. */")?;
    writeln!(text, "#define VIAGER_YEARLY_STORAGE {}\n", Scope::YEARLY_STORAGE)?;
    let declarations = declarations()?;
    let (constants, rest): (Vec<_>, Vec<_>) =
        declarations.trim().split("\n\n").partition(|paragraph| paragraph.contains("\n#define "));
    writeln!(text, "{}", rest.join("\n\n").trim())?;
    write_constants(&mut text, &constants)?;
    write_vocabulary(&mut text)?;
    ascii(&(text + "\n#endif /* VIAGER_H */\n"))
}

fn declarations() -> Outcome<String> {
    // The preamble declares these two, and whoever has Arrow defines them.
    let of_arrow =
        ["ArrowSchema", "ArrowArray"].map(|name| (name.to_owned(), format!("struct {name}")));
    let config = Config {
        export: ExportConfig { rename: of_arrow.into(), ..ExportConfig::default() },
        language: Language::C,
        style: Style::Type,
        documentation_style: DocumentationStyle::C99,
        line_length: 100,
        tab_width: 4,
        no_includes: true,
        cpp_compat: true,
        usize_is_size_t: true,
        ..Config::default()
    };
    let source = root().join("crates/viager-capi/src/lib.rs");
    let mut text = Vec::new();
    Builder::new().with_config(config).with_src(source).generate()?.write(&mut text);
    Ok(String::from_utf8(text)?)
}

/// Turns cbindgen's paragraph for each constant into a line, with a gap between families.
fn write_constants(text: &mut String, paragraphs: &[&str]) -> Outcome {
    let mut constants = Vec::new();
    for paragraph in paragraphs {
        let (comment, definition) = paragraph.split_once("\n#define ").ok_or("no definition")?;
        let (name, value) = definition.split_once(' ').ok_or("a constant has no value")?;
        let family = name.split('_').nth(1).filter(|&family| family != "OK").unwrap_or("ERROR");
        constants.push((family, name, value, comment.trim().replace("\n//", "")));
    }
    constants.sort_by_key(|&(family, ..)| (family != "ERROR", family));
    for family in constants.chunk_by(|one, next| one.0 == next.0) {
        writeln!(text)?;
        for (_, name, value, comment) in family {
            writeln!(text, "#define {name:<44} {value:>3} {comment}")?;
        }
    }
    Ok(())
}

fn write_vocabulary(text: &mut String) -> Outcome {
    let mut topic = None;
    for &word in Word::ALL {
        if topic.replace(word.topic()) != Some(word.topic()) {
            writeln!(text, "\n/* Words: {}. */", format!("{:?}", word.topic()).to_lowercase())?;
        }
        define(text, "word", word.name(), f64::from(word as u8), word.meaning())?;
    }
    let of_words = Word::ALL.iter().map(|&word| (word.name(), word.meaning(), own_names(word)));
    let others = OTHER_NAMES.map(|(group, _, meaning, names)| (group, meaning, names));
    for (group, meaning, names) in of_words.chain(others) {
        if !names.is_empty() {
            writeln!(text, "\n/* {group}: {meaning} */")?;
        }
        for name in names {
            define(text, group, name.text, name.value, name.meaning)?;
        }
    }
    Ok(())
}

fn define(text: &mut String, group: &str, name: &str, value: f64, meaning: &str) -> Outcome {
    let name = format!("viager_{group}_{}", identifier(name)).to_uppercase();
    let value = if value.is_finite() { value.to_string() } else { "VIAGER_INFINITY".to_owned() };
    Ok(writeln!(text, "#define {name:<44} {value:>3} // {meaning}")?)
}
