//! Numbers, names and lists.

use super::date::{DateOrder, date};
use super::measure::largest;
use super::zone::Zone;
use crate::io::cells::{Decimal, Reading, number};
use crate::io::stream::Numbers;
use crate::problem::{Outcome, Problem};
use crate::suggest::closest;
use crate::{Name, Takes, Word};

/// From here up, a rate with no percent sign has probably lost it.
pub(crate) const LEAST_DOUBTFUL_RATE: f64 = 0.2;

/// Other spellings of a switch's two values.
const SWITCHES: [(&[&str], f64); 2] = [
    (&["0", "no", "n", "non", "nee", "nein", "faux", "falsch", "onwaar"], 0.0),
    (&["1", "yes", "y", "oui", "ja", "vrai", "wahr", "waar"], 1.0),
];

const FREQUENCIES: [(&[&str], f64); 4] = [
    (&["yearly", "annual", "annually", "annuel", "annuelle", "jaarlijks", "jährlich"], 1.0),
    (&["half-yearly", "semi-annual", "semestriel", "halfjaarlijks", "halbjährlich"], 2.0),
    (&["quarterly", "trimestriel", "driemaandelijks", "vierteljährlich"], 4.0),
    (&["monthly", "mensuel", "mensuelle", "maandelijks", "monatlich"], 12.0),
];

/// How numbers and dates are written where a text comes from. The default is that of typed text.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Notation {
    pub(crate) numbers: Option<Numbers>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) time_zone: Option<Zone>,
}

impl Notation {
    /// The number that [`Request::set`](crate::Request::set) takes for a word's text.
    #[inline(always)]
    pub(crate) fn value(self, word: Word, text: &str) -> Outcome<f64> {
        let value = match word.takes() {
            Takes::Date => date(
                text,
                self.date_order,
                self.time_zone,
                self.numbers.is_some_and(|n| n.stored.is_1904),
            ),
            Takes::Name => name_among(word.names(), text),
            Takes::Rate | Takes::Rates => self.rate(text),
            Takes::Share if is_signed_multiple(word, text) => Err(signed_multiple(text)),
            Takes::Share => self.number_up_to(text, largest(word)),
            _ if text.ends_with(|last: char| last.is_ascii_digit()) => {
                self.number_up_to(text, largest(word))
            }
            _ => self.number_or_name(word, text),
        };
        value.map_err(|problem| problem.about(word.name()))
    }

    #[inline(always)]
    pub(crate) fn number(self, text: &str) -> Outcome<f64> {
        self.number_up_to(text, f64::INFINITY)
    }

    /// A number of which `1.234` is no question, if it cannot be as large as 1,234.
    #[inline(always)]
    pub(crate) fn number_up_to(self, text: &str, largest: f64) -> Outcome<f64> {
        self.numbers.map_or_else(|| typed_number(text), |numbers| numbers.read_up_to(text, largest))
    }

    pub(crate) fn rate(self, text: &str) -> Outcome<f64> {
        let rate = self.number_up_to(text, largest(Word::Interest))?;
        if rate < LEAST_DOUBTFUL_RATE || text.contains(['%', '‰']) {
            return Ok(rate);
        }
        let as_fraction = typed_number(&format!("{rate}e2")).unwrap_or(rate * 100.0);
        Err(Problem::new(format!("{text} has no percent sign, and would mean {as_fraction}%"))
            .with_help(format!("write {rate}% or {as_fraction}%, whichever you mean")))
    }

    /// Numbers apart by semicolons, spaces or, where those are no decimal marks, commas.
    pub(crate) fn list(self, word: Word, text: &str, are_rates: bool) -> Outcome<Vec<f64>> {
        let has_decimal_commas =
            text.contains(';') || self.numbers.and_then(Numbers::decimal) == Some(Decimal::Comma);
        let text = text.trim_start_matches('[').trim_end_matches(']').replace(" %", "%");
        let parts = text.split(|mark| mark == ';' || (mark == ',' && !has_decimal_commas));
        let items = parts
            .flat_map(|part| part.split_whitespace().chain(part.trim().is_empty().then_some("")));
        let read = |item: &str| match item.as_bytes() {
            [b'0', b'0'..=b'9', ..] => Err(Problem::new(format!(
                "{item} looks like part of a longer number; commas part the list"
            ))),
            _ if are_rates => self.rate(item),
            _ => self.number_up_to(item, largest(word)),
        };
        items.map(read).collect::<Outcome<_>>().map_err(|problem| problem.about(word.name()))
    }

