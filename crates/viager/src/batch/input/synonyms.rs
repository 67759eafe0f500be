//! Other headings for the columns of a policy file, in English, French, Dutch and German.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::Word;
use crate::words::{Key, canonical};

/// Only headings whose meaning is beyond doubt. `durée` and `Dauer` are not: either may be the term
/// or the duration. Nor is `capital`, which for an annuity is its price.
const SYNONYMS: [(&str, &str); 11] = [
    (
        "id",
        "policy_id policy_no policy_number police n°_police n°_de_police \
        numéro_de_police polisnummer policennummer vertragsnummer versicherungsnummer",
    ),
    (
        "age",
        "issue_age age_at_issue entry_age age_at_entry âge âge_à_la_souscription leeftijd \
        instapleeftijd aanvangsleeftijd alter eintrittsalter",
    ),
    ("product", "produit produkt"),
    ("count", "policy_count"),
    (
        "amount",
        "sum_assured sum_insured face_amount montant capital_assuré bedrag \
        verzekerd_bedrag verzekerd_kapitaal betrag versicherungssumme",
    ),
    ("term", "policy_term durée_du_contrat looptijd laufzeit versicherungsdauer"),
    ("duration", "ancienneté verstreken_duur abgelaufene_dauer"),
    ("interest", "taux_technique rekenrente rechnungszins"),
    ("birth_date", "date_of_birth dob date_de_naissance geboortedatum geburtsdatum"),
    ("issue_date", "date_of_issue date_d'effet date_d’effet ingangsdatum versicherungsbeginn"),
    ("birth_year", "year_of_birth année_de_naissance geboortejaar geburtsjahr"),
];

/// Each synonym, with the word that it stands for.
pub(super) fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    SYNONYMS.iter().flat_map(|&(word, others)| others.split(' ').map(move |other| (other, word)))
}

/// A heading in lower case, without what may or may not stand between its words.
pub(super) fn squashed(heading: &str) -> String {
    let is_kept = |letter: &char| !letter.is_whitespace() && !"_-.".contains(*letter);
    heading.chars().filter(is_kept).flat_map(char::to_lowercase).collect()
}

/// The words of `DurationMonths`, `duration_months` or `Duration (months)`, in lower case.
pub(super) fn parts(heading: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in heading.chars() {
        if (last.is_lowercase() && letter.is_uppercase())
            || last.is_numeric() != letter.is_numeric()
        {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        last = letter;
    }
    let parts = spaced.split(|mark: char| !mark.is_alphanumeric() && !"%‰".contains(mark));
    parts.filter(|part| !part.is_empty()).map(str::to_owned).collect()
}

/// The canonical name of a heading. A word or a synonym has its own, however it is spaced.
fn spelling(heading: &str) -> String {
    static NAMES: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
        let keys = Word::ALL.iter().flat_map(|&word| Key::all_of(word).map(Some));
        let names = keys.flatten().map(|key| key.to_string());
        let names = names.chain(all().map(|(other, _)| other.to_owned()));
        names.map(|name| (squashed(&name), name)).collect()
    });
    NAMES.get(&squashed(heading)).cloned().unwrap_or_else(|| canonical(heading))
}

/// What a heading stands for on its own.
pub(super) fn meaning(heading: &str) -> String {
    let name = spelling(heading);
    all().find(|(other, _)| *other == name).map_or(name, |(_, word)| word.to_owned())
}

/// Words that say the same in two ways, and so cannot both be given.
pub(super) const RIVALS: [[&str; 2]; 3] =
    [["age", "birth_date"], ["birth_year", "birth_date"], ["duration", "issue_date"]];

/// What each heading of a file stands for, besides the words that are `mapped`. A synonym gives way
/// to the word itself and to its rival, and two synonyms of `id` to each other.
pub(super) fn meanings(headings: &[String], mapped: &[&str]) -> Vec<String> {
    let own: Vec<String> = headings.iter().map(|heading| spelling(heading)).collect();
    let is_there = |word: &str| own.iter().any(|name| name == word) || mapped.contains(&word);
    let ids = headings.iter().filter(|heading| meaning(heading) == "id").count();
    let gives_way = |word: &str| {
        let mut rivals = RIVALS.iter().filter(|pair| pair.contains(&word)).flatten();
        is_there(word) || rivals.any(|rival| is_there(rival)) || (word == "id" && ids > 1)
    };
    let stands_for = |name: &String| match meaning(name) {
        word if word != *name && gives_way(&word) => name.clone(),
        word => word,
    };
    own.iter().map(stands_for).collect()
}
