//! Other headings for the columns of a policy file, in English, French, Dutch and German.

use crate::words::canonical;

/// Only headings whose meaning is beyond doubt. `durée` and `Dauer` are not: either may be the term
/// or the duration. Nor is `capital`, which for an annuity is its price.
const SYNONYMS: [(&str, &str); 10] = [
    (
        "id",
        "policy_id policy_no policy_no. policy_number police n°_police n°_de_police \
        numéro_de_police polisnummer policennummer vertragsnummer versicherungsnummer",
    ),
    (
        "age",
        "issue_age age_at_issue entry_age age_at_entry âge âge_à_la_souscription leeftijd \
        instapleeftijd aanvangsleeftijd alter eintrittsalter",
    ),
    ("product", "produit produkt"),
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

/// What a heading stands for on its own.
pub(super) fn meaning(heading: &str) -> String {
    let name = canonical(heading);
    let known = SYNONYMS.iter().find(|(_, others)| others.split(' ').any(|other| other == name));
    known.map_or(name, |(word, _)| (*word).to_owned())
}

/// Words that say the same in two ways, and so cannot both be given.
const RIVALS: [[&str; 2]; 3] =
    [["age", "birth_date"], ["birth_year", "birth_date"], ["duration", "issue_date"]];

/// What each heading of a file stands for, besides the words that are `mapped`. A synonym gives way
/// to the word itself and to its rival, and two synonyms of `id` to each other.
pub(super) fn meanings(headings: &[String], mapped: &[&str]) -> Vec<String> {
    let own: Vec<String> = headings.iter().map(|heading| canonical(heading)).collect();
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
