//! Columns that nothing reads. One that resembles a word stops the run, and the rest are noted.

use super::{Header, unit};
use crate::batch::input::synonyms::{self, RIVALS, parts, squashed};
use crate::problem::{Outcome, Problem};
use crate::wording::shell_word;
use crate::words::{Key, Measure, canonical};
use crate::{Figure, Settings, Takes, Topic, Word};

/// Headings that may well hold a word, but not so surely as to be read without asking.
const LOOK_ALIKES: [(&str, &str); 10] = [
    ("deferral", "deferred deferment def waiting_period différé uitstel aufschub aufschubzeit"),
    ("duration", "dur elapsed years_in_force months_in_force policy_year durée duur dauer"),
    ("term", "durée duur dauer"),
    (
        "interest",
        "int rate technical_rate discount_rate valuation_rate taux intérêt rentevoet zins zinssatz",
    ),
    ("count", "number_of_policies no_of_policies policies nombre aantal anzahl"),
    ("growth", "escalation indexation"),
    ("frequency", "fréquence frequentie zahlweise"),
    ("guarantee", "guaranteed garantie garantiezeit"),
    ("premium_term", "paying_term premium_period payment_term beitragsdauer premieduur"),
    ("issue_date", "start_date inception effective_date commencement entry_date issue_year"),
];

/// Everyday headings that are a letter away from a word.
const EVERYDAY: &str = "county country court team case clause state states ratio timings";

/// What marks a column as that of the second life.
const SECOND_LIFE: &str = "2 second spouse partner joint conjoint";

impl Header {
    fn unused<'a>(&'a self, used: &'a [usize]) -> impl Iterator<Item = (usize, &'a String)> {
        self.names.iter().enumerate().filter(move |&(index, _)| {
            !used.contains(&index)
                && self.id != Some(index)
                && self.words.iter().all(|column| column.index != index)
                && self.choosers.iter().all(|(chooser, _)| *chooser != index)
        })
    }

    /// Refuses a column, besides those in `used`, that resembles a word which no column supplies.
    pub fn check_unused(&self, used: &[usize], settings: &Settings) -> Outcome<()> {
        for (index, heading) in self.unused(used) {
            let Some(key) = self.resembled(heading, settings) else { continue };
            let unit = unit::named_in(heading, Measure::of(key.word));
            let map =
                format!("{key}={heading}{}", unit.map_or(String::new(), |unit| format!(":{unit}")));
            let problem =
                Problem::new(format!("the column {heading:?} is not used, but looks like {key}"));
            return Err(self.locate(problem.at_column(index + 1).with_help(format!(
                "to use it, say --map {}\nto leave it out, say --map {key}=",
                shell_word(&map)
            ))));
        }
        Ok(())
    }

    /// The word that a heading resembles, unless a column supplies it or `--map` says none does.
    fn resembled(&self, heading: &str, settings: &Settings) -> Option<Key> {
        let is_supplied = |key: Key| {
            let name = key.to_string();
            let (first, life) = name.strip_suffix('2').map_or((&*name, ""), |first| (first, "2"));
            let rivals = RIVALS.iter().filter(|pair| pair.contains(&first)).flatten();
            let mut names = rivals.map(|rival| format!("{rival}{life}")).chain([name.clone()]);
            names.any(|name| {
                self.words.iter().any(|column| column.key.to_string() == name)
                    || settings.mappings().any(|mapping| mapping.name == name)
                    || settings.choices().any(|(key, _)| key.to_string() == name)
            })
        };
        let has_two_lives = [Word::Age2, Word::BirthDate2]
            .into_iter()
            .any(|word| settings.says(word) || self.column_of(word).is_some());
        let matters = |key: &Key| match key.word {
            Word::Status | Word::Reversion | Word::Alive => has_two_lives,
            Word::Age2 | Word::BirthDate2 => true,
            // `model_point` is an everyday heading, and products name their own models.
            Word::Model => false,
            word if !settings.may_use(word) => false,
            word => {
                word.topic() != Topic::Question && (has_two_lives || word.of_first_life().is_none())
            }
        };
        resembled_words(heading).into_iter().filter(matters).find(|&key| !is_supplied(key))
    }

    /// Names the columns that nothing reads, besides those in `used`.
    pub(super) fn unused_note(&self, used: &[usize]) -> Option<String> {
        let describe = |(index, name): (usize, &String)| match canonical(name).as_str() {
            "" => format!("column {}", index + 1),
            "premium" => format!("{name:?} (to use it: --map charged_premium={name})"),
            _ => format!("{name:?}"),
        };
        let unused: Vec<_> = self.unused(used).map(describe).collect();
        (!unused.is_empty()).then(|| format!("columns not used: {}", unused.join(", ")))
    }

    /// Where unused columns are printed back: a note on each that resembles a word.
    pub fn look_alike_notes(&self, used: &[usize], settings: &Settings) -> Vec<String> {
        let note = |(_, heading): (usize, &String)| {
            let key = self.resembled(heading, settings)?;
            Some(format!("the column {heading:?} is not used (did you mean {key}?)"))
        };
        self.unused(used).filter_map(note).collect()
    }
}