    fn number_or_name(self, word: Word, text: &str) -> Outcome<f64> {
        let is_frequency = word.names().iter().any(|name| name.text == "continuous");
        let spelt = spelt_among(&FREQUENCIES, text).filter(|_| is_frequency);
        if let Some(value) = spelt.or_else(|| name_among(word.names(), text).ok()) {
            return Ok(value);
        }
        if text.contains(['%', '‰']) {
            return Err(Problem::new(format!("takes a plain number, not the percentage {text}")));
        }
        let names: Vec<_> = word.names().iter().map(|name| name.text).collect();
        self.number(text).map_err(|problem| match names.is_empty() {
            true => problem,
            false => {
                Problem::new(format!("{text:?} is neither a number nor {}", names.join(" nor ")))
                    .suggesting(closest(text, names))
            }
        })
    }
}

/// Underwriters write +50% for a rating of 150%.
fn is_signed_multiple(word: Word, text: &str) -> bool {
    matches!(word.of_first_life().unwrap_or(word), Word::Rating | Word::QxFactor)
        && text.trim_start().starts_with(['+', '-', '−'])
}

#[cold]
fn signed_multiple(text: &str) -> Problem {
    Problem::new(format!("{text} has a sign, as a change would, but this is a multiple"))
        .with_help("write 150% for half as much again, or 80% for a fifth less")
}

/// A decimal point, or a decimal comma where nothing else can be meant.
fn typed_number(text: &str) -> Outcome<f64> {
    match (Reading::of(text), number(text, Decimal::Point)) {
        (Reading::Ambiguous, _) if text.contains(',') => {
            Err(Problem::new(format!("{text:?} could have a decimal comma or a thousands mark"))
                .with_help("write it with a decimal point, or with no mark"))
        }
        (_, Some(value)) | (Reading::Only(_, value), _) => Ok(value),
        _ => Err(Problem::new(format!("{text:?} is not a number"))),
    }
}

fn spelt_among(spellings: &[(&[&str], f64)], text: &str) -> Option<f64> {
    spellings
        .iter()
        .find(|(texts, _)| texts.iter().any(|known| is_same_name(known, text)))
        .map(|&(_, value)| value)
}

/// Whatever the case, and whether a dash, an underscore or a space joins the parts.
fn is_same_name(known: &str, text: &str) -> bool {
    let plain =
        |byte: u8| if matches!(byte, b'_' | b' ') { b'-' } else { byte.to_ascii_lowercase() };
    known.len() == text.len() && known.bytes().zip(text.bytes()).all(|(a, b)| plain(a) == plain(b))
}

/// The number that a flag's text gives a word.
pub fn number_of(word: Word, text: &str) -> Result<f64, Problem> {
    Notation::default().value(word, text)
}

/// The value of one of these names.
#[inline]
pub(crate) fn name_among(names: &[Name], text: &str) -> Outcome<f64> {
    match names.iter().find(|name| name.text == text) {
        Some(name) => Ok(name.value),
        None => respelt_name_among(names, text),
    }
}

fn respelt_name_among(names: &[Name], text: &str) -> Outcome<f64> {
    let is_switch = names.iter().any(|name| name.text == "true");
    let known = names.iter().find(|name| is_same_name(name.text, text)).map(|name| name.value);
    known.or_else(|| spelt_among(&SWITCHES, text).filter(|_| is_switch)).ok_or_else(|| {
        let texts: Vec<_> = names.iter().map(|name| name.text).collect();
        Problem::new(format!("{text:?} is not one of {}", texts.join(", ")))
            .suggesting(closest(text, texts))
    })
}
