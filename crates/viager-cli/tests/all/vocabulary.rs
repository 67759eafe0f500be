//! The page of words says what the library's table of words does.

use viager::{Figure, Name, Quantity, Takes, Word};

use crate::support::repository;

fn values(word: Word) -> String {
    let kind = match word.takes() {
        Takes::Name => None,
        Takes::Source => Some("text".to_owned()),
        Takes::Numbers | Takes::Rates => Some("list".to_owned()),
        other => Some(format!("{other:?}").to_lowercase()),
    };
    let names = word.names().iter().map(|name| format!("`{}`", name.text));
    kind.into_iter().chain(names).collect::<Vec<_>>().join(", ")
}

fn named(title: &str, names: &[Name]) -> String {
    let lines: String =
        names.iter().map(|name| format!("| `{}` | {} |\n", name.text, name.meaning)).collect();
    format!("\n## {title}\n\n| Name | Is |\n|---|---|\n{lines}")
}

/// Set `UPDATE_DOCS` to write the tables instead of checking them.
#[test]
fn the_page_of_words_is_up_to_date() {
    let mut tables = String::new();
    for words in Word::ALL.chunk_by(|one, other| one.topic() == other.topic()) {
        tables +=
            &format!("\n## {:?}\n\n| Word | Takes | Meaning |\n|---|---|---|\n", words[0].topic());
        for &word in words.iter().filter(|word| !matches!(word, Word::Quantity | Word::Figure)) {
            tables += &format!("| `{}` | {} | {} |\n", word.name(), values(word), word.meaning());
        }
    }
    tables += &(named("Quantities", Quantity::NAMES) + &named("Figures", Figure::NAMES));
    let path = repository().join("docs/vocabulary.md");
    let page = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let (introduction, shown) = page.split_at(page.find("\n## Basis\n").unwrap());
    match std::env::var_os("UPDATE_DOCS") {
        Some(_) => std::fs::write(path, introduction.to_owned() + &tables).unwrap(),
        None => assert!(shown == tables, "run: UPDATE_DOCS=1 cargo test -p viager-cli vocabulary"),
    }
}