/// The words that account for the most of a heading.
fn resembled_words(heading: &str) -> Vec<Key> {
    let (parts, whole) = (parts(heading), squashed(heading));
    // `old_surrender_value` is another system's figure, and not the word `surrender`.
    let is_figure = |name: &str| {
        whole == squashed(name) || (name.contains('_') && whole.ends_with(&squashed(name)))
    };
    if Figure::NAMES.iter().any(|figure| is_figure(figure.text))
        || synonyms::meaning(heading) == "id"
    {
        return Vec::new();
    }
    let look_alikes = LOOK_ALIKES
        .iter()
        .flat_map(|(word, names)| names.split(' ').map(move |name| (name, *word)));
    let own = Word::ALL
        .iter()
        .filter(|word| word.of_first_life().is_none())
        .map(|word| (word.name(), word.name()));
    let spellings = own.chain(synonyms::all()).map(|pair| (pair, true));
    let fit = |((name, word), may_be_misspelt): ((&str, &str), bool)| {
        let (wanted, joined) = (synonyms::parts(name), squashed(name));
        let is_alike =
            |seen: &str, wanted: &str| seen == wanted || (may_be_misspelt && is_near(seen, wanted));
        // `rate` says little beside another word, as in `exchange_rate`.
        let is_among_others = !matches!(name, "rate" | "taux" | "policies" | "int" | "def")
            && wanted.iter().all(|wanted| parts.iter().any(|part| is_alike(part, wanted)));
        let is_run_together = joined.len() >= 8 && whole.starts_with(&joined);
        // `premium` is not `premium_term` cut short.
        let is_whole =
            whole == joined || (!joined.starts_with(&whole) && is_alike(&whole, &joined));
        let key = Key::named(word).filter(|_| is_whole || is_among_others || is_run_together)?;
        // `lapse_date` holds no lapse rates.
        let is_other_date =
            key.word.takes() != Takes::Date && parts.iter().any(|part| part == "date");
        let is_exact = wanted.iter().all(|wanted| parts.contains(wanted));
        (!is_other_date).then_some(((wanted.len(), is_exact), key))
    };
    let fits: Vec<_> =
        spellings.chain(look_alikes.map(|pair| (pair, false))).filter_map(fit).collect();
    let most = fits.iter().map(|&(rank, _)| rank).max();
    let has = |names: &str| parts.iter().any(|part| names.split(' ').any(|name| name == part));
    let qualified = |key: Key| {
        let key = key.of_second_life().filter(|_| has(SECOND_LIFE)).unwrap_or(key);
        Key::of_valuation(key.word).filter(|_| has("valuation")).unwrap_or(key)
    };
    fits.into_iter()
        .filter(|&(rank, _)| Some(rank) == most)
        .map(|(_, key)| qualified(key))
        .collect()
}

/// Whether one is the other misspelt or cut short.
fn is_near(seen: &str, wanted: &str) -> bool {
    let allowed = match wanted.chars().count() {
        ..=3 => 0,
        4..=7 => 1,
        _ => 2,
    };
    let is_misspelt = seen.chars().next() == wanted.chars().next()
        && seen.len().abs_diff(wanted.len()) <= allowed + 1
        && strsim::osa_distance(seen, wanted) <= allowed;
    let is_cut_short = seen.len() >= 4 && wanted.starts_with(seen);
    (is_misspelt || is_cut_short) && EVERYDAY.split(' ').all(|word| word != seen)
}
